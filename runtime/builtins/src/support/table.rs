//! Short ways to write built-in objects and the rows of their tables.

use super::{Attributes, Definition, Intrinsic, Member, Name, NativeFn, Realm, Result, Value, WellKnown};
pub use crate::{
    __constructor as constructor, __extending as extending, __function as function, __heir as heir,
};

/// An object that `$create` makes, with a table.
#[doc(hidden)]
#[macro_export]
macro_rules! __extending {
    ($create:expr, $members:expr $(,)?) => {
        $crate::support::Intrinsic { create: $create, members: $members }
    };
}

/// An ordinary object that inherits from another built-in.
#[doc(hidden)]
#[macro_export]
macro_rules! __heir {
    ($parent:expr, $members:expr $(,)?) => {
        $crate::support::Intrinsic {
            create: |cx| {
                let parent = cx.intrinsic($parent);
                cx.new_object_with_prototype(Some(parent))
            },
            members: $members,
        }
    };
}

/// A function that is found in several places, or that a fast path must recognise.
#[doc(hidden)]
#[macro_export]
macro_rules! __function {
    ($name:expr, $length:expr, $function:expr $(,)?) => {
        $crate::support::Intrinsic { create: |cx| cx.new_native($name, $length, $function), members: &[] }
    };
}

/// A constructor with its `prototype` and static members, and perhaps a constructor that it extends.
#[doc(hidden)]
#[macro_export]
macro_rules! __constructor {
    ($name:expr, $length:expr, $function:expr, $prototype:expr, &[$($row:expr),* $(,)?] $(, $parent:expr)? $(,)?) => {
        $crate::support::Intrinsic {
            create: |cx| {
                let constructor = cx.new_constructor($name, $length, $function);
                $(
                    let parent = cx.intrinsic($parent);
                    constructor.store_prototype(cx, Some(parent));
                )?
                constructor
            },
            members: &[$crate::support::link("prototype", $prototype).with($crate::support::Attributes::NONE), $($row),*],
        }
    };
}

/// The `Symbol.species` getter of a constructor.
pub const SPECIES: Member =
    Member::new(Name::Symbol(WellKnown::Species), Definition::Accessor(|_, this, _| Ok(this), None));

/// An ordinary object that inherits from `Object.prototype`.
pub const fn namespace(members: &'static [Member]) -> Intrinsic {
    Intrinsic { create: Realm::new_object, members }
}

pub const fn method(name: &'static str, length: u32, function: NativeFn) -> Member {
    Member::method(name, length, function)
}

pub const fn getter(name: &'static str, get: NativeFn) -> Member {
    Member::getter(name, get)
}

pub const fn accessor(name: &'static str, get: NativeFn, set: NativeFn) -> Member {
    Member::new(Name::Text(name), Definition::Accessor(get, Some(set)))
}

/// A property that holds another built-in.
pub const fn link(name: &'static str, object: &'static Intrinsic) -> Member {
    Member::object(name, object)
}

pub const fn constant(name: &'static str, number: f64) -> Member {
    Member::number(name, number)
}

pub const fn text(name: &'static str, text: &'static str) -> Member {
    Member::new(Name::Text(name), Definition::Text(text))
}

pub const fn computed(name: &'static str, compute: fn(&mut Realm) -> Result<Value>) -> Member {
    Member::new(Name::Text(name), Definition::Computed(compute))
}

pub const fn tag(tag: &'static str) -> Member {
    Member::tag(tag)
}

pub const fn symbol_method(symbol: WellKnown, length: u32, function: NativeFn) -> Member {
    Member::new(Name::Symbol(symbol), Definition::Method(length, function))
}

pub const fn symbol_accessor(symbol: WellKnown, get: NativeFn, set: NativeFn) -> Member {
    Member::new(Name::Symbol(symbol), Definition::Accessor(get, Some(set)))
}

pub const fn symbol_link(symbol: WellKnown, object: &'static Intrinsic) -> Member {
    Member::new(Name::Symbol(symbol), Definition::Object(object))
}

pub const fn symbol_computed(
    symbol: WellKnown,
    compute: fn(&mut Realm) -> Result<Value>,
    attributes: Attributes,
) -> Member {
    Member::new(Name::Symbol(symbol), Definition::Computed(compute)).with(attributes)
}
