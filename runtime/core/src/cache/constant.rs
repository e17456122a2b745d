//! Sites for a property that is set once on one object, such as a namespace or a constructor.
//!
//! The site holds the object itself and the value. The object is watched as a prototype is, so a change
//! flushes the site.

use super::{INHERITED, Site};
use crate::heap::{Kind, state};
use crate::{Attributes, Object, Realm, Value};

/// A name that has flushed the caches this often is no constant.
const MOST_FLUSHES: u8 = 4;

impl Site {
    #[inline(always)]
    pub(crate) fn cached_constant(&self, receiver: Value) -> Option<Value> {
        (self.shape.get() as u64 == receiver.bits()).then(|| Value::from_bits(self.target.get() as u64))
    }

    /// The value of an own data property, which an empty site takes. Finding it runs no script.
    #[inline]
    pub(crate) fn learn_constant(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        let object = receiver.as_object().filter(|_| self.shape.get() == 0 && self.room.get() == 0)?;
        let value = self.watch(cx, object);
        // It is not worth trying again.
        self.room.set(value.is_none().into());
        value
    }

    #[cold]
    fn watch(&self, cx: &mut Realm, object: Object) -> Option<Value> {
        let key = self.key(cx);
        let header = key.cell()?.header();
        // The slots of the global object and of built-in instances are written behind the caches' back.
        let is_watchable = matches!(object.kind(), Kind::Ordinary | Kind::Function | Kind::Native)
            && object != cx.global_object()
            && header.small.get() < MOST_FLUSHES;
        let found = is_watchable.then(|| object.find_filled_slot(cx, key).ok())???;
        if found.attributes.has(Attributes::ACCESSOR) {
            return None;
        }
        object.become_dictionary(cx).dictionary.watched.set(true);
        object.header().add_state(state::GUARDED);
        header.set_flag(INHERITED, true);
        self.hold_constant(cx, object)?;
        let value = object.slot(found.slot).get();
        cx.heap.cached.push(object.into());
        self.shape.set(object.0.address());
        self.target.set(value.bits() as usize);
        self.enlist(cx);
        Some(value)
    }
}
