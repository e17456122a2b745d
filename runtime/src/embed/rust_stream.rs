//! A Rust stream as a script's async iterator.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;
use std::task::{self, Poll, Waker};

use futures_util::stream::LocalBoxStream;
use futures_util::{Stream, StreamExt};
use jsmelt_builtins::iterator::iterator_result;
use jsmelt_builtins::{language, promise};
use jsmelt_core::{Args, Attributes, Constructor, Value};
use serde::{Serialize, Serializer};

use crate::Returned;
use crate::embed::convert::Parcel;
use crate::embed::roots::Root;
use crate::embed::session::{Attempt, Session};
use crate::embed::tasks::Delivery;

type Item = Box<dyn FnOnce(&mut Session) -> Attempt<Value>>;

/// A Rust stream of `T` that becomes an async iterator when it is passed to a script. [`stream`] makes it.
pub struct RustStream<T>(Rc<Source>, PhantomData<fn() -> T>);

struct Source {
    /// None at the end.
    items: RefCell<Option<LocalBoxStream<'static, Item>>>,
    is_closed: Cell<bool>,
    /// The promises of the calls of `next` that wait, in order. One task serves the first.
    waiting: RefCell<VecDeque<Rc<Root>>>,
    waker: Cell<Option<Waker>>,
}

/// Wraps a stream for a script's `for await`. Its items are what a [`function`](crate::function) may return, so an `Err` is thrown.
/// It is polled only when the script asks for an item, and dropped when the script leaves the loop.
///
/// ```
/// let numbers = jsmelt::stream(futures_util::stream::iter([1, 2, 3]));
/// let total = jsmelt::js! { let total = 0; for await (const n of @{numbers}) total += n; total };
/// assert_eq!(pollster::block_on(total).ok(), Some(6));
/// ```
pub fn stream<Form, T: Returned<Form> + 'static>(items: impl Stream<Item = T> + 'static) -> RustStream<T> {
    let items = items.map(|item| Box::new(move |session: &mut Session| item.deliver(session)) as Item);
    let source = Source {
        items: RefCell::new(Some(Box::pin(items))),
        is_closed: Cell::new(false),
        waiting: RefCell::default(),
        waker: Cell::new(None),
    };
    RustStream(Rc::new(source), PhantomData)
}

impl Source {
    fn poll(&self, task: &mut task::Context<'_>) -> Poll<Option<Item>> {
        self.waker.set(Some(task.waker().clone()));
        let mut items = self.items.borrow_mut();
        let polled = match items.as_mut() {
            Some(items) if !self.is_closed.get() => items.poll_next_unpin(task),
            _ => Poll::Ready(None),
        };
        if let Poll::Ready(None) = polled {
            *items = None;
        }
        polled
    }

    fn serve(self: Rc<Self>, session: &Session) {
        session.shared.tasks.start(Box::pin(async move {
            let item = std::future::poll_fn(|task| self.poll(task)).await;
            Box::new(move |session: &mut Session| self.deliver(session, item)) as Delivery
        }));
    }

    fn deliver(self: Rc<Self>, session: &mut Session, item: Option<Item>) -> Attempt<()> {
        let Some(first) = self.waiting.borrow_mut().pop_front() else { return Ok(()) };
        if !self.waiting.borrow().is_empty() {
            Rc::clone(&self).serve(session);
        }
        let (promise, is_done) = (session.value(&first)?, item.is_none());
        let value =
            item.map_or(Ok(Value::UNDEFINED), |item| item(session)).map_err(|fault| fault.throw(session));
        let result = value.map(|value| iterator_result(session.cx, value, is_done));
        Ok(promise::conclude(session.cx, promise, result)?)
    }

    /// Closing is a last step, in which the task drops the stream.
    fn step(self: &Rc<Self>, session: &mut Session, closes: bool) -> Attempt<Value> {
        let promise = promise::Promise::create(session.cx).into();
        if closes {
            self.is_closed.set(true);
            self.waker.take().into_iter().for_each(Waker::wake);
        }
        self.waiting.borrow_mut().push_back(session.root(promise));
        if self.waiting.borrow().len() == 1 {
            Rc::clone(self).serve(session);
        }
        Ok(promise)
    }

    fn instantiate(self: Rc<Self>, session: &mut Session) -> Attempt<Value> {
        session.require_javascript("async iterators")?;
        let prototype = session.cx.intrinsic(&language::ASYNC_ITERATOR_PROTOTYPE);
        let iterator = session.cx.new_object_with_prototype(Some(prototype));
        for (name, closes) in [("next", false), ("return", true)] {
            let source = Rc::clone(&self);
            let body = move |session: &mut Session, _, _: Args| source.step(session, closes);
            let method = session.new_function(name, 0, Constructor::None, Rc::new(body));
            iterator.init(session.cx, name, method, Attributes::HIDDEN);
        }
        Ok(iterator.into())
    }
}

impl<T> Serialize for RustStream<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let source = Rc::clone(&self.0);
        Parcel::maker(|session| source.instantiate(session)).send(serializer)
    }
}

impl<T> fmt::Debug for RustStream<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("RustStream(..)")
    }
}
