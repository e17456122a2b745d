//! What runs a program: making its realm, running its jobs, and reporting how it ended.

use std::process::ExitCode;
use std::time::Duration;

use jsmelt_core::{Code, Termination, Trust};

use crate::collections::weak;
use crate::linking::{self, Hook, Part};
use crate::support::*;
use crate::{CORE, global, output, promise};

/// Node's status for a module that can never finish.
const UNSETTLED_AWAIT: u8 = 13;
const OUT_OF_MEMORY: &str = "The script ran out of memory";

/// A realm with the library that every program has, and these parts.
pub fn new_realm(linked: &[&'static Part], trust: Trust) -> Box<Realm> {
    let mut cx = Realm::new(&CORE, trust);
    cx.global_object().install(&mut cx, global::GLOBALS);
    linked.iter().for_each(|part| linking::install(&mut cx, part));
    cx
}

/// Asks the event loop, if there is one, about an event. Without one the answer is `undefined`.
fn notify(cx: &mut Realm, event: &'static str, detail: Value) -> Result<Value> {
    let Some(hook) = Hook::NotifyHost.find(cx) else { return Ok(Value::UNDEFINED) };
    let event = cx.static_string(event).into();
    hook(cx, Value::UNDEFINED, Args::new(&[event, detail]))
}

/// Runs queued jobs until there are none.
pub fn run_jobs(cx: &mut Realm) -> Result<()> {
    notify(cx, "ticks", Value::UNDEFINED)?;
    loop {
        promise::drain_jobs(cx)?;
        if notify(cx, "ticks", Value::UNDEFINED)?.to_boolean() {
            continue;
        }
        // With nothing queued, this can only report a rejection that no job has handled.
        if let Err(throw) = promise::run_jobs(cx) {
            offer_exception(cx, "rejected", throw)?;
        } else if !(weak::clean_up(cx)? || expire_wait(cx)?) {
            return Ok(());
        }
    }
}

/// Ends a call that has failed, so that the next one finds nothing queued. Its jobs still run, as
/// other promises may depend on them, but their failures go unreported. Returns what stopped them.
pub fn finish_failed_call(cx: &mut Realm) -> Option<Termination> {
    // On a stack with no room left, the queue itself fails, and would never empty.
    const MOST_FAILURES: usize = 1000;
    for _ in 0..MOST_FAILURES {
        if run_jobs(cx).is_ok() {
            return None;
        }
        if cx.catch().is_err() {
            break;
        }
    }
    let reason = cx.take_termination();
    discard_jobs(cx);
    reason
}

/// Forgets what a script that was stopped had queued. It also lifts the deadline, which may have passed.
pub fn discard_jobs(cx: &mut Realm) {
    promise::discard_jobs(cx);
    cx.lift_deadline();
    if notify(cx, "discard", Value::UNDEFINED).is_err() {
        cx.take_termination();
        let _ = cx.catch();
    }
}

/// Lets the script's own handler take the exception in flight, and throws it again if none does.
fn offer_exception(cx: &mut Realm, event: &'static str, throw: Throw) -> Result<()> {
    if Hook::NotifyHost.find(cx).is_none() {
        return Err(throw);
    }
    let exception = cx.catch()?;
    if notify(cx, event, exception)?.to_boolean() { Ok(()) } else { Err(cx.throw(exception)) }
}

fn expire_wait(cx: &mut Realm) -> Result<bool> {
    Hook::ExpireWait
        .find(cx)
        .map_or(Ok(false), |expire| expire(cx, Value::UNDEFINED, Args::new(&[])).map(Value::to_boolean))
}

type Show = fn(&mut Realm, Value) -> Result<String>;

#[derive(Default)]
struct ThrownValueStyle(Option<Show>);

impl Trace for ThrownValueStyle {
    fn trace(&self, _: &mut Tracer) {}
}

/// For a dialect whose values are not written as JavaScript's are. Errors keep their usual form.
pub fn show_thrown_values_with(cx: &mut Realm, show: Show) {
    cx.state::<ThrownValueStyle>().0 = Some(show);
}

/// How an uncaught exception is shown: an error with its stack, and anything else with its origin.
pub fn describe_exception(cx: &mut Realm, exception: Value) -> String {
    let (location, is_error) = (cx.throw_location(), exception.as_object().is_some_and(Object::is_error));
    let show = cx.state::<ThrownValueStyle>().0.filter(|_| !is_error).unwrap_or(crate::inspect);
    let text = show(cx, exception).unwrap_or_else(|_| exception.describe(cx));
    if is_error {
        return text;
    }
    format!("Uncaught {text}{}", location.map(|line| format!("\n{line}")).unwrap_or_default())
}

/// Shows why the script stopped, and returns the status to exit with.
pub fn report_failure(cx: &mut Realm) -> ExitCode {
    let message = match (cx.catch(), cx.take_termination()) {
        (_, Some(Termination::Exit(status))) => return ExitCode::from(status as u8),
        (_, Some(Termination::Deadline | Termination::Interrupted)) => {
            "The script ran out of time".to_owned()
        }
        (Ok(exception), None) => describe_exception(cx, exception),
        _ => OUT_OF_MEMORY.to_owned(),
    };
    output::warn(&message);
    ExitCode::FAILURE
}

/// Runs one task and the jobs that it leaves. The script's own handler may take an exception from them.
fn run_task(cx: &mut Realm, task: impl FnOnce(&mut Realm) -> Result<Value>) -> Result<Value> {
    let mut outcome = task(cx).and_then(|result| run_jobs(cx).map(|()| result));
    while let Err(throw) = outcome {
        offer_exception(cx, "uncaught", throw)?;
        outcome = run_jobs(cx).map(|()| Value::TRUE);
    }
    outcome
}

/// Runs the event loop until it has nothing to wait for.
pub fn run_events(cx: &mut Realm) -> Result<()> {
    while run_task(cx, |cx| notify(cx, "turn", Value::TRUE))?.to_boolean() {}
    Ok(())
}

/// What the event loop did when it was not allowed to wait.
pub enum Turn {
    Ran,
    /// It has more to do after this long.
    Waits(Duration),
    Idle,
}

/// Runs the event loop's next task, if one is due.
pub fn turn_without_waiting(cx: &mut Realm) -> Result<Turn> {
    let answer = run_task(cx, |cx| notify(cx, "turn", Value::FALSE))?;
    Ok(match answer.as_number() {
        Some(milliseconds) => {
            Turn::Waits(Duration::try_from_secs_f64(milliseconds / 1e3).unwrap_or_default())
        }
        None if answer.to_boolean() => Turn::Ran,
        None => Turn::Idle,
    })
}

/// The whole of a compiled program: runs each script, then the event loop.
pub fn main(linked: &[&'static Part], scripts: &[&'static Code], trust: Trust) -> ExitCode {
    // The process is about to end, so freeing the heap would only cost time.
    Box::leak(new_realm(linked, trust)).enter(|cx| {
        let ran = scripts.iter().try_for_each(|script| run_task(cx, |cx| cx.run(script, &[])).map(drop));
        match ran.and_then(|()| run_events(cx)).and_then(|()| notify(cx, "exit", Value::UNDEFINED)) {
            Ok(_) if crate::language::is_module_waiting(cx) => {
                output::warn("Warning: Detected unsettled top-level await");
                ExitCode::from(UNSETTLED_AWAIT)
            }
            Ok(_) => ExitCode::SUCCESS,
            Err(_) => report_failure(cx),
        }
    })
}
