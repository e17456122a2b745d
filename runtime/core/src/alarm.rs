//! One thread for the whole process, which wakes whoever asks at a given moment.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::task::Waker;
use std::thread;
use std::time::{Duration, Instant};

/// The thread ends once it has had nothing to do for this long.
const PATIENCE: Duration = Duration::from_secs(1);
const STACK_BYTES: usize = 256 << 10;

struct Schedule {
    wakers: BTreeMap<(Instant, u64), Waker>,
    count: u64,
    /// When the thread will next look at the wakers, if there is a thread.
    next_look: Option<Instant>,
}

static SCHEDULE: Mutex<Schedule> =
    Mutex::new(Schedule { wakers: BTreeMap::new(), count: 0, next_look: None });
static CHANGED: Condvar = Condvar::new();

/// Dropping it cancels it.
pub struct Alarm((Instant, u64));

fn schedule() -> MutexGuard<'static, Schedule> {
    SCHEDULE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Alarm {
    /// Fails if the system gives no thread.
    pub fn set(moment: Instant, waker: Waker) -> Option<Alarm> {
        let mut schedule = schedule();
        match schedule.next_look {
            None => {
                let builder = thread::Builder::new().name("jsmelt-alarm".to_owned()).stack_size(STACK_BYTES);
                builder.spawn(keep_watch).ok()?;
                schedule.next_look = Some(moment);
            }
            Some(next_look) if moment < next_look => CHANGED.notify_one(),
            Some(_) => {}
        }
        schedule.count += 1;
        let key = (moment, schedule.count);
        schedule.wakers.insert(key, waker);
        Some(Alarm(key))
    }

    pub fn moment(&self) -> Instant {
        self.0.0
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        // The waker may own another alarm, so it is dropped outside the lock.
        let waker = schedule().wakers.remove(&self.0);
        drop(waker);
    }
}

fn keep_watch() {
    let (mut guard, mut was_idle) = (schedule(), false);
    loop {
        let now = Instant::now();
        let first = guard.wakers.first_entry();
        let is_idle = first.is_none();
        let next_look = match first {
            Some(entry) if entry.key().0 <= now => {
                let waker = entry.remove();
                drop(guard);
                // One executor's fault must not end the deadlines of all the others.
                let _ = std::panic::catch_unwind(|| waker.wake());
                guard = schedule();
                continue;
            }
            Some(entry) => entry.key().0,
            None if was_idle => break,
            None => now + PATIENCE,
        };
        (guard.next_look, was_idle) = (Some(next_look), is_idle);
        guard = CHANGED.wait_timeout(guard, next_look - now).unwrap_or_else(PoisonError::into_inner).0;
    }
    guard.next_look = None;
}
