//! Stopping a script from outside: deadlines, memory limits and `exit`.

use std::time::Instant;

use crate::{Realm, Result, Throw};

/// The clock is read once in this many ticks.
const TICKS_PER_CHECK: u32 = 4096;

/// Why a script is being stopped. No `catch` or `finally` sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    Exit(i32),
    Deadline,
    OutOfMemory,
}

pub(crate) struct Limits {
    ticks_left: u32,
    pub memory: usize,
    deadline: Option<Instant>,
    over_memory: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { ticks_left: TICKS_PER_CHECK, memory: usize::MAX, deadline: None, over_memory: false }
    }
}

impl Limits {
    /// Allocation cannot fail, so the next tick stops the script.
    pub fn exceed_memory(&mut self) {
        (self.over_memory, self.ticks_left) = (true, 1);
    }
}

impl Realm {
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.limits.memory = bytes.unwrap_or(usize::MAX);
        self.heap.fit_nursery(self.limits.memory);
    }

    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        (self.limits.deadline, self.limits.ticks_left) = (deadline, 1);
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
        self.limits.ticks_left -= 1;
        if self.limits.ticks_left == 0 { self.check_limits() } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn check_limits(&mut self) -> Result<()> {
        self.limits.ticks_left = TICKS_PER_CHECK;
        if std::mem::take(&mut self.limits.over_memory) && self.lacks_room(0) {
            return Err(self.terminate(Termination::OutOfMemory));
        }
        if self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.limits.ticks_left = 1;
            return Err(self.terminate(Termination::Deadline));
        }
        Ok(())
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
