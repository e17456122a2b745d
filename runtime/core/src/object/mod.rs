//! Objects: their cells in the heap, and making them.

mod array;
mod descriptor;
mod elements;
mod exotic;
pub(crate) mod instance;
mod internal_methods;
mod keys;
pub(crate) mod layout;
mod list;
mod operations;
pub(crate) mod shape;
mod slots;
mod storage;
pub(crate) mod table;
mod wrapper;

use std::cell::Cell;

pub use descriptor::{Attributes, Content, Descriptor, Property};
pub(crate) use elements::MOST_DENSE;
pub use exotic::Exotic;
pub use instance::{Callable, Instance, Payload};
pub(crate) use internal_methods::call_getter;
pub use keys::Keys;
pub use list::List;
pub use operations::Integrity;
use shape::ShapeRef;

use crate::heap::{CellRef, Header, Kind, state};
use crate::{Realm, Tracer, Value};

/// Bits of an object's [`Header::flags`].
pub(crate) mod flag {
    pub const CONSTRUCTOR: u8 = 1;
    /// `new` makes the receiver before it calls this function.
    pub const GETS_THIS: u8 = 2;
    pub const NOT_EXTENSIBLE: u8 = 4;
    /// Some indices are in the dictionary.
    pub const SPARSE: u8 = 8;
    pub const EXOTIC: u8 = 16;
    /// The dense elements are not configurable.
    pub const SEALED: u8 = 32;
    /// An array whose `length` is read-only.
    pub const LENGTH_LOCKED: u8 = 64;
    /// The shape is of the class `LazyFunction`.
    pub const LAZY: u8 = 128;
}

/// The slots of an object about which nothing is known.
const DEFAULT_SLOTS: u32 = 4;

#[repr(C)]
pub(crate) struct ObjectCell {
    pub header: Header,
    pub shape: Cell<ShapeRef>,
    /// Into this cell, or into a buffer. An object with a layout has its slots here instead.
    pub slots: Cell<*mut Value>,
    /// Likewise, or to a shared empty extent. The extent lies just before.
    pub elements: Cell<*mut Value>,
}

impl ObjectCell {
    /// An object with no room for slots or elements.
    #[inline(always)]
    pub fn new(kind: Kind, flags: u8, shape: ShapeRef) -> ObjectCell {
        ObjectCell {
            header: Header::new(kind, flags, 0, 0),
            shape: Cell::new(shape),
            slots: Cell::new(std::ptr::dangling_mut()),
            elements: Cell::new(elements::none()),
        }
    }
}

/// A script object. `==` compares identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Object(pub(crate) CellRef);

impl Object {
    #[inline(always)]
    pub(crate) fn cell(self) -> &'static ObjectCell {
        // SAFETY: every object is as large as an `ObjectCell`, whose last two fields take any bits.
        unsafe { self.0.view() }
    }

    #[inline(always)]
    pub(crate) fn header(self) -> &'static Header {
        self.0.header()
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> Kind {
        self.0.kind()
    }

    #[inline(always)]
    pub(crate) fn shape(self) -> ShapeRef {
        self.cell().shape.get()
    }

    #[inline(always)]
    pub(crate) fn has_flag(self, flags: u8) -> bool {
        self.header().has_flag(flags)
    }

    #[inline(always)]
    pub fn is_callable(self) -> bool {
        self.kind() >= Kind::CallableInstance
    }

    pub fn is_constructor(self) -> bool {
        self.has_flag(flag::CONSTRUCTOR)
    }

    /// Whether this is an array itself, not a proxy for one.
    #[inline]
    pub fn is_array(self) -> bool {
        matches!(self.kind(), Kind::Array | Kind::SparseArray)
    }

    /// Only a proxy has a say in what its prototype is. It stores none.
    #[inline(always)]
    pub(crate) fn is_proxy(self) -> bool {
        self.has_flag(flag::EXOTIC) && self.exotic().is_some_and(|exotic| exotic.get_prototype_of.is_some())
    }

    pub fn is_error(self) -> bool {
        self.kind() == Kind::Error
    }

    /// Whether this is an arguments object that aliases no parameter.
    pub fn is_unmapped_arguments(self) -> bool {
        self.kind() == Kind::Arguments
    }

    /// Whether this is an ordinary object with no internal slots.
    pub fn is_plain(self) -> bool {
        self.kind() == Kind::Ordinary
    }

    /// Whether this built-in still has its first prototype and every property of its table.
    /// Additions do not count.
    #[inline]
    pub fn is_pristine(self) -> bool {
        self.shape().dictionary.pristine.get()
    }

    /// Whether the object has no property of its own beyond its dense elements and an array's `length`.
    #[inline]
    pub fn has_no_named_properties(self) -> bool {
        self.shape().count.get() == 0 && !self.has_flag(flag::LAZY | flag::EXOTIC)
    }

    /// How many properties it has beyond its dense elements, counting some that were deleted.
    #[inline]
    pub fn named_property_count(self) -> u32 {
        self.shape().count.get()
    }

    /// What the first named property holds. It is a script value only if that is an ordinary data property.
    #[inline]
    pub fn first_slot(self) -> Option<Value> {
        (!self.has_layout() && self.shape().used.get() != 0).then(|| self.slot(0).get())
    }

    /// Assigns to the first property if the object has the shape of `model`, in which that must be a writable
    /// data property. Says whether it did.
    #[inline]
    pub fn try_replace_first(self, model: Object, value: i32) -> bool {
        let is_alike = std::ptr::eq(self.shape(), model.shape()) && !self.header().has_state(state::GUARDED);
        let is_possible = is_alike && self.first_slot().is_some();
        if is_possible {
            self.slot(0).set(Value::int(value));
        }
        is_possible
    }

    /// # Panics
    /// Unless this is a plain object with so many slots, and a shape that another may have too.
    #[inline(always)]
    fn shape_to_share(self, slots: usize) -> ShapeRef {
        let shape = self.shape();
        let is_shareable = self.is_plain() && !self.has_layout() && !shape.is_dictionary;
        assert!(is_shareable && shape.used.get() as usize == slots, "the model has another shape");
        shape
    }

    /// The prototype as stored, without asking a proxy.
    #[inline(always)]
    pub fn stored_prototype(self) -> Option<Object> {
        self.shape().prototype.get()
    }

    #[inline]
    pub(crate) fn scan(self, tracer: &mut Tracer) {
        let header = self.header();
        self.shape().trace(tracer);
        self.scan_slots(tracer);
        tracer.visit_all(self.elements());
        if header.has_state(state::ELEMENT_BUFFER) {
            tracer.keep_buffer(self.element_buffer());
        }
        match self.kind() {
            Kind::Function | Kind::Native => self.scan_function(tracer),
            Kind::Instance | Kind::TypedArray | Kind::CallableInstance => instance::scan(self.0, tracer),
            _ => {}
        }
    }
}

impl Realm {
    /// Makes an object of `head`, followed by room for at least `slots` slots. Something else
    /// must keep its shape alive through the allocation.
    #[inline(always)]
    pub(crate) fn allocate_object<T>(&mut self, head: T, slots: u32) -> Object {
        let size = (size_of::<T>() + slots as usize * 8).next_multiple_of(16);
        let object = Object(self.allocate(size, head));
        object.cell().slots.set(object.0.field(size_of::<T>()));
        object.header().small.set(((size - size_of::<T>()) / 8).min(u8::MAX.into()) as u8);
        object
    }

    /// An object like `{}`.
    #[inline]
    pub fn new_object(&mut self) -> Object {
        self.allocate_object(ObjectCell::new(Kind::Ordinary, 0, self.common.object_shape), DEFAULT_SLOTS)
    }

    /// An object with the prototype and the properties of `model`, a plain object, but with these values.
    #[inline]
    pub fn new_object_like<const N: usize>(&mut self, model: Object, values: [Value; N]) -> Object {
        let object =
            self.allocate_object(ObjectCell::new(Kind::Ordinary, 0, model.shape_to_share(N)), N as u32);
        keep_alive(Some(model));
        // SAFETY: the new cell has room for as many slots as the shape uses.
        unsafe { object.cell().slots.get().cast::<[Value; N]>().write(values) };
        object
    }

    /// OrdinaryObjectCreate.
    #[inline]
    pub fn new_object_with_prototype(&mut self, prototype: Option<Object>) -> Object {
        self.new_object_of_kind(Kind::Ordinary, prototype)
    }

    #[inline]
    pub(crate) fn new_object_of_kind(&mut self, kind: Kind, prototype: Option<Object>) -> Object {
        let root = self.ordinary_root(prototype);
        let slots =
            prototype.map_or(DEFAULT_SLOTS, |prototype| prototype.shape().dictionary.heir_slots.get().into());
        let object = self.allocate_object(ObjectCell::new(kind, 0, root), slots);
        // The prototype keeps the root shape alive through the allocation.
        keep_alive(prototype);
        object
    }
}

/// Makes sure that the collector can see `value` up to this point.
#[inline(always)]
pub(crate) fn keep_alive(value: Option<Object>) {
    let address = value.map_or(0, |object| object.0.address());
    // SAFETY: this is an empty instruction.
    unsafe { std::arch::asm!("/* {} */", in(reg) address, options(nomem, nostack, preserves_flags)) };
}

/// Copies a few values that have just been put on the stack. `memcpy` would read two at once, and a processor cannot
/// forward two stores to one load: it waits for both to finish.
///
/// # Safety
/// `target` must have room for the values, and not overlap them.
#[inline(always)]
pub(crate) unsafe fn write_values(target: *mut Value, values: &[Value]) {
    let mut index = 0;
    while index < values.len() {
        // SAFETY: the caller vouches for the room.
        unsafe { target.add(index).write_volatile(values[index]) };
        index += 1;
    }
}
