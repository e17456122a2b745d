//! A script and its preloads on their way through the compiler, with diagnostics printed as they come.

use std::env;
use std::io::{IsTerminal, stderr};
use std::path::{Path, PathBuf};

use jsmelt_cli::{IoContext, Profile, Program};
use jsmelt_compiler::{Compiled, Input, Options, Report};
use jsmelt_front::{Dialect, InputType, detect_input_type, read_source};

use super::Failure;
use super::arguments::{CompileOptions, Link};

pub struct Script {
    /// Preloads first, the script itself last.
    files: Vec<PathBuf>,
    inputs: Vec<Input>,
    options: Options,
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
            eval,
            record,
            profile,
            explain,
        } = settings;
        let input_type = input_type.map(InputType::from);
        if dialect != Dialect::Js && input_type.is_some_and(|input_type| input_type != InputType::Script) {
            return Err(Failure::Usage(format!("{dialect} has no modules: leave out --input-type")));
        }
        files.push(file.to_path_buf());

        let mut inputs = Vec::new();
        for (index, path) in files.iter().enumerate() {
            let source =
                read_source(path).cannot("read", path).map_err(|error| Failure::Usage(error.to_string()))?;
            let input_type = if index + 1 < files.len() || dialect != Dialect::Js {
                InputType::Script
            } else {
                input_type.unwrap_or_else(|| detect_input_type(path, &source))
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
            options: Options {
                optimize: !debug,
                link_all: link == Link::All,
                eval: eval.into(),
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
    pub fn compile(&self) -> Result<Compiled, Failure> {
        self.compile_with(&self.options)
    }

    /// Compiles for the builder, which can cache the crates of packages.
    pub fn compile_to_build(&self) -> Result<Compiled, Failure> {
        self.compile_with(&Options { split_packages: true, ..self.options.clone() })
    }

    fn compile_with(&self, options: &Options) -> Result<Compiled, Failure> {
        let compiled = jsmelt_compiler::compile_program(&self.inputs, options).map_err(refuse)?;
        print(&compiled.warnings);
        if self.explain {
            eprint!("{}", compiled.explanation);
        }
        Ok(compiled)
    }

    pub fn compile_to_ir(&self) -> Result<Compiled, Failure> {
        jsmelt_compiler::compile_to_ir(&self.inputs, &self.options).map_err(refuse)
    }

    /// Reports on every file, even after one has failed.
    pub fn check(&self) -> Result<(), Failure> {
        let check = |input| jsmelt_compiler::check(input).map(|warnings| print(&warnings)).map_err(refuse);
        self.inputs.iter().map(check).collect::<Vec<_>>().into_iter().collect()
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
