//! Storing the properties that a shape describes, and telling the caches when they change.

use std::cell::Cell;

use super::flag;
use super::shape::{Class, ENTRY_BYTES, Found, ShapeRef};
use super::table::{Entry, Table};
use crate::heap::{Header, Kind, rounded_size, state};
use crate::{Attributes, Content, Key, Object, Property, Realm, Result, Value};

/// Outliers must not make every later heir of a prototype huge.
const MOST_HEIR_SLOTS: u8 = 28;

impl Object {
    #[inline(always)]
    pub(crate) fn slots(self) -> &'static [Cell<Value>] {
        // SAFETY: an object has a valid value in each slot that its shape counts.
        unsafe {
            std::slice::from_raw_parts(self.cell().slots.get().cast(), self.shape().count.get() as usize)
        }
    }

    /// # Safety
    /// The object's shape must count this slot.
    #[inline(always)]
    pub(crate) unsafe fn slot_unchecked(self, slot: u32) -> Value {
        // SAFETY: the caller vouches for the slot.
        unsafe { self.cell().slots.get().add(slot as usize).read() }
    }

    #[inline]
    pub(crate) fn store_slot(self, cx: &mut Realm, slot: u32, value: Value) {
        self.slots()[slot as usize].set(value);
        cx.heap.barrier(self.0);
    }

    /// Finds an own property in the shape. Its value may still be lazy.
    #[inline]
    pub(crate) fn find_slot(self, cx: &mut Realm, key: Key) -> Option<Found> {
        if self.has_flag(flag::LAZY) && [cx.common.length, cx.common.name, cx.common.prototype].contains(&key)
        {
            self.materialize(cx);
        }
        self.shape().find(key)
    }

    /// Finds an own property in the shape, and makes its value if need be.
    #[inline]
    pub(crate) fn find_filled_slot(self, cx: &mut Realm, key: Key) -> Result<Option<Found>> {
        match self.find_slot(cx, key) {
            Some(found) if found.attributes.has(Attributes::LAZY) => self.fill_lazy_slot(cx, key, found.slot),
            found => Ok(found),
        }
    }

    pub(crate) fn read_slot(self, Found { slot, attributes }: Found) -> Property {
        let value = self.slots()[slot as usize].get();
        if attributes.has(Attributes::ACCESSOR) {
            Property::accessor(value.scope().get(0), value.scope().get(1), attributes.public())
        } else {
            Property::data(value, attributes.public())
        }
    }

    /// Adds or replaces a property in the shape, with no checks.
    pub(crate) fn write_slot(self, cx: &mut Realm, key: Key, Property { content, attributes }: Property) {
        self.materialize(cx);
        let (value, attributes) = match content {
            Content::Data(value) => (value, attributes),
            Content::Accessor { get, set } => {
                (cx.new_record(&[get, set]).into(), attributes | Attributes::ACCESSOR)
            }
        };
        self.put_slot(cx, key, value, attributes);
    }

    pub(crate) fn put_slot(self, cx: &mut Realm, key: Key, value: Value, attributes: Attributes) {
        match self.shape().find(key) {
            None => self.add_slot(cx, key, value, attributes),
            Some(found) => {
                if self.shape().dictionary.watched.get() {
                    cx.caches.value_changed(key);
                }
                self.store_slot(cx, found.slot, value);
                if found.attributes != attributes {
                    self.reconfigure(cx, key, found, attributes);
                }
            }
        }
    }

    /// Adds a property that the object lacks.
    pub(crate) fn add_slot(self, cx: &mut Realm, key: Key, value: Value, attributes: Attributes) {
        let slot = self.shape().count.get();
        self.reserve_slots(cx, slot + 1);
        if cx.is_has_instance(key) {
            cx.caches.instanceof_is_custom |= !attributes.has(Attributes::BUILT_IN);
        }
        let shape = self.shape();
        let next = match shape.child(key, attributes) {
            Some(child) => child,
            None if !shape.is_dictionary && shape.has_room_for_child() && key.as_index().is_none() => {
                cx.child_shape(shape, key, attributes)
            }
            None => {
                let dictionary = self.become_dictionary(cx);
                if dictionary.dictionary.watched.get() {
                    cx.caches.prototype_changed(key);
                }
                dictionary.table.borrow_mut().push(key, attributes);
                dictionary.count.set(slot + 1);
                cx.count_shape_bytes(ENTRY_BYTES);
                dictionary
            }
        };
        self.cell().shape.set(next);
        // SAFETY: `reserve_slots` made room.
        unsafe { self.cell().slots.get().add(slot as usize).write(value) };
        cx.heap.barrier(self.0);
    }

    /// Gives an empty object the named properties of an ordinary `model` at one stroke, if the two
    /// could share a shape. Says whether it did.
    #[inline]
    pub fn copy_layout(self, cx: &mut Realm, model: Object) -> bool {
        let is_shared = |shape: ShapeRef| !shape.is_dictionary && matches!(shape.class, Class::Ordinary);
        let (own, count) = (self.shape(), model.shape().count.get());
        if own.count.get() != 0
            || !is_shared(own)
            || !is_shared(model.shape())
            || self.stored_prototype() != model.stored_prototype()
            || self.has_flag(flag::NOT_EXTENSIBLE)
        {
            return false;
        }
        self.reserve_slots(cx, count);
        for (slot, value) in model.slots().iter().enumerate() {
            // SAFETY: `reserve_slots` made room.
            unsafe { self.cell().slots.get().add(slot).write(value.get()) };
        }
        self.cell().shape.set(model.shape());
        cx.heap.barrier(self.0);
        true
    }

    /// Whether assignments to a plain object could have made all its properties, and none is an index.
    #[inline]
    pub fn is_plain_data(self) -> bool {
        self.is_plain() && self.shape().is_plain_data && self.dense_len() == 0
    }

    fn slot_capacity(self) -> u32 {
        let shape = self.shape();
        let stated = if shape.is_dictionary {
            shape.dictionary.slot_capacity.get()
        } else {
            self.header().small.get().into()
        };
        stated.max(shape.count.get())
    }

    /// Makes room for `count` slots in all.
    #[inline]
    pub(crate) fn reserve_slots(self, cx: &mut Realm, count: u32) {
        if count > self.slot_capacity() {
            self.grow_slots(cx, count);
        }
    }

    fn grow_slots(self, cx: &mut Realm, count: u32) {
        let size = rounded_size(size_of::<Header>() + (count + count / 2).max(3) as usize * 8);
        let buffer = cx.allocate(size, Header::new(Kind::Values, 0, 0, 0));
        let (slots, capacity) =
            (buffer.field::<Value>(size_of::<Header>()), (size - size_of::<Header>()) / 8);
        // SAFETY: the fresh buffer is larger than the slots in use.
        unsafe { slots.copy_from_nonoverlapping(self.cell().slots.get(), self.slots().len()) };
        self.cell().slots.set(slots);
        let (header, shape) = (self.header(), self.shape());
        if !header.has_state(state::SLOT_BUFFER)
            && self.is_plain()
            && !shape.is_dictionary
            && let Some(prototype) = self.stored_prototype()
        {
            let (traits, wanted) =
                (&prototype.shape().dictionary, header.small.get().saturating_add(2).min(MOST_HEIR_SLOTS));
            if wanted > traits.heir_slots.get() {
                traits.heir_slots.set(wanted);
                if traits.has_blueprints.take() {
                    cx.caches.flush();
                }
            }
        }
        header.add_state(state::SLOT_BUFFER);
        cx.heap.barrier(self.0);
        if shape.is_dictionary {
            shape.dictionary.slot_capacity.set(capacity as u32);
            if shape.dictionary.is_global.get() {
                cx.caches.flush();
            }
        } else if !self.has_flag(flag::NOT_EXTENSIBLE) {
            header.small.set(capacity.min(u8::MAX.into()) as u8);
        }
    }

    pub(crate) fn become_dictionary(self, cx: &mut Realm) -> ShapeRef {
        self.materialize(cx);
        if !self.shape().is_dictionary {
            let dictionary = cx.dictionary_like(self.shape());
            dictionary.dictionary.slot_capacity.set(self.slot_capacity());
            self.cell().shape.set(dictionary);
        }
        self.shape()
    }

    /// A prototype is a dictionary, so that no cached store can add to it unseen.
    pub(crate) fn become_prototype(self, cx: &mut Realm) {
        self.become_dictionary(cx);
        cx.caches.instanceof_is_custom |= self.exotic().is_some_and(|exotic| exotic.get.is_some());
    }

    /// Gives a dictionary that no cache knows, ready for a change to `key`, or to anything.
    fn uncached_dictionary(self, cx: &mut Realm, key: Option<Key>) -> ShapeRef {
        let shape = self.become_dictionary(cx);
        match key {
            _ if shape.dictionary.is_global.get() => cx.caches.flush(),
            _ if !shape.dictionary.watched.get() => {}
            Some(key) => cx.caches.prototype_changed(key),
            None => cx.caches.flush(),
        }
        if shape.dictionary.cached.get() {
            self.cell().shape.set(cx.dictionary_like(shape));
        }
        self.shape()
    }

    fn reconfigure(self, cx: &mut Realm, key: Key, found: Found, attributes: Attributes) {
        if !self.shape().is_dictionary {
            return self.map_attributes(cx, |other, old| if other == key { attributes } else { old });
        }
        let shape = self.uncached_dictionary(cx, Some(key));
        shape.table.borrow_mut().entries[found.slot as usize].attributes = attributes;
        if found.attributes.has(Attributes::BUILT_IN) {
            shape.dictionary.pristine.set(false);
        }
    }

    /// Changes the attributes of any number of properties.
    pub(crate) fn map_attributes(self, cx: &mut Realm, change: impl Fn(Key, Attributes) -> Attributes) {
        self.materialize(cx);
        let changed = |entry: &Entry| entry.key.map_or(entry.attributes, |key| change(key, entry.attributes));
        if self.shape().is_dictionary {
            let shape = self.uncached_dictionary(cx, None);
            shape.table.borrow_mut().entries.iter_mut().for_each(|entry| entry.attributes = changed(entry));
        } else {
            self.rebuild_shape(cx, self.stored_prototype(), self.shape().class, changed);
        }
    }

    /// Moves to the shared shape with the same keys under another root.
    pub(crate) fn rebuild_shape(
        self,
        cx: &mut Realm,
        prototype: Option<Object>,
        class: Class,
        attributes: impl Fn(&Entry) -> Attributes,
    ) {
        let mut shape = cx.root_shape(prototype, class);
        for entry in self.shape().entries() {
            shape = entry.key.map_or(shape, |key| cx.child_shape(shape, key, attributes(&entry)));
        }
        self.cell().shape.set(shape);
    }

    /// Sets the prototype, with no checks.
    pub fn store_prototype(self, cx: &mut Realm, prototype: Option<Object>) {
        self.materialize(cx);
        cx.ordinary_root(prototype);
        if self.shape().is_dictionary {
            let shape = self.uncached_dictionary(cx, None);
            shape.prototype.set(prototype);
            shape.dictionary.pristine.set(false);
            cx.heap.barrier(self.0);
        } else {
            self.rebuild_shape(cx, prototype, self.shape().class, |entry| entry.attributes);
        }
    }

    pub(crate) fn remove_slot(self, cx: &mut Realm, key: Key, found: Found) {
        let shape = self.shape();
        if let Some(parent) = shape.parent.filter(|_| found.slot + 1 == shape.count.get()) {
            return self.cell().shape.set(parent);
        }
        let shape = self.uncached_dictionary(cx, Some(key));
        let traits = &shape.dictionary;
        // One flush now spares a map one at each of its later changes.
        if !traits.has_lost_keys.replace(true)
            && traits.heir_root.get().is_none()
            && !traits.pristine.get()
            && traits.watched.take()
        {
            cx.caches.flush();
        }
        if found.attributes.has(Attributes::BUILT_IN) {
            traits.pristine.set(false);
        }
        self.slots()[found.slot as usize].set(Value::UNDEFINED);
        shape.table.borrow_mut().remove(found.slot);
        if shape.table.borrow().deleted > self.slots().len() / 2 + 4 {
            self.compact(cx);
        }
    }

    fn compact(self, cx: &mut Realm) {
        let (shape, slots) = (self.uncached_dictionary(cx, None), self.slots());
        let mut kept = Vec::new();
        for (entry, value) in shape.entries().into_iter().zip(slots).filter(|(entry, _)| entry.key.is_some())
        {
            slots[kept.len()].set(value.get());
            kept.push(entry);
        }
        shape.count.set(kept.len() as u32);
        shape.table.replace(Table::from_entries(kept));
    }
}
