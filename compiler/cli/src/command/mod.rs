//! What each subcommand does.

mod arguments;
mod listing;
mod repl;
mod script;

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};

pub use arguments::Arguments;
use arguments::Command;
use clap::CommandFactory;
use jsmelt_cli::{
    Builder, Cache, Error, IoContext, copy_atomically, platform, write_archive, write_atomically, write_crate,
};
use jsmelt_compiler::{Archive, Compiled};
use script::Script;

/// Why a command stopped.
pub enum Failure {
    /// The script has errors, which have been printed.
    Script,
    Usage(String),
    System(Error),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Failure::Script => return ExitCode::FAILURE,
            Failure::Usage(message) => (message, 2),
            Failure::System(error) => (error.to_string(), 1),
        };
        eprintln!("error: {message}");
        ExitCode::from(status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::System(error)
    }
}

pub fn execute(arguments: Arguments) -> Result<ExitCode, Failure> {
    match arguments.command {
        Command::Build { file, output, target, options } => {
            build(&Script::read(&file, options)?, output, target.as_deref())?
        }
        Command::Run { options, file_and_arguments } => {
            let (file, arguments) = file_and_arguments.split_first().expect("clap requires the file");
            let script = Script::read(Path::new(file), options)?;
            let mut packaging = script.packaging();
            packaging.in_place = true;
            let (compiled, _) = script.compile_to_build(&packaging)?;
            let builder = Builder::for_script(Cache::open()?, None, script.path())?;
            let executable = builder.build(&script.program(&compiled), script.profile())?;
            let status =
                platform::hand_over(process::Command::new(executable.path()).args(arguments), file.as_ref());
            return Ok(status.cannot("run", executable.path())?);
        }
        Command::Emit { file, output, ir, project, options } => {
            let script = Script::read(&file, options)?;
            match project {
                Some(folder) => {
                    let (compiled, archive) = script.compile(&script.packaging())?;
                    write_crate(&folder, &script.program(&compiled))?;
                    write_archive(&folder.join("src"), &archive)?;
                }
                None => emit(&script, output.as_deref(), ir)?,
            }
        }
        Command::Check { file, options } => Script::read(&file, options)?.check()?,
        Command::Repl { dialect } => return repl::run(dialect),
        Command::Clean => {
            let cache = Cache::open()?;
            let megabytes = cache.clean()? as f64 / 1e6;
            eprintln!("Removed {megabytes:.1} MB from {}", cache.root().display());
        }
        Command::Completions { shell } => {
            let mut text = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "jsmelt", &mut text);
            print(&text)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn build(script: &Script, output: Option<PathBuf>, target: Option<&str>) -> Result<(), Failure> {
    let mut packaging = script.packaging();
    packaging.output = output.clone().or_else(|| Some(script.name().into()));
    let (compiled, archive) = script.compile_to_build(&packaging)?;
    let builder = Builder::for_script(Cache::open()?, target, script.path())?;
    let output = output.unwrap_or_else(|| {
        let mut name = script.name();
        name.push(builder.toolchain().executable_suffix());
        name.into()
    });
    check_output(script, &compiled, &archive, &output)?;
    let executable = builder.build_with_files(&script.program(&compiled), &archive, script.profile())?;
    Ok(copy_atomically(executable.path(), &output)?)
}

fn emit(script: &Script, output: Option<&Path>, ir: bool) -> Result<(), Failure> {
    let mut packaging = script.packaging();
    (packaging.output, packaging.is_one_file) = (output.map(Path::to_owned), true);
    let (compiled, archive) =
        if ir { (script.compile_to_ir()?, Archive::default()) } else { script.compile(&packaging)? };
    let text = &compiled.rust;
    match output {
        Some(output) => {
            check_output(script, &compiled, &archive, output)?;
            Ok(write_atomically(output, text.as_bytes())?)
        }
        None => print(text.as_bytes()),
    }
}

/// Refuses a bad destination before the slow part of a build.
fn check_output(
    script: &Script,
    compiled: &Compiled,
    archive: &Archive,
    output: &Path,
) -> Result<(), Failure> {
    let scripts = script.files().chain(&compiled.files).map(PathBuf::as_path);
    let fault = if scripts
        .chain(archive.files().map(|(_, path, _)| path))
        .any(|input| platform::is_same_file(input, output))
    {
        "is one of the inputs"
    } else if output.is_dir() {
        "is a folder"
    } else if output.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        "is in a folder that does not exist"
    } else {
        return Ok(());
    };
    Err(Failure::Usage(format!("the output {} {fault}: name another with -o", output.display())))
}

/// A reader that stops early, as `head` does, is no fault.
fn print(text: &[u8]) -> Result<(), Failure> {
    match io::stdout().write_all(text).and_then(|()| io::stdout().flush()) {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => Ok(result.cannot("write to", Path::new("standard output"))?),
    }
}
