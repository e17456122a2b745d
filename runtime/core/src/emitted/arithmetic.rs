//! The quick cases of the operators. Each takes its operator as a constant, which inlining removes.

use std::cmp::Ordering;
use std::hint::{cold_path, select_unpredictable};

use crate::value::{DOUBLE_OFFSET, INT_TAG};
use crate::{NumericOp, Realm, Result, Value, number};

#[inline(always)]
pub fn ints(left: Value, right: Value) -> Option<(i32, i32)> {
    let tags = ((left.bits() ^ INT_TAG) | (right.bits() ^ INT_TAG)) >> 32;
    (tags == 0).then_some((left.bits() as i32, right.bits() as i32))
}

/// For two numbers that are not both int32s.
#[inline(always)]
fn doubles(left: Value, right: Value) -> Option<(f64, f64)> {
    let least = left.bits().min(right.bits());
    if least >= DOUBLE_OFFSET {
        return Some((
            f64::from_bits(left.bits() - DOUBLE_OFFSET),
            f64::from_bits(right.bits() - DOUBLE_OFFSET),
        ));
    }
    (least >= INT_TAG).then(|| (unboxed(left), unboxed(right)))
}

/// A number's value, found with no branch.
#[inline(always)]
fn unboxed(number: Value) -> f64 {
    let (as_double, as_int) =
        (number.bits().wrapping_sub(DOUBLE_OFFSET), f64::from(number.bits() as i32).to_bits());
    f64::from_bits(select_unpredictable(number.is_double(), as_double, as_int))
}

#[inline(always)]
pub fn binary(cx: &mut Realm, line: u32, op: NumericOp, left: Value, right: Value) -> Result<Value> {
    if let Some((left, right)) = ints(left, right) {
        let exact = match op {
            NumericOp::Add => left.checked_add(right),
            NumericOp::Subtract => left.checked_sub(right),
            // A zero product may be -0.
            NumericOp::Multiply => {
                left.checked_mul(right).filter(|&product| product != 0 || (left | right) >= 0)
            }
            NumericOp::Remainder if left >= 0 && right > 0 => Some(left % right),
            NumericOp::Divide => number::exact_int32(f64::from(left) / f64::from(right)),
            _ => None,
        };
        if let Some(int) = exact {
            return Ok(Value::int(int));
        }
    }
    match (doubles(left, right), op) {
        (Some((left, right)), NumericOp::Add) => Ok(Value::double(left + right)),
        (Some((left, right)), NumericOp::Subtract) => Ok(Value::double(left - right)),
        (Some((left, right)), NumericOp::Multiply) => Ok(Value::double(left * right)),
        (Some((left, right)), NumericOp::Divide) => Ok(Value::double(left / right)),
        (Some((left, right)), _) => Ok(remainder(left, right)),
        (_, NumericOp::Add) => left.add_any(cx.at(line), right),
        _ => {
            cold_path();
            left.numeric(cx.at(line), op, right)
        }
    }
}

#[inline(always)]
fn likely_double(value: Value) -> Option<f64> {
    match value.bits().checked_sub(DOUBLE_OFFSET) {
        Some(bits) => Some(f64::from_bits(bits)),
        None => value.is_number().then_some(f64::from(value.bits() as i32)),
    }
}

#[inline(always)]
pub fn add_doubles(cx: &mut Realm, line: u32, left: Value, right: Value) -> Result<Value> {
    // Not `zip`, which stays a call in a program of several codegen units.
    match (likely_double(left), likely_double(right)) {
        (Some(left), Some(right)) => Ok(Value::double(left + right)),
        _ => {
            cold_path();
            left.add_any(cx.at(line), right)
        }
    }
}

#[inline(always)]
pub fn number(cx: &mut Realm, line: u32, value: Value) -> Result<f64> {
    match likely_double(value) {
        Some(number) => Ok(number),
        None => Ok(converted(cx, line, value)?.as_number().unwrap_or(f64::NAN)),
    }
}

/// ToNumber. Boxed, its result takes no room in the caller's frame.
#[cold]
#[inline(never)]
fn converted(cx: &mut Realm, line: u32, value: Value) -> Result<Value> {
    value.to_number(cx.at(line)).map(Value::number)
}

#[inline(never)]
fn remainder(left: f64, right: f64) -> Value {
    Value::number(number::remainder(left, right))
}

#[inline(always)]
fn combine_bits(op: NumericOp, left: i32, right: i32) -> Value {
    Value::int(match op {
        NumericOp::BitAnd => left & right,
        NumericOp::BitOr => left | right,
        NumericOp::BitXor => left ^ right,
        NumericOp::ShiftLeft => left << (right & 31),
        NumericOp::ShiftRight => left >> (right & 31),
        _ => return Value::from(left.cast_unsigned() >> (right & 31)),
    })
}

#[inline(always)]
pub fn bitwise(cx: &mut Realm, line: u32, op: NumericOp, left: Value, right: Value) -> Result<Value> {
    match ints(left, right) {
        Some((left, right)) => Ok(combine_bits(op, left, right)),
        None => bitwise_on_others(cx.at(line), op, left, right),
    }
}

#[inline(never)]
fn bitwise_on_others(cx: &mut Realm, op: NumericOp, left: Value, right: Value) -> Result<Value> {
    match (left.as_number(), right.as_number()) {
        (Some(left), Some(right)) => Ok(combine_bits(op, number::to_int32(left), number::to_int32(right))),
        _ => left.numeric(cx, op, right),
    }
}

#[inline(always)]
pub fn step(cx: &mut Realm, line: u32, operand: Value, by: i32) -> Result<Value> {
    match operand.as_int().and_then(|int| int.checked_add(by)) {
        Some(int) => Ok(Value::int(int)),
        None => step_other(cx.at(line), operand, by),
    }
}

#[cold]
#[inline(never)]
fn step_other(cx: &mut Realm, operand: Value, by: i32) -> Result<Value> {
    match operand.as_number() {
        Some(number) => Ok(Value::number(number + f64::from(by))),
        None => operand.numeric_with(cx, NumericOp::Add, by),
    }
}

#[inline(always)]
pub fn negate(cx: &mut Realm, line: u32, operand: Value) -> Result<Value> {
    match (operand.as_int(), operand.as_number()) {
        (Some(int), _) if int & i32::MAX != 0 => Ok(Value::int(-int)),
        (_, Some(number)) => Ok(Value::double(-number)),
        _ => operand.numeric_with(cx.at(line), NumericOp::Multiply, -1),
    }
}

/// The outcome of a slow path. Were that a `Result<bool>`, LLVM would merge it with the quick path's, and test
/// both for an error.
#[inline(always)]
fn unbox(truth: Result<Value>) -> Result<bool> {
    Ok(truth? == Value::TRUE)
}

#[inline(always)]
pub fn relation(
    cx: &mut Realm,
    line: u32,
    left: Value,
    right: Value,
    on_ints: impl Fn(&i32, &i32) -> bool,
    on_doubles: impl Fn(&f64, &f64) -> bool,
    on_order: fn(Ordering) -> bool,
) -> Result<bool> {
    if let Some((left, right)) = ints(left, right) {
        return Ok(on_ints(&left, &right));
    }
    match doubles(left, right) {
        Some((left, right)) => Ok(on_doubles(&left, &right)),
        _ => {
            cold_path();
            unbox(relation_other(cx.at(line), left, right, on_order))
        }
    }
}

#[inline(never)]
fn relation_other(
    cx: &mut Realm,
    left: Value,
    right: Value,
    on_order: fn(Ordering) -> bool,
) -> Result<Value> {
    if left.is_undefined() && right.is_number() || left.is_number() && right.is_undefined() {
        return Ok(Value::FALSE);
    }
    Ok(Value::bool(left.compare(cx, right)?.is_some_and(on_order)))
}

#[inline(always)]
pub fn equals(cx: &mut Realm, line: u32, left: Value, right: Value) -> Result<bool> {
    if ints(left, right).is_some() || left.is_object() && right.is_object() {
        Ok(left == right)
    } else {
        unbox(equals_other(cx.at(line), left, right))
    }
}

#[inline(never)]
fn equals_other(cx: &mut Realm, left: Value, right: Value) -> Result<Value> {
    Ok(Value::bool(match (left.as_number(), right.as_number()) {
        (Some(left), Some(right)) => left == right,
        _ if left.is_nullish() || right.is_nullish() => left.is_nullish() && right.is_nullish(),
        _ if let Some((left, right)) = left.as_string().zip(right.as_string()) => left.equals(cx, right),
        _ => left.loosely_equals(cx, right)?,
    }))
}
