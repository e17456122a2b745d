//! The insertion-ordered hash table behind `Map` and `Set`.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use jsmelt_core::{Realm, Trace, Tracer, Units, Value, may_fail};

/// A longer string is interned, so that it is hashed once and not on every lookup.
const LONGEST_HASHED: usize = 48;
/// The most entries in a table, as in V8.
pub const MAX_SIZE: usize = 1 << 24;

/// A value in the form in which SameValueZero needs no realm: one encoding for each number, and no ropes.
#[derive(Clone, Copy)]
pub struct TableKey(Value);

impl TableKey {
    #[inline]
    pub fn new(cx: &mut Realm, value: Value) -> TableKey {
        if let Some(string) = value.as_string() {
            if string.len() > LONGEST_HASHED {
                return TableKey(string.intern(cx).into());
            }
            string.units(cx);
        }
        TableKey(
            value
                .as_number()
                .filter(|_| value.is_double())
                .map_or(value, |number| Value::number(number + 0.0)),
        )
    }

    pub fn value(self) -> Value {
        self.0
    }

    #[inline]
    fn short_text(self) -> Option<Units<'static>> {
        self.0.as_string().filter(|string| string.len() <= LONGEST_HASHED)?.flat_units()
    }

    #[inline]
    fn equals(self, other: TableKey) -> bool {
        self.0 == other.0
            || self.short_text().is_some_and(|text| other.short_text() == Some(text))
            || self.0.as_bigint().zip(other.0.as_bigint()).is_some_and(|(a, b)| a.compare(b).is_eq())
    }

    #[inline]
    fn hash(self, seed: &foldhash::fast::RandomState) -> u32 {
        let mut hasher = seed.build_hasher();
        match (self.short_text(), self.0.as_bigint()) {
            (Some(Units::Latin1(bytes)), _) => hasher.write(bytes),
            (Some(wide), _) if wide.fits_latin1() => hasher.write(&crate::text::to_bytes(wide)),
            (Some(Units::Utf16(units)), _) => units.hash(&mut hasher),
            (None, Some(number)) => number.limbs().hash(&mut hasher),
            (None, None) => hasher.write_u64(self.0.bits()),
        }
        hasher.finish() as u32
    }
}

struct Entry {
    /// [`Value::EMPTY`] once deleted.
    key: TableKey,
    value: Value,
    /// Counts insertions, so a cursor finds its place again after the entries have moved.
    serial: u64,
}

#[derive(Clone, Copy)]
struct Slot {
    entry: u32,
    hash: u32,
}

/// hashbrown reads both ends of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// A place in a table's order, which stays valid whatever happens to the table.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    last_serial: u64,
    /// Where the next entry was when the last one was read.
    hint: usize,
}

#[derive(Default)]
pub struct Table {
    entries: Vec<Entry>,
    index: HashTable<Slot>,
    seed: foldhash::fast::RandomState,
    last_serial: u64,
    /// Every entry before this one is deleted, as when the table serves as a queue.
    first_live: usize,
}

impl Table {
    /// What an entry takes outside the collected heap, roughly.
    pub const ENTRY_BYTES: usize = size_of::<Entry>() + 2 * size_of::<Slot>();

    pub fn len(&self) -> usize {
        self.index.len()
    }

    pub fn bytes(&self) -> usize {
        self.entries.capacity() * Self::ENTRY_BYTES
    }

    #[inline]
    fn find(&self, key: TableKey, hash: u32) -> Option<usize> {
        let is_it = |slot: &Slot| slot.hash == hash && self.entries[slot.entry as usize].key.equals(key);
        self.index.find(spread(hash), is_it).map(|slot| slot.entry as usize)
    }

    #[inline]
    pub fn get(&self, key: TableKey) -> Option<Value> {
        self.find(key, key.hash(&self.seed)).map(|entry| self.entries[entry].value)
    }

    /// Whether another key needs more memory, or is one too many.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.entries.len() == self.entries.capacity() || self.len() == self.index.capacity().min(MAX_SIZE)
    }

    /// Makes room for another key, if the system has it.
    pub fn try_grow(&mut self) -> Option<()> {
        may_fail(|| {
            self.entries.try_reserve(1).ok()?;
            self.index.try_reserve(1, |slot| spread(slot.hash)).ok()
        })
    }

    /// Returns whether the key is new.
    #[inline]
    pub fn insert(&mut self, key: TableKey, value: Value) -> bool {
        let hash = key.hash(&self.seed);
        if let Some(entry) = self.find(key, hash) {
            self.entries[entry].value = value;
            return false;
        }
        self.last_serial += 1;
        self.index.insert_unique(spread(hash), Slot { entry: self.entries.len() as u32, hash }, |slot| {
            spread(slot.hash)
        });
        self.entries.push(Entry { key, value, serial: self.last_serial });
        true
    }

    /// Returns whether the key was there.
    pub fn remove(&mut self, key: TableKey) -> bool {
        let hash = key.hash(&self.seed);
        let is_it = |slot: &Slot| slot.hash == hash && self.entries[slot.entry as usize].key.equals(key);
        let Ok(slot) = self.index.find_entry(spread(hash), is_it) else { return false };
        let entry = &mut self.entries[slot.remove().0.entry as usize];
        (entry.key, entry.value) = (TableKey(Value::EMPTY), Value::UNDEFINED);
        self.first_live +=
            self.entries[self.first_live..].iter().take_while(|entry| entry.key.0.is_empty()).count();
        if self.entries.len() > 2 * self.len() + 16 {
            self.compact();
        }
        true
    }

    fn compact(&mut self) {
        let mut live = 0;
        let mut next_place = |entry: &Entry| {
            let place = live;
            live += u32::from(!entry.key.0.is_empty());
            place
        };
        let places: Vec<u32> = self.entries.iter().map(&mut next_place).collect();
        self.entries.retain(|entry| !entry.key.0.is_empty());
        self.entries.shrink_to(4 * self.len() + 32);
        self.index.shrink_to(2 * self.len() + 16, |slot| spread(slot.hash));
        self.index.iter_mut().for_each(|slot| slot.entry = places[slot.entry as usize]);
        self.first_live = 0;
    }

    pub fn clear(&mut self) {
        *self = Table { last_serial: self.last_serial, ..Table::default() };
    }

    /// The next key and value.
    #[inline]
    pub fn next(&self, cursor: &mut Cursor) -> Option<(TableKey, Value)> {
        let is_in_place = cursor.hint.checked_sub(1).is_none_or(|last| {
            self.entries.get(last).is_some_and(|entry| entry.serial == cursor.last_serial)
        });
        let start = if is_in_place {
            cursor.hint
        } else {
            self.entries.partition_point(|entry| entry.serial <= cursor.last_serial)
        };
        let start = start.max(self.first_live);
        let place = start + self.entries[start..].iter().position(|entry| !entry.key.0.is_empty())?;
        let entry = &self.entries[place];
        *cursor = Cursor { last_serial: entry.serial, hint: place + 1 };
        Some((entry.key, entry.value))
    }
}

impl Trace for Entry {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.key.0);
        tracer.visit(self.value);
    }
}

jsmelt_core::trace_fields!(Table: entries);
