//! The command that runs Node's own tests: `cargo run -p jsmelt-tests --bin node-suite -- --help`.

use std::process::ExitCode;

use clap::Parser;
use jsmelt_tests::node_suite::{Arguments, run};

fn main() -> ExitCode {
    jsmelt_tests::exit_code(
        run(&Arguments::parse()).map(|as_expected| ExitCode::from(u8::from(!as_expected))),
    )
}
