//! What Node's modules need from Rust: files, processes, hashes and URL parsing.
//!
//! The modules themselves are scripts, in `scripts/modules`, and are compiled with the
//! programs that use them. They reach this crate through one hidden global, the binding.

#![cfg(unix)]
#![deny(unsafe_code)]

/// A row for a function that an embedder must allow.
macro_rules! system {
    ($name:literal, |$cx:ident, $args:pat_param| $body:expr) => {
        method($name, 0, |$cx, _, $args| {
            jsmelt_core::require_system($cx, $name)?;
            $body
        })
    };
}

mod buffer;
mod bytes;
mod child;
mod encoding;
mod environment;
mod failure;
mod files;
mod hash;
mod identity;
mod kinds;
mod process;
mod signal_handlers;
mod system;
mod terminal;
#[cfg(feature = "url")]
mod url;
mod wait;

use jsmelt_builtins::console;
use jsmelt_builtins::parts::{Hook, Part};
use jsmelt_builtins::support::*;

pub static NODE: Part =
    Part { globals: &[link("jsmelt:node", &BINDING)], hooks: &[(Hook::NotifyHost, notify)], ..Part::EMPTY };

#[cfg(feature = "url")]
pub static NODE_URL: Part = Part { globals: &[link("jsmelt:url", &url::URL)], ..Part::EMPTY };

static BINDING: Intrinsic = namespace(&[
    computed("hooks", |cx| Ok(cx.new_object_with_prototype(None).into())),
    link("bytes", &bytes::BYTES),
    link("children", &child::CHILDREN),
    link("files", &files::FILES),
    link("kinds", &kinds::KINDS),
    link("process", &process::PROCESS),
    link("system", &system::SYSTEM),
    method("format", 0, |cx, _, args| {
        console::format(cx, args.as_slice()).and_then(|text| text_value(cx, &text))
    }),
    method("inspect", 2, console::inspect_with_options),
]);

/// Calls the hook that the first argument names, if a module has set one.
fn notify(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (hooks, name) = (cx.intrinsic(&BINDING).get(cx, "hooks")?, args.get(0).to_property_key(cx)?);
    hooks.find_method(cx, name)?.map_or(Ok(Value::UNDEFINED), |hook| hook.call(cx, hooks, args.rest(1)))
}

/// An array of what `convert` makes of each item.
fn array_of<T>(
    cx: &mut Realm,
    items: impl IntoIterator<Item = T>,
    convert: impl Fn(&mut Realm, T) -> Result<Value>,
) -> Result<Value> {
    let list = cx.new_list();
    for item in items {
        let value = convert(cx, item)?;
        push_checked(cx, list, value)?;
    }
    Ok(list.into())
}

fn os_text(cx: &mut Realm, text: impl AsRef<std::ffi::OsStr>) -> Result<Value> {
    text_value(cx, &text.as_ref().to_string_lossy())
}
