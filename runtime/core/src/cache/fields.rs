//! Sites for the fields of classes, which are always own properties. Their key is an operand, since
//! each evaluation of a class makes new private names, so a site remembers the key with the shape.

use std::cell::Cell;

use super::site::{ShapeAddress, ShapeSite, impl_site, is_held};
use super::{Access, Entry};
use crate::object::shape::Shape;
use crate::{Key, Object, Realm, ToKey, Value};

pub struct PrivateSite {
    shape: ShapeAddress,
    /// The shape keeps it alive, so equal bits mean the same key.
    key: Cell<Option<Value>>,
    slot: Cell<u32>,
    misses: Cell<u8>,
    listed: Cell<bool>,
}

pub struct DefineSite {
    shape: ShapeAddress,
    /// The shape with the field.
    next: Cell<*const Shape>,
    /// The next shape keeps it alive, so equal bits mean the same key.
    key: Cell<Option<Value>>,
    slot: Cell<u32>,
    misses: Cell<u8>,
    listed: Cell<bool>,
}

impl_site!(ShapeSite for PrivateSite [shape]);
impl_site!(ShapeSite for DefineSite [shape]);

impl PrivateSite {
    /// The value of a private field, if the receiver has it.
    #[inline(always)]
    pub fn load_private(&self, cx: &mut Realm, receiver: Value, name: Value) -> Option<Value> {
        let (object, slot) = self.private_slot(cx, receiver, name)?;
        // SAFETY: the object's shape has this slot.
        Some(unsafe { object.slot_address(slot).read() })
    }

    /// Assigns to a private field, and says whether the receiver has it.
    #[inline(always)]
    pub fn store_private(&self, cx: &mut Realm, receiver: Value, name: Value, value: Value) -> bool {
        self.private_slot(cx, receiver, name)
            .map(|(object, slot)| object.store_slot(cx, slot, value))
            .is_some()
    }

    #[inline(always)]
    fn private_slot(&self, cx: &mut Realm, receiver: Value, name: Value) -> Option<(Object, u32)> {
        match self.matching(receiver).filter(|_| is_held(&self.key, name)) {
            Some(object) => Some((object, self.slot.get())),
            None => self.private_missed(cx, receiver, name),
        }
    }

    #[cold]
    #[inline(never)]
    fn private_missed(&self, cx: &mut Realm, receiver: Value, name: Value) -> Option<(Object, u32)> {
        let (object, key) = (receiver.as_object()?, name.as_symbol()?.to_key(cx));
        let (shape, slot) = (object.shape(), object.shape().find(key)?.slot);
        let entry =
            Entry { shape: shape.address(), slot, cacheable: !shape.is_dictionary, ..Entry::default() };
        if self.wants(&entry) {
            self.key.set(Some(name));
            self.slot.set(slot);
            self.fill_for(cx, entry.shape);
        }
        Some((object, slot))
    }
}

impl DefineSite {
    /// Adds a public or private field, or replaces a plain one, if that is all that defining it takes, and says whether it did.
    #[inline(always)]
    pub fn add_field(&self, cx: &mut Realm, receiver: Value, key: Value, value: Value) -> bool {
        let has_room = |object: &Object| self.slot.get() < object.header().small.get().into();
        let Some(object) = self.matching(receiver).filter(|_| is_held(&self.key, key)).filter(has_room)
        else {
            return self.add_missed(cx, receiver, key, value).is_some();
        };
        // SAFETY: there is room for the slot, and the next shape lives until the site is flushed.
        unsafe {
            object.direct_slots().add(self.slot.get() as usize).write(value);
            object.cell().shape.set(&*self.next.get());
        }
        cx.heap.barrier(object.0);
        true
    }

    #[cold]
    #[inline(never)]
    fn add_missed(&self, cx: &mut Realm, receiver: Value, name: Value, value: Value) -> Option<()> {
        let key: Key = name.as_symbol().map(|symbol| symbol.to_key(cx)).or_else(|| name.as_key(cx))?;
        let object = receiver.as_object().filter(|_| key.as_index().is_none())?;
        let known = cx.caches.table.find(object.shape().address(), key, Access::Define).copied();
        if let Some(entry) = known.filter(|entry| key.encoded() == name && self.wants(entry)) {
            self.key.set(Some(name));
            self.next.set(entry.target as *const Shape);
            self.slot.set(entry.slot);
            self.fill_for(cx, entry.shape);
        }
        if object.try_add_cached(cx, key, value) { Some(()) } else { self.replace(cx, object, key, value) }
    }

    /// What follows a spread mostly replaces one of its properties. To the site, that is an addition which keeps the shape.
    fn replace(&self, cx: &mut Realm, object: Object, key: Key, value: Value) -> Option<()> {
        let shape = object.is_plain_data().then(|| object.shape())?;
        let slot = shape.find(key)?.slot;
        if self.wants(&Entry { shape: shape.address(), slot, cacheable: true, ..Entry::default() }) {
            self.key.set(Some(key.encoded()));
            self.next.set(shape);
            self.slot.set(slot);
            self.fill_for(cx, shape.address());
        }
        object.store_slot(cx, slot, value);
        Some(())
    }
}
