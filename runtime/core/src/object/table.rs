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
    /// The entry's own position, unless the object has a layout.
    pub slot: u32,
}

/// The entries are in the order of their making.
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
            return self
                .entries
                .iter()
                .position(|entry| entry.key == Some(key))
                .map(|position| position as u32);
        }
        let hash = self.hasher.hash_one(Some(key));
        self.index.find(hash, |&position| self.entries[position as usize].key == Some(key)).copied()
    }

    pub fn push(&mut self, key: Key, attributes: Attributes, slot: u32) {
        let position = self.entries.len();
        self.entries.push(Entry { key: Some(key), attributes, slot });
        self.extend_index(if position == LONGEST_UNINDEXED { 0 } else { position });
    }

    /// # Panics
    /// If the key is missing.
    pub fn entry_mut(&mut self, key: Key) -> &mut Entry {
        let position = self.find(key).expect("the caller has found the key");
        &mut self.entries[position as usize]
    }

    pub fn remove(&mut self, key: Key) {
        let Some(position) = self.find(key) else { return };
        self.entries[position as usize].key = None;
        self.deleted += 1;
        if let Ok(indexed) =
            self.index.find_entry(self.hasher.hash_one(Some(key)), |&other| other == position)
        {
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
        let hash = |&position: &u32| hasher.hash_one(entries[position as usize].key);
        for position in (first..entries.len()).filter(|&position| entries[position].key.is_some()) {
            index.insert_unique(hash(&(position as u32)), position as u32, hash);
        }
    }
}
