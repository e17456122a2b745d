//! Objects whose enumerable properties are not their data: dates, errors, buffers and the like.

use jsmelt_builtins::binary;
use jsmelt_builtins::collections::Set;
use jsmelt_builtins::date::Date;
use jsmelt_builtins::promise::Promise;
use jsmelt_core::{ArrayBuffer, DataView, Keys, Object, Realm, Result, ToKey, Value};

use super::Mismatch;
use super::from_script::Converted;

const INVALID_DATE: &str = "this date is invalid";

pub fn class_name(cx: &mut Realm, object: Object) -> String {
    let description = Value::from(object).describe(cx);
    description.strip_prefix("#<").and_then(|name| name.strip_suffix('>')).unwrap_or("object").to_owned()
}

/// What an object means as plain data, if that is not its properties: the primitive in a wrapper, a date's text, or
/// the `toJSON` of one with nothing else to show.
pub fn stand_in(cx: &mut Realm, object: Object) -> Converted<Option<Value>> {
    if object.is_array() || object.stored_prototype().is_none_or(|it| it == cx.object_prototype()) {
        return Ok(None);
    }
    if let Some(date) = object.downcast::<Date>() {
        let text = Some(date.read(cx)).filter(|date| !date.0.is_nan()).map(Date::describe);
        return Ok(Some(cx.new_string(&text.ok_or_else(|| Mismatch::new(INVALID_DATE))?).into()));
    }
    if let Some(primitive) = object.wrapped_primitive(cx) {
        return Ok(Some(primitive));
    }
    let method = object.peek(cx, "toJSON").and_then(|it| it.value()).filter(|it| it.is_callable());
    match method {
        Some(method) if object.exotic().is_none() && object.enumerable_keys(cx)?.is_empty() => {
            Ok(Some(method.call(cx, object.into(), &[])?))
        }
        _ => Ok(None),
    }
}

/// Whether reading its properties would lose all that it holds.
pub fn would_read_empty(cx: &mut Realm, object: Object) -> Result<bool> {
    Ok(object.downcast::<Promise>().is_some()
        || object.has_hidden_data() && object.enumerable_keys(cx)?.is_empty())
}

/// An error's enumerable keys, after the standard ones, which are not enumerable.
pub fn error_keys(cx: &mut Realm, error: Object) -> Result<Keys> {
    let (keys, own) = (Keys::new(cx), error.enumerable_keys(cx)?);
    for name in ["name", "message", "stack", "cause", "errors"] {
        let key = name.to_key(cx);
        if error.has_property(cx, key)? && own.iter().all(|other| other != key) {
            keys.push(cx, key);
        }
    }
    own.iter().for_each(|key| keys.push(cx, key));
    Ok(keys)
}

pub fn is_sequence(object: Object) -> bool {
    object.is_array()
        || object.as_typed_array().is_some()
        || object.downcast::<Set>().is_some()
        || object.downcast::<ArrayBuffer>().is_some()
        || object.downcast::<DataView>().is_some()
}

/// An object whose indices give the elements of this one, and their number.
pub fn indexed(cx: &mut Realm, object: Object) -> Result<Option<(Object, usize)>> {
    if let Some(length) = object.array_length() {
        return Ok(Some((object, length as usize)));
    }
    if let Some(array) = object.as_typed_array() {
        binary::bytes_of(cx, object.into())?;
        return Ok(array.length(cx).map(|length| (object, length)));
    }
    let Some(length) = bytes_of(cx, object.into())?.map(<[u8]>::len) else { return Ok(None) };
    cx.check_memory(length)?;
    let bytes = bytes_of(cx, object.into())?.unwrap_or_default().to_vec();
    Ok(binary::new_bytes(cx, bytes).as_object().map(|array| (array, length)))
}

/// Whether it is a typed array whose elements are not its bytes.
pub fn has_wide_elements(cx: &Realm, value: Value) -> bool {
    use jsmelt_core::ElementType::{Uint8, Uint8Clamped};
    let array = value.as_object().and_then(Object::as_typed_array);
    array.is_some_and(|array| !matches!(array.read(cx).element, Uint8 | Uint8Clamped))
}

/// The bytes of a buffer, or of any view of one.
pub fn bytes_of(cx: &mut Realm, value: Value) -> Result<Option<&[u8]>> {
    let view = match (value.downcast::<ArrayBuffer>(), value.downcast::<DataView>()) {
        (Some(buffer), _) => DataView { buffer, offset: 0, fixed_length: None },
        (_, Some(view)) => *view.read(cx),
        _ if value.as_object().and_then(Object::as_typed_array).is_none() => return Ok(None),
        _ => return binary::bytes_of(cx, value).map(|bytes| Some(&*bytes)),
    };
    let buffer = view.buffer.read(cx);
    match view.length_within(buffer.bytes.len()).filter(|_| !buffer.is_detached) {
        Some(length) => Ok(Some(&view.buffer.read(cx).bytes[view.offset..][..length])),
        None => Err(cx.type_error("This buffer is detached, or too short for its view")),
    }
}

/// A date's seconds and nanoseconds, as serde has them for a `SystemTime`.
pub fn system_time(cx: &Realm, value: Value) -> Converted<Option<[u64; 2]>> {
    match value.downcast::<Date>().map(|date| date.read(cx).0) {
        Some(time @ 0.0..) => Ok(Some([time as u64 / 1000, time as u64 % 1000 * 1_000_000])),
        Some(time) if time.is_nan() => Err(Mismatch::new(INVALID_DATE)),
        Some(_) => Err(Mismatch::new("serde has no SystemTime before 1970: use jsmelt::Date")),
        None => Ok(None),
    }
}
