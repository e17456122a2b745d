//! The realm: one heap, one global object, and everything else that a running script needs.

use std::any::{Any, TypeId};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::cache::Caches;
use crate::cache::module::SiteStorage;
use crate::error::{ErrorKind, Pending};
use crate::function::Frame;
use crate::heap::{CellRef, Heap};
use crate::intrinsic::RecentIntrinsics;
use crate::limits::Limits;
use crate::object::layout::Registry;
use crate::object::shape::{Class, ShapeRef, Shapes};
use crate::stack::Stacks;
use crate::string::Atoms;
use crate::{
    Attributes, BigIntOps, Intrinsic, Key, Object, SiteTable, Symbol, ToKey, Trace, Tracer, Trust, Value,
    WellKnown,
};

/// The built-ins that the language itself refers to.
pub struct CoreLibrary {
    /// What the global object starts with.
    pub globals: &'static [crate::Member],
    /// The realm makes these three objects, so their `create` only returns
    /// [`Realm::object_prototype`], [`Realm::function_prototype`] or [`Realm::array_prototype`].
    pub object_prototype: &'static Intrinsic,
    pub function_prototype: &'static Intrinsic,
    pub array_prototype: &'static Intrinsic,
    pub string_prototype: &'static Intrinsic,
    pub number_prototype: &'static Intrinsic,
    pub boolean_prototype: &'static Intrinsic,
    pub symbol_prototype: &'static Intrinsic,
    pub bigint_prototype: &'static Intrinsic,
    pub math: &'static Intrinsic,
    pub error_prototype: fn(ErrorKind) -> &'static Intrinsic,
    pub throw_type_error: &'static Intrinsic,
    /// `Array.prototype.values`.
    pub array_values: &'static Intrinsic,
}

/// What the core needs so often that it must not look it up. All of it is permanent.
pub(crate) struct Common {
    pub object_shape: ShapeRef,
    pub array_shape: ShapeRef,
    pub function_shape: ShapeRef,
    pub global: Object,
    pub lexicals: Object,
    /// Its first slot is `undefined`, so a cache can name it as the holder of a missing property.
    pub nothing: Object,
    pub length: Key,
    pub name: Key,
    pub prototype: Key,
    pub primitive_prototypes: [Option<Object>; 5],
    pub arguments_models: [Option<Object>; 2],
}

const STATE_HINTS: usize = 256;

trait State: Any + Trace {}

impl<T: Any + Trace> State for T {}

/// Raw values belong to one realm, and may be used only inside [`Realm::enter`].
#[repr(C)]
pub struct Realm {
    /// The source line that the running function has reached. Emitted code sets it.
    pub line: u32,
    pub(crate) frame: *const Frame,
    pub(crate) stack_limit: usize,
    pub(crate) common: Common,
    /// Carries live values from a failed guard to the generic code, which reads them at once.
    pub(crate) spills: [Value; crate::fast::SPILL_SLOTS],
    /// The same for the way back, with the loop to start at.
    pub(crate) carried: [Value; crate::fast::SPILL_SLOTS],
    pub(crate) reentry: i32,
    pub(crate) limits: Limits,
    pub(crate) stacks: Stacks,
    /// Dropped before the heap, as it may own things that refer to the realm's cells.
    states: Vec<(TypeId, Box<dyn State>)>,
    /// By the hash of a type: where its state probably is.
    state_positions: [u8; STATE_HINTS],
    pub(crate) heap: Heap,
    pub(crate) caches: Caches,
    pub(crate) pending: Pending,
    pub(crate) library: &'static CoreLibrary,
    pub(crate) bigint_ops: Option<&'static BigIntOps>,
    /// Set once it is made, so that optimised code can recognise its methods.
    pub data_view_prototype: Option<&'static Intrinsic>,
    /// What promise jobs carry from the code that queued them, or `undefined`.
    pub async_context: Value,
    pub(crate) well_known: [Option<Symbol>; WellKnown::ALL.len()],
    pub(crate) intrinsics: FxHashMap<*const Intrinsic, Object>,
    pub(crate) recent_intrinsics: RecentIntrinsics,
    pub(crate) sites: FxHashMap<*const SiteTable, SiteStorage>,
    pub(crate) shapes: Shapes,
    pub(crate) layouts: Registry,
    pub(crate) tracer: Tracer,
    pub(crate) atoms: Atoms,
}

impl Realm {
    /// A realm whose global object is still empty.
    pub fn new(library: &'static CoreLibrary, _: Trust) -> Box<Realm> {
        let shapes = Shapes::new();
        // `bootstrap` replaces these before anything reads them.
        let (shape, object, key) = (shapes.null_root, Object(CellRef::at(8)), Key::index(0));
        let common = Common {
            object_shape: shape,
            array_shape: shape,
            function_shape: shape,
            global: object,
            lexicals: object,
            nothing: object,
            length: key,
            name: key,
            prototype: key,
            primitive_prototypes: [None; 5],
            arguments_models: [None; 2],
        };
        let mut realm = Box::new(Realm {
            line: 0,
            frame: std::ptr::null(),
            stack_limit: 0,
            common,
            spills: [Value::UNDEFINED; crate::fast::SPILL_SLOTS],
            carried: [Value::UNDEFINED; crate::fast::SPILL_SLOTS],
            reentry: 0,
            limits: Limits::default(),
            stacks: Stacks::new(),
            states: Vec::new(),
            state_positions: [0; STATE_HINTS],
            heap: Heap::new(),
            caches: Caches::new(),
            pending: Pending::default(),
            library,
            bigint_ops: None,
            data_view_prototype: None,
            async_context: Value::UNDEFINED,
            well_known: [None; WellKnown::ALL.len()],
            intrinsics: FxHashMap::default(),
            recent_intrinsics: [None; _],
            sites: FxHashMap::default(),
            shapes,
            layouts: Registry::default(),
            tracer: Tracer::default(),
            atoms: Atoms::new(),
        });
        realm.bootstrap();
        realm
    }

    fn bootstrap(&mut self) {
        [self.common.length, self.common.name, self.common.prototype] =
            ["length", "name", "prototype"].map(|name| name.to_key(self));
        let object_prototype = self.new_object();
        self.common.object_shape = self.ordinary_root(Some(object_prototype));
        // Each of the next two is made as one of its own kind, and so inherits from the first.
        self.common.function_shape = self.root_shape(Some(object_prototype), Class::LazyFunction);
        self.common.array_shape = self.root_shape(Some(object_prototype), Class::Array);
        let function_prototype = self.new_native("", 0, |_, _, _| Ok(Value::UNDEFINED));
        let array_prototype = self.new_array(&[]);
        self.common.function_shape = self.root_shape(Some(function_prototype), Class::LazyFunction);
        self.common.array_shape = self.root_shape(Some(array_prototype), Class::Array);
        self.shapes.permanent.extend([
            self.common.object_shape,
            self.common.function_shape,
            self.common.array_shape,
        ]);
        (self.common.global, self.common.lexicals) =
            (self.new_object(), self.new_object_with_prototype(None));
        for variables in [self.common.global, self.common.lexicals] {
            variables.become_dictionary(self).dictionary.is_global.set(true);
            self.keep_forever(variables.into());
        }
        self.common.nothing = self.new_object_with_prototype(None);
        self.common.nothing.init(self, self.common.name, Value::UNDEFINED, Attributes::NONE);
        self.keep_forever(self.common.nothing.into());
        for intrinsic in
            [self.library.object_prototype, self.library.function_prototype, self.library.array_prototype]
        {
            self.intrinsic(intrinsic);
        }
    }

    #[inline]
    pub fn object_prototype(&self) -> Object {
        prototype_of(self.common.object_shape)
    }

    #[inline]
    pub fn function_prototype(&self) -> Object {
        prototype_of(self.common.function_shape)
    }

    #[inline]
    pub fn array_prototype(&self) -> Object {
        prototype_of(self.common.array_shape)
    }

    /// The realm's own `T`, made on first use. Every collection traces it.
    #[inline(always)]
    pub fn state<T: Default + Trace + 'static>(&mut self) -> &mut T {
        let hint = FxBuildHasher.hash_one(TypeId::of::<T>()) as usize % STATE_HINTS;
        let mut position = usize::from(self.state_positions[hint]);
        if self.states.get(position).is_none_or(|(id, _)| *id != TypeId::of::<T>()) {
            position = self.find_state::<T>(hint);
        }
        // SAFETY: the state was filed under its own type's id.
        unsafe { &mut *std::ptr::from_mut(&mut *self.states[position].1).cast() }
    }

    #[cold]
    fn find_state<T: Default + Trace + 'static>(&mut self, hint: usize) -> usize {
        let position = self.states.iter().position(|(id, _)| *id == TypeId::of::<T>()).unwrap_or_else(|| {
            self.states.push((TypeId::of::<T>(), Box::<T>::default()));
            self.states.len() - 1
        });
        self.state_positions[hint] = position as u8;
        position
    }

    pub(crate) fn trace_roots(&self, tracer: &mut Tracer) {
        tracer.rescan(self.common.global.0);
        tracer.rescan(self.common.lexicals.0);
        self.pending.trace(tracer);
        self.async_context.trace(tracer);
        self.states.iter().for_each(|(_, state)| state.trace(tracer));
    }

    pub(crate) fn sweep_states(&self, tracer: &Tracer) {
        self.states.iter().for_each(|(_, state)| state.forget_dead(tracer));
    }
}

#[inline]
fn prototype_of(shape: ShapeRef) -> Object {
    shape.prototype.get().expect("the realm's common shapes have prototypes")
}
