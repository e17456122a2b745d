//! The `jsmelt` command.

#![forbid(unsafe_code)]

mod command;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    command::execute(command::Arguments::parse()).unwrap_or_else(command::Failure::report)
}
