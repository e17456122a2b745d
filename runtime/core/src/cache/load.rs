//! Sites that read a property from its slot.

use std::cell::Cell;

use super::quiet::built_in_name;
use super::site::{PropertySite, ShapeAddress, ShapeSite, Site, SiteName, impl_site};
use super::{Access, Action, Entry};
use crate::heap::CellRef;
use crate::{Key, Object, Realm, Result, Value};

/// Only own entries fill it.
#[repr(C)]
pub struct LoadSite {
    shape: ShapeAddress,
    slot: Cell<u32>,
    misses: Cell<u8>,
    listed: Cell<bool>,
    _padding: u64,
    name: SiteName,
}

#[repr(C)]
pub struct InheritedSite {
    shape: ShapeAddress,
    /// The object with the slot, unless that is the receiver.
    holder: Cell<Option<Object>>,
    slot: Cell<u32>,
    misses: Cell<u8>,
    listed: Cell<bool>,
    name: SiteName,
}

/// As a [`LoadSite`], with a second entry for typed arrays.
#[repr(C)]
pub struct LengthSite {
    shape: ShapeAddress,
    /// That of typed arrays that inherit the built-in getter.
    typed_shape: ShapeAddress,
    slot: Cell<u32>,
    misses: Cell<u8>,
    listed: Cell<bool>,
    name: SiteName,
}

/// Only accessors fill it, so its slot has the record of a getter and a setter.
#[repr(transparent)]
pub struct AccessorSite(InheritedSite);

impl_site!(PropertySite for LoadSite [shape]);
impl_site!(PropertySite for InheritedSite [shape, holder]);
impl_site!(PropertySite for LengthSite [shape, typed_shape]);

/// What the sites above do alike. Quick paths reach its misses through functions that are not generic, or
/// each emitted crate would compile them again.
pub(crate) trait Load: PropertySite {
    const TAKES_INHERITED: bool;

    /// The quick case.
    fn cached(&self, receiver: Value) -> Option<Value>;

    fn fill(&self, cx: &mut Realm, entry: &Entry);

    #[inline(always)]
    fn learn(&self, cx: &mut Realm, entry: &Entry) {
        if entry.reads_slot() && (Self::TAKES_INHERITED || entry.target == 0) && self.wants(entry) {
            self.fill(cx, entry);
        }
    }

    #[inline(always)]
    fn load_slowly(&self, cx: &mut Realm, receiver: Value) -> Result<Value> {
        self.load_from_table(cx, receiver, Self::TAKES_INHERITED)
            .map_or_else(|| self.look_up(cx, receiver), Ok)
    }

    #[inline(never)]
    fn look_up(&self, cx: &mut Realm, receiver: Value) -> Result<Value> {
        let key = self.name().key(cx);
        let Some(object) = receiver.as_object() else { return receiver.get_from_primitive(cx, key) };
        let Some(entry) = object.load_entry(cx, key)? else { return object.get_uncached(cx, key, receiver) };
        self.learn(cx, &entry);
        entry.load(cx, object, receiver)
    }

    /// Runs no script. Not for a string's `length`.
    #[inline(always)]
    fn load_quietly(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        self.load_from_table(cx, receiver, Self::TAKES_INHERITED)
            .or_else(|| self.look_up_quietly(cx, receiver))
    }

    #[inline(never)]
    fn look_up_quietly(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        let (object, entry) = self.name().quiet_lookup(cx, receiver)?;
        if receiver.is_object() {
            self.learn(cx, &entry);
        }
        entry.load_quietly(cx, object, receiver)
    }
}

macro_rules! own_loads {
    ($($type:ty),*) => {$(
        impl Load for $type {
            const TAKES_INHERITED: bool = false;

            #[inline(always)]
            fn cached(&self, receiver: Value) -> Option<Value> {
                // SAFETY: the shape has this slot.
                self.matching(receiver).map(|object| unsafe { object.direct_slot(self.slot.get()) })
            }

            fn fill(&self, cx: &mut Realm, entry: &Entry) {
                self.slot.set(entry.slot);
                self.fill_for(cx, entry.shape);
            }
        }
    )*};
}

own_loads!(LoadSite, LengthSite);

impl Load for InheritedSite {
    const TAKES_INHERITED: bool = true;

    #[inline(always)]
    fn cached(&self, receiver: Value) -> Option<Value> {
        let object = self.matching(receiver)?;
        // SAFETY: the shape has this slot, or the holder has until the site is flushed.
        Some(unsafe { self.holder.get().unwrap_or(object).direct_slot(self.slot.get()) })
    }

    fn fill(&self, cx: &mut Realm, entry: &Entry) {
        self.holder.set((entry.target != 0).then(|| Object(CellRef::at(entry.target))));
        self.slot.set(entry.slot);
        self.fill_for(cx, entry.shape);
    }
}

macro_rules! entry_points {
    ($($type:ty),*) => {$(
        impl $type {
            #[inline(always)]
            pub(crate) fn load(&self, cx: &mut Realm, line: u32, receiver: Value) -> Result<Value> {
                self.cached(receiver).map_or_else(|| self.missed(cx.at(line), receiver), Ok)
            }

            #[cold]
            #[inline(never)]
            fn missed(&self, cx: &mut Realm, receiver: Value) -> Result<Value> {
                self.load_slowly(cx, receiver)
            }

            #[cold]
            #[inline(never)]
            pub(crate) fn missed_quietly(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
                self.load_quietly(cx, receiver)
            }
        }
    )*};
}

entry_points!(LoadSite, InheritedSite, LengthSite);

impl InheritedSite {
    /// The value of an object's property, unless that takes a getter, which would care about its receiver.
    #[inline(always)]
    pub fn load_data(&self, cx: &mut Realm, object: Value) -> Option<Value> {
        self.cached(object).or_else(|| self.learn_data(cx, object))
    }

    #[cold]
    #[inline(never)]
    fn learn_data(&self, cx: &mut Realm, object: Value) -> Option<Value> {
        let object = object.as_object()?;
        let entry = self.name.quiet_entry(cx, object).filter(Entry::reads_slot)?;
        self.learn(cx, &entry);
        Some(entry.slot_value(object))
    }
}

impl AccessorSite {
    /// The getter and setter of the property, as a record.
    #[inline(always)]
    pub(crate) fn accessors(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        self.0.cached(receiver).or_else(|| self.learn_accessors(cx, receiver))
    }

    #[cold]
    #[inline(never)]
    fn learn_accessors(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        let object = receiver.as_object()?;
        let entry = self.0.name.quiet_entry(cx, object).filter(|entry| entry.action == Action::Accessor)?;
        if self.0.wants(&entry) {
            self.0.fill(cx, &entry);
        }
        Some(entry.slot_value(object))
    }
}

impl LengthSite {
    /// The `length` of a typed array that inherits the built-in getter.
    #[inline(always)]
    pub(crate) fn typed_length(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        let array = receiver.as_object()?.as_typed_array()?;
        if array.object().shape().address() != self.typed_shape.get() {
            self.learn_typed_length(cx, array.object())?;
        }
        Some(array.length(cx).unwrap_or(0).into())
    }

    #[cold]
    #[inline(never)]
    fn learn_typed_length(&self, cx: &mut Realm, array: Object) -> Option<()> {
        let is_inherited_getter =
            |entry: &Entry| entry.action == Action::Accessor && entry.target != 0 && entry.cacheable;
        let entry = self.name.quiet_entry(cx, array).filter(is_inherited_getter)?;
        built_in_name(entry.slot_value(array).scope().get(0)).filter(|name| name.is("get length"))?;
        self.name.hold_constant(cx, Object(CellRef::at(entry.target)))?;
        self.name.quiet_entry(cx, array).filter(is_inherited_getter)?;
        self.typed_shape.set(array.shape().address());
        self.enlist(cx);
        Some(())
    }
}

/// A site for code that is not emitted. No flush reaches it, so it remembers how many there had been.
#[derive(Default)]
pub struct LoadCache {
    entry: Cell<Entry>,
    flushes: Cell<u64>,
}

impl LoadCache {
    /// Reads a property. The cache must serve only this realm.
    #[inline(always)]
    pub fn load(&self, cx: &mut Realm, receiver: Value, key: Key) -> Result<Value> {
        let entry = self.entry.get();
        match receiver.as_object() {
            Some(object)
                if (entry.shape, entry.key, self.flushes.get())
                    == (object.shape().address(), key.bits(), cx.caches.flushes) =>
            {
                Ok(entry.slot_value(object))
            }
            _ => self.missed(cx, receiver, key),
        }
    }

    #[inline(never)]
    fn missed(&self, cx: &mut Realm, receiver: Value, key: Key) -> Result<Value> {
        if let Some(object) = receiver.as_object()
            && let Some(entry) =
                cx.caches.table.find(object.shape().address(), key, Access::Load).filter(|it| it.reads_slot())
        {
            self.entry.set(*entry);
            self.flushes.set(cx.caches.flushes);
            return Ok(entry.slot_value(object));
        }
        receiver.get_property(cx, key)
    }
}
