//! What runs a program: making its realm, running its jobs, and reporting how it ended.

use std::process::ExitCode;

use jsmelt_core::{Code, Termination};

use crate::collections::weak;
use crate::parts::{self, Hook, Part};
use crate::support::*;
use crate::{CORE, console, global, promise};

/// A realm with the library that every program has, and these parts.
pub fn new_realm(linked: &[&'static Part]) -> Box<Realm> {
    let mut cx = Realm::new(&CORE);
    cx.global_object().install(&mut cx, global::GLOBALS);
    linked.iter().for_each(|part| parts::install(&mut cx, part));
    cx
}

/// Runs queued jobs until there are none.
pub fn run_jobs(cx: &mut Realm) -> Result<()> {
    promise::run_jobs(cx)?;
    while weak::clean_up(cx)? || expire_wait(cx)? {
        promise::run_jobs(cx)?;
    }
    Ok(())
}

fn expire_wait(cx: &mut Realm) -> Result<bool> {
    Hook::ExpireWait
        .find(cx)
        .map_or(Ok(false), |expire| expire(cx, Value::UNDEFINED, Args::new(&[])).map(Value::to_boolean))
}

/// How an uncaught exception is shown: an error with its stack, and anything else with its origin.
pub fn describe_exception(cx: &mut Realm, exception: Value) -> String {
    let location = cx.throw_location();
    let text = crate::inspect(cx, exception).unwrap_or_else(|_| exception.describe(cx));
    if exception.as_object().is_some_and(Object::is_error) {
        return text;
    }
    format!("Uncaught {text}{}", location.map(|line| format!("\n{line}")).unwrap_or_default())
}

/// Shows why the script stopped, and returns the status to exit with.
pub fn report_failure(cx: &mut Realm) -> ExitCode {
    let message = match (cx.catch(), cx.take_termination()) {
        (_, Some(Termination::Exit(status))) => return ExitCode::from(status as u8),
        (_, Some(Termination::Deadline)) => "The script ran out of time".to_owned(),
        (Ok(exception), None) => describe_exception(cx, exception),
        _ => "The script ran out of memory".to_owned(),
    };
    // With stderr closed, the status is all that can be said.
    let _ = console::Stream::Error.write_line(message);
    ExitCode::FAILURE
}

/// The whole of a compiled program: runs each script and the jobs that it leaves.
pub fn main(linked: &[&'static Part], scripts: &[&'static Code]) -> ExitCode {
    // The process is about to end, so freeing the heap would only cost time.
    Box::leak(new_realm(linked)).enter(|cx| {
        match scripts.iter().try_for_each(|script| cx.run(script, &[]).and_then(|_| run_jobs(cx))) {
            Ok(()) => ExitCode::SUCCESS,
            Err(_) => report_failure(cx),
        }
    })
}
