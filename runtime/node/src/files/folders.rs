//! Lists and makes folders.

use std::ffi::OsStr;
use std::fs::{self, DirBuilder, DirEntry};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use jsmelt_builtins::support::*;

use super::metadata::kind_number;
use super::names::{name_value, with_path};
use crate::array_of;

/// Takes a path and the name of the call for an error. Gives the sorted names, and their kinds.
pub fn list(cx: &mut Realm, args: Args) -> Result<Value> {
    let syscall = args.get(1).to_rust_string(cx)?;
    let describe = |entry: DirEntry| (entry.file_name(), entry.file_type().map_or(0, kind_number));
    let mut entries: Vec<_> =
        with_path(cx, args, &syscall, |path| fs::read_dir(path)?.map(|entry| entry.map(describe)).collect())?;
    entries.sort_unstable();
    let names = array_of(cx, &entries, |cx, (name, _)| name_value(cx, name))?;
    let kinds = array_of(cx, &entries, |_, &(_, kind)| Ok(Value::int(kind)))?;
    Ok(record_of(cx, [("names", names), ("kinds", kinds)]).into())
}

fn create(path: &Path, mode: u32) -> io::Result<()> {
    DirBuilder::new().mode(mode).create(path)
}

pub fn make(cx: &mut Realm, args: Args) -> Result<()> {
    let mode = args.get(1).to_uint32(cx)?;
    with_path(cx, args, "mkdir", |path| create(path, mode))
}

/// Says whether it made the folder.
fn ensure(path: &Path, mode: u32) -> io::Result<bool> {
    match create(path, mode) {
        Ok(()) => Ok(true),
        Err(_) if path.is_dir() => Ok(false),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => fs::metadata(path).and(Err(error)),
        Err(error) => Err(error),
    }
}

fn create_all(path: &Path, mode: u32) -> io::Result<Option<PathBuf>> {
    let mut missing = Vec::new();
    let mut folder = path;
    let mut first = loop {
        let bytes = folder.as_os_str().as_bytes();
        match (ensure(folder, mode), bytes.iter().rposition(|&byte| byte == b'/')) {
            (Err(error), Some(slash @ 1..)) if error.kind() == io::ErrorKind::NotFound => {
                missing.push(folder);
                folder = Path::new(OsStr::from_bytes(&bytes[..slash]));
            }
            (outcome, _) => break outcome?.then_some(folder),
        }
    };
    for folder in missing.into_iter().rev() {
        first = first.or(ensure(folder, mode)?.then_some(folder));
    }
    Ok(first.map(Path::to_owned))
}

/// Makes a folder and those above it. Gives the first that it made, if any.
pub fn make_all(cx: &mut Realm, args: Args) -> Result<Value> {
    let mode = args.get(1).to_uint32(cx)?;
    let first = with_path(cx, args, "mkdir", |path| create_all(path, mode))?;
    first.map_or(Ok(Value::UNDEFINED), |path| name_value(cx, path))
}

fn create_temporary(template: &Path) -> io::Result<PathBuf> {
    const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    let mut name = template.as_os_str().as_bytes().to_vec();
    loop {
        let suffix = name.last_chunk_mut::<6>().ok_or(io::ErrorKind::InvalidInput)?;
        getrandom::fill(suffix).map_err(|_| rustix::io::Errno::IO)?;
        *suffix = suffix.map(|byte| LETTERS[usize::from(byte) % LETTERS.len()]);
        let path = Path::new(OsStr::from_bytes(&name));
        match create(path, 0o700) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            outcome => return outcome.map(|()| path.to_owned()),
        }
    }
}

/// Takes a path whose last six bytes are to be replaced.
pub fn make_temporary(cx: &mut Realm, args: Args) -> Result<Value> {
    with_path(cx, args, "mkdtemp", create_temporary).and_then(|path| name_value(cx, path))
}
