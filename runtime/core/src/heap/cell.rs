//! The header that every heap cell starts with.

use std::cell::Cell;
use std::ptr::NonNull;

/// What follows a header. The objects come last, and the callable ones last of all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub(crate) enum Kind {
    /// String data.
    Bytes,
    /// An object's slots or elements. The owner traces them.
    Values,
    BigInt,
    String,
    Symbol,
    Scope,
    Ordinary,
    Error,
    Arguments,
    /// An array whose `length` is its number of dense elements.
    Array,
    /// An array that keeps its `length` in its dictionary.
    SparseArray,
    Instance,
    TypedArray,
    CallableInstance,
    Native,
    Function,
}

/// Bits of [`Header::state`].
pub(crate) mod state {
    /// Survived a collection, and has not been written to since.
    pub const OLD: u8 = 1;
    /// The dense elements are read-only. It sits here so that a store tests it with the barrier.
    pub const FROZEN: u8 = 2;
    pub const SLOT_BUFFER: u8 = 4;
    pub const ELEMENT_BUFFER: u8 = 8;
    /// A store to a field needs more than its slot: the object is read-only in part, closed, or a prototype.
    pub const GUARDED: u8 = 16;
    /// A built-in getter that only reads its receiver, so that optimised code may call it.
    pub const QUIET: u8 = 32;
}

#[derive(Clone)]
#[repr(C, align(8))]
pub(crate) struct Header {
    pub kind: Cell<Kind>,
    pub state: Cell<u8>,
    pub flags: Cell<u8>,
    /// Objects: how many slots a cached store may fill. Keys: how often they flushed the caches.
    pub small: Cell<u8>,
    /// Code units, limbs, scope slots or dense elements; or the id of an object's layout.
    pub length: Cell<u32>,
}

impl Header {
    #[inline(always)]
    pub const fn new(kind: Kind, flags: u8, small: u8, length: u32) -> Header {
        Header {
            kind: Cell::new(kind),
            state: Cell::new(0),
            flags: Cell::new(flags),
            small: Cell::new(small),
            length: Cell::new(length),
        }
    }

    #[inline(always)]
    pub fn has_flag(&self, flags: u8) -> bool {
        self.flags.get() & flags != 0
    }

    pub fn set_flag(&self, flags: u8, on: bool) {
        self.flags.set(if on { self.flags.get() | flags } else { self.flags.get() & !flags });
    }

    #[inline(always)]
    pub fn has_state(&self, bits: u8) -> bool {
        self.state.get() & bits != 0
    }

    #[inline(always)]
    pub fn add_state(&self, bits: u8) {
        self.state.set(self.state.get() | bits);
    }
}

/// The address of a live cell. It stays live while the stack, a register or a live cell holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct CellRef(NonNull<Header>);

impl CellRef {
    #[inline(always)]
    pub fn at(address: usize) -> CellRef {
        // SAFETY: callers pass an address that the allocator returned, which is never null.
        CellRef(unsafe { NonNull::new_unchecked(address as *mut Header) })
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    #[inline(always)]
    pub fn header(self) -> &'static Header {
        // SAFETY: the cell is live, and this reference keeps it so, as the stack is scanned.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        self.header().kind.get()
    }

    /// # Safety
    /// The cell must have been made as a `T`, or as a type that starts with one.
    #[inline(always)]
    pub unsafe fn view<T>(self) -> &'static T {
        // SAFETY: the caller vouches for the type; liveness is as in `header`.
        unsafe { self.0.cast().as_ref() }
    }

    /// A pointer to what lies `offset` bytes into the cell.
    #[inline(always)]
    pub fn field<T>(self, offset: usize) -> *mut T {
        self.0.as_ptr().wrapping_byte_add(offset).cast()
    }
}
