//! The elements of arrays and strings, and those of typed arrays whose type is not known.

use std::cell::Cell;

use crate::heap::{Kind, state};
use crate::object::flag;
use crate::site::LoadSite;
use crate::{Object, Realm, Value};

#[inline(always)]
pub fn element(cx: &mut Realm, base: Value, index: i32) -> Option<Value> {
    base.as_object()
        .and_then(|object| object.dense_get(index.cast_unsigned()))
        .or_else(|| other_element(cx, base, index))
}

/// As `element`, for what is probably a string.
#[inline(always)]
pub fn string_element(cx: &mut Realm, base: Value, index: i32) -> Option<Value> {
    #[cold]
    #[inline(never)]
    fn other(cx: &mut Realm, base: Value, index: i32) -> Option<Value> {
        if base.is_string() { rare_element(cx, base, index) } else { element(cx, base, index) }
    }
    character(cx, base, index).or_else(|| other(cx, base, index))
}

/// As `element`, but it fails unless the element is a dense one.
#[inline(always)]
pub fn dense_element(base: Value, index: i32) -> Option<Value> {
    base.as_object()?.dense_get(index.cast_unsigned())
}

/// A dense element or a hole. A test for a number excludes the hole too.
#[inline(always)]
pub(super) fn dense_place(base: Value, index: i32) -> Option<&'static Cell<Value>> {
    base.as_object()?.dense_place(index.cast_unsigned())
}

#[inline(always)]
pub fn dense_int(base: Value, index: i32) -> Option<i32> {
    super::int(dense_place(base, index)?.get())
}

#[inline(always)]
pub fn dense_float(base: Value, index: i32) -> Option<f64> {
    Value::number_in(dense_place(base, index)?)
}

#[cold]
#[inline(never)]
fn other_element(cx: &mut Realm, base: Value, index: i32) -> Option<Value> {
    let Some(array) = base.as_object().and_then(Object::as_typed_array) else {
        return character(cx, base, index).or_else(|| rare_element(cx, base, index));
    };
    array
        .get_common(cx, index as usize)
        .or_else(|| Some(array.get_element(cx, index as usize).unwrap_or_default()))
}

#[inline(never)]
fn rare_element(cx: &mut Realm, base: Value, index: i32) -> Option<Value> {
    let object = match base.as_object() {
        Some(object) => object,
        // Scanners often read one place past the end.
        None if base.is_string() => cx.primitive_prototype(base)?,
        None => return None,
    };

    if index >= 0 && base.is_object() && object.has_only_dense_indices() {
        return Some(Value::UNDEFINED);
    }
    let key = Value::int(index).to_property_key(cx).ok()?;
    for link in std::iter::successors(Some(object), |link| link.stored_prototype()) {
        if link.exotic().is_some_and(|exotic| exotic.get.is_some()) {
            return None;
        }
        if let Some(property) = link.get_own_property(cx, key).ok()? {
            return property.value();
        }
    }
    Some(Value::UNDEFINED)
}

#[inline(always)]
fn store_existing(base: Value, index: i32, value: Value, needs_barrier: bool) -> Option<()> {
    let object = base.as_object()?;
    let header = object.header();
    if header.has_state(if needs_barrier { state::OLD | state::FROZEN } else { state::FROZEN }) {
        std::hint::cold_path();
        // An array of numbers stays old, however often it is written to.
        if header.has_state(state::FROZEN) || value.as_cell().is_some() {
            return None;
        }
    }
    let place = object.dense_place(index.cast_unsigned())?;
    (!place.get().is_empty()).then(|| place.set(value))
}

#[inline(always)]
pub fn set_element(cx: &mut Realm, base: Value, index: i32, value: Value) -> Option<()> {
    store_existing(base, index, value, true).or_else(|| set_other_element(cx, base, index, value))
}

/// As `set_element`, for a value that is not in the heap.
#[inline(always)]
pub fn set_plain_element(cx: &mut Realm, base: Value, index: i32, value: Value) -> Option<()> {
    store_existing(base, index, value, false).or_else(|| set_other_element(cx, base, index, value))
}

/// As `set_element`, but it fails unless there is a dense element to replace.
#[inline(always)]
pub fn replace_element(cx: &mut Realm, base: Value, index: i32, value: Value) -> Option<()> {
    replace_plain_element(base, index, value).map(|()| cx.heap.barrier(base.known_object().0))
}

#[inline(always)]
pub fn replace_plain_element(base: Value, index: i32, value: Value) -> Option<()> {
    store_existing(base, index, value, false)
}

/// As `replace_element`, for an element that a guard has shown to be there.
#[inline(always)]
pub fn overwrite_element(cx: &mut Realm, base: Value, index: i32, value: Value) -> Option<()> {
    overwrite_plain_element(cx, base, index, value).map(|()| cx.heap.barrier(base.known_object().0))
}

#[inline(always)]
pub fn overwrite_plain_element(_: &Realm, base: Value, index: i32, value: Value) -> Option<()> {
    let object = base.known_object();
    if object.header().has_state(state::FROZEN) {
        return None;
    }
    // SAFETY: emitted code asks only where it has found the element, and nothing can have removed it since.
    unsafe { object.cell().elements.get().add(index.cast_unsigned() as usize).write(value) };
    Some(())
}

#[cold]
#[inline(never)]
fn set_other_element(cx: &mut Realm, base: Value, index: i32, value: Value) -> Option<()> {
    let object = base.as_object()?;
    object.store_common(cx, index, value).or_else(|| set_rare_element(cx, object, index, value))
}

#[inline(never)]
fn set_rare_element(cx: &mut Realm, object: Object, index: i32, value: Value) -> Option<()> {
    match object.as_typed_array() {
        Some(_) if value.is_object() => None,
        Some(array) => array.set_element(cx, index as usize, value).ok(),
        None if index < 0 => None,
        None if object.try_set_dense(cx, index.cast_unsigned(), value) => Some(()),
        None if object.has_flag(flag::EXOTIC) || object.may_inherit_indices() => None,
        // A table of scattered numbers. No setter is in the way, and a store that is refused changes nothing.
        None => {
            let key = Value::int(index).to_property_key(cx).ok()?;
            let is_data = object.stored_property(cx, key).is_none_or(|property| property.value().is_some());
            (is_data && object.try_set(cx, key, value).ok()?).then_some(())
        }
    }
}

/// Whether `push` and `pop` may work on the elements directly.
#[inline(always)]
fn plain_array(base: Value) -> Option<Object> {
    let unusual = flag::NOT_EXTENSIBLE | flag::SPARSE | flag::LENGTH_LOCKED;
    base.as_object().filter(|array| array.kind() == Kind::Array && !array.has_flag(unusual))
}

/// Whether this is an array whose methods make plain arrays. The site is for `constructor`.
#[inline]
pub fn is_plain_array(cx: &mut Realm, site: &LoadSite, base: Value) -> bool {
    let prototype = cx.array_prototype();
    base.as_object().is_some_and(|array| {
        array.kind() == Kind::Array && std::ptr::eq(array.shape(), cx.common.array_shape)
    }) && prototype.is_pristine()
        && super::get(cx, site, prototype.into()).and_then(Value::as_object).is_some_and(Object::is_pristine)
}

/// The length of an array, or of a typed array that is in bounds.
#[inline(always)]
pub fn iteration_length(cx: &Realm, base: Value) -> Option<i32> {
    #[inline(never)]
    fn other(cx: &Realm, object: Object) -> Option<i32> {
        let length = object.array_length().map(|length| length as usize);
        length.or_else(|| object.as_typed_array()?.length(cx))?.try_into().ok()
    }
    let object = base.as_object()?;
    if object.kind() == Kind::Array { Some(object.list_len().cast_signed()) } else { other(cx, object) }
}

/// Guards that `index in base` holds, by a dense element.
#[inline(always)]
pub fn has_element(base: Value, index: i32) -> Option<()> {
    base.as_object()?.dense_get(index.cast_unsigned()).map(drop)
}

/// Adds to an array that no script has seen yet.
#[inline(always)]
pub fn append(cx: &mut Realm, list: Value, value: Value) -> Option<()> {
    crate::List::from_value(list)
        .filter(|list| list.len() < crate::object::MOST_DENSE as usize)
        .map(|list| list.push(cx, value))
}

/// Gives the new length.
#[inline(always)]
pub fn push(cx: &mut Realm, base: Value, value: Value) -> Option<i32> {
    let list = plain_array(base)?.as_list().filter(|list| list.len() < crate::object::MOST_DENSE as usize)?;
    list.push(cx, value);
    Some(list.len() as i32)
}

#[inline(always)]
pub fn pop(base: Value) -> Option<Value> {
    let array = plain_array(base)?;
    let Some(last) = array.list_len().checked_sub(1) else { return Some(Value::UNDEFINED) };
    let value = array.dense_get(last)?;
    array.header().length.set(last);
    Some(value)
}

/// `charCodeAt`.
#[inline(always)]
pub fn char_code(cx: &mut Realm, string: Value, index: i32) -> Option<Value> {
    Some(string.as_string()?.units(cx).get(index as usize).map_or(Value::NAN, |unit| Value::int(unit.into())))
}

/// A string's element, if the index is in bounds.
#[inline(always)]
pub fn character(cx: &mut Realm, string: Value, index: i32) -> Option<Value> {
    let unit = string.as_string()?.units(cx).get(index as usize)?;
    Some(cx.unit_string(unit).into())
}

/// `charAt`.
#[inline(always)]
pub fn char_at(cx: &mut Realm, string: Value, index: i32) -> Option<Value> {
    character(cx, string, index).or_else(|| string.is_string().then(|| cx.empty_string().into()))
}

/// `codePointAt`.
#[inline(always)]
pub fn code_point(cx: &mut Realm, string: Value, index: i32) -> Option<Value> {
    let found = string.as_string()?.units(cx).code_point_at(index as usize);
    Some(found.map_or(Value::UNDEFINED, |(code, _)| Value::int(code.cast_signed())))
}

#[inline(always)]
pub fn from_char_code(cx: &mut Realm, code: i32) -> Value {
    cx.unit_string(code as u16).into()
}

/// `Array.prototype.at`.
#[inline(always)]
pub fn array_at(base: Value, index: i32) -> Option<Value> {
    let array = base.as_object().filter(|array| array.kind() == Kind::Array)?;
    let position =
        if index < 0 { array.list_len().wrapping_add_signed(index) } else { index.cast_unsigned() };
    if position < array.list_len() { array.dense_get(position) } else { Some(Value::UNDEFINED) }
}

/// `Array.isArray`. It fails for a proxy.
#[inline(always)]
pub fn is_array(value: Value) -> Option<bool> {
    match value.as_object() {
        Some(object) if object.is_proxy() => None,
        object => Some(object.is_some_and(Object::is_array)),
    }
}
