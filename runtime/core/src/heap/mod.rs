//! A non-moving, generational mark-sweep heap.
//!
//! Mark bits are sticky: a marked cell is old, and a minor collection stops at it. The native stack
//! is scanned conservatively and the heap precisely.

mod block;
mod cell;
mod collect;
mod space;
mod trace;

pub(crate) use block::{Block, SMALLEST_OBJECT, rounded_size};
use block::{LARGEST_SMALL, class_of, class_size, fine_class_of};
pub(crate) use cell::{CellRef, Header, Kind, state};
use space::Space;
pub use trace::{Trace, Tracer};

use crate::{Instance, Realm, Value};

/// The least that is allocated between two collections. It stays within a last-level cache.
const LEAST_NURSERY: usize = 4 << 20;
const LEAST_MAJOR_THRESHOLD: usize = 12 << 20;
/// In bytes.
const SHORT_RUN: usize = 512;

/// The size of some small cells, worked out ahead of their allocation.
#[derive(Clone, Copy, Default)]
pub(crate) struct SizeClass {
    index: u16,
    bytes: u16,
}

impl SizeClass {
    /// For cells that need only be aligned to a word.
    #[inline(always)]
    pub fn fitting(size: usize) -> SizeClass {
        assert!((SMALLEST_OBJECT..=LARGEST_SMALL).contains(&size), "an object is a small cell");
        let index = fine_class_of(size);
        SizeClass { index: index as u16, bytes: class_size(index) as u16 }
    }

    #[inline(always)]
    pub fn bytes(self) -> usize {
        self.bytes.into()
    }
}

pub(crate) struct Heap {
    space: Space,
    /// Old cells that were written to since the last collection.
    remembered: Vec<CellRef>,
    /// Instances whose payload needs dropping, old ones first.
    pub finalizable: Vec<CellRef>,
    old_finalizable: usize,
    /// How many of them the last major collection left.
    lasting_finalizable: usize,
    /// Values that live as long as the realm, old ones first.
    permanent: Vec<Value>,
    old_permanent: usize,
    /// Values that a cache names, which must not be reused before a major collection flushes it.
    pub cached: Vec<Value>,
    young_bytes: usize,
    nursery_size: usize,
    /// Of what was young at the last collection, if that was a minor one.
    mostly_survives: bool,
    /// The most that has been in use since pages were last given back.
    high_water: usize,
    /// Memory outside the heap that only a major collection gives back.
    pub shape_bytes: usize,
    /// What the payloads reported at the last major collection, and has survived since.
    payload_bytes: usize,
    /// What queues and working copies hold outside the heap. No collection frees it, but a memory limit counts it.
    held_bytes: usize,
    major_threshold: usize,
    /// The free runs that were taken from among old cells since the last major collection.
    short_runs: usize,
    collections: u64,
    stress: bool,
}

impl Heap {
    pub fn new() -> Heap {
        Heap {
            space: Space::new(),
            remembered: Vec::new(),
            finalizable: Vec::new(),
            old_finalizable: 0,
            lasting_finalizable: 0,
            permanent: Vec::new(),
            old_permanent: 0,
            cached: Vec::new(),
            young_bytes: 0,
            nursery_size: LEAST_NURSERY,
            mostly_survives: false,
            high_water: 0,
            shape_bytes: 0,
            payload_bytes: 0,
            held_bytes: 0,
            major_threshold: LEAST_MAJOR_THRESHOLD,
            short_runs: 0,
            collections: 0,
            stress: std::env::var_os("JSMELT_GC_STRESS").is_some_and(|setting| setting == "1"),
        }
    }

    pub fn old_bytes(&self) -> usize {
        self.space.old_bytes + self.shape_bytes + self.payload_bytes
    }

    /// Garbage must not take up much of a small memory limit.
    pub fn fit_nursery(&mut self, memory_limit: usize) {
        self.nursery_size = self.nursery_size.min(memory_limit / 8);
    }

    /// The write barrier: call it with every store of a reference into `owner`, with no allocation
    /// between the two.
    #[inline(always)]
    pub fn barrier(&mut self, owner: CellRef) {
        if owner.header().has_state(state::OLD) {
            self.remember(owner);
        }
    }

    #[cold]
    #[inline(never)]
    fn remember(&mut self, owner: CellRef) {
        let header = owner.header();
        header.state.set(header.state.get() & !state::OLD);
        self.remembered.push(owner);
    }
}

impl Realm {
    /// Makes a cell of `size` bytes that starts with `head`. Whatever else the tracer reads must be
    /// written before the next allocation.
    #[inline(always)]
    pub(crate) fn allocate<T>(&mut self, size: usize, head: T) -> CellRef {
        let cell = self.allocate_uninitialized(size.max(size_of::<T>()));
        // SAFETY: the cell is fresh, aligned to 16 bytes, and large enough.
        unsafe { cell.field::<T>(0).write(head) };
        cell
    }

    #[inline(always)]
    fn allocate_uninitialized(&mut self, size: usize) -> CellRef {
        if size <= LARGEST_SMALL {
            let class = class_of(size);
            let run = &mut self.heap.space.runs[class];
            let address = run.cursor;
            if address != run.limit {
                run.cursor += class_size(class);
                return CellRef::at(address);
            }
        }
        self.allocate_slowly(size)
    }

    /// A cell that must be made valid before the next allocation, unless that would take a collection.
    #[inline(always)]
    pub(crate) fn try_allocate_in(&mut self, class: SizeClass) -> Option<CellRef> {
        // SAFETY: a `SizeClass` is only made from the index of a class.
        let run = unsafe { self.heap.space.runs.get_unchecked_mut(usize::from(class.index)) };
        let address = run.cursor;
        if address == run.limit {
            return None;
        }
        run.cursor += class.bytes();
        Some(CellRef::at(address))
    }

    #[inline(always)]
    pub(crate) fn allocate_in(&mut self, class: SizeClass) -> CellRef {
        self.try_allocate_in(class).unwrap_or_else(|| self.allocate_from_next_run(class.index.into()))
    }

    #[cold]
    #[inline(never)]
    fn allocate_slowly(&mut self, size: usize) -> CellRef {
        if size <= LARGEST_SMALL {
            return self.allocate_from_next_run(class_of(size));
        }
        self.collect_if_due();
        self.heap.young_bytes += size;
        self.watch_growth(size);
        self.heap.space.allocate_large(rounded_size(size))
    }

    #[cold]
    #[inline(never)]
    fn allocate_from_next_run(&mut self, class: usize) -> CellRef {
        self.open_run(class);
        let run = &mut self.heap.space.runs[class];
        run.cursor += class_size(class);
        CellRef::at(run.cursor - class_size(class))
    }

    /// Does what the next `try_allocate_in` needs to succeed, which may be a collection.
    pub(crate) fn make_room_in(&mut self, class: SizeClass) {
        let run = self.heap.space.runs[usize::from(class.index)];
        if run.cursor == run.limit {
            self.open_run(class.index.into());
        }
    }

    #[inline(always)]
    fn open_run(&mut self, class: usize) {
        self.collect_if_due();
        let heap = &mut self.heap;
        let bytes = heap.space.refill(class, if heap.stress { 1 } else { usize::MAX });
        heap.young_bytes += bytes;
        heap.short_runs += usize::from(bytes < SHORT_RUN);
    }

    #[inline]
    pub(crate) fn collect_if_due(&mut self) {
        if self.heap.young_bytes >= self.heap.nursery_size || self.heap.stress {
            self.collect_as_needed();
        }
    }

    /// Keeps a value alive as long as the realm.
    pub fn keep_forever(&mut self, value: Value) {
        self.heap.permanent.push(value);
    }

    /// Counts memory that a payload has just taken outside the heap towards the next collection.
    pub fn note_external_bytes(&mut self, bytes: usize) {
        self.heap.young_bytes += bytes;
    }

    /// The same, for a payload that has grown. If it is old, only a major collection can give that back.
    #[inline]
    pub fn note_growth<T>(&mut self, owner: Instance<T>, bytes: usize) {
        self.heap.young_bytes += bytes;
        if Tracer::is_marked(owner.object().0) {
            self.heap.payload_bytes += bytes;
        }
        self.watch_growth(self.heap.young_bytes);
    }

    /// Counts memory that a state or a built-in keeps outside the heap, until `release_bytes`.
    #[inline]
    pub fn hold_bytes(&mut self, bytes: usize) {
        self.heap.held_bytes += bytes;
        self.watch_growth(bytes);
    }

    #[inline]
    pub fn release_bytes(&mut self, bytes: usize) {
        self.heap.held_bytes -= bytes;
    }

    /// Less than a nursery can wait for the next collection. A context that is full can then still run the script that
    /// empties it.
    #[inline]
    fn watch_growth(&mut self, bytes: usize) {
        if bytes >= self.heap.nursery_size {
            self.watch_memory();
        }
    }

    /// Has the next tick look at the memory in use, if it may be over the limit.
    fn watch_memory(&mut self) {
        if self.heap_size() > self.limits.memory {
            self.limits.exceed_memory();
        }
    }

    /// Free blocks are of no use to a large allocation, and together the two must fit the limit.
    pub(crate) fn make_way_for(&mut self, bytes: usize) {
        let room = self.limits.memory.saturating_sub(self.heap_size().saturating_add(bytes));
        if self.heap.space.free_bytes() > room.saturating_add(self.limits.memory / 8) {
            self.heap.space.give_back(room);
        }
    }

    /// What the heap could allocate without asking the system for a page.
    #[cfg(test)]
    pub(crate) fn free_heap_bytes(&self) -> usize {
        self.heap.space.free_bytes()
    }

    /// The bytes in use, garbage since the last collection included.
    pub fn heap_size(&self) -> usize {
        self.heap.old_bytes() + self.heap.young_bytes + self.heap.held_bytes
    }
}
