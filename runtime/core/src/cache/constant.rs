//! Sites for a property that is set once on one object, such as a namespace or a constructor.
//!
//! The site holds the object itself and the value. The object is watched as a prototype is, so a change
//! flushes the site.

use std::cell::Cell;

use super::INHERITED;
use super::site::{Site, SiteName, impl_site, is_held};
use crate::heap::{Kind, state};
use crate::{Attributes, Object, Realm, Value};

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
        let header = key.cell()?.header();
        // The slots of the global object and of built-in instances are written behind the caches' back.
        let is_watchable = matches!(object.kind(), Kind::Ordinary | Kind::Function | Kind::Native)
            && object != cx.global_object()
            // A map would flush the caches again and again.
            && !object.shape().dictionary.has_lost_keys.get()
            && header.small.get() < MOST_FLUSHES;
        let found = is_watchable.then(|| object.find_filled_slot(cx, key).ok())???;
        if found.attributes.has(Attributes::ACCESSOR) {
            return None;
        }
        object.become_dictionary(cx).dictionary.watched.set(true);
        object.header().add_state(state::GUARDED);
        header.set_flag(INHERITED, true);
        self.name.hold_constant(cx, object)?;
        let value = object.slot(found.slot).get();
        cx.heap.cached.push(object.into());
        self.object.set(Some(object.into()));
        self.value.set(Some(value));
        self.enlist(cx);
        Some(value)
    }
}
