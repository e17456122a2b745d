//! The cache at one place in emitted code, and what happens when it misses.

use std::cell::Cell;

use super::{Access, Action, Entry};
use crate::heap::{CellRef, state};
use crate::object::shape::{MOST_SHARED_PROPERTIES, Shape};
use crate::{Key, LayoutTable, Object, Realm, Result, ToKey, Value};

/// A site that keeps missing takes a newer entry this often, in case its first shape was a rare one.
const MISSES_PER_REFILL: u8 = 64;

/// One Rust module of emitted code. Each realm makes its sites on first use.
pub struct SiteTable {
    /// The script's name in stack traces.
    pub file: &'static str,
    /// The text of the script's functions. It refers to a static, or rustc would copy it into every module.
    pub text: &'static &'static str,
    pub literals: &'static [&'static str],
    /// The property name of each site.
    pub names: &'static [&'static str],
    /// What a line number with [`INLINED`] set stands for.
    pub inlined: &'static &'static [InlinedLine],
    pub layouts: &'static LayoutTable,
}

/// A function's name, its file, a line in it, and the line of the call in whose place it was inlined.
pub type InlinedLine = (&'static str, &'static str, u32, u32);

#[repr(C)]
pub struct Site {
    /// Zero while empty.
    pub(super) shape: Cell<usize>,
    /// A load's holder, a store's next shape, or the address of a global's slot.
    pub(crate) target: Cell<usize>,
    pub(crate) slot: Cell<u32>,
    /// The capacity that a store needs.
    pub(super) room: Cell<u8>,
    misses: Cell<u8>,
    listed: Cell<bool>,
    /// The atom of `name`, once needed.
    pub(super) atom: Cell<Option<Value>>,
    pub(crate) name: &'static &'static str,
}

/// Declares a struct with a field for each string literal and each site of an emitted module, and
/// the table that describes it.
#[macro_export]
macro_rules! sites {
    ($file:expr, $source:expr, $inlined:expr, $layouts:expr; $($literal:ident $text:literal,)*; $($site:ident $name:literal,)*) => {
        #[repr(C)]
        pub struct Sites {
            layouts: $crate::Layouts,
            $($literal: $crate::Value,)*
            $($site: $crate::Site,)*
        }
        static SITES: $crate::SiteTable =
            $crate::SiteTable { file: $file, text: &$source, inlined: &$inlined, layouts: &$layouts, literals: &[$($text),*], names: &[$($name),*] };
    };
}

/// The memory of one realm's `Sites` struct.
pub(crate) type SiteStorage = Box<[Cell<u64>]>;

impl Realm {
    /// The struct that `table` describes.
    pub(crate) fn sites_of(&mut self, table: &'static SiteTable) -> *const Site {
        if let Some(storage) = self.sites.get(&std::ptr::from_ref(table)) {
            return storage.as_ptr().cast();
        }
        let layouts = self.layouts_of(table.layouts).to_words();
        let mut words = Vec::with_capacity(
            layouts.len() + table.literals.len() + table.names.len() * size_of::<Site>() / 8,
        );
        words.extend(layouts.map(Cell::new));
        words.extend(
            table.literals.iter().map(|text| Cell::new(Value::from(self.permanent_atom(text)).bits())),
        );
        for name in table.names {
            // An empty site is all zeros but for its last field.
            words.resize(words.len() + std::mem::offset_of!(Site, name) / 8, Cell::new(0));
            words.push(Cell::new(std::ptr::from_ref(name) as u64));
        }
        self.sites.entry(table).or_insert(words.into()).as_ptr().cast()
    }
}

impl Site {
    pub(super) fn clear(&self) {
        self.shape.set(0);
        if self.room.get() != super::group::GROUP {
            self.target.set(0);
        }
        self.listed.set(false);
    }

    /// Makes sure that the next flush clears this site.
    pub(crate) fn enlist(&self, cx: &mut Realm) {
        if !self.listed.replace(true) {
            // SAFETY: sites are made only by `sites_of`, and live as long as the realm with the list.
            cx.caches.filled_sites.push(unsafe { &*std::ptr::from_ref(self) });
        }
    }

    #[inline(always)]
    pub(crate) fn atom(&self, cx: &mut Realm) -> Value {
        match self.atom.get() {
            Some(atom) => atom,
            None => self.intern(cx),
        }
    }

    #[cold]
    #[inline(never)]
    fn intern(&self, cx: &mut Realm) -> Value {
        let atom = cx.permanent_atom(self.name).into();
        self.atom.set(Some(atom));
        atom
    }

    /// The name of a property site is never an index.
    #[inline(always)]
    pub(crate) fn key(&self, cx: &mut Realm) -> Key {
        Key::decode(self.atom(cx))
    }

    #[inline(always)]
    pub(super) fn wants(&self, entry: &Entry) -> bool {
        (self.is_due() || self.shape.get() == 0) && entry.cacheable && !entry.overflows
    }

    /// Counts a miss, and says whether it is time to replace an entry.
    #[inline(always)]
    pub(super) fn is_due(&self) -> bool {
        self.misses.set(self.misses.get().wrapping_add(1));
        self.misses.get().is_multiple_of(MISSES_PER_REFILL)
    }

    /// Counts a miss, unless the site is empty or due to take a newer entry.
    #[inline(always)]
    pub(crate) fn keeps_its_entry(&self) -> bool {
        let misses = self.misses.get().wrapping_add(1);
        let keeps = self.shape.get() != 0 && !misses.is_multiple_of(MISSES_PER_REFILL);
        if keeps {
            self.misses.set(misses);
        }
        keeps
    }

    /// The usual miss of a site that meets several shapes: the table has the answer, and the site has
    /// nothing to learn. It calls nothing, so that its callers need save no registers.
    #[inline(always)]
    pub(crate) fn load_from_table(
        &self,
        cx: &Realm,
        receiver: Value,
        takes_inherited: bool,
    ) -> Option<Value> {
        let (object, key) = (receiver.as_object()?, Key::decode(self.atom.get()?));
        let entry = cx.caches.table.find(object.shape().address(), key, Access::Load)?;
        if entry.reads_slot() {
            (!takes_inherited && entry.target != 0 || entry.overflows || self.keeps_its_entry())
                .then(|| entry.slot_value(object))
        } else {
            (entry.action == Action::Binding).then(|| entry.bound_value())
        }
    }

    pub(super) fn fill(&self, cx: &mut Realm, entry: &Entry, target: usize, room: u8) {
        self.shape.set(entry.shape);
        self.target.set(target);
        self.slot.set(entry.slot);
        self.room.set(room);
        self.enlist(cx);
    }

    #[inline(always)]
    pub(super) fn matching(&self, receiver: Value) -> Option<Object> {
        match receiver.as_object() {
            Some(object) if object.shape().address() == self.shape.get() => Some(object),
            _ => None,
        }
    }

    /// The quick case of a site that only own entries fill.
    #[inline(always)]
    pub(crate) fn cached_own(&self, receiver: Value) -> Option<Value> {
        // SAFETY: the shape has this slot.
        self.matching(receiver).map(|object| unsafe { object.direct_slot(self.slot.get()) })
    }

    #[inline(always)]
    pub(crate) fn cached_any(&self, receiver: Value) -> Option<Value> {
        let object = self.matching(receiver)?;
        let holder = if self.target.get() == 0 { object } else { Object(CellRef::at(self.target.get())) };
        // SAFETY: the shape has this slot, or the holder has until the site is flushed.
        Some(unsafe { holder.direct_slot(self.slot.get()) })
    }

    /// The quick case of a store. Says whether it applied.
    #[inline(always)]
    pub(crate) fn cached_store(&self, receiver: Value, value: Value, needs_barrier: bool) -> bool {
        let Some(object) = self.matching(receiver) else { return false };
        if self.room.get() > object.header().small.get()
            || needs_barrier && object.header().has_state(state::OLD)
        {
            return false;
        }
        // SAFETY: the shape has this slot, or there is room to add it; the next shape lives until
        // the site is flushed.
        unsafe {
            object.direct_slots().add(self.slot.get() as usize).write(value);
            object.cell().shape.set(&*(self.target.get() as *const Shape));
        }
        true
    }

    #[inline(always)]
    pub(crate) fn load_own(&self, cx: &mut Realm, receiver: Value) -> Result<Value> {
        self.load_own_at(cx, cx.line, receiver)
    }

    #[inline(always)]
    pub(crate) fn load_own_at(&self, cx: &mut Realm, line: u32, receiver: Value) -> Result<Value> {
        self.cached_own(receiver).map_or_else(|| self.own_load_missed(cx.at(line), receiver), Ok)
    }

    #[inline(always)]
    pub(crate) fn load_any_at(&self, cx: &mut Realm, line: u32, receiver: Value) -> Result<Value> {
        self.cached_any(receiver).map_or_else(|| self.any_load_missed(cx.at(line), receiver), Ok)
    }

    #[inline(always)]
    pub(crate) fn store(
        &self,
        cx: &mut Realm,
        line: u32,
        receiver: Value,
        value: Value,
        strict: bool,
    ) -> Result<()> {
        if self.cached_store(receiver, value, true) {
            Ok(())
        } else {
            self.store_missed(cx.at(line), receiver, value, strict)
        }
    }

    #[cold]
    #[inline(never)]
    fn own_load_missed(&self, cx: &mut Realm, receiver: Value) -> Result<Value> {
        self.load_from_table(cx, receiver, false).map_or_else(|| self.load_missed(cx, receiver, false), Ok)
    }

    #[cold]
    #[inline(never)]
    fn any_load_missed(&self, cx: &mut Realm, receiver: Value) -> Result<Value> {
        self.load_from_table(cx, receiver, true).map_or_else(|| self.load_missed(cx, receiver, true), Ok)
    }

    #[inline(never)]
    fn load_missed(&self, cx: &mut Realm, receiver: Value, takes_inherited: bool) -> Result<Value> {
        let Some(object) = receiver.as_object() else { return self.load_from_primitive(cx, receiver) };
        let key = self.key(cx);
        let Some(entry) = object.load_entry(cx, key)? else { return object.get_uncached(cx, key, receiver) };
        self.learn_load(cx, &entry, takes_inherited);
        entry.load(cx, object, receiver)
    }

    /// A string's method is cached as a property of `String.prototype`.
    #[inline(never)]
    fn load_from_primitive(&self, cx: &mut Realm, receiver: Value) -> Result<Value> {
        let key = self.key(cx);
        let Some(prototype) =
            cx.common.primitive_prototypes[0].filter(|_| receiver.is_string() && key != cx.common.length)
        else {
            return receiver.get_from_primitive(cx, key);
        };
        if let Some(method) = self.cached_any(prototype.into()) {
            return Ok(method);
        }
        prototype.load_entry(cx, key)?.inspect(|entry| self.learn_load(cx, entry, false));
        prototype.get_with_receiver(cx, key, receiver)
    }

    #[inline(always)]
    pub(super) fn learn_load(&self, cx: &mut Realm, entry: &Entry, takes_inherited: bool) {
        if entry.reads_slot() && (takes_inherited || entry.target == 0) && self.wants(entry) {
            self.fill(cx, entry, entry.target, 0);
        }
    }

    #[cold]
    #[inline(never)]
    fn store_missed(&self, cx: &mut Realm, receiver: Value, value: Value, strict: bool) -> Result<()> {
        let key = self.key(cx);
        let Some(object) = receiver.as_object() else { return receiver.put(cx, key, value, strict) };
        let Some(entry) = object.store_entry(cx, key)? else { return receiver.put(cx, key, value, strict) };
        self.learn_store(cx, &entry);
        if entry.store(cx, object, value)? || !strict {
            Ok(())
        } else {
            Err(cx.failed_assignment(receiver, key))
        }
    }

    #[inline(always)]
    pub(super) fn learn_store(&self, cx: &mut Realm, entry: &Entry) {
        match entry.action {
            Action::Slot if self.wants(entry) => self.fill(cx, entry, entry.shape, 0),
            Action::Add if entry.slot < MOST_SHARED_PROPERTIES && self.wants(entry) => {
                self.fill(cx, entry, entry.target, entry.slot as u8 + 1)
            }
            _ => {}
        }
    }
}

impl Value {
    /// The key for a value that needs no conversion, and so runs no script.
    #[inline(always)]
    pub(crate) fn as_key(self, cx: &mut Realm) -> Option<Key> {
        match self.as_int() {
            Some(index) if index >= 0 => Some(Key::index(index.cast_unsigned())),
            _ => self.as_string().map(|string| string.to_key(cx)),
        }
    }
}
