//! The global object and its functions.

mod percent;

use crate::linking::unlinked;
use crate::support::*;
use crate::{
    array, boolean, console, error, function, iterator, language, math, object, promise, string, symbol, text,
};

pub static GLOBALS: &[Member] = &[
    link("Object", &object::CONSTRUCTOR),
    link("Function", &function::CONSTRUCTOR),
    link("Array", &array::CONSTRUCTOR),
    link("Number", &crate::number::CONSTRUCTOR),
    link("parseFloat", &crate::number::PARSE_FLOAT),
    link("parseInt", &crate::number::PARSE_INT),
    constant("Infinity", f64::INFINITY),
    constant("NaN", f64::NAN),
    computed("undefined", |_| Ok(Value::UNDEFINED)).with(Attributes::NONE),
    link("Boolean", &boolean::CONSTRUCTOR),
    link("String", &string::CONSTRUCTOR),
    link("Symbol", &symbol::CONSTRUCTOR),
    link("Error", &error::CONSTRUCTOR),
    link("AggregateError", &error::AGGREGATE_ERROR),
    link("EvalError", &error::EVAL_ERROR),
    link("RangeError", &error::RANGE_ERROR),
    link("ReferenceError", &error::REFERENCE_ERROR),
    link("SuppressedError", &error::SUPPRESSED_ERROR),
    link("SyntaxError", &error::SYNTAX_ERROR),
    link("TypeError", &error::TYPE_ERROR),
    link("URIError", &error::URI_ERROR),
    computed("globalThis", |cx| Ok(cx.global_object().into())),
    unlinked("JSON"),
    link("Math", &math::MATH),
    unlinked("Map"),
    unlinked("Set"),
    unlinked("WeakMap"),
    unlinked("WeakSet"),
    unlinked("WeakRef"),
    unlinked("FinalizationRegistry"),
    link("Iterator", &iterator::CONSTRUCTOR),
    unlinked("Proxy"),
    unlinked("Reflect"),
    link("console", &console::CONSOLE),
    link("eval", &language::EVAL_FUNCTION),
    link("Promise", &promise::CONSTRUCTOR),
    link("DisposableStack", &language::DISPOSABLE_STACK),
    link("AsyncDisposableStack", &language::ASYNC_DISPOSABLE_STACK),
    method("decodeURI", 1, |cx, _, args| decode(cx, args, percent::DELIMITERS)),
    method("decodeURIComponent", 1, |cx, _, args| decode(cx, args, b"")),
    method("encodeURI", 1, |cx, _, args| encode(cx, args, percent::DELIMITERS)),
    method("encodeURIComponent", 1, |cx, _, args| encode(cx, args, b"")),
    method("escape", 1, escape),
    method("unescape", 1, unescape),
    method("isFinite", 1, |cx, _, args| Ok(args.get(0).to_number(cx)?.is_finite().into())),
    method("isNaN", 1, |cx, _, args| Ok(args.get(0).to_number(cx)?.is_nan().into())),
    unlinked("Date"),
    unlinked("RegExp"),
    unlinked("BigInt"),
    unlinked("ArrayBuffer"),
    unlinked("SharedArrayBuffer"),
    unlinked("Atomics"),
    unlinked("DataView"),
    unlinked("Int8Array"),
    unlinked("Uint8Array"),
    unlinked("Uint8ClampedArray"),
    unlinked("Int16Array"),
    unlinked("Uint16Array"),
    unlinked("Int32Array"),
    unlinked("Uint32Array"),
    unlinked("Float16Array"),
    unlinked("Float32Array"),
    unlinked("Float64Array"),
    unlinked("BigInt64Array"),
    unlinked("BigUint64Array"),
    unlinked("Temporal"),
];

fn argument_units(cx: &mut Realm, args: Args) -> Result<std::borrow::Cow<'static, [u16]>> {
    let string = args.get(0).to_string(cx)?;
    check_text(cx, 2 * string.len()).map(|()| text::to_utf16(string.units(cx)))
}

/// The argument, once it is sure that there is room to encode it.
fn units_to_encode(cx: &mut Realm, args: Args) -> Result<Units<'static>> {
    let units = args.get(0).to_string(cx)?.units(cx);
    if units.len() * percent::LONGEST_ESCAPE > cx.memory_limit() / 8 {
        check_text(cx, units.iter().map(percent::most_bytes).sum())?;
    }
    Ok(units)
}

fn malformed(cx: &mut Realm) -> Throw {
    cx.throw_new(ErrorKind::URIError, &"URI malformed")
}

fn encode(cx: &mut Realm, args: Args, kept: &[u8]) -> Result<Value> {
    let encoded = percent::encode_uri(units_to_encode(cx, args)?, kept).ok_or_else(|| malformed(cx))?;
    units_value(cx, Units::Latin1(&encoded))
}

fn decode(cx: &mut Realm, args: Args, kept: &[u8]) -> Result<Value> {
    let decoded = percent::decode_uri(&argument_units(cx, args)?, kept).ok_or_else(|| malformed(cx))?;
    units_value(cx, Units::Utf16(&decoded))
}

fn escape(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let escaped = percent::escape(units_to_encode(cx, args)?);
    units_value(cx, Units::Latin1(&escaped))
}

fn unescape(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let plain = percent::unescape(&argument_units(cx, args)?);
    units_value(cx, Units::Utf16(&plain))
}
