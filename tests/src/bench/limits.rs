//! How soon the built-ins stop under a deadline, and in how much memory.

use super::{Arguments, print_heading, print_row};
use crate::Result;
use crate::limits::{self, Call, DEADLINE, MEMORY_LIMIT};

/// So many of the slowest calls are listed, and of the largest, beside all that pass a bound.
const LISTED: usize = 5;

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut calls = limits::run(&arguments.programs, 1)?;
    let is_late = |call: &Call| call.time > DEADLINE.mul_f64(1.5);
    let (late, faulty) =
        (calls.iter().filter(|it| is_late(it)).count(), calls.iter().filter(|it| !it.is_contained()).count());
    println!(
        "\nOf {} calls, {late} took over 1.5 times the deadline, and {faulty} were not contained.",
        calls.len()
    );
    print_heading("Limits", ["end", "× deadline", "× memory limit"]);
    let show = |call: &Call| {
        let ratios = [call.time.div_duration_f64(DEADLINE), call.bytes as f64 / MEMORY_LIMIT as f64];
        print_row(&call.label, [call.end.clone()].into_iter().chain(ratios.map(|it| format!("{it:.2}"))));
    };
    calls.sort_by_key(|call| std::cmp::Reverse(call.time));
    calls.iter().take(late.max(LISTED)).for_each(show);
    calls.sort_by_key(|call| (call.is_contained(), std::cmp::Reverse(call.bytes)));
    calls.iter().take(faulty.max(LISTED)).for_each(show);
    Ok(())
}
