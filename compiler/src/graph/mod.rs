//! The module graph: finds and lowers every module that an input can import or require.

mod resolve;

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};

use jsmelt_front::{Diagnostic, DiagnosticKind, InputType, Lowered, ModuleRequest, Need, Severity};
use jsmelt_ir::{
    Constant, Data, Function, FunctionId, Instruction, LoadKind, Op, Operand, RuntimeOp, Source, Span,
    Statement, Unit, has_extension, module_name,
};

use self::resolve::{Locator, Resolved};
use crate::{Input, Report, node};

const EXTENSIONS: &[&str] = &["js", "cjs", "mjs", "json", "ts", "cts", "mts"];

/// An input with the modules that it can load.
pub struct Graph {
    /// In the order in which to run their entries. The input's is last; each of the others only
    /// declares something to the realm.
    pub units: Vec<Unit>,
    /// The files that were read, apart from the input's.
    pub files: Vec<PathBuf>,
    pub warnings: Vec<Report>,
    /// The first place that may evaluate a string that is not a constant.
    pub evaluates_source: Option<(Source, Span)>,
}

/// A module to load, and the source that asks for it.
struct Wanted {
    importer: Source,
    request: ModuleRequest,
}

struct Loader<'a> {
    input: &'a Input,
    /// Made on first use, since most inputs load nothing.
    locator: Option<Locator>,
    graph: Graph,
    seen: HashSet<String>,
    /// The name of the module for each referrer, specifier and kind of request.
    resolutions: BTreeMap<(String, String, LoadKind), String>,
    /// The name and text of each `package.json` that its package may read as a file.
    manifests: BTreeMap<String, String>,
    /// Modules without which the program cannot start. They are loaded first.
    needed: VecDeque<Wanted>,
    /// Modules that fail when they are reached, and not before.
    optional: VecDeque<Wanted>,
}

pub fn load(input: &Input) -> Result<Graph, Vec<Report>> {
    let mut loader = Loader {
        input,
        locator: None,
        graph: Graph { units: Vec::new(), files: Vec::new(), warnings: Vec::new(), evaluates_source: None },
        seen: HashSet::new(),
        resolutions: BTreeMap::new(),
        manifests: BTreeMap::new(),
        needed: VecDeque::new(),
        optional: VecDeque::new(),
    };
    if input.options.input_type != InputType::Script {
        loader.seen.insert(module_name(&input.source.name));
    }
    if input.source.text.contains("package.json") {
        let path = loader.locator().path_of(&input.source.name);
        loader.embed_manifest(&path);
    }
    loader.report(&input.source, jsmelt_front::encoding_warning(&input.source));
    match jsmelt_front::lower(&input.source, &input.options) {
        Ok(lowered) => loader.add(lowered, true),
        Err(errors) => loader.report(&input.source, errors),
    }
    while let Some(wanted) = loader.needed.pop_front() {
        loader.follow(wanted);
    }
    input.options.include.iter().for_each(|path| loader.include(path));
    while let Some(wanted) = loader.optional.pop_front() {
        loader.follow(wanted);
    }

    let Loader { mut graph, resolutions, manifests, .. } = loader;
    let errors: Vec<_> =
        graph.warnings.extract_if(.., |it| it.diagnostic.severity == Severity::Error).collect();
    if !errors.is_empty() {
        return Err(errors);
    }
    graph.units.extend((!resolutions.is_empty()).then(|| declare_resolutions(resolutions, manifests)));
    graph.units.rotate_left(1);
    Ok(graph)
}

/// Keeps one copy of each of Node's modules, which several inputs may have loaded.
pub fn drop_repeated_builtins(units: &mut Vec<Unit>) {
    let mut seen = HashSet::new();
    units.retain(|unit| !unit.source.name.starts_with("node:") || seen.insert(unit.source.name.clone()));
}

impl Loader<'_> {
    fn locator(&mut self) -> &Locator {
        self.locator.get_or_insert_with(|| Locator::new(&self.input.source.name))
    }

    fn report(&mut self, source: &Source, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        let reports = diagnostics.into_iter().map(|diagnostic| Report { source: source.clone(), diagnostic });
        self.graph.warnings.extend(reports);
    }

    fn add(&mut self, lowered: Lowered, is_needed: bool) {
        let Lowered { unit, warnings, requests, evaluates_source } = lowered;
        self.report(&unit.source, warnings);
        if let Some(span) = evaluates_source {
            self.graph.evaluates_source.get_or_insert_with(|| (unit.source.clone(), span));
        }
        let (named, computed): (Vec<_>, Vec<_>) = requests.into_iter().partition(|it| it.specifier.is_some());
        let guessed = computed.first().into_iter().flat_map(|request| guess_requests(&unit, request));
        for mut request in named.into_iter().chain(guessed) {
            request.need = request.need.min(if is_needed { Need::Always } else { Need::IfReached });
            let queue = if request.need == Need::Always { &mut self.needed } else { &mut self.optional };
            queue.push_back(Wanted { importer: unit.source.clone(), request });
        }
        if let Some(request) =
            computed.iter().find(|it| it.need > Need::Perhaps && self.input.options.include.is_empty())
        {
            let message =
                "this module is named at run time, and must be in the program: add it with --include";
            self.report(&unit.source, [Diagnostic::warning(DiagnosticKind::Link, message, request.span)]);
        }
        self.graph.units.push(unit);
    }

    fn follow(&mut self, Wanted { importer, request }: Wanted) {
        let ModuleRequest { specifier, span, kind, need } = request;
        let specifier = specifier.unwrap_or_default();
        let outcome = match self.locator().resolve(&importer.name, &specifier, kind) {
            Resolved::File(name) if name.ends_with(".node") => {
                Err((Need::IfReached, format!("'{specifier}' is a native addon, which cannot be compiled")))
            }
            Resolved::File(name) => match self.load_file(&name, need == Need::Always) {
                Ok(()) => Ok(name),
                Err(cause) => Err((need, format!("Cannot read module '{specifier}': {cause}"))),
            },
            Resolved::Builtin => match node::builtin(&specifier) {
                Some(source) => {
                    if self.seen.insert(source.name.clone()) {
                        self.load_source(&source, InputType::CommonJs, need == Need::Always);
                    }
                    Ok(source.name)
                }
                None => Err((Need::IfReached, format!("jsmelt does not have Node's module '{specifier}'"))),
            },
            Resolved::Missing(reason) => Err((need, format!("Cannot find module '{specifier}'{reason}"))),
        };
        match outcome {
            Ok(name) => _ = self.resolutions.insert((module_name(&importer.name), specifier, kind), name),
            Err(_) if need == Need::Perhaps => {}
            Err((limit, message)) => {
                let severity =
                    if need.min(limit) == Need::Always { Severity::Error } else { Severity::Warning };
                self.report(&importer, [Diagnostic { severity, kind: DiagnosticKind::Link, message, span }]);
            }
        }
    }

    fn load_file(&mut self, name: &str, is_needed: bool) -> std::io::Result<()> {
        if self.seen.contains(name) {
            return Ok(());
        }
        let path = self.locator().path_of(name);
        let mut source = jsmelt_front::read_source(&path)?;
        name.clone_into(&mut source.name);
        let input_type = match self.input.options.imports_are_modules {
            true => InputType::Module,
            false => jsmelt_front::detect_input_type(&path, &source),
        };
        self.seen.insert(name.to_owned());
        if source.text.contains("package.json") {
            self.embed_manifest(&path);
        }
        self.graph.files.push(path);
        self.report(&source, jsmelt_front::encoding_warning(&source));
        self.load_source(&source, input_type, is_needed);
        Ok(())
    }

    /// Command lines often read their own version from this file, which must not need `node_modules`.
    fn embed_manifest(&mut self, module: &Path) {
        let in_package =
            |folder: &&Path| folder.parent().is_some_and(|it| it.iter().any(|part| part == "node_modules"));
        for manifest in
            module.ancestors().skip(1).take_while(in_package).map(|folder| folder.join("package.json"))
        {
            if let Ok(text) = std::fs::read_to_string(&manifest) {
                let name = self.locator().name_of(&manifest);
                self.manifests.insert(name, text);
            }
        }
    }

    fn load_source(&mut self, source: &Source, input_type: InputType, is_needed: bool) {
        match jsmelt_front::lower_dependency(source, input_type) {
            Ok(lowered) => self.add(lowered, is_needed),
            Err(errors) if is_needed => self.report(source, errors),
            Err(errors) => {
                self.graph.units.push(jsmelt_front::lower_broken_dependency(source, &errors[0]));
                self.report(
                    source,
                    errors.into_iter().map(|error| Diagnostic { severity: Severity::Warning, ..error }),
                );
            }
        }
    }

    /// Adds a file, or every module in a folder.
    fn include(&mut self, path: &Path) {
        let outcome = path.canonicalize().and_then(|real| {
            let name = self.locator().name_of(&real);
            if !real.is_dir() {
                return self.load_file(&name, false);
            }
            // A computed specifier may name the folder, and so mean the `main` of its package.
            for kind in [LoadKind::Require, LoadKind::Import] {
                let inside = format!("{name}/package.json");
                if let Resolved::File(main) = self.locator().resolve(&inside, "./", LoadKind::Require) {
                    self.resolutions.insert((String::new(), name.clone(), kind), main);
                }
            }
            let mut entries = real.read_dir()?.collect::<Result<Vec<_>, _>>()?;
            entries.sort_by_key(std::fs::DirEntry::file_name);
            for entry in entries {
                let name = entry.file_name().to_string_lossy().into_owned();
                let is_module = has_extension(&name, EXTENSIONS)
                    && !name.rsplit_once('.').is_some_and(|(stem, _)| stem.ends_with(".d"));
                if is_module
                    || entry.file_type()?.is_dir() && name != "node_modules" && !name.starts_with('.')
                {
                    self.include(&entry.path());
                }
            }
            Ok(())
        });
        if let Err(cause) = outcome {
            let message = format!("cannot include {}: {cause}", path.display());
            self.report(
                &self.input.source,
                [Diagnostic::error(DiagnosticKind::Link, message, Span::default())],
            );
        }
    }
}

/// For a unit with a computed specifier, its string constants that look like paths to modules.
fn guess_requests(unit: &Unit, computed: &ModuleRequest) -> Vec<ModuleRequest> {
    let mut guesses = Vec::new();
    for function in &unit.functions {
        Statement::walk(&function.body, &mut |statement| {
            for operand in statement.operands() {
                if let Operand::Constant(Constant::String(text)) = operand
                    && let Some(path) = text.to_utf8()
                    && (path.starts_with("./") || path.starts_with("../"))
                    && has_extension(&path, EXTENSIONS)
                {
                    guesses.push(ModuleRequest {
                        specifier: Some(path),
                        need: Need::Perhaps,
                        ..computed.clone()
                    });
                }
            }
        });
    }
    guesses
}

/// A unit that tells the realm what each specifier was resolved to, and gives it the `files`.
fn declare_resolutions(
    resolutions: BTreeMap<(String, String, LoadKind), String>,
    files: BTreeMap<String, String>,
) -> Unit {
    let text = |text: &str| Data::Constant(Constant::String(text.into()));
    let rows = resolutions.iter().map(|((referrer, specifier, kind), name)| {
        let is_import = Data::Constant(Constant::Bool(*kind == LoadKind::Import));
        Data::Array(vec![text(referrer), text(specifier), is_import, text(name)])
    });
    let mut entry = Function::default();
    let table = entry.new_local(Some("resolutions".into()));
    let declare = Op::Runtime(RuntimeOp::DeclareResolutions, vec![table.into()]);
    let files = files.iter().map(|(name, text)| {
        (None, Op::Runtime(RuntimeOp::DeclareFile, vec![name.as_str().into(), text.as_str().into()]))
    });
    for (target, op) in
        [(Some(table), Op::Data(Data::Array(rows.collect()))), (None, declare)].into_iter().chain(files)
    {
        let site = entry.new_site();
        entry.body.push(Statement::Do(Instruction { target, op, site, span: Span::default() }));
    }
    Unit { source: Source::new("resolutions", ""), functions: vec![entry], entry: FunctionId(0) }
}
