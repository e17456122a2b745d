//! Banana Script's file functions. A handle is the number of a standard stream.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Write};
use std::path::Path;
use std::{env, path};

use jsmelt_core::{Args, Attributes, MAX_STRING_LENGTH, Member, Realm, Result, Value};

use super::{Call, NULL, new_string};
use crate::host::{self, require_system};

pub const STDIN: i32 = 0;
pub const STDOUT: i32 = 1;
pub const STDERR: i32 = 2;

pub static MEMBERS: &[Member] = &[
    Member::method("read", 2, read),
    Member::method("write", 3, write),
    Member::method("exists", 1, |cx, _, args| {
        on_path(cx, Call("exists", args), |path| Ok(path.exists())).map(Value::bool)
    }),
    Member::method("stat", 1, stat),
    Member::method("ls", 2, ls),
    Member::method("cd", 1, |cx, _, args| change(cx, Call("cd", args), |path| env::set_current_dir(path))),
    Member::method("md", 1, |cx, _, args| change(cx, Call("md", args), |path| fs::create_dir(path))),
    Member::method("rd", 1, |cx, _, args| change(cx, Call("rd", args), |path| fs::remove_dir(path))),
    Member::method("rm", 1, |cx, _, args| change(cx, Call("rm", args), |path| fs::remove_file(path))),
    Member::method("cwd", 0, cwd),
    Member::method("basename", 1, |cx, _, args| path_part(cx, Call("basename", args), |(_, base)| base)),
    Member::method("dirname", 1, |cx, _, args| path_part(cx, Call("dirname", args), |(folder, _)| folder)),
];

fn checked<T>(cx: &mut Realm, call: Call, result: io::Result<T>) -> Result<T> {
    result.map_err(|cause| {
        let subject = if call.1.get(0).is_string() {
            format!(" on {}", super::readable(cx, call.1.get(0)))
        } else {
            String::new()
        };
        host::error(cx, format_args!("`{}` failed{subject}: {cause}", call.0))
    })
}

/// Runs `action` on the path in the first argument.
fn on_path<T>(cx: &mut Realm, call: Call, action: impl FnOnce(&Path) -> io::Result<T>) -> Result<T> {
    require_system(cx, call.0)?;
    let path = call.text(cx, 0)?;
    checked(cx, call, action(path.as_ref()))
}

fn change(cx: &mut Realm, call: Call, action: fn(&Path) -> io::Result<()>) -> Result<Value> {
    on_path(cx, call, action).map(|()| NULL)
}

fn handle(cx: &mut Realm, call: Call) -> Result<Option<i32>> {
    require_system(cx, call.0)?;
    Ok(call.1.get(0).as_int())
}

fn read(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let call = Call("read", args);
    let mut file = match handle(cx, call)? {
        Some(STDIN) => None,
        _ => Some(BufReader::new(on_path(cx, call, |path| File::open(path))?)),
    };
    if !call.has(1) {
        let (mut bytes, mut stdin) = (Vec::new(), io::stdin());
        let source: &mut dyn Read = if let Some(file) = &mut file { file } else { &mut stdin };
        checked(cx, call, source.take(MAX_STRING_LENGTH as u64 + 1).read_to_end(&mut bytes))?;
        return new_string(cx, bytes);
    }
    let each_line = call.function(cx, 1)?;
    loop {
        // Standard input is locked for one line at a time, since the callback may read it too.
        let line = match &mut file {
            Some(file) => checked(cx, call, host::read_line(file))?,
            None => host::input(cx)?,
        };
        let Some(line) = line else { return Ok(NULL) };
        let line = new_string(cx, line)?;
        each_line.call(cx, NULL, &[line])?;
    }
}

fn write(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let call = Call("write", args);
    let (handle, has_flag) = (handle(cx, call)?, args.len() > 2);
    let append = has_flag && call.get(cx, 1, "a boolean", Value::as_bool)?;
    let text = call.bytes(cx, 1 + usize::from(has_flag))?;
    match handle {
        Some(STDOUT) => host::print(cx, &text),
        Some(STDERR) => jsmelt_builtins::output::Stream::Error.write(cx, &text),
        _ => {
            let mut options = File::options();
            options.create(true).write(true).append(append).truncate(!append);
            on_path(cx, call, |path| options.open(path)?.write_all(&text)).map(|()| NULL)
        }
    }
}

fn stat(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (file, object) = (on_path(cx, Call("stat", args), |path| fs::metadata(path))?, cx.new_object());
    object.init(cx, "size", file.len(), Attributes::ALL);
    for (name, number) in ["atime", "ctime", "mtime", "uid", "gid"]
        .into_iter()
        .zip(jsmelt_core::platform::times_and_owner(&file))
    {
        object.init(cx, name, number, Attributes::ALL);
    }
    Ok(object.into())
}

/// Visits a folder's entries in the order of their names.
fn ls(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let call = Call("ls", args);
    let describe =
        |entry: io::Result<fs::DirEntry>| entry.map(|entry| (entry.file_name(), entry.path().is_dir()));
    let mut entries: Vec<_> = on_path(cx, call, |path| fs::read_dir(path)?.map(describe).collect())?;
    entries.sort();
    let visit = call.function(cx, 1)?;
    for (name, is_folder) in entries {
        let name = new_string(cx, name.as_encoded_bytes())?;
        visit.call(cx, NULL, &[name, is_folder.into()])?;
    }
    Ok(NULL)
}

fn cwd(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_system(cx, "cwd")?;
    let folder = checked(cx, Call("cwd", args), env::current_dir())?;
    new_string(cx, folder.as_os_str().as_encoded_bytes())
}

/// Splits a path into its folder and its last part, as the shell's commands of these names do.
fn path_part(cx: &mut Realm, call: Call, pick: for<'a> fn((&'a str, &'a str)) -> &'a str) -> Result<Value> {
    let whole = call.text(cx, 0)?;
    let or_root = |text: &'_ str| whole[..text.trim_end_matches(path::is_separator).len().max(1)].to_string();
    let (folder, base) = match whole.trim_end_matches(path::is_separator) {
        "" if !whole.is_empty() => (or_root(""), &whole[..1]),
        path => path
            .rsplit_once(path::is_separator)
            .map_or((".".to_string(), path), |(folder, base)| (or_root(folder), base)),
    };
    new_string(cx, pick((&folder, base)))
}
