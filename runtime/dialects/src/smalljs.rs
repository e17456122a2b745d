//! smalljs: 32-bit ints, strings, and objects whose `proto` is the heap's own prototype.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt::Write;

use jsmelt_core::fast::int;
use jsmelt_core::{
    Args, Attributes, Definition, JsString, Key, Member, Name, NativeSpec, Object, Property, Realm, Result,
    Symbol, Throw, ToKey, Trace, Tracer, Unpacked, Value, trace_fields,
};

use crate::host;

macro_rules! operator {
    ($symbol:literal, $operation:expr) => {
        Member::method($symbol, 2, |cx, _, args| {
            check_count(cx, $symbol, 2, args.len())?;
            let result: Value = $operation(cx, args.get(0), args.get(1))?;
            Ok(result.as_bool().map_or(result, |truth| Value::int(truth.into())))
        })
    };
}

const GLOBAL_OBJECT: Definition = Definition::Computed(|cx| Ok(cx.global_object().into()));

static GLOBALS: &[Member] = &[
    Member::new(Name::Text("global"), GLOBAL_OBJECT),
    Member::new(Name::Text("globalThis"), GLOBAL_OBJECT),
    Member::method("print", 0, print),
    operator!("+", add),
    operator!("-", subtract),
    operator!("*", multiply),
    operator!("/", divide),
    operator!("%", remainder),
    operator!("<", less),
    operator!("<=", less_or_equal),
    operator!(">", greater),
    operator!(">=", greater_or_equal),
    operator!("==", |cx, left: Value, right| Ok(left.strictly_equals(cx, right).into())),
    operator!("!=", |cx, left: Value, right| Ok((!left.strictly_equals(cx, right)).into())),
];

/// A write to one of these goes to the function itself, as any write does.
static FUNCTION_MEMBERS: &[Member] = &[
    Member::method("call", 0, call),
    Member::new(
        Name::Text("apply"),
        Definition::Accessor(|_, this, _| Ok(this), Some(|cx, this, args| shadow(cx, this, "apply", args))),
    ),
    Member::new(
        Name::Text("code"),
        Definition::Accessor(listing, Some(|cx, this, args| shadow(cx, this, "code", args))),
    ),
];

#[derive(Default)]
struct State {
    /// `undefined` is an object, and this holds its fields.
    undefined_fields: Option<Object>,
    /// The key under which an object keeps a `proto` that is no object, and so ends its chain.
    odd_proto: Option<Symbol>,
}

trace_fields!(State: undefined_fields, odd_proto);

/// The strings are kept for ever.
#[derive(Default)]
struct Listings(HashMap<u64, JsString>);

impl Trace for Listings {
    fn trace(&self, _: &mut Tracer) {}
}

pub fn install(cx: &mut Realm) -> Result<Value> {
    host::install_once(cx, |cx| {
        host::remove_javascript(cx)?;
        cx.global_object().install(cx, GLOBALS);
        cx.function_prototype().install(cx, FUNCTION_MEMBERS);
        Ok(())
    })
}

pub fn define_global(cx: &mut Realm, name: Value, value: Value) -> Result<Value> {
    let key = name.to_property_key(cx)?;
    cx.global_object().set(cx, key, value).map(|()| value)
}

fn type_name(value: Value) -> &'static str {
    match value.unpack() {
        Unpacked::Undefined => "undefined",
        Unpacked::Null => "null",
        Unpacked::Number(_) => "an int",
        Unpacked::String(_) => "a string",
        _ if value.is_callable() => "a function",
        _ => "an object",
    }
}

#[cold]
#[inline(never)]
fn mismatch(cx: &mut Realm, symbol: &str, takes: &str, left: Value, right: Value) -> Throw {
    cx.type_error(format_args!("`{symbol}` takes {takes}, not {} and {}", type_name(left), type_name(right)))
}

#[inline(always)]
fn ints(cx: &mut Realm, symbol: &str, left: Value, right: Value) -> Result<(i32, i32)> {
    int(left).zip(int(right)).ok_or_else(|| mismatch(cx, symbol, "two ints", left, right))
}

#[cold]
fn division_by_zero(cx: &mut Realm) -> Throw {
    cx.range_error("division by zero")
}

macro_rules! arithmetic {
    ($($name:ident $symbol:literal $method:ident $divides:literal;)*) => {$(
        #[inline(always)]
        pub fn $name(cx: &mut Realm, left: Value, right: Value) -> Result<Value> {
            let (left, right) = ints(cx, $symbol, left, right)?;
            if $divides && right == 0 { Err(division_by_zero(cx)) } else { Ok(Value::int(left.$method(right))) }
        }
    )*};
}

arithmetic! {
    add "+" wrapping_add false;
    subtract "-" wrapping_sub false;
    multiply "*" wrapping_mul false;
    divide "/" wrapping_div true;
    remainder "%" wrapping_rem true;
}

#[inline(never)]
fn compare_strings(cx: &mut Realm, symbol: &str, left: Value, right: Value) -> Result<Ordering> {
    match left.as_string().zip(right.as_string()) {
        Some((left, right)) => Ok(left.units(cx).cmp(&right.units(cx))),
        None => Err(mismatch(cx, symbol, "two ints or two strings", left, right)),
    }
}

macro_rules! ordering {
    ($($name:ident $symbol:tt;)*) => {$(
        #[inline(always)]
        pub fn $name(cx: &mut Realm, left: Value, right: Value) -> Result<Value> {
            Ok(Value::bool(match int(left).zip(int(right)) {
                Some((left, right)) => left $symbol right,
                None => compare_strings(cx, stringify!($symbol), left, right)? $symbol Ordering::Equal,
            }))
        }
    )*};
}

ordering! { less <; less_or_equal <=; greater >; greater_or_equal >=; }

#[inline(always)]
pub fn is_true(_: &mut Realm, value: Value) -> Result<Value> {
    Ok(Value::bool(int(value) != Some(0) && !value.is_null()))
}

/// Native functions check their own arguments.
#[inline(always)]
pub fn check_call(cx: &mut Realm, callee: Value, count: Value) -> Result<Value> {
    if let Some(code) = callee.as_object().and_then(Object::code) {
        let count = count.as_int().unwrap_or_default() as usize;
        if code.length as usize != count {
            check_count(cx, code.name, code.length as usize, count)?;
        }
    } else if let Some(spec) =
        callee.as_object().and_then(Object::native).filter(|spec| spec.source.is_some())
    {
        check_interpreted_call(cx, spec, count)?;
    }
    Ok(Value::UNDEFINED)
}

#[cold]
fn check_interpreted_call(cx: &mut Realm, spec: &NativeSpec, count: Value) -> Result<()> {
    let name = spec.name.to_rust_string(cx);
    check_count(cx, &name, spec.length as usize, count.as_int().unwrap_or_default() as usize)
}

#[cold]
fn check_count(cx: &mut Realm, name: &str, wanted: usize, given: usize) -> Result<()> {
    if wanted == given {
        return Ok(());
    }
    let subject = if name.is_empty() { "this function".to_string() } else { format!("`{name}`") };
    let plural = if wanted == 1 { "" } else { "s" };
    Err(cx.type_error(format_args!("{subject} takes {wanted} argument{plural}, not {given}")))
}

fn call(cx: &mut Realm, function: Value, args: Args) -> Result<Value> {
    if args.is_empty() {
        return Err(cx.type_error("`call` takes the receiver first"));
    }
    check_call(cx, function, args.rest(1).len().into())?;
    function.call(cx, args.get(0), args.rest(1))
}

fn shadow(cx: &mut Realm, this: Value, name: &'static str, args: Args) -> Result<Value> {
    this.to_object(cx)?.init(cx, name, args.get(0), Attributes::ALL);
    Ok(Value::UNDEFINED)
}

/// What all closures of one function share: its compiled code, or in the REPL its source string.
fn code_identity(function: Value) -> Option<u64> {
    let function = function.as_object()?;
    let compiled = function.code().map(|code| std::ptr::from_ref(code) as u64);
    compiled.or_else(|| Some(Value::from(function.native()?.source?).bits()))
}

pub fn set_listing(cx: &mut Realm, function: Value, listing: Value) -> Result<Value> {
    if let Some((code, text)) = code_identity(function).zip(listing.as_string())
        && !cx.state::<Listings>().0.contains_key(&code)
    {
        cx.keep_forever(function);
        cx.keep_forever(listing);
        cx.state::<Listings>().0.insert(code, text);
    }
    Ok(Value::UNDEFINED)
}

fn listing(cx: &mut Realm, function: Value, _: Args) -> Result<Value> {
    let listing = code_identity(function).and_then(|code| cx.state::<Listings>().0.get(&code).copied());
    Ok(listing.map(Value::from).unwrap_or_default())
}

/// The heap object that holds a value's fields.
#[inline(always)]
pub fn fields(cx: &mut Realm, value: Value) -> Result<Value> {
    if value.is_object() { Ok(value) } else { fields_of_other(cx, value).map(Value::from) }
}

#[cold]
fn fields_of_other(cx: &mut Realm, value: Value) -> Result<Object> {
    if !value.is_undefined() {
        return Err(cx.type_error(format_args!("only objects have fields, not {}", type_name(value))));
    }
    let fields = cx.state::<State>().undefined_fields.unwrap_or_else(|| cx.new_object());
    Ok(*cx.state::<State>().undefined_fields.insert(fields))
}

/// Reads `name` or `length`, passing over those that the heap gives a function, which alone are
/// not enumerable.
pub fn get_shadowed(cx: &mut Realm, object: Value, name: Value) -> Result<Value> {
    let key = name.to_property_key(cx)?;
    for link in std::iter::successors(object.as_object(), |link| link.stored_prototype()) {
        if let Some(property) = link.get_own_property(cx, key)?.filter(|found| found.attributes.enumerable())
        {
            return Ok(property.value().unwrap_or_default());
        }
    }
    Ok(Value::UNDEFINED)
}

pub fn set_shadowed(cx: &mut Realm, object: Value, name: Value, value: Value) -> Result<Value> {
    let key = name.to_property_key(cx)?;
    object.to_object(cx)?.create_data_property(cx, key, value).map(|()| value)
}

#[inline]
pub fn new_object(cx: &mut Realm, proto: Value) -> Result<Value> {
    if let Some(proto) = proto.as_object() {
        return Ok(cx.new_object_with_prototype(Some(proto)).into());
    }
    let object = cx.new_object().into();
    set_proto(cx, object, proto).map(|_| object)
}

fn odd_proto(cx: &mut Realm, object: Object) -> Option<Value> {
    let key = cx.state::<State>().odd_proto?;
    object.get_private(cx, key)?.value().filter(|value| !value.is_null())
}

pub fn get_proto(cx: &mut Realm, object: Value) -> Result<Value> {
    let object = object.to_object(cx)?;
    let is_given = |proto: &Object| ![cx.object_prototype(), cx.function_prototype()].contains(proto);
    let given = object.stored_prototype().filter(is_given);
    Ok(odd_proto(cx, object).or(given.map(Value::from)).unwrap_or(Value::NULL))
}

pub fn set_proto(cx: &mut Realm, object: Value, proto: Value) -> Result<Value> {
    let object = object.to_object(cx)?;
    let link = match proto.as_object() {
        Some(link) => link,
        None if proto.is_undefined() => fields_of_other(cx, proto)?,
        None if object.is_callable() => cx.function_prototype(),
        None => cx.object_prototype(),
    };
    if !object.set_prototype_of(cx, Some(link))? {
        return Err(cx.type_error("this `proto` would make the chain a circle"));
    }
    let odd = if proto.is_object() { Value::NULL } else { proto };
    if !odd.is_null() || odd_proto(cx, object).is_some() {
        let key = cx.state::<State>().odd_proto.unwrap_or_else(|| {
            let description = cx.static_string("proto");
            cx.new_private_name(description)
        });
        cx.state::<State>().odd_proto = Some(key);
        object.set_private(cx, key, Property::data(odd, Attributes::HIDDEN));
    }
    Ok(proto)
}

/// Reads a field by a name that only the running program knows.
pub fn get_field(cx: &mut Realm, object: Object, key: Key) -> Result<Value> {
    match key.to_value(cx) {
        _ if key.is("proto") => get_proto(cx, object.into()),
        name if key.is("name") || key.is("length") => get_shadowed(cx, object.into(), name),
        _ => object.get(cx, key),
    }
}

/// Writes a field by a name that only the running program knows.
pub fn set_field(cx: &mut Realm, object: Object, key: Key, value: Value) -> Result<()> {
    if key.is("proto") {
        set_proto(cx, object.into(), value).map(drop)
    } else {
        object.create_data_property(cx, key, value)
    }
}

/// A value on one line.
fn brief(cx: &mut Realm, value: Value) -> String {
    match value.as_object().map(|object| object.initial_name(cx)) {
        Some(Some(name)) => format!("function {}", name.units(cx)).trim_end().to_string(),
        Some(None) => "{ ... }".to_string(),
        None => value.describe(cx),
    }
}

pub fn print(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let mut pieces = Vec::new();
    for &value in args.as_slice() {
        let Some(object) = value.as_object().filter(|object| !object.is_callable()) else {
            pieces.push(brief(cx, value));
            continue;
        };
        let mut text = "{ // object\n".to_string();
        let keys =
            if object == cx.global_object() { object.own_keys(cx)? } else { object.enumerable_keys(cx)? };
        for key in keys.iter().chain(["proto".to_key(cx)]) {
            let field = get_field(cx, object, key)?;
            let _ = writeln!(text, "  {}: {}", key.describe(cx), brief(cx, field));
        }
        pieces.push(text + "}");
    }
    host::print(cx, (pieces.join(" ") + "\n").as_bytes())
}
