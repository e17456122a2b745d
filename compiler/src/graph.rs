//! The module graph: finds and lowers every module that an input can import.

use std::collections::{HashSet, VecDeque};
use std::path::Path;

use jsmelt_front::{Diagnostic, DiagnosticKind, InputType, Lowered, ModuleRequest, Severity};
use jsmelt_ir::{
    Constant, Op, Operand, RuntimeOp, Source, Span, Statement, Unit, module_name, resolve_specifier,
};

use crate::{Input, Report};

/// An input with the modules that it can import.
pub struct Graph {
    /// In the order in which to run their entries. The input's is last; each of the others only
    /// declares its module to the realm.
    pub units: Vec<Unit>,
    pub warnings: Vec<Report>,
    /// The first place that uses `eval` or calls `Function`.
    pub evaluates_source: Option<(Source, Span)>,
}

/// A module to load, and the source that asks for it.
struct Wanted {
    importer: Source,
    request: ModuleRequest,
}

#[derive(Default)]
struct Loader {
    units: Vec<Unit>,
    reports: Vec<Report>,
    evaluates_source: Option<(Source, Span)>,
    seen: HashSet<String>,
    /// Modules without which the program cannot start. They are loaded first.
    needed: VecDeque<Wanted>,
    /// Modules that only an `import()` leads to, which fail when it runs and not before.
    optional: VecDeque<Wanted>,
}

pub fn load(input: &Input) -> Result<Graph, Vec<Report>> {
    let mut loader = Loader::default();
    if input.options.input_type == InputType::Module {
        loader.seen.insert(module_name(&input.source.name));
    }
    match jsmelt_front::lower(&input.source, &input.options) {
        Ok(lowered) => loader.add(lowered, true),
        Err(errors) => loader.report(&input.source, errors),
    }
    while let Some(wanted) = loader.needed.pop_front() {
        loader.load(wanted, true);
    }
    while let Some(wanted) = loader.optional.pop_front() {
        loader.load(wanted, false);
    }

    let Loader { mut units, reports, evaluates_source, .. } = loader;
    let (errors, warnings): (Vec<_>, _) =
        reports.into_iter().partition(|it| it.diagnostic.severity == Severity::Error);
    if !errors.is_empty() {
        return Err(errors);
    }
    units.rotate_left(1);
    Ok(Graph { units, warnings, evaluates_source })
}

impl Loader {
    fn report(&mut self, source: &Source, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.reports
            .extend(diagnostics.into_iter().map(|diagnostic| Report { source: source.clone(), diagnostic }));
    }

    fn add(&mut self, lowered: Lowered, is_needed: bool) {
        let Lowered { unit, warnings, requests, evaluates_source } = lowered;
        self.report(&unit.source, warnings);
        if let Some(span) = evaluates_source {
            self.evaluates_source.get_or_insert_with(|| (unit.source.clone(), span));
        }
        for request in requests.into_iter().chain(possible_requests(&unit)) {
            let queue = if is_needed && !request.is_dynamic { &mut self.needed } else { &mut self.optional };
            queue.push_back(Wanted { importer: unit.source.clone(), request });
        }
        self.units.push(unit);
    }

    fn load(&mut self, Wanted { importer, request }: Wanted, is_needed: bool) {
        let severity = if is_needed { Severity::Error } else { Severity::Warning };
        let ModuleRequest { specifier, span, .. } = request;
        let source = match resolve_specifier(&importer.name, &specifier) {
            Some(name) if !self.seen.insert(name.clone()) => return,
            Some(name) if name.ends_with(".cjs") => Err("importing CommonJS is not supported yet".into()),
            Some(name) => jsmelt_front::read_source(name).map_err(|error| error.to_string()),
            None => Err("only paths are supported yet, not packages".into()),
        };
        let source = match source {
            Ok(source) => source,
            Err(reason) => {
                let message = format!("Cannot find module '{specifier}': {reason}");
                return self
                    .report(&importer, [Diagnostic { severity, kind: DiagnosticKind::Link, message, span }]);
            }
        };
        match jsmelt_front::lower_dependency(&source) {
            Ok(lowered) => self.add(lowered, is_needed),
            Err(errors) => {
                if !is_needed {
                    self.units.push(jsmelt_front::lower_broken_dependency(&source, &errors[0]));
                }
                self.report(&source, errors.into_iter().map(|error| Diagnostic { severity, ..error }));
            }
        }
    }
}

/// For a unit with a computed `import()`, its string constants that are paths to module files.
fn possible_requests(unit: &Unit) -> Vec<ModuleRequest> {
    let (mut computed_at, mut strings) = (None, Vec::new());
    for function in &unit.functions {
        Statement::walk(&function.body, &mut |statement| {
            if let Statement::Do(instruction) = statement
                && let Op::Runtime(RuntimeOp::DynamicImport, operands) = &instruction.op
                && operands[1].as_local().is_some()
            {
                computed_at.get_or_insert(instruction.span);
            }
            strings.extend(statement.operands().into_iter().filter_map(|operand| match operand {
                Operand::Constant(Constant::String(text)) => Some(text),
                _ => None,
            }));
        });
    }
    let Some(span) = computed_at else { return Vec::new() };
    let names_module = |specifier: &String| {
        specifier.starts_with('.')
            && [".js", ".mjs", ".json"].iter().any(|extension| specifier.ends_with(extension))
            && resolve_specifier(&unit.source.name, specifier).is_some_and(|name| Path::new(&name).is_file())
    };
    let specifiers = strings.into_iter().map(ToString::to_string).filter(names_module);
    specifiers.map(|specifier| ModuleRequest { specifier, span, is_dynamic: true }).collect()
}
