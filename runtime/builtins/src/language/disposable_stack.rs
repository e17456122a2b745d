//! `DisposableStack` and `AsyncDisposableStack`.

use jsmelt_core::{
    Args, Attributes, Definition, Instance, Intrinsic, Member, Name, Payload, Realm, Result, Value,
    WellKnown, trace_fields,
};

use super::resources::{Disposal, push_resource};
use super::{DONE, add_resource, dispose_resources, new_resources, suppress_error};
use crate::promise::{self, Outcome, Reaction};

struct Stack {
    /// None once it is disposed.
    resources: Option<Value>,
    is_async: bool,
}

trace_fields!(Stack: resources);

impl Payload for Stack {}

macro_rules! stack_class {
    ($constructor:ident, $prototype:ident, $disposer:ident, $name:literal, $is_async:literal, $method:literal, $symbol:ident, $dispose:ident) => {
        pub static $constructor: Intrinsic = Intrinsic {
            create: |cx| cx.new_constructor($name, 0, construct::<$is_async>),
            members: &[Member::object("prototype", &$prototype).with(Attributes::NONE)],
        };

        static $disposer: Intrinsic =
            Intrinsic { create: |cx| cx.new_native($method, 0, $dispose), members: &[] };

        static $prototype: Intrinsic = Intrinsic {
            create: |cx| cx.new_object(),
            members: &[
                Member::object("constructor", &$constructor),
                Member::method("use", 1, acquire::<$is_async>),
                Member::object($method, &$disposer),
                Member::method("adopt", 2, adopt::<$is_async>),
                Member::method("defer", 1, defer::<$is_async>),
                Member::method("move", 0, transfer::<$is_async>),
                Member::getter("disposed", |cx, this, _| {
                    Ok(stack::<$is_async>(cx, this)?.read(cx).resources.is_none().into())
                }),
                Member::new(Name::Symbol(WellKnown::$symbol), Definition::Object(&$disposer)),
                Member::tag($name),
            ],
        };
    };
}

stack_class!(DISPOSABLE_STACK, PROTOTYPE, DISPOSE, "DisposableStack", false, "dispose", Dispose, dispose);
stack_class!(
    ASYNC_DISPOSABLE_STACK,
    ASYNC_PROTOTYPE,
    DISPOSE_ASYNC,
    "AsyncDisposableStack",
    true,
    "disposeAsync",
    AsyncDispose,
    dispose_async
);

fn class(is_async: bool) -> (&'static str, &'static Intrinsic, Disposal) {
    if is_async {
        ("AsyncDisposableStack", &ASYNC_PROTOTYPE, Disposal::Async)
    } else {
        ("DisposableStack", &PROTOTYPE, Disposal::Sync)
    }
}

fn construct<const ASYNC: bool>(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    let (name, prototype, _) = class(ASYNC);
    if cx.new_target().is_undefined() {
        return Err(cx.type_error(format_args!("Constructor {name} requires 'new'")));
    }
    let (prototype, resources) = (cx.prototype_for_new(prototype)?, new_resources(cx)?);
    Ok(cx.new_instance(Some(prototype), Stack { resources: Some(resources), is_async: ASYNC }).into())
}

fn stack<const ASYNC: bool>(cx: &mut Realm, this: Value) -> Result<Instance<Stack>> {
    let stack = this.downcast::<Stack>().filter(|stack| stack.read(cx).is_async == ASYNC);
    stack.ok_or_else(|| cx.not_a(this, None, class(ASYNC).0))
}

fn open_resources<const ASYNC: bool>(cx: &mut Realm, this: Value) -> Result<Value> {
    let resources = stack::<ASYNC>(cx, this)?.read(cx).resources;
    resources.ok_or_else(|| cx.reference_error(format_args!("This {} is already disposed", class(ASYNC).0)))
}

fn acquire<const ASYNC: bool>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let resources = open_resources::<ASYNC>(cx, this)?;
    add_resource(cx, resources, args.get(0), ASYNC.into()).and(Ok(args.get(0)))
}

fn adopt<const ASYNC: bool>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let resources = open_resources::<ASYNC>(cx, this)?;
    let captured = [args.get(1).require_callable(cx)?, args.get(0)];
    let captured = cx.new_record(&captured).into();
    let call = |cx: &mut Realm, _: Value, _: Args| {
        let captured = cx.captured().scope();
        captured.get(0).call(cx, Value::UNDEFINED, &[captured.get(1)])
    };
    let method = cx.new_closure("", 0, call, captured);
    push_resource(cx, resources, Value::UNDEFINED, method.into(), class(ASYNC).2);
    Ok(args.get(0))
}

fn defer<const ASYNC: bool>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (resources, method) = (open_resources::<ASYNC>(cx, this)?, args.get(0).require_callable(cx)?);
    push_resource(cx, resources, Value::UNDEFINED, method, class(ASYNC).2);
    DONE
}

fn transfer<const ASYNC: bool>(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let resources = Some(open_resources::<ASYNC>(cx, this)?);
    stack::<ASYNC>(cx, this)?.write(cx).resources = None;
    let prototype = cx.intrinsic(class(ASYNC).1);
    Ok(cx.new_instance(Some(prototype), Stack { resources, is_async: ASYNC }).into())
}

/// `error` on top of the `earlier` one, which is empty if there was none.
fn combine(cx: &mut Realm, error: Value, earlier: Value) -> Result<Value> {
    if earlier.is_empty() { Ok(error) } else { suppress_error(cx, error, earlier) }
}

fn dispose(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let Some(resources) = stack::<false>(cx, this)?.write(cx).resources.take() else { return DONE };
    let mut error = Value::EMPTY;
    while dispose_resources(cx, resources).is_err() {
        let latest = cx.catch()?;
        error = combine(cx, latest, error)?;
    }
    if error.is_empty() { DONE } else { Err(cx.throw(error)) }
}

fn dispose_async(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    promise::deferred(cx, |cx, result| match stack::<true>(cx, this)?.write(cx).resources.take() {
        Some(resources) => dispose_further(cx, [result, resources, Value::EMPTY], Ok(Value::UNDEFINED)),
        None => promise::settle(cx, result, Ok(Value::UNDEFINED)),
    })
}

fn dispose_further(
    cx: &mut Realm,
    [result, resources, mut error]: [Value; 3],
    mut outcome: Outcome,
) -> Result<()> {
    loop {
        if let Err(latest) = outcome {
            error = combine(cx, latest, error)?;
        }
        let step = dispose_resources(cx, resources).and_then(|pending| match pending {
            Value::EMPTY => {
                promise::settle(cx, result, if error.is_empty() { Ok(Value::UNDEFINED) } else { Err(error) })
            }
            _ => promise::await_value(
                cx,
                pending,
                Reaction { run: dispose_further, data: [result, resources, error] },
            ),
        });
        match step {
            Ok(()) => return Ok(()),
            Err(_) => outcome = Err(cx.catch()?),
        }
    }
}
