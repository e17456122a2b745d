//! Sites that assign to a property.

use std::cell::Cell;

use super::site::{ShapeAddress, ShapeSite, SiteName, impl_site};
use super::{Access, Action, Entry};
use crate::heap::state;
use crate::object::shape::{MOST_SHARED_PROPERTIES, Shape};
use crate::{Realm, Result, Value};

#[repr(C)]
pub struct StoreSite {
    shape: ShapeAddress,
    /// The receiver's shape afterwards, which is the same unless the property is new.
    next: Cell<*const Shape>,
    slot: Cell<u32>,
    /// The capacity that the receiver needs, or zero if it has the slot already.
    room: Cell<u8>,
    misses: Cell<u8>,
    listed: Cell<bool>,
    name: SiteName,
}

/// Only existing slots fill it.
#[repr(transparent)]
pub struct ReplaceSite(StoreSite);

impl_site!(ShapeSite for StoreSite [shape]);

impl StoreSite {
    /// The quick case of a store. Says whether it applied.
    #[inline(always)]
    pub(crate) fn cached_store(&self, receiver: Value, value: Value, needs_barrier: bool) -> bool {
        let Some(object) = self.matching(receiver) else { return false };
        if self.room.get() > object.header().small.get()
            || needs_barrier && object.header().has_state(state::OLD)
        {
            return false;
        }
        // SAFETY: the shape has this slot, or there is room to add it; the next shape lives until
        // the site is flushed.
        unsafe {
            object.direct_slots().add(self.slot.get() as usize).write(value);
            object.cell().shape.set(&*self.next.get());
        }
        true
    }

    #[inline(always)]
    pub(crate) fn store(
        &self,
        cx: &mut Realm,
        line: u32,
        receiver: Value,
        value: Value,
        strict: bool,
    ) -> Result<()> {
        if self.cached_store(receiver, value, true) {
            Ok(())
        } else {
            self.store_missed(cx.at(line), receiver, value, strict)
        }
    }

    #[cold]
    #[inline(never)]
    fn store_missed(&self, cx: &mut Realm, receiver: Value, value: Value, strict: bool) -> Result<()> {
        let key = self.name.key(cx);
        let Some(object) = receiver.as_object() else { return receiver.put(cx, key, value, strict) };
        let Some(entry) = object.store_entry(cx, key)? else { return receiver.put(cx, key, value, strict) };
        self.learn(cx, &entry);
        if entry.store(cx, object, value)? || !strict {
            Ok(())
        } else {
            Err(cx.failed_assignment(receiver, key))
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn store_quietly(&self, cx: &mut Realm, receiver: Value, value: Value) -> Option<()> {
        let (object, key) = (receiver.as_object()?, self.name.key(cx));
        let entry = object.store_entry(cx, key).ok()?.filter(|entry| entry.action != Action::Accessor)?;
        self.learn(cx, &entry);
        entry.store(cx, object, value).ok()?.then_some(())
    }

    /// Before an assignment that may add a field.
    pub(crate) fn learn_addition(&self, cx: &mut Realm, receiver: Value) {
        if let Some(object) = receiver.as_object().filter(|object| object.has_layout()) {
            let key = self.name.key(cx);
            object.learn_transition(cx, key, Access::Store);
        }
    }

    #[inline(always)]
    fn learn(&self, cx: &mut Realm, entry: &Entry) {
        match entry.action {
            Action::Slot if self.wants(entry) => self.fill(cx, entry, entry.shape, 0),
            Action::Add if entry.slot < MOST_SHARED_PROPERTIES && self.wants(entry) => {
                self.fill(cx, entry, entry.target, entry.slot as u8 + 1)
            }
            _ => {}
        }
    }

    fn fill(&self, cx: &mut Realm, entry: &Entry, next: usize, room: u8) {
        self.next.set(next as *const Shape);
        self.slot.set(entry.slot);
        self.room.set(room);
        self.fill_for(cx, entry.shape);
    }
}

impl ReplaceSite {
    /// The caller sees to the barrier.
    #[inline(always)]
    pub(crate) fn replace(&self, cx: &mut Realm, receiver: Value, value: Value) -> Option<()> {
        let Some(object) = self.0.matching(receiver) else { return self.replace_missed(cx, receiver, value) };
        // SAFETY: the shape has this slot.
        unsafe { object.direct_slots().add(self.0.slot.get() as usize).write(value) };
        Some(())
    }

    #[cold]
    #[inline(never)]
    fn replace_missed(&self, cx: &mut Realm, receiver: Value, value: Value) -> Option<()> {
        let (object, key) = (receiver.as_object()?, self.0.name.key(cx));
        let entry = object.store_entry(cx, key).ok()?.filter(|entry| entry.action == Action::Slot)?;
        self.0.learn(cx, &entry);
        object.store_slot(cx, entry.slot, value);
        Some(())
    }
}
