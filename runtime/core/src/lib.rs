//! The core of jsmelt's runtime: values, the heap, strings, objects, and the operations that emitted
//! code calls. All of the runtime's `unsafe` code is here.
//!
//! This is a raw layer, for emitted code and the runtime's own crates; see [`Trust`]. Its main rule: **a handle
//! ([`Value`], [`Object`], [`JsString`], [`List`] and the like) may sit on the stack, in a heap cell,
//! in a [`Payload`] or in [`Realm::state`], but never in any other `Vec` or `Box` across an
//! allocation.** The collector finds the first four, and not the last.

mod alarm;
mod allocator;
mod backtrace;
mod bigint;
mod cache;
mod convert;
mod emitted;
mod error;
pub mod fast;
mod function;
mod heap;
mod intrinsic;
mod key;
mod limits;
pub mod number;
mod object;
mod operators;
pub mod ops;
mod packed;
mod permissions;
pub mod platform;
mod realm;
mod scope;
mod shared;
mod stack;
mod string;
mod symbol;
#[cfg(test)]
mod tests;
mod trust;
mod typed_array;
mod value;
mod watchdog;

pub use alarm::Alarm;
pub use allocator::{Allocator, may_fail, try_zeroed};
pub use backtrace::{FramelessCall, TraceLine, path};
pub use bigint::{BigInt, BigIntOps, MAX_BIGINT_LIMBS};
pub use cache::module::{InlinedLine, SiteTable, site};
pub use cache::{Data, LoadCache, Role};
pub use convert::{Hint, MAX_SAFE_INTEGER};
pub use emitted::{
    Callee, Inline, InlineRealm, OutOfLine, OutOfLineRealm, Record, SLOPPY, STRICT, holds, intrinsics,
};
pub use error::{ErrorKind, Result, TRACE_DEPTH, Throw};
pub use function::{Args, Code, Constructor, Entry, Frame, Function, NativeFn, NativeSpec};
pub use heap::{Trace, Tracer};
pub use intrinsic::{Definition, Intrinsic, Member, Name};
pub use key::{Key, ToKey};
pub use limits::Termination;
pub use object::layout::{InstanceLayout, LayoutRef, LayoutSpec, LayoutTable, Layouts, NO_LAYOUTS};
pub use object::{
    Attributes, Callable, Content, Descriptor, Exotic, Instance, Integrity, Keys, List, Object, Payload,
    Property,
};
pub use operators::NumericOp;
pub use permissions::{Embedding, HostEnvironment, require_system};
pub use realm::{CoreLibrary, Realm};
pub use scope::Scope;
pub use shared::SharedRealm;
pub use string::{JsString, MAX_STRING_LENGTH, StringBuilder, Units};
pub use symbol::{Symbol, WellKnown};
pub use trust::Trust;
pub use typed_array::{ArrayBuffer, DataView, ElementCodec, ElementType, TypedArray, f16_bits, f16_value};
pub use value::{Unpacked, Value};
