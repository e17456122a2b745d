//! A script and its preloads on their way through the compiler, with diagnostics printed as they come.

use std::env;
use std::ffi::OsString;
use std::io::{IsTerminal, stderr};
use std::path::{Path, PathBuf};

use jsmelt_cli::{IoContext, Profile, Program};
use jsmelt_compiler::{
    Archive, Compiled, Input, Options, Packaging, Report, Specialize, graph, project_entry,
};
use jsmelt_front::{Dialect, InputType, read_source};

use super::Failure;
use super::arguments::{CompileOptions, Link};

pub struct Script {
    /// Preloads first, the script itself last.
    files: Vec<PathBuf>,
    inputs: Vec<Input>,
    /// What its executable is called, unless the user says.
    name: OsString,
    options: Options,
    assets: Vec<String>,
    profile: Option<PathBuf>,
    explain: bool,
}

impl Script {
    pub fn read(file: &Path, settings: CompileOptions) -> Result<Self, Failure> {
        let CompileOptions {
            debug,
            input_type,
            dialect,
            preload: mut files,
            link,
            include,
            asset: assets,
            bin,
            eval,
            record,
            profile,
            no_specialize,
            explain,
        } = settings;
        let input_type = input_type.map(InputType::from);
        if dialect != Dialect::Js && input_type.is_some_and(|input_type| input_type != InputType::Script) {
            return Err(Failure::Usage(format!("{dialect} has no modules: leave out --input-type")));
        }
        let (name, file) = match (file.is_dir(), bin) {
            (true, bin) => project_entry(file, bin.as_deref())
                .map(|it| (it.name.into(), it.script))
                .map_err(Failure::Usage)?,
            (false, None) => (file.file_stem().unwrap_or_default().to_owned(), file.to_owned()),
            (false, Some(_)) => {
                return Err(Failure::Usage("--bin is for a project: name its folder, not a script".into()));
            }
        };
        files.push(file);

        let mut inputs = Vec::new();
        for (index, path) in files.iter().enumerate() {
            let mut source =
                read_source(path).cannot("read", path).map_err(|error| Failure::Usage(error.to_string()))?;
            // A link in `node_modules/.bin` has no extension of its own.
            source.is_typescript =
                path.canonicalize().is_ok_and(|real| jsmelt_front::is_typescript(&real.to_string_lossy()));
            let input_type = if index + 1 < files.len() || dialect != Dialect::Js {
                InputType::Script
            } else {
                input_type.unwrap_or_else(|| graph::input_type(path, &source))
            };
            inputs.push(Input {
                source,
                options: jsmelt_front::Options {
                    dialect,
                    input_type,
                    include: if index + 1 < files.len() { Vec::new() } else { include.clone() },
                    ..Default::default()
                },
            });
        }
        Ok(Script {
            files,
            inputs,
            name,
            assets,
            options: Options {
                optimize: !debug,
                link_all: link == Link::All,
                eval: eval.into(),
                specialize: if no_specialize { Specialize::Nothing } else { Specialize::Hot },
                record: record.as_deref().map(recording_path).transpose()?,
                profile: profile.as_deref().map(read_profile).transpose()?,
                ..Options::default()
            },
            profile,
            explain,
        })
    }

    pub fn path(&self) -> &Path {
        &self.files[self.files.len() - 1]
    }

    pub fn name(&self) -> OsString {
        self.name.clone()
    }

    /// For an executable that is shipped.
    pub fn packaging(&self) -> Packaging {
        let mut packaging = Packaging::default();
        packaging.assets.clone_from(&self.assets);
        packaging
    }

    /// The files named on the command line.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.profile)
    }

    pub fn profile(&self) -> Profile {
        if self.options.optimize { Profile::Optimized } else { Profile::Debug }
    }

    pub fn program<'a>(&'a self, compiled: &'a Compiled) -> Program<'a> {
        Program {
            name: &self.inputs[self.inputs.len() - 1].source.name,
            rust: &compiled.rust,
            parts: &compiled.parts,
            packages: &compiled.packages,
        }
    }

    /// Compiles to one crate, for people to read.
    pub fn compile(&self, packaging: &Packaging) -> Result<(Compiled, Archive), Failure> {
        self.compile_with(&self.options, packaging)
    }

    /// Compiles for the builder, which can cache the crates of packages.
    pub fn compile_to_build(&self, packaging: &Packaging) -> Result<(Compiled, Archive), Failure> {
        self.compile_with(&Options { split_packages: true, ..self.options.clone() }, packaging)
    }

    fn compile_with(&self, options: &Options, packaging: &Packaging) -> Result<(Compiled, Archive), Failure> {
        let (compiled, archive) =
            jsmelt_compiler::compile_executable(&self.inputs, options, packaging).map_err(refuse)?;
        print(&compiled.warnings);
        if self.explain {
            eprint!("{}", compiled.explanation);
        }
        eprint!("{}", super::listing::describe(&archive));
        Ok((compiled, archive))
    }

    pub fn compile_to_ir(&self) -> Result<Compiled, Failure> {
        jsmelt_compiler::compile_to_ir(&self.inputs, &self.options).map_err(refuse)
    }

    /// Reports on every file, even after one has failed.
    pub fn check(&self) -> Result<(), Failure> {
        let outcome = jsmelt_compiler::check_executable(&self.inputs, &self.options, &self.packaging());
        outcome.map(|warnings| print(&warnings)).map_err(refuse)
    }
}

/// The program may change its folder, or be run from another.
fn recording_path(path: &Path) -> Result<String, Failure> {
    let absolute = std::path::absolute(path).ok().and_then(|path| path.into_os_string().into_string().ok());
    absolute
        .ok_or_else(|| Failure::Usage(format!("cannot record to {}: name a file in Unicode", path.display())))
}

fn read_profile(path: &Path) -> Result<jsmelt_compiler::Profile, Failure> {
    let source = read_source(path).cannot("read", path).map_err(|error| Failure::Usage(error.to_string()))?;
    let advice =
        |error| Failure::Usage(format!("{}: {error}; record it again with --record", path.display()));
    jsmelt_compiler::Profile::parse(&source.text).map_err(advice)
}

fn refuse(reports: Vec<Report>) -> Failure {
    print(&reports);
    Failure::Script
}

fn print(reports: &[Report]) {
    let color = stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    for Report { source, diagnostic } in reports {
        eprint!("{}", diagnostic.render(source, color));
    }
}
