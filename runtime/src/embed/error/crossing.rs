//! Turns exceptions into errors and back, so that each comes back to its own side as itself.

use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use jsmelt_core::{self as core, Attributes, Property, Realm, Symbol, Throw, Trace, Tracer, Value};

use super::{Error, ErrorKind, MOST_CAUSES, Original, snapshot};
use crate::Dialect;
use crate::embed::dialect::Semantics;
use crate::embed::held::{Held, Holdable};
use crate::embed::session::Session;

/// A host that collects its errors must not fill the heap by that.
const MOST_KEPT: usize = 16;
/// In units. A chain of causes could otherwise copy one large string many times.
const LONGEST_CAUSE: usize = 1 << 16;

/// A failure inside a realm, which becomes an [`Error`] on the way out.
pub enum Fault {
    /// The realm holds the exception.
    Thrown(Throw),
    Rust(Error),
}

#[derive(Default)]
struct Exceptions {
    /// The values of the latest errors, each with its error's token.
    kept: VecDeque<(Weak<()>, Value)>,
    /// The private name under which an exception holds the Rust error that it was made of.
    original: Option<Symbol>,
}

impl Trace for Exceptions {
    /// A value is found only through a live token, so the others may dangle.
    fn trace(&self, tracer: &mut Tracer) {
        self.kept
            .iter()
            .filter(|(token, _)| token.strong_count() > 0)
            .for_each(|(_, value)| tracer.visit(*value));
        self.original.trace(tracer);
    }
}

impl Holdable for Original {}

impl Error {
    /// Takes what the realm is throwing. It runs no script, so it cannot fail in turn.
    #[cold]
    pub(crate) fn catch(cx: &mut Realm, dialect: Dialect) -> Self {
        let (termination, location) = (cx.take_termination(), cx.throw_location());
        let thrown = cx.catch().unwrap_or_default();
        if let Some(reason) = termination {
            return Self::stopped(reason);
        }
        let (mut error, token) = (Self::read(cx, dialect, thrown, 0), Arc::new(()));
        if error.0.stack.is_empty() {
            error.0.stack = location.unwrap_or_default();
        }
        let kept = &mut cx.state::<Exceptions>().kept;
        kept.retain(|(token, _)| token.strong_count() > 0);
        kept.truncate(MOST_KEPT - 1);
        kept.push_front((Arc::downgrade(&token), thrown));
        error.0.token = Some(token);
        error
    }

    fn read(cx: &mut Realm, dialect: Dialect, thrown: Value, depth: usize) -> Self {
        let longest = if depth == 0 { usize::MAX } else { LONGEST_CAUSE };
        let cut = |cx: &mut Realm, value: Value| match value.as_string() {
            Some(text) if text.len() > longest => text.substring(cx, 0..longest).into(),
            _ => value,
        };
        let field = |cx: &mut Realm, key: &'static str| {
            thrown.as_object()?.peek(cx, key)?.value().map(|value| cut(cx, value))
        };
        let mut text = |key| Some(field(cx, key)?.as_string()?.to_rust_string(cx));
        let calls = text("stack").and_then(|stack| Some(stack[stack.find("\n    at ")? + 1..].to_string()));
        let (name, message) = match thrown.as_object().is_some_and(core::Object::is_error) {
            true => (text("name").unwrap_or_default(), text("message").unwrap_or_default()),
            false => {
                let thrown = cut(cx, thrown);
                (String::new(), dialect.describe(cx, thrown))
            }
        };
        let mut error = Self::of_kind(ErrorKind::Exception, &name, "");
        (error.0.message, error.0.stack) = (message, calls.unwrap_or_default());
        error.0.fields = snapshot::fields(cx, dialect, thrown);
        error.0.original = original_of(cx, thrown);
        let cause = field(cx, "cause")
            .filter(|cause| depth < MOST_CAUSES && !cause.is_undefined() && *cause != thrown);
        error.0.cause = cause.map(|cause| Self::read(cx, dialect, cause, depth + 1));
        error
    }

    pub(super) fn thrown_in(&self, cx: &mut Realm) -> Option<Value> {
        let own = Arc::as_ptr(self.0.token.as_ref()?);
        cx.state::<Exceptions>().kept.iter().find(|(token, _)| token.as_ptr() == own).map(|(_, value)| *value)
    }

    fn to_exception(&self, session: &mut Session) -> Value {
        if let Some(value) = self.thrown_in(session.cx) {
            return value;
        }
        let standard = match self.name() {
            "" | "Error" => Some(core::ErrorKind::Error),
            "EvalError" => Some(core::ErrorKind::EvalError),
            "RangeError" => Some(core::ErrorKind::RangeError),
            "ReferenceError" => Some(core::ErrorKind::ReferenceError),
            "SyntaxError" => Some(core::ErrorKind::SyntaxError),
            "TypeError" => Some(core::ErrorKind::TypeError),
            "URIError" => Some(core::ErrorKind::URIError),
            _ => None,
        };
        let error = session.cx.new_error(standard.unwrap_or(core::ErrorKind::Error), self.message());
        if standard.is_none() {
            let name = session.cx.new_string(self.name());
            error.init(session.cx, "name", name, Attributes::HIDDEN);
        }
        if let Some(cause) = self.cause() {
            let cause = cause.to_exception(session);
            error.init(session.cx, "cause", cause, Attributes::HIDDEN);
        }
        if let Some(original) = self.0.original.clone() {
            let (held, name) = (session.hold(None, original), original_name(session.cx));
            error.set_private(session.cx, name, Property::data(held.into(), Attributes::NONE));
        }
        error.into()
    }
}

fn original_name(cx: &mut Realm) -> Symbol {
    let name = cx.state::<Exceptions>().original.unwrap_or_else(|| {
        let description = cx.static_string("#original");
        cx.new_private_name(description)
    });
    *cx.state::<Exceptions>().original.insert(name)
}

fn original_of(cx: &mut Realm, exception: Value) -> Option<Original> {
    let name = cx.state::<Exceptions>().original?;
    let held = exception.as_object()?.get_private(cx, name)?.value()?.downcast::<Held<Original>>()?;
    held.read(cx).item.clone()
}

impl Fault {
    /// Throws this in the script. What stopped an inner script stops the outer one too.
    #[cold]
    pub fn throw(self, session: &mut Session) -> Throw {
        match self {
            Fault::Thrown(throw) => throw,
            Fault::Rust(error) if let Some(reason) = error.termination() => session.cx.terminate(reason),
            Fault::Rust(error) => {
                let exception = error.to_exception(session);
                session.cx.throw(exception)
            }
        }
    }
}

impl From<Throw> for Fault {
    fn from(throw: Throw) -> Self {
        Fault::Thrown(throw)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Fault::Rust(error)
    }
}
