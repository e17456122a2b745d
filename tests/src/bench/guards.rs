//! Octane's own checks, with every function specialised and guards that fail at random.

use std::process::Command;

use jsmelt_cli::{Profile, Program};
use jsmelt_compiler::{Options, Specialize, compile_program};
use jsmelt_front::InputType;

use super::engines::Workshop;
use super::measure::timed;
use super::{Arguments, octane, print_heading, print_row};
use crate::{Result, builder, cores, input, parallel_map, render};

const SEED: i32 = 1;
/// A wrong result throws. navier-stokes checks only its fifteenth round, and the largest programs are slow.
const DRIVER: &str = "BenchmarkSuite.suites.forEach(function (suite) {
    BenchmarkSuite.ResetRNG();
    suite.benchmarks.forEach(function (benchmark) {
        benchmark.Setup();
        for (var left = suite.name == 'NavierStokes' ? 15 : 2; left > 0; left--) benchmark.run();
        benchmark.TearDown();
    });
});";

pub fn run(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    let programs = octane::selected(arguments);
    let outcomes = parallel_map(&programs, cores(), |program| check(workshop, program));
    print_heading("Failing guards", ["own check"]);
    for (program, outcome) in programs.iter().zip(outcomes) {
        outcome.map_err(|error| format!("{program}: {error}"))?;
        print_row(program, ["passes"]);
    }
    Ok(())
}

fn check(workshop: &Workshop, name: &str) -> Result<()> {
    let script = input(name, &(octane::source(workshop, name)? + DRIVER), InputType::Script);
    let specialize = Specialize::Everything { failure_seed: Some(SEED) };
    let compiled = compile_program(&[script], &Options { optimize: true, specialize, ..Options::default() })
        .map_err(|reports| render(&reports))?;
    let program = Program { name, rust: &compiled.rust, parts: &compiled.parts, packages: &[] };
    let executable = builder()?.build(&program, Profile::Debug)?;
    // Where rustc does not optimise, the frames of typescript's parser outgrow the usual stack.
    timed(Command::new("sh").args(["-c", "ulimit -s 262144; exec \"$0\""]).arg(executable.path())).map(drop)
}
