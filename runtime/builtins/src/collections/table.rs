//! The insertion-ordered hash table behind `Map` and `Set`.
//!
//! The entries lie in order in one vector, and those of a bucket are chained through it. Beside an index such as
//! hashbrown's, that makes an insertion one write, and spares a small table its second allocation.

use jsmelt_core::{Realm, Trace, Tracer, Value, may_fail};

/// The most entries in a table, as in V8.
pub const MAX_SIZE: usize = 1 << 24;
/// A table with no more room than this has no buckets, and is searched in order.
const SMALLEST: usize = 4;
/// Up to this size a table grows fourfold, as moving it costs more than the room does.
const LARGEST_QUADRUPLED: usize = 64;
/// Ends a chain.
const NONE: u32 = u32::MAX;

/// A value in the form in which SameValueZero needs no realm: one encoding for each number, and no ropes.
#[derive(Clone, Copy)]
pub struct TableKey {
    value: Value,
    hash: u32,
}

impl TableKey {
    #[inline(always)]
    pub fn new(cx: &mut Realm, value: Value) -> TableKey {
        match value.as_string() {
            Some(string) => TableKey { value, hash: string.hash(cx) },
            None if value.is_double() || value.is_bigint() => TableKey::of_number(cx, value),
            None => TableKey { value, hash: cx.hash_of(value.bits()) },
        }
    }

    #[inline(never)]
    fn of_number(cx: &mut Realm, number: Value) -> TableKey {
        let value = number.canonical(cx);
        let hash = value.as_bigint().map_or_else(|| cx.hash_of(value.bits()), |big| cx.hash_of(big.limbs()));
        TableKey { value, hash }
    }

    pub fn value(self) -> Value {
        self.value
    }
}

#[inline(never)]
fn have_same_contents(a: Value, b: Value) -> bool {
    match (a.as_string(), b.as_string()) {
        (Some(a), Some(b)) => a.flat_units() == b.flat_units(),
        _ => a.as_bigint().zip(b.as_bigint()).is_some_and(|(a, b)| a.compare(b).is_eq()),
    }
}

#[derive(Clone, Copy)]
struct Entry {
    /// [`Value::EMPTY`] once deleted.
    key: Value,
    value: Value,
    /// Counts insertions, so a cursor finds its place again after the entries have moved.
    serial: u64,
    hash: u32,
    next: u32,
}

impl Entry {
    #[inline(always)]
    fn is_for(&self, key: TableKey) -> bool {
        self.key == key.value || self.hash == key.hash && have_same_contents(self.key, key.value)
    }
}

/// A place in a table's order, which stays valid whatever happens to the table.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    last_serial: u64,
    /// Where the next entry was when the last one was read.
    hint: usize,
}

#[derive(Clone, Default)]
pub struct Table {
    entries: Vec<Entry>,
    /// The latest entry of each. There are as many as there is room for entries, which is a power of two.
    buckets: Vec<u32>,
    length: usize,
    last_serial: u64,
    /// Every entry before this one is deleted, as when the table serves as a queue.
    first_live: usize,
}

impl Table {
    /// What an entry takes outside the collected heap.
    const ENTRY_BYTES: usize = size_of::<Entry>() + size_of::<u32>();

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn bytes(&self) -> usize {
        self.entries.capacity() * Self::ENTRY_BYTES
    }

    #[inline(always)]
    fn bucket(&self, hash: u32) -> usize {
        hash as usize & self.buckets.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub fn find(&self, key: TableKey) -> Option<usize> {
        let Some(&(mut place)) = self.buckets.get(self.bucket(key.hash)) else {
            return self.entries.iter().position(|entry| entry.is_for(key));
        };
        loop {
            let entry = self.entries.get(place as usize)?;
            if entry.is_for(key) {
                return Some(place as usize);
            }
            place = entry.next;
        }
    }

    #[inline(always)]
    pub fn get(&self, key: TableKey) -> Option<Value> {
        self.find(key).map(|place| self.entries[place].value)
    }

    /// The place is one that [`Table::find`] gave.
    #[inline]
    pub fn replace(&mut self, place: usize, value: Value) {
        self.entries[place].value = value;
    }

    /// Whether another key needs more memory, or is one too many.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.entries.len() >= self.entries.capacity().min(self.buckets.len().max(SMALLEST))
            || self.length == MAX_SIZE
    }

    /// Makes room for another key, if the system has it.
    pub fn try_grow(&mut self) -> Option<()> {
        let factor = if self.length * 4 <= LARGEST_QUADRUPLED { 4 } else { 2 };
        // One that has lost a third of its entries need only close the gaps.
        let wanted = if self.length * 3 <= self.entries.len() * 2 {
            self.entries.len()
        } else {
            self.entries.len() * factor
        };
        self.rebuild(wanted.max(SMALLEST).next_power_of_two())
    }

    fn rebuild(&mut self, room: usize) -> Option<()> {
        let count = if room > SMALLEST { room } else { 0 };
        may_fail(|| {
            self.entries.try_reserve_exact(room.saturating_sub(self.entries.len())).ok()?;
            self.buckets.try_reserve_exact(count.saturating_sub(self.buckets.len())).ok()
        })?;
        if self.length < self.entries.len() {
            self.entries.retain(|entry| !entry.key.is_empty());
        }
        self.entries.shrink_to(room);
        self.buckets.clear();
        self.buckets.shrink_to(count);
        self.buckets.resize(count, NONE);
        self.first_live = 0;
        (0..self.entries.len()).for_each(|place| self.link(place));
        Some(())
    }

    #[inline(always)]
    fn link(&mut self, place: usize) {
        let bucket = self.bucket(self.entries[place].hash);
        if let Some(latest) = self.buckets.get_mut(bucket) {
            self.entries[place].next = std::mem::replace(latest, place as u32);
        }
    }

    /// The key must be new, and the table not full.
    #[inline]
    pub fn add(&mut self, key: TableKey, value: Value) {
        (self.last_serial, self.length) = (self.last_serial + 1, self.length + 1);
        self.entries.push(Entry {
            key: key.value,
            value,
            serial: self.last_serial,
            hash: key.hash,
            next: NONE,
        });
        self.link(self.entries.len() - 1);
    }

    /// Returns whether the key was there.
    pub fn remove(&mut self, key: TableKey) -> bool {
        let Some(place) = self.find(key) else { return false };
        let (bucket, after) = (self.bucket(key.hash), self.entries[place].next);
        if let Some(latest) = self.buckets.get_mut(bucket) {
            let mut link = latest;
            while *link as usize != place {
                let earlier = *link as usize;
                link = &mut self.entries[earlier].next;
            }
            *link = after;
        }
        (self.entries[place].key, self.entries[place].value) = (Value::EMPTY, Value::UNDEFINED);
        self.length -= 1;
        self.first_live +=
            self.entries[self.first_live..].iter().take_while(|entry| entry.key.is_empty()).count();
        if self.entries.len() > 4 * self.length + 16 {
            // It stays as it is if the system has no room.
            _ = self.rebuild((2 * self.length).max(SMALLEST).next_power_of_two());
        }
        true
    }

    pub fn clear(&mut self) {
        *self = Table { last_serial: self.last_serial, ..Table::default() };
    }

    /// The next key and value.
    #[inline(always)]
    pub fn next(&self, cursor: &mut Cursor) -> Option<(TableKey, Value)> {
        let follows = |entry: &Entry| entry.serial == cursor.last_serial + 1 && !entry.key.is_empty();
        let place = if self.entries.get(cursor.hint).is_some_and(follows) {
            cursor.hint
        } else {
            self.seek(*cursor)?
        };
        let entry = &self.entries[place];
        *cursor = Cursor { last_serial: entry.serial, hint: place + 1 };
        Some((TableKey { value: entry.key, hash: entry.hash }, entry.value))
    }

    #[inline(never)]
    fn seek(&self, cursor: Cursor) -> Option<usize> {
        let is_in_place = cursor.hint.checked_sub(1).is_none_or(|last| {
            self.entries.get(last).is_some_and(|entry| entry.serial == cursor.last_serial)
        });
        let start = if is_in_place {
            cursor.hint
        } else {
            self.entries.partition_point(|entry| entry.serial <= cursor.last_serial)
        };
        let start = start.max(self.first_live);
        Some(start + self.entries[start..].iter().position(|entry| !entry.key.is_empty())?)
    }
}

impl Trace for Entry {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.key);
        tracer.visit(self.value);
    }
}

jsmelt_core::trace_fields!(Table: entries);
