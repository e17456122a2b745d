//! Cache misses for optimised code, which gives up where generic code would run a script or throw.

use super::site::SiteName;
use super::{Access, Action, CONSTANT, Entry};
use crate::{Key, Object, Realm, Result, Units, Value};

impl Realm {
    /// Runs `work` out of line, and forgets anything that it throws.
    #[cold]
    #[inline(never)]
    pub(super) fn quietly<T>(&mut self, work: impl FnOnce(&mut Realm) -> Result<Option<T>>) -> Option<T> {
        work(self).ok().flatten()
    }
}

impl Entry {
    #[inline(always)]
    pub(super) fn load_quietly(&self, cx: &mut Realm, object: Object, receiver: Value) -> Option<Value> {
        match self.action {
            Action::Slot => Some(self.slot_value(object)),
            Action::Accessor => call_quiet_getter(cx, self.slot_value(object).scope().get(0), receiver),
            Action::Binding => Some(self.bound_value()),
            Action::Missing | Action::Add => Some(Value::UNDEFINED),
        }
    }
}

impl SiteName {
    #[inline(always)]
    pub(super) fn quiet_entry(&self, cx: &mut Realm, object: Object) -> Option<Entry> {
        let known = self
            .atom
            .get()
            .and_then(|atom| cx.caches.table.find(object.shape().address(), Key::decode(atom), Access::Load));
        known.copied().or_else(|| {
            cx.quietly(|cx| {
                let key = self.key(cx);
                object.load_entry(cx, key)
            })
        })
    }

    /// The object whose shape decides a load, and the entry for that shape.
    #[inline(always)]
    pub(super) fn quiet_lookup(&self, cx: &mut Realm, receiver: Value) -> Option<(Object, Entry)> {
        let object = receiver.as_object().or_else(|| cx.primitive_prototype(receiver))?;
        Some((object, self.quiet_entry(cx, object)?))
    }

    /// Reads the property with no site to fill.
    pub(crate) fn read_quietly(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        let (object, entry) = self.quiet_lookup(cx, receiver)?;
        entry.load_quietly(cx, object, receiver)
    }

    /// Makes sure that assigning to this property of a watched object flushes the caches.
    pub(super) fn hold_constant(&self, cx: &mut Realm, holder: Object) -> Option<()> {
        let key = self.key(cx);
        holder.hold_constant(cx, key)
    }
}

impl Object {
    pub(super) fn hold_constant(self, cx: &mut Realm, key: Key) -> Option<()> {
        let (header, shape) = (key.cell()?.header(), self.shape());
        header.set_flag(CONSTANT, true);
        if shape.dictionary.take_cached_stores(shape.find(key)?.slot) {
            // It counts against the name, or a busy slot that shares its bit could flush without end.
            header.small.set(header.small.get().saturating_add(1));
            cx.caches.flush();
        }
        Some(())
    }
}

#[inline]
pub(super) fn built_in_name(getter: Value) -> Option<Units<'static>> {
    let getter = getter.as_object().filter(|getter| getter.captured() == Some(Value::UNDEFINED))?;
    getter.native().filter(|spec| spec.source.is_none())?.name.flat_units()
}

#[inline(always)]
pub(crate) fn is_quiet_getter(getter: Value) -> bool {
    getter.as_object().is_some_and(|getter| getter.header().has_state(crate::heap::state::QUIET))
}

/// Such a getter needs no frame: what it throws is thrown again by the generic version.
#[inline(always)]
fn call_quiet_getter(cx: &mut Realm, getter: Value, receiver: Value) -> Option<Value> {
    let native = getter.as_object()?.native().filter(|_| is_quiet_getter(getter))?;
    (native.function)(cx, receiver, crate::Args::new(&[])).ok()
}
