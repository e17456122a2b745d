//! Facts about the IR that the passes and the emitter share.

pub mod heat;
pub mod labels;
pub mod types;
pub mod usage;
