//! Turns a failed system call into the error that Node throws for it.

use std::io;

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
    let errno = errno_of(error);
    let (code, meaning) = (code_of(errno), meaning_of(errno));
    let quoted: Vec<String> = paths.iter().map(|path| format!(" '{path}'")).collect();
    let object =
        cx.new_error(ErrorKind::Error, &format!("{code}: {meaning}, {syscall}{}", quoted.join(" ->")));
    add_field(cx, object, "errno", Value::int(-error.raw_os_error().unwrap_or(errno as i32)));
    for (name, text) in [("code", code.as_str()), ("syscall", syscall)]
        .into_iter()
        .chain(["path", "dest"].into_iter().zip(paths.iter().copied()))
    {
        let text = cx.new_string(text);
        add_field(cx, object, name, text.into());
    }
    cx.throw(object.into())
}
