//! The global allocator of standalone executables.

use std::alloc::{GlobalAlloc, Layout, System};

use crate::platform::prefer_huge_pages;

/// The system's allocator, with huge pages for large tables and buffers.
pub struct Allocator;

fn advised(address: *mut u8, size: usize) -> *mut u8 {
    prefer_huge_pages(address, size);
    address
}

// SAFETY: every method passes its caller's promises on to `System`, and returns what that gives.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    /// Zeroed memory gets no advice, since a script may touch only a few bytes of a vast buffer.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, address: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.realloc(address, layout, size) }, size)
    }

    unsafe fn dealloc(&self, address: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(address, layout) }
    }
}
