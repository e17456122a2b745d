//! How another thread gets the attention of a running script.

use std::sync::atomic::{AtomicBool, Ordering};

/// Loops test it on each turn, and look at the limits only while it is raised.
#[derive(Default)]
pub struct Alert {
    is_raised: AtomicBool,
    is_interrupted: AtomicBool,
}

impl Alert {
    #[inline(always)]
    pub fn is_raised(&self) -> bool {
        self.is_raised.load(Ordering::Relaxed)
    }

    #[inline]
    pub fn raise(&self) {
        self.is_raised.store(true, Ordering::Release);
    }

    /// Comes before a look at the reasons, so that one which arrives meanwhile is not missed.
    pub fn lower(&self) {
        self.is_raised.swap(false, Ordering::Acquire);
    }

    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }

    pub fn interrupt(&self) {
        self.is_interrupted.store(true, Ordering::Relaxed);
        self.raise();
    }

    #[inline]
    pub fn forget_interruption(&self) {
        self.is_interrupted.store(false, Ordering::Relaxed);
    }
}
