//! The members of arrays and objects, where the emitted fast paths do not apply.

use jsmelt_core::{Key, Keys, List, Object, Realm, Result, Throw, ToKey, Units, Value};

use super::operators::described;
use super::{NULL, bytes_of, new_string, readable};

/// Goes before a key such as "1", which the heap would otherwise sort ahead of its elders. No
/// byte has this value, so no other key starts with it.
const NOT_AN_INDEX: u16 = 0x100;

/// The property key for a member's name.
pub fn key(cx: &mut Realm, name: &[u8]) -> Key {
    if Units::Latin1(name).as_array_index().is_none() {
        return Units::Latin1(name).to_key(cx);
    }
    let marked: Vec<_> = [NOT_AN_INDEX].into_iter().chain(name.iter().copied().map(u16::from)).collect();
    Units::Utf16(&marked).to_key(cx)
}

/// Reverses [`key`].
pub fn name(cx: &mut Realm, key: Key) -> Result<Value> {
    let name = key.to_value(cx);
    match name.as_string().filter(|name| name.units(cx).get(0) == Some(NOT_AN_INDEX)) {
        Some(marked) => {
            let bytes = bytes_of(cx, marked);
            new_string(cx, &bytes[1..])
        }
        None => Ok(name),
    }
}

#[inline(always)]
fn as_plain(value: Value) -> Option<Object> {
    value.as_object().filter(|object| object.is_plain())
}

#[inline(always)]
fn as_array(value: Value) -> Option<Object> {
    value.as_object().filter(|object| object.is_array())
}

#[inline(always)]
pub fn is_object(_: &mut Realm, value: Value) -> Result<Value> {
    Ok(Value::bool(as_plain(value).is_some()))
}

#[inline(always)]
pub fn is_null_or(_: &mut Realm, value: Value, flag: Value) -> Result<Value> {
    Ok(Value::bool(value.is_undefined() || flag == Value::TRUE))
}

/// Whether storing is JavaScript's own assignment to a property.
#[inline(always)]
pub fn is_named_store(_: &mut Realm, subject: Value, value: Value) -> Result<Value> {
    Ok(Value::bool(as_plain(subject).is_some() && !value.is_undefined()))
}

/// Whether reading is JavaScript's own element access.
#[inline(always)]
pub fn is_element(_: &mut Realm, subject: Value, key: Value) -> Result<Value> {
    Ok(Value::bool(key.is_number() && as_array(subject).is_some()))
}

/// Whether storing is JavaScript's own element access.
#[inline(always)]
pub fn is_element_store(_: &mut Realm, subject: Value, key: Value, value: Value) -> Result<Value> {
    let is_index = key.as_int().is_some_and(|index| index >= 0);
    Ok(Value::bool(is_index && as_array(subject).is_some() && !value.is_undefined()))
}

#[cold]
fn bad_access(cx: &mut Realm, subject: Value, key: Value) -> Throw {
    let message = match (as_array(subject), as_plain(subject)) {
        (Some(_), _) => format!("an array takes a number as its key, not {}", described(key)),
        (_, Some(_)) => format!("an object takes a string as its key, not {}", described(key)),
        _ if key.is_string() => {
            format!("{} has no members, so no `{}`", described(subject), readable(cx, key))
        }
        _ => format!("{} has no members", described(subject)),
    };
    cx.type_error(message)
}

#[cold]
pub fn refuse_member(cx: &mut Realm, subject: Value, key: Value) -> Result<Value> {
    Err(bad_access(cx, subject, key))
}

fn object_member(cx: &mut Realm, subject: Value, name: Value) -> Result<(Object, Key)> {
    let Some((object, string)) = as_plain(subject).zip(name.as_string()) else {
        return Err(bad_access(cx, subject, name));
    };
    let plain = string.to_key(cx);
    if plain.as_index().is_none() {
        return Ok((object, plain));
    }
    let digits = bytes_of(cx, string);
    Ok((object, key(cx, &digits)))
}

pub fn get_member(cx: &mut Realm, subject: Value, key: Value) -> Result<Value> {
    let (object, key) = object_member(cx, subject, key)?;
    object.get(cx, key)
}

pub fn set_member(cx: &mut Realm, subject: Value, key: Value, value: Value) -> Result<Value> {
    let Some((array, number)) = as_array(subject).zip(key.as_number()) else {
        let (object, key) = object_member(cx, subject, key)?;
        return store(cx, object, key, value).map(|()| NULL);
    };
    let index = number as u32;
    if f64::from(index) != number || index == u32::MAX {
        return Err(cx.range_error(format_args!(
            "an array index is a whole number from 0 to 4294967294, not {number}"
        )));
    }
    if !value.is_undefined() || Some(index) < array.array_length() {
        array.set(cx, index, value)?;
    }
    Ok(NULL)
}

/// Stores a member of an object; `null` removes it.
pub fn store(cx: &mut Realm, object: Object, key: Key, value: Value) -> Result<()> {
    if value.is_undefined() { object.delete(cx, key).map(drop) } else { object.set(cx, key, value) }
}

/// An object's keys as they are now. An array is walked by index, and needs none.
pub fn start_walk(cx: &mut Realm, subject: Value) -> Result<Value> {
    match as_plain(subject) {
        Some(object) => Ok(object.own_keys(cx)?.0.into()),
        None if as_array(subject).is_some() => Ok(NULL),
        None => {
            Err(cx.type_error(format_args!("`for` takes an array or an object, not {}", described(subject))))
        }
    }
}

/// The key at a position of the walk, or `null` at its end.
#[inline]
pub fn key_at(cx: &mut Realm, walk: Value, subject: Value, position: Value) -> Result<Value> {
    let index = position.as_number().unwrap_or_default() as u32;
    match as_array(subject) {
        Some(array) => Ok(if Some(index) < array.array_length() { position } else { NULL }),
        None => List::from_value(walk)
            .and_then(|keys| Keys(keys).get(index as usize))
            .map_or(Ok(NULL), |key| name(cx, key)),
    }
}

pub fn append(cx: &mut Realm, array: Value, value: Value) -> Result<Value> {
    let array = array.to_object(cx)?;
    let length = array.array_length().unwrap_or_default();
    cx.check_list_length(u64::from(length) + 1)?;
    match array.as_list() {
        Some(list) => list.push(cx, value),
        None => array.set(cx, length, value)?,
    }
    Ok(NULL)
}

pub fn append_all(cx: &mut Realm, array: Value, values: Value) -> Result<Value> {
    let Some(values) = as_array(values) else {
        return Err(cx.type_error(format_args!("`...` takes an array, not {}", described(values))));
    };
    values.to_list(cx)?.iter().try_fold(NULL, |_, value| append(cx, array, value))
}

pub fn apply(cx: &mut Realm, callee: Value, this: Value, arguments: Value) -> Result<Value> {
    let arguments = arguments.to_object(cx)?.to_list(cx)?;
    callee.call(cx, this, arguments.as_slice())
}
