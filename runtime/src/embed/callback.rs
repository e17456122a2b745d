//! Rust closures as script functions.

use std::any::Any;
use std::cell::RefCell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use jsmelt_core::{Args, Constructor, NativeSpec, Object, Realm, Termination, Value};
use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};

use crate::embed::arguments::for_each_arity;
use crate::embed::convert::{self, Parcel};
use crate::embed::held::{Held, Holdable};
use crate::embed::session::{Attempt, Session};
use crate::{Context, Error};

/// It takes the receiver and the arguments.
pub type Body = Rc<dyn Fn(&mut Session, Value, Args) -> Attempt<Value>>;

impl Holdable for Body {}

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
/// If it returns a future of either, the script gets a promise; see [`Promise`](crate::Promise). For
/// parameters such as `&str` use the macro `function!`, and for a closure that changes its state, [`function_mut`].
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
    RustFunction { body: Rc::new(move |session, _, args| closure.invoke(session, args)), length: F::LENGTH }
}

/// As [`function`], for a closure that changes what it has captured. A call of it from inside itself throws.
///
/// ```
/// let mut total = 0;
/// let add = jsmelt::function_mut(move |n: u32| {
///     total += n;
///     total
/// });
/// assert_eq!(jsmelt::js! { const add = @{add}; add(1); add(2) }.ok(), Some(3));
/// ```
pub fn function_mut<Signature, F: CallbackMut<Signature>>(closure: F) -> RustFunction {
    let closure = RefCell::new(closure);
    let body = move |session: &mut Session, _, args: Args| match closure.try_borrow_mut() {
        Ok(mut closure) => closure.invoke_mut(session, args),
        Err(_) => {
            Err(Error::misuse("this function changes its state, so it cannot be called while it runs").into())
        }
    };
    RustFunction { body: Rc::new(body), length: F::LENGTH }
}

/// The closures that [`function_mut`] takes. `Signature` is inferred.
pub trait CallbackMut<Signature>: 'static {
    #[doc(hidden)]
    const LENGTH: u32;
    #[doc(hidden)]
    fn invoke_mut(&mut self, session: &mut Session, args: Args) -> Attempt<Value>;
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
        let value = self.map_err(|error| match (&error as &dyn Any).downcast_ref::<Error>() {
            Some(own) => own.clone(),
            None => Error::wrap_local(Box::new(error)),
        })?;
        convert::result_to_script(session, &value)
    }
}

macro_rules! boxed_errors {
    ($($error:ty => $wrap:ident),*) => {$(
        impl<T: Serialize> Returned<Boxed> for Result<T, Box<$error>> {
            fn deliver(self, session: &mut Session) -> Attempt<Value> {
                let value = self.map_err(|error| error.downcast().map_or_else(Error::$wrap, |own| *own))?;
                convert::result_to_script(session, &value)
            }
        }
    )*};
}

boxed_errors!(dyn std::error::Error => wrap_local, dyn std::error::Error + Send + Sync => wrap);

macro_rules! callbacks {
    ($($type:ident $index:tt)*) => {
        callbacks!(@ Callback Fn invoke (&Self) $($type $index)*);
        callbacks!(@ CallbackMut FnMut invoke_mut (&mut Self) $($type $index)*);
    };
    (@ $trait:ident $kind:ident $invoke:ident ($receiver:ty) $($type:ident $index:tt)*) => {
        #[allow(non_snake_case, unused_variables)]
        impl<Closure, Out, Form, $($type),*> $trait<(Plain, Form, $($type,)*)> for Closure
        where
            Closure: $kind($($type),*) -> Out + 'static,
            Out: Returned<Form>,
            $($type: DeserializeOwned,)*
        {
            const LENGTH: u32 = <[u32]>::len(&[$($index),*]) as u32;

            #[inline]
            fn $invoke(self: $receiver, session: &mut Session, args: Args) -> Attempt<Value> {
                $(let $type = convert::argument(session, args, $index)?;)*
                session.shared.realm.lend(session.cx, || self($($type),*)).deliver(session)
            }
        }

        #[allow(non_snake_case, unused_variables)]
        impl<Closure, Out, Form, $($type),*> $trait<(WithContext, Form, $($type,)*)> for Closure
        where
            Closure: $kind(&mut Context, $($type),*) -> Out + 'static,
            Out: Returned<Form>,
            $($type: DeserializeOwned,)*
        {
            const LENGTH: u32 = <[u32]>::len(&[$($index),*]) as u32;

            #[inline]
            fn $invoke(self: $receiver, session: &mut Session, args: Args) -> Attempt<Value> {
                $(let $type = convert::argument(session, args, $index)?;)*
                let mut context = Context { shared: Rc::clone(session.shared) };
                session.shared.realm.lend(session.cx, || self(&mut context, $($type),*)).deliver(session)
            }
        }
    };
}

for_each_arity!(callbacks);

impl Session<'_> {
    pub(crate) fn new_function(
        &mut self,
        name: &str,
        length: u32,
        constructor: Constructor,
        body: Body,
    ) -> Object {
        let (held, name) = (self.hold(None, body), self.cx.new_string(name));
        self.cx.new_function(
            NativeSpec { constructor, ..NativeSpec::method(name, length, call_body) },
            held.into(),
        )
    }
}

impl RustFunction {
    pub(crate) fn instantiate(self, session: &mut Session) -> Value {
        session.new_function("", self.length, Constructor::None, self.body).into()
    }
}

fn call_body(cx: &mut Realm, this: Value, args: Args) -> jsmelt_core::Result<Value> {
    // A script that spends its time in callbacks may have no loop of its own.
    cx.tick()?;
    let held = cx.captured().downcast::<Held<Body>>().map(|held| held.read(cx));
    let Some((body, shared)) = held.and_then(|held| held.item.clone().zip(held.owner.upgrade())) else {
        return Err(cx.type_error("this function's context is gone"));
    };
    let run = || {
        if shared.has_collected() {
            shared.realm.lend(cx, || shared.drop_collected());
        }
        let session = &mut Session { cx, shared: &shared };
        body(session, this, args).map_err(|fault| fault.throw(session))
    };
    // The runtime is written to be left by `?`, not by unwinding, so a panic crosses it as a stop.
    catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|payload| {
        shared.panic.set(Some(payload));
        Err(cx.terminate(Termination::Exit(101)))
    })
}

impl Serialize for RustFunction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let function = self.clone();
        Parcel::maker(move |session| Ok(function.instantiate(session))).send(serializer)
    }
}

impl fmt::Debug for RustFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RustFunction").field("length", &self.length).finish_non_exhaustive()
    }
}
