//! sjs is JavaScript with three more globals.

use std::io::{Write, stderr};

use jsmelt_core::{Args, Definition, Member, Name, Realm, Result, Value};

use crate::host;

static GLOBALS: &[Member] = &[
    Member::new(Name::Text("window"), Definition::Computed(|cx| Ok(cx.global_object().into()))),
    Member::method("alert", 1, alert),
    Member::method("prompt", 1, prompt),
];

pub fn install(cx: &mut Realm) -> Result<Value> {
    host::install_once(cx, |cx| {
        cx.global_object().install(cx, GLOBALS);
        Ok(())
    })
}

fn text(cx: &mut Realm, args: Args) -> Result<String> {
    if args.is_empty() { Ok(String::new()) } else { Ok(args.get(0).to_string(cx)?.to_rust_string(cx)) }
}

fn alert(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let line = text(cx, args)? + "\n";
    host::print(cx, line.as_bytes())
}

fn prompt(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    host::require_system(cx, "prompt")?;
    // An answer can still be read when there is nowhere to show the question.
    let _ = stderr().write_all(text(cx, args)?.as_bytes());
    let Some(line) = host::input(cx)? else { return Ok(Value::NULL) };
    cx.check_string_length(line.len())?;
    Ok(cx.new_string(&String::from_utf8_lossy(&line)).into())
}
