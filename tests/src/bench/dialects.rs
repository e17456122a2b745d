//! Each dialect's programs beside the same programs compiled as JavaScript.

use std::fs;

use super::engines::Workshop;
use super::measure::{medians, once, seconds};
use super::{print_heading, print_row};
use crate::{Result, repository};

const ROUNDS: usize = 15;

pub fn run(workshop: &Workshop) -> Result<()> {
    print_heading("Dialects, median time", ["dialect", "JavaScript", "× JavaScript"]);
    for dialect in ["sjs", "smalljs", "banana"] {
        for program in ["recursion", "arithmetic", "objects"] {
            let read = |suffix| {
                fs::read_to_string(repository(&format!(
                    "tests/benchmarks/dialects/{program}.{dialect}{suffix}"
                )))
            };
            let script = read(".js")?;
            // Most of the programs mean the same in JavaScript, word for word.
            let twin = read(".twin.js").unwrap_or_else(|_| script.clone());
            let pair = [
                workshop.compile("dialect", &script, &["--dialect", dialect])?.invocation,
                workshop.compile("twin", &twin, &["--input-type=script"])?.invocation,
            ];
            if once(&pair[0])?.stdout != once(&pair[1])?.stdout {
                return Err(
                    format!("{program} prints one thing as {dialect} and another as JavaScript").into()
                );
            }
            let times = medians(&pair, ROUNDS)?;
            let ratio = format!("{:.2}", times[0].div_duration_f64(times[1]));
            print_row(&format!("{dialect} {program}"), [seconds(times[0]), seconds(times[1]), ratio]);
        }
    }
    Ok(())
}
