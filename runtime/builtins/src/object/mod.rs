//! `Object`.

pub(crate) mod former_class;
mod prototype;

pub use prototype::{PROTOTYPE, to_string};

use crate::descriptor;
use crate::iterator;
use crate::support::*;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Object",
    1,
    construct,
    &PROTOTYPE,
    &[
        method("assign", 2, assign),
        method("getOwnPropertyDescriptor", 2, get_own_property_descriptor),
        method("getOwnPropertyDescriptors", 1, get_own_property_descriptors),
        method("getOwnPropertyNames", 1, |cx, _, args| own_keys(cx, args.get(0), false)),
        method("getOwnPropertySymbols", 1, |cx, _, args| own_keys(cx, args.get(0), true)),
        method("hasOwn", 2, has_own),
        method("is", 2, |cx, _, args| Ok(args.get(0).same_value(cx, args.get(1)).into())),
        method("preventExtensions", 1, prevent_extensions),
        method("seal", 1, |cx, _, args| set_integrity(cx, args.get(0), Integrity::Sealed)),
        method("create", 2, create),
        method("defineProperties", 2, define_properties),
        method("defineProperty", 3, define_property),
        method("freeze", 1, |cx, _, args| set_integrity(cx, args.get(0), Integrity::Frozen)),
        method("getPrototypeOf", 1, |cx, _, args| prototype_of(cx, args.get(0))),
        method("setPrototypeOf", 2, set_prototype_of),
        method("isExtensible", 1, is_extensible),
        method("isFrozen", 1, |cx, _, args| has_integrity(cx, args.get(0), Integrity::Frozen)),
        method("isSealed", 1, |cx, _, args| has_integrity(cx, args.get(0), Integrity::Sealed)),
        method("keys", 1, keys),
        method("entries", 1, entries),
        method("fromEntries", 1, from_entries),
        method("values", 1, |cx, _, args| collect_properties(cx, args.get(0), |_, _, value| value)),
        method("groupBy", 2, group_by),
    ]
);

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let is_subclass = cx.new_target().as_object().is_some_and(|target| target != cx.intrinsic(&CONSTRUCTOR));
    if is_subclass {
        let prototype = cx.prototype_for_new(&PROTOTYPE)?;
        return Ok(cx.new_object_with_prototype(Some(prototype)).into());
    }
    Ok(if args.get(0).is_nullish() { cx.new_object() } else { args.get(0).to_object(cx)? }.into())
}

fn assign(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let target = args.get(0).to_object(cx)?;
    for source in args.rest(1).iter().filter(|source| !source.is_nullish()) {
        let source = source.to_object(cx)?;
        if target.try_assign(cx, source)? {
            continue;
        }
        for key in source.own_keys(cx)?.iter() {
            if let Some(value) = source.get_enumerable(cx, key)? {
                target.set(cx, key, value)?;
            }
        }
    }
    Ok(target.into())
}

/// A prototype as a script gives it: an object or `null`.
pub fn to_prototype(cx: &mut Realm, value: Value) -> Result<Option<Object>> {
    if value.is_object() || value.is_null() {
        return Ok(value.as_object());
    }
    Err(complain(cx, "Object prototype may only be an Object or null: ", value, ""))
}

pub fn prototype_of(cx: &mut Realm, value: Value) -> Result<Value> {
    Ok(value.to_object(cx)?.get_prototype_of(cx)?.map_or(Value::NULL, Value::from))
}

fn change_prototype(cx: &mut Realm, object: Object, prototype: Option<Object>) -> Result<()> {
    if former_class::set_prototype(cx, object, prototype)? {
        return Ok(());
    }
    Err(complain(
        cx,
        "Cannot set the prototype of ",
        object.into(),
        ": it is fixed, or the chain would be cyclic",
    ))
}

fn set_prototype_of(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let target = require_coercible(cx, args.get(0), "Object.setPrototypeOf")?;
    let prototype = to_prototype(cx, args.get(1))?;
    target.as_object().map_or(Ok(()), |object| change_prototype(cx, object, prototype))?;
    Ok(target)
}

fn create(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let prototype = to_prototype(cx, args.get(0))?;
    let object = cx.new_object_with_prototype(prototype);
    args.get(1)
        .defined()
        .map_or(Ok(object.into()), |properties| descriptor::define_all(cx, object, properties))
}

fn define_properties(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let object = require_object(cx, args.get(0), "Object.defineProperties")?;
    descriptor::define_all(cx, object, args.get(1))
}

fn define_property(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let object = require_object(cx, args.get(0), "Object.defineProperty")?;
    let key = args.get(1).to_property_key(cx)?;
    let descriptor = descriptor::from_value(cx, args.get(2))?;
    object.define_or_throw(cx, key, descriptor).map(|()| object.into())
}

fn get_own_property_descriptor(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (object, key) = (args.get(0).to_object(cx)?, args.get(1).to_property_key(cx)?);
    descriptor::of_property(cx, object, key)
}

fn get_own_property_descriptors(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (object, result) = (args.get(0).to_object(cx)?, cx.new_object());
    for key in object.own_keys(cx)?.iter() {
        cx.tick()?;
        if let Some(descriptor) = descriptor::of_property(cx, object, key)?.defined() {
            result.create_data_property(cx, key, descriptor)?;
        }
    }
    Ok(result.into())
}

fn keys(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    args.get(0).to_object(cx)?.enumerable_keys(cx)?.into_array(cx).map(Value::from)
}

fn own_keys(cx: &mut Realm, value: Value, symbols: bool) -> Result<Value> {
    let (all, chosen) = (value.to_object(cx)?.own_keys(cx)?, Keys::new(cx));
    for key in all.iter().filter(|key| key.is_symbol() == symbols) {
        cx.tick()?;
        chosen.push(cx, key);
    }
    chosen.into_array(cx).map(Value::from)
}

fn has_own(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (object, key) = (args.get(0).to_object(cx)?, args.get(1).to_property_key(cx)?);
    Ok(object.has_own_property(cx, key)?.into())
}

fn is_extensible(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    args.get(0).as_object().map_or(Ok(false), |object| object.is_extensible(cx)).map(Value::from)
}

fn prevent_extensions(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    match args.get(0).as_object() {
        Some(object) if !object.prevent_extensions(cx)? => Err(cx.type_error("Cannot prevent extensions")),
        _ => Ok(args.get(0)),
    }
}

fn set_integrity(cx: &mut Realm, value: Value, level: Integrity) -> Result<Value> {
    match value.as_object() {
        Some(object) if !object.set_integrity(cx, level)? => Err(cx.type_error("Cannot prevent extensions")),
        _ => Ok(value),
    }
}

fn has_integrity(cx: &mut Realm, value: Value, level: Integrity) -> Result<Value> {
    value.as_object().map_or(Ok(true), |object| object.has_integrity(cx, level)).map(Value::from)
}

/// An array with an item for each enumerable own property that has a string for a key.
fn collect_properties(
    cx: &mut Realm,
    value: Value,
    item: fn(&mut Realm, Key, Value) -> Value,
) -> Result<Value> {
    let object = value.to_object(cx)?;
    let keys = object.own_keys(cx)?;
    cx.check_list_length(keys.len() as u64)?;
    let items = cx.list_with_capacity(keys.len());
    for key in keys.iter().filter(|key| !key.is_symbol()) {
        if let Some(value) = object.get_enumerable(cx, key)? {
            let item = item(cx, key, value);
            items.push(cx, item);
        }
    }
    Ok(items.into())
}

fn entries(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    collect_properties(cx, args.get(0), |cx, key, value| {
        let key = key.to_value(cx);
        cx.new_array(&[key, value]).into()
    })
}

fn from_entries(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let object = cx.new_object();
    iterator::for_each_entry(cx, args.get(0), |cx, key, value| {
        let key = key.to_property_key(cx)?;
        object.create_data_property(cx, key, value)
    })?;
    Ok(object.into())
}

fn group_by(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let groups = cx.new_object_with_prototype(None);
    iterator::group_by(cx, args, |cx, key| {
        let key = key.to_property_key(cx)?;
        if let Some(group) = List::from_value(groups.get(cx, key)?) {
            return Ok(group);
        }
        let group = cx.new_list();
        groups.create_data_property(cx, key, group).map(|()| group)
    })?;
    Ok(groups.into())
}
