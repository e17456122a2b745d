//! Runs tests on the interpreter, which needs no rustc. Each gets a process: this program again.

use std::env;
use std::path::Path;
use std::process::{Command, ExitCode};

use jsmelt_compiler::graph;

use super::native::TIME_LIMIT;
use super::{Mode, Suite, Test, Verdict, combine, host};
use crate::batch::contain_panic;
use crate::{Result, process, render};

/// The first argument of a child, before the suite, the test and the number of its mode.
pub const CHILD_FLAG: &str = "--interpret-one";

pub(super) fn run(suite: &Suite, test: &Test) -> Verdict {
    let verdict = |(index, &mode): (usize, &Mode)| {
        (mode, run_mode(suite, test, index).unwrap_or_else(|error| Err(error.to_string())))
    };
    combine(test.modes().iter().enumerate().map(verdict))
}

fn run_mode(suite: &Suite, test: &Test, index: usize) -> Result<Verdict> {
    if let Err(reports) = contain_panic(|| graph::load(&test.input(test.modes()[index])))? {
        return Ok(test.judge_refusal(&reports));
    }
    let mut command = Command::new(env::current_exe()?);
    command.arg(CHILD_FLAG).arg(&suite.root).args([&test.path, &index.to_string()]).env("TZ", "UTC");
    Ok(test.judge_run(&process::run(&mut command, TIME_LIMIT)?))
}

pub fn child(root: &str, path: &str, index: &str) -> Result<ExitCode> {
    let suite = Suite { root: Path::new(root).into(), paths: Vec::new(), proposals: Vec::new() };
    let test = suite.read(path)?;
    let mut inputs =
        test.harness().into_iter().map(|name| suite.harness(name)).collect::<Result<Vec<_>>>()?;
    inputs.push(test.input(test.modes()[index.parse::<usize>()?]));
    let mut units = Vec::new();
    for input in &inputs {
        units.extend(graph::load(input).map_err(|reports| render(&reports))?.units);
    }
    Ok(host::main(|cx| units.into_iter().try_for_each(|unit| jsmelt::raw::eval::run(cx, unit).map(drop))))
}
