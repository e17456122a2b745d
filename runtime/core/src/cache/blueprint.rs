//! Sites that make an object with all of its first properties at once.
//!
//! A site's name is its property names, with NUL between them. It remembers one prototype, which the
//! heap keeps from being reused until the next flush.

use super::{Action, Site};
use crate::heap::Kind;
use crate::object::ObjectCell;
use crate::object::shape::Shape;
use crate::{Attributes, Object, Realm, ToKey, Value};

impl Site {
    #[inline(always)]
    fn knows(&self, prototype: Value) -> bool {
        self.target.get() as u64 == prototype.bits()
    }

    fn learn_prototype(&self, cx: &mut Realm, prototype: Value) {
        cx.heap.cached.push(prototype);
        self.target.set(prototype.bits() as usize);
        self.enlist(cx);
    }

    /// Whether assigning these names to an heir of `prototype` would only add them.
    #[inline(always)]
    pub(crate) fn may_add(&self, cx: &mut Realm, prototype: Value) -> Option<()> {
        if self.knows(prototype) { Some(()) } else { self.check_additions(cx, prototype) }
    }

    #[cold]
    #[inline(never)]
    fn check_additions(&self, cx: &mut Realm, prototype: Value) -> Option<()> {
        let heir = cx.new_object_with_prototype(Some(prototype.as_object()?));
        let (flushes, mut is_watched) = (cx.caches.flushes, true);
        for name in self.name.split('\0') {
            let key = name.to_key(cx);
            is_watched &=
                heir.store_entry(cx, key).ok()?.filter(|entry| entry.action == Action::Add)?.cacheable;
        }
        if is_watched && cx.caches.flushes == flushes {
            self.learn_prototype(cx, prototype);
        }
        Some(())
    }

    /// An ordinary object with a value for each name. Unless `prototype` is an object, it is like `{}`.
    #[inline(always)]
    pub(crate) fn instantiate(&self, cx: &mut Realm, prototype: Value, values: &[Value]) -> Value {
        let room = self.slot.get().max(values.len() as u32);
        let object = cx.allocate_object(ObjectCell::new(Kind::Ordinary, 0, cx.common.object_shape), room);
        // Only now, as the allocation may have flushed the site and freed its shape.
        if !self.knows(prototype) {
            return self.instantiate_slowly(cx, prototype, values);
        }
        // SAFETY: the shape lives until the site is flushed, and has as many slots as there are values.
        unsafe {
            object.cell().slots.get().copy_from_nonoverlapping(values.as_ptr(), values.len());
            object.cell().shape.set(&*(self.shape.get() as *const Shape));
        }
        object.into()
    }

    #[cold]
    #[inline(never)]
    fn instantiate_slowly(&self, cx: &mut Realm, prototype: Value, values: &[Value]) -> Value {
        let parent: Object = prototype.as_object().unwrap_or(cx.object_prototype());
        let root = cx.ordinary_root(Some(parent));
        let traits = &parent.shape().dictionary;
        traits.has_blueprints.set(true);
        let room = u32::from(traits.heir_slots.get()).max(values.len() as u32);
        let object = cx.allocate_object(ObjectCell::new(Kind::Ordinary, 0, root), room);
        for (name, &value) in self.name.split('\0').zip(values) {
            object.init(cx, name, value, Attributes::ALL);
        }
        let shape = object.shape();
        if !shape.is_dictionary && shape.count.get() as usize == values.len() {
            self.shape.set(shape.address());
            self.slot.set(room);
            self.learn_prototype(cx, prototype);
        }
        crate::object::keep_alive(Some(parent));
        object.into()
    }
}
