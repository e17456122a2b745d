//! TypeScript's `experimentalDecorators` and `emitDecoratorMetadata`.

use super::decorators::read_key;
use super::{DONE, as_list};
use crate::descriptor;
use crate::support::*;

/// Passes `value` through the decorators, innermost first. One that returns nothing leaves it as it is.
fn apply(
    cx: &mut Realm,
    decorators: Value,
    value: Value,
    call: impl Fn(&mut Realm, Value, Value) -> Result<Value>,
) -> Result<Value> {
    let list = as_list(decorators);
    let mut present = (0..list.len()).rev().filter_map(|index| list.get(index)).filter(|it| it.to_boolean());
    present.try_fold(value, |value, decorator| {
        call(cx, decorator, value).map(|result| if result.to_boolean() { result } else { value })
    })
}

pub fn legacy_decorate_member(
    cx: &mut Realm,
    decorators: Value,
    home: Value,
    key: Value,
    is_field: Value,
) -> Result<Value> {
    let (object, property) = (home.to_object(cx)?, key.to_property_key(cx)?);
    let first =
        if is_field.to_boolean() { Value::UNDEFINED } else { descriptor::of_property(cx, object, property)? };
    let last = apply(cx, decorators, first, |cx, decorator, current| {
        decorator.call(cx, Value::UNDEFINED, &[home, key, current])
    })?;
    if last.to_boolean() {
        let descriptor = descriptor::from_value(cx, last)?;
        object.define_or_throw(cx, property, descriptor)?;
    }
    DONE
}

pub fn legacy_decorate_class(cx: &mut Realm, decorators: Value, class: Value) -> Result<Value> {
    apply(cx, decorators, class, |cx, decorator, class| decorator.call(cx, Value::UNDEFINED, &[class]))
}

/// A decorator for a method or class, which calls `decorator` for one of its parameters.
pub fn parameter_decorator(cx: &mut Realm, decorator: Value, index: Value) -> Result<Value> {
    let call: NativeFn = |cx, _, args| {
        let captured = cx.captured().scope();
        captured.get(0).call(cx, Value::UNDEFINED, &[args.get(0), args.get(1), captured.get(1)]).and(DONE)
    };
    let captured = cx.new_record(&[decorator, index]).into();
    Ok(cx.new_closure("", 2, call, captured).into())
}

/// What `Reflect.metadata` makes, if a library has defined that.
pub fn metadata_decorator(cx: &mut Realm, reflect: Value, key: Value, value: Value) -> Result<Value> {
    let metadata = reflect.get_property(cx, "metadata")?;
    if metadata.is_callable() { metadata.call(cx, reflect, &[key, value]) } else { DONE }
}

/// The constructor for a type whose name has this value, after the properties in `path`. The compiler
/// sees one file at a time, so an enum from another is known only by its members.
pub fn design_type(cx: &mut Realm, mut value: Value, path: Value) -> Result<Value> {
    for name in as_list(path).iter() {
        value = if value.is_nullish() { value } else { read_key(cx, value, name)? };
    }
    if value.is_callable() {
        return Ok(value);
    }
    let members = cx.new_list();
    match value.as_object() {
        Some(object) => {
            for key in object.enumerable_keys(cx)?.iter() {
                let member = object.get(cx, key)?;
                let is_reverse_mapping =
                    member.as_string().is_some() && read_key(cx, value, member)?.as_number().is_some();
                if !is_reverse_mapping {
                    members.push(cx, member);
                }
            }
        }
        None => members.push(cx, value),
    }
    let all = |test: fn(Value) -> bool| !members.is_empty() && members.iter().all(test);
    let constructor = match (all(|it| it.as_number().is_some()), all(|it| it.as_string().is_some())) {
        (true, _) => &crate::number::CONSTRUCTOR,
        (_, true) => &crate::string::CONSTRUCTOR,
        _ => &crate::object::CONSTRUCTOR,
    };
    Ok(cx.intrinsic(constructor).into())
}
