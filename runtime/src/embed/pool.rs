//! Contexts on threads of their own, for callers on any thread.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::pin::pin;
use std::sync::{Arc, mpsc};
use std::task::Poll;
use std::thread;

use async_channel::{Receiver, Sender};
use futures_util::future::{Either, LocalBoxFuture, select};
use jsmelt_builtins::output::Level;

use crate::{Context, Error, Result};

/// What a program's main thread usually has.
const STACK_BYTES: usize = 8 << 20;

type Job = Box<dyn for<'a> FnOnce(&'a mut Context) -> LocalBoxFuture<'a, ()> + Send>;

/// One or more contexts, each on a thread of its own. It is `Send`, `Sync` and cheap to clone, and its
/// futures run on any executor. The threads end when the last clone and the last job have.
///
/// A context takes one job at a time, and between jobs runs its timers and `async` callbacks. A failure of those goes to its console.
///
/// ```
/// use jsmelt::{Context, Pool, js};
///
/// let pool = Pool::new(2, || {
///     let mut cx = Context::new();
///     let () = js! { in cx; globalThis.greet = name => "Hello, " + name }?;
///     Ok(cx)
/// })?;
/// let name = "Ada".to_owned();
/// let greeting = pool.run(move |cx| js! { in cx; greet(@{name}) });
/// assert_eq!(pollster::block_on(greeting).ok(), Some("Hello, Ada".to_owned()));
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[derive(Clone)]
pub struct Pool(Sender<Job>);

impl Pool {
    /// Starts so many threads, each with the context that `make` gives there. It waits for them all, and fails if one does.
    pub fn new(threads: usize, make: impl Fn() -> Result<Context> + Send + Sync + 'static) -> Result<Pool> {
        if threads == 0 {
            return Err(Error::misuse("a pool needs at least one thread"));
        }
        let (make, (sender, jobs), (report, reports)) =
            (Arc::new(make), async_channel::unbounded(), mpsc::channel());
        for _ in 0..threads {
            let (make, jobs, report) = (Arc::clone(&make), jobs.clone(), report.clone());
            let work = move || match catch_unwind(AssertUnwindSafe(&*make)) {
                Ok(Ok(cx)) => {
                    drop(report);
                    pollster::block_on(serve(cx, jobs));
                }
                failure => _ = report.send(failure.map(|result| result.map(drop))),
            };
            let builder = thread::Builder::new().name("jsmelt-pool".to_owned()).stack_size(STACK_BYTES);
            builder
                .spawn(work)
                .map_err(|cause| Error::misuse(format_args!("cannot start a thread: {cause}")))?;
        }
        drop(report);
        reports.into_iter().try_for_each(|failure| failure.unwrap_or_else(|panic| resume_unwind(panic)))?;
        Ok(Pool(sender))
    }

    /// Runs `job` in the next context that is free. If it panics, the panic goes on from the future, and the
    /// context stays in use. If the future is dropped before the job has begun, it never does.
    pub fn run<T, F>(&self, job: F) -> impl Future<Output = Result<T>> + Send + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(&mut Context) -> Result<T> + Send + 'static,
    {
        self.run_async(async move |cx: &mut Context| job(cx))
    }

    /// As [`run`](Self::run), for a job that awaits promises. Dropping the future also ends a job that waits.
    pub fn run_async<T, F>(&self, job: F) -> impl Future<Output = Result<T>> + Send + use<T, F>
    where
        T: Send + 'static,
        F: AsyncFnOnce(&mut Context) -> Result<T> + Send + 'static,
    {
        let (jobs, (reply, answer)) = (self.0.clone(), async_channel::bounded(1));
        let job: Job = Box::new(move |cx| {
            Box::pin(async move {
                if let Either::Right((outcome, _)) =
                    select(pin!(reply.closed()), pin!(contain(job(cx)))).await
                {
                    let _ = reply.try_send(outcome);
                }
            })
        });
        async move {
            let _ = jobs.try_send(job);
            let outcome = answer.recv().await.map_err(|_| Error::misuse("the pool's threads have ended"))?;
            outcome.unwrap_or_else(|panic| resume_unwind(panic))
        }
    }
}

/// Turns a panic of the future into its result.
async fn contain<T>(future: impl Future<Output = T>) -> thread::Result<T> {
    let mut future = pin!(future);
    std::future::poll_fn(|task| match catch_unwind(AssertUnwindSafe(|| future.as_mut().poll(task))) {
        Ok(polled) => polled.map(Ok),
        Err(panic) => Poll::Ready(Err(panic)),
    })
    .await
}

async fn serve(mut cx: Context, jobs: Receiver<Job>) {
    loop {
        let next = match select(pin!(jobs.recv()), pin!(contain(cx.until_idle()))).await {
            Either::Left((next, _)) => next,
            Either::Right((Ok(Ok(())), next)) => next.await,
            Either::Right((Ok(Err(error)), _)) => {
                let _ = contain(async { report(&cx, &error) }).await;
                continue;
            }
            // The panic's message has been printed.
            Either::Right((Err(_), _)) => continue,
        };
        let Ok(job) = next else { return };
        let _ = contain(job(&mut cx)).await;
    }
}

fn report(cx: &Context, error: &Error) -> Result<()> {
    cx.shared.enter(|session| Ok(Level::Error.write_line(session.cx, format!("{error:#}")).map(drop)?))
}

impl fmt::Debug for Pool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pool")
            .field("threads", &self.0.receiver_count())
            .field("waiting", &self.0.len())
            .finish()
    }
}
