//! The library's main jobs, and how its costs grow. The scripts time themselves.

use std::fs;

use super::engines::{Engine, Workshop};
use super::measure::once;
use super::{print_heading, print_row};
use crate::{Result, repository};

struct Line {
    job: String,
    milliseconds: u64,
    checksum: String,
}

fn parse(line: &str) -> Option<Line> {
    let mut fields = line.split('\t');
    Some(Line {
        job: fields.next()?.into(),
        milliseconds: fields.next()?.parse().ok()?,
        checksum: fields.next()?.into(),
    })
}

/// Runs `tests/benchmarks/{name}.js`, and fails unless every engine gets the same answers.
pub fn run(workshop: &Workshop, engines: &[Engine], runs: u32, name: &str) -> Result<()> {
    let script = fs::read_to_string(repository(&format!("tests/benchmarks/{name}.js")))?;
    let mut runs_by_engine = Vec::new();
    for &engine in engines {
        let ready = workshop.ready(engine, name, &script)?;
        let run = |_| Ok(once(&ready.invocation)?.stdout.lines().filter_map(parse).collect());
        runs_by_engine.push((0..runs).map(run).collect::<Result<Vec<Vec<Line>>>>()?);
    }
    print_heading(&format!("{name}, ms"), engines.iter().map(|engine| engine.name()));
    for (index, first) in runs_by_engine[0][0].iter().enumerate() {
        let best = |runs: &Vec<Vec<Line>>| {
            let time = |run: &Vec<Line>| {
                run.get(index).filter(|line| line.checksum == first.checksum).map(|line| line.milliseconds)
            };
            runs.iter()
                .map(time)
                .min()
                .flatten()
                .ok_or_else(|| format!("the engines disagree on {}", first.job))
        };
        print_row(&first.job, runs_by_engine.iter().map(best).collect::<std::result::Result<Vec<_>, _>>()?);
    }
    Ok(())
}
