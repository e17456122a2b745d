//! Holds a fixed sample of test262 to the list of expected failures, when the suite is at hand.

use std::process::Command;

use jsmelt_tests::test262::default_suite;
use libtest_mimic::{Arguments, Failed, Trial};

fn main() {
    let missing = !default_suite().exists();
    if missing {
        eprintln!("test262 is not at {}, so its sample is skipped; set TEST262", default_suite().display());
    }
    let trial = Trial::test("test262 sample", sample).with_ignored_flag(missing);
    libtest_mimic::run(&Arguments::from_args(), vec![trial]).exit()
}

fn sample() -> Result<(), Failed> {
    let status = Command::new(env!("CARGO_BIN_EXE_test262")).args(["--sample", "--depth=1"]).status()?;
    if status.success() {
        Ok(())
    } else {
        Err("results differ from tests/test262/expected-failures.txt".into())
    }
}
