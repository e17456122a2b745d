//! What Node's modules need from Rust: buffers, files, processes, the event loop's waiting, hashes and URL parsing.
//!
//! The modules themselves are scripts, in `scripts/modules`, and are compiled with the programs that use them. They
//! reach this crate through hidden globals, the *bindings*, each of which is a part that is linked by itself.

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
mod child;
mod decoder;
mod encoding;
mod environment;
mod errors;
mod events;
mod failure;
mod files;
mod hash;
mod hooks;
mod identity;
mod kinds;
mod network;
pub mod parts;
mod process;
mod signal_handlers;
mod system;
mod terminal;
#[cfg(feature = "url")]
mod url;

use jsmelt_builtins::support::*;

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

fn strings(cx: &mut Realm, list: Value) -> Result<Vec<String>> {
    list.to_object(cx)?.to_list(cx)?.iter().map(|item| item.to_rust_string(cx)).collect()
}

fn os_text(cx: &mut Realm, text: impl AsRef<std::ffi::OsStr>) -> Result<Value> {
    text_value(cx, &text.as_ref().to_string_lossy())
}

fn done((): ()) -> Value {
    Value::UNDEFINED
}
