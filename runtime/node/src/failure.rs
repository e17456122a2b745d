//! Turns a failed system call into the error that Node throws for it.

use std::io::{self, ErrorKind as Kind};

use jsmelt_builtins::support::*;

fn code_and_meaning(error: &io::Error) -> (&'static str, &'static str) {
    // These five numbers are the same on every Unix, and have no kind of their own.
    match (error.raw_os_error(), error.kind()) {
        (Some(1), _) => ("EPERM", "operation not permitted"),
        (Some(3), _) => ("ESRCH", "no such process"),
        (Some(5), _) => ("EIO", "i/o error"),
        (Some(9), _) => ("EBADF", "bad file descriptor"),
        (Some(24), _) => ("EMFILE", "too many open files"),
        (_, Kind::NotFound) => ("ENOENT", "no such file or directory"),
        (_, Kind::PermissionDenied) => ("EACCES", "permission denied"),
        (_, Kind::AlreadyExists) => ("EEXIST", "file already exists"),
        (_, Kind::NotADirectory) => ("ENOTDIR", "not a directory"),
        (_, Kind::IsADirectory) => ("EISDIR", "illegal operation on a directory"),
        (_, Kind::DirectoryNotEmpty) => ("ENOTEMPTY", "directory not empty"),
        (_, Kind::InvalidInput) => ("EINVAL", "invalid argument"),
        (_, Kind::InvalidFilename) => ("ENAMETOOLONG", "name too long"),
        (_, Kind::BrokenPipe) => ("EPIPE", "broken pipe"),
        (_, Kind::WouldBlock) => ("EAGAIN", "resource temporarily unavailable"),
        (_, Kind::StorageFull) => ("ENOSPC", "no space left on device"),
        (_, Kind::ReadOnlyFilesystem) => ("EROFS", "read-only file system"),
        (_, Kind::CrossesDevices) => ("EXDEV", "cross-device link not permitted"),
        (_, Kind::NotSeekable) => ("ESPIPE", "invalid seek"),
        (_, Kind::ResourceBusy) => ("EBUSY", "resource busy or locked"),
        _ => ("UNKNOWN", "unknown error"),
    }
}

pub fn bad_descriptor() -> io::Error {
    io::Error::from_raw_os_error(9)
}

pub trait OrThrow<T> {
    /// `paths` are the call's path and, if it has one, its destination.
    fn or_throw(self, cx: &mut Realm, syscall: &str, paths: &[&str]) -> Result<T>;
}

impl<T> OrThrow<T> for io::Result<T> {
    fn or_throw(self, cx: &mut Realm, syscall: &str, paths: &[&str]) -> Result<T> {
        self.map_err(|error| throw(cx, &error, syscall, paths))
    }
}

#[cold]
fn throw(cx: &mut Realm, error: &io::Error, syscall: &str, paths: &[&str]) -> Throw {
    let (code, meaning) = code_and_meaning(error);
    let quoted: Vec<String> = paths.iter().map(|path| format!(" '{path}'")).collect();
    let object =
        cx.new_error(ErrorKind::Error, &format!("{code}: {meaning}, {syscall}{}", quoted.join(" ->")));
    add_field(cx, object, "errno", Value::int(-error.raw_os_error().unwrap_or(22)));
    for (name, text) in [("code", code), ("syscall", syscall)]
        .into_iter()
        .chain(["path", "dest"].into_iter().zip(paths.iter().copied()))
    {
        let text = cx.new_string(text);
        add_field(cx, object, name, text.into());
    }
    cx.throw(object.into())
}
