//! From emitted Rust to an executable: the toolchain, the build cache and the runtime inside it.
//!
//! The `jsmelt` command and the test runners share this library. Start at [`Builder`].

#![forbid(unsafe_code)]

mod builder;
mod cache;
mod cargo_settings;
mod digest;
mod error;
mod files;
mod parallel;
pub mod platform;
mod progress;
mod project;
mod runtime;
mod toolchain;

pub use builder::{Builder, Executable, Profile, Program};
pub use cache::Cache;
pub use error::{Error, IoContext, Result};
pub use files::{copy_atomically, write_archive, write_atomically};
pub use parallel::{cores, parallel_map};
pub use project::write_crate;
pub use toolchain::Toolchain;
