//! What is known of a primitive: a function of the runtime's `fast` module, which runs no script.

use crate::SiteKind;

/// The Rust type that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    I32,
    I64,
    F64,
    Bool,
    Value,
    /// The address and length of a typed array's elements.
    View,
    /// A value, seen as an object of one layout.
    Record,
    /// A value that is about to be called, with its code at hand.
    Callee,
    /// What the lookups of a path have just found.
    Path,
    /// A layout, and a slot of it. The emitter names these, so they come last and have no operands.
    Layout,
    Slot,
}

impl Repr {
    pub fn is_integer(self) -> bool {
        matches!(self, Repr::I32 | Repr::I64)
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || self == Repr::F64
    }
}

/// Something that a primitive may read or write. Filling its own site does not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// The value of the property, private name or global variable that it is given.
    Property,
    /// What only a script or a built-in can change: prototypes, attributes, accessors and the buffers of typed arrays.
    Structure,
    Elements,
    /// The lengths of arrays.
    Lengths,
    /// The exported variables, which are properties of their module's namespace.
    Exports,
    /// The variables in scopes, which may be elements of an `arguments` object.
    Slots,
    /// What no script can see: debts, carried values and the profile.
    Bookkeeping,
}

/// A row of [`primitives`](crate::primitives). Its effects are upper bounds.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Primitive {
    pub name: &'static str,
    /// The function takes the realm, then the site, then the parameters.
    pub takes_realm: bool,
    pub site: Option<SiteKind>,
    pub parameters: &'static [Repr],
    pub result: Option<Repr>,
    /// It is a guard: it returns an `Option`, and `None` means that it did nothing.
    pub can_fail: bool,
    /// It may allocate, and so start a collection.
    pub allocates: bool,
    /// Its result is an object that may be new, so one call cannot stand for another.
    pub creates: bool,
    pub reads: &'static [Place],
    pub writes: &'static [Place],
}

impl Primitive {
    /// The parameters that have operands.
    pub fn operands(&self) -> impl Iterator<Item = Repr> {
        self.parameters.iter().copied().filter(|repr| !matches!(repr, Repr::Layout | Repr::Slot))
    }

    pub(crate) const fn allocates(self) -> Primitive {
        assert!(self.takes_realm, "allocating needs the realm");
        Primitive { allocates: true, ..self }
    }

    pub(crate) const fn creates(self) -> Primitive {
        assert!(matches!(self.result, Some(Repr::Value)), "an object is a value");
        Primitive { creates: true, ..self.allocates() }
    }

    pub(crate) const fn reads(self, reads: &'static [Place]) -> Primitive {
        Primitive { reads, ..self }
    }

    pub(crate) const fn writes(self, writes: &'static [Place]) -> Primitive {
        Primitive { writes, ..self }
    }
}
