//! Variables that are found by name at run time: globals, and those of `with` and `eval`.

use jsmelt_core::{Attributes, Descriptor, Key, List, Property, Realm, Result, Throw, Value, WellKnown};

use super::DONE;

fn redeclared(cx: &mut Realm, name: Key) -> Throw {
    let name = name.describe(cx);
    cx.syntax_error(format_args!("Identifier '{name}' has already been declared"))
}

/// The names in an operand that is an array, or `undefined` for none.
fn names(operand: Value) -> impl Iterator<Item = Value> {
    List::from_value(operand).into_iter().flat_map(List::iter)
}

/// Checks all of a script's global declarations, and only then makes them. Its functions follow,
/// one by one.
pub fn declare_globals(
    cx: &mut Realm,
    vars: Value,
    functions: Value,
    lets: Value,
    consts: Value,
    deletable: Value,
) -> Result<Value> {
    let global = cx.global_object();
    for name in names(lets).chain(names(consts)) {
        let name = name.to_property_key(cx)?;
        if cx.has_global_lexical(name)
            || global.own_attributes(cx, name)?.is_some_and(|it| !it.configurable())
        {
            return Err(redeclared(cx, name));
        }
    }
    for name in names(functions).chain(names(vars)) {
        let name = name.to_property_key(cx)?;
        if cx.has_global_lexical(name) {
            return Err(redeclared(cx, name));
        }
    }
    for (name, is_function) in names(functions).map(|it| (it, true)).chain(names(vars).map(|it| (it, false)))
    {
        let name = name.to_property_key(cx)?;
        let can_declare = match global.own_attributes(cx, name)? {
            Some(it) => !is_function || it.configurable() || it.writable() && it.enumerable(),
            None => global.is_extensible(cx)?,
        };
        if !can_declare {
            let name = name.describe(cx);
            return Err(cx.type_error(format_args!("Cannot declare global '{name}'")));
        }
    }

    for (name, is_const) in names(lets).map(|it| (it, false)).chain(names(consts).map(|it| (it, true))) {
        let name = name.to_property_key(cx)?;
        cx.declare_global_lexical(name, is_const);
    }
    for name in names(vars) {
        declare_block_function(cx, name, deletable)?;
    }
    DONE
}

fn global_variable(value: Value, deletable: Value) -> Property {
    Property::data(value, Attributes::ALL.with(Attributes::CONFIGURABLE, deletable.to_boolean()))
}

/// Declares a global `var`, if nothing is in its way.
pub fn declare_block_function(cx: &mut Realm, name: Value, deletable: Value) -> Result<Value> {
    let (global, name) = (cx.global_object(), name.to_property_key(cx)?);
    if !cx.has_global_lexical(name) && global.own_attributes(cx, name)?.is_none() {
        global.define_own_property(cx, name, global_variable(Value::UNDEFINED, deletable))?;
    }
    DONE
}

pub fn store_block_function(cx: &mut Realm, name: Value, function: Value) -> Result<Value> {
    let name = name.to_property_key(cx)?;
    if !cx.has_global_lexical(name) {
        cx.store_global(name, function, false)?;
    }
    DONE
}

pub fn define_global_function(
    cx: &mut Realm,
    name: Value,
    function: Value,
    deletable: Value,
) -> Result<Value> {
    let (global, name) = (cx.global_object(), name.to_property_key(cx)?);
    let descriptor = match global.own_attributes(cx, name)? {
        Some(attributes) if !attributes.configurable() => {
            Descriptor { value: Some(function), ..Descriptor::default() }
        }
        _ => global_variable(function, deletable).into(),
    };
    global.define_or_throw(cx, name, descriptor).and(DONE)
}

pub fn initialize_global(cx: &mut Realm, name: Value, value: Value) -> Result<Value> {
    let name = name.to_property_key(cx)?;
    cx.initialize_global_lexical(name, value);
    DONE
}

pub fn delete_global(cx: &mut Realm, name: Value) -> Result<Value> {
    let name = name.to_property_key(cx)?;
    Ok((!cx.has_global_lexical(name) && cx.global_object().delete(cx, name)?).into())
}

/// Whether the object of a `with` supplies a variable.
pub fn has_binding(cx: &mut Realm, object: Value, name: Value) -> Result<Value> {
    let (object, name) = (object.to_object(cx)?, name.to_property_key(cx)?);
    if !object.has_property(cx, name)? {
        return Ok(Value::FALSE);
    }
    match object.get(cx, WellKnown::Unscopables)?.as_object() {
        Some(unscopables) => Ok((!unscopables.get(cx, name)?.to_boolean()).into()),
        None => Ok(Value::TRUE),
    }
}

/// Whether a variable that an object supplied is still there. Strict code throws if not.
fn still_exists(cx: &mut Realm, object: Value, name: Key, strict: Value) -> Result<bool> {
    let exists = object.to_object(cx)?.has_property(cx, name)?;
    if !exists && strict.to_boolean() {
        let name = name.describe(cx);
        return Err(cx.reference_error(format_args!("{name} is not defined")));
    }
    Ok(exists)
}

pub fn get_binding(cx: &mut Realm, object: Value, name: Value, strict: Value) -> Result<Value> {
    let name = name.to_property_key(cx)?;
    if still_exists(cx, object, name, strict)? { object.get_property(cx, name) } else { Ok(Value::UNDEFINED) }
}

pub fn set_binding(cx: &mut Realm, object: Value, name: Value, value: Value, strict: Value) -> Result<Value> {
    let name = name.to_property_key(cx)?;
    still_exists(cx, object, name, strict)?;
    object.put(cx, name, value, strict.to_boolean()).and(DONE)
}

/// The object that holds the variables that `eval` adds to a function. No script sees it.
pub fn new_eval_variables(cx: &mut Realm) -> Result<Value> {
    Ok(cx.new_object_with_prototype(None).into())
}

pub fn declare_eval_variable(cx: &mut Realm, variables: Value, name: Value) -> Result<Value> {
    let (variables, name) = (variables.to_object(cx)?, name.to_property_key(cx)?);
    if !variables.has_own_property(cx, name)? {
        variables.create_data_property(cx, name, Value::UNDEFINED)?;
    }
    DONE
}
