//! Files and folders. The `fs` module checks arguments and builds the rest of its API on these.

use std::collections::btree_map::{BTreeMap, Entry};
use std::fs::{self, DirBuilder, File, FileTimes, Metadata, Permissions};
use std::io::{self, IsTerminal, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt, PermissionsExt, symlink};
use std::time::{Duration, UNIX_EPOCH};

use jsmelt_builtins::binary::{bytes_of, new_bytes};
use jsmelt_builtins::output::Stream;
use jsmelt_builtins::support::*;
use rustix::fs::Access;

use crate::bytes::data_argument;
use crate::failure::{OrThrow, bad_descriptor};
use crate::{array_of, os_text};

pub static FILES: Intrinsic = namespace(&[
    system!("open", |cx, args| open(cx, args)),
    system!("close", |cx, args| {
        let descriptor = args.get(0).to_int32(cx)?;
        let closed = cx
            .state::<Descriptors>()
            .0
            .remove(&descriptor)
            .map(drop)
            .or((0..3).contains(&descriptor).then_some(()));
        closed.ok_or_else(bad_descriptor).or_throw(cx, "close", &[]).map(done)
    }),
    system!("read", |cx, args| read(cx, args)),
    system!("readToEnd", |cx, args| {
        let mut bytes = Vec::new();
        with_file(cx, args, "read", |file| file.read_to_end(&mut bytes)).map(|_| new_bytes(cx, bytes))
    }),
    method("write", 3, write),
    method("terminalSize", 1, |cx, _, args| {
        let descriptor = args.get(0).to_int32(cx)?;
        let size = file(cx, descriptor).ok().and_then(|file| rustix::termios::tcgetwinsize(file).ok());
        array_of(cx, size.into_iter().flat_map(|size| [size.ws_col, size.ws_row]), |_, count| {
            Ok(u32::from(count).into())
        })
    }),
    method("isTerminal", 1, |cx, _, args| {
        let descriptor = args.get(0).to_int32(cx)?;
        Ok(file(cx, descriptor).is_ok_and(|file| file.is_terminal()).into())
    }),
    system!("fstat", |cx, args| with_file(cx, args, "fstat", |file| file.metadata())
        .map(|found| stats(cx, &found))),
    system!("fsync", |cx, args| with_file(cx, args, "fsync", |file| file.sync_all()).map(done)),
    system!("ftruncate", |cx, args| {
        let length = args.get(1).to_length(cx)?;
        with_file(cx, args, "ftruncate", |file| file.set_len(length)).map(done)
    }),
    system!("stat", |cx, args| with_path(cx, args, "stat", |path| fs::metadata(path))
        .map(|found| stats(cx, &found))),
    system!("lstat", |cx, args| with_path(cx, args, "lstat", |path| fs::symlink_metadata(path))
        .map(|found| stats(cx, &found))),
    system!("readdir", |cx, args| {
        let list = |path: &str| {
            fs::read_dir(path)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()
        };
        let mut names = with_path(cx, args, "scandir", list)?;
        names.sort();
        array_of(cx, names, os_text)
    }),
    system!("mkdir", |cx, args| {
        let mode = args.get(1).to_uint32(cx)?;
        with_path(cx, args, "mkdir", |path| DirBuilder::new().mode(mode).create(path)).map(done)
    }),
    system!("chmod", |cx, args| {
        let mode = Permissions::from_mode(args.get(1).to_uint32(cx)?);
        with_path(cx, args, "chmod", |path| fs::set_permissions(path, mode)).map(done)
    }),
    system!("utimes", |cx, args| {
        let time = |seconds| {
            UNIX_EPOCH
                .checked_add(Duration::try_from_secs_f64(seconds).unwrap_or_default())
                .unwrap_or(UNIX_EPOCH)
        };
        let times = FileTimes::new()
            .set_accessed(time(args.get(1).to_number(cx)?))
            .set_modified(time(args.get(2).to_number(cx)?));
        with_path(cx, args, "utime", |path| File::open(path)?.set_times(times)).map(done)
    }),
    system!("access", |cx, args| {
        let wanted = Access::from_bits_truncate(args.get(1).to_uint32(cx)? as _);
        with_path(cx, args, "access", |path| Ok(rustix::fs::access(path, wanted)?)).map(done)
    }),
    system!("rmdir", |cx, args| with_path(cx, args, "rmdir", |path| fs::remove_dir(path)).map(done)),
    system!("unlink", |cx, args| with_path(cx, args, "unlink", |path| fs::remove_file(path)).map(done)),
    system!("readlink", |cx, args| with_path(cx, args, "readlink", |path| fs::read_link(path))
        .and_then(|path| os_text(cx, path))),
    system!("realpath", |cx, args| with_path(cx, args, "realpath", |path| fs::canonicalize(path))
        .and_then(|path| os_text(cx, path))),
    system!("rename", |cx, args| with_two_paths(cx, args, "rename", |from, to| fs::rename(from, to))),
    system!("copyFile", |cx, args| with_two_paths(cx, args, "copyfile", copy)),
    system!("link", |cx, args| with_two_paths(cx, args, "link", |from, to| fs::hard_link(from, to))),
    system!("symlink", |cx, args| with_two_paths(cx, args, "symlink", |from, to| symlink(from, to))),
]);

/// The files that the script has open. It cannot name any other descriptor of the process.
#[derive(Default)]
struct Descriptors(BTreeMap<i32, File>);
trace_fields!(Descriptors);

fn done((): ()) -> Value {
    Value::UNDEFINED
}

fn file(cx: &mut Realm, descriptor: i32) -> io::Result<&mut File> {
    let vacant = match cx.state::<Descriptors>().0.entry(descriptor) {
        Entry::Occupied(open) => return Ok(open.into_mut()),
        Entry::Vacant(vacant) => vacant,
    };
    let standard = match descriptor {
        0 => io::stdin().as_fd().try_clone_to_owned(),
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        _ => Err(bad_descriptor()),
    };
    Ok(vacant.insert(standard?.into()))
}

/// Gives the script a file, and returns its descriptor.
pub fn adopt(cx: &mut Realm, file: File) -> i32 {
    let descriptor = file.as_raw_fd();
    cx.state::<Descriptors>().0.insert(descriptor, file);
    descriptor
}

/// The file for each descriptor that is open.
pub fn borrow_all(cx: &mut Realm, descriptors: impl Iterator<Item = i32> + Clone) -> Vec<Option<&File>> {
    // The standard streams join the table when they are first asked for.
    descriptors.clone().for_each(|descriptor| _ = file(cx, descriptor));
    let open = &cx.state::<Descriptors>().0;
    descriptors.map(|descriptor| open.get(&descriptor)).collect()
}

fn with_file<T>(
    cx: &mut Realm,
    args: Args,
    syscall: &str,
    call: impl FnOnce(&mut File) -> io::Result<T>,
) -> Result<T> {
    let descriptor = args.get(0).to_int32(cx)?;
    file(cx, descriptor).and_then(call).or_throw(cx, syscall, &[])
}

pub fn with_path<T>(
    cx: &mut Realm,
    args: Args,
    syscall: &str,
    call: impl FnOnce(&str) -> io::Result<T>,
) -> Result<T> {
    let path = args.get(0).to_rust_string(cx)?;
    call(&path).or_throw(cx, syscall, &[&path])
}

fn with_two_paths(
    cx: &mut Realm,
    args: Args,
    syscall: &str,
    call: fn(&str, &str) -> io::Result<()>,
) -> Result<Value> {
    let (from, to) = (args.get(0).to_rust_string(cx)?, args.get(1).to_rust_string(cx)?);
    call(&from, &to).or_throw(cx, syscall, &[&from, &to]).map(done)
}

/// `fs::copy` would empty a file that is copied onto itself.
fn copy(from: &str, to: &str) -> io::Result<()> {
    let identity = |path| fs::metadata(path).map(|found| (found.dev(), found.ino()));
    if identity(to).ok() == Some(identity(from)?) { Ok(()) } else { fs::copy(from, to).map(drop) }
}

/// Takes a path, flags such as `wx+`, and a mode.
fn open(cx: &mut Realm, args: Args) -> Result<Value> {
    let (flags, mode) = (args.get(1).to_rust_string(cx)?, args.get(2).to_uint32(cx)?);
    let has = |letters: &str| flags.contains(|letter| letters.contains(letter));
    let mut options = File::options();
    options.read(has("r+")).write(has("w+")).append(has("a")).truncate(has("w"));
    options.create(has("wa")).create_new(has("x")).mode(mode);
    let file = with_path(cx, args, "open", |path| options.open(path))?;
    Ok(adopt(cx, file).into())
}

/// A position in a file. `None` is the current one.
fn position(value: Value) -> Option<u64> {
    value.as_number().filter(|&position| position >= 0.0).map(|position| position as u64)
}

fn read(cx: &mut Realm, args: Args) -> Result<Value> {
    let mut bytes = vec![0; bytes_of(cx, args.get(1))?.len()];
    let count = with_file(cx, args, "read", |file| match position(args.get(2)) {
        Some(position) => file.read_at(&mut bytes, position),
        None => file.read(&mut bytes),
    })?;
    bytes_of(cx, args.get(1))?.iter_mut().zip(&bytes[..count]).for_each(|(slot, &byte)| *slot = byte);
    Ok(count.into())
}

/// Anyone may write to the standard streams.
fn write(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (descriptor, data) = (args.get(0).to_int32(cx)?, data_argument(cx, args.get(1))?);
    match (descriptor, position(args.get(2))) {
        (1, None) => _ = Stream::Output.write(cx, &data)?,
        (2, None) => _ = Stream::Error.write(cx, &data)?,
        (_, position) => {
            jsmelt_dialects::host::require_system(cx, "write")?;
            with_file(cx, args, "write", |file| match position {
                Some(position) => file.write_all_at(&data, position),
                None => file.write_all(&data),
            })?;
        }
    }
    Ok(data.len().into())
}

fn stats(cx: &mut Realm, found: &Metadata) -> Value {
    let milliseconds =
        |seconds: i64, nanoseconds: i64| Value::from(seconds as f64 * 1e3 + nanoseconds as f64 / 1e6);
    let birth =
        found.created().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default();
    let fields = [
        ("dev", found.dev().into()),
        ("mode", found.mode().into()),
        ("nlink", found.nlink().into()),
        ("uid", found.uid().into()),
        ("gid", found.gid().into()),
        ("rdev", found.rdev().into()),
        ("blksize", found.blksize().into()),
        ("ino", found.ino().into()),
        ("size", found.size().into()),
        ("blocks", found.blocks().into()),
        ("atimeMs", milliseconds(found.atime(), found.atime_nsec())),
        ("mtimeMs", milliseconds(found.mtime(), found.mtime_nsec())),
        ("ctimeMs", milliseconds(found.ctime(), found.ctime_nsec())),
        ("birthtimeMs", (birth.as_secs_f64() * 1e3).into()),
    ];
    record_of(cx, fields).into()
}
