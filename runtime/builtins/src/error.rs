//! `Error` and its subclasses.

use jsmelt_core::TRACE_DEPTH;

use crate::iterator::IteratorRecord;
use crate::linking::Hook;
use crate::support::*;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Error",
    1,
    |cx, _, args| construct_plain(cx, &PROTOTYPE, args),
    &PROTOTYPE,
    &[
        method("captureStackTrace", 2, capture_stack_trace),
        method("isError", 1, |_, _, args| Ok(args.get(0).as_object().is_some_and(Object::is_error).into())),
        constant("stackTraceLimit", TRACE_DEPTH as f64).with(Attributes::ALL),
    ]
);

pub static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    text("name", "Error"),
    text("message", ""),
    method("toString", 0, to_string),
]);

macro_rules! subclasses {
    ($($constructor:ident, $prototype:ident = $name:literal, $length:literal, $construct:ident;)*) => {$(
        pub static $constructor: Intrinsic =
            constructor!($name, $length, |cx, _, args| $construct(cx, &$prototype, args), &$prototype, &[], &CONSTRUCTOR);
        static $prototype: Intrinsic =
            heir!(&PROTOTYPE, &[link("constructor", &$constructor), text("name", $name), text("message", "")]);
    )*};
}

subclasses! {
    EVAL_ERROR, EVAL_PROTOTYPE = "EvalError", 1, construct_plain;
    RANGE_ERROR, RANGE_PROTOTYPE = "RangeError", 1, construct_plain;
    REFERENCE_ERROR, REFERENCE_PROTOTYPE = "ReferenceError", 1, construct_plain;
    SYNTAX_ERROR, SYNTAX_PROTOTYPE = "SyntaxError", 1, construct_plain;
    TYPE_ERROR, TYPE_PROTOTYPE = "TypeError", 1, construct_plain;
    URI_ERROR, URI_PROTOTYPE = "URIError", 1, construct_plain;
    AGGREGATE_ERROR, AGGREGATE_PROTOTYPE = "AggregateError", 2, construct_aggregate;
    SUPPRESSED_ERROR, SUPPRESSED_PROTOTYPE = "SuppressedError", 3, construct_suppressed;
}

pub fn prototype_of_kind(kind: ErrorKind) -> &'static Intrinsic {
    match kind {
        ErrorKind::Error => &PROTOTYPE,
        ErrorKind::EvalError => &EVAL_PROTOTYPE,
        ErrorKind::RangeError => &RANGE_PROTOTYPE,
        ErrorKind::ReferenceError => &REFERENCE_PROTOTYPE,
        ErrorKind::SyntaxError => &SYNTAX_PROTOTYPE,
        ErrorKind::TypeError => &TYPE_PROTOTYPE,
        ErrorKind::URIError => &URI_PROTOTYPE,
    }
}

/// Makes the running constructor's error. Its stack starts above the constructors of any subclass.
fn create(cx: &mut Realm, default: &'static Intrinsic, message: Value, options: Value) -> Result<Object> {
    let prototype = cx.prototype_for_new(default)?;
    let message = message.defined().map(|message| message.to_string(cx)).transpose()?;
    let error = cx.new_error_object(prototype, message, cx.new_target().as_object());
    if let Some(options) = options.as_object()
        && options.has_property(cx, "cause")?
    {
        let cause = options.get(cx, "cause")?;
        error.init(cx, "cause", cause, Attributes::HIDDEN);
    }
    revise_stack(cx, error, cx.new_target()).map(|_| error)
}

fn revise_stack(cx: &mut Realm, target: Object, skip: Value) -> Result<Value> {
    Hook::ReviseStack
        .find(cx)
        .map_or(Ok(Value::UNDEFINED), |revise| revise(cx, target.into(), Args::new(&[skip])))
}

fn construct_plain(cx: &mut Realm, default: &'static Intrinsic, args: Args) -> Result<Value> {
    create(cx, default, args.get(0), args.get(1)).map(Value::from)
}

fn construct_aggregate(cx: &mut Realm, default: &'static Intrinsic, args: Args) -> Result<Value> {
    let error = create(cx, default, args.get(1), args.get(2))?;
    let errors = IteratorRecord::of(cx, args.get(0))?.collect(cx)?;
    Ok(with_fields(cx, error, &[("errors", errors.into())]).into())
}

fn construct_suppressed(cx: &mut Realm, default: &'static Intrinsic, args: Args) -> Result<Value> {
    let error = create(cx, default, args.get(2), Value::UNDEFINED)?;
    Ok(with_fields(cx, error, &[("error", args.get(0)), ("suppressed", args.get(1))]).into())
}

fn with_fields(cx: &mut Realm, error: Object, fields: &[(&'static str, Value)]) -> Object {
    fields.iter().for_each(|&(name, value)| error.init(cx, name, value, Attributes::HIDDEN));
    error
}

fn new_with_fields(
    cx: &mut Realm,
    prototype: &'static Intrinsic,
    message: &str,
    fields: &[(&'static str, Value)],
) -> Object {
    let (prototype, message) = (cx.intrinsic(prototype), cx.new_string(message));
    let error = cx.new_error_object(prototype, Some(message), None);
    with_fields(cx, error, fields)
}

pub fn new_aggregate(cx: &mut Realm, errors: Object, message: &str) -> Object {
    new_with_fields(cx, &AGGREGATE_PROTOTYPE, message, &[("errors", errors.into())])
}

pub fn new_suppressed(cx: &mut Realm, error: Value, suppressed: Value) -> Object {
    let message = "An error was suppressed during disposal";
    new_with_fields(cx, &SUPPRESSED_PROTOTYPE, message, &[("error", error), ("suppressed", suppressed)])
}

fn capture_stack_trace(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let target = require_object(cx, args.get(0), "Error.captureStackTrace")?;
    let stack = cx.stack_text(target, args.get(1).as_object(), TRACE_DEPTH);
    target.define_or_throw(cx, "stack", Property::data(stack.into(), Attributes::HIDDEN))?;
    revise_stack(cx, target, args.get(1))
}

pub(crate) fn to_string(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let error = this.as_object().ok_or_else(|| incompatible(cx, this, "Error"))?;
    let mut text = StringBuilder::new();
    for (key, default) in [("name", "Error"), ("message", "")] {
        let part = error.get(cx, key)?;
        let part = string_or(cx, part, default)?;
        text.push_str(if text.is_empty() || part.is_empty() { "" } else { ": " });
        text.push_string(cx, part);
    }
    text.finish(cx).map(Value::from)
}
