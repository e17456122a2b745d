//! JavaScript compiled ahead of time into Rust programs.

#![forbid(unsafe_code)]

/// What emitted code calls. It changes with every version, and misuse can corrupt the heap.
#[doc(hidden)]
pub mod raw {
    #[allow(unused_imports)]
    pub use jsmelt_builtins::*;
    pub use jsmelt_core::*;
}
