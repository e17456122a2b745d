//! Loads and stores by key, through the shared table.

use super::{Access, Action, Entry, INHERITED, is_constant};
use crate::heap::{CellRef, Kind};
use crate::object::shape::{Found, Shape};
use crate::object::{call_getter, flag};
use crate::{Attributes, Key, Object, Realm, Result, Scope, ToKey, Tracer, Value, WellKnown};

/// An object with more is taken for a map.
const MOST_KEYS_CACHED: u32 = 256;

/// How a search along the prototype chain ended.
enum Search {
    Found(Object, Found),
    Missing,
    /// Some object on the way does not keep this key in its shape.
    Intercepted,
}

impl Entry {
    #[inline(always)]
    pub(super) fn reads_slot(&self) -> bool {
        matches!(self.action, Action::Slot | Action::Missing)
    }

    /// The value in the slot that the entry names.
    #[inline(always)]
    pub(super) fn slot_value(&self, receiver: Object) -> Value {
        let holder = if self.target == 0 { receiver } else { Object(CellRef::at(self.target)) };
        // SAFETY: the receiver has the entry's shape, and a change to a holder's slot flushes the entry.
        unsafe {
            if self.overflows { holder.slot_address(self.slot).read() } else { holder.direct_slot(self.slot) }
        }
    }

    #[inline(always)]
    pub(super) fn bound_value(&self) -> Value {
        Scope(CellRef::at(self.target)).get(0)
    }

    #[inline(always)]
    pub(super) fn load(&self, cx: &mut Realm, object: Object, receiver: Value) -> Result<Value> {
        match self.action {
            Action::Slot => Ok(self.slot_value(object)),
            Action::Accessor => call_getter(cx, self.slot_value(object).scope().get(0), receiver),
            Action::Binding => Ok(self.bound_value()),
            Action::Missing | Action::Add => Ok(Value::UNDEFINED),
        }
    }

    #[inline(always)]
    pub(super) fn store(&self, cx: &mut Realm, object: Object, value: Value) -> Result<bool> {
        match self.action {
            Action::Slot => object.store_slot(cx, self.slot, value),
            Action::Add => return Ok(self.add(cx, object, value)),
            Action::Missing | Action::Binding => return Ok(false),
            Action::Accessor => {
                let setter = self.slot_value(object).scope().get(1);
                return if setter.is_undefined() {
                    Ok(false)
                } else {
                    setter.call(cx, object.into(), &[value]).map(|_| true)
                };
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn add(&self, cx: &mut Realm, object: Object, value: Value) -> bool {
        if self.slot >= object.header().small.get().into() {
            let extensible = !object.has_flag(flag::NOT_EXTENSIBLE);
            if extensible {
                // Growing may collect, and free the shape that this entry names.
                object.add_slot(cx, Key::decode(Value::from_bits(self.key & !7)), value, Attributes::ALL);
            }
            return extensible;
        }
        // SAFETY: there is room, and the next shape lives until the entry is flushed.
        unsafe {
            object.direct_slots().add(self.slot as usize).write(value);
            object.cell().shape.set(&*(self.target as *const Shape));
        }
        cx.heap.barrier(object.0);
        true
    }
}

impl Object {
    /// `[[Get]]`.
    pub fn get_with_receiver(self, cx: &mut Realm, key: Key, receiver: Value) -> Result<Value> {
        self.get_from_table(cx, key).map_or_else(|| self.get_rarely(cx, key, receiver), Ok)
    }

    /// The value of a property that the table knows to be data, or to be missing.
    #[inline(always)]
    pub(crate) fn get_from_table(self, cx: &Realm, key: Key) -> Option<Value> {
        let entry = cx.caches.table.find(self.shape().address(), key, Access::Load);
        entry.filter(|entry| entry.reads_slot()).map(|entry| entry.slot_value(self))
    }

    /// Whether it has a named property itself, if its shape is a shared one. Finding one teaches the table, which is
    /// quicker to ask than the shape.
    #[inline]
    pub(crate) fn owns_name(self, cx: &mut Realm, key: Key) -> Option<bool> {
        if !self.is_plain_data() || key.as_index().is_some() {
            return None;
        }
        if let Some(entry) = cx.caches.table.find(self.shape().address(), key, Access::Load) {
            return Some(entry.target == 0);
        }
        let entry = self.shape().find(key).map(|found| self.entry_for(key, Access::Load, self, found));
        Some(entry.map(|entry| cx.caches.table.insert(entry)).is_some())
    }

    /// Replaces a property that the table knows to be writable data, and says whether it did.
    #[inline(always)]
    pub(crate) fn replace_from_table(self, cx: &mut Realm, key: Key, value: Value) -> bool {
        let entry = cx.caches.table.find(self.shape().address(), key, Access::Store);
        let Some(&Entry { action: Action::Slot, slot, .. }) = entry else { return false };
        self.store_slot(cx, slot, value);
        true
    }

    /// The value of a property, if it can be read without running a script.
    #[inline]
    pub fn get_quietly(self, cx: &mut Realm, key: impl ToKey) -> Option<Value> {
        let key = key.to_key(cx);
        self.get_from_table(cx, key).or_else(|| self.get_data(cx, key))
    }

    /// The prototype whose accessor a read of this property would call. Finding out runs no script.
    #[inline]
    pub fn get_accessor_holder(self, cx: &mut Realm, key: impl ToKey) -> Option<Object> {
        let key = key.to_key(cx);
        let entry = self.load_entry(cx, key).ok()??;
        (entry.action == Action::Accessor && entry.target != 0).then(|| Object(CellRef::at(entry.target)))
    }

    /// Whether the property is sure to read as `undefined`. Finding out runs no script.
    #[inline]
    pub fn reads_as_undefined(self, cx: &mut Realm, key: impl ToKey) -> bool {
        self.get_quietly(cx, key) == Some(Value::UNDEFINED)
    }

    #[cold]
    fn get_data(self, cx: &mut Realm, key: Key) -> Option<Value> {
        if let Some(index) = key.as_index() {
            return self.dense_get(index);
        }
        self.resolve_load(cx, key).ok()?.filter(Entry::reads_slot).map(|entry| entry.slot_value(self))
    }

    /// Whether `instanceof` with this on its right only searches for its `prototype`.
    #[inline(always)]
    pub(crate) fn has_plain_instanceof(self, cx: &mut Realm) -> bool {
        (self.kind() == Kind::Function || self.kind() == Kind::Native && self.bound_target(cx).is_none())
            && (!cx.caches.instanceof_is_custom || self.inherits_has_instance(cx))
    }

    /// That of `Function.prototype` can never change.
    #[inline(never)]
    fn inherits_has_instance(self, cx: &mut Realm) -> bool {
        let key = WellKnown::HasInstance.to_key(cx);
        matches!(self.load_entry(cx, key), Ok(Some(entry)) if entry.target == cx.function_prototype().0.address())
    }

    #[inline(never)]
    fn get_rarely(self, cx: &mut Realm, key: Key, receiver: Value) -> Result<Value> {
        if let Some(index) = key.as_index() {
            let known =
                self.dense_get(index).or_else(|| self.has_only_dense_indices().then_some(Value::UNDEFINED));
            return known.map_or_else(|| self.get_uncached(cx, key, receiver), Ok);
        }
        if let Some(slot) = self.slot_in_map(key) {
            return Ok(self.slot(slot).get());
        }
        match self.load_entry(cx, key)? {
            Some(entry) => entry.load(cx, self, receiver),
            None => self.get_uncached(cx, key, receiver),
        }
    }

    /// The slot of an ordinary property of an object that serves as a map. Its many keys would crowd the table.
    #[inline(always)]
    fn slot_in_map(self, key: Key) -> Option<u32> {
        let shape = self.shape();
        let is_map =
            shape.count.get() > MOST_KEYS_CACHED && self.is_plain() && !shape.dictionary.watched.get();
        let found = is_map.then(|| shape.find(key))??;
        (found.attributes == Attributes::ALL && !shape.dictionary.is_global.get()).then_some(found.slot)
    }

    /// `[[Set]]` with this object as the receiver. Says whether the assignment took place.
    pub fn try_set(self, cx: &mut Realm, key: Key, value: Value) -> Result<bool> {
        if let Some(index) = key.as_index() {
            if self.try_set_dense(cx, index, value) {
                return Ok(true);
            }
        } else if let Some(slot) = self.slot_in_map(key) {
            self.store_slot(cx, slot, value);
            return Ok(true);
        } else if let Some(entry) = self.store_entry(cx, key)? {
            return entry.store(cx, self, value);
        }
        self.set_with_receiver(cx, key, value, self.into())
    }

    /// Assigns each property of `source` as far as that runs no script, and says whether that was all of them. If not,
    /// no script can tell what has been done from starting again.
    pub fn try_assign(self, cx: &mut Realm, source: Object) -> Result<bool> {
        if !self.is_plain() || !source.is_plain_data() || self == source {
            return Ok(false);
        }
        for (key, value) in source.plain_properties() {
            // Symbols come after all names, wherever they were made.
            let entry = if key.as_symbol().is_some() { None } else { self.store_entry(cx, key)? };
            match entry.filter(|entry| matches!(entry.action, Action::Slot | Action::Add)) {
                Some(entry) if entry.store(cx, self, value)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Defines a new data property if the object is ordinary about it, and says whether it did.
    pub(crate) fn try_add_cached(self, cx: &mut Realm, key: Key, value: Value) -> bool {
        if let Some(&entry) = cx.caches.table.find(self.shape().address(), key, Access::Define) {
            return entry.add(cx, self, value);
        }
        if self.intercepts(cx, key) || self.find_slot(cx, key).is_some() {
            return false;
        }
        let entry = self.entry_to_add(cx, key, Access::Define);
        if entry.cacheable {
            cx.caches.table.insert(entry);
        }
        entry.add(cx, self, value)
    }

    /// How to read a key that is not an index, unless a hook decides.
    #[inline(always)]
    pub(super) fn load_entry(self, cx: &mut Realm, key: Key) -> Result<Option<Entry>> {
        match cx.caches.table.find(self.shape().address(), key, Access::Load) {
            Some(&entry) => Ok(Some(entry)),
            None => self.resolve_load(cx, key),
        }
    }

    #[inline(always)]
    pub(super) fn store_entry(self, cx: &mut Realm, key: Key) -> Result<Option<Entry>> {
        match cx.caches.table.find(self.shape().address(), key, Access::Store) {
            Some(&entry) => Ok(Some(entry)),
            None => self.resolve_store(cx, key),
        }
    }

    #[inline(never)]
    fn resolve_load(self, cx: &mut Realm, key: Key) -> Result<Option<Entry>> {
        let (entry, holder) = match self.search(cx, key)? {
            Search::Intercepted => {
                let binding = self.exotic().and_then(|exotic| exotic.binding?(cx, self, key));
                let Some(scope) = binding else { return Ok(None) };
                // The entry is for this object alone.
                self.become_dictionary(cx);
                let blank = self.blank_entry(key, Access::Load);
                (Entry { action: Action::Binding, target: scope.0.address(), ..blank }, Some(self))
            }
            Search::Found(holder, found) => (self.entry_for(key, Access::Load, holder, found), Some(holder)),
            Search::Missing => {
                let (target, blank) = (cx.common.nothing.0.address(), self.blank_entry(key, Access::Load));
                (Entry { action: Action::Missing, target, ..blank }, None)
            }
        };
        Ok(Some(self.publish(cx, key, entry, holder)))
    }

    #[inline(never)]
    fn resolve_store(self, cx: &mut Realm, key: Key) -> Result<Option<Entry>> {
        self.materialize(cx);
        let (entry, holder) = match self.search(cx, key)? {
            Search::Intercepted => return Ok(None),
            Search::Found(holder, found) if found.attributes.has(Attributes::ACCESSOR) => {
                (self.entry_for(key, Access::Store, holder, found), Some(holder))
            }
            Search::Found(_, found) if !found.attributes.writable() => return Ok(None),
            // The general path notes that a built-in has changed.
            Search::Found(holder, found) if holder == self && found.attributes.has(Attributes::BUILT_IN) => {
                return Ok(None);
            }
            Search::Found(holder, _)
                if holder == self && self.shape().dictionary.watched.get() && is_constant(key) =>
            {
                return Ok(None);
            }
            Search::Found(holder, found) if holder == self => {
                self.shape().dictionary.note_cached_store(found.slot);
                (self.entry_for(key, Access::Store, self, found), Some(self))
            }
            Search::Found(holder, _) => (self.entry_to_add(cx, key, Access::Store), Some(holder)),
            Search::Missing => (self.entry_to_add(cx, key, Access::Store), None),
        };
        Ok(Some(self.publish(cx, key, entry, holder)))
    }

    fn intercepts(self, cx: &Realm, key: Key) -> bool {
        self.hooks_for(key).is_some() || key == cx.common.length && self.is_array()
    }

    fn search(mut self, cx: &mut Realm, key: Key) -> Result<Search> {
        while !self.intercepts(cx, key) {
            if let Some(found) = self.find_filled_slot(cx, key)? {
                return Ok(Search::Found(self, found));
            }
            let Some(prototype) = self.stored_prototype() else { return Ok(Search::Missing) };
            self = prototype;
        }
        Ok(Search::Intercepted)
    }

    fn blank_entry(self, key: Key, access: Access) -> Entry {
        Entry {
            shape: self.shape().address(),
            key: key.bits() | access as u64,
            cacheable: true,
            ..Entry::default()
        }
    }

    fn entry_for(self, key: Key, access: Access, holder: Object, found: Found) -> Entry {
        Entry {
            target: if holder == self { 0 } else { holder.0.address() },
            slot: found.slot,
            overflows: holder.overflows_at(found.slot),
            action: if found.attributes.has(Attributes::ACCESSOR) { Action::Accessor } else { Action::Slot },
            ..self.blank_entry(key, access)
        }
    }

    /// With no shared shape to move to, the entry has a slot that never fits, and is not kept.
    fn entry_to_add(self, cx: &mut Realm, key: Key, access: Access) -> Entry {
        self.materialize(cx);
        let (shape, blank) = (self.shape(), Entry { action: Action::Add, ..self.blank_entry(key, access) });
        // `add_slot` must see this key, to give up the quick `instanceof`.
        let shareable = !shape.is_dictionary && !cx.is_has_instance(key);
        let known = shape.child(key, Attributes::ALL).filter(|_| shareable);
        match known.or_else(|| {
            (shareable && shape.has_room_for_child()).then(|| cx.child_shape(shape, key, Attributes::ALL))
        }) {
            Some(next) => {
                Entry { target: next.address(), slot: cx.next_slot(shape, key, Attributes::ALL), ..blank }
            }
            None => Entry { slot: u32::MAX, cacheable: false, ..blank },
        }
    }

    /// Keeps an entry if it can be kept true. `holder` is where the search stopped.
    fn publish(self, cx: &mut Realm, key: Key, mut entry: Entry, holder: Option<Object>) -> Entry {
        let shape = self.shape();
        if holder == Some(self) {
            shape.dictionary.cached.set(shape.is_dictionary);
        } else if entry.cacheable {
            // A dictionary gains properties without changing shape, so it must be watched too, which
            // suits only those that seldom do. Some keys flush too often to be cached.
            let header = key.cell().map(CellRef::header).filter(|header| header.small.get() < u8::MAX);
            let is_prototype = shape.dictionary.heir_root.get().is_some() || shape.dictionary.pristine.get();
            let is_large_instance = holder.is_some() && !shape.dictionary.has_lost_keys.get();
            entry.cacheable = (!shape.is_dictionary || is_prototype || is_large_instance) && header.is_some();
            if let Some(header) = header.filter(|_| entry.cacheable) {
                header.set_flag(INHERITED, true);
                shape.dictionary.watched.set(shape.is_dictionary);
                if !key.cell().is_some_and(Tracer::is_marked) && cx.heap.cached.last() != Some(&key.encoded())
                {
                    cx.heap.cached.push(key.encoded());
                }
                for link in std::iter::successors(self.stored_prototype(), |link| {
                    link.stored_prototype().filter(|_| Some(*link) != holder)
                }) {
                    link.shape().dictionary.watched.set(true);
                }
            }
        }
        if entry.cacheable {
            cx.caches.table.insert(entry);
        }
        entry
    }
}
