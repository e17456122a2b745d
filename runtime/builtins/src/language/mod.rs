//! The functions behind the IR's runtime operations. Each takes and returns plain values, as its
//! row in `runtime_ops!` says; an operand that only the compiler supplies is trusted to have the
//! type that the compiler gives it.

mod arguments;
mod async_generator;
pub mod cached;
mod classes;
mod concatenation;
mod coroutine;
mod decorators;
mod disposable_stack;
mod eval;
pub mod fields;
mod for_in;
mod functions;
mod generator;
mod iteration;
mod legacy_decorators;
mod module;
mod objects;
mod resources;
mod variables;

use jsmelt_core::{JsString, List, Realm, Result, Value};

pub use self::arguments::*;
pub use self::async_generator::{
    ASYNC_ITERATOR_PROTOTYPE, make_async_generator_function, start_async_generator,
};
pub use self::classes::*;
pub use self::concatenation::*;
pub use self::coroutine::start_async;
pub use self::decorators::*;
pub use self::disposable_stack::{ASYNC_DISPOSABLE_STACK, DISPOSABLE_STACK};
pub use self::eval::*;
pub use self::for_in::*;
pub use self::functions::*;
pub use self::generator::{is_generator, make_generator_function, start_generator};
pub use self::iteration::*;
pub use self::legacy_decorators::*;
pub use self::module::*;
pub use self::objects::*;
pub use self::resources::*;
pub use self::variables::*;
pub use crate::bigint::literal as bigint_literal;
pub use crate::evaluator::{Evaluator, RunTimeSource, offer_function, set_evaluator};
pub use crate::iterator::cursor::{iterator_next, iterator_return, iterator_unpack, require_iterator_result};
pub use crate::regexp::compiled_literal as compiled_regexp;
pub use crate::regexp::literal as regexp_literal;
pub use jsmelt_regex::machine as regex;

/// The result of an operation that runs for its effect.
const DONE: Result<Value> = Ok(Value::UNDEFINED);

fn as_list(operand: Value) -> List {
    List::from_value(operand).expect("the compiler passes an array")
}

fn as_text(operand: Value) -> JsString {
    operand.as_string().expect("the compiler passes a string")
}

#[inline]
fn as_index(operand: Value) -> u32 {
    operand.as_number().expect("the compiler passes a number") as u32
}

pub fn throw_type_error(cx: &mut Realm, message: Value) -> Result<Value> {
    let message = message.describe(cx);
    Err(cx.type_error(message))
}

pub fn throw_syntax_error(cx: &mut Realm, message: Value) -> Result<Value> {
    let message = message.describe(cx);
    Err(cx.syntax_error(message))
}

pub fn throw_reference_error(cx: &mut Realm, message: Value) -> Result<Value> {
    let message = message.describe(cx);
    Err(cx.reference_error(message))
}
