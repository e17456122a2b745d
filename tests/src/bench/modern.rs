//! The running time of programs in today's style. Every engine must print the same result.

use std::fs;
use std::time::Duration;

use super::engines::Workshop;
use super::measure::{once, seconds};
use super::{Arguments, print_heading, print_row};
use crate::{Result, repository};

const PROGRAMS: [&str; 5] = ["private-fields", "destructuring", "generators", "promises", "closures"];

pub fn run(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    print_heading("Today's style", arguments.engines.iter().map(|engine| engine.name()));
    for program in PROGRAMS {
        let script = fs::read_to_string(repository(&format!("tests/benchmarks/modern/{program}.js")))?;
        let (mut times, mut agreed) = (Vec::new(), None);
        for &engine in &arguments.engines {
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
        }
        print_row(program, times);
    }
    Ok(())
}
