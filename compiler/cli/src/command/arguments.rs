//! The command line's grammar and help text.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use jsmelt_front::Dialect;

/// Compiles JavaScript to Rust, and that to a standalone executable.
#[derive(Parser)]
#[command(name = "jsmelt", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a standalone executable
    Build {
        /// A script, or a project's folder
        #[arg(default_value = ".")]
        file: PathBuf,
        /// Where to put it [default: FILE's name without its extension, or the project's command, in the current folder]
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
        /// Build for another platform
        #[arg(long, value_name = "TRIPLE")]
        target: Option<String>,
        #[command(flatten)]
        options: CompileOptions,
    },
    /// Build a script, or find it in the cache, and run it
    Run {
        #[command(flatten)]
        options: CompileOptions,
        /// The script or project, then its own arguments
        #[arg(required = true, trailing_var_arg = true, value_names = ["FILE", "ARGS"], value_hint = ValueHint::FilePath)]
        file_and_arguments: Vec<OsString>,
    },
    /// Print the Rust that a script compiles to
    Emit {
        /// A script, or a project's folder
        #[arg(default_value = ".")]
        file: PathBuf,
        /// Write to a file, not to standard output
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
        /// Print the intermediate representation instead
        #[arg(long)]
        ir: bool,
        /// Write a Cargo project, with the runtime's source, to this folder
        #[arg(long = "crate", value_name = "DIR", conflicts_with_all = ["output", "ir"])]
        project: Option<PathBuf>,
        #[command(flatten)]
        options: CompileOptions,
    },
    /// Report a script's errors and warnings without building it
    Check {
        /// A script, or a project's folder
        #[arg(default_value = ".")]
        file: PathBuf,
        #[command(flatten)]
        options: CompileOptions,
    },
    /// Evaluate code as it is typed
    Repl {
        /// The language to read
        #[arg(long, default_value_t, value_parser = dialect_parser())]
        dialect: Dialect,
    },
    /// Empty the build cache
    Clean,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct CompileOptions {
    /// Build as quickly as possible: the script is not optimised, the runtime still is
    #[arg(long)]
    pub debug: bool,
    /// How to read FILE [default: as Node does, by extension, package.json and syntax]
    #[arg(long, value_name = "TYPE")]
    pub input_type: Option<InputType>,
    /// The language of FILE and of the preloads
    #[arg(long, default_value_t, value_parser = dialect_parser())]
    pub dialect: Dialect,
    /// A classic script to run first in the same realm; may be repeated
    #[arg(long, value_name = "FILE")]
    pub preload: Vec<PathBuf>,
    /// A module, a folder of them or a data file that the program names only at run time; may be repeated
    #[arg(long, value_name = "PATH")]
    pub include: Vec<PathBuf>,
    /// Data files to embed, beside those that the source leads to; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub asset: Vec<String>,
    /// Which of the commands in a project's package.json to take
    #[arg(long, value_name = "NAME")]
    pub bin: Option<String>,
    /// Which built-ins to link
    #[arg(long, value_name = "WHICH", default_value = "used")]
    pub link: Link,
    /// Whether to link the interpreter, which eval and Function need for computed strings
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub eval: Eval,
    /// Make a slower program that adds what it does to this profile each time it runs
    #[arg(long, value_name = "FILE", conflicts_with = "profile")]
    pub record: Option<PathBuf>,
    /// Optimise with a recorded profile
    #[arg(long, value_name = "FILE")]
    pub profile: Option<PathBuf>,
    /// Give no function a specialised version
    #[arg(long)]
    pub no_specialize: bool,
    /// List the hot functions and the layouts, and say what was not specialised or predicted, and why
    #[arg(long)]
    pub explain: bool,
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::NAMES).try_map(|name| name.parse::<Dialect>())
}

#[derive(Clone, Copy, ValueEnum)]
pub enum InputType {
    Script,
    Commonjs,
    Module,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Link {
    /// Those that the program names
    Used,
    /// Every one, for a program that computes their names
    All,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Eval {
    /// Where the source needs it
    Auto,
    Always,
    Never,
}

impl From<Eval> for jsmelt_compiler::Eval {
    fn from(eval: Eval) -> Self {
        match eval {
            Eval::Auto => Self::Auto,
            Eval::Always => Self::Always,
            Eval::Never => Self::Never,
        }
    }
}

impl From<InputType> for jsmelt_front::InputType {
    fn from(input_type: InputType) -> Self {
        match input_type {
            InputType::Script => Self::Script,
            InputType::Commonjs => Self::CommonJs,
            InputType::Module => Self::Module,
        }
    }
}
