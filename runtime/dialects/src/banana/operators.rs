//! The checks that come before Banana Script's operators, which convert nothing.

use jsmelt_core::{Realm, Result, Throw, Unpacked, Value};

use super::NULL;

/// The type with its article, for messages.
pub(super) fn described(value: Value) -> &'static str {
    match value.unpack() {
        Unpacked::Bool(_) => "a boolean",
        Unpacked::Number(_) => "a number",
        Unpacked::String(_) => "a string",
        Unpacked::Object(object) if object.is_callable() => "a function",
        Unpacked::Object(object) if object.is_array() => "an array",
        Unpacked::Object(_) => "an object",
        _ => "null",
    }
}

pub fn type_of(cx: &mut Realm, value: Value) -> Result<Value> {
    let described = described(value);
    Ok(cx.static_string(described.split_once(' ').map_or(described, |(_, name)| name)).into())
}

#[inline(always)]
pub fn expect_boolean(cx: &mut Realm, value: Value) -> Result<Value> {
    if value.is_bool() { Ok(value) } else { Err(not_a_boolean(cx, value)) }
}

#[cold]
#[inline(never)]
fn not_a_boolean(cx: &mut Realm, value: Value) -> Throw {
    cx.type_error(format_args!("a condition must be a boolean, not {}", described(value)))
}

#[inline(always)]
pub fn are_numbers(_: &mut Realm, left: Value, right: Value) -> Result<Value> {
    Ok(Value::bool(left.is_number() && right.is_number()))
}

/// Reached when the operand of a prefix operator is not a number.
#[cold]
pub fn refuse_operand(cx: &mut Realm, value: Value, operator: Value) -> Result<Value> {
    let operator = operator.describe(cx);
    Err(cx.type_error(format_args!("`{operator}` takes a number, not {}", described(value))))
}

/// Reached when the operands of arithmetic are not both numbers.
#[cold]
pub fn refuse_operands(cx: &mut Realm, left: Value, right: Value, operator: Value) -> Result<Value> {
    Err(mismatch(cx, "two numbers", left, right, operator))
}

/// Reached when the operands of `+` or an ordering are not both numbers.
#[inline]
pub fn expect_strings(cx: &mut Realm, left: Value, right: Value, operator: Value) -> Result<Value> {
    if left.is_string() && right.is_string() {
        Ok(NULL)
    } else {
        Err(mismatch(cx, "two numbers or two strings", left, right, operator))
    }
}

#[cold]
fn mismatch(cx: &mut Realm, takes: &str, left: Value, right: Value, operator: Value) -> Throw {
    let operator = operator.describe(cx);
    cx.type_error(format_args!(
        "`{operator}` takes {takes}, not {} and {}",
        described(left),
        described(right)
    ))
}
