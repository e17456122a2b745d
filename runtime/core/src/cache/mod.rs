//! Property caches: one entry at each site in emitted code, and a shared table behind them.
//!
//! An entry for an own property depends only on the receiver's shape. One that looked along the
//! prototype chain also relies on what those prototypes lack, so it *watches* them and flags its
//! key. A change to a flagged key of a watched prototype flushes every cache.

mod blueprint;
mod fields;
mod global;
mod group;
mod literal;
mod lookup;
mod quiet;
pub(crate) mod site;

pub use group::Fields;
pub use literal::Data;
pub(crate) use quiet::is_quiet_getter;
pub use site::{InlinedLine, Site, SiteTable};

use crate::Key;

/// In a key's header: some entry looked for it along a prototype chain.
const INHERITED: u8 = 128;
/// In a key's header: some site holds the method that a prototype has under it.
const CONSTANT: u8 = 64;
const SMALLEST_TABLE: usize = 64;
const LARGEST_TABLE: usize = 8192;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Action {
    /// Read or write `slot` of `target`, or of the receiver if that is zero.
    #[default]
    Slot,
    /// Call the getter or setter that lies there.
    Accessor,
    Missing,
    /// Fill `slot`, and move to the shape `target`.
    Add,
}

/// What the table is asked for. It goes in the low bits of the key.
#[derive(Clone, Copy)]
pub(crate) enum Access {
    Load,
    Store,
    Define,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    shape: usize,
    key: u64,
    target: usize,
    slot: u32,
    action: Action,
    /// It holds for every object of this shape, until a flush.
    cacheable: bool,
}

pub(crate) struct Caches {
    /// Its length is a power of two.
    table: Box<[Entry]>,
    inserted: usize,
    flushes: u64,
    groups: Vec<group::Group>,
    filled_sites: Vec<&'static Site>,
    /// Something other than `Function.prototype` may have a `Symbol.hasInstance`.
    pub instanceof_is_custom: bool,
}

impl Caches {
    pub fn new() -> Caches {
        let table = vec![Entry::default(); SMALLEST_TABLE].into();
        Caches {
            table,
            inserted: 0,
            flushes: 0,
            groups: Vec::new(),
            filled_sites: Vec::new(),
            instanceof_is_custom: false,
        }
    }

    #[inline(always)]
    fn position(&self, shape: usize, key: u64) -> usize {
        ((shape as u64 ^ key << 3).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as usize
            & (self.table.len() - 1)
    }

    #[inline(always)]
    fn find(&self, shape: usize, key: Key, access: Access) -> Option<&Entry> {
        let key = key.bits() | access as u64;
        self.table.get(self.position(shape, key)).filter(|entry| entry.shape == shape && entry.key == key)
    }

    fn insert(&mut self, entry: Entry) {
        self.inserted += 1;
        if self.inserted > self.table.len() && self.table.len() < LARGEST_TABLE {
            self.table = vec![Entry::default(); self.table.len() * 2].into();
        }
        self.table[self.position(entry.shape, entry.key)] = entry;
    }

    pub fn flush(&mut self) {
        self.flushes += 1;
        if std::mem::take(&mut self.inserted) != 0 {
            self.table.fill(Entry::default());
        }
        self.filled_sites.drain(..).for_each(Site::clear);
    }

    /// A watched prototype is about to get a new value for `key`.
    pub fn value_changed(&mut self, key: Key) {
        if is_constant(key) {
            self.prototype_changed(key);
        }
    }

    /// A watched prototype is about to gain, lose or redefine `key`.
    pub fn prototype_changed(&mut self, key: Key) {
        if let Some(header) = key.cell().map(|cell| cell.header()).filter(|header| header.has_flag(INHERITED))
        {
            header.set_flag(INHERITED | CONSTANT, false);
            header.small.set(header.small.get().saturating_add(1));
            self.flush();
        }
    }
}

fn is_constant(key: Key) -> bool {
    key.cell().is_some_and(|cell| cell.header().has_flag(CONSTANT))
}
