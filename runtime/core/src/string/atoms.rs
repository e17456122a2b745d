//! Interned strings, which are equal only if they are the same cell.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;

use super::{ATOM, BORROWED, JsString, NAME, Units, decode_static};
use crate::heap::CellRef;
use crate::{Realm, Tracer};

const STATIC_CACHE_SIZE: usize = 256;

/// Holds its atoms weakly.
pub(crate) struct Atoms {
    table: HashTable<JsString>,
    young: Vec<JsString>,
    /// Seeded, so that a script cannot choose keys that collide.
    hasher: foldhash::fast::RandomState,
    pub(super) single_units: [Option<JsString>; 256],
    pub(crate) small_numbers: Vec<Option<JsString>>,
    /// Finds static text by its address. The realm keeps these atoms for good.
    by_address: [Option<(&'static str, JsString)>; STATIC_CACHE_SIZE],
}

/// The atom is in the realm's permanent list.
const PERMANENT: u8 = 8;

/// A stored hash is odd, and hashbrown takes a position from the low bits.
fn spread(hash: u64) -> u64 {
    hash ^ hash >> 32
}

fn stored_hash(atom: &JsString) -> u64 {
    atom.cell().first.get() as u64
}

impl Atoms {
    pub fn new() -> Atoms {
        Atoms {
            table: HashTable::with_capacity(200),
            young: Vec::new(),
            hasher: foldhash::fast::RandomState::default(),
            single_units: [None; 256],
            small_numbers: Vec::new(),
            by_address: [None; STATIC_CACHE_SIZE],
        }
    }

    /// Equal text hashes alike, however it is stored.
    fn hash(&self, units: Units) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        match units {
            Units::Latin1(bytes) => hasher.write(bytes),
            _ if units.fits_latin1() => {
                hasher.write(&units.iter().map(|unit| unit as u8).collect::<Vec<_>>())
            }
            Units::Utf16(units) => std::hash::Hash::hash_slice(units, &mut hasher),
        }
        hasher.finish() | 1
    }

    fn find(&self, hash: u64, units: Units) -> Option<JsString> {
        self.table
            .find(spread(hash), |atom| stored_hash(atom) == hash && atom.flat_units() == Some(units))
            .copied()
    }

    fn insert(&mut self, hash: u64, string: JsString) -> JsString {
        string.0.header().set_flag(ATOM, true);
        string.0.header().set_flag(NAME, string.flat_units().and_then(Units::as_array_index).is_none());
        string.cell().first.set(hash as usize);
        self.table.insert_unique(spread(hash), string, |atom| spread(stored_hash(atom)));
        self.young.push(string);
        string
    }

    pub fn sweep(&mut self, is_major: bool) {
        if is_major {
            self.young.clear();
            self.table.retain(|atom| Tracer::is_marked(atom.0));
        }
        for dead in self.young.drain(..).filter(|atom| !Tracer::is_marked(atom.0)) {
            if let Ok(entry) = self.table.find_entry(spread(stored_hash(&dead)), |&atom| atom == dead) {
                entry.remove();
            }
        }
    }
}

impl JsString {
    /// The one atom with this text.
    #[inline]
    pub fn intern(self, cx: &mut Realm) -> JsString {
        if self.is_atom() { self } else { self.find_atom(cx) }
    }

    /// The same for equal text, and worked out once. The string is flat afterwards.
    #[inline]
    pub fn hash(self, cx: &mut Realm) -> u32 {
        let known = stored_hash(&self);
        ((if known % 2 == 1 { known } else { self.find_hash(cx) }) >> 32) as u32
    }

    #[inline(never)]
    fn find_hash(self, cx: &mut Realm) -> u64 {
        let (units, link) = (self.units(cx), &self.cell().first);
        if link.get() != 0 {
            return stored_hash(&JsString(CellRef::at(link.get())));
        }
        link.set(cx.atoms.hash(units) as usize);
        link.get() as u64
    }

    #[inline(never)]
    fn find_atom(self, cx: &mut Realm) -> JsString {
        let units = self.units(cx);
        let link = &self.cell().first;
        let hash = match link.get() {
            0 => cx.atoms.hash(units),
            atom if atom.is_multiple_of(2) => return JsString(CellRef::at(atom)),
            hash => hash as u64,
        };
        let atom = match cx.atoms.find(hash, units) {
            Some(atom) => atom,
            None if !self.0.header().has_flag(BORROWED) => return cx.atoms.insert(hash, self),
            // A key must not keep alive the large text that it was cut from.
            None => cx.new_atom(hash, units),
        };
        link.set(atom.0.address());
        cx.heap.barrier(self.0);
        atom
    }
}

impl Realm {
    /// Seeded like the hash of a string.
    #[inline]
    pub fn hash_of(&self, bits: impl std::hash::Hash) -> u32 {
        (self.atoms.hasher.hash_one(bits) >> 32) as u32
    }

    /// The atom with this text, which must be within the length limit.
    pub fn intern(&mut self, units: Units) -> JsString {
        let hash = self.atoms.hash(units);
        self.atoms.find(hash, units).unwrap_or_else(|| self.new_atom(hash, units))
    }

    fn new_atom(&mut self, hash: u64, units: Units) -> JsString {
        let string = self.copy_whole(units);
        self.atoms.insert(hash, string)
    }

    /// The atom for text in the program itself. Asking again is quick.
    #[inline]
    pub fn static_string(&mut self, text: &'static str) -> JsString {
        let index = (text.as_ptr() as usize).wrapping_mul(0x9E37_79B9) >> 16;
        let index = index % STATIC_CACHE_SIZE;
        match self.atoms.by_address[index] {
            Some((cached, atom)) if std::ptr::eq(cached, text) => atom,
            _ => {
                let atom = self.permanent_atom(text);
                self.atoms.by_address[index] = Some((text, atom));
                atom
            }
        }
    }

    #[inline(never)]
    pub(crate) fn permanent_atom(&mut self, text: &str) -> JsString {
        let atom = if text.is_ascii() {
            self.intern(Units::Latin1(text.as_bytes()))
        } else {
            self.intern(Units::Utf16(&decode_static(text)))
        };
        if !atom.0.header().has_flag(PERMANENT) {
            atom.0.header().set_flag(PERMANENT, true);
            self.keep_forever(atom.into());
        }
        atom
    }
}
