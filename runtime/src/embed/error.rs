//! What a script's failure looks like from Rust, and a Rust failure from a script.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

use jsmelt_core::{self as core, Attributes, Realm, Termination, Throw, Value, trace_fields};

use super::dialect::Semantics;
use crate::Dialect;

/// The result of anything that runs a script.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a script, or a conversion to or from one, failed.
///
/// ```
/// let error = jsmelt::js!(throw new RangeError("too far")).map(|()| ()).unwrap_err();
/// assert_eq!((error.name(), error.message()), ("RangeError", "too far"));
/// assert!(error.stack().contains(".rs:"));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    name: String,
    message: String,
    stack: String,
    /// Matches [`LastThrown::serial`] while the realm still has the value that was thrown.
    serial: Option<u64>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The script threw, or a callback made this error with [`Error::new`].
    Exception,
    /// A value does not fit its Rust or script type. The message has the path of the field.
    Conversion,
    /// The context's deadline passed.
    Deadline,
    /// The context's memory limit was reached.
    MemoryLimit,
    /// The script asked to exit with this status.
    Exit(i32),
    /// A handle or a script was given to the wrong context, or the context was busy.
    Misuse,
}

/// Lets an error that passes through a Rust callback reach the script's `catch` as the same value.
#[derive(Default)]
struct LastThrown {
    value: Value,
    serial: u64,
}

trace_fields!(LastThrown: value);

impl Error {
    /// An error for a callback to return, which the script receives as an exception whose `name` is
    /// given here. JavaScript's own names, such as `TypeError`, give instances of those types.
    pub fn new(name: impl Into<String>, message: impl fmt::Display) -> Self {
        Self::of_kind(ErrorKind::Exception, &name.into(), message)
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The exception's type, such as `TypeError`. It is empty if what was thrown is no error object.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The exception's message, or the thrown value as text.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The script's calls, innermost first, a line each with its file and line number.
    pub fn stack(&self) -> &str {
        &self.0.stack
    }

    #[cold]
    fn of_kind(kind: ErrorKind, name: &str, message: impl fmt::Display) -> Self {
        let (name, message) = (name.to_string(), message.to_string());
        Error(Box::new(Details { kind, name, message, stack: String::new(), serial: None }))
    }

    pub(crate) fn misuse(message: impl fmt::Display) -> Self {
        Self::of_kind(ErrorKind::Misuse, "Error", message)
    }

    pub(crate) fn conversion(message: impl fmt::Display) -> Self {
        Self::of_kind(ErrorKind::Conversion, "TypeError", message)
    }

    /// Takes what the realm is throwing. It runs no script, so it cannot fail in turn.
    #[cold]
    pub(crate) fn catch(cx: &mut Realm, dialect: Dialect) -> Self {
        static SERIAL: AtomicU64 = AtomicU64::new(1);
        let (termination, location) = (cx.take_termination(), cx.throw_location());
        let thrown = cx.catch().unwrap_or_default();
        if let Some(reason) = termination {
            return Self::stopped(reason);
        }

        let mut field = |key: &'static str| {
            let text = thrown.as_object()?.peek(cx, key)?.value()?.as_string()?;
            Some(text.to_rust_string(cx))
        };
        let (name, message, stack) = (field("name"), field("message"), field("stack"));
        let calls = stack.and_then(|stack| Some(stack[stack.find("\n    at ")? + 1..].to_string()));
        let (name, message) = match thrown.as_object().is_some_and(|object| object.is_error()) {
            true => (name.unwrap_or_default(), message.unwrap_or_default()),
            false => (String::new(), dialect.describe(cx, thrown)),
        };
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        *cx.state() = LastThrown { value: thrown, serial };
        let stack = calls.or(location).unwrap_or_default();
        Error(Box::new(Details { kind: ErrorKind::Exception, name, message, stack, serial: Some(serial) }))
    }

    pub(crate) fn stopped(reason: Termination) -> Self {
        let (kind, message) = match reason {
            Termination::Deadline => (ErrorKind::Deadline, "the script ran past its deadline".to_string()),
            Termination::OutOfMemory => {
                (ErrorKind::MemoryLimit, "the script reached its memory limit".to_string())
            }
            Termination::Exit(status) => {
                (ErrorKind::Exit(status), format!("the script exited with status {status}"))
            }
        };
        Self::of_kind(kind, "Error", message)
    }

    /// Throws this in the script. What stopped an inner script stops the outer one too.
    #[cold]
    pub(crate) fn throw(&self, cx: &mut Realm) -> Throw {
        match self.kind() {
            ErrorKind::Deadline => return cx.terminate(Termination::Deadline),
            ErrorKind::MemoryLimit => return cx.terminate(Termination::OutOfMemory),
            ErrorKind::Exit(status) => return cx.terminate(Termination::Exit(status)),
            _ => {}
        }
        let &mut LastThrown { value, serial } = cx.state();
        if self.0.serial == Some(serial) {
            return cx.throw(value);
        }
        let standard = match self.name() {
            "" | "Error" => Some(core::ErrorKind::Error),
            "EvalError" => Some(core::ErrorKind::EvalError),
            "RangeError" => Some(core::ErrorKind::RangeError),
            "ReferenceError" => Some(core::ErrorKind::ReferenceError),
            "SyntaxError" => Some(core::ErrorKind::SyntaxError),
            "TypeError" => Some(core::ErrorKind::TypeError),
            "URIError" => Some(core::ErrorKind::URIError),
            _ => None,
        };
        let error = cx.new_error(standard.unwrap_or(core::ErrorKind::Error), self.message());
        if standard.is_none() {
            let name = cx.new_string(self.name());
            error.init(cx, "name", name, Attributes::HIDDEN);
        }
        cx.throw(error.into())
    }
}

impl fmt::Display for Error {
    /// The type and message. The alternate form, `{:#}`, adds the stack.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind(), self.name()) {
            (ErrorKind::Exception, "") => write!(f, "Uncaught {}", self.message())?,
            (ErrorKind::Exception, name) => write!(f, "{name}: {}", self.message())?,
            _ => f.write_str(self.message())?,
        }
        if f.alternate() && !self.stack().is_empty() { write!(f, "\n{}", self.stack()) } else { Ok(()) }
    }
}

/// Readable, because this is what `unwrap` and a failing `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")
    }
}

impl std::error::Error for Error {}

/// A failure inside a realm, which becomes an [`Error`] on the way out.
pub enum Fault {
    /// The realm holds the exception.
    Thrown(Throw),
    Rust(Error),
}

impl Fault {
    pub fn throw(self, cx: &mut Realm) -> Throw {
        match self {
            Fault::Thrown(throw) => throw,
            Fault::Rust(error) => error.throw(cx),
        }
    }
}

impl From<Throw> for Fault {
    fn from(throw: Throw) -> Self {
        Fault::Thrown(throw)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Fault::Rust(error)
    }
}
