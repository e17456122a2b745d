//! Facts about the IR that the passes and the emitter share.

pub mod labels;
pub mod stretches;

pub use jsmelt_opt::analysis::{heat, types, usage};
