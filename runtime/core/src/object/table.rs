//! The ordered map from keys to slots that a shape describes.

use std::hash::BuildHasher;

use hashbrown::HashTable;

use crate::{Attributes, Key};

/// A table no longer than this is searched in order.
const LONGEST_UNINDEXED: usize = 8;

#[derive(Clone, Copy)]
pub struct Entry {
    /// `None` once deleted.
    pub key: Option<Key>,
    pub attributes: Attributes,
}

/// An entry's position is its slot.
#[derive(Default)]
pub struct Table {
    pub entries: Vec<Entry>,
    index: HashTable<u32>,
    hasher: foldhash::fast::RandomState,
    pub deleted: usize,
}

impl Table {
    pub fn from_entries(entries: Vec<Entry>) -> Table {
        let mut table = Table { entries, ..Table::default() };
        table.extend_index(0);
        table
    }

    #[inline]
    pub fn find(&self, key: Key) -> Option<u32> {
        if self.entries.len() <= LONGEST_UNINDEXED {
            return self.entries.iter().position(|entry| entry.key == Some(key)).map(|slot| slot as u32);
        }
        let hash = self.hasher.hash_one(Some(key));
        self.index.find(hash, |&slot| self.entries[slot as usize].key == Some(key)).copied()
    }

    pub fn push(&mut self, key: Key, attributes: Attributes) {
        let slot = self.entries.len();
        self.entries.push(Entry { key: Some(key), attributes });
        self.extend_index(if slot == LONGEST_UNINDEXED { 0 } else { slot });
    }

    pub fn remove(&mut self, slot: u32) {
        let key = self.entries[slot as usize].key.take();
        self.deleted += 1;
        if let Ok(indexed) = self.index.find_entry(self.hasher.hash_one(key), |&other| other == slot) {
            indexed.remove();
        }
    }

    fn extend_index(&mut self, mut first: usize) {
        let Table { entries, index, hasher, .. } = self;
        if entries.len() <= LONGEST_UNINDEXED {
            return;
        }
        // Starting afresh reads the entries in order, where a rehash would jump about in them.
        if index.len() + entries.len() - first > index.capacity() {
            (*index, first) = (HashTable::with_capacity(entries.len() * 2), 0);
        }
        let hash = |&slot: &u32| hasher.hash_one(entries[slot as usize].key);
        for slot in (first..entries.len()).filter(|&slot| entries[slot].key.is_some()) {
            index.insert_unique(hash(&(slot as u32)), slot as u32, hash);
        }
    }
}
