//! The test262 runner's command: `cargo run -p jsmelt-tests --bin test262 -- --help`.

use std::process::ExitCode;

use clap::Parser;
use jsmelt_tests::test262::{Arguments, run};

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(as_expected) => ExitCode::from(u8::from(!as_expected)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
