//! The fast path for matching: a backtracking matcher for the everyday subset of patterns.
//!
//! regress takes every pattern, but it reads only UTF-8 and UTF-16, allocates on every match, cannot
//! match at one position only and cannot be interrupted. This matcher runs straight over a string's
//! own Latin-1 or UTF-16 units. It declines whatever needs Unicode data, lookbehind and anything
//! that might be a syntax error; regress then decides.

mod landmark;
mod machine;
mod program;
mod set;
mod syntax;

pub use machine::{Halt, Scratch, UNSET};
pub use program::Program;
