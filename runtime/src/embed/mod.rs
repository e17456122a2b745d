//! The Rust API: contexts, handles, callbacks and conversions.

mod arguments;
mod callback;
mod context;
mod convert;
mod dialect;
mod error;
mod handle;
mod promise;
mod roots;
mod session;
mod tasks;

pub use arguments::{Arguments, OrUndefined};
pub use callback::{Callback, Returned, RustFunction, function};
pub use context::{Context, ContextBuilder, Deadline, Embedded};
pub use dialect::Dialect;
pub use error::{Error, ErrorKind, Result};
pub use handle::{Array, Function, Iter, Object, Value};
pub use promise::Promise;
#[doc(hidden)]
pub use serde;
