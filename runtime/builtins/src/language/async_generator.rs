//! Async generator objects, and the prototype of all async iterators.

use jsmelt_core::{
    Args, Attributes, Definition, Instance, Intrinsic, List, Member, Name, Payload, Realm, Result, Value,
    WellKnown, trace_fields,
};
use jsmelt_ir::{ResumeMode, Suspension};

use super::as_index;
use super::coroutine::{Coroutine, resumption};
use super::functions::{function_kind, instance_prototype, set_kind};
use crate::iterator::iterator_result;
use crate::promise::{self, Outcome, Promise, Reaction};

pub static ASYNC_ITERATOR_PROTOTYPE: Intrinsic = Intrinsic {
    create: |cx| cx.new_object(),
    members: &[
        Member::new(Name::Symbol(WellKnown::AsyncIterator), Definition::Method(0, |_, this, _| Ok(this))),
        Member::new(Name::Symbol(WellKnown::AsyncDispose), Definition::Method(0, async_dispose)),
    ],
};

function_kind!(
    ASYNC_GENERATOR_FUNCTION,
    ASYNC_GENERATOR_FUNCTION_PROTOTYPE,
    "AsyncGeneratorFunction",
    "async function*",
    &PROTOTYPE
);

static PROTOTYPE: Intrinsic = Intrinsic {
    create: |cx| {
        let parent = cx.intrinsic(&ASYNC_ITERATOR_PROTOTYPE);
        cx.new_object_with_prototype(Some(parent))
    },
    members: &[
        Member::object("constructor", &ASYNC_GENERATOR_FUNCTION_PROTOTYPE).with(Attributes::CONFIGURABLE),
        Member::method("next", 1, |cx, this, args| request(cx, this, ResumeMode::Next, args.get(0))),
        Member::method("return", 1, |cx, this, args| request(cx, this, ResumeMode::Return, args.get(0))),
        Member::method("throw", 1, |cx, this, args| request(cx, this, ResumeMode::Throw, args.get(0))),
        Member::tag("AsyncGenerator"),
    ],
};

fn async_dispose(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    promise::deferred(cx, |cx, result| match this.find_method(cx, "return")? {
        Some(method) => {
            let closed = method.call(cx, this, &[])?;
            let run = |cx: &mut Realm, [result, ..]: [Value; 3], outcome: Outcome| {
                promise::settle(cx, result, outcome.and(Ok(Value::UNDEFINED)))
            };
            promise::await_value(cx, closed, Reaction::new(run, result))
        }
        None => promise::settle(cx, result, Ok(Value::UNDEFINED)),
    })
}

struct AsyncGenerator {
    /// None once it has finished.
    body: Option<Coroutine>,
    has_started: bool,
    /// Whether the first request is being served.
    is_busy: bool,
    /// Three values for each request: its promise, mode and value.
    requests: List,
}

trace_fields!(AsyncGenerator: body, requests);

impl Payload for AsyncGenerator {}

type Handle = Instance<AsyncGenerator>;

pub fn make_async_generator_function(cx: &mut Realm, function: Value) -> Result<Value> {
    set_kind(cx, function, &ASYNC_GENERATOR_FUNCTION_PROTOTYPE, Some(&PROTOTYPE))
}

pub fn start_async_generator(cx: &mut Realm, frame: Value, resume: Value, callee: Value) -> Result<Value> {
    let (prototype, requests) = (instance_prototype(cx, callee, &PROTOTYPE)?, cx.new_list());
    let body = Some(Coroutine::new(frame, resume));
    Ok(cx
        .new_instance(Some(prototype), AsyncGenerator { body, has_started: false, is_busy: false, requests })
        .into())
}

fn request(cx: &mut Realm, this: Value, mode: ResumeMode, value: Value) -> Result<Value> {
    let Some(generator) = this.downcast::<AsyncGenerator>() else {
        return promise::deferred(cx, |cx, _| Err(cx.not_a(this, None, "async generator")));
    };
    let result = Promise::create(cx).into();
    generator.read(cx).requests.extend_from_slice(cx, &[result, (mode as i32).into(), value]);
    if !generator.read(cx).is_busy {
        serve(cx, generator)?;
    }
    Ok(result)
}

/// Serves requests until there are none, or one has to wait.
fn serve(cx: &mut Realm, generator: Handle) -> Result<()> {
    generator.write(cx).is_busy = true;
    while let [_, mode, value, ..] = *generator.read(cx).requests.as_slice() {
        let mode = [ResumeMode::Next, ResumeMode::Throw, ResumeMode::Return][as_index(mode) as usize];
        let state = generator.write(cx);
        if !std::mem::replace(&mut state.has_started, true) && mode != ResumeMode::Next {
            state.body = None;
        }
        let outcome = match (state.body, mode) {
            (Some(_), _) if run(cx, generator, mode, value)? => continue,
            (Some(_), _) => return Ok(()),
            (None, ResumeMode::Next) => Ok(Value::UNDEFINED),
            (None, ResumeMode::Throw) => Err(value),
            (None, ResumeMode::Return) => {
                match promise::await_value(cx, value, Reaction::new(awaited, generator.into())) {
                    Ok(()) => return Ok(()),
                    Err(_) => Err(cx.catch()?),
                }
            }
        };
        answer(cx, generator, outcome, true)?;
    }
    generator.write(cx).is_busy = false;
    Ok(())
}

/// Resumes the body, and says whether that answered the first request.
fn run(cx: &mut Realm, generator: Handle, mut mode: ResumeMode, mut value: Value) -> Result<bool> {
    while let Some(body) = generator.read(cx).body {
        match body.resume(cx, mode, value) {
            Ok((Some(Suspension::Await), pending)) => {
                match promise::await_value(cx, pending, Reaction::new(awaited, generator.into())) {
                    Ok(()) => return Ok(false),
                    Err(_) => (mode, value) = (ResumeMode::Throw, cx.catch()?),
                }
            }
            Ok((Some(_), yielded)) => return answer(cx, generator, Ok(yielded), false).and(Ok(true)),
            ended => {
                generator.write(cx).body = None;
                (mode, value) = resumption(promise::outcome_of(cx, ended.map(|(_, value)| value))?);
            }
        }
    }
    answer(cx, generator, if mode == ResumeMode::Throw { Err(value) } else { Ok(value) }, true).and(Ok(true))
}

/// Goes on after an `await` in the body, or of the value of a `return` that came after its end.
fn awaited(cx: &mut Realm, [generator, ..]: [Value; 3], outcome: Outcome) -> Result<()> {
    let generator = generator.downcast().expect("the reaction holds its generator");
    let (mode, value) = resumption(outcome);
    if run(cx, generator, mode, value)? { serve(cx, generator) } else { Ok(()) }
}

fn answer(cx: &mut Realm, generator: Handle, outcome: Outcome, done: bool) -> Result<()> {
    let requests = generator.read(cx).requests;
    let [result, ..] = [(); 3].map(|()| requests.shift().unwrap_or_default());
    let outcome = outcome.map(|value| iterator_result(cx, value, done));
    promise::settle(cx, result, outcome)
}
