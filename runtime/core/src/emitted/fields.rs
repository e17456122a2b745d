//! The fields of an object whose layout the compiler has predicted.
//!
//! An object keeps its layout for life, so one check serves every later access. Where the check fails, the
//! accesses see only holes, and so all take their slow paths. Those are given their line, which spares
//! the quick ones its store.

use std::cell::Cell;

use crate::cache::{Access, ShapeCache, Transition};
use crate::heap::{CellRef, state};
use crate::object::layout::{FIRST_FIELD, MOST_FIELDS};
use crate::site::{ConstantSite, InheritedSite, StoreSite};
use crate::{Key, LayoutRef, Layouts, Object, Realm, Result, Value};

/// Stands in for an object of another layout. It is guarded, so nothing writes to it or reads its shape.
#[repr(C, align(8))]
struct Absent([u8; FIRST_FIELD], [Value; MOST_FIELDS]);

static ABSENT: Absent = Absent([state::GUARDED; FIRST_FIELD], [Value::EMPTY; MOST_FIELDS]);

#[inline(always)]
fn absent() -> CellRef {
    std::hint::cold_path();
    CellRef::at(&raw const ABSENT as usize)
}

/// A value, seen as an object of one layout. Each `slot` below must be that of the site's name in it.
#[derive(Clone, Copy)]
pub struct Record {
    receiver: Value,
    cell: CellRef,
}

impl Value {
    #[inline(always)]
    pub fn record(self, layouts: Layouts, layout: LayoutRef) -> Record {
        let cell = match self.as_object() {
            Some(object) if layouts.covers(layout, object) => object.0,
            _ => absent(),
        };
        Record { receiver: self, cell }
    }

    /// Reads a property that is expected to be set once, on this very object.
    #[inline(always)]
    pub fn constant(self, cx: &mut Realm, line: u32, site: &ConstantSite) -> Result<Value> {
        match site.cached_constant(self) {
            Some(value) => Ok(value),
            None => self.constant_missed(cx, line, site),
        }
    }

    #[cold]
    #[inline(never)]
    fn constant_missed(self, cx: &mut Realm, line: u32, site: &ConstantSite) -> Result<Value> {
        let key = site.name.key(cx);
        site.learn_constant(cx, self).map_or_else(|| self.get_property(cx.at(line), key), Ok)
    }

    #[cold]
    #[inline(never)]
    fn get_missed(self, cx: &mut Realm, line: u32, site: &InheritedSite) -> Result<Value> {
        site.load(cx, line, self)
    }

    #[cold]
    #[inline(never)]
    fn set_missed(
        self,
        cx: &mut Realm,
        line: u32,
        site: &StoreSite,
        value: Value,
        strict: bool,
    ) -> Result<()> {
        site.store(cx, line, self, value, strict)
    }

    #[cold]
    #[inline(never)]
    fn init_missed(
        self,
        cx: &mut Realm,
        line: u32,
        site: &StoreSite,
        value: Value,
        strict: bool,
    ) -> Result<()> {
        site.learn_addition(cx, self);
        self.set_missed(cx, line, site, value, strict)
    }
}

impl Record {
    /// What a variable holds before it is assigned.
    #[inline(always)]
    pub fn placeholder() -> Record {
        Record { receiver: Value::UNDEFINED, cell: CellRef::at(&raw const ABSENT as usize) }
    }

    /// The object must have the layout.
    #[inline(always)]
    pub(crate) fn of(object: Object) -> Record {
        Record { receiver: object.into(), cell: object.0 }
    }

    #[inline(always)]
    pub fn receiver(self) -> Value {
        self.receiver
    }

    /// Sees only holes unless a private slot, which `layout` has first, belongs to this name.
    #[inline(always)]
    pub fn private(self, layouts: Layouts, layout: LayoutRef, slot: u32, name: Value) -> Record {
        if layouts.is_slot_of(layout, slot, name) { self } else { Record { cell: absent(), ..self } }
    }

    #[inline(always)]
    pub(crate) fn slot(self, slot: u32) -> &'static Cell<Value> {
        // SAFETY: emitted code names only its layout's slots, which the object and `ABSENT` both have.
        unsafe { &*self.cell.field::<Cell<Value>>(FIRST_FIELD).add(slot as usize) }
    }

    #[inline(always)]
    pub(crate) fn has_state(self, states: u8) -> bool {
        self.cell.header().has_state(states)
    }

    /// Whether a store needs no write barrier and no look at the shape.
    #[inline(always)]
    fn is_open(self) -> bool {
        !self.has_state(state::OLD | state::GUARDED)
    }

    /// The value of a field that is there.
    #[inline(always)]
    pub fn try_get(self, _: &Realm, slot: u32) -> Option<Value> {
        Some(self.slot(slot).get()).filter(|value| !value.is_empty())
    }

    /// Replaces the value of a field that is there, and says whether it did.
    #[inline(always)]
    pub fn try_set(self, _: &Realm, slot: u32, value: Value) -> bool {
        self.try_replace(slot, value, state::OLD | state::GUARDED)
    }

    #[inline(always)]
    pub(crate) fn try_replace(self, slot: u32, value: Value, forbidden_states: u8) -> bool {
        if !self.has_state(forbidden_states) && !self.slot(slot).get().is_empty() {
            self.slot(slot).set(value);
            return true;
        }
        false
    }

    /// Fills a field that is not there, if the shape knows its successor.
    #[inline(always)]
    fn try_extend(self, transition: impl Fn(&ShapeCache) -> &Transition, slot: u32, value: Value) -> bool {
        let object = Object(self.cell);
        if self.is_open()
            && let Some(next) = transition(&object.shape().cache).by(slot)
        {
            self.slot(slot).set(value);
            object.cell().shape.set(next);
            return true;
        }
        false
    }

    /// Assigns to a field that is not there, and says whether it did.
    #[inline(always)]
    pub(crate) fn try_add(self, slot: u32, value: Value) -> bool {
        self.try_extend(|cache| &cache.assigned, slot, value)
    }

    /// Defines a field that is not there, and says whether it did.
    #[inline(always)]
    pub fn try_define(self, cx: &mut Realm, slot: u32, key: Value, value: Value) -> bool {
        if self.try_extend(|cache| &cache.defined, slot, value) {
            return true;
        }
        learn_definition(cx, self.receiver, key);
        false
    }

    #[inline(always)]
    pub fn get(self, cx: &mut Realm, line: u32, site: &InheritedSite, slot: u32) -> Result<Value> {
        match self.try_get(cx, slot) {
            Some(value) => Ok(value),
            None => self.receiver.get_missed(cx, line, site),
        }
    }

    #[inline(always)]
    pub fn set(
        self,
        cx: &mut Realm,
        line: u32,
        site: &StoreSite,
        slot: u32,
        value: Value,
        strict: bool,
    ) -> Result<()> {
        if self.try_set(cx, slot, value) {
            Ok(())
        } else {
            self.receiver.set_missed(cx, line, site, value, strict)
        }
    }

    /// As `set`, where the field may well be new.
    #[inline(always)]
    pub fn init(
        self,
        cx: &mut Realm,
        line: u32,
        site: &StoreSite,
        slot: u32,
        value: Value,
        strict: bool,
    ) -> Result<()> {
        if self.try_add(slot, value) || self.try_set(cx, slot, value) {
            return Ok(());
        }
        self.receiver.init_missed(cx, line, site, value, strict)
    }
}

#[cold]
#[inline(never)]
fn learn_definition(cx: &mut Realm, receiver: Value, key: Value) {
    if let Some((object, key)) = receiver.as_object().filter(|it| it.has_layout()).zip(Key::of_name(key)) {
        object.learn_transition(cx, key, Access::Define);
    }
}
