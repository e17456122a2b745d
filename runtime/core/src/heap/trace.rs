//! Marking, from a work list.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use super::block::Block;
use super::{CellRef, Kind, state};
use crate::{BigInt, Instance, JsString, Key, List, Object, Scope, Symbol, Value, platform};

const PREFETCH_DISTANCE: usize = 16;
const CACHE_LINE: usize = 64;

/// Rust data that holds raw values, and is owned by a payload or by the realm.
pub trait Trace {
    /// Must visit every value that the data holds.
    fn trace(&self, tracer: &mut Tracer);

    /// Lets a [`Realm::state`](crate::Realm::state) forget the values that it did not visit, if marking has not found them.
    fn forget_dead(&self, _tracer: &Tracer) {}
}

#[derive(Default)]
pub struct Tracer {
    pending: Vec<CellRef>,
    /// The instances with weak contents that this collection has reached.
    pub(crate) weak: Vec<CellRef>,
    pub(crate) is_major: bool,
    /// Roughly the words visited, which paces the next collection.
    pub(crate) work: usize,
}

impl Tracer {
    #[inline(always)]
    pub fn visit(&mut self, value: Value) {
        if let Some(cell) = value.as_cell() {
            self.visit_cell(cell);
        }
    }

    /// Counts entries that a collection must go through though it visits none of them.
    pub fn count_work(&mut self, entries: usize) {
        self.work += entries;
    }

    /// Whether this collection has found the value reachable so far.
    pub fn is_live(&self, value: Value) -> bool {
        value.as_cell().is_none_or(Tracer::is_marked)
    }

    pub(crate) fn is_marked(cell: CellRef) -> bool {
        Block::of(cell).is_marked(cell.address())
    }

    #[inline(always)]
    pub(crate) fn visit_cell(&mut self, cell: CellRef) {
        if Block::of(cell).mark(cell.address()) {
            self.pending.push(cell);
        }
    }

    /// Keeps a cell whose contents need no scan.
    #[inline(always)]
    pub(crate) fn keep_buffer(&mut self, address: usize) {
        Block::of(CellRef::at(address)).mark(address);
    }

    #[inline(always)]
    pub(crate) fn visit_all(&mut self, values: &[Cell<Value>]) {
        self.work += values.len();
        values.iter().for_each(|value| self.visit(value.get()));
    }

    /// Queues a cell even if it is marked.
    pub(crate) fn rescan(&mut self, cell: CellRef) {
        self.pending.push(cell);
    }

    /// Scans until nothing is queued, and says whether anything was.
    pub(crate) fn drain(&mut self) -> bool {
        let any = !self.pending.is_empty();
        // Each cell waits in a ring for a few turns, while its memory arrives.
        let (mut ring, mut waiting) = ([None; PREFETCH_DISTANCE], 0);
        for turn in 0.. {
            let next = self.pending.pop();
            if let Some(cell) = next {
                platform::prefetch(cell.address());
                platform::prefetch(cell.address() + CACHE_LINE);
                waiting += 1;
            }
            if let Some(cell) = std::mem::replace(&mut ring[turn % PREFETCH_DISTANCE], next) {
                waiting -= 1;
                self.scan(cell);
            } else if waiting == 0 {
                break;
            }
        }
        any
    }

    #[inline(always)]
    fn scan(&mut self, cell: CellRef) {
        self.work += 4;
        cell.header().add_state(state::OLD);
        match cell.kind() {
            Kind::Bytes | Kind::Values | Kind::BigInt => {}
            Kind::String => JsString(cell).scan(self),
            Kind::Symbol => Symbol(cell).description().trace(self),
            Kind::Scope => Scope(cell).scan(self),
            _ => Object(cell).scan(self),
        }
    }
}

macro_rules! trace_as_value {
    ($($handle:ty),*) => {$(
        impl Trace for $handle {
            #[inline]
            fn trace(&self, tracer: &mut Tracer) {
                tracer.visit(Value::from(*self));
            }
        }
    )*};
}

trace_as_value!(Value, Object, JsString, Symbol, BigInt, Scope, List);

impl<T> Trace for Instance<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.object().trace(tracer);
    }
}

impl Trace for Key {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.encoded());
    }
}

impl<T: Trace> Trace for Option<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.as_slice().trace(tracer);
    }
}

impl<T: Trace> Trace for [T] {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.work += self.len();
        self.iter().for_each(|item| item.trace(tracer));
    }
}

impl<T: Trace> Trace for Vec<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.as_slice().trace(tracer);
    }
}

impl<T: Trace, const N: usize> Trace for [T; N] {
    fn trace(&self, tracer: &mut Tracer) {
        self.as_slice().trace(tracer);
    }
}

impl<T: Trace> Trace for VecDeque<T> {
    fn trace(&self, tracer: &mut Tracer) {
        let (front, back) = self.as_slices();
        front.trace(tracer);
        back.trace(tracer);
    }
}

impl<A: Trace, B: Trace> Trace for (A, B) {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
        self.1.trace(tracer);
    }
}

impl<T: Trace> Trace for Rc<RefCell<T>> {
    fn trace(&self, tracer: &mut Tracer) {
        self.borrow().trace(tracer);
    }
}

/// Implements [`Trace`] for a struct by naming the fields that hold values, if any.
#[macro_export]
macro_rules! trace_fields {
    ($owner:ty $(: $($field:tt),+)?) => {
        impl $crate::Trace for $owner {
            fn trace(&self, _tracer: &mut $crate::Tracer) {
                $($($crate::Trace::trace(&self.$field, _tracer);)+)?
            }
        }
    };
}
