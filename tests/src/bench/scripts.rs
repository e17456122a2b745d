//! The running time of each script in a folder of `tests/benchmarks`. Every engine must print the same result.

use std::fs;

use super::engines::{Engine, Workshop};
use super::measure::{Run, seconds, with_memory};
use super::{Arguments, geometric_mean, print_heading, print_row};
use crate::{Result, files_under, repository};

/// A script that starts so can be made larger.
const SCALE: &str = "const SCALE = 1;";

pub fn run(workshop: &Workshop, arguments: &Arguments, title: &str, folder: &str) -> Result<()> {
    let (engines, folder) = (&arguments.engines, repository("tests/benchmarks").join(folder));
    let node = engines.iter().position(|&engine| engine == Engine::Node);
    let names = engines.iter().flat_map(|engine| [engine.name(), "memory"]);
    print_heading(title, names.chain(node.map(|_| "speed, × Node")));
    let mut speeds = Vec::new();
    for file in
        files_under(&folder).into_iter().filter(|file| arguments.selects(file.trim_end_matches(".js")))
    {
        let (program, script) = (file.trim_end_matches(".js"), fs::read_to_string(folder.join(&file))?);
        let script = script.replace(SCALE, &format!("const SCALE = {};", arguments.scale));
        let best = |&engine: &Engine| {
            let ready = workshop.ready(engine, program, &script)?;
            let runs =
                (0..arguments.runs).map(|_| with_memory(&ready.invocation)).collect::<Result<Vec<_>>>()?;
            Ok(runs.into_iter().min_by_key(|run| run.time).expect("there is a run"))
        };
        let runs = engines.iter().map(best).collect::<Result<Vec<Run>>>()?;
        if let Some(other) = runs.iter().find(|run| run.stdout != runs[0].stdout) {
            return Err(format!(
                "the engines disagree about {program}: {:?} and {:?}",
                runs[0].stdout, other.stdout
            )
            .into());
        }
        let speed = node.map(|node| runs[node].time.div_duration_f64(runs[0].time));
        speeds.extend(speed);
        let cells = runs.iter().flat_map(|run| [seconds(run.time), run.peak_memory()]);
        print_row(program, cells.chain(speed.map(|speed| format!("{speed:.2}"))));
    }
    if node.is_some() {
        print_row(
            "geometric mean",
            vec![String::new(); 2 * engines.len()]
                .into_iter()
                .chain([format!("{:.2}", geometric_mean(&speeds))]),
        );
    }
    Ok(())
}
