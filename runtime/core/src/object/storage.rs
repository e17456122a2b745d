//! Where an object's slots lie.
//!
//! Without a layout they are in one run, at first in the object and then in a buffer. With one, the first
//! stay in the object for life, and the rest lie in an *overflow* buffer.

use std::cell::Cell;

use super::flag;
use super::layout::FIRST_FIELD;
use crate::heap::{Block, CellRef, Header, Kind, rounded_size, state};
use crate::{Object, Realm, Tracer, Value};

/// Outliers must not make every later heir of a prototype huge.
const MOST_HEIR_SLOTS: u8 = 28;

impl Object {
    /// Where the slots start that are not in an overflow buffer.
    #[inline(always)]
    pub(crate) fn direct_slots(self) -> *mut Value {
        if self.has_layout() { self.0.field(FIRST_FIELD) } else { self.cell().slots.get() }
    }

    /// How many slots an object with a layout has in itself.
    #[inline(always)]
    fn inline_slots(self) -> Option<u32> {
        if self.has_layout() { self.shape().form().map(|form| form.slots) } else { None }
    }

    #[inline(always)]
    pub(crate) fn overflows_at(self, slot: u32) -> bool {
        self.inline_slots().is_some_and(|inline| slot >= inline)
    }

    /// It is valid if the object has room for this slot.
    #[inline(always)]
    pub(crate) fn slot_address(self, slot: u32) -> *mut Value {
        // A slot below this count needs no look at the shape.
        if self.has_layout() && slot >= self.header().small.get().into() {
            return self.far_slot_address(slot);
        }
        self.direct_slots().wrapping_add(slot as usize)
    }

    #[inline(never)]
    fn far_slot_address(self, slot: u32) -> *mut Value {
        match self.inline_slots().and_then(|inline| slot.checked_sub(inline)) {
            Some(beyond) => Block::overflow(self.0).get().wrapping_add(beyond as usize),
            None => self.direct_slots().wrapping_add(slot as usize),
        }
    }

    /// # Panics
    /// If the shape does not count this slot.
    #[inline]
    pub(crate) fn slot(self, slot: u32) -> &'static Cell<Value> {
        assert!(slot < self.shape().used.get(), "the object has the slot");
        // SAFETY: an object has a valid value in each slot that its shape counts.
        unsafe { &*self.slot_address(slot).cast() }
    }

    /// # Safety
    /// The object's shape must count this slot, which must not be in an overflow buffer.
    #[inline(always)]
    pub(crate) unsafe fn direct_slot(self, slot: u32) -> Value {
        // SAFETY: the caller vouches for the slot.
        unsafe { self.direct_slots().add(slot as usize).read() }
    }

    /// The buffer that holds some or all of the slots, and how many of them are not in it.
    #[inline]
    fn slot_buffer(self) -> Option<(CellRef, u32)> {
        if !self.header().has_state(state::SLOT_BUFFER) {
            return None;
        }
        let outside = self.inline_slots().unwrap_or(0);
        Some((CellRef::at(self.slot_address(outside) as usize - size_of::<Header>()), outside))
    }

    /// The slots in use from `start` to `end`, which must all be in one run.
    #[inline(always)]
    fn slot_run(self, start: u32, end: u32) -> &'static [Cell<Value>] {
        let count = end.min(self.shape().used.get()).saturating_sub(start);
        // SAFETY: the object has room for slot `start` or ends there, and the slots that its shape counts are valid.
        unsafe { std::slice::from_raw_parts(self.slot_address(start).cast(), count as usize) }
    }

    #[inline(always)]
    pub(super) fn scan_slots(self, tracer: &mut Tracer) {
        match self.slot_buffer() {
            None => tracer.visit_all(self.slot_run(0, u32::MAX)),
            Some((buffer, outside)) => {
                tracer.keep_buffer(buffer.address());
                tracer.visit_all(self.slot_run(0, outside));
                tracer.visit_all(self.slot_run(outside, u32::MAX));
            }
        }
    }

    fn slot_capacity(self) -> u32 {
        match self.slot_buffer() {
            Some((buffer, outside)) => outside + buffer.header().length.get(),
            None => {
                self.inline_slots().unwrap_or(self.shape().used.get().max(self.header().small.get().into()))
            }
        }
    }

    /// Makes room for `count` slots in all.
    #[inline]
    pub(crate) fn reserve_slots(self, cx: &mut Realm, count: u32) {
        if count > self.header().small.get().into() && count > self.slot_capacity() {
            self.grow_slots(cx, count);
        }
    }

    fn grow_slots(self, cx: &mut Realm, count: u32) {
        let outside = self.inline_slots().unwrap_or(0);
        let wanted = count - outside;
        let size = rounded_size(size_of::<Header>() + (wanted + wanted / 2).max(3) as usize * 8);
        let capacity = (size - size_of::<Header>()) / 8;
        let buffer = cx.allocate(size, Header::new(Kind::Values, 0, 0, capacity as u32));
        let (header, shape) = (self.header(), self.shape());
        let slots = buffer.field::<Value>(size_of::<Header>());
        let is_first = !header.has_state(state::SLOT_BUFFER);
        if !(is_first && self.has_layout()) {
            let old = self.slot_run(outside, u32::MAX);
            // SAFETY: the fresh buffer is larger than the slots that move to it.
            unsafe { slots.copy_from_nonoverlapping(old.as_ptr().cast(), old.len()) };
        }
        if self.has_layout() {
            Block::overflow(self.0).set(slots)
        } else {
            self.cell().slots.set(slots)
        }
        header.add_state(state::SLOT_BUFFER);
        cx.heap.barrier(self.0);
        if shape.dictionary.is_global.get() {
            cx.caches.flush();
        } else if is_first && self.is_plain() && !shape.is_dictionary {
            self.widen_later_objects(cx);
        }
        if !self.has_layout() && !self.has_flag(flag::NOT_EXTENSIBLE) {
            header.small.set(capacity.min(u8::MAX.into()) as u8);
        }
    }

    /// This object has outgrown its cell, and those that are made like it probably will.
    fn widen_later_objects(self, cx: &mut Realm) {
        if let Some(form) = self.shape().form() {
            return cx.widen_layout(form, self.stored_prototype());
        }
        let Some(prototype) = self.stored_prototype() else { return };
        let traits = &prototype.shape().dictionary;
        let wanted = self.header().small.get().saturating_add(2).min(MOST_HEIR_SLOTS);
        if wanted > traits.heir_slots.get() {
            traits.heir_slots.set(wanted);
            if traits.has_blueprints.take() {
                cx.caches.flush();
            }
        }
    }
}
