//! Runs the state machines that the compiler makes of generators, async functions and modules.

use jsmelt_core::{Realm, Result, Scope, Value, trace_fields};
use jsmelt_ir::{ResumeMode, Suspension};

use crate::promise::{self, Outcome, Promise, Reaction};

#[derive(Clone, Copy)]
pub(super) struct Coroutine {
    frame: Scope,
    resume: Value,
}

trace_fields!(Coroutine: frame, resume);

/// Why a coroutine stopped, unless it threw: it returned, if there is no suspension.
pub(super) type Stop = (Option<Suspension>, Value);

impl Coroutine {
    pub fn new(frame: Value, resume: Value) -> Self {
        Coroutine { frame: frame.scope(), resume }
    }

    #[inline]
    pub fn resume(self, cx: &mut Realm, mode: ResumeMode, value: Value) -> Result<Stop> {
        let state = self.frame.get(0).as_int().unwrap_or(0);
        self.frame.set(cx, 0, Value::int(0));
        let value = self.resume.call(cx, Value::UNDEFINED, &[state.into(), (mode as i32).into(), value])?;
        Ok((Suspension::of_state(self.frame.get(0).as_int().unwrap_or(0)), value))
    }

    /// Runs as an async function's body, and returns the promise of its result.
    pub fn run_async(self, cx: &mut Realm) -> Result<Value> {
        let result = Promise::create(cx).into();
        proceed(cx, [self.frame.into(), self.resume, result], Ok(Value::UNDEFINED))?;
        Ok(result)
    }
}

pub(super) fn resumption(outcome: Outcome) -> (ResumeMode, Value) {
    match outcome {
        Ok(value) => (ResumeMode::Next, value),
        Err(reason) => (ResumeMode::Throw, reason),
    }
}

pub fn start_async(cx: &mut Realm, frame: Value, resume: Value) -> Result<Value> {
    Coroutine::new(frame, resume).run_async(cx)
}

/// Resumes an async function with the outcome of what it awaited.
fn proceed(cx: &mut Realm, [frame, resume, result]: [Value; 3], mut outcome: Outcome) -> Result<()> {
    loop {
        let (mode, value) = resumption(outcome);
        match Coroutine::new(frame, resume).resume(cx, mode, value) {
            Ok((Some(_), awaited)) => {
                match promise::await_value(
                    cx,
                    awaited,
                    Reaction { run: proceed, data: [frame, resume, result] },
                ) {
                    Ok(()) => return Ok(()),
                    Err(_) => outcome = Err(cx.catch()?),
                }
            }
            ended => return promise::conclude(cx, result, ended.map(|(_, value)| value)),
        }
    }
}
