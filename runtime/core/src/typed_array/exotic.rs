//! The internal methods of typed arrays, to which every numeric key is an index, valid or not.

use super::TypedArray;
use crate::{
    Attributes, Descriptor, Exotic, Instance, JsString, Key, Object, Property, Realm, Result, Units, Value,
    number,
};

pub(super) static TYPED_ARRAY: Exotic = Exotic {
    intercepts: |key| index_of(key).is_some(),
    get_own_property: Some(|cx, object, key| {
        Ok(element(cx, object, key).map(|value| Property::data(value, Attributes::ALL)))
    }),
    define_own_property: Some(define_own_property),
    has_property: Some(|cx, object, key| Ok(is_valid(cx, object, key))),
    get: Some(|cx, object, key, _| Ok(element(cx, object, key).unwrap_or_default())),
    set: Some(set),
    delete: Some(|cx, object, key| Ok(!is_valid(cx, object, key))),
    own_keys: Some(|cx, object| object.indices_then_own_keys(cx, view(object).length(cx).unwrap_or(0))),
    prevent_extensions: Some(prevent_extensions),
    ..Exotic::ORDINARY
};

fn view(object: Object) -> Instance<TypedArray> {
    object.as_typed_array().expect("only typed arrays have these hooks")
}

/// The index for a numeric key. One that can name no element is `usize::MAX`.
fn index_of(key: Key) -> Option<usize> {
    if let Some(index) = key.as_index() {
        return Some(index as usize);
    }
    let text = key.as_name().and_then(JsString::flat_units)?;
    u8::try_from(text.get(0)?).ok().filter(|first| b"-0123456789IN".contains(first))?;
    let number = number::parse(text);
    let is_canonical = key.is("-0") || number::with_decimal(number, |decimal| Units::Latin1(decimal) == text);
    is_canonical.then(|| if number > 0.0 && number.fract() == 0.0 { number as usize } else { usize::MAX })
}

fn element(cx: &mut Realm, object: Object, key: Key) -> Option<Value> {
    view(object).get_element(cx, index_of(key)?)
}

fn is_valid(cx: &Realm, object: Object, key: Key) -> bool {
    index_of(key).is_some_and(|index| view(object).position(cx, index).is_some())
}

fn store(cx: &mut Realm, object: Object, key: Key, value: Value) -> Result<bool> {
    view(object).set_element(cx, index_of(key).unwrap_or(usize::MAX), value).map(|()| true)
}

fn define_own_property(cx: &mut Realm, object: Object, key: Key, descriptor: Descriptor) -> Result<bool> {
    let restricts =
        [descriptor.configurable, descriptor.enumerable, descriptor.writable].contains(&Some(false));
    if !is_valid(cx, object, key) || restricts || descriptor.is_accessor() {
        return Ok(false);
    }
    descriptor.value.map_or(Ok(true), |value| store(cx, object, key, value))
}

fn set(cx: &mut Realm, object: Object, key: Key, value: Value, receiver: Value) -> Result<bool> {
    if receiver == object.into() {
        return store(cx, object, key, value);
    }
    Ok(!is_valid(cx, object, key) || object.ordinary_set(cx, key, value, receiver)?)
}

fn prevent_extensions(cx: &mut Realm, object: Object) -> Result<bool> {
    let view = view(object).read(cx);
    let buffer = view.buffer.read(cx);
    let keeps_length = view.fixed_length.is_some() && (buffer.max_length.is_none() || buffer.is_shared);
    Ok(keeps_length && object.ordinary_prevent_extensions(cx))
}
