//! serde conversions, straight between Rust values and the heap.
//!
//! A `Serialize` or `Deserialize` implementation is the user's code, and may put what it is handed in
//! a `Box`, out of the collector's sight. So every raw value that a serializer or deserializer holds is
//! also kept by a frame of this module, or by a list on one.

mod contents;
mod from_script;
mod literal;
mod parcel;
mod special;
mod to_script;

use std::fmt::{self, Display};

pub use from_script::{argument, to_rust, visit_number};
use jsmelt_core::{Realm, Throw, Value, WellKnown};
pub use literal::{Literal, read_literal};
pub use parcel::{BYTES_NAME, Parcel, Wanted, receive};
pub use to_script::{WithoutNone, result_to_script, to_script};

use crate::embed::error::Fault;
use crate::{Error, ErrorKind};

/// Why a conversion failed.
pub enum Mismatch {
    /// With the path to the value, innermost step first.
    Value(Box<(String, Vec<Step>)>),
    Other(Fault),
}

pub enum Step {
    Field(String),
    Index(usize),
}

impl Mismatch {
    #[cold]
    fn new(message: impl Display) -> Self {
        Mismatch::Value(Box::new((message.to_string(), Vec::new())))
    }

    #[cold]
    fn inside(mut self, step: Step) -> Self {
        if let Mismatch::Value(details) = &mut self {
            details.1.push(step);
        }
        self
    }

    /// A conversion's own error gets a path.
    #[cold]
    fn of_fault(fault: Fault) -> Self {
        match fault {
            Fault::Rust(error) if error.kind() == ErrorKind::Conversion => Mismatch::new(error.message()),
            other => Mismatch::Other(other),
        }
    }

    /// `root` names the whole value, if it has a name.
    #[cold]
    fn into_fault(self, root: impl Display) -> Fault {
        let (message, steps) = match self {
            Mismatch::Value(details) => *details,
            Mismatch::Other(fault) => return fault,
        };
        let mut path = root.to_string();
        for step in steps.iter().rev().take(100) {
            match step {
                Step::Field(name) if path.is_empty() => path += name,
                Step::Field(name) => path += &format!(".{name}"),
                Step::Index(index) => path += &format!("[{index}]"),
            }
        }
        Error::conversion(if path.is_empty() { message } else { format!("{path}: {message}") }).into()
    }
}

impl From<Throw> for Mismatch {
    fn from(throw: Throw) -> Self {
        Mismatch::Other(throw.into())
    }
}

impl From<Fault> for Mismatch {
    fn from(fault: Fault) -> Self {
        Mismatch::Other(fault)
    }
}

impl Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Mismatch::Value(details) => f.write_str(&details.0),
            Mismatch::Other(Fault::Rust(error)) => error.fmt(f),
            Mismatch::Other(Fault::Thrown(_)) => f.write_str("the script threw"),
        }
    }
}

impl fmt::Debug for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Mismatch {}

impl serde::ser::Error for Mismatch {
    fn custom<T: Display>(message: T) -> Self {
        Mismatch::new(message)
    }
}

impl serde::de::Error for Mismatch {
    fn custom<T: Display>(message: T) -> Self {
        Mismatch::new(message)
    }
}

/// The iterator that `for … of` would use, if there is one.
pub fn iterator_of(cx: &mut Realm, value: Value) -> jsmelt_core::Result<Option<Value>> {
    value.find_method(cx, WellKnown::Iterator)?.map(|method| method.call(cx, value, &[])).transpose()
}

pub fn next_item(cx: &mut Realm, iterator: Value) -> jsmelt_core::Result<Option<Value>> {
    cx.tick()?;
    let result = iterator.invoke(cx, "next", &[])?;
    value_of_step(cx, result)
}

pub fn value_of_step(cx: &mut Realm, result: Value) -> jsmelt_core::Result<Option<Value>> {
    if !result.is_object() {
        return Err(cx.type_error("an iterator's result must be an object"));
    }
    let is_done = result.get_property(cx, "done")?.to_boolean();
    (!is_done).then(|| result.get_property(cx, "value")).transpose()
}
