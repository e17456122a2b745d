//! The work that a context has outstanding: the futures of Rust callbacks, and the script's timers.
//!
//! A context has no executor. Whichever of its futures is being polled moves all of this along.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{self, Poll, Wake, Waker};
use std::time::{Duration, Instant};

use futures_util::StreamExt;
use futures_util::future::LocalBoxFuture;
use futures_util::stream::FuturesUnordered;
use jsmelt_builtins::host::{self, Turn};
use jsmelt_core::Alarm;

use crate::Result;
use crate::embed::session::{Attempt, Session, Shared};
use crate::embed::timers;

/// Hands the result of a finished future to its promise.
pub type Delivery = Box<dyn FnOnce(&mut Session) -> Attempt<()>>;

/// The futures that wait on a context, each under an address of its own.
#[derive(Default)]
pub struct Waiters(Mutex<BTreeMap<usize, Waker>>);

#[derive(Default)]
pub struct Tasks {
    pub waiters: Arc<Waiters>,
    /// Borrowed while one is polled, which may start others or await a promise.
    running: RefCell<FuturesUnordered<LocalBoxFuture<'static, Delivery>>>,
    fresh: RefCell<Vec<LocalBoxFuture<'static, Delivery>>>,
    /// Wakes the waiters for the next timer.
    alarm: RefCell<Option<Alarm>>,
}

impl Waiters {
    fn lock(&self) -> MutexGuard<'_, BTreeMap<usize, Waker>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn wake_all(&self) {
        let wakers = std::mem::take(&mut *self.lock());
        wakers.into_values().for_each(Waker::wake);
    }
}

impl Wake for Waiters {
    fn wake(self: Arc<Self>) {
        self.wake_all();
    }
}

impl Tasks {
    pub fn start(&self, task: LocalBoxFuture<'static, Delivery>) {
        self.fresh.borrow_mut().push(task);
        self.waiters.wake_all();
    }

    fn poll_next(&self) -> Poll<Option<Delivery>> {
        let Ok(mut running) = self.running.try_borrow_mut() else { return Poll::Pending };
        running.extend(self.fresh.take());
        running.poll_next_unpin(&mut task::Context::from_waker(&Arc::clone(&self.waiters).into()))
    }

    fn wake_after(&self, delay: Duration) {
        let (now, mut alarm) = (Instant::now(), self.alarm.borrow_mut());
        if alarm.as_ref().is_none_or(|alarm| alarm.moment() <= now || alarm.moment() > now + delay) {
            *alarm = Alarm::set(now + delay, Arc::clone(&self.waiters).into());
        }
        // With no thread to be had, polling is all that is left.
        if alarm.is_none() {
            self.waiters.wake_all();
        }
    }
}

/// Whoever still waits must find out that the context is gone.
impl Drop for Tasks {
    fn drop(&mut self) {
        self.waiters.wake_all();
    }
}

impl Session<'_> {
    /// Gives a turn to the context's own timers, and to Node's event loop.
    fn turn(&mut self) -> Attempt<Turn> {
        Ok(match (timers::turn(self.cx)?, host::turn_without_waiting(self.cx)?) {
            (Turn::Ran, _) | (_, Turn::Ran) => Turn::Ran,
            (Turn::Waits(one), Turn::Waits(other)) => Turn::Waits(one.min(other)),
            (Turn::Idle, turn) | (turn, Turn::Idle) => turn,
        })
    }
}

impl Shared {
    /// Does one piece of outstanding work, and says whether there may be more. `waker` is woken when
    /// the next is ready, or a promise that Rust holds has settled.
    pub fn advance(self: &Rc<Self>, key: usize, waker: &Waker) -> Result<bool> {
        let replaced = self.tasks.waiters.lock().insert(key, waker.clone());
        drop(replaced);
        let has_tasks = match self.tasks.poll_next() {
            Poll::Ready(Some(delivery)) => {
                // Others may be waiting for the last task to end.
                self.tasks.waiters.wake_all();
                waker.wake_by_ref();
                self.enter(delivery).map(|()| true)?
            }
            polled => polled.is_pending(),
        };
        // A timer must not fire in the middle of a script.
        let turn = if self.is_running.get() { Turn::Idle } else { self.enter(|session| session.turn())? };
        match turn {
            Turn::Ran => waker.wake_by_ref(),
            Turn::Waits(delay) => self.tasks.wake_after(delay),
            Turn::Idle => return Ok(has_tasks),
        }
        Ok(true)
    }
}
