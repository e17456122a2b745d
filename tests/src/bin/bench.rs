//! The benchmarks' command: `cargo run -p jsmelt-tests --bin bench -- --help`.

use std::process::ExitCode;

use clap::Parser;
use jsmelt_tests::bench::{Arguments, run};

fn main() -> ExitCode {
    run(&Arguments::parse()).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
