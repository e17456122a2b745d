//! What the compiler works out about a whole program, and the optimiser that makes use of it.

#![forbid(unsafe_code)]

pub mod analysis;
pub mod cost;
pub mod hints;
pub mod infer;
mod lower;
mod optimizer;
mod passes;
mod prepare;
mod ssa;

pub use lower::{FrameState, InlinedCall, InlinedLine, OptimizedCode};
pub use optimizer::{Failure, Optimized, Settings, Versions, optimize, print_passes};
pub use prepare::Refusal;
