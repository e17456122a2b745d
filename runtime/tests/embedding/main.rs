//! The Rust API, used as a crate that depends on `jsmelt` would.

#![forbid(unsafe_code)]

mod bytes;
mod callbacks;
mod classes;
mod comforts;
mod conversions;
mod dialects;
mod errors;
mod failures;
mod futures;
mod hosting;
mod limits;
mod macros;
mod manual;
mod pools;
mod safety;
mod stacks;
mod streams;
mod typed;

use std::process::Command;

/// Runs the other tests again in a process whose collector runs at every allocation.
#[test]
fn everything_passes_under_gc_stress() {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.arg("--skip=under_gc_stress").env("JSMELT_GC_STRESS", "1").output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("safety::"), "{}: {report}", output.status);
}

/// The error of a result whose value is of no interest.
#[track_caller]
fn failure(result: jsmelt::Result<()>) -> jsmelt::Error {
    result.unwrap_err()
}
