//! One collection: finding roots, marking, then clearing whatever refers to the dead.

use rustc_hash::FxHashSet;

use super::block::{BLOCK_SIZE, Block};
use super::{CellRef, Heap, Kind, LEAST_MAJOR_THRESHOLD, LEAST_NURSERY, Trace, Tracer};
use crate::object::instance;
use crate::value::ADDRESS_MASK;
use crate::{Realm, platform};

/// Under stress, one collection in this many is a major one.
const STRESS_MAJOR_PERIOD: u64 = 509;
/// The nursery grows by this many bytes for each word that a minor collection had to visit, which
/// bounds the share of time spent on deep stacks, large arrays and survivors.
const NURSERY_BYTES_PER_WORD: usize = 48;
/// Old garbage chops up the blocks that new cells come from. Finding a short run costs more than marking
/// this many bytes, so enough of them pay for a major collection.
const BYTES_PER_SHORT_RUN: usize = 8;
const LARGEST_NURSERY_FOR_SMALL_HEAPS: usize = 32 << 20;

/// Between two major collections a heap may double, but gain more than this only where that is a third of its size.
const MOST_FREE_GROWTH: usize = 128 << 20;
/// Where more of a nursery than this survives, in hundredths, a minor collection only marks what the next major one
/// will mark again.
const MOST_SURVIVING: usize = 60;
/// A host's payloads may own much that they do not report, so enough old ones bring a major collection too.
const BYTES_PER_FINALIZABLE: usize = 8 << 10;
const LEAST_FINALIZABLE: usize = 1024;
/// Fewer free bytes than this are not worth giving back.
const LEAST_GIVEN_BACK: usize = 16 << 20;

/// The cells that words of unknown type point into.
#[derive(Default)]
struct AmbiguousRoots {
    cells: Vec<CellRef>,
    seen_buffers: FxHashSet<CellRef>,
    words: usize,
}

impl AmbiguousRoots {
    /// # Safety
    /// The words from `start` to `end` must be readable.
    unsafe fn scan(&mut self, heap: &Heap, start: usize, end: usize, is_major: bool) {
        let mut ranges = vec![(start, end)];
        while let Some((start, end)) = ranges.pop() {
            self.words += (end - start) / 8;
            for address in (start..end).step_by(8) {
                // SAFETY: the range is the caller's, or a cell in use. Volatile, as it may be padding.
                let word = unsafe { (address as *const u64).read_volatile() };
                let target = (word & ADDRESS_MASK) as usize;
                let inside = heap.space.cell_around(target);
                // A loop over a slice may keep only a pointer to its end.
                let before = (inside.is_none_or(|cell| cell.address() == target))
                    .then(|| heap.space.cell_around(target.wrapping_sub(1)))
                    .flatten()
                    .filter(|cell| cell.kind() <= Kind::String);
                for cell in inside.into_iter().chain(before) {
                    if !is_major && Tracer::is_marked(cell) {
                        continue;
                    }
                    // A borrowed buffer can outlive its owner, who alone knows which words are valid.
                    if cell.kind() == Kind::Values && self.seen_buffers.insert(cell) {
                        ranges.push((cell.address() + 8, cell.address() + Block::of(cell).cell_size));
                    }
                    self.cells.push(cell);
                }
            }
        }
    }
}

impl Realm {
    /// Frees everything that is unreachable.
    pub fn collect_garbage(&mut self) {
        self.collect(true);
    }

    pub(super) fn collect_as_needed(&mut self) {
        let heap = &self.heap;
        let threshold = heap.major_threshold.min(self.limits.memory);
        let stressed = heap.stress && heap.collections.is_multiple_of(STRESS_MAJOR_PERIOD);
        if stressed && self.collect(false) {
            self.check_barriers();
        }
        let is_fragmented =
            self.heap.short_runs * BYTES_PER_SHORT_RUN > self.heap.old_bytes() + LEAST_NURSERY / 8;
        let expected =
            self.heap.old_bytes() + if self.heap.mostly_survives { self.heap.young_bytes } else { 0 };
        let most_finalizable = 2 * self.heap.lasting_finalizable + threshold / BYTES_PER_FINALIZABLE;
        let has_many_to_drop = self.heap.old_finalizable > most_finalizable.max(LEAST_FINALIZABLE);
        self.collect(stressed || is_fragmented || has_many_to_drop || expected > threshold);
    }

    /// Says whether it could.
    #[inline(never)]
    fn collect(&mut self, is_major: bool) -> bool {
        let registers = platform::saved_registers();
        let top = (std::hint::black_box(&registers).as_ptr() as usize).min(platform::stack_pointer());
        // Outside `enter`, or on a stack that was never entered, no cell can be proved dead.
        let Some(frames) = self.stacks.frames(top) else { return false };
        self.heap.collections += 1;
        let old_before = self.heap.old_bytes();
        self.heap.space.close_runs();
        let mut ambiguous = AmbiguousRoots::default();
        for segment in frames {
            // SAFETY: a segment is made of frames that have not returned, on one stack.
            unsafe { ambiguous.scan(&self.heap, segment.start, segment.end, is_major) };
        }

        let mut tracer = std::mem::take(&mut self.tracer);
        (tracer.is_major, tracer.work) = (is_major, ambiguous.words);
        if is_major {
            self.heap.space.forget_marks();
            self.heap.remembered.clear();
            self.heap.cached.clear();
            self.heap.short_runs = 0;
            (self.heap.old_permanent, self.heap.old_finalizable, self.heap.payload_bytes) = (0, 0, 0);
            self.caches.flush();
        }
        ambiguous.cells.iter().for_each(|&cell| tracer.visit_cell(cell));
        self.mark(&mut tracer);
        let dead_payloads = self.clear_dead(&mut tracer);
        dead_payloads.into_iter().for_each(instance::finalize);
        // Half-empty blocks cost a small heap little, but would add a third to a large one.
        let is_thrifty = is_major || self.heap.old_bytes() > LEAST_MAJOR_THRESHOLD;
        self.heap.space.sweep(is_thrifty, self.heap.stress);
        self.pace(&tracer, old_before);
        self.watch_memory();
        self.tracer = tracer;
        true
    }

    fn mark(&mut self, tracer: &mut Tracer) {
        let heap = &mut self.heap;
        heap.remembered.drain(..).for_each(|cell| tracer.rescan(cell));
        heap.cached.drain(..).for_each(|value| tracer.visit(value));
        heap.permanent[heap.old_permanent..].trace(tracer);
        heap.old_permanent = heap.permanent.len();
        self.shapes.trace_roots(tracer);
        self.trace_roots(tracer);
        while tracer.drain() {
            for index in 0..tracer.weak.len() {
                instance::trace_ephemerons(tracer.weak[index], tracer);
            }
        }
    }

    /// Drops weak references to unmarked cells, and returns the instances that died.
    fn clear_dead(&mut self, tracer: &mut Tracer) -> Vec<CellRef> {
        for cell in std::mem::take(&mut tracer.weak) {
            instance::sweep_weak(cell, tracer);
        }
        self.sweep_states(tracer);
        self.atoms.sweep(tracer.is_major);
        if tracer.is_major {
            self.heap.shape_bytes = self.shapes.sweep();
        }
        let heap = &mut self.heap;
        let dead = heap.finalizable.extract_if(heap.old_finalizable.., |cell| !Tracer::is_marked(*cell));
        let dead = dead.collect();
        let survivors = &heap.finalizable[heap.old_finalizable..];
        heap.payload_bytes += survivors.iter().map(|&cell| instance::external_bytes(cell)).sum::<usize>();
        heap.old_finalizable = heap.finalizable.len();
        dead
    }

    /// Decides when the next collections happen.
    fn pace(&mut self, tracer: &Tracer, old_before: usize) {
        let heap = &mut self.heap;
        let (old, young) = (heap.old_bytes(), std::mem::take(&mut heap.young_bytes));
        let largest = LARGEST_NURSERY_FOR_SMALL_HEAPS.max(old / 8);
        heap.high_water = heap.high_water.max(old_before + young);
        if tracer.is_major {
            // Where cells grow old and then die, major collections do all the work, so they had better be few.
            let is_turning_over = heap.mostly_survives && old_before + young > old + old / 2;
            let growth = (if is_turning_over { 2 * old } else { old }).min(MOST_FREE_GROWTH).max(old / 3);
            heap.lasting_finalizable = heap.finalizable.len();
            heap.major_threshold = (old + growth).max(LEAST_MAJOR_THRESHOLD);
            if std::mem::take(&mut heap.mostly_survives) {
                heap.nursery_size = LEAST_NURSERY;
            }
            let needed = heap.major_threshold - old + heap.nursery_size;
            if heap.space.free_bytes() > needed + LEAST_GIVEN_BACK {
                heap.space.give_back(needed);
                heap.high_water = old + needed;
            }
            if old_before > 2 * old + LEAST_GIVEN_BACK {
                platform::trim_allocator();
            }
        } else {
            let wanted = (tracer.work * NURSERY_BYTES_PER_WORD).max(heap.nursery_size * 3 / 4);
            heap.nursery_size = wanted.clamp(LEAST_NURSERY, largest);
            heap.mostly_survives = old.saturating_sub(old_before) * 100 > young * MOST_SURVIVING;
            if heap.mostly_survives {
                // Only as far as the heap has been before, so that the peak is no higher for it.
                let until_major = heap.major_threshold.saturating_sub(old) + BLOCK_SIZE;
                heap.nursery_size = heap
                    .nursery_size
                    .max(heap.high_water.saturating_sub(old))
                    .min(until_major.max(LEAST_NURSERY));
            }
        }
        heap.fit_nursery(self.limits.memory);
    }

    /// Straight after a minor collection, no marked cell may refer to an unmarked one.
    fn check_barriers(&mut self) {
        let marked_bytes = |heap: &Heap| heap.space.blocks().map(Block::marked_bytes).sum::<usize>();
        let before = marked_bytes(&self.heap);
        let mut tracer = Tracer::default();
        for block in self.heap.space.blocks() {
            let marked = block.cells().step_by(block.cell_size).filter(|&cell| block.is_marked(cell));
            marked.for_each(|cell| tracer.rescan(CellRef::at(cell)));
        }
        tracer.drain();
        assert_eq!(before, marked_bytes(&self.heap), "a store into an old cell skipped the write barrier");
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        self.finalizable.drain(..).for_each(instance::finalize);
    }
}
