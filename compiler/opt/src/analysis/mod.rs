//! Facts about the IR that the passes, the optimiser and the emitter share.

pub mod heat;
pub mod types;
pub mod usage;
