//! Facts about the IR that the passes and the emitter share.

pub mod heat;
pub mod labels;
pub mod stretches;
pub mod types;
pub mod usage;
