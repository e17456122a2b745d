//! What layouts and direct calls give with no specialised code, and what an object costs.

use super::engines::{Engine, Workshop};
use super::measure::with_memory;
use super::{Arguments, geometric_mean, octane, print_heading, print_row};
use crate::Result;

/// Octane's programs that are mostly objects and methods.
const PROGRAMS: [&str; 4] = ["richards", "deltablue", "raytrace", "box2d"];
const GENERIC: [&str; 2] = ["--input-type=script", "--no-specialize"];
const OBJECTS: u32 = 1_000_000;

/// Runs those four, of all that are linked, and names each score.
const DRIVER: &str = "BenchmarkSuite.suites = BenchmarkSuite.suites.filter(function (suite) {
    return chosen.indexOf(suite.name.toLowerCase()) >= 0;
});
BenchmarkSuite.RunSuites({
    NotifyResult: function (name, score) { print(name.toLowerCase() + ' ' + score); },
    NotifyError: function (name, error) { throw error; }
});";

pub fn run(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    let script = |source: String| format!("{source}var chosen = {PROGRAMS:?};\n{DRIVER}");
    let all = workshop.compile("all", &script(octane::source_of_all(workshop)?), &GENERIC)?;
    print_heading("Generic code, Octane score", ["alone", "among twelve", "Node"]);
    let mut columns = [const { Vec::new() }; 3];
    for program in PROGRAMS {
        let script = script(octane::source(workshop, program)?);
        let invocations = [
            workshop.compile(program, &script, &GENERIC)?.invocation,
            all.invocation.clone(),
            workshop.ready(Engine::Node, program, &script)?.invocation,
        ];
        // They take turns, so that a busy moment weighs on all alike.
        let mut best = [0.0; 3];
        for (column, invocation) in invocations.iter().enumerate().cycle().take(3 * arguments.runs as usize) {
            best[column] = octane::score(&with_memory(invocation)?, program)?.max(best[column]);
        }
        print_row(program, best.map(|score| format!("{score:.0}")));
        columns.iter_mut().zip(best).for_each(|(column, score)| column.push(score));
    }
    let means = columns.map(|column| geometric_mean(&column));
    print_row("× Node", means.map(|mean| format!("{:.2}", mean / means[2])));

    let peak = |engine, count: u32| {
        let script = format!("var count = {count};\n{}", include_str!("../../benchmarks/records.js"));
        let run = with_memory(&workshop.ready(engine, "records", &script)?.invocation)?;
        Result::Ok(run.peak_bytes().ok_or("peak memory needs GNU time")?)
    };
    let each = |engine| {
        Result::Ok(format!("{:.1}", (peak(engine, OBJECTS)? - peak(engine, 1)?) / f64::from(OBJECTS)))
    };
    print_heading("A million objects of three fields", ["jsmelt", "Node"]);
    print_row("resident bytes each", [each(Engine::Jsmelt)?, each(Engine::Node)?]);
    Ok(())
}
