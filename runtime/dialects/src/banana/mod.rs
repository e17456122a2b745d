//! Banana Script. Its `null` is the heap's `undefined`, and its strings are Latin-1 strings that
//! hold UTF-8 bytes.

mod arguments;
mod arrays;
mod files;
mod members;
mod operators;
mod process;
mod strings;
mod text;

use jsmelt_core::{Args, Attributes, Intrinsic, JsString, Member, Realm, Result, Termination, Units, Value};

use arguments::Call;
pub use members::*;
pub use operators::*;
pub use text::print;

use crate::{Embedding, host};

const NULL: Value = Value::UNDEFINED;

static CONSOLE: Intrinsic = Intrinsic {
    create: Realm::new_object,
    members: &[Member::method("log", 0, text::print).with(Attributes::ALL)],
};

static BASICS: &[Member] = &[
    Member::method("ceil", 1, |cx, _, args| rounding(cx, "ceil", args, f64::ceil)),
    Member::method("floor", 1, |cx, _, args| rounding(cx, "floor", args, f64::floor)),
    Member::method("trunc", 1, |cx, _, args| rounding(cx, "trunc", args, f64::trunc)),
    Member::method("round", 1, |cx, _, args| rounding(cx, "round", args, f64::round)),
    Member::method("modf", 1, modf),
    Member::method("tonumber", 1, tonumber),
    Member::object("console", &CONSOLE),
    Member::method("gc", 0, |cx, _, _| {
        cx.collect_garbage();
        Ok(NULL)
    }),
];

pub fn install(cx: &mut Realm) -> Result<Value> {
    host::install_once(cx, |cx| {
        host::remove_javascript(cx)?;
        jsmelt_builtins::host::show_thrown_values_with(cx, text::in_full);
        for members in
            [BASICS, strings::MEMBERS, arrays::MEMBERS, text::MEMBERS, process::MEMBERS, files::MEMBERS]
        {
            cx.global_object().install(cx, members);
        }
        Ok(())
    })
}

pub fn new_string(cx: &mut Realm, bytes: impl AsRef<[u8]>) -> Result<Value> {
    cx.check_memory(bytes.as_ref().len())?;
    cx.string_from_units(Units::Latin1(bytes.as_ref())).map(Value::from)
}

/// A string's bytes.
pub fn bytes_of(cx: &mut Realm, string: JsString) -> Vec<u8> {
    match string.units(cx) {
        Units::Latin1(bytes) => bytes.to_vec(),
        wide => wide.iter().map(|unit| unit as u8).collect(),
    }
}

/// A string as a message can hold it.
fn readable(cx: &mut Realm, value: Value) -> String {
    String::from_utf8_lossy(&value.as_string().map(|string| bytes_of(cx, string)).unwrap_or_default())
        .into_owned()
}

/// `return` at the top level. Under a Rust host it only ends the script, unless it gives a status.
pub fn finish(cx: &mut Realm, value: Value) -> Result<Value> {
    let status = value.as_number().unwrap_or_default() as i32;
    if status == 0 && Embedding::of(cx).is_some() {
        Ok(value)
    } else {
        Err(cx.terminate(Termination::Exit(status)))
    }
}

pub fn fail(cx: &mut Realm, message: Value) -> Result<Value> {
    let message = readable(cx, message);
    Err(cx.reference_error(message))
}

/// What `catch` receives: a thrown value as it is, and a run-time error as `{line, message}`.
pub fn caught(cx: &mut Realm, thrown: Value) -> Result<Value> {
    let Some(error) = thrown.as_object().filter(|object| object.is_error()) else { return Ok(thrown) };
    let (message, stack) = (error.get(cx, "message")?.describe(cx), error.get(cx, "stack")?.describe(cx));
    let innermost_call = stack.split('\n').nth(message.split('\n').count());
    let line =
        innermost_call.and_then(|call| call.trim_end_matches(')').rsplit(':').next()?.parse::<u32>().ok());
    let (object, message) = (cx.new_object(), new_string(cx, message)?);
    object.init(cx, "line", line.unwrap_or_default(), Attributes::ALL);
    object.init(cx, "message", message, Attributes::ALL);
    Ok(object.into())
}

pub fn declare_global(cx: &mut Realm, name: Value, value: Value) -> Result<Value> {
    let (global, key) = (cx.global_object(), name.to_property_key(cx)?);
    if global.has_own_property(cx, key)? {
        let name = readable(cx, name);
        return Err(cx.reference_error(format_args!("`{name}` is already declared in this scope")));
    }
    global.create_data_property(cx, key, value).map(|()| NULL)
}

pub fn delete_global(cx: &mut Realm, name: Value) -> Result<Value> {
    let (global, key) = (cx.global_object(), name.to_property_key(cx)?);
    if !global.has_own_property(cx, key)? {
        let name = readable(cx, name);
        return Err(cx.reference_error(format_args!("`{name}` is not a variable of this scope")));
    }
    global.delete(cx, key).map(|_| NULL)
}

fn rounding(cx: &mut Realm, name: &'static str, args: Args, round: fn(f64) -> f64) -> Result<Value> {
    Ok(round(Call(name, args).number(cx, 0)?).into())
}

fn modf(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let number = Call("modf", args).number(cx, 0)?;
    let fraction = if number.is_infinite() { 0.0 } else { number.fract() };
    Ok(cx.new_array(&[number.trunc().into(), fraction.into()]).into())
}

fn tonumber(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let text = Call("tonumber", args).text(cx, 0)?;
    let number = text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    number
        .map(Value::from)
        .ok_or_else(|| cx.type_error(format_args!("`tonumber` cannot read {text:?} as a number")))
}
