//! The Rust API: contexts, handles, callbacks, classes and conversions.

mod arguments;
mod async_iter;
mod bytes;
mod call;
mod callback;
mod class;
mod console;
mod context;
mod convert;
mod date;
mod declarations;
mod dialect;
mod error;
mod handle;
mod held;
mod host_module;
mod instance;
mod interrupter;
mod pool;
mod promise;
mod roots;
mod rust_stream;
mod session;
mod tasks;
mod timers;
mod trace;
mod typed_array;

pub use arguments::{Arguments, OrUndefined};
pub use async_iter::AsyncIter;
pub use bytes::Bytes;
pub use callback::{Callback, CallbackMut, Returned, RustFunction, function, function_mut};
pub use class::{Class, Constructor, constructor};
pub use console::Level;
pub use context::{Context, ContextBuilder, Deadline, Embedded};
pub use convert::WithoutNone;
pub use date::Date;
pub use declarations::{Declarations, TypeScript};
pub use dialect::Dialect;
pub use error::{Error, ErrorKind, Result};
pub use handle::{Array, Function, Iter, Object, Value};
pub use host_module::HostModule;
pub use instance::Instance;
pub use interrupter::Interrupter;
pub use pool::Pool;
pub use promise::Promise;
pub use rust_stream::{RustStream, stream};
#[doc(hidden)]
pub use serde;
pub use trace::{Trace, Tracer};
pub use typed_array::{Element, TypedArray};

/// What the macros' output and generated bindings use.
#[doc(hidden)]
pub mod support {
    pub use super::arguments::Prepared;
    pub use super::bytes::ByteSlice;
    pub use super::call::{AsData, Attempted, Call, Member, Referent, Role};
    pub use super::class::NoMethods;
    pub use super::convert::{Literal, read_literal};
    pub use super::declarations::{Described, Scope, Undescribed};
    pub use super::promise::awaited;
    pub use super::trace::{Traced, Untraced};
}
