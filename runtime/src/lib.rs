//! JavaScript compiled ahead of time into Rust programs.

#![forbid(unsafe_code)]

/// What emitted code calls. It changes with every version, and misuse can corrupt the heap.
#[doc(hidden)]
pub mod raw {
    pub use jsmelt_builtins::{CORE, host, language, parts};
    pub use jsmelt_core::*;
}
