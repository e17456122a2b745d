//! Every built-in stops under a deadline and a memory limit. How soon is for the benchmark to say.
#![cfg(target_os = "linux")]

use jsmelt_tests::{cores, limits};

#[test]
fn hostile_calls_are_contained() {
    // Most of the time goes to waiting for deadlines, which can overlap.
    let calls = limits::run(&[], 2 * cores()).unwrap();
    let faults = Vec::from_iter(calls.iter().filter(|call| !call.is_contained()));
    assert!(faults.is_empty(), "{faults:#?}");
    for end in ["returned", "threw", "deadline", "memory"] {
        assert!(calls.iter().filter(|call| call.end == end).count() > 100, "few calls end with {end}");
    }
}
