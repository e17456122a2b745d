//! Turns a failed system call into the error that Node throws for it.

use std::io;
use std::path::Path;

use jsmelt_builtins::support::*;
use nix::errno::Errno;

/// No system has an error with a higher number.
const LAST_ERROR: i32 = 255;

fn errno_of(error: &io::Error) -> Errno {
    match (error.raw_os_error(), error.kind()) {
        (Some(number), _) => Errno::from_raw(number),
        (None, io::ErrorKind::OutOfMemory) => Errno::ENOMEM,
        (None, io::ErrorKind::NotFound) => Errno::ENOENT,
        (None, io::ErrorKind::InvalidInput) => Errno::EINVAL,
        (None, _) => Errno::EIO,
    }
}

fn code_of(errno: Errno) -> String {
    match errno {
        Errno::UnknownErrno => "UNKNOWN".to_owned(),
        // Linux has two names for it.
        Errno::ENOTSUP => "ENOTSUP".to_owned(),
        _ => format!("{errno:?}"),
    }
}

/// The system's own words, except where Node has others.
fn meaning_of(errno: Errno) -> String {
    let meaning = match errno {
        Errno::EAGAIN => "resource temporarily unavailable",
        Errno::EBADF => "bad file descriptor",
        Errno::EBUSY => "resource busy or locked",
        Errno::EEXIST => "file already exists",
        Errno::EIO => "i/o error",
        Errno::EISDIR => "illegal operation on a directory",
        Errno::ELOOP => "too many symbolic links encountered",
        Errno::ENAMETOOLONG => "name too long",
        Errno::ENOMEM => "not enough memory",
        Errno::ENOTSUP => "operation not supported on socket",
        Errno::ENOTTY => "inappropriate ioctl for device",
        Errno::ESPIPE => "invalid seek",
        Errno::ETXTBSY => "text file is busy",
        Errno::EXDEV => "cross-device link not permitted",
        Errno::UnknownErrno => "unknown error",
        _ => errno.desc(),
    };
    meaning.to_ascii_lowercase()
}

/// An object with the number of each error under its code.
pub fn error_numbers(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    let known = (1..=LAST_ERROR).map(Errno::from_raw).filter(|&errno| errno != Errno::UnknownErrno);
    let aliases = [("EWOULDBLOCK", Errno::EAGAIN), ("EOPNOTSUPP", Errno::EOPNOTSUPP)];
    let aliases = aliases.map(|(code, errno)| (code.to_owned(), errno));
    let numbers = cx.new_object_with_prototype(None);
    for (code, errno) in known.map(|errno| (code_of(errno), errno)).chain(aliases) {
        let code = text_value(cx, &code)?.to_property_key(cx)?;
        add_field(cx, numbers, code, Value::int(errno as i32));
    }
    Ok(numbers.into())
}

pub fn error_meaning(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let errno = Errno::from_raw(args.get(0).to_int32(cx)?);
    text_value(cx, &meaning_of(errno))
}

pub fn bad_descriptor() -> io::Error {
    Errno::EBADF.into()
}

/// A failed system call, which may have been made on another thread.
pub struct Failure {
    error: io::Error,
    syscall: &'static str,
    /// The call's path and, if it has one, its destination.
    paths: Vec<String>,
}

pub trait Blame<T> {
    fn blame(self, syscall: &'static str, paths: &[&Path]) -> std::result::Result<T, Failure>;
}

impl<T> Blame<T> for io::Result<T> {
    fn blame(self, syscall: &'static str, paths: &[&Path]) -> std::result::Result<T, Failure> {
        self.map_err(|error| Failure::new(error, syscall, paths))
    }
}

pub trait OrThrow<T> {
    fn or_throw(self, cx: &mut Realm, syscall: &'static str, paths: &[&Path]) -> Result<T>;
}

impl<T> OrThrow<T> for io::Result<T> {
    fn or_throw(self, cx: &mut Realm, syscall: &'static str, paths: &[&Path]) -> Result<T> {
        self.blame(syscall, paths).map_err(|failure| failure.throw(cx))
    }
}

impl Failure {
    #[cold]
    #[inline(never)]
    fn new(error: io::Error, syscall: &'static str, paths: &[&Path]) -> Failure {
        Failure {
            error,
            syscall,
            paths: paths.iter().map(|path| path.to_string_lossy().into_owned()).collect(),
        }
    }

    #[cold]
    pub fn throw(self, cx: &mut Realm) -> Throw {
        let Failure { error, syscall, paths } = self;
        let errno = errno_of(&error);
        let code = code_of(errno);
        let mut message = format!("{code}: {}, {syscall}", meaning_of(errno));
        for (path, separator) in paths.iter().zip(["", " ->"]) {
            message += &format!("{separator} '{path}'");
        }
        let object = cx.new_error(ErrorKind::Error, &message);
        add_field(cx, object, "errno", Value::int(-error.raw_os_error().unwrap_or(errno as i32)));
        let texts = [code.as_str(), syscall].into_iter().chain(paths.iter().map(String::as_str));
        for (name, text) in ["code", "syscall", "path", "dest"].into_iter().zip(texts) {
            let text = cx.new_string(text);
            add_field(cx, object, name, text.into());
        }
        cx.throw(object.into())
    }
}
