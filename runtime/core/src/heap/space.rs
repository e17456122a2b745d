//! The blocks of one heap: bump allocation over free runs, and sweeping.

use std::alloc::{self, Layout};
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::CellRef;
use super::block::{BLOCK_SIZE, Block, CLASS_COUNT, FIRST_CELL, class_size, fine_class_of};
use crate::platform::{HUGE_PAGE, discard_pages, prefer_huge_pages};
use crate::value::ADDRESS_MASK;

/// A heap starts with a few small chunks, which cost a short script little, and goes on in huge pages.
const SMALL_CHUNK: usize = 16 * BLOCK_SIZE;
const SMALL_CHUNKS: usize = 6;
const LARGE_CHUNK: usize = 2 * HUGE_PAGE;
/// A block with less free room than this is not worth searching.
const LEAST_REUSABLE: usize = BLOCK_SIZE / 3;
/// The same while room is cheap. The next major collection may well empty such a block.
const LEAST_REUSABLE_SOON: usize = BLOCK_SIZE * 3 / 4;
/// Under stress, dead cells are filled with this, which is neither a kind nor a valid address.
const POISON: u8 = 0xDB;

/// The free cells that one size class is handing out.
#[derive(Clone, Copy, Default)]
pub struct Run {
    pub cursor: usize,
    pub limit: usize,
}

#[derive(Default)]
struct Class {
    current: Option<&'static Block>,
    reusable: Vec<&'static Block>,
}

pub struct Space {
    pub runs: [Run; CLASS_COUNT],
    classes: [Class; CLASS_COUNT],
    small: FxHashMap<usize, &'static Block>,
    large: BTreeMap<usize, &'static Block>,
    /// The blocks that were allocated from since the last collection.
    young_small: Vec<&'static Block>,
    young_large: Vec<&'static Block>,
    free_blocks: Vec<usize>,
    /// Those whose pages the system has: they are new, or were given back.
    untouched_blocks: Vec<usize>,
    chunks: Vec<usize>,
    /// Every block lies between these addresses.
    bounds: Option<(usize, usize)>,
    /// The bytes in marked cells.
    pub old_bytes: usize,
}

fn layout(size: usize) -> Layout {
    let alignment = if size >= LARGE_CHUNK { HUGE_PAGE } else { BLOCK_SIZE };
    Layout::from_size_align(size, alignment).expect("callers bound the size of a cell")
}

fn chunk_size(position: usize) -> usize {
    if position < SMALL_CHUNKS { SMALL_CHUNK } else { LARGE_CHUNK }
}

impl Space {
    pub fn new() -> Space {
        Space {
            runs: [Run::default(); _],
            classes: std::array::from_fn(|_| Class::default()),
            small: FxHashMap::default(),
            large: BTreeMap::new(),
            young_small: Vec::new(),
            young_large: Vec::new(),
            free_blocks: Vec::new(),
            untouched_blocks: Vec::new(),
            chunks: Vec::new(),
            bounds: None,
            old_bytes: 0,
        }
    }

    /// Moves a size class on to its next free run, of at most `most_cells`. Returns the run's size.
    pub fn refill(&mut self, class: usize, most_cells: usize) -> usize {
        loop {
            if let Some(block) = self.classes[class].current {
                if let Some(run) = block.free_run(self.runs[class].limit) {
                    let size = run.len().min(block.cell_size.saturating_mul(most_cells));
                    self.runs[class] = Run { cursor: run.start, limit: run.start + size };
                    return size;
                }
                block.allocated_to.set(block.cells().end);
            }
            let block = self.classes[class].reusable.pop().unwrap_or_else(|| self.new_block(class));
            self.young_small.push(block);
            self.classes[class].current = Some(block);
            self.runs[class].limit = block.cells().start;
        }
    }

    fn new_block(&mut self, class: usize) -> &'static Block {
        let address = self.free_blocks.pop().or_else(|| self.untouched_blocks.pop()).unwrap_or_else(|| {
            let size = chunk_size(self.chunks.len());
            let chunk = self.reserve(size);
            self.chunks.push(chunk);
            self.untouched_blocks.extend((chunk + BLOCK_SIZE..chunk + size).step_by(BLOCK_SIZE).rev());
            chunk
        });
        // SAFETY: a free block is an aligned part of a chunk, and holds no live cell.
        let block = unsafe { Block::format(address, BLOCK_SIZE, class_size(class)) };
        self.small.insert(address, block);
        block
    }

    pub fn allocate_large(&mut self, size: usize) -> CellRef {
        let address = self.reserve(FIRST_CELL + size);
        // SAFETY: `reserve` has just returned this aligned memory.
        let block = unsafe { Block::format(address, FIRST_CELL + size, size) };
        block.allocated_to.set(block.cells().end);
        self.large.insert(address, block);
        self.young_large.push(block);
        CellRef::at(block.cells().start)
    }

    fn reserve(&mut self, size: usize) -> usize {
        // SAFETY: the size is not zero.
        let address = unsafe { alloc::alloc(layout(size)) } as usize;
        if address == 0 {
            crate::allocator::give_up();
        }
        prefer_huge_pages(address as *mut u8, size);
        assert!((address + size) as u64 <= ADDRESS_MASK, "values hold 48-bit addresses");
        let (low, high) = self.bounds.unwrap_or((address, address));
        self.bounds = Some((low.min(address), high.max(address + size)));
        address
    }

    /// Ends every run, so that each block knows which of its cells are in use.
    pub fn close_runs(&mut self) {
        for (class, run) in self.classes.iter_mut().zip(&mut self.runs) {
            if let Some(block) = class.current.take() {
                block.allocated_to.set(run.cursor);
            }
            *run = Run::default();
        }
    }

    /// The cell in use that holds `address`, which may be any number.
    #[inline]
    pub fn cell_around(&self, address: usize) -> Option<CellRef> {
        self.bounds.filter(|&(low, high)| (low..high).contains(&address))?;
        let small = self.small.get(&(address & !(BLOCK_SIZE - 1)));
        small.or_else(|| Some(self.large.range(..=address).next_back()?.1))?.cell_around(address)
    }

    pub fn blocks(&self) -> impl Iterator<Item = &'static Block> {
        self.small.values().chain(self.large.values()).copied()
    }

    /// Makes every block young again, for a major collection.
    pub fn forget_marks(&mut self) {
        self.blocks().for_each(Block::clear_marks);
        self.young_small = self.small.values().copied().collect();
        self.young_small.sort_unstable_by_key(|block| block.address());
        self.young_large = self.large.values().copied().collect();
        self.classes.iter_mut().for_each(|class| class.reusable.clear());
    }

    /// Sorts the young blocks by how full they are. Their free cells are found later, on demand.
    pub fn sweep(&mut self, is_thrifty: bool, poison: bool) {
        let least_room = if is_thrifty { LEAST_REUSABLE } else { LEAST_REUSABLE_SOON };
        while let Some(block) = self.young_small.pop() {
            let live_bytes = self.count(block);
            if poison {
                poison_dead_cells(block);
            }
            block.allocated_to.set(block.cells().start);
            if live_bytes == 0 {
                // SAFETY: no cell is marked.
                unsafe { block.release() };
                self.small.remove(&block.address());
                self.free_blocks.push(block.address());
            } else if block.cells().len() - live_bytes >= least_room {
                self.classes[fine_class_of(block.cell_size)].reusable.push(block);
            }
        }
        while let Some(block) = self.young_large.pop() {
            if self.count(block) == 0 {
                let (address, size) = (block.address(), FIRST_CELL + block.cell_size);
                self.large.remove(&address);
                // SAFETY: `reserve` made it with this layout, and its one cell is unreachable.
                unsafe { alloc::dealloc(address as *mut u8, layout(size)) };
            }
        }
    }

    /// What can be allocated without a new page.
    pub fn free_bytes(&self) -> usize {
        self.free_blocks.len() * BLOCK_SIZE
    }

    /// Gives the system the free blocks beyond so many bytes. Keeping the lowest ones lets the rest join up.
    pub fn give_back(&mut self, kept_bytes: usize) {
        self.free_blocks.sort_unstable();
        let spare = self.free_blocks.split_off(self.free_blocks.len().min(kept_bytes / BLOCK_SIZE));
        self.free_blocks.reverse();
        for run in spare.chunk_by(|a, b| a + BLOCK_SIZE == *b) {
            // SAFETY: the blocks are parts of this heap's chunks, and hold nothing.
            unsafe { discard_pages(run[0] as *mut u8, run.len() * BLOCK_SIZE) };
        }
        self.untouched_blocks.extend(spare.into_iter().rev());
    }

    fn count(&mut self, block: &Block) -> usize {
        let live_bytes = block.marked_bytes();
        self.old_bytes = self.old_bytes + live_bytes - block.live_bytes.replace(live_bytes);
        live_bytes
    }
}

fn poison_dead_cells(block: &Block) {
    let mut start = block.cells().start;
    while let Some(run) = block.free_run(start).filter(|run| run.start < block.allocated_to.get()) {
        let end = run.end.min(block.allocated_to.get());
        // SAFETY: the run lies in the block and holds only unreachable cells.
        unsafe { (run.start as *mut u8).write_bytes(POISON, end - run.start) };
        start = run.end;
    }
}

impl Drop for Space {
    fn drop(&mut self) {
        // SAFETY: the realm that used the cells is gone.
        self.small.values().for_each(|block| unsafe { block.release() });
        let large = self.large.iter().map(|(&address, block)| (address, FIRST_CELL + block.cell_size));
        for (address, size) in self.chunks.iter().copied().zip((0..).map(chunk_size)).chain(large) {
            // SAFETY: `reserve` made each with this layout, and the realm that used them is gone.
            unsafe { alloc::dealloc(address as *mut u8, layout(size)) };
        }
    }
}
