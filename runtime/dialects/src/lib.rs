//! The run-time side of sjs, smalljs and Banana Script: the operations that their front ends lower
//! to, and their libraries. Each script starts with its dialect's `install`, and nothing else refers
//! to this crate, so a JavaScript program links none of it.

#![forbid(unsafe_code)]

pub mod banana;
pub mod host;
pub mod sjs;
pub mod smalljs;

pub use host::Embedding;
