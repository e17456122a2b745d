//! The running time of each script in a folder of `tests/benchmarks`. Every engine must print the same result.

use std::fs;
use std::time::Duration;

use super::engines::Workshop;
use super::measure::{once, seconds};
use super::{Arguments, geometric_mean, print_heading, print_row};
use crate::{Result, files_under, repository};

pub fn run(workshop: &Workshop, arguments: &Arguments, title: &str, folder: &str) -> Result<()> {
    print_heading(title, arguments.engines.iter().map(|engine| engine.name()));
    let (folder, mut columns) =
        (repository("tests/benchmarks").join(folder), vec![Vec::new(); arguments.engines.len()]);
    for file in files_under(&folder) {
        let (program, script) = (file.trim_end_matches(".js"), fs::read_to_string(folder.join(&file))?);
        let (mut times, mut agreed) = (Vec::new(), None);
        for (&engine, column) in arguments.engines.iter().zip(&mut columns) {
            let (ready, mut best) = (workshop.ready(engine, program, &script)?, Duration::MAX);
            for _ in 0..arguments.runs {
                let run = once(&ready.invocation)?;
                if *agreed.get_or_insert_with(|| run.stdout.clone()) != run.stdout {
                    return Err(
                        format!("{} disagrees about {program}: {:?}", engine.name(), run.stdout).into()
                    );
                }
                best = best.min(run.time);
            }
            times.push(seconds(best));
            column.push(best.as_secs_f64());
        }
        print_row(program, times);
    }
    print_row(
        "geometric mean",
        columns.iter().map(|it| seconds(Duration::from_secs_f64(geometric_mean(it)))),
    );
    Ok(())
}
