//! Files and folders. The `fs` module checks arguments and builds the rest of its API on these.

mod arguments;
mod constants;
mod contents;
mod copy;
mod descriptors;
mod folders;
pub mod job;
mod metadata;
mod names;
mod open;
mod place;
pub mod transfer;
mod watch;

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{self as unix, PermissionsExt};

use jsmelt_builtins::support::*;
use rustix::fs::{Access, AtFlags, CWD, OFlags};

pub use self::descriptors::{adopt, file, on_close};
use self::job::{on_file, on_path, on_place, on_two_paths};
use self::metadata::Status;
pub use self::place::Place;

/// The little that reading a whole file takes.
pub static READING: Intrinsic = namespace(&[
    link("constants", &constants::CONSTANTS),
    method("toPath", 2, |cx, _, args| arguments::to_path(cx, args.get(0), args.get(1))),
    method("toFlags", 1, |cx, _, args| arguments::to_flags(cx, args.get(0)).map(Value::int)),
    method("toOptions", 1, |cx, _, args| arguments::to_options(cx, args.get(0))),
    system!("readFile", |cx, args| contents::read(cx, args)),
]);

/// Those that take a path or a descriptor can be started on another thread, unless they say otherwise.
pub static FILES: Intrinsic = namespace(&[
    method("nameFromBytes", 1, names::from_bytes),
    method("nameToBytes", 1, names::to_bytes),
    system!("open", |cx, args| open::open(cx, args)),
    system!("close", |cx, args| descriptors::close(cx, args)),
    system!("read", |cx, args| transfer::read(cx, args)),
    system!("readCached", |cx, args| transfer::read_cached(cx, args)),
    system!("readApart", |cx, args| transfer::read_apart(cx, args)),
    method("write", 3, transfer::write_some),
    system!("writeApart", |cx, args| transfer::write_apart(cx, args)),
    system!("writeFile", |cx, args| contents::write(cx, args)),
    system!("openWatcher", |cx, _| watch::open(cx)),
    system!("watch", |cx, args| watch::add(cx, args)),
    system!("statfs", |cx, args| on_place(cx, args, "statfs", |place| Ok(rustix::fs::statfs(
        place.on_disk()
    )?))),
    system!("fsync", |cx, args| on_file(cx, args, "fsync", File::sync_all)),
    system!("fdatasync", |cx, args| on_file(cx, args, "fdatasync", File::sync_data)),
    system!("ftruncate", |cx, args| {
        let length = args.get(1).to_length(cx)?;
        on_file(cx, args, "ftruncate", move |file| file.set_len(length))
    }),
    system!("kind", |cx, args| metadata::kind(cx, args)),
    system!("fstat", |cx, args| on_file(cx, args, "fstat", |file| Ok(Status::of(&file.metadata()?)))),
    system!("stat", |cx, args| on_place(cx, args, "stat", |place| place.status(|it| fs::metadata(it)))),
    system!("lstat", |cx, args| on_place(cx, args, "lstat", |place| place
        .status(|it| fs::symlink_metadata(it)))),
    system!("chmod", |cx, args| {
        let mode = Permissions::from_mode(args.get(1).to_uint32(cx)?);
        on_path(cx, args, "chmod", |path| fs::set_permissions(path, mode))
    }),
    system!("fchmod", |cx, args| {
        let mode = Permissions::from_mode(args.get(1).to_uint32(cx)?);
        on_file(cx, args, "fchmod", |file| file.set_permissions(mode))
    }),
    system!("chown", |cx, args| {
        let (user, group) = metadata::owner(cx, args)?;
        on_path(cx, args, "chown", move |path| unix::chown(path, user, group))
    }),
    system!("lchown", |cx, args| {
        let (user, group) = metadata::owner(cx, args)?;
        on_path(cx, args, "lchown", move |path| unix::lchown(path, user, group))
    }),
    system!("fchown", |cx, args| {
        let (user, group) = metadata::owner(cx, args)?;
        on_file(cx, args, "fchown", move |file| unix::fchown(file, user, group))
    }),
    system!("utimes", |cx, args| set_times(cx, args, "utime", AtFlags::empty())),
    system!("lutimes", |cx, args| set_times(cx, args, "lutime", AtFlags::SYMLINK_NOFOLLOW)),
    system!("futimes", |cx, args| {
        let times = metadata::times(cx, args)?;
        on_file(cx, args, "futime", move |file| Ok(rustix::fs::futimens(file, &times)?))
    }),
    system!("access", |cx, args| {
        let wanted = Access::from_bits_truncate(args.get(1).to_uint32(cx)? as _);
        on_place(cx, args, "access", move |place| place.access(wanted))
    }),
    system!("readdir", |cx, args| folders::list(cx, args, "scandir")),
    system!("opendir", |cx, args| folders::list(cx, args, "opendir")),
    system!("mkdir", |cx, args| folders::make(cx, args)),
    system!("mkdirAll", |cx, args| folders::make_all(cx, args)),
    system!("mkdtemp", |cx, args| on_path(cx, args, "mkdtemp", folders::create_temporary)),
    system!("rmdir", |cx, args| on_path(cx, args, "rmdir", |path| fs::remove_dir(path))),
    system!("unlink", |cx, args| on_path(cx, args, "unlink", |path| fs::remove_file(path))),
    system!("readlink", |cx, args| on_place(cx, args, "readlink", Place::link_target)),
    system!("realpath", |cx, args| on_place(cx, args, "realpath", Place::real_path)),
    system!("rename", |cx, args| on_two_paths(cx, args, "rename", |from, to| fs::rename(
        from.writable()?,
        to
    ))),
    system!("link", |cx, args| on_two_paths(cx, args, "link", |from, to| fs::hard_link(
        from.writable()?,
        to
    ))),
    system!("symlink", |cx, args| on_two_paths(cx, args, "symlink", |at, to| unix::symlink(
        at.writable()?,
        to
    ))),
    system!("copyFile", |cx, args| {
        let mode = args.get(2).to_int32(cx)?;
        on_two_paths(cx, args, "copyfile", move |from, to| {
            copy::copy(&from.open(OFlags::RDONLY, |path| File::open(path))?, to, mode)
        })
    }),
]);

fn set_times(cx: &mut Realm, args: Args, syscall: &'static str, flags: AtFlags) -> Result<Value> {
    let times = metadata::times(cx, args)?;
    on_path(cx, args, syscall, move |path| Ok(rustix::fs::utimensat(CWD, path, &times, flags)?))
}
