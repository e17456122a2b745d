//! Stopping a script from another thread.

use std::fmt;
use std::sync::Arc;

use jsmelt_abi::Alert;
use jsmelt_core::Realm;

/// Stops the script that a context is running, from any thread. [`Context::interrupter`](crate::Context::interrupter) gives it.
///
/// ```
/// use jsmelt::{Context, ErrorKind, function, js};
///
/// let mut cx = Context::new();
/// let interrupter = cx.interrupter();
/// let start = function(move || {
///     let interrupter = interrupter.clone();
///     std::thread::spawn(move || interrupter.interrupt());
/// });
/// let stopped: jsmelt::Result<()> = js! { in cx; @{start}(); for (;;) {} };
/// assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Interrupted);
/// ```
#[derive(Clone)]
pub struct Interrupter(Arc<Alert>);

impl Interrupter {
    pub(crate) fn of(cx: &Realm) -> Self {
        Interrupter(Arc::clone(cx.alert()))
    }

    /// Ends the call in progress with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted), as a deadline
    /// would. If there is none, it does nothing.
    pub fn interrupt(&self) {
        self.0.interrupt();
    }
}

impl fmt::Debug for Interrupter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Interrupter(..)")
    }
}
