//! Runs a batch of tests as emitted Rust: one executable, and a process and realm per test.

use std::collections::HashMap;
use std::time::Duration;

use jsmelt_cli::Profile;
use jsmelt_compiler::{Compiled, Options, Specialize, compile_module};

use super::{Arguments, Mode, Suite, Test, Verdict, combine};
use crate::batch::{Batch, Member, contain_panic};
use crate::{Result, builder, process, render};

/// Most tests run in two modes, so this is about a thousand scripts.
pub const BATCH_SIZE: usize = 500;
pub const TIME_LIMIT: Duration = Duration::from_secs(20);

enum Prepared {
    Runs(Member),
    Decided(Verdict),
}

struct Assembly<'a> {
    suite: &'a Suite,
    options: Options,
    batch: Batch,
    /// The module that holds each harness file, or why it does not compile.
    harness: HashMap<&'a str, std::result::Result<String, String>>,
}

pub fn run(suite: &Suite, tests: &[Test], arguments: &Arguments) -> Result<Vec<Verdict>> {
    let specialize = if arguments.specialize {
        Specialize::Everything { failure_seed: arguments.fail_guards }
    } else if arguments.release {
        Specialize::Hot
    } else {
        Specialize::Nothing
    };
    let options = Options { specialize, optimize: !arguments.debug, link_all: true, ..Options::default() };
    let mut assembly = Assembly { suite, options, batch: Batch::default(), harness: HashMap::new() };
    // One build of the runtime then serves every batch.
    let host = Compiled {
        rust: include_str!("host.rs").into(),
        parts: vec!["EVAL", "INTL_WHOLE", "TEMPORAL"],
        ..Compiled::default()
    };
    assembly.batch.share("host", &host);
    let mut prepared = Vec::new();
    for test in tests {
        let failed = |error: Box<_>| Prepared::Decided(Err(format!("{error}")));
        let modes = test.modes().iter().map(|&mode| (mode, assembly.add(test, mode).unwrap_or_else(failed)));
        prepared.push(modes.collect::<Vec<_>>());
    }

    let profile = if arguments.release { Profile::Optimized } else { Profile::Debug };
    let built = assembly.batch.build(&builder()?, "a batch of test262", profile)?;
    let verdict = |test: &Test, prepared| match prepared {
        Prepared::Decided(verdict) => verdict,
        Prepared::Runs(member) => {
            let mut command = built.command(member).map_err(|error| error.to_string())?;
            test.judge_run(&process::run(&mut command, TIME_LIMIT).map_err(|error| error.to_string())?)
        }
    };
    let judge = |(test, modes): (&Test, Vec<(Mode, Prepared)>)| {
        combine(modes.into_iter().map(|(mode, prepared)| (mode, verdict(test, prepared))))
    };
    Ok(tests.iter().zip(prepared).map(judge).collect())
}

impl<'a> Assembly<'a> {
    fn add(&mut self, test: &'a Test, mode: Mode) -> Result<Prepared> {
        let compiled = match contain_panic(|| compile_module(&test.input(mode), &self.options))? {
            Ok(compiled) => compiled,
            Err(reports) => return Ok(Prepared::Decided(test.judge_refusal(&reports))),
        };
        let mut scripts = String::new();
        for name in test.harness() {
            scripts += &format!("&super::{}::SCRIPT, ", self.harness_module(name)?);
        }
        let run = format!(
            "[{scripts}&test::SCRIPT].into_iter().try_for_each(|script| cx.run(script, &[]).map(drop))"
        );
        let call = format!("super::host::main(|cx| {run})");
        let rust = format!("mod test {{\n{}\n}}\nfn main() -> super::ExitCode {{ {call} }}", compiled.rust);
        Ok(Prepared::Runs(self.batch.add(Compiled { rust, ..compiled })))
    }

    fn harness_module(&mut self, name: &'a str) -> Result<String> {
        if !self.harness.contains_key(name) {
            let module = format!("harness_{}", self.harness.len());
            let input = self.suite.harness(name)?;
            let compiled = contain_panic(|| compile_module(&input, &self.options))?;
            let shared = compiled.map(|compiled| self.batch.share(&module, &compiled));
            self.harness.insert(name, shared.map(|()| module).map_err(|reports| render(&reports)));
        }
        Ok(self.harness[name].clone()?)
    }
}
