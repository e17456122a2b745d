//! The benchmarks' command: `cargo run -p jsmelt-tests --bin bench -- --help`.

use std::process::ExitCode;

use clap::Parser;
use jsmelt_tests::bench::{Arguments, run};

fn main() -> ExitCode {
    jsmelt_tests::exit_code(run(&Arguments::parse()).map(|()| ExitCode::SUCCESS))
}
