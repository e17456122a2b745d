//! The executable stands for both Node and its main module. This keeps up that appearance in its own
//! arguments, and in what it hands to other programs, which cannot see the files inside it.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use jsmelt_builtins::support::*;
use jsmelt_builtins::tree;

use crate::failure::OrThrow;
use crate::{array_of, os_text};

pub fn executable(cx: &mut Realm) -> Result<PathBuf> {
    env::current_exe().or_throw(cx, "readlink", &[])
}

/// The name that the program was started by, its main module, and its arguments.
pub fn arguments(cx: &mut Realm) -> Result<Value> {
    let (executable, entry) = (executable(cx)?.into_os_string(), tree::entry_path(cx));
    let mut arguments = env::args_os().peekable();
    let name = arguments.next().unwrap_or_default();
    // A program starts itself with its main module as the first argument, as it would start Node.
    if let Some(entry) = entry.as_deref().filter(|entry| tree::is_under_root(entry) || name == executable)
        && arguments.next_if(|first| first == entry).is_none()
        && let Some(other) =
            arguments.peek().and_then(|first| first.to_str()).filter(|first| tree::is_under_root(first))
    {
        let message = format!("An executable can start only its main module, {entry}, and not {other}");
        return Err(cx.throw_new(ErrorKind::Error, &message));
    }
    array_of(cx, [name, entry.map_or(executable, OsString::from)].into_iter().chain(arguments), os_text)
}

/// Rewrites the paths inside the executable, in the text of a command, to those beside it.
pub fn for_other_programs(cx: &mut Realm, command: &mut [String]) -> Result<()> {
    let Some(entry) = tree::entry_path(cx) else { return Ok(()) };
    let (path, inside) = (executable(cx)?, tree::folder(cx));
    let (executable, beside) = (path.to_string_lossy(), path.parent().unwrap_or(&path).to_string_lossy());
    if command.iter().any(|text| text.contains(&*executable)) {
        return Ok(());
    }
    if let Some(program) = command.first_mut().filter(|program| **program == entry) {
        *program = executable.to_string();
    }
    for text in command.iter_mut().filter(|_| tree::is_under_root(&inside)) {
        *text = text.replace(&entry, &executable).replace(&inside, &beside);
    }
    Ok(())
}
