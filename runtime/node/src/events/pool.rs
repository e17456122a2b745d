//! The threads that do the file work of asynchronous calls.

use std::collections::VecDeque;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use jsmelt_builtins::support::*;
use mio::Waker;

use super::poller::waker;
use crate::failure::OrThrow;
use crate::files::job::{self, Job, Outcome};

/// As in Node.
const MOST_THREADS: usize = 4;
const STACK_BYTES: usize = 256 << 10;
/// About what it costs to put a thread to sleep and wake it, which is longer than most calls take.
const SPIN: Duration = Duration::from_micros(80);

#[derive(Default)]
struct Queues {
    waiting: VecDeque<(u32, Job)>,
    done: VecDeque<(u32, Outcome)>,
    threads: usize,
    idle: usize,
    /// Whether one thread is watching for work before it goes idle.
    is_spinning: bool,
    /// The realm is gone.
    is_closed: bool,
}

#[derive(Default)]
struct Shared {
    queues: Mutex<Queues>,
    has_work: Condvar,
    /// Whether each queue has anything, for a thread that spins without the lock.
    has_waiting: AtomicBool,
    has_done: AtomicBool,
}

#[derive(Default)]
struct Pool {
    shared: Arc<Shared>,
    /// What the script has been told of, and has not yet taken.
    ended: VecDeque<(u32, Outcome)>,
    /// The calls that the script has not been told the end of.
    running: usize,
}

trace_fields!(Pool);

impl Drop for Pool {
    fn drop(&mut self) {
        self.shared.lock().is_closed = true;
        self.shared.has_work.notify_all();
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Queues> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What was asked for is still done after the realm has gone.
    fn work(&self, waker: &Waker) {
        let mut queues = self.lock();
        let mut has_just_worked = false;
        loop {
            if let Some((number, job)) = queues.waiting.pop_front() {
                self.has_waiting.store(!queues.waiting.is_empty(), Ordering::Relaxed);
                drop(queues);
                let outcome = job();
                let is_first = {
                    let done = &mut self.lock().done;
                    done.push_back((number, outcome));
                    !self.has_done.swap(true, Ordering::Relaxed)
                };
                if is_first {
                    _ = waker.wake();
                }
                (queues, has_just_worked) = (self.lock(), true);
            } else if queues.is_closed {
                return;
            } else if std::mem::take(&mut has_just_worked) && !queues.is_spinning {
                queues.is_spinning = true;
                drop(queues);
                spin_until(&self.has_waiting);
                queues = self.lock();
                queues.is_spinning = false;
            } else {
                queues.idle += 1;
                queues = self.has_work.wait(queues).unwrap_or_else(PoisonError::into_inner);
                queues.idle -= 1;
            }
        }
    }
}

/// It yields, so that on a busy machine the other thread can still run.
fn spin_until(flag: &AtomicBool) {
    let start = Instant::now();
    while !flag.load(Ordering::Relaxed) && start.elapsed() < SPIN {
        thread::yield_now();
    }
}

/// Gives a call that is under way a moment to end, before the event loop sleeps.
pub fn linger(cx: &mut Realm) {
    let pool = cx.state::<Pool>();
    if pool.running > 0 {
        spin_until(&pool.shared.has_done);
    }
}

fn submit(cx: &mut Realm, number: u32, job: Job) -> io::Result<()> {
    let (waker, shared) = (waker(cx)?, cx.state::<Pool>().shared.clone());
    let mut queues = shared.lock();
    let spinning = usize::from(queues.is_spinning);
    if queues.idle + spinning <= queues.waiting.len() && queues.threads < MOST_THREADS {
        let shared = shared.clone();
        match thread::Builder::new().stack_size(STACK_BYTES).spawn(move || shared.work(&waker)) {
            Ok(_) => queues.threads += 1,
            Err(error) if queues.threads == 0 => return Err(error),
            Err(_) => {}
        }
    }
    queues.waiting.push_back((number, job));
    shared.has_waiting.store(true, Ordering::Relaxed);
    let needs_sleeper = queues.idle > 0 && queues.waiting.len() > spinning;
    drop(queues);
    if needs_sleeper {
        shared.has_work.notify_one();
    }
    cx.state::<Pool>().running += 1;
    Ok(())
}

/// Takes a number for the call, a function of the binding for files, and a list of its arguments.
pub fn start(cx: &mut Realm, args: Args) -> Result<Value> {
    let (number, arguments) = (args.get(0).to_uint32(cx)?, spread(cx, args.get(2))?);
    let job = job::prepare(cx, args.get(1), arguments)?;
    submit(cx, number, job).or_throw(cx, "pthread_create", &[]).map(crate::done)
}

/// The numbers of the calls that have ended, in the order in which [`finish`] gives their results.
pub fn finished(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    let Pool { shared, ended, running } = cx.state();
    let (known, mut queues) = (ended.len(), shared.lock());
    *running -= queues.done.len();
    ended.append(&mut queues.done);
    shared.has_done.store(false, Ordering::Relaxed);
    drop(queues);
    let numbers = Vec::from_iter(ended.range(known..).map(|&(number, _)| number));
    crate::array_of(cx, numbers, |_, number| Ok(number.into()))
}

/// Takes the list of arguments again. Gives the result of the next call that has ended, or throws its error.
pub fn finish(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let arguments = spread(cx, args.get(0))?;
    let Some((_, outcome)) = cx.state::<Pool>().ended.pop_front() else { return Ok(Value::UNDEFINED) };
    job::conclude(cx, outcome, Args::new(arguments))
}
