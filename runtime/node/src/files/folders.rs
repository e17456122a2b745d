//! Lists and makes folders.

use std::ffi::{OsStr, OsString};
use std::fs::{self, DirBuilder, DirEntry};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use jsmelt_builtins::support::*;
use jsmelt_builtins::tree::{self, Node};
use rustix::io::Errno;

use super::job::{self, Answer, on_place, place_argument};
use super::metadata::{FILE, FOLDER, kind_number};
use super::names::name_value;
use super::place::Place;
use crate::array_of;
use crate::failure::Blame;

/// Sorted names, with their kinds.
struct Listing(Vec<(OsString, i32)>);

impl Answer for Listing {
    fn into_value(self: Box<Self>, cx: &mut Realm, _: Args) -> Result<Value> {
        let names = array_of(cx, &self.0, |cx, (name, _)| name_value(cx, name))?;
        let kinds = array_of(cx, &self.0, |_, &(_, kind)| Ok(Value::int(kind)))?;
        Ok(record_of(cx, [("names", names), ("kinds", kinds)]).into())
    }
}

fn entries_on_disk(folder: &Path) -> io::Result<Vec<(OsString, i32)>> {
    let describe = |entry: DirEntry| (entry.file_name(), entry.file_type().map_or(0, kind_number));
    fs::read_dir(folder)?.map(|entry| entry.map(describe)).collect()
}

pub fn list(cx: &mut Realm, args: Args, syscall: &'static str) -> Result<Value> {
    let (place, path) = place_argument(cx, args)?;
    let embedded = match &place {
        Place::Embedded { node: Node::Folder(prefix), .. } => Some(tree::list(cx, prefix)),
        _ => None,
    };
    job::run(cx, args, move || {
        let mut entries = match (embedded, &place) {
            (Some(embedded), _) => {
                let mut entries = entries_on_disk(place.on_disk()).unwrap_or_default();
                entries.retain(|(name, _)| name.to_str().is_none_or(|name| !embedded.contains_key(name)));
                let kind_of = |is_folder| if is_folder { FOLDER } else { FILE };
                entries
                    .extend(embedded.into_iter().map(|(name, is_folder)| (name.into(), kind_of(is_folder))));
                entries
            }
            (None, Place::Embedded { .. }) => Err(Errno::NOTDIR.into()).blame(syscall, &[&path])?,
            _ => entries_on_disk(place.on_disk()).blame(syscall, &[&path])?,
        };
        entries.sort_unstable();
        Ok(Listing(entries))
    })
}

fn create(path: &Path, mode: u32) -> io::Result<()> {
    DirBuilder::new().mode(mode).create(path)
}

pub fn make(cx: &mut Realm, args: Args) -> Result<Value> {
    let mode = args.get(1).to_uint32(cx)?;
    on_place(cx, args, "mkdir", move |place| match place {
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
    on_place(cx, args, "mkdir", move |place| match place {
        // What the program goes on to write there lands beside the executable.
        _ if place.is_embedded_folder() => {
            _ = create_all(place.on_disk(), mode);
            Ok(None)
        }
        Place::Embedded { .. } => Err(Errno::EXIST.into()),
        _ => create_all(place.on_disk(), mode),
    })
}

/// The last six bytes of the template are replaced.
pub fn create_temporary(template: &Path) -> io::Result<PathBuf> {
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
