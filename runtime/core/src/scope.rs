//! Heap records for the variables that closures capture.

use std::cell::Cell;

use crate::heap::{CellRef, Header, Kind};
use crate::{Realm, Tracer, Value};

#[repr(C)]
struct ScopeCell {
    header: Header,
    parent: Value,
}

/// A fixed number of slots and a parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Scope(pub(crate) CellRef);

impl Scope {
    /// Another scope, or `undefined`.
    #[inline(always)]
    pub fn parent(self) -> Value {
        // SAFETY: a `Scope` is only made from a scope cell.
        unsafe { self.0.view::<ScopeCell>() }.parent
    }

    #[inline(always)]
    pub fn size(self) -> u32 {
        self.0.header().length.get()
    }

    #[inline(always)]
    fn slots(self) -> &'static [Cell<Value>] {
        // SAFETY: the cell has this many slots, all written when it was made.
        unsafe { std::slice::from_raw_parts(self.0.field(size_of::<ScopeCell>()), self.size() as usize) }
    }

    /// # Safety
    /// The scope must have this slot.
    #[inline(always)]
    pub(crate) unsafe fn known_slot(self, slot: u32) -> &'static Cell<Value> {
        debug_assert!(slot < self.size());
        // SAFETY: the caller vouches for it.
        unsafe { self.slots().get_unchecked(slot as usize) }
    }

    #[inline(always)]
    pub fn get(self, slot: u32) -> Value {
        self.slots()[slot as usize].get()
    }

    #[inline(always)]
    pub fn set(self, cx: &mut Realm, slot: u32, value: Value) {
        self.slots()[slot as usize].set(value);
        cx.heap.barrier(self.0);
    }

    /// A new scope with the same parent and contents.
    pub fn duplicate(self, cx: &mut Realm) -> Scope {
        cx.fill_scope(self.parent(), self.size(), |slot| self.get(slot))
    }

    pub(crate) fn scan(self, tracer: &mut Tracer) {
        tracer.visit(self.parent());
        tracer.visit_all(self.slots());
    }
}

impl Realm {
    /// The first `empty` slots start in their dead zone, the rest as `undefined`.
    #[inline]
    pub fn new_scope(&mut self, parent: Value, size: u32, empty: u32) -> Scope {
        self.fill_scope(parent, size, |slot| if slot < empty { Value::EMPTY } else { Value::UNDEFINED })
    }

    /// A scope with no parent, as a small record for a native closure to capture.
    pub fn new_record(&mut self, values: &[Value]) -> Scope {
        self.fill_scope(Value::UNDEFINED, values.len() as u32, |slot| values[slot as usize])
    }

    #[inline(always)]
    pub(crate) fn fill_scope(&mut self, parent: Value, size: u32, initial: impl Fn(u32) -> Value) -> Scope {
        let head = ScopeCell { header: Header::new(Kind::Scope, 0, 0, size), parent };
        let cell = self.allocate(size_of::<ScopeCell>() + size as usize * 8, head);
        for slot in 0..size {
            // SAFETY: the fresh cell has room for `size` slots.
            unsafe { cell.field::<Value>(size_of::<ScopeCell>()).add(slot as usize).write(initial(slot)) };
        }
        Scope(cell)
    }
}
