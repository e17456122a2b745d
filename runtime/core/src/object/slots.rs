//! Storing the properties that a shape describes, and telling the caches when they change.

use super::flag;
use super::shape::{Class, ENTRY_BYTES, Found, ShapeRef};
use super::table::{Entry, Table};
use crate::heap::state;
use crate::{Attributes, Content, Key, Object, Property, Realm, Result, Value};

impl Object {
    #[inline]
    pub(crate) fn store_slot(self, cx: &mut Realm, slot: u32, value: Value) {
        self.slot(slot).set(value);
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
        let value = self.slot(slot).get();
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
            Some(mut found) => {
                if self.has_layout()
                    && found.attributes.has(Attributes::ACCESSOR) != attributes.has(Attributes::ACCESSOR)
                {
                    found.slot = self.move_to_new_slot(cx, key, found.slot);
                }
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

    /// Takes a property out of its field, which can only ever hold data.
    #[cold]
    fn move_to_new_slot(self, cx: &mut Realm, key: Key, old: u32) -> u32 {
        let slot = self.shape().used.get();
        self.reserve_slots(cx, slot + 1);
        let shape = self.uncached_dictionary(cx, Some(key));
        // SAFETY: `reserve_slots` made room.
        unsafe { self.slot_address(slot).write(self.slot(old).replace(Value::EMPTY)) };
        shape.used.set(slot + 1);
        shape.table.borrow_mut().entry_mut(key).slot = slot;
        slot
    }

    /// Stores to a layout's fields see no attributes, so they must all stop where one is read-only.
    fn guard_unless_writable(self, attributes: Attributes) {
        if !attributes.writable() && !attributes.has(Attributes::ACCESSOR) {
            self.header().add_state(state::GUARDED);
        }
    }

    /// Adds a property that the object lacks.
    pub(crate) fn add_slot(self, cx: &mut Realm, key: Key, value: Value, attributes: Attributes) {
        let slot = cx.next_slot(self.shape(), key, attributes);
        self.reserve_slots(cx, slot + 1);
        self.guard_unless_writable(attributes);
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
                dictionary.table.borrow_mut().push(key, attributes, slot);
                dictionary.count.set(dictionary.count.get() + 1);
                dictionary.used.set(dictionary.used.get().max(slot + 1));
                cx.count_shape_bytes(ENTRY_BYTES);
                dictionary
            }
        };
        self.cell().shape.set(next);
        // SAFETY: `reserve_slots` made room.
        unsafe { self.slot_address(slot).write(value) };
        cx.heap.barrier(self.0);
    }

    /// Gives an empty object the named properties of an ordinary `model` at one stroke, if the two
    /// could share a shape. Says whether it did.
    #[inline]
    pub fn copy_properties_of(self, cx: &mut Realm, model: Object) -> bool {
        let (own, theirs) = (self.shape(), model.shape());
        if own.count.get() != 0
            || own.is_dictionary
            || theirs.is_dictionary
            || !matches!((own.class, theirs.class), (Class::Ordinary, Class::Ordinary | Class::Record(_)))
            || self.stored_prototype() != model.stored_prototype()
            || self.has_flag(flag::NOT_EXTENSIBLE)
        {
            return false;
        }
        self.reserve_slots(cx, theirs.count.get());
        let (slots, count) = (self.cell().slots.get(), theirs.count.get() as usize);
        if model.has_layout() {
            for (position, entry) in theirs.table.borrow().entries[..count].iter().enumerate() {
                // SAFETY: `reserve_slots` made room.
                unsafe { slots.add(position).write(model.slot(entry.slot).get()) };
            }
            self.cell().shape.set(cx.shape_without_layout(theirs));
        } else {
            // SAFETY: likewise, and a shared shape with no layout has a slot for each property, in their order.
            unsafe { slots.copy_from(model.direct_slots(), count) };
            self.cell().shape.set(theirs);
        }
        cx.heap.barrier(self.0);
        true
    }

    /// Whether assignments to a plain object could have made all its properties, and none is an index.
    #[inline]
    pub fn is_plain_data(self) -> bool {
        self.is_plain() && self.shape().is_plain_data && self.dense_len() == 0
    }

    /// The properties of such an object, in the order of their making. They end early if it ceases to be one.
    #[inline]
    pub fn plain_properties(self) -> impl Iterator<Item = (Key, Value)> {
        (0..).map_while(move |position: u32| {
            let shape = Some(self.shape()).filter(|it| it.is_plain_data && position < it.count.get())?;
            let Entry { key, slot, .. } = shape.table.borrow().entries[position as usize];
            Some((key?, self.slot(slot).get()))
        })
    }

    pub(crate) fn become_dictionary(self, cx: &mut Realm) -> ShapeRef {
        self.materialize(cx);
        if !self.shape().is_dictionary {
            self.cell().shape.set(cx.dictionary_like(self.shape()));
        }
        self.shape()
    }

    /// A prototype is a dictionary, so that no cached store can add to it unseen.
    pub(crate) fn become_prototype(self, cx: &mut Realm) {
        self.become_dictionary(cx);
        self.header().add_state(state::GUARDED);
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
        self.guard_unless_writable(attributes);
        if !self.shape().is_dictionary {
            return self.map_attributes(cx, |other, old| if other == key { attributes } else { old });
        }
        let shape = self.uncached_dictionary(cx, Some(key));
        shape.table.borrow_mut().entry_mut(key).attributes = attributes;
        if found.attributes.has(Attributes::BUILT_IN) {
            shape.dictionary.pristine.set(false);
        }
    }

    /// Changes the attributes of any number of properties. None may become, or cease to be, an accessor,
    /// and the object must be guarded if any becomes read-only.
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
        let root = cx.root_shape(prototype, class);
        self.cell().shape.set(cx.extend_shape(root, self.shape(), attributes));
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
        self.slot(found.slot).set(Value::EMPTY);
        if let Some(parent) = shape.parent.filter(|_| shape.last_key() == Some(key)) {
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
        shape.table.borrow_mut().remove(key);
        if shape.table.borrow().deleted > shape.count.get() as usize / 2 + 4 {
            self.compact(cx);
        }
    }

    fn compact(self, cx: &mut Realm) {
        let shape = self.uncached_dictionary(cx, None);
        let fields = shape.form().map_or(0, |form| form.layout().field_count());
        let mut kept = shape.entries();
        kept.retain(|entry| entry.key.is_some());
        // Nothing is allocated while the values are out of the object.
        let loose: Vec<(Value, &mut Entry)> = (kept.iter_mut().filter(|entry| entry.slot >= fields))
            .map(|entry| (self.slot(entry.slot).get(), entry))
            .collect();
        shape.used.set(fields + loose.len() as u32);
        for (slot, (value, entry)) in (fields..).zip(loose) {
            entry.slot = slot;
            self.slot(slot).set(value);
        }
        shape.count.set(kept.len() as u32);
        shape.table.replace(Table::from_entries(kept));
    }
}
