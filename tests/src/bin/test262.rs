//! The test262 runner's command: `cargo run -p jsmelt-tests --bin test262 -- --help`.

use std::env;
use std::process::ExitCode;

use clap::Parser;
use jsmelt_tests::test262::{Arguments, interpreted, run};

fn main() -> ExitCode {
    let status = match &env::args().collect::<Vec<_>>()[..] {
        [_, flag, root, path, mode] if flag == interpreted::CHILD_FLAG => {
            interpreted::child(root, path, mode)
        }
        _ => run(&Arguments::parse()).map(|as_expected| ExitCode::from(u8::from(!as_expected))),
    };
    jsmelt_tests::exit_code(status)
}
