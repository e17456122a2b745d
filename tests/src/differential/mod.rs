//! Differential fuzzing: generated programs must print the same under Node, in the interpreter, and
//! as generic and specialised code, with and without GC stress.

mod engines;
mod layouts;
mod patterns;
mod programs;

use std::path::PathBuf;

use clap::Parser;
pub use engines::{CHILD_FLAG, interpret};

use crate::grammar::{Grammar, Tree};
use crate::{Result, cores, parallel_map};

const BATCH_SIZE: usize = 100;
/// How many simpler programs are tried in one build.
const SHRINK_BATCH_SIZE: usize = 12;

/// Compares every way of running generated programs, and shrinks one on which they differ.
#[derive(Parser)]
pub struct Arguments {
    /// How many programs to try
    #[arg(default_value_t = 200)]
    count: u64,
    /// The seed of the first program; the others follow it
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Take odd seeds only, whose programs change their objects in the middle of a loop
    #[arg(long)]
    layouts: bool,
    /// Generate regular expressions instead: each program tries 20 literals on 100 texts
    #[arg(long, conflicts_with = "layouts")]
    patterns: bool,
    /// Compile each program as generic or as specialised code, not as both, which halves the time
    #[arg(long)]
    one_way: bool,
    /// The Node to compare with [default: none, so the interpreter is the reference]
    #[arg(long, value_name = "PATH")]
    node: Option<PathBuf>,
    /// Let rustc optimise, which takes several times as long
    #[arg(long)]
    release: bool,
    /// How many batches to work on at once
    #[arg(short, long, default_value_t = cores())]
    jobs: usize,
}

#[derive(Clone)]
struct Sample {
    seed: u64,
    grammar: &'static Grammar,
    tree: Tree,
}

impl Sample {
    fn new(seed: u64, has_patterns: bool) -> Sample {
        let (grammar, program, depth) = match seed % 2 {
            _ if has_patterns => (&patterns::GRAMMAR, patterns::PROGRAM, patterns::DEPTH),
            0 => (&programs::GRAMMAR, programs::PROGRAM, programs::DEPTH),
            _ => (&layouts::GRAMMAR, layouts::PROGRAM, layouts::DEPTH),
        };
        Sample { seed, grammar, tree: grammar.generate(program, depth, seed) }
    }

    fn script(&self) -> String {
        format!("// seed {}\n{}", self.seed, self.tree)
    }
}

/// The samples on which the engines differ, each with how.
fn faults(samples: &[Sample], arguments: &Arguments) -> Result<Vec<(Sample, String)>> {
    let differences = engines::differences(&Vec::from_iter(samples.iter().map(Sample::script)), arguments)?;
    Ok(samples.iter().zip(differences).filter_map(|(sample, how)| Some((sample.clone(), how?))).collect())
}

fn shrink(mut fault: (Sample, String), arguments: &Arguments) -> Result<(Sample, String)> {
    'smaller: loop {
        let with_tree = |tree| Sample { tree, ..fault.0 };
        let mut candidates =
            Vec::from_iter(fault.0.grammar.simplifications(&fault.0.tree).into_iter().map(with_tree));
        candidates.sort_by_cached_key(|sample| sample.script().len());
        for batch in candidates.chunks(SHRINK_BATCH_SIZE) {
            if let Some(smaller) = faults(batch, arguments)?.into_iter().next() {
                fault = smaller;
                continue 'smaller;
            }
        }
        return Ok(fault);
    }
}

/// Returns whether every program agreed.
pub fn run(arguments: &Arguments) -> Result<bool> {
    let (first, step) = if arguments.layouts { (arguments.seed | 1, 2) } else { (arguments.seed, 1) };
    let sample = |index: u64| Sample::new(first.wrapping_add(index * step), arguments.patterns);
    let samples: Vec<_> = (0..arguments.count).map(sample).collect();
    let size = samples.len().div_ceil(arguments.jobs.max(1)).clamp(1, BATCH_SIZE);
    let found = parallel_map(&Vec::from_iter(samples.chunks(size)), arguments.jobs, |batch| {
        let found = faults(batch, arguments)?;
        let seeds = Vec::from_iter(found.iter().map(|(sample, _)| sample.seed));
        eprintln!("{} programs from seed {}; those that differ: {seeds:?}", batch.len(), batch[0].seed);
        Ok(found)
    });
    let found = found.into_iter().collect::<Result<Vec<_>>>()?.concat();
    println!("{} of {} programs differ", found.len(), samples.len());
    let Some(first) = found.into_iter().next() else { return Ok(true) };
    let (sample, how) = shrink(first, arguments)?;
    println!("\n{}\n{how}", sample.script());
    Ok(false)
}
