//! Sites for a property that is set once on one object, such as a namespace or a constructor.
//!
//! The site holds the object itself and the value. The object is watched as a prototype is, so a change
//! flushes the site.

use std::cell::Cell;

use super::INHERITED;
use super::site::{Site, SiteName, impl_site, is_held};
use crate::heap::{Kind, state};
use crate::{Attributes, Key, Object, Realm, Value};

/// A name that has flushed the caches this often is no constant, or was none while the program set itself up.
const MOST_FLUSHES: u8 = 4;
/// So a site asks for it again only after this many misses, which cost about as much as a flush.
pub(super) const MISSES_PER_RETRY: u16 = 1024;

#[repr(C)]
pub struct ConstantSite {
    object: Cell<Option<Value>>,
    value: Cell<Option<Value>>,
    /// Since the property could not be watched.
    misses: Cell<u16>,
    listed: Cell<bool>,
    pub(crate) name: SiteName,
}

impl_site!(Site for ConstantSite [object, value]);

impl ConstantSite {
    #[inline(always)]
    pub(crate) fn cached_constant(&self, receiver: Value) -> Option<Value> {
        // SAFETY: the object and the value are set and cleared together.
        is_held(&self.object, receiver).then(|| unsafe { self.value.get().unwrap_unchecked() })
    }

    /// The value of an own data property, which an empty site takes. Finding it runs no script.
    #[inline]
    pub(crate) fn learn_constant(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        let object = receiver.as_object().filter(|_| self.object.get().is_none())?;
        let misses = self.misses.get();
        let value =
            if misses.is_multiple_of(MISSES_PER_RETRY) { self.watch(cx, object, misses > 0) } else { None };
        self.misses.set(if value.is_some() { 0 } else { misses % MISSES_PER_RETRY + 1 });
        value
    }

    #[cold]
    fn watch(&self, cx: &mut Realm, object: Object, insists: bool) -> Option<Value> {
        let key = self.name.key(cx);
        let value = object.watch_own(cx, key, insists)??;
        cx.heap.cached.push(object.into());
        self.object.set(Some(object.into()));
        self.value.set(Some(value));
        self.enlist(cx);
        Some(value)
    }
}

impl Object {
    /// Gives the value of an own data property, if there is one, and makes any change to that flush the caches. `None`
    /// if that cannot be done, or unless the caller `insists`, if the name has changed too often.
    pub(super) fn watch_own(self, cx: &mut Realm, key: Key, insists: bool) -> Option<Option<Value>> {
        let header = key.cell()?.header();
        // The slots of the global object and of built-in instances are written behind the caches' back.
        let is_watchable = matches!(self.kind(), Kind::Ordinary | Kind::Function | Kind::Native)
            && self != cx.global_object()
            && self.hooks_for(key).is_none()
            // A map would flush the caches again and again.
            && !self.shape().dictionary.has_lost_keys.get()
            && (insists || header.small.get() < MOST_FLUSHES);
        let found = is_watchable.then(|| self.find_filled_slot(cx, key).ok())??;
        if found.is_some_and(|found| found.attributes.has(Attributes::ACCESSOR)) {
            return None;
        }
        self.materialize(cx);
        self.become_dictionary(cx).dictionary.watched.set(true);
        self.header().add_state(state::GUARDED);
        header.set_flag(INHERITED, true);
        let Some(found) = found else { return Some(None) };
        self.hold_constant(cx, key)?;
        Some(Some(self.slot(found.slot).get()))
    }
}
