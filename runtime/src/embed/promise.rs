//! Promises as Rust futures, and Rust futures as promises.

use std::fmt;
use std::marker::PhantomData;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{self, Poll};

use jsmelt_builtins::promise::{self, PromiseState, Reaction};
use jsmelt_core::{Payload, Realm, Value, trace_fields};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use crate::embed::convert::Wanted;
use crate::embed::roots::Root;
use crate::embed::session::{Attempt, Session};
use crate::embed::tasks::{Delivery, Waiters};
use crate::{Result, Returned, Trace, Tracer};

/// A script's promise, as a future of its value or of the reason that rejected it. As with `await`,
/// any other value converts to one that has settled.
///
/// It runs on any executor that takes futures which are not `Send`, and does not borrow its context.
/// While it is awaited, the context's `async` callbacks and timers make progress.
///
/// ```
/// use jsmelt::{Context, Promise, function, js};
///
/// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
/// let mut cx = Context::new();
/// cx.set_global("price", function(async |item: String| item.len()))?;
/// let total: Promise<u32> = js! { in cx; (async () => await price("tea") + await price("cake"))() }?;
/// assert_eq!(total.await?, 7);
/// # Ok::<(), jsmelt::Error>(()) })?;
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[must_use = "a promise's rejection is lost unless it is awaited"]
pub struct Promise<T> {
    root: Rc<Root>,
    result: PhantomData<fn() -> T>,
}

/// Marks a callback that returns a future.
pub struct Async<Form>(PhantomData<Form>);

struct Audience(Arc<Waiters>);

trace_fields!(Audience);
impl Payload for Audience {}

impl Session<'_> {
    /// A promise that follows `value`, and wakes the context's futures when it settles.
    pub(crate) fn follow(&mut self, value: Value) -> Attempt<Value> {
        let wake = |cx: &mut Realm, [audience, ..]: [Value; 3], _| {
            audience.downcast::<Audience>().inspect(|audience| audience.read(cx).0.wake_all());
            Ok(())
        };
        let audience = self.cx.new_instance(None, Audience(Arc::clone(&self.shared.tasks.waiters)));
        let follower = promise::Promise::create(self.cx).into();
        promise::subscribe(self.cx, follower, Reaction::new(wake, audience.into()));
        promise::settle(self.cx, follower, Ok(value))?;
        Ok(follower)
    }
}

/// Gives what `read` makes of the value of a promise that [`Session::follow`] made.
pub fn poll_settled<T>(
    root: &Rc<Root>,
    task: &mut task::Context<'_>,
    read: impl FnOnce(&mut Session, Value) -> Attempt<T>,
) -> Poll<Result<T>> {
    let shared = root.owner()?;
    let settled = shared.enter(|session| {
        let promise = session.value(root)?.to_object(session.cx)?;
        match promise::inspect_state(session.cx, promise) {
            Some(PromiseState::Fulfilled(value)) => read(session, value).map(Some),
            Some(PromiseState::Rejected(reason)) => Err(session.cx.throw(reason).into()),
            _ => Ok(None),
        }
    });
    if let Some(value) = settled? {
        return Poll::Ready(Ok(value));
    }
    // Whatever settles the promise from here on wakes this task.
    shared.advance(Rc::as_ptr(root).addr(), task.waker())?;
    Poll::Pending
}

impl<T: DeserializeOwned> Future for Promise<T> {
    type Output = Result<T>;

    fn poll(self: Pin<&mut Self>, task: &mut task::Context<'_>) -> Poll<Result<T>> {
        poll_settled(&self.root, task, |session, value| session.export(value))
    }
}

/// The value of a `js!` block that has `await`.
pub async fn awaited<T: DeserializeOwned>(started: Result<Promise<T>>) -> Result<T> {
    started?.await
}

impl<T> Trace for Promise<T> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.root);
    }
}

impl<'de, T> Deserialize<'de> for Promise<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Wanted::Promise.receive(deserializer).map(|root| Promise { root, result: PhantomData })
    }
}

impl<T> fmt::Debug for Promise<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Promise(..)")
    }
}

impl<Form, F: Future<Output: Returned<Form> + 'static> + 'static> Returned<Async<Form>> for F {
    fn deliver(self, session: &mut Session) -> Attempt<Value> {
        let promise = promise::Promise::create(session.cx).into();
        let root = session.root(promise);
        session.shared.tasks.start(Box::pin(async move {
            let output = self.await;
            Box::new(move |session: &mut Session| {
                let (promise, result) = (session.value(&root)?, output.deliver(session));
                let result = result.map_err(|fault| fault.throw(session));
                Ok(promise::conclude(session.cx, promise, result)?)
            }) as Delivery
        }));
        Ok(promise)
    }
}
