//! Compiles scripts from a build script, or for any other tool that wants Rust.

use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use jsmelt_front::{Dialect, InputType, ModuleSyntax, module_syntax, read_source, with_large_stack};
use jsmelt_ir::Source;

use crate::host::{self, Globals};
use crate::{Input, Profile, Report, bindings, embedded, graph};

/// Turns script files into one Rust module, whose `load(&mut cx)` runs them in order. If
/// any is an ES module, the exports of the last one become Rust functions beside it.
///
/// ```no_run
/// // build.rs. The crate then says `jsmelt::include_module!(app);`.
/// jsmelt_compiler::Build::new().file("js/util.js").file("js/app.js").compile("app")?;
/// # Ok::<(), jsmelt_compiler::BuildError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Build {
    root: PathBuf,
    files: Vec<PathBuf>,
    dialect: Dialect,
    profile: Option<PathBuf>,
    host_modules: Vec<String>,
    globals: Vec<String>,
    has_types: bool,
    is_macro: bool,
    ignores_globals: bool,
}

/// The Rust for a set of scripts.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Generated {
    /// The items of a module, which needs the `jsmelt` crate.
    pub rust: String,
    /// Every file that was read, imported ones included.
    pub files: Vec<PathBuf>,
    /// Each with its file, line, column and source line.
    pub warnings: Vec<String>,
}

/// Everything that is wrong with a set of scripts.
pub struct BuildError {
    messages: Vec<String>,
}

impl Build {
    /// Starts with no files, in JavaScript.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a classic script, or a module if Node would take it for an ES module or it is TypeScript
    /// that imports or exports.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.files.push(path.as_ref().to_path_buf());
        self
    }

    /// Adds several files.
    pub fn files(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> &mut Self {
        paths.into_iter().fold(self, Self::file)
    }

    /// Sets the language of all the files.
    pub fn dialect(&mut self, dialect: Dialect) -> &mut Self {
        self.dialect = dialect;
        self
    }

    /// Optimises with a profile from `jsmelt run --record`.
    pub fn profile(&mut self, path: impl Into<PathBuf>) -> &mut Self {
        self.profile = Some(path.into());
        self
    }

    /// Lets the scripts import a module, such as `host:db`, that `Context::add_module` will supply.
    pub fn host_module(&mut self, name: impl Into<String>) -> &mut Self {
        self.host_modules.push(name.into());
        self
    }

    /// Names globals that the host will set. Any other name that nothing declares gets a warning.
    pub fn globals(&mut self, names: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.globals.extend(names.into_iter().map(Into::into));
        self
    }

    /// Makes Rust types of the module's TypeScript or JSDoc types, and uses them in its functions' signatures.
    pub fn types(&mut self, has_types: bool) -> &mut Self {
        self.has_types = has_types;
        self
    }

    /// Words the advice for `include_js!`, whose warnings can fail a build, and so must be asked for.
    #[doc(hidden)]
    pub fn for_macro(&mut self, checks_globals: bool) -> &mut Self {
        (self.is_macro, self.ignores_globals) = (true, !checks_globals);
        self
    }

    /// Sets the folder that paths start from. It is the current one by default, which for a build
    /// script is the crate's root.
    pub fn root(&mut self, folder: impl Into<PathBuf>) -> &mut Self {
        self.root = folder.into();
        self
    }

    /// Writes the module for `jsmelt::include_module!(name)`, and has cargo run the build script
    /// again when one of the files changes.
    pub fn compile(&self, name: &str) -> Result<(), BuildError> {
        if name.is_empty() || !name.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
            return Err(BuildError::new(format!("{name:?} cannot name a Rust module")));
        }
        let out = env::var_os("OUT_DIR").ok_or_else(|| {
            BuildError::new(
                "OUT_DIR is not set: outside a build script, call `generate`, not `compile`".into(),
            )
        })?;
        let generated = self.generate()?;
        for file in &generated.files {
            // Whatever followed a line break in the name would be another instruction to cargo.
            println!("cargo::rerun-if-changed={}", file.to_string_lossy().replace(['\n', '\r'], " "));
        }
        generated
            .warnings
            .iter()
            .flat_map(|it| it.lines())
            .for_each(|line| println!("cargo::warning={line}"));
        let path = Path::new(&out).join(format!("jsmelt_{name}.rs"));
        fs::write(&path, generated.rust)
            .map_err(|cause| BuildError::new(format!("cannot write {}: {cause}", path.display())))
    }

    /// Compiles the files, and neither writes nor prints anything.
    pub fn generate(&self) -> Result<Generated, BuildError> {
        if self.files.is_empty() {
            return Err(BuildError::new("there is nothing to compile: add a script with `file`".into()));
        }
        let mut generated = self.generate_from(self.files.iter().map(|file| self.read(file)))?;
        generated.files.splice(..0, self.files.iter().map(|file| self.root.join(file)));
        Ok(generated)
    }

    /// Compiles one classic script from memory, ignoring the files. `name` is what errors call it.
    ///
    /// ```
    /// let generated = jsmelt_compiler::Build::new().translate("area.js", "var area = 6 * 7;")?;
    /// assert!(generated.rust.contains("pub fn load"));
    /// # Ok::<(), jsmelt_compiler::BuildError>(())
    /// ```
    pub fn translate(&self, name: &str, text: &str) -> Result<Generated, BuildError> {
        self.generate_from([Ok(self.input(Source::new(name, text), InputType::Script))])
    }

    fn input(&self, source: Source, input_type: InputType) -> Input {
        Input {
            source,
            options: jsmelt_front::Options { dialect: self.dialect, input_type, ..Default::default() },
        }
    }

    fn read(&self, file: &Path) -> Result<Input, BuildError> {
        let path = self.root.join(file);
        let mut source = read_source(&path)
            .map_err(|cause| BuildError::new(format!("cannot read {}: {cause}", file.display())))?;
        let input_type = match (self.dialect == Dialect::Js).then(|| graph::input_type(&path, &source)) {
            Some(InputType::Module) => InputType::Module,
            Some(_) if module_syntax(&source) != ModuleSyntax::Absent => InputType::CommonJs,
            _ => InputType::Script,
        };
        // Imports are resolved from the name, so only a script without them can go by a short one.
        let may_import = input_type != InputType::Script || source.text.contains("import");
        if !may_import {
            source.name = file.display().to_string();
        }
        Ok(self.input(source, input_type))
    }

    fn read_profile(&self, path: &Path) -> Result<Profile, BuildError> {
        let fail = |cause: &dyn fmt::Display| {
            BuildError::new(format!("cannot read the profile {}: {cause}", path.display()))
        };
        Profile::parse(&read_source(self.root.join(path)).map_err(|cause| fail(&cause))?.text)
            .map_err(|cause| fail(&cause))
    }

    fn generate_from(
        &self,
        inputs: impl IntoIterator<Item = Result<Input, BuildError>>,
    ) -> Result<Generated, BuildError> {
        let (mut generated, mut scripts, mut messages) = (Generated::default(), String::new(), Vec::new());
        let (mut module, mut globals) = (None, Globals::default());
        if let Some(name) = self.host_modules.iter().find(|name| !name.starts_with(host::PREFIX)) {
            return Err(BuildError::new(format!(
                "the name of a host's module starts with \"host:\", which {name:?} does not"
            )));
        }
        let profile = self.profile.as_deref().map(|path| self.read_profile(path)).transpose()?;
        generated.files.extend(self.profile.iter().map(|path| self.root.join(path)));
        for input in inputs {
            let mut compile = |input: &Input| {
                embedded::compile(input, profile.clone(), Some(&self.host_modules), &mut globals)
            };
            match input.and_then(|input| Ok((compile(&input)?.0, input))) {
                Ok((compiled, input)) => {
                    if input.options.input_type != InputType::Script {
                        module = Some(input.source);
                    }
                    scripts += &format!("{},\n", compiled.rust);
                    generated.warnings.extend(compiled.warnings.iter().map(embedded::describe));
                    generated.files.extend(compiled.files);
                }
                Err(error) => messages.extend(error.messages),
            }
        }
        if !self.ignores_globals {
            let advice =
                if self.is_macro { "`globals = [\"NAME\"]`" } else { "`Build::globals([\"NAME\"])`" };
            generated
                .warnings
                .extend(globals.undeclared(&self.globals, advice).iter().map(embedded::describe));
        }
        let wrappers = match module {
            Some(module) if self.has_types => {
                let typed = with_large_stack(|| bindings::typed(&module));
                generated.warnings.extend(typed.warnings.iter().map(embedded::describe));
                generated.files.extend(typed.files);
                typed.rust
            }
            Some(module) => bindings::plain::of_module(&module),
            None if self.has_types && messages.is_empty() => {
                return Err(BuildError::new(
                    "`types` needs a module: none of these files imports or exports".into(),
                ));
            }
            None => String::new(),
        };
        generated.rust = format!(
            "/// Runs this module's scripts in `cx`, where their globals then stay.\n\
         ///\n/// # Errors\n/// If a script throws, or is stopped.\n\
         pub fn load(cx: &mut ::jsmelt::Context) -> ::jsmelt::Result<()> {{\ncx.run_scripts(&[\n{scripts}])\n}}\n{wrappers}"
        );
        if messages.is_empty() { Ok(generated) } else { Err(BuildError { messages }) }
    }
}

impl BuildError {
    fn new(message: String) -> Self {
        BuildError { messages: vec![message] }
    }

    /// One for each fault. Those in a script have its file, line, column and source line.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }
}

impl From<Vec<Report>> for BuildError {
    fn from(reports: Vec<Report>) -> Self {
        BuildError { messages: reports.iter().map(embedded::describe).collect() }
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.messages.join("\n\n"))
    }
}

/// The same as `Display`, because this is what `?` and `unwrap` in a build script show.
impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for BuildError {}
