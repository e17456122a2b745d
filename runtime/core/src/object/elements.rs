//! Dense elements: the indices from zero up, with holes.
//!
//! An index that has other attributes, or lies far beyond the rest, is in the dictionary.

use std::cell::Cell;

use super::flag;
use crate::heap::{Header, Kind, rounded_size, state};
use crate::{Attributes, Object, Realm, Value};

/// A store may leave this many holes behind it and stay dense.
const WIDEST_GAP: u32 = 1024;
const WIDEST_GAP_IN_ARRAY: u32 = 1 << 16;
/// The most dense elements in an object.
pub const MOST_DENSE: u32 = 1 << 27;

/// The word before the first element.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct Extent {
    pub capacity: u32,
    /// How far `shift` has moved the start.
    pub shifted: u32,
}

static NO_ELEMENTS: Extent = Extent { capacity: 0, shifted: 0 };

#[inline(always)]
pub fn none() -> *mut Value {
    (&raw const NO_ELEMENTS).cast_mut().wrapping_add(1).cast()
}

impl Object {
    /// The number of dense elements, holes included.
    #[inline(always)]
    pub fn dense_len(self) -> u32 {
        self.header().length.get().cast_signed().max(0).cast_unsigned()
    }

    /// The same, of an object that is known to have no layout.
    #[inline(always)]
    pub(crate) fn list_len(self) -> u32 {
        debug_assert!(!self.has_layout());
        self.header().length.get()
    }

    #[inline(always)]
    pub(crate) fn elements(self) -> &'static [Cell<Value>] {
        if self.has_layout() {
            return &[];
        }
        // SAFETY: this many elements hold valid values.
        unsafe { std::slice::from_raw_parts(self.cell().elements.get().cast(), self.list_len() as usize) }
    }

    #[inline(always)]
    pub(crate) fn extent(self) -> Extent {
        debug_assert!(!self.has_layout());
        // SAFETY: an extent always lies just before the elements.
        unsafe { self.cell().elements.get().cast::<Extent>().sub(1).read() }
    }

    /// # Safety
    /// `start` must lie in this object or its buffer, with room for the extent and its elements.
    #[inline(always)]
    pub(crate) unsafe fn place_elements(self, start: *mut Extent, extent: Extent) {
        // SAFETY: the caller vouches for the room.
        unsafe { start.write(extent) };
        self.cell().elements.set(start.wrapping_add(1).cast());
    }

    pub(crate) fn element_buffer(self) -> usize {
        self.cell().elements.get() as usize
            - self.extent().shifted as usize * 8
            - size_of::<(Header, Extent)>()
    }

    /// The dense element or the hole at an index.
    #[inline(always)]
    pub(crate) fn dense_place(self, index: u32) -> Option<&'static Cell<Value>> {
        // The id of a layout is a negative length.
        if i64::from(index) >= i64::from(self.header().length.get().cast_signed()) {
            return None;
        }
        // SAFETY: the index is in bounds, and a pointer into a buffer keeps it alive.
        Some(unsafe { &*self.cell().elements.get().add(index as usize).cast() })
    }

    /// The dense element at an index, unless there is none.
    #[inline(always)]
    pub fn dense_get(self, index: u32) -> Option<Value> {
        let value = self.dense_place(index)?.get();
        if value.is_empty() { None } else { Some(value) }
    }

    pub(crate) fn dense_attributes(self) -> Attributes {
        Attributes::ALL
            .with(Attributes::CONFIGURABLE, !self.has_flag(flag::SEALED))
            .with(Attributes::WRITABLE, !self.header().has_state(state::FROZEN))
    }

    /// Whether some prototype may have an index, so that a hole does not just read as `undefined`.
    #[inline]
    pub fn may_inherit_indices(self) -> bool {
        let mut next = self.stored_prototype();
        while let Some(prototype) = next {
            if prototype.header().length.get().cast_signed() > 0
                || prototype.has_flag(flag::SPARSE | flag::EXOTIC)
            {
                return true;
            }
            next = prototype.stored_prototype();
        }
        false
    }

    /// Whether an index that is no dense element just reads as `undefined`.
    #[inline]
    pub(crate) fn has_only_dense_indices(self) -> bool {
        !self.has_flag(flag::SPARSE | flag::EXOTIC) && !self.may_inherit_indices()
    }

    /// Assigns to an index if that needs nothing but a dense store, and says whether it did.
    #[inline]
    pub(crate) fn try_set_dense(self, cx: &mut Realm, index: u32, value: Value) -> bool {
        let allowed = match self.dense_get(index) {
            Some(_) => !self.header().has_state(state::FROZEN) && !self.has_flag(flag::EXOTIC),
            None => self.can_add_dense(index) && !self.may_inherit_indices(),
        };
        if allowed {
            self.store_dense(cx, index, value);
        }
        allowed
    }

    /// The usual stores that emitted code does not do itself: to a typed array, into a hole or at the
    /// end of an array, or to an old object.
    #[inline(always)]
    pub(crate) fn store_common(self, cx: &mut Realm, index: i32, value: Value) -> Option<()> {
        if let Some(array) = self.as_typed_array() {
            return array.set_common(cx, index as usize, value);
        }
        let (index, header) = (index.cast_unsigned(), self.header());
        if self.kind() != Kind::Array || header.flags.get() != 0 || header.has_state(state::FROZEN) {
            return None;
        }
        let length = self.list_len();
        let has_room = index < length || index == length && length < self.extent().capacity.min(MOST_DENSE);
        if !has_room || self.dense_get(index).is_none() && self.may_inherit_indices() {
            return None;
        }
        // SAFETY: the index is below the capacity, and leaves no gap.
        unsafe { self.cell().elements.get().add(index as usize).write(value) };
        header.length.set(length.max(index + 1));
        if value.as_cell().is_some() {
            cx.heap.barrier(self.0);
        }
        Some(())
    }

    /// Whether defining a missing index needs nothing but a dense store.
    #[inline]
    pub(crate) fn can_add_dense(self, index: u32) -> bool {
        !self.has_flag(flag::NOT_EXTENSIBLE | flag::SPARSE | flag::EXOTIC | flag::LENGTH_LOCKED)
            && self.kind() != Kind::SparseArray
            && self.is_near_dense(index)
    }

    #[inline]
    pub(crate) fn is_near_dense(self, index: u32) -> bool {
        let gap = if self.kind() == Kind::Array { WIDEST_GAP_IN_ARRAY } else { WIDEST_GAP };
        !self.has_layout() && index < MOST_DENSE && index <= self.dense_len() + gap
    }

    /// Stores an element, growing the dense part to reach it.
    #[inline]
    pub(crate) fn store_dense(self, cx: &mut Realm, index: u32, value: Value) {
        if index >= self.dense_len() {
            self.resize_dense(cx, index + 1);
        }
        self.elements()[index as usize].set(value);
        cx.heap.barrier(self.0);
    }

    /// Drops elements, or adds holes.
    #[inline]
    pub(crate) fn resize_dense(self, cx: &mut Realm, length: u32) {
        self.reserve_dense(cx, length);
        for index in self.dense_len()..length {
            // SAFETY: the index is below the capacity.
            unsafe { self.cell().elements.get().add(index as usize).write(Value::EMPTY) };
        }
        self.header().length.set(length);
    }

    /// Makes room for `count` elements in all.
    #[inline]
    pub(crate) fn reserve_dense(self, cx: &mut Realm, count: u32) {
        if count > self.extent().capacity {
            self.grow_dense(cx, count);
        }
    }

    #[inline(never)]
    fn grow_dense(self, cx: &mut Realm, count: u32) {
        const PREFIX: usize = size_of::<(Header, Extent)>();
        let wanted = (count as usize).max(self.dense_len() as usize * 7 / 4 + 6).min(u32::MAX as usize - 2);
        let size = rounded_size(PREFIX + wanted * 8);
        let buffer = cx.allocate(size, Header::new(Kind::Values, 0, 0, 0));
        let (old, extent) = (self.elements(), Extent { capacity: ((size - PREFIX) / 8) as u32, shifted: 0 });
        // SAFETY: the fresh buffer has room for its extent and more elements than are in use.
        unsafe {
            self.place_elements(buffer.field(size_of::<Header>()), extent);
            self.cell().elements.get().copy_from_nonoverlapping(old.as_ptr().cast(), old.len());
        }
        self.header().add_state(state::ELEMENT_BUFFER);
        cx.heap.barrier(self.0);
    }

    /// Removes the first element in constant time.
    pub(crate) fn shift_dense(self) -> Option<Value> {
        let first = self.elements().first()?.get();
        let Extent { capacity, shifted } = self.extent();
        // SAFETY: the extent moves into the place of the element that goes.
        unsafe {
            self.place_elements(
                self.cell().elements.get().cast(),
                Extent { capacity: capacity - 1, shifted: shifted + 1 },
            )
        };
        self.header().length.set(self.dense_len() - 1);
        Some(first)
    }
}
