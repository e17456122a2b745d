//! Stopping a script from outside: deadlines, interruptions, memory limits and `exit`.

use std::sync::Arc;
use std::time::Instant;

use jsmelt_abi::Alert;

use crate::{Realm, Result, Throw, watchdog};

/// Why a script is being stopped. No `catch` or `finally` sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    Exit(i32),
    Deadline,
    Interrupted,
    OutOfMemory,
}

pub(crate) struct Limits {
    alert: Arc<Alert>,
    pub memory: usize,
    deadline: Option<Instant>,
    /// A pointer, so that a program with no deadline links no thread.
    watch: fn(&mut Realm, Instant),
    over_memory: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            alert: Arc::default(),
            memory: usize::MAX,
            deadline: None,
            watch: |_, _| {},
            over_memory: false,
        }
    }
}

impl Limits {
    /// Allocation cannot fail, so the next tick stops the script.
    pub fn exceed_memory(&mut self) {
        self.over_memory = true;
        self.alert.raise();
    }
}

impl Realm {
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.limits.memory = bytes.unwrap_or(usize::MAX);
        self.heap.fit_nursery(self.limits.memory);
    }

    /// The next tick sets the alarm, so a call with no loop needs none.
    pub fn set_deadline(&mut self, deadline: Instant) {
        self.limits.deadline = Some(deadline);
        self.limits.watch = watchdog::watch;
        self.limits.alert.raise();
    }

    /// Forgets the deadline, and any interruption.
    #[inline]
    pub fn lift_deadline(&mut self) {
        self.limits.deadline = None;
        self.limits.alert.forget_interruption();
    }

    #[inline]
    pub fn alert(&self) -> &Arc<Alert> {
        &self.limits.alert
    }

    #[inline]
    pub fn deadline(&self) -> Option<Instant> {
        self.limits.deadline
    }

    /// In bytes. With no limit, it is the largest number.
    #[inline]
    pub fn memory_limit(&self) -> usize {
        self.limits.memory
    }

    /// Enforces the limits. Every loop whose length a script decides must call it.
    #[inline(always)]
    pub fn tick(&mut self) -> Result<()> {
        if self.limits.alert.is_raised() { self.check_limits() } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn check_limits(&mut self) -> Result<()> {
        self.limits.alert.lower();
        let is_full = std::mem::take(&mut self.limits.over_memory) && self.lacks_room(0);
        let reason = match self.limits.deadline {
            _ if is_full => Termination::OutOfMemory,
            _ if self.limits.alert.is_interrupted() => Termination::Interrupted,
            Some(deadline) if Instant::now() >= deadline => Termination::Deadline,
            deadline => {
                deadline.inspect(|&deadline| (self.limits.watch)(self, deadline));
                return Ok(());
            }
        };
        self.limits.alert.raise();
        Err(self.terminate(reason))
    }

    /// Stops the script if one allocation of this size would pass the memory limit.
    #[inline]
    pub fn check_memory(&mut self, bytes: usize) -> Result<()> {
        if bytes > self.limits.memory / 8 && self.lacks_room(bytes) {
            Err(self.terminate(Termination::OutOfMemory))
        } else {
            Ok(())
        }
    }

    /// Tries an allocation that can fail, and tries it again once the garbage is gone.
    #[inline]
    pub fn retry_allocation<T>(&mut self, mut allocate: impl FnMut(&mut Realm) -> Option<T>) -> Option<T> {
        allocate(self).or_else(|| {
            self.collect_garbage();
            allocate(self)
        })
    }

    #[cold]
    fn lacks_room(&mut self, bytes: usize) -> bool {
        let is_over = |cx: &Realm| cx.heap_size().saturating_add(bytes) > cx.limits.memory;
        if is_over(self) {
            self.collect_garbage();
            self.limits.over_memory = false;
        }
        self.make_way_for(bytes);
        is_over(self)
    }

    /// Unwinds the script. The host ends that with [`Realm::take_termination`].
    pub fn terminate(&mut self, reason: Termination) -> Throw {
        self.pending.termination = Some(reason);
        Throw(())
    }

    pub fn termination(&self) -> Option<Termination> {
        self.pending.termination
    }

    pub fn take_termination(&mut self) -> Option<Termination> {
        self.pending.termination.take()
    }
}
