//! Sites that hold an inherited method itself, wherever its slot is.

use std::cell::Cell;

use super::site::{PropertySite, ShapeAddress, ShapeSite, SiteName, impl_site};
use super::{Action, Entry};
use crate::heap::CellRef;
use crate::{Object, Realm, Value};

#[repr(C)]
pub struct MethodSite {
    shape: ShapeAddress,
    /// What the receiver inherits, or `undefined` if it has no such property.
    inherited: Cell<Option<Value>>,
    /// Otherwise, the slot of its own method.
    slot: Cell<u32>,
    misses: Cell<u8>,
    listed: Cell<bool>,
    name: SiteName,
}

/// Only inherited closures of one function fill it.
#[repr(C)]
pub struct WaySite {
    shape: ShapeAddress,
    method: Cell<Option<Value>>,
    misses: Cell<u8>,
    listed: Cell<bool>,
    name: SiteName,
}

impl_site!(PropertySite for MethodSite [shape, inherited]);
impl_site!(PropertySite for WaySite [shape, method]);

impl WaySite {
    #[inline(always)]
    pub(crate) fn held_method(&self, receiver: Value) -> Option<Value> {
        // SAFETY: the shape and the method are set and cleared together.
        self.matching(receiver).map(|_| unsafe { self.method.get().unwrap_unchecked() })
    }

    /// Objects of this one's shape must inherit `method` until the next flush.
    pub(crate) fn hold_method(&self, cx: &mut Realm, object: Object, method: Value) {
        self.method.set(Some(method));
        self.fill_for(cx, object.shape().address());
    }
}

impl MethodSite {
    #[inline(always)]
    pub(crate) fn cached_method(&self, receiver: Value) -> Option<Value> {
        let object = self.matching(receiver)?;
        Some(match self.inherited.get() {
            // SAFETY: the shape has this slot.
            None => unsafe { object.direct_slot(self.slot.get()) },
            Some(method) => method,
        })
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn load_method_quietly(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        self.load_from_table(cx, receiver, true).or_else(|| self.learn_method(cx, receiver))
    }

    #[inline(never)]
    fn learn_method(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        let (object, entry) = self.name.quiet_lookup(cx, receiver)?;
        let method = entry.load_quietly(cx, object, receiver)?;
        let is_inherited = entry.target != 0;
        let is_stable = entry.target != cx.global_object().0.address() && method.is_object();
        // The slot of an inherited method is not kept, so it need not be in reach.
        let entry = Entry { overflows: entry.overflows && !is_inherited, ..entry };
        if entry.action == Action::Slot && receiver.is_object() && is_stable && self.wants(&entry) {
            if is_inherited {
                self.name.hold_constant(cx, Object(CellRef::at(entry.target)))?;
                // That may have flushed, after which a new lookup must set the watches again.
                self.name.quiet_entry(cx, object)?;
            }
            self.fill(cx, &entry, is_inherited.then_some(method));
        } else if entry.action == Action::Missing && receiver.is_object() && self.wants(&entry) {
            self.fill(cx, &entry, Some(method));
        }
        Some(method)
    }

    fn fill(&self, cx: &mut Realm, entry: &Entry, inherited: Option<Value>) {
        self.inherited.set(inherited);
        self.slot.set(entry.slot);
        self.fill_for(cx, entry.shape);
    }
}
