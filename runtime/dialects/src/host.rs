//! What the dialects share: readying a realm, and the standard streams.

use std::io::{self, BufRead};

use jsmelt_builtins::output::Stream;
use jsmelt_core::{Attributes, ErrorKind, Object, Realm, Result, Throw, Value, trace_fields};
pub use jsmelt_core::{Embedding, require_system};

#[derive(Default)]
struct Installed(bool);

trace_fields!(Installed);

/// Runs `install` unless the realm has its dialect already.
pub fn install_once(cx: &mut Realm, install: impl FnOnce(&mut Realm) -> Result<()>) -> Result<Value> {
    if !std::mem::replace(&mut cx.state::<Installed>().0, true) {
        install(cx)?;
    }
    Ok(Value::UNDEFINED)
}

/// Takes JavaScript's library out of a realm. Objects and functions then have no inherited members,
/// yet are made and cached exactly as JavaScript's are.
pub fn remove_javascript(cx: &mut Realm) -> Result<()> {
    for object in [cx.global_object(), cx.object_prototype(), cx.function_prototype()] {
        empty(cx, object)?;
    }
    Ok(())
}

fn empty(cx: &mut Realm, object: Object) -> Result<()> {
    for key in object.own_keys(cx)?.iter() {
        // Some are not configurable until they are written over.
        object.init(cx, key, Value::UNDEFINED, Attributes::ALL);
        object.delete(cx, key)?;
    }
    Ok(())
}

#[cold]
pub fn error(cx: &mut Realm, message: impl std::fmt::Display) -> Throw {
    cx.throw_new(ErrorKind::Error, &message)
}

pub fn print(cx: &mut Realm, bytes: &[u8]) -> Result<Value> {
    Stream::Output.write(cx, bytes)
}

/// The next line without its terminator, or `None` at the end.
pub fn read_line(reader: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    if reader.read_until(b'\n', &mut line)? == 0 {
        return Ok(None);
    }
    if line.pop_if(|last| *last == b'\n').is_some() {
        line.pop_if(|last| *last == b'\r');
    }
    Ok(Some(line))
}

/// Reads a line of standard input.
pub fn input(cx: &mut Realm) -> Result<Option<Vec<u8>>> {
    let line = read_line(&mut io::stdin().lock());
    line.map_err(|cause| error(cx, format_args!("cannot read standard input: {cause}")))
}
