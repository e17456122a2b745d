//! Files and folders. The `fs` module checks arguments and builds the rest of its API on these.

mod constants;
mod copy;
mod descriptors;
mod folders;
mod metadata;
mod names;
mod open;
mod place;
mod transfer;
mod watch;

use std::fs::{self, File, Permissions};
use std::io::IsTerminal;
use std::os::unix::fs::{self as unix, PermissionsExt};

use jsmelt_builtins::support::*;
use rustix::fs::{Access, AtFlags, CWD, OFlags};
use unicode_width::UnicodeWidthChar;

use self::descriptors::with_file;
pub use self::descriptors::{adopt, borrow_all, file};
use self::metadata::Status;
pub use self::names::with_place;
use self::names::{name_value, with_path, with_two_paths};
pub use self::place::Place;
use crate::{array_of, failure, os_text, terminal};

pub static FILES: Intrinsic = namespace(&[
    method("constants", 0, constants::constants),
    method("errorNumbers", 0, failure::error_numbers),
    method("errorMeaning", 1, failure::error_meaning),
    method("nameFromBytes", 1, names::from_bytes),
    method("nameToBytes", 1, names::to_bytes),
    system!("open", |cx, args| open::open(cx, args)),
    system!("startOpen", |cx, args| open::start(cx, args)),
    system!("finishOpen", |cx, args| open::finish(cx, args)),
    system!("close", |cx, args| descriptors::close(cx, args).map(done)),
    system!("read", |cx, args| transfer::read(cx, args)),
    system!("readToEnd", |cx, args| transfer::read_to_end(cx, args)),
    method("write", 3, transfer::write_all),
    method("writeSome", 3, transfer::write_some),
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
    system!("setRawMode", |cx, args| terminal::set_raw_mode(cx, args).map(done)),
    method("textWidth", 1, |cx, _, args| {
        Ok(args.get(0).to_rust_string(cx)?.chars().filter_map(|it| it.width()).sum::<usize>().into())
    }),
    system!("openWatcher", |cx, _| watch::open(cx)),
    system!("watch", |cx, args| watch::add(cx, args)),
    system!("statfs", |cx, args| {
        let it = with_place(cx, args, "statfs", |place| Ok(rustix::fs::statfs(place.on_disk())?))?;
        let counts = [
            it.f_type as u64,
            it.f_bsize as u64,
            it.f_blocks,
            it.f_bfree,
            it.f_bavail,
            it.f_files,
            it.f_ffree,
        ];
        // As text, since a double cannot hold every count.
        array_of(cx, counts, |cx, count| text_value(cx, &count.to_string()))
    }),
    system!("fsync", |cx, args| with_file(cx, args, "fsync", File::sync_all).map(done)),
    system!("fdatasync", |cx, args| with_file(cx, args, "fdatasync", File::sync_data).map(done)),
    system!("ftruncate", |cx, args| {
        let length = args.get(1).to_length(cx)?;
        with_file(cx, args, "ftruncate", |file| file.set_len(length)).map(done)
    }),
    system!("kind", |cx, args| metadata::kind(cx, args)),
    system!("fstat", |cx, args| with_file(cx, args, "fstat", File::metadata)
        .map(|found| Status::of(&found).to_value(cx, args.get(1)))),
    system!("stat", |cx, args| with_place(cx, args, "stat", |place| place.status(|path| fs::metadata(path)))
        .map(|found| found.to_value(cx, args.get(1)))),
    system!("lstat", |cx, args| with_place(cx, args, "lstat", |place| place
        .status(|path| fs::symlink_metadata(path)))
    .map(|found| found.to_value(cx, args.get(1)))),
    system!("chmod", |cx, args| {
        let mode = Permissions::from_mode(args.get(1).to_uint32(cx)?);
        with_path(cx, args, "chmod", |path| fs::set_permissions(path, mode)).map(done)
    }),
    system!("fchmod", |cx, args| {
        let mode = Permissions::from_mode(args.get(1).to_uint32(cx)?);
        with_file(cx, args, "fchmod", |file| file.set_permissions(mode)).map(done)
    }),
    system!("chown", |cx, args| {
        let (user, group) = metadata::owner(cx, args)?;
        with_path(cx, args, "chown", |path| unix::chown(path, user, group)).map(done)
    }),
    system!("lchown", |cx, args| {
        let (user, group) = metadata::owner(cx, args)?;
        with_path(cx, args, "lchown", |path| unix::lchown(path, user, group)).map(done)
    }),
    system!("fchown", |cx, args| {
        let (user, group) = metadata::owner(cx, args)?;
        with_file(cx, args, "fchown", |file| unix::fchown(file, user, group)).map(done)
    }),
    system!("utimes", |cx, args| set_times(cx, args, "utime", AtFlags::empty())),
    system!("lutimes", |cx, args| set_times(cx, args, "lutime", AtFlags::SYMLINK_NOFOLLOW)),
    system!("futimes", |cx, args| {
        let times = metadata::times(cx, args)?;
        with_file(cx, args, "futime", |file| Ok(rustix::fs::futimens(file, &times)?)).map(done)
    }),
    system!("access", |cx, args| {
        let wanted = Access::from_bits_truncate(args.get(1).to_uint32(cx)? as _);
        with_place(cx, args, "access", |place| place.access(wanted)).map(done)
    }),
    system!("readdir", |cx, args| folders::list(cx, args)),
    system!("mkdir", |cx, args| folders::make(cx, args).map(done)),
    system!("mkdirAll", |cx, args| folders::make_all(cx, args)),
    system!("mkdtemp", |cx, args| folders::make_temporary(cx, args)),
    system!("rmdir", |cx, args| with_path(cx, args, "rmdir", |path| fs::remove_dir(path)).map(done)),
    system!("unlink", |cx, args| with_path(cx, args, "unlink", |path| fs::remove_file(path)).map(done)),
    system!("readlink", |cx, args| with_place(cx, args, "readlink", |place| place.link_target())
        .and_then(|path| name_value(cx, path))),
    system!("realpath", |cx, args| with_place(cx, args, "realpath", |place| place.real_path())
        .and_then(|path| name_value(cx, path))),
    system!("rename", |cx, args| with_two_paths(cx, args, "rename", |from, to| fs::rename(
        from.writable()?,
        to
    ))),
    system!("link", |cx, args| with_two_paths(cx, args, "link", |from, to| fs::hard_link(
        from.writable()?,
        to
    ))),
    system!("symlink", |cx, args| with_two_paths(cx, args, "symlink", |from, to| unix::symlink(
        from.writable()?,
        to
    ))),
    system!("copyFile", |cx, args| {
        let mode = args.get(2).to_int32(cx)?;
        with_two_paths(cx, args, "copyfile", |from, to| {
            copy::copy(&from.open(OFlags::RDONLY, |path| File::open(path))?, to, mode)
        })
    }),
    system!("homeFolder", |cx, _| std::env::home_dir()
        .map_or(Ok(Value::UNDEFINED), |path| os_text(cx, path))),
    system!("uname", |cx, _| {
        let names = rustix::system::uname();
        let names = [names.sysname(), names.nodename(), names.release(), names.version(), names.machine()];
        array_of(cx, names, |cx, name| text_value(cx, &name.to_string_lossy()))
    }),
]);

fn done((): ()) -> Value {
    Value::UNDEFINED
}

fn set_times(cx: &mut Realm, args: Args, syscall: &str, flags: AtFlags) -> Result<Value> {
    let times = metadata::times(cx, args)?;
    with_path(cx, args, syscall, |path| Ok(rustix::fs::utimensat(CWD, path, &times, flags)?)).map(done)
}
