//! Small numeric programs beside the same programs in safe Rust, and under Node.

use std::fs;
use std::process::Command;

use super::engines::{Engine, Workshop};
use super::measure::{medians, once, seconds, timed};
use super::{print_heading, print_row};
use crate::{Result, repository};

const ROUNDS: usize = 5;

pub fn run(workshop: &Workshop) -> Result<()> {
    print_heading("Kernels, median time", ["jsmelt", "Rust", "Node", "× Rust's time", "× Node's time"]);
    for name in ["fib", "bodies", "sieve", "sha256"] {
        let path = |extension| repository(&format!("tests/benchmarks/kernels/{name}.{extension}"));
        let (script, rust) = (fs::read_to_string(path("js"))?, workshop.scratch("rust-kernel"));
        timed(
            Command::new("rustc").args(["--edition=2024", "-Copt-level=3", "-o"]).args([&rust, &path("rs")]),
        )?;
        let [ours, node] = [Engine::Jsmelt, Engine::Node].map(|engine| workshop.ready(engine, name, &script));
        let all = [ours?.invocation, vec![rust.into()], node?.invocation];
        let answers =
            all.iter().map(|invocation| Ok(once(invocation)?.stdout)).collect::<Result<Vec<_>>>()?;
        if answers.iter().any(|answer| *answer != answers[0]) {
            return Err(format!("the versions of {name} disagree: {answers:?}").into());
        }
        let times = medians(&all, ROUNDS)?;
        let ratios = times[1..].iter().map(|&other| format!("{:.2}", times[0].div_duration_f64(other)));
        print_row(name, times.iter().copied().map(seconds).chain(ratios));
    }
    Ok(())
}
