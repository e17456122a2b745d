//! Promises, and how the runtime itself waits for them.
//!
//! A reaction is a Rust function with three values, so an `await` needs no closure, and a promise
//! that only the runtime resolves needs no resolving functions.

mod capability;
mod combinators;
mod constructor;
mod context;
mod jobs;

use jsmelt_core::{Instance, Object, Payload, Realm, Result, Value, trace_fields};

pub use self::constructor::CONSTRUCTOR;
use self::constructor::{PROTOTYPE, THEN};
pub use self::context::{context, enter_context};
pub use self::jobs::{discard_jobs, drain_jobs, enqueue, run_jobs};

/// The value that fulfils a promise, or the reason that rejects it.
pub type Outcome = std::result::Result<Value, Value>;

/// What to do once a promise settles. An error from `run` is an uncaught exception.
#[derive(Clone, Copy)]
pub struct Reaction {
    pub run: fn(&mut Realm, [Value; 3], Outcome) -> Result<()>,
    pub data: [Value; 3],
}

trace_fields!(Reaction: data);

impl Reaction {
    /// A reaction that needs only one value.
    pub fn new(run: fn(&mut Realm, [Value; 3], Outcome) -> Result<()>, value: Value) -> Reaction {
        Reaction { run, data: [value, Value::UNDEFINED, Value::UNDEFINED] }
    }
}

#[derive(Clone, Copy)]
pub enum PromiseState {
    Pending,
    Fulfilled(Value),
    Rejected(Value),
}

/// A link in a promise's chain of reactions, newest first.
#[derive(Clone, Copy)]
struct Subscription {
    reaction: Reaction,
    earlier: Option<Instance<Subscription>>,
}

trace_fields!(Subscription: reaction, earlier);

impl Payload for Subscription {}

pub struct Promise {
    /// Empty while it is pending.
    value: Value,
    is_rejected: bool,
    is_handled: bool,
    latest: Option<Subscription>,
}

trace_fields!(Promise: value, latest);

impl Payload for Promise {}

impl Promise {
    /// A pending promise.
    pub fn create(cx: &mut Realm) -> Instance<Promise> {
        let prototype = cx.intrinsic(&PROTOTYPE);
        Promise::with_prototype(cx, prototype)
    }

    fn with_prototype(cx: &mut Realm, prototype: Object) -> Instance<Promise> {
        cx.new_instance(
            Some(prototype),
            Promise { value: Value::EMPTY, is_rejected: false, is_handled: false, latest: None },
        )
    }

    fn outcome(&self) -> Option<Outcome> {
        (!self.value.is_empty()).then_some(if self.is_rejected { Err(self.value) } else { Ok(self.value) })
    }
}

fn instance(promise: Value) -> Instance<Promise> {
    promise.downcast().expect("the runtime made this promise")
}

/// Whether `value` is a promise whose `then`, `constructor` and species are all the built-in ones.
#[inline]
fn is_untouched(cx: &mut Realm, value: Value) -> bool {
    let promise = value.downcast::<Promise>().map(Instance::object).filter(|it| it.has_no_named_properties());
    promise.and_then(Object::stored_prototype).is_some_and(|prototype| {
        prototype == cx.intrinsic(&PROTOTYPE)
            && prototype.is_pristine()
            && cx.intrinsic(&CONSTRUCTOR).is_pristine()
    })
}

/// The state of `object`, if it is a promise.
pub fn inspect_state(cx: &Realm, object: Object) -> Option<PromiseState> {
    Some(match object.downcast::<Promise>()?.read(cx).outcome() {
        None => PromiseState::Pending,
        Some(Ok(value)) => PromiseState::Fulfilled(value),
        Some(Err(reason)) => PromiseState::Rejected(reason),
    })
}

/// Keeps a rejection of `promise` from being reported as unhandled.
pub fn mark_handled(cx: &mut Realm, promise: Value) {
    instance(promise).write(cx).is_handled = true;
}

/// Runs `reaction` as a job once `promise` has settled.
pub fn subscribe(cx: &mut Realm, promise: Value, reaction: Reaction) {
    add_reaction(cx, promise, reaction);
}

/// Inlined in `await`, as copying a reaction that has only just been written stalls the processor.
#[inline(always)]
fn add_reaction(cx: &mut Realm, promise: Value, reaction: Reaction) {
    let (promise, reaction) = (instance(promise), context::carry(cx, reaction));
    promise.write(cx).is_handled = true;
    if let Some(outcome) = promise.read(cx).outcome() {
        return jobs::push(cx, reaction, outcome);
    }
    let earlier = promise.read(cx).latest.map(|latest| cx.new_instance(None, latest));
    promise.write(cx).latest = Some(Subscription { reaction, earlier });
}

/// Runs `reaction` when `await value` would go on.
#[inline]
pub fn await_value(cx: &mut Realm, value: Value, reaction: Reaction) -> Result<()> {
    if is_untouched(cx, value) {
        add_reaction(cx, value, reaction);
    } else if value.is_object() {
        let constructor = cx.intrinsic(&CONSTRUCTOR);
        let promise = constructor::promise_resolve(cx, constructor.into(), value)?;
        subscribe(cx, promise, reaction);
    } else {
        jobs::push_in_context(cx, reaction, Ok(value));
    }
    Ok(())
}

/// Turns an exception into a rejection. It fails only if the script is being stopped.
pub fn outcome_of(cx: &mut Realm, result: Result<Value>) -> Result<Outcome> {
    Ok(match result {
        Ok(value) => Ok(value),
        Err(_) => Err(cx.catch()?),
    })
}

/// Resolves a promise with what a computation gave, or rejects it with what that threw.
pub fn conclude(cx: &mut Realm, promise: Value, result: Result<Value>) -> Result<()> {
    let outcome = outcome_of(cx, result)?;
    settle(cx, promise, outcome)
}

/// A new promise, which `start` arranges to settle. It is rejected if `start` throws.
pub fn deferred(cx: &mut Realm, start: impl FnOnce(&mut Realm, Value) -> Result<()>) -> Result<Value> {
    let promise = Promise::create(cx).into();
    if let Err(throw) = start(cx, promise) {
        conclude(cx, promise, Err(throw))?;
    }
    Ok(promise)
}

/// Rejects a promise, or resolves it: with a thenable, to follow that.
pub fn settle(cx: &mut Realm, promise: Value, mut outcome: Outcome) -> Result<()> {
    if let Some(thenable) = outcome.ok().filter(|value| value.is_object()) {
        let then = if thenable == promise {
            Err(cx.type_error("Chaining cycle detected for promise #<Promise>"))
        } else if is_untouched(cx, thenable) {
            Ok(cx.intrinsic(&THEN).into())
        } else {
            thenable.get_property(cx, "then")
        };
        match then {
            Ok(then) if then.is_callable() => {
                let reaction = Reaction { run: follow_thenable, data: [promise, thenable, then] };
                jobs::push_in_context(cx, reaction, outcome);
                return Ok(());
            }
            Ok(_) => {}
            Err(_) => outcome = Err(cx.catch()?),
        }
    }

    let state = instance(promise).write(cx);
    let (Ok(value) | Err(value)) = outcome;
    (state.value, state.is_rejected) = (value, outcome.is_err());
    let latest = state.latest.take();
    if outcome.is_err() && !state.is_handled {
        jobs::note_rejection(cx, instance(promise));
    }
    let (mut next, mut count) = (latest, 0);
    while let Some(Subscription { reaction, earlier }) = next {
        jobs::push(cx, reaction, outcome);
        (next, count) = (earlier.map(|earlier| *earlier.read(cx)), count + 1);
    }
    if count > 1 {
        jobs::reverse_last(cx, count);
    }
    Ok(())
}

fn follow_thenable(cx: &mut Realm, [promise, thenable, then]: [Value; 3], _: Outcome) -> Result<()> {
    if then == cx.intrinsic(&THEN).into() && is_untouched(cx, thenable) {
        subscribe(
            cx,
            thenable,
            Reaction::new(|cx, [promise, ..], outcome| settle(cx, promise, outcome), promise),
        );
        return Ok(());
    }
    capability::call_with_resolvers(cx, promise, then, thenable)
}
