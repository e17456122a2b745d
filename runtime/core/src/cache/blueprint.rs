//! Sites that make an object with all of its first properties at once.
//!
//! A site's name is its property names, with NUL between them. It remembers one prototype, which the
//! heap keeps from being reused until the next flush.

use super::{Action, Site};
use crate::object::layout::FIRST_FIELD;
use crate::object::shape::Shape;
use crate::{Attributes, Object, Realm, ToKey, Value};

/// In [`Site::room`]: the objects have a layout, and the values go into its first slots.
const IN_FIELD_ORDER: u8 = 1;

impl Site {
    #[inline(always)]
    fn knows(&self, prototype: Value) -> bool {
        self.target.get() as u64 == prototype.bits()
    }

    fn learn_prototype(&self, cx: &mut Realm, prototype: Value) {
        cx.heap.cached.push(prototype);
        self.target.set(prototype.bits() as usize);
        self.enlist(cx);
    }

    /// Whether assigning these names to an heir of `prototype` would only add them.
    #[inline(always)]
    pub(crate) fn may_add(&self, cx: &mut Realm, prototype: Value) -> Option<()> {
        if self.knows(prototype) { Some(()) } else { self.check_additions(cx, prototype) }
    }

    #[cold]
    #[inline(never)]
    fn check_additions(&self, cx: &mut Realm, prototype: Value) -> Option<()> {
        let heir = cx.new_object_with_prototype(Some(prototype.as_object()?));
        let (flushes, mut is_watched) = (cx.caches.flushes, true);
        for name in self.name.split('\0') {
            let key = name.to_key(cx);
            is_watched &=
                heir.store_entry(cx, key).ok()?.filter(|entry| entry.action == Action::Add)?.cacheable;
        }
        if is_watched && cx.caches.flushes == flushes {
            self.learn_prototype(cx, prototype);
        }
        Some(())
    }

    /// An ordinary object with a value for each name. Unless `prototype` is an object, it is like `{}`.
    #[inline(always)]
    pub(crate) fn instantiate(&self, cx: &mut Realm, prototype: Value, values: &[Value]) -> Value {
        if self.knows(prototype) && self.room.get() == IN_FIELD_ORDER {
            // SAFETY: the shape lives until the site is flushed.
            let shape = unsafe { &*(self.shape.get() as *const Shape) };
            if let Some(form) = shape.form()
                && let Some(cell) = cx.try_allocate_in(form.size)
            {
                // SAFETY: the cell and the shape are the form's, and the values are its first fields.
                return unsafe {
                    let object = form.start(cell, shape);
                    cell.field::<Value>(FIRST_FIELD).copy_from_nonoverlapping(values.as_ptr(), values.len());
                    object.clear_fields(values.len()..shape.used.get() as usize);
                    object.into()
                };
            }
        }
        self.instantiate_otherwise(cx, prototype, values)
    }

    #[inline(never)]
    fn instantiate_otherwise(&self, cx: &mut Realm, prototype: Value, values: &[Value]) -> Value {
        let parent: Object = prototype.as_object().unwrap_or(cx.object_prototype());
        let object =
            if prototype.is_object() { cx.new_heir(parent) } else { cx.new_object_for_data(values.len()) };
        if self.knows(prototype) {
            object.reserve_slots(cx, self.slot.get());
        }
        // Only now, as an allocation may have flushed the site and freed its shape.
        if !self.knows(prototype) {
            return self.learn_instance(cx, object, prototype, values);
        }
        // SAFETY: the shape lives until the site is flushed, which a change of the heirs' form does too.
        let shape = unsafe { &*(self.shape.get() as *const Shape) };
        for (entry, &value) in shape.table.borrow().entries.iter().zip(values) {
            // SAFETY: there is room for the shape's slots, and each that is not a field gets a value.
            unsafe { object.slot_address(entry.slot).write(value) };
        }
        object.cell().shape.set(shape);
        cx.heap.barrier(object.0);
        object.into()
    }

    #[cold]
    #[inline(never)]
    fn learn_instance(&self, cx: &mut Realm, object: Object, prototype: Value, values: &[Value]) -> Value {
        for (name, &value) in self.name.split('\0').zip(values) {
            object.init(cx, name, value, Attributes::ALL);
        }
        let shape = object.shape();
        let traits = prototype.as_object().map(|prototype| &prototype.shape().dictionary);
        let is_current = shape.form().map(std::ptr::from_ref)
            == traits.and_then(|traits| traits.instance_form.get()).map(std::ptr::from_ref);
        if is_current && !shape.is_dictionary && shape.count.get() as usize == values.len() {
            traits.inspect(|traits| traits.has_blueprints.set(true));
            let is_in_order = shape.entries().iter().zip(0..).all(|(entry, slot)| entry.slot == slot);
            let fits = shape.form().is_some_and(|form| shape.used.get() <= form.slots);
            self.room.set(if is_in_order && fits { IN_FIELD_ORDER } else { 0 });
            self.shape.set(shape.address());
            self.slot.set(shape.used.get());
            self.learn_prototype(cx, prototype);
        }
        object.into()
    }
}
