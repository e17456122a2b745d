//! Generator objects.

use jsmelt_core::{
    Attributes, Instance, Intrinsic, Member, Object, Payload, Realm, Result, Value, trace_fields,
};
use jsmelt_ir::{ResumeMode, Suspension};

use super::coroutine::{Coroutine, Stop};
use super::functions::{function_kind, instance_prototype, set_kind};
use crate::iterator::cursor::result_value;
use crate::iterator::{ITERATOR_PROTOTYPE, NativeIterator, add_shortcut, iterator_result};

function_kind!(
    GENERATOR_FUNCTION,
    GENERATOR_FUNCTION_PROTOTYPE,
    "GeneratorFunction",
    "function*",
    &PROTOTYPE
);

static PROTOTYPE: Intrinsic = Intrinsic {
    create: |cx| {
        let parent = cx.intrinsic(&ITERATOR_PROTOTYPE);
        cx.new_object_with_prototype(Some(parent))
    },
    members: &[
        Member::object("constructor", &GENERATOR_FUNCTION_PROTOTYPE).with(Attributes::CONFIGURABLE),
        Member::object("next", &NEXT),
        Member::method("return", 1, |cx, this, args| method(cx, this, ResumeMode::Return, args.get(0))),
        Member::method("throw", 1, |cx, this, args| method(cx, this, ResumeMode::Throw, args.get(0))),
        Member::tag("Generator"),
    ],
};

static NEXT: Intrinsic = Intrinsic {
    create: |cx| {
        let next = cx.new_native("next", 1, |cx, this, args| method(cx, this, ResumeMode::Next, args.get(0)));
        add_shortcut::<Generator>(cx, next)
    },
    members: &[],
};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Fresh,
    Suspended,
    Running,
}

struct Generator {
    /// None once it has finished.
    body: Option<Coroutine>,
    state: State,
}

trace_fields!(Generator: body);

impl Payload for Generator {}

pub fn make_generator_function(cx: &mut Realm, function: Value) -> Result<Value> {
    set_kind(cx, function, &GENERATOR_FUNCTION_PROTOTYPE, Some(&PROTOTYPE))
}

pub fn start_generator(cx: &mut Realm, frame: Value, resume: Value, callee: Value) -> Result<Value> {
    let prototype = instance_prototype(cx, callee, &PROTOTYPE)?;
    let generator = Generator { body: Some(Coroutine::new(frame, resume)), state: State::Fresh };
    Ok(cx.new_instance(Some(prototype), generator).into())
}

pub fn is_generator(object: Object) -> bool {
    object.downcast::<Generator>().is_some()
}

#[inline]
fn resume(cx: &mut Realm, generator: Instance<Generator>, mode: ResumeMode, value: Value) -> Result<Stop> {
    let Generator { body, state } = *generator.read(cx);
    if state == State::Running {
        return Err(cx.type_error("Generator is already running"));
    }
    let Some(body) = body.filter(|_| state == State::Suspended || mode == ResumeMode::Next) else {
        generator.write_untraced(cx).body = None;
        return match mode {
            ResumeMode::Next => Ok((None, Value::UNDEFINED)),
            ResumeMode::Return => Ok((None, value)),
            ResumeMode::Throw => Err(cx.throw(value)),
        };
    };
    generator.write_untraced(cx).state = State::Running;
    let stop = body.resume(cx, mode, value);
    *generator.write_untraced(cx) =
        Generator { body: matches!(stop, Ok((Some(_), _))).then_some(body), state: State::Suspended };
    stop
}

fn method(cx: &mut Realm, this: Value, mode: ResumeMode, value: Value) -> Result<Value> {
    let generator = this.downcast().ok_or_else(|| cx.not_a(this, None, "generator"))?;
    Ok(match resume(cx, generator, mode, value)? {
        (Some(Suspension::Delegate), result) => result,
        (suspension, value) => iterator_result(cx, value, suspension.is_none()),
    })
}

impl NativeIterator for Generator {
    const NAME: &'static str = "Generator";

    #[inline]
    fn step(cx: &mut Realm, this: Instance<Self>) -> Result<Option<Value>> {
        match resume(cx, this, ResumeMode::Next, Value::UNDEFINED)? {
            (Some(Suspension::Delegate), result) => result_value(cx, result),
            (suspension, value) => Ok(suspension.and(Some(value))),
        }
    }
}
