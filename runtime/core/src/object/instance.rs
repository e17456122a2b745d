//! Objects that carry Rust data: what the specification calls internal slots.

use std::any::TypeId;
use std::marker::PhantomData;

use super::shape::Class;
use super::{ObjectCell, flag};
use crate::function::Entry;
use crate::heap::{CellRef, Kind};
use crate::{Exotic, NativeFn, Object, Realm, Trace, Tracer, Value};

/// The Rust data of an [`Instance`]. It is dropped when the object is collected, and must not touch
/// the values that it holds then.
pub trait Payload: Trace + Sized + 'static {
    const EXOTIC: Option<&'static Exotic> = None;
    /// Asks for `trace_ephemerons` and `sweep_weak` in each collection that reaches the payload.
    const WEAK: bool = false;
    /// Room for this many properties in the object itself.
    const SLOTS: u32 = 0;

    /// Visits the values whose keys are live. It is called again until nothing new is found.
    fn trace_ephemerons(&self, _tracer: &mut Tracer) {}

    /// Forgets every weakly held value that is not live.
    fn sweep_weak(&mut self, _tracer: &Tracer) {}

    /// The memory that it owns outside the heap, which paces collections.
    fn external_bytes(&self) -> usize {
        0
    }
}

/// A payload's functions, with its type erased.
struct Methods {
    type_id: TypeId,
    scan: fn(CellRef, &mut Tracer),
    trace_ephemerons: fn(CellRef, &mut Tracer),
    sweep_weak: fn(CellRef, &Tracer),
    external_bytes: fn(CellRef) -> usize,
    drop: fn(CellRef),
}

pub(crate) const NOT_CALLABLE: Entry = |_, _, _, _| Ok(Value::UNDEFINED);

#[repr(C)]
struct InstanceCell<T> {
    object: ObjectCell,
    /// Where a function has its own, so that a call need not tell them apart.
    entry: Entry,
    methods: &'static Methods,
    payload: T,
}

/// An object whose payload is a `T`.
#[repr(transparent)]
pub struct Instance<T>(Object, PhantomData<*const T>);

impl<T> Clone for Instance<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Instance<T> {}

impl<T> From<Instance<T>> for Value {
    fn from(instance: Instance<T>) -> Value {
        instance.0.into()
    }
}

impl<T> Instance<T> {
    #[inline(always)]
    pub fn object(self) -> Object {
        self.0
    }
}

impl<T: Payload> Instance<T> {
    const METHODS: Methods = Methods {
        type_id: TypeId::of::<T>(),
        scan: |cell, tracer| {
            Self::payload_in(cell).trace(tracer);
            if T::WEAK {
                tracer.weak.push(cell);
            }
        },
        trace_ephemerons: |cell, tracer| Self::payload_in(cell).trace_ephemerons(tracer),
        sweep_weak: |cell, tracer| Self::payload_in(cell).sweep_weak(tracer),
        external_bytes: |cell| Self::payload_in(cell).external_bytes(),
        // SAFETY: the collector finalises each instance once, when nothing can reach it.
        drop: |cell| unsafe { std::ptr::drop_in_place(Self::payload_in(cell)) },
    };

    #[inline(always)]
    fn pointer(cell: CellRef) -> *mut T {
        cell.field(std::mem::offset_of!(InstanceCell<T>, payload))
    }

    #[inline(always)]
    fn payload_in<'a>(cell: CellRef) -> &'a mut T {
        // SAFETY: the cell holds a `T`, and callers have the realm exclusively, so no other borrow exists.
        unsafe { &mut *Self::pointer(cell) }
    }

    /// The realm is borrowed so that no script, collection or `write` can happen meanwhile.
    #[inline(always)]
    pub fn read(self, _cx: &Realm) -> &T {
        // SAFETY: the cell holds a `T`, and a mutable borrow of it would need the realm.
        unsafe { &*Self::pointer(self.0.0) }
    }

    #[inline(always)]
    pub fn write(self, cx: &mut Realm) -> &mut T {
        cx.heap.barrier(self.0.0);
        Self::payload_in(self.0.0)
    }

    /// Like `write`, for changes that store no value.
    #[inline(always)]
    pub fn write_untraced(self, _cx: &mut Realm) -> &mut T {
        Self::payload_in(self.0.0)
    }

    /// # Safety
    /// The object's payload must be a `T`.
    #[inline(always)]
    pub(crate) unsafe fn assume(object: Object) -> Self {
        Instance(object, PhantomData)
    }
}

#[inline]
fn methods(cell: CellRef) -> &'static Methods {
    // SAFETY: callers have checked the kind, and this prefix is the same for every payload.
    unsafe { cell.view::<InstanceCell<()>>() }.methods
}

pub(crate) fn scan(cell: CellRef, tracer: &mut Tracer) {
    (methods(cell).scan)(cell, tracer);
}

pub(crate) fn trace_ephemerons(cell: CellRef, tracer: &mut Tracer) {
    (methods(cell).trace_ephemerons)(cell, tracer);
}

pub(crate) fn sweep_weak(cell: CellRef, tracer: &Tracer) {
    (methods(cell).sweep_weak)(cell, tracer);
}

pub(crate) fn external_bytes(cell: CellRef) -> usize {
    (methods(cell).external_bytes)(cell)
}

pub(crate) fn finalize(cell: CellRef) {
    (methods(cell).drop)(cell);
}

impl Object {
    /// Whether it holds Rust data that none of its properties shows.
    pub fn has_hidden_data(self) -> bool {
        self.kind() == Kind::Instance && self.exotic().is_none()
    }

    #[inline]
    pub fn downcast<T: Payload>(self) -> Option<Instance<T>> {
        let has_payload = matches!(self.kind(), Kind::Instance | Kind::TypedArray | Kind::CallableInstance);
        (has_payload && methods(self.0).type_id == TypeId::of::<T>()).then_some(Instance(self, PhantomData))
    }
}

impl Value {
    #[inline]
    pub fn downcast<T: Payload>(self) -> Option<Instance<T>> {
        self.as_object()?.downcast()
    }
}

/// A payload whose functions can be called. Its instances come from [`Realm::new_callable`].
pub trait Callable: Payload {
    /// Finds its own object in [`Realm::callee`], and tells `new` by [`Realm::new_target`].
    const CALL: NativeFn;
}

impl Realm {
    /// Values in a `Vec` or `Box` are not safe until the payload is in its object: add them afterwards.
    #[inline]
    pub fn new_instance<T: Payload>(&mut self, prototype: Option<Object>, payload: T) -> Instance<T> {
        self.new_instance_of_kind(Kind::Instance, prototype, payload, NOT_CALLABLE)
    }

    /// An instance with the prototype and the properties of `model`, a plain object that has a property for each of
    /// [`Payload::SLOTS`].
    #[inline]
    pub fn new_instance_like<T: Payload>(&mut self, model: Object, payload: T) -> Instance<T> {
        const { assert!(align_of::<T>() <= 16 && T::EXOTIC.is_none() && !std::mem::needs_drop::<T>()) };
        let shape = model.shape_to_share(T::SLOTS as usize);
        let (object, methods) = (ObjectCell::new(Kind::Instance, 0, shape), &Instance::<T>::METHODS);
        let object =
            self.allocate_object(InstanceCell { object, entry: NOT_CALLABLE, methods, payload }, T::SLOTS);
        // SAFETY: the new cell has room for as many slots as the model uses.
        unsafe {
            object.cell().slots.get().copy_from_nonoverlapping(model.direct_slots(), T::SLOTS as usize)
        };
        Instance(object, PhantomData)
    }

    pub fn new_callable<T: Callable>(
        &mut self,
        prototype: Option<Object>,
        payload: T,
        is_constructor: bool,
    ) -> Instance<T> {
        let entry: Entry = |cx, _, this, args| (T::CALL)(cx, this, args);
        let instance = self.new_instance_of_kind(Kind::CallableInstance, prototype, payload, entry);
        instance.0.header().set_flag(flag::CONSTRUCTOR, is_constructor);
        instance
    }

    #[inline]
    pub(crate) fn new_instance_of_kind<T: Payload>(
        &mut self,
        kind: Kind,
        prototype: Option<Object>,
        payload: T,
        entry: Entry,
    ) -> Instance<T> {
        const { assert!(align_of::<T>() <= 16) };
        let root = self.ordinary_root(prototype);
        let (object, methods) = (ObjectCell::new(kind, 0, root), &Instance::<T>::METHODS);
        let object = self.allocate_object(InstanceCell { object, entry, methods, payload }, T::SLOTS);
        super::keep_alive(prototype);
        if let Some(exotic) = T::EXOTIC {
            object.header().set_flag(flag::EXOTIC, true);
            object.cell().shape.set(self.root_shape(prototype, Class::Exotic(exotic)));
        }
        if std::mem::needs_drop::<T>() {
            self.heap.finalizable.push(object.0);
            self.note_external_bytes(external_bytes(object.0));
            self.collect_if_due();
        }
        Instance(object, PhantomData)
    }
}
