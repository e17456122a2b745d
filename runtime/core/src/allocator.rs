//! The global allocator of standalone executables, and what happens when the system has no more memory.

use std::alloc::{self, GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Write};

use crate::platform::prefer_huge_pages;

/// The system's allocator, with huge pages for large tables and buffers. Where Rust would abort for
/// lack of memory, it ends the process as a failed script does.
pub struct Allocator;

thread_local!(static MAY_FAIL: Cell<bool> = const { Cell::new(false) });

/// Runs an allocation that handles its own failure, such as `try_reserve`.
pub fn may_fail<T>(allocate: impl FnOnce() -> T) -> T {
    let outer = MAY_FAIL.replace(true);
    let outcome = allocate();
    MAY_FAIL.set(outer);
    outcome
}

/// `vec![0; length]`, which leaves the pages untouched, unless there is no room for it.
pub fn try_zeroed(length: usize) -> Option<Vec<u8>> {
    let layout = Layout::array::<u8>(length).ok()?;
    if length == 0 {
        return Some(Vec::new());
    }
    // SAFETY: the size is not zero.
    let address = may_fail(|| unsafe { alloc::alloc_zeroed(layout) });
    // SAFETY: the global allocator made it with a vector's layout, and every byte is set.
    (!address.is_null()).then(|| unsafe { Vec::from_raw_parts(address, length, length) })
}

#[cold]
pub(crate) fn give_up() -> ! {
    let _ = io::stderr().write_all(b"The script ran out of memory\n");
    std::process::exit(1)
}

#[inline]
fn checked(address: *mut u8) -> *mut u8 {
    if address.is_null() && !MAY_FAIL.get() {
        give_up();
    }
    address
}

fn advised(address: *mut u8, size: usize) -> *mut u8 {
    prefer_huge_pages(checked(address), size);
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
        checked(unsafe { System.alloc_zeroed(layout) })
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
