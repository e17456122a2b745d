//! Class definitions, `super`, and private names.

use jsmelt_core::{Attributes, Key, Object, Property, Realm, Result, Symbol, Throw, Value};

use super::{DONE, as_list, as_text};

/// Links a class's constructor to its parent, and returns its new prototype. `heritage` is empty
/// if there is no `extends`.
pub fn define_class(cx: &mut Realm, constructor: Value, heritage: Value) -> Result<Value> {
    let constructor = constructor.to_object(cx)?;
    let inherited = if heritage.is_empty() {
        Some(cx.object_prototype())
    } else if heritage.is_null() {
        None
    } else if heritage.is_constructor() {
        let inherited = heritage.get_property(cx, "prototype")?;
        if !inherited.is_object() && !inherited.is_null() {
            let inherited = inherited.describe(cx);
            return Err(cx.type_error(format_args!(
                "Class extends value does not have valid prototype property {inherited}"
            )));
        }
        constructor.store_prototype(cx, heritage.as_object());
        inherited.as_object()
    } else {
        let heritage = heritage.describe(cx);
        return Err(
            cx.type_error(format_args!("Class extends value {heritage} is not a constructor or null"))
        );
    };
    let prototype = cx.new_object_with_prototype(inherited);
    prototype.init(cx, "constructor", constructor, Attributes::HIDDEN);
    constructor.init(cx, "prototype", prototype, Attributes::NONE);
    Ok(prototype.into())
}

/// The prototype of a home object or of a class's constructor, which are never proxies.
#[inline]
pub fn prototype_of(_: &mut Realm, object: Value) -> Result<Value> {
    Ok(object.as_object().and_then(Object::stored_prototype).map_or(Value::NULL, Value::from))
}

pub fn super_call(cx: &mut Realm, parent: Value, arguments: Value, new_target: Value) -> Result<Value> {
    let Some(parent) = parent.as_object().filter(|parent| parent.is_constructor()) else {
        return Err(cx.not_a(parent, Some("Super constructor"), "constructor"));
    };
    let new_target = new_target.to_object(cx)?;
    parent.construct(cx, as_list(arguments).as_slice(), new_target).map(Value::from)
}

fn super_property(cx: &mut Realm, base: Value, key: Value, is_store: bool) -> Result<(Object, Key)> {
    let base = base.as_object().ok_or_else(|| cx.nullish_access(base, None, is_store))?;
    Ok((base, key.to_property_key(cx)?))
}

pub fn super_get(cx: &mut Realm, base: Value, key: Value, this: Value) -> Result<Value> {
    let (base, key) = super_property(cx, base, key, false)?;
    base.get_with_receiver(cx, key, this)
}

pub fn super_set(
    cx: &mut Realm,
    base: Value,
    key: Value,
    value: Value,
    this: Value,
    strict: Value,
) -> Result<Value> {
    let (base, key) = super_property(cx, base, key, true)?;
    if base.set_with_receiver(cx, key, value, this)? || !strict.to_boolean() {
        DONE
    } else {
        Err(cx.failed_assignment(this, key))
    }
}

/// What `new` gives when a derived constructor returns `result`.
#[inline]
pub fn derived_result(cx: &mut Realm, result: Value, this: Value) -> Result<Value> {
    if result.is_object() {
        Ok(result)
    } else if !result.is_undefined() {
        Err(cx.type_error("Derived constructors may only return object or undefined"))
    } else if this.is_empty() {
        Err(cx.uninitialized("this"))
    } else {
        Ok(this)
    }
}

pub fn new_private_name(cx: &mut Realm, description: Value) -> Result<Value> {
    Ok(cx.new_private_name(as_text(description)).into())
}

#[inline]
fn as_name(operand: Value) -> Symbol {
    operand.as_symbol().expect("the compiler passes a private name")
}

#[inline]
fn find_private(cx: &mut Realm, object: Value, name: Value) -> Option<Value> {
    object.as_object()?.get_private(cx, as_name(name))?.value()
}

#[cold]
pub(super) fn missing_private(cx: &mut Realm, name: Value, verb: &str, preposition: &str) -> Throw {
    let name = name.describe(cx);
    // A class's brand is named after the class, and a field after itself.
    cx.type_error(match name.starts_with('#') {
        true => format!(
            "Cannot {verb} private member {name} {preposition} an object whose class did not declare it"
        ),
        false => format!("Receiver must be an instance of class {name}"),
    })
}

pub fn define_private(cx: &mut Realm, object: Value, name: Value, value: Value) -> Result<Value> {
    if find_private(cx, object, name).is_some() {
        let name = name.describe(cx);
        return Err(cx.type_error(format_args!("Cannot initialize {name} twice on the same object")));
    }
    object.to_object(cx)?.set_private(cx, as_name(name), Property::data(value, Attributes::ALL));
    DONE
}

#[inline]
pub fn get_private(cx: &mut Realm, object: Value, name: Value) -> Result<Value> {
    find_private(cx, object, name).ok_or_else(|| missing_private(cx, name, "read", "from"))
}

pub fn set_private(cx: &mut Realm, object: Value, name: Value, value: Value) -> Result<Value> {
    find_private(cx, object, name).ok_or_else(|| missing_private(cx, name, "write", "to"))?;
    object.to_object(cx)?.set_private(cx, as_name(name), Property::data(value, Attributes::ALL));
    DONE
}

pub fn has_private(cx: &mut Realm, object: Value, name: Value) -> Result<Value> {
    if !object.is_object() {
        let (name, object) = (name.describe(cx), object.describe(cx));
        return Err(
            cx.type_error(format_args!("Cannot use 'in' operator to search for '{name}' in {object}"))
        );
    }
    Ok(find_private(cx, object, name).is_some().into())
}
