//! The functions through which Node's modules hear from the runtime, and the warnings that go that way.

use jsmelt_builtins::output::Stream;
use jsmelt_builtins::support::*;

pub static HOOKS: Intrinsic = extending!(|cx| cx.new_object_with_prototype(None), &[]);

/// Calls the hook that the first argument names, if a module has set one.
pub fn notify(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (hooks, name) = (Value::from(cx.intrinsic(&HOOKS)), args.get(0).to_property_key(cx)?);
    hooks.find_method(cx, name)?.map_or(Ok(Value::UNDEFINED), |hook| hook.call(cx, hooks, args.rest(1)))
}

/// For a program in which nothing can listen for warnings.
fn print_warning(cx: &mut Realm, text: &str) -> Result<Value> {
    if std::env::var_os("NODE_NO_WARNINGS").is_some_and(|value| value == "1") {
        return Ok(Value::UNDEFINED);
    }
    Stream::Error.write_line(cx, format!("(node:{}) {text}", std::process::id()))
}

pub fn print_warning_for_script(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    args.get(0).to_rust_string(cx).and_then(|text| print_warning(cx, &text))
}

/// The codes of the deprecations that have been warned of.
#[derive(Default)]
struct Warned(Vec<String>);
trace_fields!(Warned);

/// Warns once for each code, and only of a use in the program's own source, which its author can change.
pub fn deprecate(cx: &mut Realm, code: &str, message: &str) -> Result<Value> {
    if cx.state::<Warned>().0.iter().any(|warned| warned == code) {
        return Ok(Value::UNDEFINED);
    }
    let caller = cx.trace_lines(None, 8).into_iter().find(|line| !line.file.starts_with("node:"));
    if caller.is_none_or(|line| line.file.contains("node_modules/") || line.file.starts_with('<')) {
        return Ok(Value::UNDEFINED);
    }
    cx.state::<Warned>().0.push(code.to_owned());
    let texts = ["warning", message, "DeprecationWarning", code].map(|text| Value::from(cx.new_string(text)));
    if notify(cx, Value::UNDEFINED, Args::new(&texts))?.to_boolean() {
        return Ok(Value::UNDEFINED);
    }
    print_warning(cx, &format!("[{code}] DeprecationWarning: {message}"))
}

pub fn deprecate_for_script(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (code, message) = (args.get(0).to_rust_string(cx)?, args.get(1).to_rust_string(cx)?);
    deprecate(cx, &code, &message)
}
