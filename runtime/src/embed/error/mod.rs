//! What a script's failure looks like from Rust, and a Rust failure from a script.

mod crossing;
mod original;
mod snapshot;

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

pub use crossing::Fault;
use jsmelt_core::Termination;
use original::Original;
use serde::de::DeserializeOwned;
use snapshot::Snapshot;

use crate::{Context, Value};

/// How far a chain of causes is followed, in either direction.
const MOST_CAUSES: usize = 8;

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
    /// While this lives, the realm keeps the value that was thrown.
    token: Option<Arc<()>>,
    cause: Option<Error>,
    fields: Vec<(String, Snapshot)>,
    original: Option<Original>,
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
    /// An [`Interrupter`](crate::Interrupter) stopped the script.
    Interrupted,
}

impl Error {
    /// An error for a callback to return, which the script receives as an exception whose `name` is
    /// given here. JavaScript's own names, such as `TypeError`, give instances of those types.
    pub fn new(name: impl Into<String>, message: impl fmt::Display) -> Self {
        Self::of_kind(ErrorKind::Exception, &name.into(), message)
    }

    /// An error for a callback to return, which [`downcast`](Self::downcast) finds again on any thread.
    pub fn wrap(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        let error = error.into();
        let mut wrapper = Self::describing(&*error, MOST_CAUSES);
        wrapper.0.original = Some(Original::Portable(error.into()));
        wrapper
    }

    pub(crate) fn wrap_local(error: Box<dyn std::error::Error>) -> Self {
        let mut wrapper = Self::describing(&*error, MOST_CAUSES);
        wrapper.0.original = Some(Original::local(error.into()));
        wrapper
    }

    fn describing(error: &dyn std::error::Error, depth: usize) -> Self {
        let mut description = Self::new("Error", error);
        description.0.cause =
            error.source().filter(|_| depth > 0).map(|source| Self::describing(source, depth - 1));
        description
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

    /// The exception's `cause`, which is also this error's `source`.
    pub fn cause(&self) -> Option<&Error> {
        self.0.cause.as_ref()
    }

    /// Reads a field that the thrown object had, such as `code`. A missing one is `None` for an `Option`.
    /// Fields are copied when the error is made, as far as they are plain data and add up to about 64 KB.
    ///
    /// ```
    /// let thrown: jsmelt::Result<()> = jsmelt::js! { throw Object.assign(new Error("gone"), { status: 404 }) };
    /// assert_eq!(thrown.unwrap_err().field::<u16>("status")?, 404);
    /// # Ok::<(), jsmelt::Error>(())
    /// ```
    pub fn field<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        let field =
            self.0.fields.iter().find(|(other, _)| other == name).map_or(&Snapshot::Nothing, |(_, it)| it);
        T::deserialize(field).map_err(|cause| Error::conversion(format_args!("{name}: {cause}")))
    }

    /// The very value that was thrown. A context keeps those of its latest 16 errors that have not been dropped.
    pub fn value(&self, cx: &mut Context) -> Result<Value> {
        cx.shared.enter(|session| {
            let value = self.thrown_in(session.cx);
            session.export(
                value.ok_or_else(|| Error::misuse("this context does not have the value of this error"))?,
            )
        })
    }

    /// The error that a callback returned, if it is an `E`, and the script let it through or made it a `cause`.
    /// Off the context's thread, only one from [`Error::wrap`] or a `Box<dyn Error + Send + Sync>` is found.
    ///
    /// ```
    /// use std::num::{IntErrorKind, ParseIntError};
    ///
    /// let parse = jsmelt::function(|text: String| text.parse::<u8>());
    /// let error = jsmelt::js!(@{parse}("300")).map(|_: u8| ()).unwrap_err();
    /// assert_eq!(error.downcast::<ParseIntError>().unwrap().kind(), &IntErrorKind::PosOverflow);
    /// ```
    pub fn downcast<E: std::error::Error + 'static>(&self) -> Option<impl Deref<Target = E> + use<E>> {
        std::iter::successors(Some(self), |error| error.cause())
            .find_map(|error| error.0.original.as_ref()?.downcast())
    }

    #[cold]
    fn of_kind(kind: ErrorKind, name: &str, message: impl fmt::Display) -> Self {
        Error(Box::new(Details {
            kind,
            name: name.to_string(),
            message: message.to_string(),
            stack: String::new(),
            token: None,
            cause: None,
            fields: Vec::new(),
            original: None,
        }))
    }

    pub(crate) fn misuse(message: impl fmt::Display) -> Self {
        Self::of_kind(ErrorKind::Misuse, "Error", message)
    }

    pub(crate) fn conversion(message: impl fmt::Display) -> Self {
        Self::of_kind(ErrorKind::Conversion, "TypeError", message)
    }

    pub(crate) fn stopped(reason: Termination) -> Self {
        let (kind, message) = match reason {
            Termination::Deadline => (ErrorKind::Deadline, "the script ran past its deadline".to_string()),
            Termination::Interrupted => (ErrorKind::Interrupted, "the script was interrupted".to_string()),
            Termination::OutOfMemory => {
                (ErrorKind::MemoryLimit, "the script reached its memory limit".to_string())
            }
            Termination::Exit(status) => {
                (ErrorKind::Exit(status), format!("the script exited with status {status}"))
            }
        };
        Self::of_kind(kind, "Error", message)
    }

    pub(crate) fn termination(&self) -> Option<Termination> {
        match self.kind() {
            ErrorKind::Deadline => Some(Termination::Deadline),
            ErrorKind::Interrupted => Some(Termination::Interrupted),
            ErrorKind::MemoryLimit => Some(Termination::OutOfMemory),
            ErrorKind::Exit(status) => Some(Termination::Exit(status)),
            ErrorKind::Exception | ErrorKind::Conversion | ErrorKind::Misuse => None,
        }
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

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause().map(|cause| cause as _)
    }
}
