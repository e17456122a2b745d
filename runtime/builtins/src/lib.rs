//! The ECMAScript library, a module for each built-in.
//!
//! Every built-in object is a static table that the realm turns into an object on first touch, so a
//! program pays only for what it uses. What is large in code or data is a [`parts::Part`], which a
//! program links only where it needs it.

#![forbid(unsafe_code)]

pub mod array;
mod async_from_sync;
pub mod bigint;
pub mod binary;
mod boolean;
pub mod call_sites;
pub mod collections;
pub mod console;
pub mod date;
mod descriptor;
pub mod error;
mod evaluator;
pub mod function;
mod global;
pub mod host;
pub mod iterator;
pub mod json;
pub mod language;
mod linking;
mod math;
mod number;
pub mod object;
pub mod output;
pub mod parts;
pub mod promise;
mod proxy;
mod reflect;
pub mod regexp;
mod sequence;
mod sort;
mod string;
pub mod support;
mod symbol;
mod text;
pub mod tree;

pub use console::inspect;
use jsmelt_core::CoreLibrary;
pub use proxy::is_array;

/// The built-ins that the language itself refers to.
pub static CORE: CoreLibrary = CoreLibrary {
    globals: global::GLOBALS,
    object_prototype: &object::PROTOTYPE,
    function_prototype: &function::PROTOTYPE,
    array_prototype: &array::PROTOTYPE,
    string_prototype: &string::PROTOTYPE,
    number_prototype: &number::PROTOTYPE,
    boolean_prototype: &boolean::PROTOTYPE,
    symbol_prototype: &symbol::PROTOTYPE,
    bigint_prototype: &bigint::PROTOTYPE,
    math: &math::MATH,
    error_prototype: error::prototype_of_kind,
    throw_type_error: &function::THROW_TYPE_ERROR,
    array_values: &array::VALUES,
};
