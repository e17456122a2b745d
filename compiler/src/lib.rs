//! Compiles JavaScript to Rust: the module graph, the optimising passes and the emitter.
//!
//! The command line, the macros and build scripts all come through the functions here.

#![forbid(unsafe_code)]

mod analysis;
mod assets;
mod bindings;
mod build;
#[doc(hidden)]
pub mod embedded;
mod emit;
mod executable;
mod explain;
mod features;
pub mod graph;
mod host;
pub mod link;
pub mod node;
mod optimize;
mod packages;
mod plan;
mod program;
mod project;
mod verify;
mod walk;

use std::path::PathBuf;

pub use assets::Archive;
pub use build::{Build, BuildError, Generated};
pub use executable::{Packaging, check_executable, compile_executable};
use graph::Purpose;
pub use jsmelt_front::Dialect;
use jsmelt_front::{Diagnostic, with_large_stack};
use jsmelt_ir::Source;
pub use jsmelt_opt::hints::{Profile, ProfileError};
pub use packages::Package;
use program::{Product, Program};
pub use project::{ProjectEntry, project_entry};

/// One script, and how to read it.
#[derive(Clone, Debug)]
pub struct Input {
    pub source: Source,
    pub options: jsmelt_front::Options,
}

/// What kind of Rust to emit.
#[derive(Clone, Debug)]
pub struct Options {
    /// Whether rustc will optimise the result. If not, quick cases are called, not inlined.
    pub optimize: bool,
    /// Whether loops and calls enforce a context's deadline and memory limit.
    pub interruptible: bool,
    /// Links every built-in, named in the program or not.
    pub link_all: bool,
    pub eval: Eval,
    pub specialize: Specialize,
    /// Makes a program that adds what it does to the profile at this path.
    pub record: Option<String>,
    /// Says which functions are hot, and what they meet. Without one, that is guessed.
    pub profile: Option<Profile>,
    /// Makes a crate of each npm package, if the program is neither optimised nor recording.
    pub split_packages: bool,
    /// The path of the `jsmelt` crate.
    pub runtime_path: String,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            optimize: true,
            interruptible: false,
            link_all: false,
            eval: Eval::Auto,
            specialize: Specialize::Hot,
            record: None,
            profile: None,
            split_packages: false,
            runtime_path: "::jsmelt".to_owned(),
        }
    }
}

impl Options {
    fn specializes(&self) -> bool {
        self.record.is_none()
            && self.specialize != Specialize::Nothing
            && (self.optimize || self.specialize != Specialize::Hot)
    }
}

/// Whether a program gets the interpreter, for the source text that it makes at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eval {
    /// If it passes `eval` or `Function` anything but constants, or is an executable that may load a script.
    Auto,
    Always,
    Never,
}

/// Which functions get a specialised version.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specialize {
    Nothing,
    /// Those that the hints say run often, if the build is optimised.
    Hot,
    /// All that can, to test the tier. With a seed, their guards also fail at random.
    Everything {
        failure_seed: Option<i32>,
    },
}

/// An error or a warning, with the source that it points into.
#[derive(Clone, Debug)]
pub struct Report {
    pub source: Source,
    pub diagnostic: Diagnostic,
}

/// The result of a compilation.
#[derive(Clone, Debug, Default)]
pub struct Compiled {
    pub rust: String,
    pub warnings: Vec<Report>,
    /// The optional parts of the runtime that the program needs.
    pub parts: Vec<&'static str>,
    /// The hot functions, and what became of each.
    pub explanation: String,
    /// The crates that `rust` refers to.
    pub packages: Vec<Package>,
    /// The files that the inputs import.
    pub files: Vec<PathBuf>,
}

/// Compiles a `main.rs` that runs the inputs in order, in one realm.
pub fn compile_program(inputs: &[Input], options: &Options) -> Result<Compiled, Vec<Report>> {
    compile(inputs, options, Product::Program)
}

/// Compiles the items of a Rust module. Its `pub static SCRIPT` runs the input.
pub fn compile_module(input: &Input, options: &Options) -> Result<Compiled, Vec<Report>> {
    compile(std::slice::from_ref(input), options, Product::Module)
}

/// The IR of an input as the emitter gets it, followed by the specialised versions of its functions.
pub fn print_ir(input: &Input, options: &Options) -> Result<String, Vec<Report>> {
    compile(std::slice::from_ref(input), options, Product::Ir).map(|compiled| compiled.rust)
}

/// The graph of each hot function after each of the optimiser's passes.
#[doc(hidden)]
pub fn print_passes(input: &Input, options: &Options) -> Result<String, Vec<Report>> {
    compile(std::slice::from_ref(input), options, Product::Passes).map(|compiled| compiled.rust)
}

/// The IR of several inputs, as the `rust` of a compilation.
pub fn compile_to_ir(inputs: &[Input], options: &Options) -> Result<Compiled, Vec<Report>> {
    compile(inputs, options, Product::Ir)
}

fn compile(inputs: &[Input], options: &Options, product: Product) -> Result<Compiled, Vec<Report>> {
    with_large_stack(|| {
        Program::load_unplaced(inputs, options.eval, Purpose::Library, product)?.compile(options, product)
    })
}

/// The warnings of an input, or its errors.
pub fn check(input: &Input) -> Result<Vec<Report>, Vec<Report>> {
    let load =
        || Program::load_unplaced(std::slice::from_ref(input), Eval::Auto, Purpose::Library, Product::Ir);
    with_large_stack(|| load().map(|program| program.warnings))
}
