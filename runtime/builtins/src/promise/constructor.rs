//! `Promise` and its prototype.

use jsmelt_core::{Args, Attributes, Definition, Intrinsic, Member, Name, Realm, Result, Value, WellKnown};

use super::capability::{Capability, call_with_resolvers, settle_through};
use super::combinators::{Combinator, combine};
use super::{Outcome, Promise, Reaction, is_untouched, outcome_of, subscribe};
use crate::support::species_constructor;

pub static CONSTRUCTOR: Intrinsic = Intrinsic {
    create: |cx| cx.new_constructor("Promise", 1, construct),
    members: &[
        Member::object("prototype", &PROTOTYPE).with(Attributes::NONE),
        Member::method("all", 1, |cx, this, args| combine(cx, this, args.get(0), Combinator::All)),
        Member::method("allSettled", 1, |cx, this, args| {
            combine(cx, this, args.get(0), Combinator::AllSettled)
        }),
        Member::method("any", 1, |cx, this, args| combine(cx, this, args.get(0), Combinator::Any)),
        Member::method("resolve", 1, resolve),
        Member::method("withResolvers", 0, with_resolvers),
        Member::method("race", 1, |cx, this, args| combine(cx, this, args.get(0), Combinator::Race)),
        Member::method("reject", 1, reject),
        Member::method("try", 1, attempt),
        Member::new(Name::Symbol(WellKnown::Species), Definition::Accessor(|_, this, _| Ok(this), None)),
    ],
};

pub(super) static PROTOTYPE: Intrinsic = Intrinsic {
    create: |cx| cx.new_object(),
    members: &[
        Member::object("constructor", &CONSTRUCTOR),
        Member::object("then", &THEN),
        Member::method("catch", 1, |cx, this, args| {
            this.invoke(cx, "then", &[Value::UNDEFINED, args.get(0)])
        }),
        Member::method("finally", 1, finally),
        Member::tag("Promise"),
    ],
};

pub(super) static THEN: Intrinsic = Intrinsic { create: |cx| cx.new_native("then", 2, then), members: &[] };

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if cx.new_target().is_undefined() {
        return Err(cx.type_error("Promise constructor cannot be invoked without 'new'"));
    }
    let executor = args.get(0);
    if !executor.is_callable() {
        let executor = executor.describe(cx);
        return Err(cx.type_error(format_args!("Promise resolver {executor} is not a function")));
    }
    let prototype = cx.prototype_for_new(&PROTOTYPE)?;
    let promise = Promise::with_prototype(cx, prototype).into();
    call_with_resolvers(cx, promise, executor, Value::UNDEFINED).and(Ok(promise))
}

/// PromiseResolve.
pub(super) fn promise_resolve(cx: &mut Realm, constructor: Value, value: Value) -> Result<Value> {
    if is_untouched(cx, value) && constructor == cx.intrinsic(&CONSTRUCTOR).into() {
        return Ok(value);
    }
    if value.downcast::<Promise>().is_some() && value.get_property(cx, "constructor")? == constructor {
        return Ok(value);
    }
    Capability::new(cx, constructor)?.conclude(cx, Ok(value))
}

fn resolve(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    if this.is_object() {
        promise_resolve(cx, this, args.get(0))
    } else {
        Err(cx.not_a(this, None, "constructor"))
    }
}

fn reject(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let capability = Capability::new(cx, this)?;
    settle_through(cx, capability.settler, Err(args.get(0))).and(Ok(capability.promise))
}

fn attempt(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let capability = Capability::new(cx, this)?;
    let result = args.get(0).call(cx, Value::UNDEFINED, args.rest(1));
    capability.conclude(cx, result)
}

fn with_resolvers(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let capability = Capability::with_functions(cx, this)?;
    let ([resolve, reject], result) = (capability.functions(), cx.new_object());
    for (name, value) in [("promise", capability.promise), ("resolve", resolve), ("reject", reject)] {
        result.init(cx, name, value, Attributes::ALL);
    }
    Ok(result.into())
}

fn then(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let promise = this.downcast::<Promise>().ok_or_else(|| cx.not_a(this, None, "promise"))?;
    let derived = if is_untouched(cx, this) {
        Capability::plain(cx)
    } else {
        let constructor = species_constructor(cx, promise.object(), &CONSTRUCTOR)?;
        Capability::new(cx, constructor.into())?
    };
    subscribe(cx, this, Reaction { run: run_handler, data: [args.get(0), args.get(1), derived.settler] });
    Ok(derived.promise)
}

fn run_handler(
    cx: &mut Realm,
    [on_fulfilled, on_rejected, settler]: [Value; 3],
    mut outcome: Outcome,
) -> Result<()> {
    let (handler, value) = outcome.map_or_else(|reason| (on_rejected, reason), |value| (on_fulfilled, value));
    if handler.is_callable() {
        let result = handler.call(cx, Value::UNDEFINED, &[value]);
        outcome = outcome_of(cx, result)?;
    }
    settle_through(cx, settler, outcome).map(drop)
}

fn finally(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let promise = this.as_object().ok_or_else(|| cx.not_a(this, None, "promise"))?;
    let (constructor, callback) = (species_constructor(cx, promise, &CONSTRUCTOR)?, args.get(0));
    if !callback.is_callable() {
        return this.invoke(cx, "then", &[callback, callback]);
    }
    let captured = cx.new_record(&[callback, constructor.into()]).into();
    let on_fulfilled =
        cx.new_closure("", 1, |cx, _, args| run_finally(cx, args, |cx, _, _| Ok(cx.captured())), captured);
    let on_rejected = cx.new_closure(
        "",
        1,
        |cx, _, args| run_finally(cx, args, |cx, _, _| Err(cx.throw(cx.captured()))),
        captured,
    );
    this.invoke(cx, "then", &[on_fulfilled.into(), on_rejected.into()])
}

/// Calls the callback of `finally`, waits for its result, and then has `repeat` give the old outcome.
fn run_finally(cx: &mut Realm, args: Args, repeat: jsmelt_core::NativeFn) -> Result<Value> {
    let captured = cx.captured().scope();
    let result = captured.get(0).call(cx, Value::UNDEFINED, &[])?;
    let (promise, repeat) =
        (promise_resolve(cx, captured.get(1), result)?, cx.new_closure("", 0, repeat, args.get(0)));
    promise.invoke(cx, "then", &[repeat.into()])
}
