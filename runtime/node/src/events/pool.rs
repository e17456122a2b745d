//! The threads that do the file work of asynchronous calls.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use jsmelt_builtins::support::*;
use mio::Waker;

use super::poller::waker;
use crate::failure::OrThrow;
use crate::files::job::{self, Job, Outcome};

/// As in Node.
const MOST_THREADS: usize = 4;
const STACK_BYTES: usize = 256 << 10;

#[derive(Default)]
struct Queues {
    waiting: VecDeque<(u32, Job)>,
    done: VecDeque<(u32, Outcome)>,
    threads: usize,
    idle: usize,
    /// The realm is gone.
    is_closed: bool,
}

#[derive(Default)]
struct Shared {
    queues: Mutex<Queues>,
    has_work: Condvar,
}

#[derive(Default)]
struct Pool {
    shared: Arc<Shared>,
    /// What the script has been told of, and has not yet taken.
    ended: VecDeque<(u32, Outcome)>,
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
        loop {
            if let Some((number, job)) = queues.waiting.pop_front() {
                drop(queues);
                let outcome = job();
                let is_first = {
                    let done = &mut self.lock().done;
                    done.push_back((number, outcome));
                    done.len() == 1
                };
                if is_first {
                    _ = waker.wake();
                }
                queues = self.lock();
            } else if queues.is_closed {
                return;
            } else {
                queues.idle += 1;
                queues = self.has_work.wait(queues).unwrap_or_else(PoisonError::into_inner);
                queues.idle -= 1;
            }
        }
    }
}

fn submit(cx: &mut Realm, number: u32, job: Job) -> io::Result<()> {
    let (waker, shared) = (waker(cx)?, cx.state::<Pool>().shared.clone());
    let mut queues = shared.lock();
    if queues.idle <= queues.waiting.len() && queues.threads < MOST_THREADS {
        let shared = shared.clone();
        match thread::Builder::new().stack_size(STACK_BYTES).spawn(move || shared.work(&waker)) {
            Ok(_) => queues.threads += 1,
            Err(error) if queues.threads == 0 => return Err(error),
            Err(_) => {}
        }
    }
    queues.waiting.push_back((number, job));
    let has_idle = queues.idle > 0;
    drop(queues);
    if has_idle {
        shared.has_work.notify_one();
    }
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
    let Pool { shared, ended } = cx.state();
    let known = ended.len();
    ended.append(&mut shared.lock().done);
    let numbers = Vec::from_iter(ended.range(known..).map(|&(number, _)| number));
    crate::array_of(cx, numbers, |_, number| Ok(number.into()))
}

/// Takes the list of arguments again. Gives the result of the next call that has ended, or throws its error.
pub fn finish(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let arguments = spread(cx, args.get(0))?;
    let Some((_, outcome)) = cx.state::<Pool>().ended.pop_front() else { return Ok(Value::UNDEFINED) };
    job::conclude(cx, outcome, Args::new(arguments))
}
