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
use crate::{Result, Returned};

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

impl<T: DeserializeOwned> Promise<T> {
    fn settled(&self, session: &mut Session) -> Attempt<Option<T>> {
        let promise = session.value(&self.root)?.to_object(session.cx)?;
        match promise::inspect_state(session.cx, promise) {
            Some(PromiseState::Fulfilled(value)) => session.export(value).map(Some),
            Some(PromiseState::Rejected(reason)) => Err(session.cx.throw(reason).into()),
            _ => Ok(None),
        }
    }
}

impl<T: DeserializeOwned> Future for Promise<T> {
    type Output = Result<T>;

    fn poll(self: Pin<&mut Self>, task: &mut task::Context<'_>) -> Poll<Result<T>> {
        let shared = self.root.owner()?;
        if let Some(value) = shared.enter(|session| self.settled(session))? {
            return Poll::Ready(Ok(value));
        }
        // Whatever settles the promise from here on wakes this task.
        shared.advance(Rc::as_ptr(&self.root).addr(), task.waker())?;
        Poll::Pending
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
                let result = result.map_err(|fault| fault.throw(session.cx));
                Ok(promise::conclude(session.cx, promise, result)?)
            }) as Delivery
        }));
        Ok(promise)
    }
}
