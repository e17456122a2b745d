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
pub mod link;
mod optimize;

pub use build::{Build, BuildError, Generated};
pub use jsmelt_front::Dialect;
use jsmelt_front::{Diagnostic, DiagnosticKind, Severity, with_large_stack};
use jsmelt_ir::{Source, Span, Unit};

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
            runtime_path: "::jsmelt".to_owned(),
        }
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

/// An error or a warning, with the source that it points into.
#[derive(Clone, Debug)]
pub struct Report {
    pub source: Source,
    pub diagnostic: Diagnostic,
}

/// The result of a compilation.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub rust: String,
    pub warnings: Vec<Report>,
    /// The optional parts of the runtime that the program needs.
    pub parts: Vec<&'static str>,
}

/// The units of some inputs and of all that they import, in the order in which they run.
#[derive(Default)]
struct Program {
    units: Vec<Unit>,
    demands: link::Demands,
    warnings: Vec<Report>,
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
        graph::drop_repeated_builtins(&mut program.units);
        if errors.is_empty() { Ok(program) } else { Err(errors) }
    }

    fn parts(&self) -> Vec<&'static str> {
        link::needed_parts(&self.units, self.demands)
    }

    fn optimize(&mut self) {
        self.units.iter_mut().for_each(optimize::run);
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

/// Compiles a `main.rs` that runs the inputs in order, in one realm.
pub fn compile_program(inputs: &[Input], options: &Options) -> Result<Compiled, Vec<Report>> {
    compile(inputs, options, |units, parts| emit::program(units, parts, options))
}

/// Compiles the items of a Rust module. Its `pub static SCRIPT` runs the input.
pub fn compile_module(input: &Input, options: &Options) -> Result<Compiled, Vec<Report>> {
    compile(std::slice::from_ref(input), options, |units, _| emit::module(units, options))
}

fn compile(
    inputs: &[Input],
    options: &Options,
    emit: impl FnOnce(&[Unit], &[&str]) -> String + Send,
) -> Result<Compiled, Vec<Report>> {
    with_large_stack(|| {
        let mut program = Program::load(inputs, options.eval)?;
        program.demands.everything = options.link_all;
        let parts = program.parts();
        program.optimize();
        Ok(Compiled { rust: emit(&program.units, &parts), warnings: program.warnings, parts })
    })
}

/// The IR of an input as the emitter gets it.
pub fn print_ir(input: &Input, options: &Options) -> Result<String, Vec<Report>> {
    compile(std::slice::from_ref(input), options, |units, _| units.iter().map(Unit::to_string).collect())
        .map(|it| it.rust)
}

/// The warnings of an input, or its errors.
pub fn check(input: &Input) -> Result<Vec<Report>, Vec<Report>> {
    with_large_stack(|| {
        Program::load(std::slice::from_ref(input), Eval::Auto).map(|program| program.warnings)
    })
}
