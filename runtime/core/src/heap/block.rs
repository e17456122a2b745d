//! Blocks: aligned runs of equal cells, with their mark bits in front.

use std::cell::{Cell, OnceCell, UnsafeCell};
use std::ops::Range;

use super::CellRef;
use crate::Value;

pub const BLOCK_SIZE: usize = 32 * 1024;
pub const GRANULE: usize = 16;
const MARK_WORDS: usize = BLOCK_SIZE / GRANULE / 64;
/// Where a block's first cell starts.
pub const FIRST_CELL: usize = size_of::<Block>().next_multiple_of(64);
/// A larger cell gets a block of its own, as long as it needs.
pub const LARGEST_SMALL: usize = BLOCK_SIZE - FIRST_CELL;
const EXACT_CLASSES: usize = 17;
const COARSE_SIZES: [usize; 18] = [
    320,
    384,
    512,
    640,
    784,
    1040,
    1344,
    1616,
    2080,
    2688,
    3232,
    4048,
    5392,
    6480,
    8112,
    10816,
    16224,
    LARGEST_SMALL,
];
/// Small objects with a layout are so many that half a granule each is worth saving.
const FINE_SIZES: [usize; 3] = [40, 56, 72];
const FIRST_FINE_CLASS: usize = EXACT_CLASSES + COARSE_SIZES.len();
pub const CLASS_COUNT: usize = FIRST_FINE_CLASS + FINE_SIZES.len();
/// No object is smaller, so each has a place of its own in [`Block::overflow`].
pub const SMALLEST_OBJECT: usize = 32;

type OverflowTable = [Cell<*mut Value>; BLOCK_SIZE / SMALLEST_OBJECT];

#[inline(always)]
pub fn class_of(size: usize) -> usize {
    if size <= (EXACT_CLASSES - 1) * GRANULE {
        size.div_ceil(GRANULE)
    } else {
        EXACT_CLASSES + COARSE_SIZES.partition_point(|&coarse| coarse < size)
    }
}

/// As `class_of`, for a cell that need only be aligned to a word.
#[inline(always)]
pub fn fine_class_of(size: usize) -> usize {
    let [smallest, .., largest] = FINE_SIZES;
    let is_fine = size % GRANULE == GRANULE / 2 && smallest <= size && size <= largest;
    if is_fine { FIRST_FINE_CLASS + (size - smallest) / GRANULE } else { class_of(size) }
}

#[inline(always)]
pub fn class_size(class: usize) -> usize {
    match class {
        ..EXACT_CLASSES => class * GRANULE,
        EXACT_CLASSES..FIRST_FINE_CLASS => COARSE_SIZES[class - EXACT_CLASSES],
        _ => FINE_SIZES[class - FIRST_FINE_CLASS],
    }
}

/// The room that a request for `size` bytes gets.
#[inline]
pub fn rounded_size(size: usize) -> usize {
    if size <= LARGEST_SMALL { class_size(class_of(size)) } else { size.next_multiple_of(GRANULE) }
}

#[repr(C)]
pub struct Block {
    /// A bit per granule, set for the first granule of each cell that survived a collection.
    marks: [Cell<u64>; MARK_WORDS],
    pub cell_size: usize,
    /// The end of the last cell.
    end: usize,
    /// The allocator hands out free cells in address order, so all cells below this are in use.
    pub allocated_to: Cell<usize>,
    /// The bytes that were marked when the block was last swept.
    pub live_bytes: Cell<usize>,
    overflow: UnsafeCell<OnceCell<Box<OverflowTable>>>,
}

impl Block {
    /// # Safety
    /// `address` must be aligned to [`BLOCK_SIZE`], and start `size` bytes that nothing else uses.
    pub unsafe fn format(address: usize, size: usize, cell_size: usize) -> &'static Block {
        let block = Block {
            marks: [const { Cell::new(0) }; MARK_WORDS],
            cell_size,
            end: address + size - (size - FIRST_CELL) % cell_size,
            allocated_to: Cell::new(address + FIRST_CELL),
            live_bytes: Cell::new(0),
            overflow: UnsafeCell::default(),
        };
        // SAFETY: the caller gives us the memory, and the heap drops its references before freeing it.
        unsafe {
            (address as *mut Block).write(block);
            &*(address as *const Block)
        }
    }

    #[inline(always)]
    pub fn of(cell: CellRef) -> &'static Block {
        // SAFETY: every cell starts within the first `BLOCK_SIZE` bytes of its aligned block.
        unsafe { &*((cell.address() & !(BLOCK_SIZE - 1)) as *const Block) }
    }

    /// Where an object with a layout keeps the address of its overflow buffer. Few have one, so a word
    /// in the object itself would be wasted. What a dead object left here is never read.
    #[inline]
    pub fn overflow(object: CellRef) -> &'static Cell<*mut Value> {
        // SAFETY: only `release` borrows this mutably, once the block has no live cell.
        let table = unsafe { &*Block::of(object).overflow.get() };
        let table = table.get_or_init(|| Box::new([const { Cell::new(std::ptr::null_mut()) }; _]));
        &table[object.address() % BLOCK_SIZE / SMALLEST_OBJECT]
    }

    /// # Safety
    /// No cell of the block may be live.
    pub unsafe fn release(&self) {
        // SAFETY: only live cells borrow the table.
        drop(unsafe { &mut *self.overflow.get() }.take());
    }

    pub fn address(&self) -> usize {
        std::ptr::from_ref(self) as usize
    }

    pub fn cells(&self) -> Range<usize> {
        self.address() + FIRST_CELL..self.end
    }

    #[inline(always)]
    fn mark_bit(&self, address: usize) -> (&Cell<u64>, u64) {
        let granule = address % BLOCK_SIZE / GRANULE;
        (&self.marks[granule / 64], 1 << (granule % 64))
    }

    #[inline(always)]
    pub fn is_marked(&self, address: usize) -> bool {
        let (word, bit) = self.mark_bit(address);
        word.get() & bit != 0
    }

    /// Marks a cell, and says whether it was unmarked.
    #[inline(always)]
    pub fn mark(&self, address: usize) -> bool {
        let (word, bit) = self.mark_bit(address);
        word.replace(word.get() | bit) & bit == 0
    }

    pub fn clear_marks(&self) {
        self.marks.iter().for_each(|word| word.set(0));
    }

    pub fn marked_bytes(&self) -> usize {
        let words = self.marks.iter().map(Cell::get).filter(|&word| word != 0);
        words.map(|word| word.count_ones() as usize).sum::<usize>() * self.cell_size
    }

    /// The first run of free cells at or after `start`.
    pub fn free_run(&self, mut start: usize) -> Option<Range<usize>> {
        while start < self.end && self.is_marked(start) {
            start += self.cell_size;
        }
        if start >= self.end {
            return None;
        }
        let granule = start % BLOCK_SIZE / GRANULE;
        let mut ignored = (1 << (granule % 64)) - 1;
        for (index, word) in self.marks.iter().enumerate().skip(granule / 64) {
            let marks = word.get() & !std::mem::take(&mut ignored);
            if marks != 0 {
                let next = self.address() + (index * 64 + marks.trailing_zeros() as usize) * GRANULE;
                // A cell of a fine size may start in the middle of its granule.
                let is_exact = self.cell_size.is_multiple_of(GRANULE);
                let size =
                    if is_exact { next - start } else { (next - start).next_multiple_of(self.cell_size) };
                return Some(start..start + size);
            }
        }
        Some(start..self.end)
    }

    /// The cell in use that holds `address`.
    pub fn cell_around(&self, address: usize) -> Option<CellRef> {
        let cells = self.cells();
        if !cells.contains(&address) {
            return None;
        }
        let start = address - (address - cells.start) % self.cell_size;
        (start < self.allocated_to.get() || self.is_marked(start)).then(|| CellRef::at(start))
    }
}
