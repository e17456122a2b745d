//! The differential fuzzer's command: `cargo run -p jsmelt-tests --bin differential -- --help`.

use std::env;
use std::process::ExitCode;

use clap::Parser;
use jsmelt_tests::differential::{Arguments, CHILD_FLAG, interpret, run};

fn main() -> ExitCode {
    jsmelt_tests::exit_code(match &env::args().collect::<Vec<_>>()[..] {
        [_, flag, script] if flag == CHILD_FLAG => interpret(script),
        _ => run(&Arguments::parse()).map(|agreed| ExitCode::from(u8::from(!agreed))),
    })
}
