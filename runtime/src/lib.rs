//! JavaScript compiled ahead of time into Rust programs.

#![forbid(unsafe_code)]

/// What emitted code calls. It changes with every version, and misuse can corrupt the heap.
#[doc(hidden)]
pub mod raw {
    pub use jsmelt_builtins::{CORE, host, language};
    pub use jsmelt_core::*;

    /// The parts of the runtime that a program links only where it uses them.
    pub mod parts {
        pub use jsmelt_builtins::parts::*;
        #[cfg(feature = "eval")]
        pub use jsmelt_eval::EVAL;
    }
}
