//! Throughput on Octane. Each program runs unchanged as one classic script, and checks its own result.

use super::engines::{Engine, Ready, Workshop};
use super::measure::{Run, megabytes, seconds, with_memory};
use super::{Arguments, chart, geometric_mean, print_heading, print_row};
use crate::Result;

const PROGRAMS: [&str; 12] = [
    "richards",
    "deltablue",
    "crypto",
    "raytrace",
    "earley-boyer",
    "regexp",
    "splay",
    "navier-stokes",
    "pdfjs",
    "box2d",
    "gbemu",
    "typescript",
];
/// Prints each program's main score.
const DRIVER: &str = "BenchmarkSuite.RunSuites({
    NotifyResult: function (name, score) { if (name.indexOf('Latency') < 0) print('score ' + score); },
    NotifyError: function (name, error) { throw error; }
});";

fn files(program: &str) -> Vec<&str> {
    match program {
        "gbemu" => vec!["gbemu-part1", "gbemu-part2"],
        "typescript" => vec!["typescript", "typescript-input", "typescript-compiler"],
        single => vec![single],
    }
}

pub fn selected(arguments: &Arguments) -> Vec<&'static str> {
    PROGRAMS.into_iter().filter(|name| arguments.selects(name)).collect()
}

/// The harness and one program, which only declare their benchmarks.
pub fn source(workshop: &Workshop, program: &str) -> Result<String> {
    with_harness(workshop, files(program))
}

pub fn source_of_all(workshop: &Workshop) -> Result<String> {
    with_harness(workshop, PROGRAMS.into_iter().flat_map(files).collect())
}

fn with_harness(workshop: &Workshop, files: Vec<&str>) -> Result<String> {
    let text = |file| Ok(workshop.octane_file(&format!("{file}.js"))? + "\n");
    ["base"].into_iter().chain(files).map(text).collect()
}

/// The number on the first line that starts with this word.
pub fn score(run: &Run, word: &str) -> Result<f64> {
    let score = run.stdout.lines().find_map(|line| line.strip_prefix(word)?.trim().parse().ok());
    Ok(score.ok_or_else(|| format!("no score in {:?}", run.stdout))?)
}

struct Measured {
    ready: Ready,
    best: Run,
    score: f64,
}

pub fn run(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    let names = || arguments.engines.iter().map(|engine| engine.name());
    print_heading("Octane score", names());
    let (mut table, programs) = (Vec::new(), selected(arguments));
    for program in &programs {
        let script = source(workshop, program)? + DRIVER;
        let measure = |&engine| measure(workshop.ready(engine, program, &script)?, arguments.runs);
        let row = arguments.engines.iter().map(measure).collect::<Result<Vec<_>>>()?;
        print_row(program, row.iter().map(|measured| format!("{:.0}", measured.score)));
        table.push(row);
    }

    let mean = |column: usize| geometric_mean(&table.iter().map(|row| row[column].score).collect::<Vec<_>>());
    let means: Vec<_> = (0..arguments.engines.len()).map(mean).collect();
    print_row("geometric mean", means.iter().map(|mean| format!("{mean:.0}")));
    for (column, engine) in arguments
        .engines
        .iter()
        .enumerate()
        .filter(|(_, engine)| !matches!(engine, Engine::Jsmelt | Engine::Profiled))
    {
        print_row(
            &format!("× {}", engine.name()),
            means.iter().map(|mean| format!("{:.3}", mean / means[column])),
        );
    }

    if arguments.linked {
        linked(workshop, arguments, &means)?;
    }
    if let Some(path) = &arguments.chart {
        let scores = table.iter().map(|row| row.iter().map(|measured| measured.score).collect());
        let rows = programs.iter().copied().zip(scores).chain([("geometric mean", means)]);
        std::fs::write(path, draw(&arguments.engines, rows)?)?;
    }

    print_heading("Octane peak memory", names());
    for (program, row) in programs.iter().zip(&table) {
        print_row(program, row.iter().map(|measured| measured.best.peak_memory()));
    }
    print_heading("jsmelt build", ["time", "size"]);
    for (program, row) in programs.iter().zip(&table) {
        for Measured { ready, .. } in row {
            if let Some(time) = ready.build_time() {
                print_row(program, [seconds(time), megabytes(ready.size()?)]);
            }
        }
    }
    Ok(())
}

/// Runs all twelve in one process, and holds their mean to that of the programs `alone`.
fn linked(workshop: &Workshop, arguments: &Arguments, alone: &[f64]) -> Result<()> {
    let script = source_of_all(workshop)? + DRIVER;
    print_heading("All twelve in one program", ["geometric mean", "× alone"]);
    for (&engine, alone) in
        arguments.engines.iter().zip(alone).filter(|(engine, _)| **engine != Engine::Profiled)
    {
        let (ready, mut best) = (workshop.ready(engine, "linked", &script)?, [0.0; PROGRAMS.len()]);
        for _ in 0..arguments.runs {
            let run = with_memory(&ready.invocation)?;
            let scores =
                run.stdout.lines().filter_map(|line| line.strip_prefix("score ")?.parse::<f64>().ok());
            best.iter_mut().zip(scores).for_each(|(best, score)| *best = score.max(*best));
        }
        let mean = geometric_mean(&best);
        print_row(engine.name(), [format!("{mean:.0}"), format!("{:.2}", mean / alone)]);
    }
    Ok(())
}

/// Only a pattern that is known at build time becomes Rust. `--no-specialize` would hide them too, but slow the rest.
pub fn run_time_patterns(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    let literal = regex::Regex::new(
        r"('(?:[^'\\\n]|\\.)*')|(= |\(|, )(/(?:[^/\\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/)([gim]*)",
    )?;
    let mut sources = Vec::new();
    let script = literal
        .replace_all(&workshop.octane_file("regexp.js")?, |found: &regex::Captures| {
            if let Some(string) = found.get(1) {
                return string.as_str().to_owned();
            }
            sources.push(format!("[{:?}, {:?}]", &found[3][1..found[3].len() - 1], &found[4]));
            format!("{}made[{}]", &found[2], sources.len() - 1)
        })
        .into_owned();
    let made = format!("var made = [{}].map(parts => new RegExp(...parts));\n", sources.join(", "));
    let script = [workshop.octane_file("base.js")?, made, script, DRIVER.into()].concat();
    print_heading(
        &format!("{} patterns made at run time", sources.len()),
        arguments.engines.iter().map(|engine| engine.name()),
    );
    let score = |&engine| {
        Ok(format!("{:.0}", measure(workshop.ready(engine, "patterns", &script)?, arguments.runs)?.score))
    };
    print_row("regexp", arguments.engines.iter().map(score).collect::<Result<Vec<_>>>()?);
    Ok(())
}

fn draw<'a>(engines: &[Engine], scores: impl Iterator<Item = (&'a str, Vec<f64>)>) -> Result<String> {
    let node = engines
        .iter()
        .position(|&engine| engine == Engine::Node)
        .ok_or("the chart needs Node among the engines")?;
    let others = || (0..engines.len()).filter(|&column| column != node);
    let rows: Vec<_> =
        scores.map(|(name, row)| (name, others().map(|column| row[column] / row[node]).collect())).collect();
    let series: Vec<_> = others().map(|column| engines[column].name()).collect();
    Ok(chart::draw("Speed on Octane, as a share of Node's with its JIT (longer is faster)", &series, &rows))
}

fn measure(ready: Ready, runs: u32) -> Result<Measured> {
    let mut results = Vec::new();
    for _ in 0..runs {
        let run = with_memory(&ready.invocation)?;
        results.push((score(&run, "score")?, run));
    }
    let (score, best) = results.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a run");
    Ok(Measured { ready, best, score })
}
