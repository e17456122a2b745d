//! The counters that choose between the two versions of a function. No flush clears them.

use std::cell::Cell;

pub struct DebtSite {
    /// Failed guards add to it, and each call pays one off.
    pub(crate) owed: Cell<usize>,
    /// The turns of loops in the generic version.
    pub(crate) turns: Cell<u32>,
}
