//! The one `unsafe` door to the raw layer.
//!
//! Its functions cannot afford to test what the compiler has proved, and no test could show that a
//! handle is still alive. Yet emitted code must compile in crates that forbid `unsafe`. So each
//! function either checks its arguments, or needs a [`Realm`](crate::Realm) or something made by one;
//! and no code is given a realm without a [`Trust`].

/// The promise that some code keeps the raw layer's rules.
///
/// ```compile_fail,E0133
/// let trust = jsmelt_core::Trust::new();
/// ```
#[derive(Clone, Copy)]
pub struct Trust(());

impl Trust {
    /// # Safety
    /// All code that gets a realm through this must keep its handles where the collector looks, use
    /// them with that realm alone, and call each function as its documentation says. The runtime's
    /// own crates do, and so does what the compiler of the same version emits from verified IR.
    pub const unsafe fn new() -> Trust {
        Trust(())
    }
}

/// [`Trust::new`], for a crate that forbids `unsafe` blocks. The keyword makes the same promise.
#[macro_export]
macro_rules! trust {
    (unsafe) => {
        // SAFETY: the caller has said so.
        unsafe { $crate::Trust::new() }
    };
}
