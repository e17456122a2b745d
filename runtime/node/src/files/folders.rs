//! Lists and makes folders.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs::{self, DirBuilder, DirEntry};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use jsmelt_builtins::support::*;
use jsmelt_builtins::tree::{self, Node};
use rustix::io::Errno;

use super::metadata::{FILE, FOLDER, kind_number};
use super::names::{name_value, with_path, with_place};
use super::place::Place;
use crate::array_of;

/// Takes a path and the name of the call for an error. Gives the sorted names, and their kinds.
pub fn list(cx: &mut Realm, args: Args) -> Result<Value> {
    let syscall = args.get(1).to_rust_string(cx)?;
    let describe = |entry: DirEntry| (entry.file_name(), entry.file_type().map_or(0, kind_number));
    let (mut entries, prefix) = with_place(cx, args, &syscall, |place| {
        let on_disk = fs::read_dir(place.on_disk())
            .and_then(|entries| entries.map(|entry| entry.map(describe)).collect());
        match place {
            Place::Embedded { node: Node::Folder(prefix), .. } => {
                Ok((on_disk.unwrap_or_default(), Some(prefix)))
            }
            Place::Embedded { .. } => Err(Errno::NOTDIR.into()),
            _ => on_disk.map(|entries: BTreeMap<OsString, i32>| (entries, None)),
        }
    })?;
    let embedded = prefix.map(|prefix| tree::list(cx, &prefix)).unwrap_or_default();
    entries.extend(
        embedded.into_iter().map(|(name, is_folder)| (name.into(), if is_folder { FOLDER } else { FILE })),
    );
    let names = array_of(cx, entries.keys(), name_value)?;
    let kinds = array_of(cx, entries.values(), |_, &kind| Ok(Value::int(kind)))?;
    Ok(record_of(cx, [("names", names), ("kinds", kinds)]).into())
}

fn create(path: &Path, mode: u32) -> io::Result<()> {
    DirBuilder::new().mode(mode).create(path)
}

pub fn make(cx: &mut Realm, args: Args) -> Result<()> {
    let mode = args.get(1).to_uint32(cx)?;
    with_place(cx, args, "mkdir", |place| match place {
        Place::Embedded { .. } => Err(Errno::EXIST.into()),
        _ => create(place.writable()?, mode),
    })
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
    let first = with_place(cx, args, "mkdir", |place| match place {
        // What the program goes on to write there lands beside the executable.
        _ if place.is_embedded_folder() => {
            _ = create_all(place.on_disk(), mode);
            Ok(None)
        }
        Place::Embedded { .. } => Err(Errno::EXIST.into()),
        _ => create_all(place.on_disk(), mode),
    })?;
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
