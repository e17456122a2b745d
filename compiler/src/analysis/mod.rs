//! Facts about the IR that the passes and the emitter share.

pub mod heat;
pub mod types;
pub mod usage;
