//! Property keys, `delete`, and the parts of object and array literals.

use jsmelt_core::{Attributes, Descriptor, Integrity, Key, List, Object, Property, Realm, Result, Value};

use super::{DONE, as_list};
use crate::iterator;

/// Does the part of ToPropertyKey that a script can observe. The rest is left to the key's use.
#[inline]
pub fn to_property_key(cx: &mut Realm, value: Value) -> Result<Value> {
    if value.is_object() { Ok(value.to_property_key(cx)?.to_value(cx)) } else { Ok(value) }
}

/// As [`to_property_key`], unless the access is about to fail for its nullish `object`.
#[inline]
pub fn prepare_key(cx: &mut Realm, object: Value, key: Value) -> Result<Value> {
    if key.is_object() && !object.is_nullish() { to_property_key(cx, key) } else { Ok(key) }
}

pub fn to_object(cx: &mut Realm, value: Value) -> Result<Value> {
    value.to_object(cx).map(Value::from)
}

pub fn delete(cx: &mut Realm, object: Value, key: Value, strict: Value) -> Result<Value> {
    let (object, key) = (object.to_object(cx)?, key.to_property_key(cx)?);
    if strict.to_boolean() {
        object.delete_or_throw(cx, key).and(Ok(Value::TRUE))
    } else {
        object.delete(cx, key).map(Value::from)
    }
}

pub fn define_field(cx: &mut Realm, object: Value, key: Value, value: Value) -> Result<Value> {
    let key = key.to_property_key(cx)?;
    object.to_object(cx)?.create_data_property(cx, key, value).and(DONE)
}

fn define(cx: &mut Realm, object: Value, key: Value, descriptor: Descriptor) -> Result<Value> {
    let key = key.to_property_key(cx)?;
    object.to_object(cx)?.define_or_throw(cx, key, descriptor).and(DONE)
}

pub fn define_method(cx: &mut Realm, object: Value, key: Value, function: Value) -> Result<Value> {
    define(cx, object, key, Property::data(function, Attributes::HIDDEN).into())
}

fn half_accessor(enumerable: Value) -> Descriptor {
    Descriptor {
        enumerable: Some(enumerable.to_boolean()),
        configurable: Some(true),
        ..Descriptor::default()
    }
}

pub fn define_getter(
    cx: &mut Realm,
    object: Value,
    key: Value,
    function: Value,
    enumerable: Value,
) -> Result<Value> {
    define(cx, object, key, Descriptor { get: Some(function), ..half_accessor(enumerable) })
}

pub fn define_setter(
    cx: &mut Realm,
    object: Value,
    key: Value,
    function: Value,
    enumerable: Value,
) -> Result<Value> {
    define(cx, object, key, Descriptor { set: Some(function), ..half_accessor(enumerable) })
}

/// `__proto__: value` in a literal.
pub fn set_literal_prototype(cx: &mut Realm, object: Value, prototype: Value) -> Result<Value> {
    if prototype.is_object() || prototype.is_null() {
        object.to_object(cx)?.set_prototype_of(cx, prototype.as_object())?;
    }
    DONE
}

/// CopyDataProperties. `excluded` is `undefined` or an array of primitive keys.
pub fn copy_properties(cx: &mut Realm, object: Value, source: Value, excluded: Value) -> Result<Value> {
    if source.is_nullish() {
        return DONE;
    }
    let (object, source) = (object.to_object(cx)?, source.to_object(cx)?);
    if excluded.is_undefined() && source.is_plain_data() && object.copy_properties_of(cx, source) {
        return DONE;
    }
    let excluded = List::from_value(excluded);
    if source.is_plain_data() {
        // No script runs here, so the source stays as it is.
        for (key, value) in source.plain_properties() {
            if !is_among(cx, key, excluded)? {
                object.create_data_property(cx, key, value)?;
            }
        }
        return DONE;
    }
    for key in source.own_keys(cx)?.iter() {
        cx.tick()?;
        if !is_among(cx, key, excluded)?
            && let Some(value) = source.get_enumerable(cx, key)?
        {
            object.create_data_property(cx, key, value)?;
        }
    }
    DONE
}

#[inline]
fn is_among(cx: &mut Realm, key: Key, keys: Option<List>) -> Result<bool> {
    for other in keys.into_iter().flat_map(List::iter) {
        if other.to_property_key(cx)? == key {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The same, into a new object. It has room for one more property, as a spread is mostly followed by one.
pub fn new_copy(cx: &mut Realm, source: Value, excluded: Value) -> Result<Value> {
    let count = source.as_object().map_or(0, Object::named_property_count);
    let object = cx.new_object_for_data(count as usize + 1).into();
    copy_properties(cx, object, source, excluded).and(Ok(object))
}

#[inline]
pub fn require_destructurable(cx: &mut Realm, value: Value) -> Result<Value> {
    if value.is_nullish() {
        let value = value.describe(cx);
        return Err(cx.type_error(format_args!("Cannot destructure '{value}' as it is {value}.")));
    }
    DONE
}

pub fn append(cx: &mut Realm, array: Value, value: Value) -> Result<Value> {
    let list = as_list(array);
    cx.check_list_length(list.len() as u64 + 1)?;
    list.push(cx, value);
    DONE
}

pub fn append_spread(cx: &mut Realm, array: Value, iterable: Value) -> Result<Value> {
    if let Some(source) = crate::array::iterated_list(cx, iterable) {
        let list = as_list(array);
        cx.check_list_length((list.len() + source.len()) as u64)?;
        list.extend_from_slice(cx, source.as_slice());
        return DONE;
    }
    iterator::IteratorRecord::of(cx, iterable)?.drain(cx, as_list(array)).and(DONE)
}

/// The first argument of a tagged template's call.
pub fn template_object(cx: &mut Realm, cooked: Value, raw: Value) -> Result<Value> {
    let (cooked, raw) = (cooked.to_object(cx)?, raw.to_object(cx)?);
    raw.set_integrity(cx, Integrity::Frozen)?;
    cooked.init(cx, "raw", raw, Attributes::NONE);
    cooked.set_integrity(cx, Integrity::Frozen)?;
    Ok(cooked.into())
}
