//! What the compiler and the runtime must agree on, written once: limits, encodings, and the signature and
//! effects of each primitive.

#![forbid(unsafe_code)]

mod alert;
pub mod decorated;
mod dialect;
mod element;
mod intrinsic;
mod primitive;
pub mod primitives;
pub mod profile;
mod site;

pub use alert::Alert;
pub use dialect::Dialect;
pub use element::ElementType;
pub use intrinsic::{INTRINSICS, Intrinsic};
pub use primitive::{Place, Primitive, Repr};
pub use site::{Naming, SiteKind};

/// Marks a line number that is a position among a unit's inlined lines.
pub const INLINED: u32 = 1 << 31;
/// In a function that makes calls with no frame, the bits of a line number from here to [`INLINED`] are a
/// *path*. It numbers the chains of such calls in preorder, and 0 is the function itself.
pub const PATH_SHIFT: u32 = 20;
/// The most values that can be live where a guard fails.
pub const SPILL_SLOTS: usize = 128;
/// An object with more fields than this would crowd the registers if the optimiser kept it in them.
pub const MOST_VIRTUAL_FIELDS: usize = 24;
/// The most lookups that share one guard on the object that they start from.
pub const MOST_PATH_VALUES: usize = 8;
/// The spill slot in which a resumed function finds the outcome of the call that it was in.
pub const OUTCOME_SLOT: u8 = 0;
/// The results of `typeof`. The primitive `has_type` takes a position in this.
pub const TYPE_NAMES: [&str; 8] =
    ["undefined", "boolean", "number", "string", "symbol", "bigint", "function", "object"];
/// An unboxed `i64` stays within this, so that sums of several are still exact as doubles.
pub const WHOLE_LIMIT: i64 = 1 << 50;
/// Static text writes a surrogate, which Rust cannot hold, as this and then its offset from U+D800.
pub const SURROGATE_ESCAPE: char = '\u{10FFFF}';
