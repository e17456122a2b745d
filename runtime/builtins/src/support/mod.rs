//! What every built-in uses: the core's types, the vocabulary of tables, and argument checks.

mod arguments;
mod mapping;
mod table;

pub use arguments::*;
pub use jsmelt_core::{
    Args, Attributes, Content, Definition, Descriptor, ErrorKind, Hint, Instance, Integrity, Intrinsic,
    JsString, Key, Keys, List, MAX_SAFE_INTEGER, Member, Name, NativeFn, Object, Payload, Property, Realm,
    Result, StringBuilder, Throw, ToKey, Trace, Tracer, Units, Unpacked, Value, WellKnown, number,
    trace_fields,
};
pub(crate) use mapping::Mapping;
pub use mapping::is_arguments;
pub use table::*;

pub trait ValueExt {
    /// The value, unless it is `undefined`.
    fn defined(self) -> Option<Value>;
    /// ToString, as Rust text. Lone surrogates become U+FFFD.
    fn to_rust_string(self, cx: &mut Realm) -> Result<String>;
}

impl ValueExt for Value {
    #[inline]
    fn defined(self) -> Option<Value> {
        Some(self).filter(|value| !value.is_undefined())
    }

    fn to_rust_string(self, cx: &mut Realm) -> Result<String> {
        let string = self.to_string(cx)?;
        check_text(cx, string.len()).map(|()| string.to_rust_string(cx))
    }
}

/// A `TypeError` that shows `value` between two texts.
#[cold]
pub fn complain(cx: &mut Realm, before: &str, value: Value, after: &str) -> Throw {
    let value = value.describe(cx);
    cx.type_error(format_args!("{before}{value}{after}"))
}

/// An object with a payload and a built-in prototype.
pub fn instantiate<T: Payload>(cx: &mut Realm, prototype: &'static Intrinsic, payload: T) -> Instance<T> {
    let prototype = cx.intrinsic(prototype);
    cx.new_instance(Some(prototype), payload)
}

/// OrdinaryCreateFromConstructor, for the running constructor.
pub fn instantiate_new<T: Payload>(
    cx: &mut Realm,
    default: &'static Intrinsic,
    payload: T,
) -> Result<Instance<T>> {
    let prototype = cx.prototype_for_new(default)?;
    Ok(cx.new_instance(Some(prototype), payload))
}

/// The primitive itself, or under `new` an object for it.
pub fn wrap_if_new(cx: &mut Realm, primitive: Value, default: &'static Intrinsic) -> Result<Value> {
    if cx.new_target().is_undefined() {
        return Ok(primitive);
    }
    let prototype = cx.prototype_for_new(default)?;
    Ok(cx.new_wrapper(primitive, prototype).into())
}

/// A prototype that is itself the object for a primitive, as `Number.prototype` is.
pub fn wrapper_prototype(cx: &mut Realm, primitive: Value) -> Object {
    cx.new_wrapper(primitive, cx.object_prototype())
}

/// A plain object with these properties.
#[inline]
pub fn record_of<const N: usize>(cx: &mut Realm, fields: [(&'static str, Value); N]) -> Object {
    let object = cx.new_object();
    for (name, value) in fields {
        add_field(cx, object, name, value);
    }
    object
}

/// CreateDataProperty on an ordinary object that no script has seen, where it cannot fail.
#[inline]
pub fn add_field(cx: &mut Realm, object: Object, key: impl ToKey, value: Value) {
    let key = key.to_key(cx);
    let added = object.try_create_data_property(cx, key, value);
    debug_assert!(matches!(added, Ok(true)));
}

/// `new constructor(...args)`.
pub fn construct_with(cx: &mut Realm, constructor: Value, args: &[Value]) -> Result<Object> {
    let constructor = require_constructor(cx, constructor)?;
    constructor.construct(cx, args, constructor)
}

pub fn is_enumerable(cx: &mut Realm, object: Object, key: Key) -> Result<bool> {
    Ok(object.own_attributes(cx, key)?.is_some_and(Attributes::enumerable))
}

/// CreateListFromArrayLike, as arguments for a call. The slice keeps its list alive.
pub fn spread(cx: &mut Realm, value: Value) -> Result<&'static [Value]> {
    Ok(require_object(cx, value, "CreateListFromArrayLike")?.to_list(cx)?.as_slice())
}

/// SpeciesConstructor.
pub fn species_constructor(cx: &mut Realm, object: Object, default: &'static Intrinsic) -> Result<Object> {
    let Some(constructor) = object.get(cx, "constructor")?.defined() else {
        return Ok(cx.intrinsic(default));
    };
    let constructor =
        constructor.as_object().ok_or_else(|| cx.type_error("The .constructor property is not an object"))?;
    let species = constructor.get(cx, WellKnown::Species)?;
    if species.is_nullish() { Ok(cx.intrinsic(default)) } else { require_constructor(cx, species) }
}

/// SetterThatIgnoresPrototypeProperties: makes an accessor of `home` act like a data property for its heirs.
pub fn set_on_heir(
    cx: &mut Realm,
    this: Value,
    home: &'static Intrinsic,
    key: impl ToKey,
    value: Value,
) -> Result<Value> {
    let (key, object) = (key.to_key(cx), require_object(cx, this, "This setter")?);
    if object == cx.intrinsic(home) {
        return Err(cx.failed_assignment(this, key));
    }
    match object.has_own_property(cx, key)? {
        true => object.set(cx, key, value),
        false => object.create_data_property(cx, key, value),
    }
    .map(|()| Value::UNDEFINED)
}

/// Appends to a list whose length a script decides.
#[inline(always)]
pub fn push_checked(cx: &mut Realm, list: List, value: Value) -> Result<()> {
    cx.check_list_length(list.len() as u64 + 1).map(|()| list.push(cx, value))
}

/// Ends a loop that builds text, once the text is too long or the script is out of time or memory.
#[inline]
pub fn check_growth(cx: &mut Realm, text: &StringBuilder) -> Result<()> {
    cx.check_string_length(if text.has_overflowed() { usize::MAX } else { 0 })?;
    cx.check_memory(text.byte_count())?;
    cx.tick()
}

/// Announces so many bytes of text outside the heap, which is copied once more on its way to a script or a stream.
pub fn check_text(cx: &mut Realm, bytes: usize) -> Result<()> {
    cx.check_memory(bytes.saturating_mul(2))?;
    cx.tick()
}

/// A string from text whose length a script decides.
pub fn text_value(cx: &mut Realm, text: &str) -> Result<Value> {
    cx.check_string_length(text.len())?;
    cx.check_memory(text.len())?;
    Ok(cx.new_string(text).into())
}

#[inline]
pub fn units_value(cx: &mut Realm, units: Units) -> Result<Value> {
    cx.string_from_units(units).map(Value::from)
}

pub fn surround(cx: &mut Realm, before: &str, middle: JsString, after: &str) -> Result<Value> {
    let mut text = StringBuilder::new();
    text.push_str(before);
    text.push_string(cx, middle);
    text.push_str(after);
    text.finish(cx).map(Value::from)
}
