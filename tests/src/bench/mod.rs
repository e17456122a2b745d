//! Measures jsmelt beside its peers, all in one run, and prints Markdown tables.

mod chart;
mod dialects;
mod embedding;
mod engines;
mod files;
mod footprint;
mod guards;
mod intl;
mod kernels;
mod layouts;
mod library;
mod limits;
mod measure;
mod octane;
mod scale;
mod scripts;
mod sweep;
mod tools;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use engines::{Engine, Workshop};

use crate::Result;

/// Measures jsmelt beside Node and QuickJS, which it installs into .peers/.
#[derive(Parser)]
pub struct Arguments {
    /// What to measure [default: everything]
    sections: Vec<Section>,
    /// Which programs, tools or rows of the sweep to run [default: all]
    #[arg(long, value_delimiter = ',')]
    programs: Vec<String>,
    #[arg(long, value_delimiter = ',', default_value = "jsmelt,node,jitless,quickjs")]
    engines: Vec<Engine>,
    /// Keep the best of this many runs of each program
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Make the everyday programs this many times as large
    #[arg(long, default_value_t = 1)]
    scale: u32,
    /// Also run Octane's programs as one
    #[arg(long, conflicts_with = "programs")]
    linked: bool,
    /// Draw the Octane scores into this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// The jsmelt command to measure [default: a release build of this checkout]
    #[arg(long, value_name = "PATH")]
    jsmelt: Option<PathBuf>,
    /// Where the peers are installed [default: .peers]
    #[arg(long, value_name = "DIR")]
    peers: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Hello world: size, start-up, memory and build time
    Hello,
    /// Time and memory for 100 million short-lived cyclic objects, and the longest pause in a large heap
    Garbage,
    /// Running times of programs with classes, iterators, generators, promises and closures
    Modern,
    /// Running times of class-heavy programs that nothing has been tuned on
    Classes,
    /// Running times of thirty everyday programs
    Everyday,
    /// Octane's regexp, with its patterns made at run time
    Patterns,
    /// Throughput on Octane's programs
    Octane,
    /// Generic code alone and in a large program, and the memory of an object
    Layouts,
    /// Octane's own checks, with guards that fail at random
    Guards,
    /// JSON, sorting, maps, strings, typed arrays and BigInts
    Library,
    /// Every built-in and operator, on small and large inputs
    Sweep,
    /// Jobs that must not be quadratic, at two sizes
    Growth,
    /// Streams, lines and folders through Node's modules, and a program that reads one file
    Files,
    /// Formatting and collating, and the size of each part of Intl
    Intl,
    /// The Rust API beside rquickjs
    Embedding,
    /// How soon each built-in stops under a deadline, with hostile arguments
    Limits,
    /// What `js!` adds to a clean and to an incremental `cargo build`
    MacroBuild,
    /// Each dialect beside JavaScript
    Dialects,
    /// Numeric kernels beside safe Rust
    Kernels,
    /// The command lines that npm packages ship, on small inputs, and a rebuild after an edit
    Shipped,
    /// Tools built on npm packages, on large inputs
    Tools,
    /// The same, on packages that nothing has been tuned on
    HeldOut,
    /// Build time and memory at 2,000, 20,000 and 200,000 lines
    Scale,
    /// Building the TypeScript compiler, and checking a project with it
    Tsc,
}

impl Arguments {
    fn selects(&self, program: &str) -> bool {
        self.programs.is_empty() || self.programs.iter().any(|chosen| chosen == program)
    }
}

fn geometric_mean(numbers: &[f64]) -> f64 {
    (numbers.iter().map(|number| number.ln()).sum::<f64>() / numbers.len() as f64).exp()
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let workshop = Workshop::new(arguments)?;
    let sections =
        if arguments.sections.is_empty() { Section::value_variants() } else { &arguments.sections };
    sections.iter().try_for_each(|section| match section {
        Section::Hello => footprint::hello(&workshop, arguments),
        Section::Garbage => footprint::garbage(&workshop, arguments),
        Section::Files => files::run(&workshop, arguments),
        Section::Intl => intl::run(&workshop),
        Section::Embedding => embedding::calls(&workshop),
        Section::Limits => limits::run(arguments),
        Section::MacroBuild => embedding::build_times(&workshop),
        Section::Dialects => dialects::run(&workshop),
        Section::Kernels => kernels::run(&workshop),
        Section::Shipped => tools::shipped(&workshop),
        Section::Tools => tools::throughput(&workshop, arguments, &tools::TUNED),
        Section::HeldOut => tools::throughput(&workshop, arguments, &tools::HELD_OUT),
        Section::Scale => scale::generated(&workshop),
        Section::Tsc => scale::typescript(&workshop),
        Section::Modern => scripts::run(&workshop, arguments, "Today's style", "modern"),
        Section::Classes => scripts::run(&workshop, arguments, "Class-heavy programs", "classes"),
        Section::Everyday => scripts::run(&workshop, arguments, "Everyday programs", "everyday"),
        Section::Patterns => octane::run_time_patterns(&workshop, arguments),
        Section::Library => library::run(&workshop, &arguments.engines, arguments.runs, "library"),
        // The peers are quadratic on some of these, and take many minutes.
        Section::Growth => library::run(&workshop, &[Engine::Jsmelt], arguments.runs, "growth"),
        Section::Sweep => sweep::run(&workshop, arguments),
        Section::Layouts => layouts::run(&workshop, arguments),
        Section::Guards => guards::run(&workshop, arguments),
        Section::Octane => octane::run(&workshop, arguments),
    })
}

fn print_heading(title: &str, columns: impl IntoIterator<Item = impl ToString>) {
    let columns: Vec<_> = columns.into_iter().map(|column| column.to_string()).collect();
    println!();
    print_row(title, &columns);
    print_row("---", columns.iter().map(|_| "---:"));
}

fn print_row(label: &str, cells: impl IntoIterator<Item = impl ToString>) {
    let cells: String = cells.into_iter().map(|cell| format!(" {:>14} |", cell.to_string())).collect();
    println!("| {label:<24} |{cells}");
}
