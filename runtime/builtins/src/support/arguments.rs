//! Checks and conversions of receivers and arguments.

use std::ops::Range;

use super::{Instance, JsString, Object, Payload, Realm, Result, Throw, Value, ValueExt, complain};

#[cold]
pub fn incompatible(cx: &mut Realm, this: Value, class: &str) -> Throw {
    let method = cx.callee().initial_name(cx).map(|name| name.to_rust_string(cx)).unwrap_or_default();
    complain(cx, &format!("Method {class}.prototype.{method} called on incompatible receiver "), this, "")
}

/// `this`, which must have a `T`. `class` names it in the error.
#[inline]
pub fn receiver<T: Payload>(cx: &mut Realm, this: Value, class: &str) -> Result<Instance<T>> {
    this.downcast().ok_or_else(|| incompatible(cx, this, class))
}

/// The primitive that `this` is or wraps, as `extract` recognises it.
#[inline]
pub fn primitive_receiver<T>(
    cx: &mut Realm,
    this: Value,
    class: &str,
    extract: fn(Value) -> Option<T>,
) -> Result<T> {
    extract(this)
        .or_else(|| extract(this.as_object()?.wrapped_primitive(cx)?))
        .ok_or_else(|| incompatible(cx, this, class))
}

pub fn require_new(cx: &mut Realm, class: &str) -> Result<()> {
    if cx.new_target().is_undefined() {
        Err(cx.type_error(format_args!("Constructor {class} requires 'new'")))
    } else {
        Ok(())
    }
}

#[inline]
pub fn require_object(cx: &mut Realm, value: Value, operation: &str) -> Result<Object> {
    value.as_object().ok_or_else(|| cx.type_error(format_args!("{operation} called on non-object")))
}

/// RequireObjectCoercible.
#[inline]
pub fn require_coercible(cx: &mut Realm, value: Value, operation: &str) -> Result<Value> {
    if value.is_nullish() {
        Err(cx.type_error(format_args!("{operation} called on null or undefined")))
    } else {
        Ok(value)
    }
}

pub fn require_constructor(cx: &mut Realm, value: Value) -> Result<Object> {
    value
        .as_object()
        .filter(|object| object.is_constructor())
        .ok_or_else(|| cx.not_a(value, None, "constructor"))
}

pub fn optional_callable(cx: &mut Realm, value: Value) -> Result<Option<Value>> {
    value.defined().map(|value| value.require_callable(cx)).transpose()
}

/// ToString, with a default for `undefined`.
#[inline]
pub fn string_or(cx: &mut Realm, value: Value, default: &'static str) -> Result<JsString> {
    if value.is_undefined() { Ok(cx.static_string(default)) } else { value.to_string(cx) }
}

/// GetOptionsObject.
pub fn options_object(cx: &mut Realm, value: Value) -> Result<Option<Object>> {
    value
        .defined()
        .map(|value| value.as_object().ok_or_else(|| complain(cx, "", value, " is not an object")))
        .transpose()
}

pub fn option(cx: &mut Realm, options: Option<Object>, name: &'static str) -> Result<Value> {
    options.map_or(Ok(Value::UNDEFINED), |options| options.get(cx, name))
}

/// The position in `choices` of an option that must be one of those strings. `undefined` is the first.
pub fn keyword(cx: &mut Realm, value: Value, name: &str, choices: &[&str]) -> Result<usize> {
    let position = match value.as_string().map(|string| string.units(cx)) {
        Some(units) => choices.iter().position(|choice| units.is(choice)),
        None => value.is_undefined().then_some(0),
    };
    position.ok_or_else(|| complain(cx, &format!("Invalid value for option {name}: "), value, ""))
}

/// An index that counts from the end if it is negative, unless it is out of range.
pub fn relative_index(index: f64, length: u64) -> Option<u64> {
    let index = if index < 0.0 { index + length as f64 } else { index };
    (0.0..length as f64).contains(&index).then_some(index as u64)
}

/// An index that counts from the end if it is negative, clamped to `0..=length`.
#[inline]
pub fn clamp_index(cx: &mut Realm, value: Value, length: u64, default: u64) -> Result<u64> {
    let index = match value.as_int() {
        Some(index) => i64::from(index),
        None if value.is_undefined() => return Ok(default),
        None => value.to_integer(cx)? as i64,
    };
    Ok(if index < 0 { length.saturating_add_signed(index) } else { length.min(index as u64) })
}

/// The range that `slice` and its like take. It never ends before it starts.
#[inline]
pub fn clamp_range(cx: &mut Realm, start: Value, end: Value, length: u64) -> Result<Range<u64>> {
    let start = clamp_index(cx, start, length, 0)?;
    Ok(start..clamp_index(cx, end, length, length)?.max(start))
}

/// What `indexOf` returns.
pub fn index_or_missing(index: Option<impl Into<Value>>) -> Value {
    index.map_or(Value::int(-1), Into::into)
}

#[inline]
pub(crate) fn this_typed_array(cx: &mut Realm, this: Value) -> Result<Instance<jsmelt_core::TypedArray>> {
    this.as_object()
        .and_then(Object::as_typed_array)
        .ok_or_else(|| cx.type_error("this is not a typed array."))
}

pub(crate) fn detached(cx: &mut Realm) -> Throw {
    cx.type_error("Cannot use an ArrayBuffer that is detached or has shrunk from under its view")
}
