//! Regular expressions as programs for a backtracking machine. The runtime interprets them, and the
//! emitter turns those of literals into Rust.
//!
//! They cover the everyday subset of patterns. Whatever needs Unicode's cases, lookbehind of varying
//! width and anything that might be a syntax error is declined; the runtime then asks regress.

pub mod flags;
mod landmark;
mod program;
mod set;
mod syntax;

pub use flags::Flags;
pub use landmark::Landmark;
pub use program::{Instruction, Program, SetId};
pub use set::Ranges;
pub use syntax::{Assertion, groups};
