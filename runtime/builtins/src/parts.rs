//! The parts of the library that a program links only where it uses them.
//!
//! Nothing that every program has may refer to a part's code, or the linker could not drop it. Such
//! code goes through a [`Hook`].

pub use crate::linking::{Hook, Part, install, not_linked};
use crate::support::*;
use crate::{bigint, binary, call_sites, collections, console, date, json, proxy, reflect, regexp, string};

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

/// `Error.prepareStackTrace` and `Error.stackTraceLimit`.
pub static CALL_SITES: Part = Part { hooks: &[(Hook::ReviseStack, call_sites::revise_stack)], ..Part::EMPTY };

/// Every part in this crate.
pub static ALL: &[&Part] =
    &[&PRINT, &REGEXP, &DATE, &BIGINT, &BINARY, &COLLECTIONS, &JSON, &REFLECTION, &UNICODE, &CALL_SITES];
