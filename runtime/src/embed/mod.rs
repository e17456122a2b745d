//! The Rust API: contexts, handles, callbacks and conversions.

mod arguments;
mod callback;
mod context;
mod convert;
mod dialect;
mod error;
mod handle;
mod roots;
mod session;

pub use arguments::Arguments;
pub use callback::{Callback, Returned, RustFunction, function};
pub use context::{Context, ContextBuilder, Deadline, Embedded};
pub use dialect::Dialect;
pub use error::{Error, ErrorKind, Result};
pub use handle::{Array, Function, Iter, Object, Value};
#[doc(hidden)]
pub use serde;
