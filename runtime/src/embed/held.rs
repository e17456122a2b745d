//! The user's data inside the heap. Its `Drop` is the user's code, which must not run in the middle of a
//! collection, so it waits for the next callback or for the end of the call.

use std::rc::{Rc, Weak};

use jsmelt_core::{self as core, Object, Payload, Tracer};

use crate::embed::session::{Session, Shared};

/// What each is taken to own, to pace collections. The collector cannot see into it.
const ASSUMED_BYTES: usize = 4 << 10;

pub trait Holdable: 'static {
    fn trace(&self, _tracer: &mut Tracer) {}

    /// What it is known to own, which counts towards the memory limit.
    fn bytes(&self) -> usize {
        0
    }
}

pub struct Held<T: Holdable> {
    pub item: Option<T>,
    pub owner: Weak<Shared>,
}

impl<T: Holdable> core::Trace for Held<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.item.iter().for_each(|item| item.trace(tracer));
    }
}

impl<T: Holdable> Payload for Held<T> {
    fn external_bytes(&self) -> usize {
        self.item.as_ref().map_or(0, T::bytes)
    }
}

impl<T: Holdable> Drop for Held<T> {
    fn drop(&mut self) {
        if let Some(owner) = self.owner.upgrade() {
            owner.collected.borrow_mut().push(Box::new(self.item.take()));
        }
    }
}

impl Session<'_> {
    pub fn hold<T: Holdable>(&mut self, prototype: Option<Object>, item: T) -> core::Instance<Held<T>> {
        let held =
            self.cx.new_instance(prototype, Held { item: Some(item), owner: Rc::downgrade(self.shared) });
        self.cx.note_external_bytes(ASSUMED_BYTES);
        held
    }
}

impl Shared {
    #[inline]
    pub fn has_collected(&self) -> bool {
        !self.collected.borrow().is_empty()
    }

    #[cold]
    pub fn drop_collected(&self) {
        drop(self.collected.take());
    }
}
