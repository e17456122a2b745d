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
    /// The values of several properties of one object.
    Fields,
    /// A method, with which of the expected functions it is.
    Method,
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
    /// Which properties objects have, where those are kept, and which prototypes objects have.
    Layout,
    Elements,
    /// The lengths of arrays and typed arrays.
    Lengths,
    /// The scope that a closure captured.
    Scope,
    /// What no script can see: credits, carried values, the profile and the choice of a layout.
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
    /// Whether its result depends only on its operands, and it does nothing else.
    pub const fn is_pure(&self) -> bool {
        !self.allocates && self.reads.is_empty() && self.writes.is_empty()
    }

    /// Whether a script could tell that it has run, other than by its result.
    pub fn is_observable(&self) -> bool {
        self.writes.iter().any(|&place| place != Place::Bookkeeping)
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
