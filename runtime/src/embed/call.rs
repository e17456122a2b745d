//! The methods of classes and host modules, as the macros write them. Nothing here hands out a raw value.

use std::marker::PhantomData;
use std::rc::Rc;

use jsmelt_core::{Args, Value};
use serde::de::DeserializeOwned;

use crate::embed::convert;
use crate::embed::instance::{self, Data};
use crate::embed::session::{Attempt, Session};
use crate::{Class, Context, Instance, Result, Returned};

#[derive(Clone, Copy, PartialEq, Eq)]
#[doc(hidden)]
pub enum Role {
    Constructor,
    Method,
    Getter,
    Setter,
    /// Its body runs once, and gives its value.
    Constant,
}

#[doc(hidden)]
pub struct Member {
    pub name: &'static str,
    pub role: Role,
    pub is_static: bool,
    pub length: u32,
    /// Leaves its outcome in the call. `None` only cuts it short.
    pub body: fn(&mut Call) -> Option<()>,
}

#[doc(hidden)]
pub struct Call<'a, 'b> {
    session: &'a mut Session<'b>,
    this: Value,
    args: Args<'a>,
    outcome: Attempt<Value>,
}

impl Member {
    #[inline]
    pub(crate) fn run(&self, session: &mut Session, this: Value, args: Args) -> Attempt<Value> {
        let mut call = Call { session, this, args, outcome: Ok(Value::UNDEFINED) };
        (self.body)(&mut call);
        call.outcome
    }
}

#[doc(hidden)]
impl Call<'_, '_> {
    #[inline]
    fn keep<T>(&mut self, attempt: Attempt<T>) -> Option<T> {
        attempt.map_err(|fault| self.outcome = Err(fault)).ok()
    }

    #[inline]
    pub fn check<T>(&mut self, result: Result<T>) -> Option<T> {
        self.keep(result.map_err(Into::into))
    }

    #[inline]
    pub fn argument<T: DeserializeOwned>(&mut self, index: usize) -> Option<T> {
        let attempt = convert::argument(self.session, self.args, index);
        self.keep(attempt)
    }

    pub fn instance<T: Class>(&mut self, index: usize) -> Option<Instance<T>> {
        self.argument(index)
    }

    /// The receiver's data, for as long as the call lasts.
    #[inline]
    pub fn receiver<T: 'static>(&mut self) -> Option<Rc<Data<T>>> {
        match instance::data_of(self.session.cx, self.this) {
            None => self.this::<Instance<T>>().and(None),
            data => data,
        }
    }

    pub fn this<T: DeserializeOwned>(&mut self) -> Option<T> {
        let attempt = convert::to_rust(self.session, self.this, "this");
        self.keep(attempt)
    }

    pub fn context(&self) -> Context {
        Context { shared: Rc::clone(self.session.shared) }
    }

    #[inline]
    pub fn finish<Form, R: Returned<Form>>(&mut self, body: impl FnOnce() -> R) -> Option<()> {
        self.outcome = self.session.shared.realm.lend(self.session.cx, body).deliver(self.session);
        Some(())
    }
}

/// What a parameter `&T` borrows from: the script's instance if `T` is a class, and else, by [`AsData`], a copy.
#[doc(hidden)]
pub struct Referent<T>(PhantomData<T>);

#[doc(hidden)]
impl<T: Class> Referent<T> {
    pub fn take(call: &mut Call, index: usize) -> Option<Instance<T>> {
        call.argument(index)
    }
}

#[doc(hidden)]
pub trait AsData<T> {
    fn take(call: &mut Call, index: usize) -> Option<Instance<T>>;
}

impl<T: DeserializeOwned + 'static> AsData<T> for Referent<T> {
    fn take(call: &mut Call, index: usize) -> Option<Instance<T>> {
        call.argument(index).map(Instance::new)
    }
}

/// The result of an `async` method, unless its instance could not be borrowed.
pub struct Attempted<R>(pub Result<R>);

pub struct AttemptedForm<Form>(PhantomData<Form>);

impl<Form, R: Returned<Form>> Returned<AttemptedForm<Form>> for Attempted<R> {
    fn deliver(self, session: &mut Session) -> Attempt<Value> {
        self.0?.deliver(session)
    }
}
