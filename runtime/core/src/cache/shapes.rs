//! What a shape remembers until the next flush. It serves every site, however many shapes a site meets.

use std::cell::Cell;

use super::site::{PropertySite, SiteName};
use super::{Access, Action, Entry, LoadSite, WaySite};
use crate::heap::CellRef;
use crate::object::shape::{Class, Shape, ShapeRef};
use crate::{Callee, Key, Object, Realm, Value};

const FEWEST_METHODS: usize = 4;
/// Past this, names whose selectors collide take turns.
const MOST_METHODS: usize = 256;
const NO_SLOT: u32 = u32::MAX;

/// Which function of an inherited property is wanted. It goes in the low bits of the key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Method,
    Getter,
    Setter,
}

/// Its size is a power of two, so that a masked selector is an offset.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Method {
    key: u64,
    function: Callee,
}

/// No key has these bits, with or without an atom.
const NO_METHOD: Method =
    Method { key: 3, function: Callee { value: Value::UNDEFINED, code: std::ptr::null() } };

/// The shape that follows from adding the field in one slot.
pub(crate) struct Transition {
    slot: Cell<u32>,
    next: Cell<*const Shape>,
}

pub(crate) struct ShapeCache {
    /// By selector: the number that the compiler gives a name, so that the methods of a class are in a row.
    methods: Cell<*mut Method>,
    /// The offset of the last. Their number is a power of two, and they are owned unless this is zero.
    mask: Cell<usize>,
    is_listed: Cell<bool>,
    /// For an assignment, which must meet no setter on the way, and for a definition.
    pub assigned: Transition,
    pub defined: Transition,
    /// The shape of the same properties with no layout.
    plain: Cell<Option<ShapeRef>>,
}

impl Default for ShapeCache {
    fn default() -> ShapeCache {
        let transition = || Transition { slot: Cell::new(NO_SLOT), next: Cell::new(std::ptr::null()) };
        ShapeCache {
            methods: Cell::new(std::ptr::from_ref(&NO_METHOD).cast_mut()),
            mask: Cell::new(0),
            is_listed: Cell::new(false),
            assigned: transition(),
            defined: transition(),
            plain: Cell::new(None),
        }
    }
}

impl Transition {
    #[inline(always)]
    pub fn by(&self, slot: u32) -> Option<ShapeRef> {
        // SAFETY: the two are set together, and the shape lives until this cache is flushed.
        (self.slot.get() == slot).then(|| unsafe { &*self.next.get() })
    }
}

impl ShapeCache {
    pub(super) fn clear(&self) {
        self.free_methods();
        self.assigned.slot.set(NO_SLOT);
        self.defined.slot.set(NO_SLOT);
        self.plain.set(None);
        self.is_listed.set(false);
    }

    fn free_methods(&self) {
        let methods = self.methods.replace(std::ptr::from_ref(&NO_METHOD).cast_mut());
        let count = self.method_count();
        if self.mask.take() != 0 {
            // SAFETY: `resize` leaked a box of this length, which nothing borrows between operations.
            drop(unsafe { Box::from_raw(std::ptr::slice_from_raw_parts_mut(methods, count)) });
        }
    }

    /// The old entries go, as they do not know their selectors. Each comes back with one miss.
    fn resize(&self, count: usize) {
        self.free_methods();
        self.methods.set(Box::into_raw(vec![NO_METHOD; count].into_boxed_slice()).cast());
        self.mask.set((count - 1) * size_of::<Method>());
    }

    fn method_count(&self) -> usize {
        self.mask.get() / size_of::<Method>() + 1
    }

    #[inline(always)]
    fn place(&self, selector: u32) -> *mut Method {
        self.methods.get().wrapping_byte_add((selector as usize * size_of::<Method>()) & self.mask.get())
    }

    #[inline(always)]
    fn method(&self, selector: u32) -> Method {
        // SAFETY: the mask keeps the position in bounds.
        unsafe { self.place(selector).read() }
    }
}

impl Drop for ShapeCache {
    fn drop(&mut self) {
        self.free_methods();
    }
}

impl Realm {
    /// The cache of a shape, which the next flush will clear.
    fn cache_to_fill(&mut self, shape: ShapeRef) -> &'static ShapeCache {
        if !shape.cache.is_listed.replace(true) {
            self.caches.filled_shapes.push(shape);
        }
        &shape.cache
    }

    pub(crate) fn shape_without_layout(&mut self, shape: ShapeRef) -> ShapeRef {
        shape.cache.plain.get().unwrap_or_else(|| {
            let root = self.root_shape(shape.prototype.get(), Class::Ordinary);
            let plain = self.extend_shape(root, shape, |entry| entry.attributes);
            self.cache_to_fill(shape).plain.set(Some(plain));
            plain
        })
    }
}

impl Object {
    /// Lets the next object of this shape add the field without a lookup, if the table knows how.
    #[inline]
    pub(crate) fn learn_transition(self, cx: &mut Realm, key: Key, access: Access) {
        let shape = self.shape();
        let transition =
            if matches!(access, Access::Store) { &shape.cache.assigned } else { &shape.cache.defined };
        if transition.slot.get() == NO_SLOT
            && let Some(&Entry { action: Action::Add, slot, target, .. }) =
                cx.caches.table.find(shape.address(), key, access)
        {
            cx.cache_to_fill(shape);
            transition.slot.set(slot);
            transition.next.set(target as *const Shape);
        }
    }
}

impl SiteName {
    /// The function that an object inherits under this name, if its shape knows.
    #[inline(always)]
    pub(crate) fn inherited(&self, receiver: Value, selector: u32, role: Role) -> Option<Callee> {
        let Method { key, function } = receiver.as_object()?.shape().cache.method(selector);
        (key == self.atom.get().map_or(0, Value::bits) | role as u64).then_some(function)
    }
}

/// For sites that ask shapes for what their objects inherit.
pub(crate) trait Dispatch: PropertySite {
    /// Finds the function for [`SiteName::inherited`], with no script run, and tells the shape if it will stay so.
    fn learn_inherited(&self, cx: &mut Realm, object: Object, selector: u32, role: Role) -> Option<Value> {
        let wanted = if role == Role::Method { Action::Slot } else { Action::Accessor };
        let global = cx.global_object().0.address();
        let suits =
            |entry: &Entry| entry.action == wanted && entry.cacheable && ![0, global].contains(&entry.target);
        let entry = self.name().quiet_entry(cx, object).filter(suits)?;
        let held = entry.slot_value(object);
        let function = if role == Role::Method { held } else { held.scope().get(role as u32 - 1) };
        let (shape, key) = (object.shape(), self.name().key(cx).bits() | role as u64);
        let (count, is_free) =
            (shape.cache.method_count(), shape.cache.method(selector).key == NO_METHOD.key);
        if !function.is_callable() || !is_free && count == MOST_METHODS && !self.is_due() {
            return Some(function);
        }
        self.name().hold_constant(cx, Object(CellRef::at(entry.target)))?;
        // That may have flushed, after which a new lookup must set the watches again.
        self.name().quiet_entry(cx, object).filter(suits)?;
        let cache = cx.cache_to_fill(shape);
        if cache.mask.get() == 0 || !is_free && count < MOST_METHODS {
            let count = FEWEST_METHODS.max(cache.method_count() * 2);
            cx.note_external_bytes(count * size_of::<Method>());
            cache.resize(count);
        }
        // SAFETY: the mask keeps the position in bounds, and the entries are owned by now.
        unsafe { cache.place(selector).write(Method { key, function: Callee::of(function) }) };
        Some(function)
    }
}

impl Dispatch for LoadSite {}
impl Dispatch for WaySite {}
