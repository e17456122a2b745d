//! A value that follows asynchronous code through its promise jobs, for `AsyncLocalStorage`.

use jsmelt_core::{Realm, Result, Value};

use super::{Outcome, Reaction, Subscription};

pub fn context(cx: &mut Realm) -> Value {
    cx.async_context
}

/// Gives the one before.
pub fn enter_context(cx: &mut Realm, context: Value) -> Value {
    std::mem::replace(&mut cx.async_context, context)
}

/// `reaction`, made to run in the present context. Without one, as in most programs, it takes no more room.
#[inline]
pub(super) fn carry(cx: &mut Realm, reaction: Reaction) -> Reaction {
    if cx.async_context.is_undefined() { reaction } else { wrap(cx, reaction) }
}

#[cold]
fn wrap(cx: &mut Realm, reaction: Reaction) -> Reaction {
    let inner = cx.new_instance(None, Subscription { reaction, earlier: None });
    Reaction { run: run_inner, data: [inner.into(), cx.async_context, Value::UNDEFINED] }
}

fn run_inner(cx: &mut Realm, [inner, context, _]: [Value; 3], outcome: Outcome) -> Result<()> {
    let Reaction { run, data } = inner.downcast::<Subscription>().expect("`wrap` made it").read(cx).reaction;
    cx.async_context = context;
    run(cx, data, outcome)
}
