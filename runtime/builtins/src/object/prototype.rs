//! `Object.prototype`.

use super::{CONSTRUCTOR, change_prototype, prototype_of};
use crate::support::*;
use crate::{date, proxy, regexp};

pub static PROTOTYPE: Intrinsic = extending!(
    |cx| cx.object_prototype(),
    &[
        link("constructor", &CONSTRUCTOR),
        method("__defineGetter__", 2, |cx, this, args| define_accessor(cx, this, args, true)),
        method("__defineSetter__", 2, |cx, this, args| define_accessor(cx, this, args, false)),
        method("hasOwnProperty", 1, has_own_property),
        method("__lookupGetter__", 1, |cx, this, args| Ok(look_up_accessor(cx, this, args)?
            .get
            .unwrap_or_default())),
        method("__lookupSetter__", 1, |cx, this, args| Ok(look_up_accessor(cx, this, args)?
            .set
            .unwrap_or_default())),
        method("isPrototypeOf", 1, is_prototype_of),
        method("propertyIsEnumerable", 1, property_is_enumerable),
        method("toString", 0, to_string),
        method("valueOf", 0, |cx, this, _| this.to_object(cx).map(Value::from)),
        accessor("__proto__", |cx, this, _| prototype_of(cx, this), set_proto),
        method("toLocaleString", 0, |cx, this, _| this.invoke(cx, "toString", &[])),
    ]
);

fn has_own_property(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let key = args.get(0).to_property_key(cx)?;
    Ok(this.to_object(cx)?.has_own_property(cx, key)?.into())
}

fn property_is_enumerable(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (key, object) = (args.get(0).to_property_key(cx)?, this.to_object(cx)?);
    is_enumerable(cx, object, key).map(Value::from)
}

fn is_prototype_of(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let Some(mut link) = args.get(0).as_object() else { return Ok(Value::FALSE) };
    let object = this.to_object(cx)?;
    while let Some(prototype) = link.get_prototype_of(cx)? {
        if prototype == object {
            return Ok(Value::TRUE);
        }
        link = prototype;
        cx.tick()?;
    }
    Ok(Value::FALSE)
}

fn built_in_tag(cx: &mut Realm, object: Object) -> Result<&'static str> {
    Ok(match object.wrapped_primitive(cx).map(Value::unpack) {
        Some(Unpacked::Bool(_)) => "[object Boolean]",
        Some(Unpacked::Number(_)) => "[object Number]",
        Some(Unpacked::String(_)) => "[object String]",
        _ if object.is_plain() => "[object Object]",
        _ if proxy::is_array(cx, object.into())? => "[object Array]",
        _ if object.is_callable() => "[object Function]",
        _ if object.is_error() => "[object Error]",
        _ if is_arguments(object) => "[object Arguments]",
        _ if object.downcast::<date::Date>().is_some() => "[object Date]",
        _ if object.downcast::<regexp::RegExp>().is_some() => "[object RegExp]",
        _ => "[object Object]",
    })
}

pub fn to_string(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    if this.is_nullish() {
        return Ok(cx
            .static_string(if this.is_null() { "[object Null]" } else { "[object Undefined]" })
            .into());
    }
    let object = this.to_object(cx)?;
    let built_in = built_in_tag(cx, object)?;
    match object.get(cx, WellKnown::ToStringTag)?.as_string() {
        Some(tag) => surround(cx, "[object ", tag, "]"),
        None => Ok(cx.static_string(built_in).into()),
    }
}

fn set_proto(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (this, prototype) = (require_coercible(cx, this, "set Object.prototype.__proto__")?, args.get(0));
    if let Some(object) = this.as_object().filter(|_| prototype.is_object() || prototype.is_null()) {
        change_prototype(cx, object, prototype.as_object())?;
    }
    Ok(Value::UNDEFINED)
}

fn define_accessor(cx: &mut Realm, this: Value, args: Args, is_getter: bool) -> Result<Value> {
    let (object, function) = (this.to_object(cx)?, Some(args.get(1).require_callable(cx)?));
    let (get, set) = if is_getter { (function, None) } else { (None, function) };
    let descriptor =
        Descriptor { get, set, enumerable: Some(true), configurable: Some(true), ..Descriptor::default() };
    let key = args.get(0).to_property_key(cx)?;
    object.define_or_throw(cx, key, descriptor).map(|()| Value::UNDEFINED)
}

fn look_up_accessor(cx: &mut Realm, this: Value, args: Args) -> Result<Descriptor> {
    let (mut link, key) = (Some(this.to_object(cx)?), args.get(0).to_property_key(cx)?);
    while let Some(object) = link {
        if let Some(property) = object.get_own_property(cx, key)? {
            return Ok(property.into());
        }
        link = object.get_prototype_of(cx)?;
        cx.tick()?;
    }
    Ok(Descriptor::default())
}
