//! The parts of the library that a program links only where it uses them.
//!
//! Nothing that every program has may refer to a part's code, or the linker could not drop it. Such
//! code goes through a [`Hook`].

use crate::support::*;
use crate::{bigint, binary, collections, console, date, json, proxy, reflect, regexp, string};

pub struct Part {
    /// Added to the global object, in place of the rows that [`unlinked`] made.
    pub globals: &'static [Member],
    pub hooks: &'static [(Hook, NativeFn)],
    /// Runs when a realm is made, so it must be quick.
    pub setup: fn(&mut Realm),
}

impl Part {
    /// The base for `..`.
    pub const EMPTY: Part = Part { globals: &[], hooks: &[], setup: |_| {} };
}

/// A function that some part supplies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hook {
    /// RegExpCreate, of a pattern and flags.
    CreateRegExp,
    /// Gives `BigInt.prototype`, which is the receiver, its members.
    FillBigIntPrototype,
    Normalize,
    LocaleCompare,
    /// Makes a `Temporal.Instant` of a time value.
    TimeToInstant,
    /// Waits for an `Atomics.waitAsync` to time out, and says whether one did.
    ExpireWait,
    /// Tells the event loop of the event that the first argument names.
    NotifyHost,
}

impl Hook {
    pub fn find(self, cx: &mut Realm) -> Option<NativeFn> {
        cx.state::<Linked>()
            .0
            .iter()
            .flat_map(|part| part.hooks)
            .find(|(hook, _)| *hook == self)
            .map(|(_, function)| *function)
    }

    pub fn call(self, cx: &mut Realm, this: Value, args: &[Value]) -> Result<Value> {
        match self.find(cx) {
            Some(function) => function(cx, this, Args::new(args)),
            None => not_linked(cx),
        }
    }
}

#[derive(Default)]
struct Linked(Vec<&'static Part>);
trace_fields!(Linked);

fn not_linked(cx: &mut Realm) -> Result<Value> {
    Err(cx.reference_error(
        "This built-in is not linked, because the program does not name it: build with --link all",
    ))
}

/// Stands for a global of a part that is not linked, and throws when it is read.
pub(crate) const fn unlinked(name: &'static str) -> Member {
    computed(name, not_linked)
}

/// Adds a part to a realm.
pub fn install(cx: &mut Realm, part: &'static Part) {
    cx.global_object().install(cx, part.globals);
    cx.state::<Linked>().0.push(part);
    (part.setup)(cx);
}

/// The shell-style `print` of classic scripts.
pub static PRINT: Part = Part { globals: &[method("print", 1, console::print)], ..Part::EMPTY };

pub static REGEXP: Part = Part {
    globals: &[link("RegExp", &regexp::CONSTRUCTOR)],
    hooks: &[(Hook::CreateRegExp, regexp::create)],
    ..Part::EMPTY
};

pub static DATE: Part = Part { globals: &[link("Date", &date::CONSTRUCTOR)], ..Part::EMPTY };

pub static BIGINT: Part = Part {
    globals: &[link("BigInt", &bigint::CONSTRUCTOR)],
    hooks: &[(Hook::FillBigIntPrototype, bigint::fill_prototype)],
    setup: |cx| cx.set_bigint_ops(&bigint::OPERATIONS),
};

/// Buffers, typed arrays, `DataView` and `Atomics`.
pub static BINARY: Part =
    Part { globals: &binary::GLOBALS, hooks: &[(Hook::ExpireWait, binary::expire_wait)], ..Part::EMPTY };

pub static COLLECTIONS: Part = Part {
    globals: &[
        link("Map", &collections::map::CONSTRUCTOR),
        link("Set", &collections::set::CONSTRUCTOR),
        link("WeakMap", &collections::weak::WEAK_MAP),
        link("WeakSet", &collections::weak::WEAK_SET),
        link("WeakRef", &collections::weak::WEAK_REF),
        link("FinalizationRegistry", &collections::weak::REGISTRY),
    ],
    ..Part::EMPTY
};

pub static JSON: Part = Part { globals: &[link("JSON", &json::JSON)], ..Part::EMPTY };

pub static REFLECTION: Part = Part {
    globals: &[link("Proxy", &proxy::CONSTRUCTOR), link("Reflect", &reflect::REFLECT)],
    ..Part::EMPTY
};

/// Normalisation and collation.
pub static UNICODE: Part = Part {
    hooks: &[
        (Hook::Normalize, string::unicode::normalize),
        (Hook::LocaleCompare, string::unicode::locale_compare),
    ],
    ..Part::EMPTY
};

/// Every part in this crate.
pub static ALL: &[&Part] =
    &[&PRINT, &REGEXP, &DATE, &BIGINT, &BINARY, &COLLECTIONS, &JSON, &REFLECTION, &UNICODE];
