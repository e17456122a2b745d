//! Standard decorators, and the getter and setter of an `accessor`.
//!
//! An element is an array, laid out as [`jsmelt_abi::decorated`] says. Decorators come each with its `this`.

use jsmelt_abi::decorated::{FIRST_FUNCTION, IS_STATIC, KEY, KIND, PRIVATE_NAME};

use super::{DONE, as_list, as_text, get_private, has_private, set_function_name, set_private};
use crate::support::*;

fn field(element: Value, index: usize) -> Value {
    as_list(element).get(index).unwrap_or_default()
}

pub fn auto_accessor(cx: &mut Realm, storage: Value, key: Value, is_setter: Value) -> Result<Value> {
    let get: NativeFn = |cx, this, _| get_private(cx, this, cx.captured());
    let set: NativeFn = |cx, this, args| set_private(cx, this, cx.captured(), args.get(0));
    let (prefix, length, function) = if is_setter.to_boolean() { ("set ", 1, set) } else { ("get ", 0, get) };
    let (function, prefix) =
        (cx.new_closure("", length, function, storage).into(), cx.static_string(prefix).into());
    set_function_name(cx, function, key, prefix).and(Ok(function))
}

/// `Symbol.metadata`, which exists only if the program has defined it.
fn metadata_key(cx: &mut Realm) -> Result<Option<Key>> {
    let symbol = cx.intrinsic(&crate::symbol::CONSTRUCTOR).get(cx, "metadata")?;
    symbol.to_boolean().then(|| symbol.to_property_key(cx)).transpose()
}

pub fn new_metadata(cx: &mut Realm, constructor: Value) -> Result<Value> {
    let Some(key) = metadata_key(cx)? else { return DONE };
    let inherited = constructor.to_object(cx)?.get(cx, key)?;
    Ok(cx.new_object_with_prototype(inherited.as_object()).into())
}

fn require_function(cx: &mut Realm, value: Value) -> Result<Value> {
    if value.is_callable() {
        Ok(value)
    } else {
        Err(complain(cx, "A decorator gave ", value, ", which is not a function"))
    }
}

/// Calls the decorator at `position` with a context of these properties, which can add to `extras` until it returns.
fn call_decorator(
    cx: &mut Realm,
    decorators: Value,
    position: usize,
    value: Value,
    context: Object,
    extras: Value,
) -> Result<Value> {
    let add: NativeFn = |cx, _, args| {
        let Some(extras) = List::from_value(cx.captured().scope().get(0)) else {
            return Err(cx.type_error("Cannot add initializers after decoration has completed"));
        };
        let initializer = require_function(cx, args.get(0))?;
        push_checked(cx, extras, initializer).and(DONE)
    };
    let open = cx.new_record(&[extras]);
    let add = cx.new_closure("addInitializer", 1, add, open.into());
    add_field(cx, context, "addInitializer", add.into());
    let result =
        field(decorators, position).call(cx, field(decorators, position + 1), &[value, context.into()]);
    open.set(cx, 0, Value::UNDEFINED);
    result
}

/// The positions of the decorators, innermost first.
fn positions(decorators: Value) -> impl Iterator<Item = usize> {
    (0..as_list(decorators).len()).step_by(2).rev()
}

fn kind(cx: &mut Realm, element: Value) -> String {
    as_text(field(element, KIND)).to_rust_string(cx)
}

pub(super) fn read_key(cx: &mut Realm, object: Value, key: Value) -> Result<Value> {
    let key = key.to_property_key(cx)?;
    object.get_property(cx, key)
}

fn read(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (element, object) = (cx.captured(), args.get(0));
    let Some(name) = field(element, PRIVATE_NAME).defined() else {
        return read_key(cx, object, field(element, KEY));
    };
    let stored = get_private(cx, object, name)?;
    match kind(cx, element).as_str() {
        "field" => Ok(stored),
        "method" => Ok(field(element, FIRST_FUNCTION)),
        _ => field(element, FIRST_FUNCTION).call(cx, object, &[]),
    }
}

fn write(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (element, object, value) = (cx.captured(), args.get(0), args.get(1));
    let Some(name) = field(element, PRIVATE_NAME).defined() else {
        let key = field(element, KEY).to_property_key(cx)?;
        return require_object(cx, object, "access.set")?.set(cx, key, value).and(DONE);
    };
    if kind(cx, element) == "field" {
        return set_private(cx, object, name, value);
    }
    get_private(cx, object, name)?;
    field(element, as_list(element).len() - 1).call(cx, object, &[value]).and(DONE)
}

fn has(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let element = cx.captured();
    if let Some(name) = field(element, PRIVATE_NAME).defined() {
        return has_private(cx, args.get(0), name);
    }
    let key = field(element, KEY).to_property_key(cx)?;
    require_object(cx, args.get(0), "access.has")?.has_property(cx, key).map(Value::from)
}

fn element_context(cx: &mut Realm, element: Value, kind: &str, metadata: Value) -> Result<Object> {
    let access = cx.new_object();
    let operations: [(_, _, NativeFn, _); 3] = [
        ("has", 1, has, true),
        ("get", 1, read, kind != "setter"),
        ("set", 2, write, kind != "method" && kind != "getter"),
    ];
    for (name, length, function, _) in operations.into_iter().filter(|operation| operation.3) {
        let function = cx.new_closure(name, length, function, element);
        add_field(cx, access, name, function.into());
    }
    let key = field(element, KEY);
    let name = if key.as_symbol().is_some() { key } else { key.to_string(cx)?.into() };
    let fields = [
        ("kind", field(element, KIND)),
        ("name", name),
        ("static", field(element, IS_STATIC)),
        ("private", field(element, PRIVATE_NAME).defined().is_some().into()),
        ("access", access.into()),
        ("metadata", metadata),
    ];
    Ok(record_of(cx, fields))
}

/// `initializers` gets the functions through which a field's or accessor's first value goes, innermost first.
pub fn decorate_element(
    cx: &mut Realm,
    element: Value,
    decorators: Value,
    metadata: Value,
    initializers: Value,
    extras: Value,
) -> Result<Value> {
    let kind = kind(cx, element);
    let keep = |cx: &mut Realm, function: Value, position: Option<usize>| {
        let Some(function) = function.defined() else { return Ok(()) };
        let function = require_function(cx, function)?;
        match position {
            Some(position) => as_list(element).set(cx, position, function),
            None => as_list(initializers).push(cx, function),
        }
        Ok(())
    };
    for position in positions(decorators) {
        let value = match kind.as_str() {
            "accessor" => record_of(
                cx,
                [("get", field(element, FIRST_FUNCTION)), ("set", field(element, FIRST_FUNCTION + 1))],
            )
            .into(),
            _ => field(element, FIRST_FUNCTION),
        };
        let context = element_context(cx, element, &kind, metadata)?;
        let result = call_decorator(cx, decorators, position, value, context, extras)?;
        if kind != "accessor" || result.is_undefined() {
            keep(cx, result, (kind != "field").then_some(FIRST_FUNCTION))?;
            continue;
        }
        let result = result.as_object().ok_or_else(|| {
            complain(cx, "An accessor's decorator gave ", result, ", which is not an object")
        })?;
        for (name, position) in
            [("get", Some(FIRST_FUNCTION)), ("set", Some(FIRST_FUNCTION + 1)), ("init", None)]
        {
            let function = result.get(cx, name)?;
            keep(cx, function, position)?;
        }
    }
    DONE
}

pub fn decorate_class(
    cx: &mut Realm,
    mut class: Value,
    decorators: Value,
    metadata: Value,
    extras: Value,
) -> Result<Value> {
    let (name, kind) = (class.get_property(cx, "name")?, cx.static_string("class").into());
    for position in positions(decorators) {
        let context = record_of(cx, [("kind", kind), ("name", name), ("metadata", metadata)]);
        if let Some(result) = call_decorator(cx, decorators, position, class, context, extras)?.defined() {
            class = require_function(cx, result)?;
        }
    }
    if let Some(key) = metadata_key(cx)?.filter(|_| metadata.is_object()) {
        class.to_object(cx)?.create_data_property(cx, key, metadata)?;
    }
    Ok(class)
}

/// The list is missing if a decorator makes an instance before the field's own decorators have run.
pub fn apply_initializers(cx: &mut Realm, initializers: Value, this: Value, value: Value) -> Result<Value> {
    let count = List::from_value(initializers).map_or(0, List::len);
    (0..count).rev().try_fold(value, |value, index| field(initializers, index).call(cx, this, &[value]))
}

pub fn run_initializers(cx: &mut Realm, extras: Value, this: Value) -> Result<Value> {
    let count = List::from_value(extras).map_or(0, List::len);
    (0..count).try_for_each(|index| field(extras, index).call(cx, this, &[]).map(drop)).and(DONE)
}
