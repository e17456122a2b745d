//! Sites that make an object with all of its first properties at once.
//!
//! Each remembers one prototype, which the heap keeps from being reused until the next flush.

use std::cell::Cell;

use jsmelt_abi::MOST_VIRTUAL_FIELDS;

use super::Action;
use super::literal::FEWEST_SLOTS;
use super::site::{Site, SiteNames, impl_site, is_held};
use crate::heap::Kind;
use crate::object::ObjectCell;
use crate::object::layout::{FIRST_FIELD, Form, Layout};
use crate::object::shape::Shape;
use crate::object::write_values;
use crate::{Attributes, LayoutRef, Layouts, Object, Realm, ToKey, Value};

#[repr(C)]
pub struct AdditionsSite {
    /// One whose chain has no setter or read-only property of these names.
    prototype: Cell<Option<Value>>,
    listed: Cell<bool>,
    _padding: [u64; 2],
    names: SiteNames,
}

#[repr(C)]
pub struct BlueprintSite {
    /// That of the finished heirs of `prototype`.
    shape: Cell<*const Shape>,
    prototype: Cell<Option<Value>>,
    /// How many slots a new object needs room for.
    capacity: Cell<u32>,
    placement: Cell<Placement>,
    listed: Cell<bool>,
    /// The shape has the layout that the compiler predicted, and just its fields.
    is_as_predicted: Cell<bool>,
    /// The same as `prototype`, if that holds and the layout has not been widened.
    of_records: Cell<Option<Value>>,
    names: SiteNames,
}

/// Where the values go in a new object.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Placement {
    /// Where the shape's table says.
    Scattered = 0,
    /// Into the first fields of its layout, in order.
    Fields,
    /// Into its first slots, in order. It has no layout.
    Slots,
}

impl_site!(Site for AdditionsSite [prototype]);
impl_site!(Site for BlueprintSite [prototype, of_records]);

impl AdditionsSite {
    /// Whether assigning these names to an heir of `prototype` would only add them.
    #[inline(always)]
    pub(crate) fn may_add(&self, cx: &mut Realm, prototype: Value) -> Option<()> {
        if is_held(&self.prototype, prototype) { Some(()) } else { self.check_additions(cx, prototype) }
    }

    #[cold]
    #[inline(never)]
    fn check_additions(&self, cx: &mut Realm, prototype: Value) -> Option<()> {
        let flushes = cx.caches.flushes;
        if only_adds(cx, prototype, self.names)? && cx.caches.flushes == flushes {
            cx.heap.cached.push(prototype);
            self.prototype.set(Some(prototype));
            self.enlist(cx);
        }
        Some(())
    }
}

/// `None` unless assigning these names to an heir of `prototype` would only add them. Otherwise says whether a change to
/// that flushes the caches.
pub(super) fn only_adds(cx: &mut Realm, prototype: Value, names: &[&'static str]) -> Option<bool> {
    let heir = cx.new_object_with_prototype(Some(prototype.as_object()?));
    names.iter().try_fold(true, |is_watched, name| {
        let key = name.to_key(cx);
        Some(
            heir.store_entry(cx, key).ok()?.filter(|entry| entry.action == Action::Add)?.cacheable
                && is_watched,
        )
    })
}

impl BlueprintSite {
    /// As `instantiate`, with a value or a hole for each field of the layout that the object is predicted to have.
    #[inline(always)]
    pub(crate) fn instantiate_record<const N: usize>(
        &self,
        cx: &mut Realm,
        prototype: Value,
        fields: [Value; N],
        (layouts, layout): (Layouts, LayoutRef),
    ) -> Value {
        if is_held(&self.of_records, prototype)
            // SAFETY: the shape lives until the site is flushed, and `of_records` vouches for its form and its slots.
            && let Some(object) = unsafe { cx.try_new_record(layouts, layout, &*self.shape.get(), &fields) }
        {
            return object.into();
        }
        // A copy, or the quick case would store the array too.
        let copy = fields;
        self.instantiate_record_slowly(cx, prototype, &copy, layouts.get(layout))
    }

    /// The shape and its form, if the heirs of `prototype` are known to be as predicted.
    #[inline(always)]
    fn predicted(&self, prototype: Value) -> Option<(&'static Shape, &'static Form)> {
        // SAFETY: the shape lives until the site is flushed.
        let shape =
            (self.knows(prototype) && self.is_as_predicted.get()).then(|| unsafe { &*self.shape.get() })?;
        Some((shape, shape.form()?))
    }

    #[cold]
    #[inline(never)]
    fn instantiate_record_slowly(
        &self,
        cx: &mut Realm,
        prototype: Value,
        fields: &[Value],
        layout: &Layout,
    ) -> Value {
        // Making room may flush the site.
        self.predicted(prototype).inspect(|(_, form)| cx.make_room_in(form.size));
        if let Some((shape, form)) = self.predicted(prototype)
            && let Some(cell) = cx.try_allocate_in(form.size)
        {
            // SAFETY: the cell and the shape are the form's, and the shape counts just these fields.
            return unsafe {
                write_values(cell.field(FIRST_FIELD), fields);
                form.start(cell, shape).into()
            };
        }
        let mut values = [Value::UNDEFINED; MOST_VIRTUAL_FIELDS];
        for (value, name) in values.iter_mut().zip(*self.names) {
            *value = fields[layout.slot_of(name).expect("the compiler has found each name in the layout")];
        }
        let object = self.instantiate(cx, prototype, &values[..self.names.len()]);
        // SAFETY: the shape lives until the site is flushed.
        let shape = self.knows(prototype).then(|| unsafe { &*self.shape.get() });
        let is_as_predicted = shape.is_some_and(|shape| {
            shape.used.get() as usize == fields.len()
                && shape.form().is_some_and(|form| std::ptr::eq(form.layout(), layout))
        });
        self.is_as_predicted.set(is_as_predicted);
        self.of_records.set(self.predicted(prototype).filter(|(_, form)| form.is_first()).map(|_| prototype));
        object
    }

    #[inline(always)]
    fn knows(&self, prototype: Value) -> bool {
        is_held(&self.prototype, prototype)
    }

    /// An ordinary object with a value for each name. Unless `prototype` is an object, it is like `{}`.
    #[inline(always)]
    pub(crate) fn instantiate(&self, cx: &mut Realm, prototype: Value, values: &[Value]) -> Value {
        if self.knows(prototype) && self.placement.get() == Placement::Fields {
            // SAFETY: the shape lives until the site is flushed.
            let shape = unsafe { &*self.shape.get() };
            if let Some(form) = shape.form()
                && let Some(cell) = cx.try_allocate_in(form.size)
            {
                // SAFETY: the cell and the shape are the form's, and the values are its first fields.
                return unsafe {
                    let object = form.start(cell, shape);
                    write_values(cell.field(FIRST_FIELD), values);
                    object.clear_fields(values.len()..shape.used.get() as usize);
                    object.into()
                };
            }
        }
        self.instantiate_otherwise(cx, prototype, values)
    }

    #[inline(never)]
    fn instantiate_otherwise(&self, cx: &mut Realm, prototype: Value, values: &[Value]) -> Value {
        if self.knows(prototype) && self.placement.get() == Placement::Slots {
            // It starts with a permanent shape, as the allocation may flush the site and free the site's.
            let head = ObjectCell::new(Kind::Ordinary, 0, cx.common.object_shape);
            let object = cx.allocate_object(head, self.capacity.get());
            if self.knows(prototype) {
                // SAFETY: the shape lives until the site is flushed. It has a slot for each value and no
                // other, and the capacity covers those.
                unsafe {
                    write_values(object.cell().slots.get(), values);
                    object.cell().shape.set(&*self.shape.get());
                }
                return object.into();
            }
        }
        self.instantiate_by_table(cx, prototype, values)
    }

    #[inline(never)]
    fn instantiate_by_table(&self, cx: &mut Realm, prototype: Value, values: &[Value]) -> Value {
        let parent: Object = prototype.as_object().unwrap_or(cx.object_prototype());
        let object =
            if prototype.is_object() { cx.new_heir(parent) } else { cx.new_object_for_data(values.len()) };
        if self.knows(prototype) {
            object.reserve_slots(cx, self.capacity.get());
        }
        // Only now, as an allocation may have flushed the site and freed its shape.
        if !self.knows(prototype) {
            return self.learn_instance(cx, object, prototype, values);
        }
        // SAFETY: the shape lives until the site is flushed, which a change of the heirs' form does too.
        let shape = unsafe { &*self.shape.get() };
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
        for (&name, &value) in self.names.iter().zip(values) {
            object.init(cx, name, value, Attributes::ALL);
        }
        let shape = object.shape();
        let traits = prototype.as_object().map(|prototype| &prototype.shape().dictionary);
        let is_current = shape.form().map(std::ptr::from_ref)
            == traits.and_then(|traits| traits.instance_form.get()).map(std::ptr::from_ref);
        if is_current && !shape.is_dictionary && shape.count.get() as usize == values.len() {
            traits.inspect(|traits| traits.has_blueprints.set(true));
            let is_in_order = shape.entries().iter().zip(0..).all(|(entry, slot)| entry.slot == slot);
            let used = shape.used.get();
            let (placement, capacity) = match shape.form() {
                Some(form) if is_in_order && used <= form.slots => (Placement::Fields, used),
                // Later properties need room too. A change to `heir_slots` flushes the site.
                None if is_in_order && used as usize == values.len() => (
                    Placement::Slots,
                    used.max(traits.map_or(FEWEST_SLOTS, |traits| traits.heir_slots.get().into())),
                ),
                _ => (Placement::Scattered, used),
            };
            self.is_as_predicted.set(false);
            self.of_records.set(None);
            self.placement.set(placement);
            self.capacity.set(capacity);
            self.shape.set(shape);
            cx.heap.cached.push(prototype);
            self.prototype.set(Some(prototype));
            self.enlist(cx);
        }
        object.into()
    }
}
