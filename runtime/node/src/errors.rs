//! Errors that carry one of Node's codes, for this crate and for the scripts alike.

use jsmelt_builtins::console;
use jsmelt_builtins::support::*;

/// Each gives the error, for the script to throw.
pub static ERRORS: Intrinsic = namespace(&[
    method("coded", 3, |cx, _, args| {
        let error = construct_with(cx, args.get(0), &[args.get(2)])?;
        let code = args.get(1).to_rust_string(cx)?;
        with_code(cx, error, &code).map(Value::from)
    }),
    method("wrongType", 3, |cx, _, args| for_script(cx, args, wrong_type)),
    method("outOfRange", 3, |cx, _, args| for_script(cx, args, out_of_range)),
    method("invalidValue", 3, |cx, _, args| for_script(cx, args, invalid_value)),
]);

static TO_STRING: Intrinsic = function!("toString", 0, |cx, this, _| {
    let mut part = |key: &'static str| this.get_property(cx, key)?.to_rust_string(cx);
    let text = format!("{} [{}]: {}", part("name")?, part("code")?, part("message")?);
    text_value(cx, &text)
});

fn for_script(
    cx: &mut Realm,
    args: Args,
    throw: fn(&mut Realm, &str, &str, Value) -> Throw,
) -> Result<Value> {
    let (name, rule) = (args.get(0).to_rust_string(cx)?, args.get(1).to_rust_string(cx)?);
    throw(cx, &name, &rule, args.get(2));
    cx.catch()
}

fn with_code(cx: &mut Realm, error: Object, code: &str) -> Result<Object> {
    let (text, to_string) = (text_value(cx, code)?, cx.intrinsic(&TO_STRING));
    error.create_data_property(cx, "code", text)?;
    error.define_or_throw(cx, "toString", Property::data(to_string.into(), Attributes::HIDDEN))?;
    let stack = error.get(cx, "stack")?.as_string().map(|stack| stack.to_rust_string(cx));
    if let Some((name, rest)) = stack.as_ref().and_then(|stack| stack.split_once(':')) {
        let stack = text_value(cx, &format!("{name} [{code}]:{rest}"))?;
        error.set(cx, "stack", stack)?;
    }
    Ok(error)
}

#[cold]
pub fn coded(cx: &mut Realm, kind: ErrorKind, code: &str, message: &str) -> Throw {
    let error = cx.new_error(kind, message);
    with_code(cx, error, code).map_or_else(|throw| throw, |error| cx.throw(error.into()))
}

fn inspect_with(cx: &mut Realm, value: Value, option: &'static str, setting: Value) -> Result<String> {
    let options = record_of(cx, [(option, setting)]).into();
    console::inspect_with_options(cx, Value::UNDEFINED, Args::new(&[value, options]))?.to_rust_string(cx)
}

/// What follows "Received" for a value of the wrong type.
fn describe_type(cx: &mut Realm, value: Value) -> Result<String> {
    const LONGEST_TEXT: usize = 28;
    if value.is_nullish() {
        return Ok(value.describe(cx));
    }
    if value.is_callable() {
        return Ok(format!("function {}", value.get_property(cx, "name")?.describe(cx)));
    }
    if value.is_object() {
        let constructor = value.get_property(cx, "constructor")?;
        let name =
            if constructor.is_nullish() { constructor } else { constructor.get_property(cx, "name")? };
        return match name.to_boolean() {
            true => Ok(format!("an instance of {}", name.describe(cx))),
            false => inspect_with(cx, value, "depth", Value::int(-1)),
        };
    }
    let shown = match value.as_string().filter(|text| text.len() > LONGEST_TEXT) {
        Some(text) => {
            let start = text.substring(cx, 0..LONGEST_TEXT - 3);
            surround(cx, "", start, "...")?
        }
        None => value,
    };
    Ok(format!("type {} ({})", value.type_name(), console::inspect(cx, shown)?))
}

fn role_of(name: &str) -> &'static str {
    if name.contains('.') { "property" } else { "argument" }
}

fn received(cx: &mut Realm, kind: ErrorKind, code: &str, rule: String, shown: Result<String>) -> Throw {
    shown.map_or_else(|throw| throw, |shown| coded(cx, kind, code, &format!("The {rule}. Received {shown}")))
}

#[cold]
pub fn wrong_type(cx: &mut Realm, name: &str, expected: &str, value: Value) -> Throw {
    let subject =
        if name.ends_with(" argument") { name.to_owned() } else { format!("\"{name}\" {}", role_of(name)) };
    let shown = describe_type(cx, value);
    received(cx, ErrorKind::TypeError, "ERR_INVALID_ARG_TYPE", format!("{subject} must be {expected}"), shown)
}

#[cold]
pub fn out_of_range(cx: &mut Realm, name: &str, range: &str, value: Value) -> Throw {
    let number = value.as_number().or_else(|| value.describe(cx).parse().ok().filter(|_| value.is_bigint()));
    let is_large = number.is_some_and(|number| number.fract() == 0.0 && number.abs() > 4_294_967_296.0);
    let shown = inspect_with(cx, value, "numericSeparator", is_large.into());
    let rule = format!("value of \"{name}\" is out of range. It must be {range}");
    received(cx, ErrorKind::RangeError, "ERR_OUT_OF_RANGE", rule, shown)
}

#[cold]
pub fn invalid_value(cx: &mut Realm, name: &str, reason: &str, value: Value) -> Throw {
    let (rule, shown) = (format!("{} '{name}' {reason}", role_of(name)), console::inspect(cx, value));
    received(cx, ErrorKind::TypeError, "ERR_INVALID_ARG_VALUE", rule, shown)
}

pub fn number_argument(cx: &mut Realm, name: &str, value: Value) -> Result<f64> {
    value.as_number().ok_or_else(|| wrong_type(cx, name, "of type number", value))
}

pub fn integer_argument(cx: &mut Realm, name: &str, value: Value, least: i64, most: i64) -> Result<i64> {
    let number = number_argument(cx, name, value)?;
    if number.fract() != 0.0 {
        return Err(out_of_range(cx, name, "an integer", value));
    }
    if !(least as f64..=most as f64).contains(&number) {
        return Err(out_of_range(cx, name, &format!(">= {least} && <= {most}"), value));
    }
    Ok(number as i64)
}
