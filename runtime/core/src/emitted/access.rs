//! The quick cases of element access, `length`, `new` and `instanceof`.

use crate::cache::Load;
use crate::heap::{Kind, state};
use crate::object::flag;
use crate::site::{LengthSite, LoadSite};
use crate::{Key, Object, Realm, Result, Value};

#[inline(always)]
pub fn get_length(cx: &mut Realm, line: u32, base: Value, site: &LengthSite) -> Result<Value> {
    match base.as_object() {
        Some(array) if array.kind() == Kind::Array => Ok(Value::int(array.list_len().cast_signed())),
        Some(_) => site.cached(base).map_or_else(|| length_missed(cx.at(line), base, site), Ok),
        None => match base.as_string() {
            Some(string) => Ok(Value::int(string.len() as i32)),
            None => length_missed(cx.at(line), base, site),
        },
    }
}

#[inline(never)]
fn length_missed(cx: &mut Realm, base: Value, site: &LengthSite) -> Result<Value> {
    site.typed_length(cx, base).map_or_else(|| site.load(cx, cx.line, base), Ok)
}

#[inline(always)]
pub fn get_keyed(cx: &mut Realm, line: u32, base: Value, key: Value) -> Result<Value> {
    if let (Some(object), Some(index)) = (base.as_object(), key.as_int())
        && let Some(value) = object.dense_get(index.cast_unsigned())
    {
        return Ok(value);
    }
    get_keyed_other(cx.at(line), base, key)
}

#[inline(never)]
fn get_keyed_other(cx: &mut Realm, base: Value, key: Value) -> Result<Value> {
    if let (Some(object), Some(name)) = (base.as_object(), Key::of_name(key)) {
        return object.get_from_table(cx, name).map_or_else(|| object.get_with_receiver(cx, name, base), Ok);
    }
    let typed = base.as_object().and_then(Object::as_typed_array).zip(key.as_int());
    typed
        .and_then(|(array, index)| array.get_common(cx, index as usize))
        .map_or_else(|| get_keyed_rare(cx, base, key), Ok)
}

#[inline(never)]
fn get_keyed_rare(cx: &mut Realm, base: Value, key: Value) -> Result<Value> {
    let key = key.as_number().and_then(crate::number::exact_int32).map_or(key, Value::int);
    if let Some(value) =
        base.as_object().zip(key.as_int()).and_then(|(it, at)| it.dense_get(at.cast_unsigned()))
    {
        return Ok(value);
    }
    if let Some(character) = key.as_int().and_then(|index| crate::fast::character(cx, base, index)) {
        return Ok(character);
    }
    if let (Some(object), Some(index)) = (base.as_object(), key.as_int()) {
        if let Some(view) = object.as_typed_array() {
            return Ok(view.get_element(cx, index as usize).unwrap_or_default());
        }
        if index >= 0 && object.has_only_dense_indices() {
            return Ok(Value::UNDEFINED);
        }
    }
    get_keyed_in_full(cx, base, key)
}

#[inline(never)]
fn get_keyed_in_full(cx: &mut Realm, base: Value, key: Value) -> Result<Value> {
    require_base(cx, base, key, false)?;
    let key = key.to_property_key(cx)?;
    base.get_property(cx, key)
}

#[inline]
fn require_base(cx: &mut Realm, base: Value, key: Value, is_store: bool) -> Result<()> {
    if !base.is_nullish() {
        return Ok(());
    }
    let key = if key.is_object() { None } else { Some(key.to_property_key(cx)?) };
    Err(cx.nullish_access(base, key, is_store))
}

#[inline(always)]
pub fn set_keyed(
    cx: &mut Realm,
    line: u32,
    base: Value,
    key: Value,
    value: Value,
    strict: bool,
) -> Result<()> {
    if let (Some(object), Some(index)) = (base.as_object(), key.as_int())
        && object.dense_get(index.cast_unsigned()).is_some()
        && !object.header().has_state(state::OLD | state::FROZEN)
    {
        // SAFETY: the element exists.
        unsafe { object.cell().elements.get().add(index.cast_unsigned() as usize).write(value) };
        return Ok(());
    }
    set_keyed_other(cx.at(line), base, key, value, strict)
}

#[inline(never)]
fn set_keyed_other(cx: &mut Realm, base: Value, key: Value, value: Value, strict: bool) -> Result<()> {
    if let (Some(object), Some(name)) = (base.as_object(), Key::of_name(key)) {
        return if object.replace_from_table(cx, name, value) {
            Ok(())
        } else {
            base.put(cx, name, value, strict)
        };
    }
    let stored =
        base.as_object().zip(key.as_int()).and_then(|(object, index)| object.store_common(cx, index, value));
    stored.map_or_else(|| set_keyed_rare(cx, base, key, value, strict), Ok)
}

#[inline(never)]
fn set_keyed_rare(cx: &mut Realm, base: Value, key: Value, value: Value, strict: bool) -> Result<()> {
    if let Some((object, index)) = base.as_object().zip(key.as_number().and_then(crate::number::exact_int32))
    {
        if let Some(view) = object.as_typed_array() {
            return view.set_element(cx, index as usize, value);
        }
        if index >= 0 && object.try_set_dense(cx, index.cast_unsigned(), value) {
            return Ok(());
        }
    }
    set_keyed_in_full(cx, base, key, value, strict)
}

#[inline(never)]
fn set_keyed_in_full(cx: &mut Realm, base: Value, key: Value, value: Value, strict: bool) -> Result<()> {
    require_base(cx, base, key, true)?;
    let key = key.to_property_key(cx)?;
    base.put(cx, key, value, strict)
}

#[inline(never)]
pub fn construct(
    cx: &mut Realm,
    callee: Value,
    description: &str,
    site: &LoadSite,
    args: &[Value],
) -> Result<Value> {
    let Some(constructor) = callee.as_object().filter(|object| object.is_constructor()) else {
        return Err(cx.not_a(callee, Some(description), "constructor"));
    };
    let prototype = if constructor.has_flag(flag::GETS_THIS) {
        site.load(cx, cx.line, callee)?
    } else {
        Value::UNDEFINED
    };
    constructor.construct_with(cx, args, constructor, prototype).map(Value::from)
}

#[inline(never)]
pub fn instance_of(cx: &mut Realm, candidate: Value, site: &LoadSite, target: Value) -> Result<bool> {
    if !target.as_object().is_some_and(|function| function.has_plain_instanceof(cx)) {
        return candidate.is_instance_of(cx, target);
    }
    let Some(candidate) = candidate.as_object() else { return Ok(false) };
    let prototype = site.load(cx, cx.line, target)?;
    candidate.inherits_from(cx, prototype)
}

#[inline(always)]
pub fn sloppy_this(cx: &mut Realm, this: Value) -> Value {
    let object = if this.is_object() { this } else { coerce_this(cx, this) };
    // SAFETY: `coerce_this` gives a wrapper or the global object. Saying so spares each later use its test.
    unsafe { std::hint::assert_unchecked(object.is_object()) };
    object
}

#[cold]
#[inline(never)]
fn coerce_this(cx: &mut Realm, primitive: Value) -> Value {
    match cx.primitive_prototype(primitive) {
        Some(prototype) => cx.new_wrapper(primitive, prototype).into(),
        None => cx.global_object().into(),
    }
}
