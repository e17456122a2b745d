//! The module graph: finds and lowers every module that an input can import or require.

mod computed;
mod files;
mod missing;
mod requests;
mod resolutions;
mod resolve;
mod tsconfig;

use std::cell::OnceCell;
use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use jsmelt_front::uses::{Load, Uses};
use jsmelt_front::{Diagnostic, DiagnosticKind, InputType, Lowered, Severity};
use jsmelt_ir::{Source, Span, Unit, module_name};

pub(crate) use self::computed::is_module;
use self::missing::Absence;
use self::resolutions::Resolutions;
pub(crate) use self::resolve::{Locator, Resolved, normalize};
use self::tsconfig::Config;
pub(crate) use self::tsconfig::Configs;
use crate::{Input, Report};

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

/// What a graph is loaded for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Rust that the caller builds and runs in a way of its own.
    Library,
    /// A script for a `Context`, whose host may add globals.
    Embedded,
    /// An executable that runs beside its source.
    InPlace,
    Shipped,
}

/// One of the program's own modules, or of its packages'.
pub(crate) struct Module {
    pub source: Source,
    pub uses: Uses,
    pub input_type: InputType,
    /// Whether it runs whenever the program does.
    pub is_needed: bool,
    /// Node's modules that it asks for.
    pub builtins: Vec<Load>,
    /// The host's modules that it asks for.
    pub hosted: Vec<Load>,
    config: Config,
}

/// Loads a graph, and keeps what the later stages ask about it.
pub(crate) struct Loader {
    pub graph: Graph,
    pub modules: Vec<Module>,
    /// Files that are no modules, but that the program resolves or the user has named.
    pub data_files: Vec<PathBuf>,
    /// Whether it may ask at run time for a module that is not in it.
    pub looks_outside: bool,
    /// The first place where that module may be a script.
    pub loads_script: Option<(Source, Span)>,
    options: jsmelt_front::Options,
    purpose: Purpose,
    /// The entry's name, and where it is.
    entry: (String, PathBuf),
    /// Made on first use, since most inputs load nothing.
    locator: OnceCell<Locator>,
    configs: Option<Configs>,
    seen: HashSet<String>,
    resolutions: Resolutions,
    /// The rows for packages, which only a computed specifier needs.
    packages: Resolutions,
    pub computes_specifiers: bool,
    absences: Vec<Absence>,
    /// Requests, each with the position of its module. Those without which the program cannot start go first.
    needed: VecDeque<(usize, Load)>,
    optional: VecDeque<(usize, Load)>,
}

pub fn load(input: &Input) -> Result<Graph, Vec<Report>> {
    Loader::load(input, Path::new(&input.source.name), Purpose::Library, &[]).map(|loader| loader.graph)
}

/// The kind of the file at `path`, by Node's rule and its `tsconfig.json`.
pub fn input_type(path: &Path, source: &Source) -> InputType {
    let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let config = tsconfig::is_configured(&real.to_string_lossy()).then(|| Configs::default().of(&real).ok());
    jsmelt_front::detect_input_type_with(&real, source, &config.flatten().unwrap_or_default().options)
}

/// Keeps one copy of each of Node's modules, which several inputs may have loaded.
pub fn drop_repeated_builtins(units: &mut Vec<Unit>) {
    let mut seen = HashSet::new();
    units.retain(|unit| !unit.source.name.starts_with("node:") || seen.insert(unit.source.name.clone()));
}

impl Module {
    pub fn is_file(&self) -> bool {
        !self.source.name.starts_with("node:") && !self.source.name.starts_with("data:")
    }
}

impl Loader {
    /// `path` is where the input really is. The `earlier` inputs run before it, in the same realm.
    pub fn load(
        input: &Input,
        path: &Path,
        purpose: Purpose,
        earlier: &[Loader],
    ) -> Result<Loader, Vec<Report>> {
        let mut loader = Loader {
            graph: Graph {
                units: Vec::new(),
                files: Vec::new(),
                warnings: Vec::new(),
                evaluates_source: None,
            },
            modules: Vec::new(),
            data_files: Vec::new(),
            looks_outside: false,
            loads_script: None,
            options: input.options.clone(),
            purpose,
            entry: (input.source.name.clone(), path.to_owned()),
            locator: OnceCell::new(),
            configs: None,
            seen: HashSet::new(),
            resolutions: Resolutions::new(),
            packages: Resolutions::new(),
            computes_specifiers: false,
            absences: Vec::new(),
            needed: VecDeque::new(),
            optional: VecDeque::new(),
        };
        loader.load_entry(input);
        while let Some((importer, load)) = loader.needed.pop_front() {
            loader.follow(importer, load);
        }
        input.options.include.iter().for_each(|path| loader.include(path, &input.source));
        while let Some((importer, load)) = loader.optional.pop_front() {
            loader.follow(importer, load);
        }
        if loader.loads_script.is_some() {
            loader.prepare_for_configuration();
        }
        loader.report_missing(earlier);

        let graph = &mut loader.graph;
        let errors: Vec<_> =
            graph.warnings.extract_if(.., |it| it.diagnostic.severity == Severity::Error).collect();
        if !errors.is_empty() {
            return Err(errors);
        }
        if loader.computes_specifiers {
            loader.resolutions.append(&mut loader.packages);
        }
        graph.files.extend(loader.configs.take().into_iter().flat_map(|configs| configs.files));
        graph
            .units
            .extend((!loader.resolutions.is_empty()).then(|| resolutions::declare(&loader.resolutions)));
        graph.units.rotate_left(1);
        Ok(loader)
    }

    pub fn locator(&self) -> &Locator {
        self.locator
            .get_or_init(|| Locator::new(&self.entry.0, &self.entry.1, self.purpose == Purpose::Shipped))
    }

    fn report(&mut self, source: &Source, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        let reports = diagnostics.into_iter().map(|diagnostic| Report { source: source.clone(), diagnostic });
        self.graph.warnings.extend(reports);
    }

    fn load_entry(&mut self, Input { source, options }: &Input) {
        if options.input_type != InputType::Script {
            self.seen.insert(module_name(&source.name));
        }
        self.report(source, jsmelt_front::encoding_warning(source));
        let lowered = self.config_of(source).and_then(|config| {
            let source = jsmelt_front::transform_jsx(source, options.input_type, &config.options)?;
            let lowered = jsmelt_front::lower_entry(&source, options, &config.options);
            Ok((lowered.inspect_err(|errors| self.report(&source, errors.clone())).ok(), config))
        });
        match lowered {
            Ok((Some((lowered, uses)), config)) => self.add(lowered, uses, options.input_type, config, true),
            Ok((None, _)) => {}
            Err(errors) => self.report(source, errors),
        }
    }

    fn config_of(&mut self, source: &Source) -> Result<Config, Vec<Diagnostic>> {
        if !tsconfig::is_configured(&source.name) {
            return Ok(Config::default());
        }
        let path = self.locator().path_of(&source.name);
        let config = self.configs.get_or_insert_default().of(&path);
        config.map_err(|message| vec![Diagnostic::error(DiagnosticKind::Link, message, Span::default())])
    }

    fn add(&mut self, lowered: Lowered, uses: Uses, input_type: InputType, config: Config, is_needed: bool) {
        let Lowered { unit, warnings, requests, evaluates_source } = lowered;
        self.report(&unit.source, warnings);
        if let Some(span) = evaluates_source.or(uses.makes_function) {
            self.graph.evaluates_source.get_or_insert_with(|| (unit.source.clone(), span));
        }
        self.modules.push(Module {
            source: unit.source.clone(),
            uses,
            input_type,
            is_needed,
            builtins: Vec::new(),
            hosted: Vec::new(),
            config,
        });
        self.queue_requests(&unit, requests);
        self.graph.units.push(unit);
    }
}
