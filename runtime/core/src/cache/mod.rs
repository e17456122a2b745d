//! Property caches: one entry at each site in emitted code, and a shared table behind them.
//!
//! An entry for an own property depends only on the receiver's shape. One that looked along the
//! prototype chain also relies on what those prototypes lack, so it *watches* them and flags its
//! key. A change to a flagged key of a watched prototype flushes every cache.

mod blueprint;
mod builtin;
mod constant;
mod debt;
mod fields;
mod global;
mod literal;
mod load;
mod lookup;
mod method;
pub(crate) mod module;
mod path;
mod quiet;
mod shapes;
mod site;
mod store;
mod table;

pub use blueprint::{AdditionsSite, BlueprintSite};
pub use builtin::BuiltinSite;
pub(crate) use builtin::builtin_name;
pub use constant::ConstantSite;
pub use debt::DebtSite;
pub use fields::{DefineSite, PrivateSite};
pub use global::{GlobalSite, SetGlobalSite};
pub use literal::{Data, LiteralSite};
pub(crate) use load::Load;
pub use load::{AccessorSite, InheritedSite, LengthSite, LoadCache, LoadSite};
pub use method::{MethodSite, WaySite};
pub use path::{PathSite, Step};
pub(crate) use quiet::is_quiet_getter;
pub use shapes::Role;
pub(crate) use shapes::{Dispatch, ShapeCache, Transition};
use site::Site;
pub(crate) use site::{PropertySite, ShapeSite};
pub use store::{ReplaceSite, StoreSite};

use crate::object::shape::ShapeRef;
use crate::{Intrinsic, Key, Object, Realm, ToKey};

/// In a key's header: some entry looked for it along a prototype chain.
const INHERITED: u8 = 128;
/// In a key's header: some site holds the value that a watched object has under it.
const CONSTANT: u8 = 64;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Action {
    /// Read or write `slot` of `target`, or of the receiver if that is zero.
    #[default]
    Slot,
    /// Read the same way, from a `target` that always gives `undefined`.
    Missing,
    /// Call the getter or setter that lies in that slot.
    Accessor,
    /// Read the first slot of the scope at `target`.
    Binding,
    /// Fill `slot`, and move to the shape `target`.
    Add,
}

/// What the table is asked for. It goes in the low bits of the key.
#[derive(Clone, Copy)]
pub(crate) enum Access {
    Load,
    Store,
    Define,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    shape: usize,
    key: u64,
    target: usize,
    slot: u32,
    action: Action,
    /// It holds for every object of this shape, until a flush.
    cacheable: bool,
    /// The slot is in an overflow buffer, which a site cannot reach.
    overflows: bool,
}

pub(crate) struct Caches {
    table: table::Table,
    flushes: u64,
    filled_sites: Vec<&'static dyn Site>,
    filled_shapes: Vec<ShapeRef>,
    /// Something other than `Function.prototype` may have a `Symbol.hasInstance`.
    pub instanceof_is_custom: bool,
    /// The prototype of array iterators, while it is known to have no `return`.
    unclosable: Option<Object>,
}

impl Caches {
    pub fn new() -> Caches {
        Caches {
            table: table::Table::new(),
            flushes: 0,
            filled_sites: Vec::new(),
            filled_shapes: Vec::new(),
            instanceof_is_custom: false,
            unclosable: None,
        }
    }

    pub fn flush(&mut self) {
        self.flushes += 1;
        self.table.clear();
        self.unclosable = None;
        self.filled_sites.drain(..).for_each(Site::clear);
        self.filled_shapes.drain(..).for_each(|shape| shape.cache.clear());
    }

    /// A watched prototype is about to get a new value for `key`.
    pub fn value_changed(&mut self, key: Key) {
        if is_constant(key) {
            self.prototype_changed(key);
        }
    }

    /// A watched prototype is about to gain, lose or redefine `key`.
    pub fn prototype_changed(&mut self, key: Key) {
        if let Some(header) = key.cell().map(|cell| cell.header()).filter(|header| header.has_flag(INHERITED))
        {
            header.set_flag(INHERITED | CONSTANT, false);
            header.small.set(header.small.get().saturating_add(1));
            self.flush();
        }
    }
}

impl Realm {
    /// Whether array iterators, which inherit from `prototype`, have their own `next` and no `return`.
    #[inline(always)]
    pub fn has_plain_array_iterators(&mut self, prototype: &'static Intrinsic) -> bool {
        #[inline(never)]
        fn find_out(cx: &mut Realm, prototype: &'static Intrinsic) -> bool {
            let (prototype, key) = (cx.intrinsic(prototype), "return".to_key(cx));
            let lacks_return = prototype.reads_as_undefined(cx, key);
            // Only what the table has is watched.
            let entry = cx.caches.table.find(prototype.shape().address(), key, Access::Load);
            cx.caches.unclosable = entry.filter(|entry| entry.action == Action::Missing).map(|_| prototype);
            lacks_return && prototype.is_pristine()
        }
        self.caches.unclosable.map_or_else(|| find_out(self, prototype), Object::is_pristine)
    }

    /// Forgets every cached lookup.
    pub fn flush_caches(&mut self) {
        self.caches.flush();
    }
}

fn is_constant(key: Key) -> bool {
    key.cell().is_some_and(|cell| cell.header().has_flag(CONSTANT))
}
