//! A promise together with the means to settle it.

use jsmelt_core::{Args, Realm, Result, Value};

use super::{CONSTRUCTOR, Outcome, Promise, outcome_of, settle};

/// A promise's `resolve` and `reject`. They share a record that holds it until one is called.
fn resolving_functions(cx: &mut Realm, promise: Value) -> [Value; 2] {
    fn settle_once(cx: &mut Realm, outcome: Outcome) -> Result<Value> {
        let shared = cx.captured().scope();
        let promise = shared.get(0);
        shared.set(cx, 0, Value::UNDEFINED);
        if promise.is_object() {
            settle(cx, promise, outcome)?;
        }
        Ok(Value::UNDEFINED)
    }

    let shared = cx.new_record(&[promise]).into();
    let resolve = cx.new_closure("", 1, |cx, _, args| settle_once(cx, Ok(args.get(0))), shared);
    let reject = cx.new_closure("", 1, |cx, _, args| settle_once(cx, Err(args.get(0))), shared);
    [resolve.into(), reject.into()]
}

/// Calls an executor or a `then` with the resolving functions of `promise`.
pub(super) fn call_with_resolvers(
    cx: &mut Realm,
    promise: Value,
    function: Value,
    this: Value,
) -> Result<()> {
    let resolvers = resolving_functions(cx, promise);
    if function.call(cx, this, &resolvers).is_err() {
        let reason = cx.catch()?;
        resolvers[1].call(cx, Value::UNDEFINED, &[reason])?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub(super) struct Capability {
    pub promise: Value,
    /// A record of `resolve` and `reject`, or else the promise, for the runtime to settle once.
    pub settler: Value,
}

impl Capability {
    /// NewPromiseCapability, for a caller that settles it at most once and shows its functions to no one.
    pub fn new(cx: &mut Realm, constructor: Value) -> Result<Capability> {
        if constructor == cx.intrinsic(&CONSTRUCTOR).into() {
            Ok(Capability::plain(cx))
        } else {
            Capability::with_functions(cx, constructor)
        }
    }

    /// As `new`, for the built-in constructor.
    pub fn plain(cx: &mut Realm) -> Capability {
        let promise = Promise::create(cx).into();
        Capability { promise, settler: promise }
    }

    pub fn with_functions(cx: &mut Realm, constructor: Value) -> Result<Capability> {
        if constructor == cx.intrinsic(&CONSTRUCTOR).into() {
            let promise = Promise::create(cx).into();
            let functions = resolving_functions(cx, promise);
            return Ok(Capability { promise, settler: cx.new_record(&functions).into() });
        }
        let constructor =
            constructor.as_object().ok_or_else(|| cx.not_a(constructor, None, "constructor"))?;
        let functions = cx.new_record(&[Value::UNDEFINED; 2]);
        let executor = cx.new_closure("", 2, keep_functions, functions.into());
        let promise = constructor.construct(cx, &[executor.into()], constructor)?.into();
        if !functions.get(0).is_callable() || !functions.get(1).is_callable() {
            return Err(cx.type_error("Promise resolve or reject function is not callable"));
        }
        Ok(Capability { promise, settler: functions.into() })
    }

    /// `resolve` and `reject`, of a capability that was made with them.
    pub fn functions(self) -> [Value; 2] {
        [0, 1].map(|slot| self.settler.scope().get(slot))
    }

    /// Settles the promise by how a computation ended, and returns the promise.
    pub fn conclude(self, cx: &mut Realm, result: Result<Value>) -> Result<Value> {
        let outcome = outcome_of(cx, result)?;
        settle_through(cx, self.settler, outcome).and(Ok(self.promise))
    }
}

/// Settles a capability's promise, given its `settler`.
pub(super) fn settle_through(cx: &mut Realm, settler: Value, outcome: Outcome) -> Result<Value> {
    let Some(functions) = settler.as_scope() else {
        return settle(cx, settler, outcome).and(Ok(Value::UNDEFINED));
    };
    let (Ok(value) | Err(value)) = outcome;
    functions.get(outcome.is_err().into()).call(cx, Value::UNDEFINED, &[value])
}

fn keep_functions(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let functions = cx.captured().scope();
    if !functions.get(0).is_undefined() || !functions.get(1).is_undefined() {
        return Err(cx.type_error("Promise executor has already been invoked with non-undefined arguments"));
    }
    functions.set(cx, 0, args.get(0));
    functions.set(cx, 1, args.get(1));
    Ok(Value::UNDEFINED)
}
