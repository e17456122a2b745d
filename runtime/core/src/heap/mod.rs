//! A non-moving, generational mark-sweep heap.
//!
//! Mark bits are sticky: a marked cell is old, and a minor collection stops at it. The native stack
//! is scanned conservatively and the heap precisely.

mod block;
mod cell;
mod collect;
mod space;
mod trace;

pub(crate) use block::rounded_size;
use block::{LARGEST_SMALL, class_of, class_size};
pub(crate) use cell::{CellRef, Header, Kind, state};
use space::Space;
pub use trace::{Trace, Tracer};

use crate::{Realm, Value};

/// The least that is allocated between two collections. It stays within a last-level cache.
const LEAST_NURSERY: usize = 4 << 20;
const LEAST_MAJOR_THRESHOLD: usize = 12 << 20;
/// In bytes.
const SHORT_RUN: usize = 512;

pub(crate) struct Heap {
    space: Space,
    /// Old cells that were written to since the last collection.
    remembered: Vec<CellRef>,
    /// Instances whose payload needs dropping, old ones first.
    pub finalizable: Vec<CellRef>,
    old_finalizable: usize,
    /// Values that live as long as the realm, old ones first.
    permanent: Vec<Value>,
    old_permanent: usize,
    /// Values that a cache names, which must not be reused before a major collection flushes it.
    pub cached: Vec<Value>,
    young_bytes: usize,
    nursery_size: usize,
    /// Memory outside the heap that only a major collection gives back.
    pub shape_bytes: usize,
    /// What the payloads reported at the last major collection, and has survived since.
    payload_bytes: usize,
    major_threshold: usize,
    /// The free runs that were taken from among old cells since the last major collection.
    short_runs: usize,
    collections: u64,
    stress: bool,
}

impl Heap {
    pub fn new() -> Heap {
        Heap {
            space: Space::default(),
            remembered: Vec::new(),
            finalizable: Vec::new(),
            old_finalizable: 0,
            permanent: Vec::new(),
            old_permanent: 0,
            cached: Vec::new(),
            young_bytes: 0,
            nursery_size: LEAST_NURSERY,
            shape_bytes: 0,
            payload_bytes: 0,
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
        self.nursery_size = self.nursery_size.min(memory_limit / 4);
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

    #[cold]
    #[inline(never)]
    fn allocate_slowly(&mut self, size: usize) -> CellRef {
        self.collect_if_due();
        let heap = &mut self.heap;
        if size > LARGEST_SMALL {
            heap.young_bytes += size;
            return heap.space.allocate_large(rounded_size(size));
        }
        let run = heap.space.refill(class_of(size), if heap.stress { 1 } else { usize::MAX });
        heap.young_bytes += run;
        heap.short_runs += usize::from(run < SHORT_RUN);
        self.allocate_uninitialized(size)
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

    /// The bytes in use, garbage since the last collection included.
    pub fn heap_size(&self) -> usize {
        self.heap.old_bytes() + self.heap.young_bytes
    }
}
