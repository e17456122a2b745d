//! Runs tc39's conformance suite, and holds the result against the list of expected failures.

mod host;
pub mod interpreted;
mod native;
mod report;
mod suite;

use std::path::PathBuf;

use clap::Parser;
pub use suite::default_suite;
use suite::{Mode, Suite, Test};

use crate::expectations::Expectations;
use crate::{Result, checksum, cores, parallel_map};

/// One test in this many belongs to the sample.
const SAMPLE_SPACING: u32 = 47;

/// Runs test262 as emitted Rust.
#[derive(Parser)]
pub struct Arguments {
    /// Run only the tests whose path under test/ contains one of these
    filters: Vec<String>,
    /// A test262 checkout, or a .tar.xz of one [default: $TEST262, or ../shared/test262/test262.tar.xz]
    #[arg(long)]
    suite: Option<PathBuf>,
    /// Leave out the tests whose path contains this
    #[arg(long, value_name = "TEXT")]
    skip: Vec<String>,
    /// Only the fixed sample that `cargo test` runs
    #[arg(long)]
    sample: bool,
    /// Only a sample of about one test in this many
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    one_in: Option<u32>,
    /// Only tests with an es5id
    #[arg(long)]
    es5id: bool,
    /// Only tests that list one of these features
    #[arg(long, value_delimiter = ',')]
    features: Vec<String>,
    /// Leave out tests that list one of these features; `all` stands for every feature
    #[arg(long, value_delimiter = ',', value_name = "FEATURES")]
    without: Vec<String>,
    /// Leave out tests that mention eval or call Function
    #[arg(long)]
    without_eval: bool,
    /// Only tests that are expected to fail
    #[arg(long)]
    failing: bool,
    /// Use the interpreter instead, which needs no rustc
    #[arg(long, conflicts_with_all = ["debug", "release"])]
    interpret: bool,
    /// Skip jsmelt's optimising passes, as `jsmelt build --debug` does
    #[arg(long)]
    debug: bool,
    /// Specialise every function, hot or not
    #[arg(long, conflicts_with = "interpret")]
    specialize: bool,
    /// With --specialize, make guards fail at random
    #[arg(long, value_name = "SEED", requires = "specialize")]
    fail_guards: Option<i32>,
    /// Let rustc optimise too, which takes several times as long
    #[arg(long, conflicts_with = "debug")]
    release: bool,
    /// Print every failure with its reason, not just the unexpected ones
    #[arg(short, long)]
    verbose: bool,
    /// How many levels of folders the table shows
    #[arg(long, default_value_t = 2)]
    depth: usize,
    /// How many batches to work on at once
    #[arg(short, long, default_value_t = cores())]
    jobs: usize,
    /// Write this run's results into the list of expected failures
    #[arg(long)]
    update: bool,
}

/// Why a test failed, if it did.
type Verdict = std::result::Result<(), String>;

impl Arguments {
    fn selects_path(&self, path: &str) -> bool {
        let mentions = |texts: &[String]| texts.iter().any(|text| path.contains(text));
        (self.filters.is_empty() || mentions(&self.filters))
            && !mentions(&self.skip)
            && self.one_in.is_none_or(|spacing| checksum(path).is_multiple_of(spacing))
            && (!self.sample || checksum(path).is_multiple_of(SAMPLE_SPACING))
    }

    fn selects(&self, test: &Test) -> bool {
        let lists = |names: &[String]| {
            test.features.iter().any(|feature| names.iter().any(|name| name == feature || name == "all"))
        };
        (!self.es5id || test.has_es5id)
            && (self.features.is_empty() || lists(&self.features))
            && !lists(&self.without)
            && !(self.without_eval && test.evaluates_strings())
    }
}

/// Returns whether every test did as the list expects.
pub fn run(arguments: &Arguments) -> Result<bool> {
    let suite = Suite::open(&arguments.suite.clone().unwrap_or_else(default_suite))?;
    let mut expectations = Expectations::load("test262")?;
    let mut tests = Vec::new();
    for path in suite.paths.iter().filter(|path| arguments.selects_path(path)) {
        let test = suite.read(path)?;
        if arguments.selects(&test) && (!arguments.failing || expectations.fails(path)) {
            tests.push(test);
        }
    }
    if tests.is_empty() {
        return Err("no test matches".into());
    }

    let verdicts = if arguments.interpret {
        parallel_map(&tests, arguments.jobs, |test| interpreted::run(&suite, test))
    } else {
        run_in_batches(&suite, &tests, arguments)?
    };
    let results: Vec<_> = tests.iter().zip(verdicts).collect();

    let surprises = report::print(&results, &expectations, arguments);
    if arguments.update {
        for (test, verdict) in &results {
            let reason =
                test.proposal.as_ref().map(|name| format!("A proposal that is not yet standard: {name}"));
            expectations.record(&test.path, verdict.is_ok(), reason);
        }
        expectations.save("test262")?;
    }
    Ok(arguments.update || surprises == 0)
}

fn run_in_batches(suite: &Suite, tests: &[Test], arguments: &Arguments) -> Result<Vec<Verdict>> {
    let batch_size = tests.len().div_ceil(arguments.jobs.max(1)).clamp(100, native::BATCH_SIZE);
    let batches: Vec<_> = tests.chunks(batch_size).collect();
    let verdicts = parallel_map(&batches, arguments.jobs, |batch| {
        let verdicts = native::run(suite, batch, arguments);
        eprintln!("ran {} tests up to {}", batch.len(), batch[batch.len() - 1].path);
        verdicts
    });
    Ok(verdicts.into_iter().collect::<Result<Vec<_>>>()?.concat())
}

/// A test passes if it does in every mode.
fn combine(verdicts: impl IntoIterator<Item = (Mode, Verdict)>) -> Verdict {
    verdicts
        .into_iter()
        .try_for_each(|(mode, verdict)| verdict.map_err(|reason| format!("[{mode:?}] {reason}")))
}
