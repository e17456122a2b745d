//! Sites for a property that is set once on one object, such as a namespace or a constructor.
//!
//! The site holds the object itself and the value. The object is watched as a prototype is, so a change
//! flushes the site.

use std::cell::Cell;

use super::INHERITED;
use super::site::{Site, SiteName, impl_site, is_held};
use crate::heap::{Kind, state};
use crate::{Attributes, Key, Object, Realm, Value};

/// A name that has flushed the caches this often is no constant.
const MOST_FLUSHES: u8 = 4;

#[repr(C)]
pub struct ConstantSite {
    object: Cell<Option<Value>>,
    value: Cell<Option<Value>>,
    /// The property could not be watched, and it is not worth trying again.
    has_given_up: Cell<bool>,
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
        let object =
            receiver.as_object().filter(|_| self.object.get().is_none() && !self.has_given_up.get())?;
        let value = self.watch(cx, object);
        self.has_given_up.set(value.is_none());
        value
    }

    #[cold]
    fn watch(&self, cx: &mut Realm, object: Object) -> Option<Value> {
        let key = self.name.key(cx);
        let value = object.watch_own(cx, key, false)??;
        cx.heap.cached.push(object.into());
        self.object.set(Some(object.into()));
        self.value.set(Some(value));
        self.enlist(cx);
        Some(value)
    }
}

impl Object {
    /// Gives the value of an own data property, and makes any change to it flush the caches. With `may_lack`, likewise
    /// for its absence. `None` if that cannot be done.
    pub(super) fn watch_own(self, cx: &mut Realm, key: Key, may_lack: bool) -> Option<Option<Value>> {
        let header = key.cell()?.header();
        // The slots of the global object and of built-in instances are written behind the caches' back.
        let is_watchable = matches!(self.kind(), Kind::Ordinary | Kind::Function | Kind::Native)
            && self != cx.global_object()
            && self.hooks_for(key).is_none()
            // A map would flush the caches again and again.
            && !self.shape().dictionary.has_lost_keys.get()
            && header.small.get() < MOST_FLUSHES;
        let found = is_watchable.then(|| self.find_filled_slot(cx, key).ok())??;
        if found.map_or(!may_lack, |found| found.attributes.has(Attributes::ACCESSOR)) {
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
