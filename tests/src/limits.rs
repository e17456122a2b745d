//! Calls every built-in with huge and hostile arguments, under a deadline and a memory limit.

use std::fs;
use std::process::Command;
use std::time::Duration;

use jsmelt_cli::{Executable, Profile, Program};
use jsmelt_compiler::{Eval, Options, compile_module};
use jsmelt_front::InputType;

use crate::{Result, builder, input, parallel_map, render, repository};

pub const DEADLINE: Duration = Duration::from_millis(200);
pub const MEMORY_LIMIT: usize = 32 << 20;

#[derive(Debug)]
pub struct Call {
    pub label: String,
    /// `returned`, `threw`, `deadline` or `memory`; anything else is a fault.
    pub end: String,
    pub time: Duration,
    /// What the process had grown by at its peak, arguments included.
    pub bytes: usize,
}

impl Call {
    pub fn is_contained(&self) -> bool {
        ["returned", "threw", "deadline", "memory"].contains(&&*self.end) && self.bytes < 2 * MEMORY_LIMIT
    }
}

fn build() -> Result<Executable> {
    let read = |name: &str| fs::read_to_string(repository("tests/limits").join(name));
    let script = input("hostile.js", &read("hostile.js")?, InputType::Script);
    let options = Options {
        optimize: false,
        interruptible: true,
        link_all: true,
        eval: Eval::Always,
        ..Options::default()
    };
    let compiled = compile_module(&script, &options).map_err(|reports| render(&reports))?;
    let rust = format!("{}\nmod script {{\n{}\n}}\n", read("main.rs")?, compiled.rust);
    let program = Program { name: "the hostile calls", rust: &rust, parts: &compiled.parts, packages: &[] };
    Ok(builder()?.build(&program, Profile::Debug)?)
}

/// Makes the calls whose labels have one of the `filters`, or all of them, in so many processes at once.
pub fn run(filters: &[String], jobs: usize) -> Result<Vec<Call>> {
    let executable = build()?;
    let share = |&first: &usize| -> Result<Vec<Call>> {
        let (mut calls, mut next) = (Vec::new(), first);
        loop {
            let settings = [next, jobs, MEMORY_LIMIT, DEADLINE.as_millis() as usize].map(|it| it.to_string());
            let output = Command::new(executable.path()).args(settings).args(filters).output()?;
            for line in String::from_utf8(output.stdout)?.lines() {
                if let Some(index) = line.strip_suffix("\tagain") {
                    next = index.parse()?;
                    break;
                }
                let [index, end, time, kilobytes, label] = line.split('\t').collect::<Vec<_>>()[..] else {
                    return Ok(calls);
                };
                next = index.parse::<usize>()? + jobs;
                let (time, bytes) = (Duration::from_millis(time.parse()?), kilobytes.parse::<usize>()? << 10);
                calls.push(Call { label: label.to_owned(), end: end.to_owned(), time, bytes });
            }
            if !output.status.success() {
                let (last, complaint) =
                    (calls.last().map(|it| &it.label), String::from_utf8_lossy(&output.stderr));
                return Err(format!(
                    "the call after {last:?} ended the process ({}): {complaint}",
                    output.status
                )
                .into());
            }
        }
    };
    let shares = parallel_map(&Vec::from_iter(0..jobs), jobs, share);
    Ok(shares.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}
