//! The table behind every site, keyed by shape and name. A new entry replaces the one in its place.

use super::{Access, Entry};
use crate::Key;

const SMALLEST: usize = 64;
const LARGEST: usize = 8192;

pub struct Table {
    /// Their number is a power of two.
    entries: Box<[Entry]>,
    inserted: usize,
}

impl Table {
    pub fn new() -> Table {
        Table { entries: vec![Entry::default(); SMALLEST].into(), inserted: 0 }
    }

    #[inline(always)]
    fn position(&self, shape: usize, key: u64) -> usize {
        let hash = (shape as u64 ^ key << 3).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48;
        hash as usize & (self.entries.len() - 1)
    }

    #[inline(always)]
    pub fn find(&self, shape: usize, key: Key, access: Access) -> Option<&Entry> {
        let key = key.bits() | access as u64;
        self.entries.get(self.position(shape, key)).filter(|entry| entry.shape == shape && entry.key == key)
    }

    pub fn insert(&mut self, entry: Entry) {
        self.inserted += 1;
        if self.inserted > self.entries.len() && self.entries.len() < LARGEST {
            self.entries = vec![Entry::default(); self.entries.len() * 2].into();
        }
        self.entries[self.position(entry.shape, entry.key)] = entry;
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.inserted) != 0 {
            self.entries.fill(Entry::default());
        }
    }
}
