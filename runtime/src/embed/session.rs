//! The way into a realm. Raw values exist only inside [`Shared::enter`]; all that leaves is Rust data
//! and rooted handles.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::resume_unwind;
use std::rc::Rc;

use jsmelt_builtins::host;
use jsmelt_core::{Realm, SharedRealm, Termination, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::embed::convert;
use crate::embed::error::Fault;
use crate::embed::roots::Roots;
use crate::embed::tasks::Tasks;
use crate::{Deadline, Dialect, Error, Interrupter, Result};

/// What a context's handles and callbacks share with it.
pub struct Shared {
    pub realm: SharedRealm,
    pub dialect: Dialect,
    pub roots: Rc<Roots>,
    pub deadline: Cell<Option<Deadline>>,
    /// Whether a script is running further up the stack.
    pub is_running: Cell<bool>,
    /// Whether an outermost call has begun and not returned. A panic in a conversion leaves it so.
    pub is_unfinished: Cell<bool>,
    /// A callback's panic, while the script between it and Rust unwinds.
    pub panic: Cell<Option<Box<dyn Any + Send>>>,
    /// What the collector is done with, and has not been dropped yet.
    pub collected: RefCell<Vec<Box<dyn Any>>>,
    pub interrupter: Interrupter,
    pub tasks: Tasks,
}

/// A realm that has been entered.
pub struct Session<'a> {
    pub cx: &'a mut Realm,
    pub shared: &'a Rc<Shared>,
}

pub type Attempt<T> = std::result::Result<T, Fault>;

struct Running<'a>(&'a Shared, bool);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.0.is_running.set(self.1);
    }
}

impl Shared {
    #[inline]
    pub fn enter<T>(self: &Rc<Self>, body: impl FnOnce(&mut Session) -> Attempt<T>) -> Result<T> {
        let running = Running(self, self.is_running.replace(true));
        let is_outermost = !running.1;
        let run = |cx: &mut Realm| {
            if is_outermost {
                if self.is_unfinished.replace(true) {
                    host::discard_jobs(cx);
                }
                cx.lift_deadline();
                self.deadline.get().and_then(Deadline::moment).inspect(|&moment| cx.set_deadline(moment));
            }
            let mut session = Session { cx, shared: self };
            let attempt =
                body(&mut session).and_then(|result| session.run_jobs(is_outermost).map(|()| result));
            let result = attempt.map_err(|fault| self.fail(cx, fault, is_outermost));
            self.is_unfinished.set(!is_outermost);
            result
        };
        let result = self.realm.with(|cx| cx.enter(run));
        drop(running);
        self.tidy();
        result.unwrap_or_else(|| Err(Error::misuse("the context is busy converting a value")))
    }

    /// The error of a call, which leaves no job or rejection for the next.
    #[cold]
    fn fail(&self, cx: &mut Realm, fault: Fault, is_outermost: bool) -> Error {
        let error = match fault {
            Fault::Thrown(_) => Error::catch(cx, self.dialect),
            Fault::Rust(error) => error,
        };
        if !is_outermost {
            return error;
        }
        if error.termination().is_some() {
            host::discard_jobs(cx);
        } else if let Some(exit @ Termination::Exit(_)) = host::finish_failed_call(cx) {
            return Error::stopped(exit);
        }
        error
    }

    #[inline]
    fn tidy(&self) {
        if let Some(payload) = self.panic.take() {
            resume_unwind(payload);
        }
        if self.has_collected() {
            self.drop_collected();
        }
    }
}

impl Session<'_> {
    #[inline]
    fn run_jobs(&mut self, is_outermost: bool) -> Attempt<()> {
        if is_outermost {
            host::run_jobs(self.cx)?;
        }
        // A limit can strike where nothing can fail, such as while a value is described.
        self.cx.termination().map_or(Ok(()), |reason| Err(self.cx.terminate(reason).into()))
    }

    pub fn dialect(&self) -> Dialect {
        self.shared.dialect
    }

    /// `things` are what the small dialects lack.
    pub fn require_javascript(&self, things: &str) -> Attempt<()> {
        match self.dialect() {
            Dialect::Js => Ok(()),
            other => Err(Error::conversion(format_args!("{other} has no {things}")).into()),
        }
    }

    #[inline]
    pub fn import(&mut self, value: &(impl Serialize + ?Sized)) -> Attempt<Value> {
        convert::to_script(self, value)
    }

    #[inline]
    pub fn export<T: DeserializeOwned>(&mut self, value: Value) -> Attempt<T> {
        convert::to_rust(self, value, "")
    }
}
