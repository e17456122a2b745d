//! Compiles JavaScript to Rust: the module graph, the optimising passes and the emitter.
//!
//! The command line, the macros and build scripts all come through the functions here.

#![forbid(unsafe_code)]

mod analysis;
mod build;
#[doc(hidden)]
pub mod embedded;
mod emit;
pub mod graph;
mod hints;
pub mod link;
pub mod node;
mod optimize;
mod packages;
mod specialize;
mod verify;
mod wrappers;

use std::path::PathBuf;

pub use build::{Build, BuildError, Generated};
pub use hints::{Profile, ProfileError};
pub use jsmelt_front::Dialect;
use jsmelt_front::{Diagnostic, DiagnosticKind, Severity, with_large_stack};
use jsmelt_ir::{Source, Span, Unit};
pub use packages::Package;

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
    /// If it passes `eval` or `Function` anything but constants.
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

/// The units of some inputs and of all that they import, in the order in which they run.
#[derive(Default)]
struct Program {
    units: Vec<Unit>,
    demands: link::Demands,
    warnings: Vec<Report>,
    files: Vec<PathBuf>,
}

impl Program {
    fn load(inputs: &[Input], eval: Eval) -> Result<Program, Vec<Report>> {
        let (mut program, mut errors) = (Program::default(), Vec::new());
        program.demands.interpreter = eval == Eval::Always;
        for input in inputs {
            program.demands.print |= input.options.input_type == jsmelt_front::InputType::Script;
            match graph::load(input) {
                Ok(graph) => {
                    program.units.extend(graph.units);
                    program.warnings.extend(graph.warnings);
                    program.files.extend(graph.files);
                    if let Some((source, span)) =
                        graph.evaluates_source.filter(|_| !program.demands.interpreter)
                    {
                        program.demands.interpreter = eval == Eval::Auto;
                        program.warnings.push(Report { source, diagnostic: interpreter_notice(eval, span) });
                    }
                }
                Err(reports) => errors.extend(reports),
            }
        }
        // A classic script runs as in a shell, with `print` and none of Node's globals.
        if inputs.iter().any(|input| input.options.input_type != jsmelt_front::InputType::Script)
            && let Some(source) = node::globals(&program.units)
        {
            let options =
                jsmelt_front::Options { input_type: jsmelt_front::InputType::CommonJs, ..Default::default() };
            program.units.splice(..0, graph::load(&Input { source, options })?.units);
        }
        graph::drop_repeated_builtins(&mut program.units);
        if errors.is_empty() { verify::units(&program.units).map(|()| program) } else { Err(errors) }
    }

    fn parts(&self) -> Vec<&'static str> {
        link::needed_parts(&self.units, self.demands)
    }
}

fn interpreter_notice(eval: Eval, span: Span) -> Diagnostic {
    let (severity, message) = match eval {
        Eval::Never => {
            (Severity::Warning, "this will throw an EvalError, as --eval never leaves out the interpreter")
        }
        _ => (Severity::Note, "this evaluates source at run time, so the interpreter is linked"),
    };
    Diagnostic { severity, kind: DiagnosticKind::Link, message: message.to_owned(), span }
}

/// What a compilation gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Product {
    Program,
    Module,
    Ir,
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

/// The same for several inputs, as the `rust` of a compilation.
pub fn compile_to_ir(inputs: &[Input], options: &Options) -> Result<Compiled, Vec<Report>> {
    compile(inputs, options, Product::Ir)
}

fn compile(inputs: &[Input], options: &Options, product: Product) -> Result<Compiled, Vec<Report>> {
    with_large_stack(|| {
        let mut program = Program::load(inputs, options.eval)?;
        let parts = program.parts();
        // A module shares its realm with code that we cannot see.
        let may_see_bigint = product == Product::Module || options.link_all || parts.contains(&"BIGINT");
        let splits = options.split_packages
            && product == Product::Program
            && !options.optimize
            && options.record.is_none();
        let (packages, homes) = match splits {
            true => packages::split_off(&mut program.units, options, may_see_bigint),
            false => (Vec::new(), vec![packages::Home::Program; program.units.len()]),
        };
        optimize::run(&mut program.units)?;
        let probes =
            if options.record.is_some() { hints::record::instrument(&mut program.units) } else { Vec::new() };
        let (units, settings) =
            (&program.units, emit::Settings::new(&program.units, options, may_see_bigint));
        let specialized = &settings.specialized;
        verify::versions(units, specialized)?;
        let rust = match product {
            Product::Program => emit::program(units, &homes, &parts, &probes, &settings),
            Product::Module => emit::module(units, &settings),
            Product::Ir => {
                let versions =
                    specialized.ranking.iter().filter_map(|&function| specialized.versions(function));
                let versions = versions.map(|versions| format!("\nspecialised {}", versions.specialized));
                units.iter().map(Unit::to_string).chain(versions).collect()
            }
        };
        Ok(Compiled {
            rust,
            explanation: specialize::explain(units, specialized),
            warnings: program.warnings,
            parts,
            packages,
            files: program.files,
        })
    })
}

/// The warnings of an input, or its errors.
pub fn check(input: &Input) -> Result<Vec<Report>, Vec<Report>> {
    with_large_stack(|| {
        Program::load(std::slice::from_ref(input), Eval::Auto).map(|program| program.warnings)
    })
}
