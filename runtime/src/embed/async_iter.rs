//! A script's async iterable as a Rust stream.

use std::fmt;
use std::marker::PhantomData;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{self, Poll, ready};

use futures_util::Stream;
use jsmelt_builtins::language;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use crate::embed::convert::{self, Parcel};
use crate::embed::promise::poll_settled;
use crate::embed::roots::Root;
use crate::embed::session::{Attempt, Session};
use crate::{Result, Trace, Tracer};

/// Whatever `for await` takes, as a `Stream` of its items. It ends after an exception. If it is dropped
/// before its end, it closes the iterator as `break` does.
///
/// Like a [`Promise`](crate::Promise), it drives its context while it is polled.
///
/// ```
/// use jsmelt::{AsyncIter, js};
///
/// # pollster::block_on(async {
/// let mut numbers: AsyncIter<u32> = js! { (async function* () { yield 1; yield 2 })() }?;
/// while let Some(number) = numbers.next_item().await {
///     assert!(number? < 3);
/// }
/// # Ok::<(), jsmelt::Error>(()) })?;
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[must_use = "a stream does nothing unless it is polled"]
pub struct AsyncIter<T> {
    /// None at the end.
    iterator: Option<Rc<Root>>,
    /// The promise of the step that has been asked for.
    step: Option<Rc<Root>>,
    item: PhantomData<fn() -> T>,
}

impl Session<'_> {
    /// Calls a method of an iterator, and follows the promise that it gives.
    fn ask(&mut self, iterator: &Root, method: &'static str) -> Attempt<Rc<Root>> {
        let answer = self.value(iterator)?.invoke(self.cx, method, &[])?;
        let promise = self.follow(answer)?;
        Ok(self.root(promise))
    }
}

impl<T: DeserializeOwned> AsyncIter<T> {
    /// The next item, for those who do not use `StreamExt`.
    pub async fn next_item(&mut self) -> Option<Result<T>> {
        std::future::poll_fn(|task| Pin::new(&mut *self).poll_next(task)).await
    }

    fn poll_step(
        &mut self,
        iterator: &Root,
        task: &mut task::Context<'_>,
    ) -> Poll<Result<Option<crate::Value>>> {
        let step = match &mut self.step {
            Some(step) => step,
            absent => absent.insert(iterator.owner()?.enter(|session| session.ask(iterator, "next"))?),
        };
        poll_settled(step, task, |session, result| {
            let value = convert::value_of_step(session.cx, result)?;
            value.map(|value| session.export(value)).transpose()
        })
    }
}

impl<T: DeserializeOwned> Stream for AsyncIter<T> {
    type Item = Result<T>;

    fn poll_next(mut self: Pin<&mut Self>, task: &mut task::Context<'_>) -> Poll<Option<Result<T>>> {
        let Some(iterator) = self.iterator.clone() else { return Poll::Ready(None) };
        let step = ready!(self.poll_step(&iterator, task)).transpose();
        self.step = None;
        if !matches!(step, Some(Ok(_))) {
            self.iterator = None;
        }
        Poll::Ready(step.map(|value| value?.to(&mut crate::Context { shared: iterator.owner()? })))
    }
}

impl<T> Drop for AsyncIter<T> {
    fn drop(&mut self) {
        let Some(iterator) = self.iterator.take().filter(|_| !std::thread::panicking()) else { return };
        let close =
            |session: &mut Session| match session.value(&iterator)?.find_method(session.cx, "return")? {
                Some(_) => session.ask(&iterator, "return").map(drop),
                None => Ok(()),
            };
        // As after an exception in a loop, nobody is left to hear of a failure.
        let _ = iterator.owner().and_then(|shared| shared.enter(close));
    }
}

impl<T> Trace for AsyncIter<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.iterator.iter().chain(&self.step).for_each(|root| tracer.visit(root));
    }
}

impl<'de, T> Deserialize<'de> for AsyncIter<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let iterator = convert::receive(deserializer, &"an async iterable", |session, value| {
            if !value.is_object() {
                return Ok(None);
            }
            let record = language::get_async_iterator(session.cx, value)?;
            let iterator = language::iterator_object(session.cx, record)?;
            Ok(Some(Parcel::data(session.root(iterator))))
        });
        Ok(AsyncIter { iterator: Some(iterator?), step: None, item: PhantomData })
    }
}

impl<T> fmt::Debug for AsyncIter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("AsyncIter(..)")
    }
}
