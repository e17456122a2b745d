//! Runs the `parallel` tests of Node's own suite, as emitted Rust, with the helpers in `tests/node/common`.

mod report;
mod select;
mod stage;

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use clap::Parser;
use select::{Exclusion, Test};
use stage::Stage;

use crate::expectations::Expectations;
use crate::process::{self, End};
use crate::{Result, cores, parallel_map};

const LIST_FOLDER: &str = "node";
const BATCH_SIZE: usize = 120;
const TIME_LIMIT: Duration = Duration::from_secs(10);
/// How our helpers start the line that says why a test does not apply.
const SKIPPED: &str = "skipped: ";

/// Runs Node's tests of the modules that jsmelt offers, and fails if a result is not the expected one.
#[derive(Parser)]
pub struct Arguments {
    /// Only the tests of these modules, or with one of these hyphenated texts in their names
    filters: Vec<String>,
    /// Node's `test` folder
    #[arg(long, env = "NODE_SUITE", value_name = "FOLDER")]
    suite: PathBuf,
    /// A test that fails counts only if it passes under this Node
    #[arg(long, value_name = "PATH", default_value = "node")]
    node: PathBuf,
    /// The compiler [default: the one beside this program]
    #[arg(long, value_name = "PATH")]
    jsmelt: Option<PathBuf>,
    /// Also run the tenth of the tests that is kept aside; only their total is shown
    #[arg(long)]
    held_out: bool,
    /// Record the results in the list of expected failures and, after a whole run, in docs/node.md
    #[arg(long)]
    update: bool,
    /// Print what each failing test printed
    #[arg(short, long)]
    verbose: bool,
}

#[derive(PartialEq)]
enum Verdict {
    Passed,
    Failed(String),
    Excluded(Exclusion),
}

fn run_with(program: &Path, stage: &Stage, test: &Test) -> Result<Verdict> {
    let mut command = Command::new(program);
    command
        .arg(stage.path(test))
        .current_dir(stage.working_folder())
        .env("TEST_NAME", &test.name)
        .stdin(Stdio::null());
    let outcome = process::run_as_group(&mut command, TIME_LIMIT)?;
    Ok(match outcome.end {
        End::Status(0) if outcome.stdout.starts_with(SKIPPED) => Verdict::Excluded(Exclusion::Skipped),
        End::Status(0) => Verdict::Passed,
        end => Verdict::Failed(format!("{end:?}\n{}", outcome.stderr)),
    })
}

/// A batch that does not compile is halved until the tests at fault are alone.
fn run_batch(jsmelt: &Path, stage: &Stage, tests: &[&Test]) -> Result<Vec<Verdict>> {
    match (stage.build(jsmelt, tests), tests) {
        (Ok(program), _) => tests.iter().map(|test| run_with(&program, stage, test)).collect(),
        (Err(error), [_]) => Ok(vec![Verdict::Failed(format!("It does not compile\n{error}"))]),
        (Err(_), _) => {
            let (first, second) = tests.split_at(tests.len() / 2);
            let mut verdicts = run_batch(jsmelt, stage, first)?;
            verdicts.extend(run_batch(jsmelt, stage, second)?);
            Ok(verdicts)
        }
    }
}

fn judge<'a>(arguments: &Arguments, tests: &'a [Test]) -> Result<Vec<(&'a Test, Verdict)>> {
    let jsmelt = arguments.jsmelt.clone().unwrap_or(env::current_exe()?.with_file_name("jsmelt"));
    let stage = Stage::new(&arguments.suite)?;
    // With no test in it, this shows a fault of the compiler or the helpers, which would fail every batch.
    stage.build(&jsmelt, &[])?;
    let counted = Vec::from_iter(tests.iter().filter(|test| test.exclusion.is_none()));
    counted.iter().try_for_each(|test| stage.add(test))?;
    let size = counted.len().div_ceil(cores()).clamp(1, BATCH_SIZE);
    let batches = parallel_map(&Vec::from_iter(counted.chunks(size)), cores(), |batch| {
        let confirm = |(&test, verdict): (&&'a Test, Verdict)| -> Result<_> {
            let is_unfair = matches!(verdict, Verdict::Failed(_))
                && run_with(&arguments.node, &stage, test)? != Verdict::Passed;
            Ok((test, if is_unfair { Verdict::Excluded(Exclusion::FailsUnderNode) } else { verdict }))
        };
        batch.iter().zip(run_batch(&jsmelt, &stage, batch)?).map(confirm).collect::<Result<Vec<_>>>()
    });
    let mut results =
        Vec::from_iter(tests.iter().filter_map(|test| Some((test, Verdict::Excluded(test.exclusion?)))));
    for batch in batches {
        results.extend(batch?);
    }
    Ok(results)
}

/// Returns whether every result was the expected one.
pub fn run(arguments: &Arguments) -> Result<bool> {
    let mut tests = select::list(&arguments.suite.join("parallel"))?;
    tests.retain(|test| {
        let is_named =
            |filter: &String| test.module == filter || filter.contains('-') && test.name.contains(filter);
        (arguments.held_out || !test.is_held_out())
            && (arguments.filters.is_empty() || arguments.filters.iter().any(is_named))
    });
    if tests.is_empty() {
        return Err("no test matches; a filter is a module, or a part of a name with a hyphen in it".into());
    }
    let results = judge(arguments, &tests)?;
    let (mut expectations, mut surprises) = (Expectations::load(LIST_FOLDER)?, 0);
    for (test, verdict) in results.iter().filter(|(test, _)| !test.is_held_out()) {
        let has_failed = matches!(verdict, Verdict::Failed(_));
        if has_failed != expectations.fails(&test.name) {
            surprises += 1;
            println!("{} {}", if has_failed { "now fails:" } else { "no longer fails:" }, test.name);
        }
        match verdict {
            Verdict::Failed(output) if arguments.verbose => {
                println!("--- {}: {}", test.name, output.trim_end())
            }
            Verdict::Excluded(Exclusion::FailsUnderNode) if arguments.verbose => {
                println!("--- {}: fails under Node too", test.name)
            }
            _ => {}
        }
        expectations.record(&test.name, !has_failed, None);
    }
    let table = report::table(&results);
    print!("\n{table}");
    if arguments.update {
        expectations.save(LIST_FOLDER)?;
        if arguments.filters.is_empty() {
            report::update_manual(&table)?;
        }
    }
    Ok(surprises == 0 || arguments.update)
}
