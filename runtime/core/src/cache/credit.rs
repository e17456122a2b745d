//! The counters that choose between the two versions of a function. No flush clears them.

use std::cell::Cell;

pub struct CreditSite {
    /// Calls add to it, and failed guards take from it.
    pub(crate) balance: Cell<isize>,
    /// The turns of loops in the generic version.
    pub(crate) turns: Cell<u32>,
}
