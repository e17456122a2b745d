//! Listing an object's own keys.

use super::flag;
use crate::{Attributes, Key, List, Object, Realm, Result, Value};

/// To look further along the properties would cost more than to hash a key.
const MOST_PASSED: usize = 8;

/// A collected list of keys.
#[derive(Clone, Copy)]
pub struct Keys(pub List);

impl Keys {
    pub fn new(cx: &mut Realm) -> Keys {
        Keys(cx.new_list())
    }

    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<Key> {
        self.0.get(index).map(Key::decode)
    }

    #[inline]
    pub fn push(self, cx: &mut Realm, key: Key) {
        self.0.push(cx, key.encoded());
    }

    pub fn iter(self) -> impl Iterator<Item = Key> {
        self.0.iter().map(Key::decode)
    }

    /// Turns this list into an array of the strings and symbols that scripts see.
    pub fn into_array(self, cx: &mut Realm) -> Result<Object> {
        for (position, key) in self.iter().enumerate().filter(|(_, key)| key.as_index().is_some()) {
            cx.tick()?;
            let text: Value = key.to_value(cx);
            self.0.set(cx, position, text);
        }
        Ok(self.0.into_array())
    }
}

impl Object {
    /// `[[OwnPropertyKeys]]`.
    pub fn own_keys(self, cx: &mut Realm) -> Result<Keys> {
        match self.exotic().and_then(|exotic| exotic.own_keys) {
            Some(hook) => cx.check_stack().and_then(|()| hook(cx, self)),
            None => Ok(self.ordinary_own_keys(cx)),
        }
    }

    pub fn ordinary_own_keys(self, cx: &mut Realm) -> Keys {
        self.materialize(cx);
        let keys = self.own_indices(cx, |_| true);
        if self.is_array() {
            keys.push(cx, cx.common.length);
        }
        self.push_named(cx, keys, |key, _| key.as_name().is_some());
        self.push_named(cx, keys, |key, _| key.is_symbol() && !key.is_private());
        keys
    }

    /// The stored keys that are not indices, without an array's `length`.
    pub fn own_named_keys(self, cx: &mut Realm) -> Keys {
        let keys = Keys::new(cx);
        self.push_named(cx, keys, |key, _| key.as_name().is_some());
        self.push_named(cx, keys, |key, _| key.is_symbol() && !key.is_private());
        keys
    }

    /// The enumerable own keys that are not symbols, as `Object.keys` finds them.
    pub fn enumerable_keys(self, cx: &mut Realm) -> Result<Keys> {
        if !self.has_flag(flag::EXOTIC) {
            let keys = self.own_indices(cx, Attributes::enumerable);
            self.push_named(cx, keys, |key, attributes| attributes.enumerable() && key.as_name().is_some());
            return Ok(keys);
        }
        let keys = Keys::new(cx);
        for key in self.own_keys(cx)?.iter().filter(|key| !key.is_symbol()) {
            cx.tick()?;
            if self.own_attributes(cx, key)?.is_some_and(Attributes::enumerable) {
                keys.push(cx, key);
            }
        }
        Ok(keys)
    }

    /// Whether it is sure that no prototype has a key for `for`-`in`. Finding out runs no script.
    pub fn inherits_no_enumerable_keys(self) -> bool {
        let lacks_them = |link: Object| {
            let table = link.shape().table.borrow();
            !link.has_flag(flag::EXOTIC)
                && link.dense_len() == 0
                && !table.entries.iter().any(|entry| entry.attributes.enumerable())
        };
        !self.has_flag(flag::EXOTIC)
            && std::iter::successors(self.stored_prototype(), |link| link.stored_prototype()).all(lacks_them)
    }

    /// If the object has `key` at a place in the order of its properties, or soon after, gives the next place.
    #[inline]
    pub fn pass_key(self, key: Key, place: usize) -> Option<usize> {
        let table = self.shape().table.borrow();
        let rest = table
            .entries
            .get(place..self.shape().count.get() as usize)
            .filter(|_| !self.has_flag(flag::EXOTIC))?;
        if rest.first()?.key == Some(key) {
            return Some(place + 1);
        }
        let distance = rest.iter().take(MOST_PASSED).position(|entry| entry.key == Some(key))?;
        Some(place + distance + 1)
    }

    /// The indices in the dictionary, in order.
    pub(crate) fn sparse_indices(self) -> Vec<u32> {
        if !self.has_flag(flag::SPARSE) {
            return Vec::new();
        }
        let mut indices: Vec<u32> =
            self.shape().entries().iter().filter_map(|entry| entry.key?.as_index()).collect();
        indices.sort_unstable();
        indices
    }

    /// Starts a list of keys with the dense indices, and the sparse ones that are `wanted`.
    fn own_indices(self, cx: &mut Realm, wanted: fn(Attributes) -> bool) -> Keys {
        let keys = Keys(cx.list_with_capacity(self.shape().count.get() as usize));
        if self.dense_len() == 0 && !self.has_flag(flag::SPARSE) {
            return keys;
        }
        let is_wanted = |key: &Key| self.shape().find(*key).is_some_and(|found| wanted(found.attributes));
        let mut sparse = self.sparse_indices().into_iter().map(Key::index).filter(is_wanted).peekable();
        for index in (0..self.dense_len()).filter(|&index| self.dense_get(index).is_some()) {
            while let Some(key) = sparse.next_if(|key| key.as_index() < Some(index)) {
                keys.push(cx, key);
            }
            keys.push(cx, Key::index(index));
        }
        sparse.for_each(|key| keys.push(cx, key));
        keys
    }

    fn push_named(self, cx: &mut Realm, keys: Keys, wanted: impl Fn(Key, Attributes) -> bool) {
        for entry in &self.shape().table.borrow().entries[..self.shape().count.get() as usize] {
            if let Some(key) = entry.key.filter(|&key| wanted(key, entry.attributes)) {
                keys.push(cx, key);
            }
        }
    }
}
