//! Rust closures as script functions.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};

use jsmelt_core::{Args, Payload, Realm, Termination, Trace, Tracer, Value};
use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};

use crate::embed::arguments::for_each_arity;
use crate::embed::convert::{self, Parcel};
use crate::embed::session::{Attempt, Session, Shared};
use crate::{Context, Error};

pub type Body = Rc<dyn Fn(&mut Session, Args) -> Attempt<Value>>;

/// A Rust closure that becomes a function when it is passed to a script. [`function`] makes it.
#[derive(Clone)]
pub struct RustFunction {
    body: Body,
    length: u32,
}

/// Wraps a closure for scripts to call.
///
/// Its parameters, up to eight, are `DeserializeOwned` types; an argument that does not fit throws a
/// `TypeError`, and a missing one is `None` for an `Option`. A first parameter `&mut Context` lets it
/// use the context that calls it. It returns a `Serialize` value, or a `Result` whose `Err` is thrown.
/// If it returns a future of either, the script gets a promise; see [`Promise`](crate::Promise).
///
/// If it panics, the script stops without running any `catch` or `finally`, and the panic goes on
/// from the Rust call that started the script.
///
/// ```
/// use jsmelt::{Context, Function, function, js};
///
/// let mut cx = Context::new();
/// cx.set_global("parse", function(|text: String| text.parse::<u8>()))?;
/// cx.set_global("twice", function(|cx: &mut Context, f: Function, x: f64| {
///     let once: f64 = f.call(cx, (x,))?;
///     f.call::<f64>(cx, (once,))
/// }))?;
/// assert_eq!(js! { in cx; twice(x => x * 3, parse("5")) }.ok(), Some(45));
/// let message: String = js! { in cx; try { parse("300") } catch (e) { e.message } }?;
/// assert_eq!(message, "number too large to fit in target type");
/// # Ok::<(), jsmelt::Error>(())
/// ```
pub fn function<Signature, F: Callback<Signature>>(closure: F) -> RustFunction {
    RustFunction { body: Rc::new(move |session, args| closure.invoke(session, args)), length: F::LENGTH }
}

/// The closures that [`function`] takes. `Signature` is inferred.
pub trait Callback<Signature>: 'static {
    #[doc(hidden)]
    const LENGTH: u32;
    #[doc(hidden)]
    fn invoke(&self, session: &mut Session, args: Args) -> Attempt<Value>;
}

/// What a [`Callback`] may return: a `Serialize` value, a `Result` of one, or a future of either. `Form` is inferred.
pub trait Returned<Form> {
    #[doc(hidden)]
    fn deliver(self, session: &mut Session) -> Attempt<Value>;
}

/// Markers that keep the implementations apart.
pub enum Plain {}
pub enum Fallible {}
pub enum Boxed {}
pub enum WithContext {}

/// A `Result` whose error is itself `Serialize`, such as a `String`, comes this way too.
impl<T: Serialize> Returned<Plain> for T {
    #[inline]
    fn deliver(self, session: &mut Session) -> Attempt<Value> {
        convert::result_to_script(session, &self)
    }
}

impl<T: Serialize, E: std::error::Error + 'static> Returned<Fallible> for Result<T, E> {
    #[inline]
    fn deliver(self, session: &mut Session) -> Attempt<Value> {
        let value = self.map_err(|error| exception((&error as &dyn Any).downcast_ref(), &error))?;
        convert::result_to_script(session, &value)
    }
}

macro_rules! boxed_errors {
    ($($error:ty),*) => {$(
        impl<T: Serialize> Returned<Boxed> for Result<T, Box<$error>> {
            fn deliver(self, session: &mut Session) -> Attempt<Value> {
                let value = self.map_err(|error| exception(error.downcast_ref(), &error))?;
                convert::result_to_script(session, &value)
            }
        }
    )*};
}

boxed_errors!(dyn std::error::Error, dyn std::error::Error + Send + Sync);

fn exception(own: Option<&Error>, any: &dyn fmt::Display) -> Error {
    own.cloned().unwrap_or_else(|| Error::new("Error", any))
}

macro_rules! callbacks {
    ($($type:ident $index:tt)*) => {
        #[allow(non_snake_case, unused_variables)]
        impl<Closure, Out, Form, $($type),*> Callback<(Plain, Form, $($type,)*)> for Closure
        where
            Closure: Fn($($type),*) -> Out + 'static,
            Out: Returned<Form>,
            $($type: DeserializeOwned,)*
        {
            const LENGTH: u32 = <[u32]>::len(&[$($index),*]) as u32;

            #[inline]
            fn invoke(&self, session: &mut Session, args: Args) -> Attempt<Value> {
                $(let $type = convert::to_rust(session, args.get($index), concat!("arguments[", $index, "]"))?;)*
                session.shared.realm.lend(session.cx, || self($($type),*)).deliver(session)
            }
        }

        #[allow(non_snake_case, unused_variables)]
        impl<Closure, Out, Form, $($type),*> Callback<(WithContext, Form, $($type,)*)> for Closure
        where
            Closure: Fn(&mut Context, $($type),*) -> Out + 'static,
            Out: Returned<Form>,
            $($type: DeserializeOwned,)*
        {
            const LENGTH: u32 = <[u32]>::len(&[$($index),*]) as u32;

            #[inline]
            fn invoke(&self, session: &mut Session, args: Args) -> Attempt<Value> {
                $(let $type = convert::to_rust(session, args.get($index), concat!("arguments[", $index, "]"))?;)*
                let mut context = Context { shared: Rc::clone(session.shared) };
                session.shared.realm.lend(session.cx, || self(&mut context, $($type),*)).deliver(session)
            }
        }
    };
}

for_each_arity!(callbacks);

/// The closure, as its function object holds it.
struct Held {
    body: Option<Body>,
    owner: Weak<Shared>,
}

impl Trace for Held {
    fn trace(&self, _: &mut Tracer) {}
}

impl Payload for Held {}

impl Drop for Held {
    fn drop(&mut self) {
        if let Some(owner) = self.owner.upgrade() {
            owner.dead_callbacks.borrow_mut().extend(self.body.take());
        }
    }
}

impl RustFunction {
    pub(crate) fn instantiate(self, session: &mut Session) -> Value {
        let held = session
            .cx
            .new_instance(None, Held { body: Some(self.body), owner: Rc::downgrade(session.shared) });
        session.cx.new_closure("", self.length, call_closure, held.into()).into()
    }
}

fn call_closure(cx: &mut Realm, _: Value, args: Args) -> jsmelt_core::Result<Value> {
    let held = cx.captured().downcast::<Held>().map(|held| held.read(cx));
    let Some((body, shared)) = held.and_then(|held| held.body.clone().zip(held.owner.upgrade())) else {
        return Err(cx.type_error("this function's context is gone"));
    };
    // The runtime is written to be left by `?`, not by unwinding, so a panic crosses it as a stop.
    match catch_unwind(AssertUnwindSafe(|| body(&mut Session { cx, shared: &shared }, args))) {
        Ok(attempt) => attempt.map_err(|fault| fault.throw(cx)),
        Err(payload) => {
            shared.panic.set(Some(payload));
            Err(cx.terminate(Termination::Exit(101)))
        }
    }
}

impl Serialize for RustFunction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Parcel::Function(self.clone()).send(serializer)
    }
}

impl fmt::Debug for RustFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RustFunction").field("length", &self.length).finish_non_exhaustive()
    }
}
