//! Unboxing, integer arithmetic that must stay exact, and `Math`.

use jsmelt_abi::WHOLE_LIMIT;

use crate::emitted::arithmetic::ints;
use crate::{Realm, Unpacked, Value, number};

#[inline(always)]
pub fn int(value: Value) -> Option<i32> {
    Some(match value.as_int() {
        Some(int) => int,
        None => int_in_double(value)?,
    })
}

#[cold]
#[inline(never)]
fn int_in_double(value: Value) -> Option<i32> {
    number::exact_int32(value.as_number()?)
}

#[inline(always)]
pub fn whole(value: Value) -> Option<i64> {
    match value.as_int() {
        Some(int) => Some(int.into()),
        None => whole_of(value.as_number()?),
    }
}

#[inline(always)]
pub fn float(value: Value) -> Option<f64> {
    value.as_number()
}

#[inline(always)]
pub fn number(value: Value) -> Option<Value> {
    if value.is_number() { Some(value) } else { None }
}

#[inline(always)]
pub fn string(value: Value) -> Option<Value> {
    if value.is_string() { Some(value) } else { None }
}

#[inline(always)]
pub fn boolean(value: Value) -> Option<bool> {
    value.as_bool()
}

#[inline(always)]
pub fn object(value: Value) -> Option<()> {
    if value.is_object() { Some(()) } else { None }
}

/// Operators run no script on a primitive.
#[inline(always)]
pub fn primitive(value: Value) -> Option<()> {
    if value.is_object() { None } else { Some(()) }
}

/// Fails for a hole, or a binding in its dead zone.
#[inline(always)]
pub fn present(value: Value) -> Option<()> {
    if value.is_empty() { None } else { Some(()) }
}

/// `Object.is`.
#[inline(always)]
pub fn same_value(cx: &mut Realm, left: Value, right: Value) -> bool {
    left == right
        || !left.is_object()
            && !right.is_object()
            && ints(left, right).is_none()
            && left.same_value(cx, right)
}

/// `name` is a position in [`jsmelt_abi::TYPE_NAMES`].
#[inline(always)]
pub fn has_type(value: Value, name: i32) -> bool {
    match name {
        0 => value.is_undefined(),
        1 => value.is_bool(),
        2 => value.is_number(),
        3 => value.is_string(),
        4 => value.is_symbol(),
        5 => value.is_bigint(),
        6 => value.is_callable(),
        _ => value.has_object_type(),
    }
}

/// `===` with an int32.
#[inline(always)]
pub fn is_int(value: Value, int: i32) -> bool {
    if value.is_double() {
        std::hint::cold_path();
        return value.as_number() == Some(int.into());
    }
    value == Value::int(int)
}

/// `===` with a string literal, which is an atom.
#[inline(always)]
pub fn is_text(cx: &mut Realm, value: Value, literal: Value) -> bool {
    value == literal
        || value.as_string().is_some_and(|string| !string.is_atom() && value.has_same_contents(cx, literal))
}

/// Compares representations. That is `===` if one side is an object or a small constant.
#[inline(always)]
pub fn is_same(left: Value, right: Value) -> bool {
    left == right
}

/// ToNumber of a number, a boolean, `undefined` or `null`.
#[inline(always)]
pub fn to_float(value: Value) -> Option<f64> {
    Some(match value.as_number() {
        Some(number) => number,
        None => oddity_to_double(value)?.known_double(),
    })
}

/// Its result is boxed, or LLVM would merge it with that of the quick case, and test both for a failure.
#[cold]
#[inline(never)]
fn oddity_to_double(value: Value) -> Option<Value> {
    Some(Value::double(match value.unpack() {
        Unpacked::Undefined if !value.is_empty() => f64::NAN,
        Unpacked::Null => 0.0,
        Unpacked::Bool(truth) => truth.into(),
        _ => return None,
    }))
}

/// The same, boxed.
#[inline(always)]
pub fn to_number(value: Value) -> Option<Value> {
    if value.is_number() { Some(value) } else { oddity_to_number(value) }
}

#[cold]
#[inline(never)]
fn oddity_to_number(value: Value) -> Option<Value> {
    to_float(value).map(Value::number)
}

#[inline(always)]
pub fn from_bool(truth: bool) -> i32 {
    truth.into()
}

/// ToInt32 of a number, a boolean, `undefined` or `null`.
#[inline(always)]
pub fn truncate(value: Value) -> Option<i32> {
    Some(match value.as_int() {
        Some(int) => int,
        None => truncate_other(value)?.int32(),
    })
}

/// The same, for a number that may well be beyond an int32, as hashes are.
#[inline(always)]
pub fn truncate_wide(value: Value) -> Option<i32> {
    if value.is_double() { Some(number::to_int32(value.known_double())) } else { truncate(value) }
}

#[cold]
#[inline(never)]
fn truncate_other(value: Value) -> Option<Value> {
    to_float(value).map(|number| Value::int(number::to_int32(number)))
}

#[inline(always)]
pub fn int_of(number: f64) -> Option<i32> {
    number::exact_int32(number)
}

#[inline(always)]
pub fn whole_of(number: f64) -> Option<i64> {
    let whole = number::truncate(number);
    if (whole as f64).to_bits() == number.to_bits() { bound(whole) } else { None }
}

#[inline(always)]
pub fn narrow(whole: i64) -> Option<i32> {
    i32::try_from(whole).ok()
}

#[inline(always)]
pub fn bound(whole: i64) -> Option<i64> {
    if (-WHOLE_LIMIT..=WHOLE_LIMIT).contains(&whole) { Some(whole) } else { None }
}

/// Gives 0 for -0, so only for a product whose users cannot tell.
#[inline(always)]
pub fn multiply(left: i64, right: i64) -> Option<i64> {
    bound(left.checked_mul(right)?)
}

#[inline(always)]
pub fn multiply_signed(left: i64, right: i64) -> Option<i64> {
    multiply(left, right).filter(|&product| product != 0 || left | right >= 0)
}

/// Gives 0 for -0, as `multiply` does.
#[inline(always)]
pub fn remainder(left: i64, right: i64) -> Option<i64> {
    if right <= 0 {
        None
    } else if (left | right) >> 32 == 0 {
        Some((left as u32 % right as u32).into())
    } else {
        Some(left % right)
    }
}

#[inline(always)]
pub fn remainder_signed(left: i64, right: i64) -> Option<i64> {
    remainder(left, right).filter(|&rest| rest != 0 || left >= 0)
}

/// Declares an operator on numbers of unknown form, which are most often int32s. It converts as `to_float` does.
macro_rules! on_numbers {
    ($($name:ident: $operator:tt, |$left:ident, $right:ident| $exact:expr;)*) => {$(
        #[inline(always)]
        pub fn $name(left: Value, right: Value) -> Option<Value> {
            #[inline(never)]
            fn on_doubles(left: Value, right: Value) -> Option<Value> {
                Some(Value::double(to_float(left)? $operator to_float(right)?))
            }
            match ints(left, right).and_then(|($left, $right)| $exact) {
                Some(int) => Some(Value::int(int)),
                None => {
                    std::hint::cold_path();
                    on_doubles(left, right)
                }
            }
        }
    )*};
}

on_numbers! {
    add_numbers: +, |left, right| left.checked_add(right);
    subtract_numbers: -, |left, right| left.checked_sub(right);
    // A zero product may be -0.
    multiply_numbers: *, |left, right| left.checked_mul(right).filter(|&it| it != 0 || (left | right) >= 0);
}

/// `==`, unless it would convert an object.
#[inline(always)]
pub fn equals(cx: &mut Realm, left: Value, right: Value) -> Option<bool> {
    let has_one_form = ints(left, right).is_some() || left.is_object() && right.is_object();
    Some(if has_one_form { left == right } else { equals_other(cx, left, right)? == Value::TRUE })
}

/// As `equals`, for what are probably objects or `null`.
#[inline(always)]
pub fn equals_objects(cx: &mut Realm, left: Value, right: Value) -> Option<bool> {
    let is_reference = |value: Value| value.is_object() || value.is_null();
    if is_reference(left) && is_reference(right) {
        return Some(left == right);
    }
    std::hint::cold_path();
    Some(equals_other(cx, left, right)? == Value::TRUE)
}

#[inline(always)]
pub fn equals_int(cx: &mut Realm, left: Value, right: i32) -> Option<bool> {
    match left.as_int() {
        Some(left) => Some(left == right),
        None => {
            std::hint::cold_path();
            Some(equals_other(cx, left, Value::int(right))? == Value::TRUE)
        }
    }
}

/// Its result is boxed, as that of `oddity_to_double` is.
#[inline(never)]
fn equals_other(cx: &mut Realm, left: Value, right: Value) -> Option<Value> {
    Some(Value::bool(match (left.as_number(), right.as_number()) {
        (Some(left), Some(right)) => left == right,
        _ if left.is_nullish() || right.is_nullish() => left.is_nullish() && right.is_nullish(),
        _ if let Some((left, right)) = left.as_string().zip(right.as_string()) => left.equals(cx, right),
        _ => primitive(left).and(primitive(right)).and_then(|()| left.loosely_equals(cx, right).ok())?,
    }))
}

/// `Math.floor`, where the result is a whole number other than -0.
#[inline(always)]
pub fn floor_to_whole(number: f64) -> Option<i64> {
    let whole = bound(number::truncate(number))?;
    if number > 0.0 || number.to_bits() == 0 {
        Some(whole)
    } else if number < 0.0 {
        bound(whole - i64::from(whole as f64 > number))
    } else {
        None
    }
}

/// `Math.floor`. Without SSE4.1, Rust's own is a call.
#[inline(always)]
pub fn floor(number: f64) -> Value {
    floor_to_whole(number).map_or_else(|| Value::number(number.floor()), Value::from)
}

#[inline(always)]
pub fn ceil(number: f64) -> Value {
    Value::number(-number::floor(-number))
}

#[inline(always)]
pub fn round(number: f64) -> Value {
    Value::number(number::round(number))
}

#[inline(always)]
pub fn trunc(number: f64) -> Value {
    Value::number(number::trunc(number))
}

#[inline(always)]
pub fn is_integer(value: Value) -> bool {
    value.is_int() || value.as_number().is_some_and(number::is_integer)
}

#[inline(always)]
pub fn is_safe_integer(value: Value) -> bool {
    value.is_int() || value.as_number().is_some_and(|it| it.abs() < 2_f64.powi(53) && number::is_integer(it))
}

#[inline(always)]
pub fn is_finite(value: Value) -> bool {
    value.as_number().is_some_and(f64::is_finite)
}

#[inline(always)]
pub fn is_nan(value: Value) -> bool {
    value.as_number().is_some_and(f64::is_nan)
}

/// `Math.min` of numbers in any form.
#[inline(always)]
pub fn min_numbers(left: Value, right: Value) -> Option<Value> {
    match ints(left, right) {
        Some((left, right)) => Some(Value::int(left.min(right))),
        None => Some(Value::number(min(left.as_number()?, right.as_number()?))),
    }
}

#[inline(always)]
pub fn max_numbers(left: Value, right: Value) -> Option<Value> {
    match ints(left, right) {
        Some((left, right)) => Some(Value::int(left.max(right))),
        None => Some(Value::number(max(left.as_number()?, right.as_number()?))),
    }
}

#[inline(always)]
pub fn sqrt(number: f64) -> f64 {
    number.sqrt()
}

#[inline(always)]
pub fn abs(number: f64) -> f64 {
    number.abs()
}

#[inline(always)]
pub fn abs_whole(whole: i64) -> i64 {
    whole.abs()
}

#[inline(always)]
pub fn fround(number: f64) -> f64 {
    (number as f32).into()
}

#[inline(always)]
pub fn imul(left: i32, right: i32) -> i32 {
    left.wrapping_mul(right)
}

#[inline(always)]
pub fn clz32(bits: i32) -> i32 {
    bits.leading_zeros().cast_signed()
}

#[inline(always)]
pub fn min_whole(left: i64, right: i64) -> i64 {
    left.min(right)
}

#[inline(always)]
pub fn max_whole(left: i64, right: i64) -> i64 {
    left.max(right)
}

#[inline(always)]
pub fn min(left: f64, right: f64) -> f64 {
    match left.partial_cmp(&right) {
        Some(std::cmp::Ordering::Less) => left,
        Some(std::cmp::Ordering::Greater) => right,
        // Equal numbers differ at most in the sign of zero.
        Some(_) => f64::from_bits(left.to_bits() | right.to_bits()),
        None => f64::NAN,
    }
}

#[inline(always)]
pub fn max(left: f64, right: f64) -> f64 {
    -min(-left, -right)
}
