//! The driver: loads the inputs, and calls the stages in order.

use std::path::PathBuf;

use jsmelt_front::{Diagnostic, DiagnosticKind, InputType, Severity};
use jsmelt_ir::{Source, Span, Unit, module_name};

use crate::assets::Selection;
use crate::emit::{self, Files, Mount};
use crate::graph::{self, Loader, Purpose};
use crate::plan::Plan;
use crate::{Compiled, Eval, Input, Options, Report, explain, link, node, optimize, packages, plan, verify};
use jsmelt_opt::hints::{self, Extent};

/// What a compilation gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Program,
    Module,
    Ir,
    /// The optimiser's graphs.
    Passes,
}

/// An input, and where its file really is.
pub struct Placed {
    pub input: Input,
    pub path: PathBuf,
}

/// The units of some inputs and of all that they import, in the order in which they run.
#[derive(Default)]
pub struct Program {
    pub units: Vec<Unit>,
    pub warnings: Vec<Report>,
    /// One for each input. Their units have been moved out.
    pub loaders: Vec<Loader>,
    pub mount: Option<Mount>,
    demands: link::Demands,
    files: Vec<PathBuf>,
}

impl Program {
    pub fn load(inputs: &[Placed], eval: Eval, purpose: Purpose) -> Result<Program, Vec<Report>> {
        let (mut program, mut errors) = (Program::default(), Vec::new());
        program.demands.interpreter = eval == Eval::Always;
        for Placed { input, path } in inputs {
            program.demands.print |= input.options.input_type == InputType::Script;
            match Loader::load(input, path, purpose, &program.loaders) {
                Ok(loader) => program.add(loader, eval),
                Err(reports) => errors.extend(reports),
            }
        }
        // A classic script runs as in a shell, with `print` and none of Node's globals.
        if inputs.iter().any(|it| it.input.options.input_type != InputType::Script)
            && let Some(source) = node::globals_for(
                &program.units,
                program.exposure(inputs, purpose),
                purpose == Purpose::Embedded,
            )
        {
            let options = jsmelt_front::Options { input_type: InputType::CommonJs, ..Default::default() };
            program.units.splice(..0, graph::load(&Input { source, options })?.units);
        }
        graph::drop_repeated_builtins(&mut program.units);
        if errors.is_empty() { verify::units(&program.units).map(|()| program) } else { Err(errors) }
    }

    /// Loads inputs whose names are paths from the folder in which the program runs.
    pub fn load_unplaced(
        inputs: &[Input],
        eval: Eval,
        purpose: Purpose,
        product: Product,
    ) -> Result<Program, Vec<Report>> {
        let placed: Vec<_> = inputs
            .iter()
            .map(|input| Placed { input: input.clone(), path: (&input.source.name).into() })
            .collect();
        let mut program = Program::load(&placed, eval, purpose)?;
        let manifests = program.loaders.last().filter(|_| program.has_module("node:fs")).and_then(|loader| {
            let mut selection = Selection::new(loader, None);
            selection.take_manifests(loader, false);
            Files::inline(&selection.archive).ok().filter(|_| !selection.archive.is_empty())
        });
        let entry = inputs.last().filter(|_| product == Product::Program && program.has_modules());
        program.mount = (entry.is_some() || manifests.is_some()).then(|| Mount {
            folder: String::new(),
            entry: entry.map(|input| module_name(&input.source.name)).unwrap_or_default(),
            files: manifests.unwrap_or(Files::Inline(Vec::new())),
            loads_outside: false,
        });
        Ok(program)
    }

    fn exposure(&self, inputs: &[Placed], purpose: Purpose) -> node::Exposure<'_> {
        let is_open = self.demands.interpreter
            || purpose == Purpose::Embedded
            || self.loaders.iter().any(|loader| loader.computes_specifiers)
            || inputs.iter().any(|it| !it.input.options.include.is_empty());
        if is_open { node::Exposure::Unknown } else { node::Exposure::Within(&self.loaders) }
    }

    fn add(&mut self, mut loader: Loader, eval: Eval) {
        self.units.append(&mut loader.graph.units);
        self.warnings.append(&mut loader.graph.warnings);
        self.files.append(&mut loader.graph.files);
        let reasons = [
            (&loader.graph.evaluates_source, "evaluates source"),
            (&loader.loads_script, "may load a script"),
        ];
        let reason = reasons.into_iter().find_map(|(place, deed)| Some((place.clone()?, deed)));
        if let Some(((source, span), deed)) = reason.filter(|_| !self.demands.interpreter) {
            self.demands.interpreter = eval == Eval::Auto;
            self.warnings.push(interpreter_notice(eval, deed, source, span));
        }
        self.loaders.push(loader);
    }

    pub fn has_module(&self, name: &str) -> bool {
        self.units.iter().any(|unit| unit.source.name == name)
    }

    /// Whether anything in it can ask where a module is.
    pub fn has_modules(&self) -> bool {
        link::Survey::of(&self.units).uses_module_paths()
    }

    pub fn compile(mut self, options: &Options, product: Product) -> Result<Compiled, Vec<Report>> {
        let parts = link::needed_parts(&self.units, self.demands);
        // A module shares its realm with code that we cannot see.
        let may_see_bigint = product == Product::Module || options.link_all || parts.contains(&"BIGINT");
        let splits = options.split_packages
            && product == Product::Program
            && !options.optimize
            && options.record.is_none();
        let (packages, homes) = match splits {
            true => packages::split_off(&mut self.units, options, may_see_bigint),
            false => (Vec::new(), vec![packages::Home::Program; self.units.len()]),
        };
        optimize::run(&mut self.units)?;
        let probes =
            if options.record.is_some() { hints::record::instrument(&mut self.units) } else { Vec::new() };
        if product == Product::Passes {
            let (rust, explanation) =
                (plan::print_passes(&self.units, options, may_see_bigint), String::new());
            return Ok(Compiled {
                rust,
                explanation,
                warnings: self.warnings,
                parts,
                packages,
                files: self.files,
            });
        }
        let extent = if product == Product::Module { Extent::Part } else { Extent::Whole };
        let (units, plan) = (&self.units, Plan::new(&self.units, extent, options, may_see_bigint)?);
        let settings =
            emit::Settings::new(units, options, &plan, may_see_bigint, product == Product::Program);
        let rust = match product {
            Product::Program => emit::program(units, &homes, &parts, &probes, self.mount.as_ref(), &settings),
            Product::Module => emit::module(units, self.mount.as_ref(), &settings),
            Product::Ir | Product::Passes => {
                let versions = plan.optimized.ranking.iter().filter_map(|&it| plan.optimized.versions(it));
                let versions =
                    versions.map(|versions| format!("\nspecialised {}", versions.optimized.function));
                units.iter().map(Unit::to_string).chain(versions).collect()
            }
        };
        let explanation = explain::report(units, &plan);
        Ok(Compiled { rust, explanation, warnings: self.warnings, parts, packages, files: self.files })
    }
}

fn interpreter_notice(eval: Eval, deed: &str, source: Source, span: Span) -> Report {
    let (severity, message) = match eval {
        Eval::Never => (
            Severity::Warning,
            format!(
                "this {deed} at run time, and will then throw, as --eval never leaves out the interpreter"
            ),
        ),
        _ => (Severity::Note, format!("this {deed} at run time, so the interpreter is linked")),
    };
    Report { source, diagnostic: Diagnostic { severity, kind: DiagnosticKind::Link, message, span } }
}
