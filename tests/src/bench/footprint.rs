//! What a program costs apart from its throughput: size, start-up, memory and build time.

use std::fs;
use std::process::Command;

use super::engines::{Ready, Workshop};
use super::measure::{medians, megabytes, seconds, timed, with_memory};
use super::{Arguments, print_heading, print_row};
use crate::Result;

pub const START_UP_ROUNDS: usize = 201;

pub fn hello(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    let mut programs = vec![rust_hello(workshop)?];
    for &engine in &arguments.engines {
        programs.push(workshop.ready(engine, "hello", "console.log('Hello, world');")?);
    }
    let invocations: Vec<_> = programs.iter().map(|program| program.invocation.clone()).collect();
    let runs = invocations.iter().map(with_memory).collect::<Result<Vec<_>>>()?;
    if let Some(wrong) = runs.iter().find(|run| run.stdout != "Hello, world\n") {
        return Err(format!("hello world printed {:?}", wrong.stdout).into());
    }
    let times = medians(&invocations, START_UP_ROUNDS)?;

    print_heading(
        "Hello world",
        ["Rust"].into_iter().chain(arguments.engines.iter().map(|engine| engine.name())),
    );
    print_row(
        "size",
        programs.iter().map(Ready::size).collect::<Result<Vec<_>>>()?.into_iter().map(megabytes),
    );
    print_row("run time, median", times.iter().map(|time| format!("{:.2} ms", time.as_secs_f64() * 1e3)));
    print_row("run time, × Rust", times.iter().map(|time| format!("{:.2}", time.div_duration_f64(times[0]))));
    print_row("peak memory", runs.iter().map(|run| run.peak_memory()));
    print_row(
        "build time",
        programs.iter().map(|program| program.build_time().map(seconds).unwrap_or_default()),
    );
    Ok(())
}

pub fn rust_hello(workshop: &Workshop) -> Result<Ready> {
    let (source, output) = (workshop.scratch("hello.rs"), workshop.scratch("rust-hello"));
    fs::write(&source, r#"fn main() { println!("Hello, world"); }"#)?;
    let build = timed(Command::new("rustc").args(["-O", "-Cstrip=symbols", "-o"]).args([&output, &source]))?;
    Ok(Ready { invocation: vec![output.into()], build: Some(build) })
}

pub fn garbage(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    let mut runs = Vec::new();
    for &engine in &arguments.engines {
        let ready = workshop.ready(engine, "garbage", include_str!("../../benchmarks/garbage.js"))?;
        runs.push(with_memory(&ready.invocation)?);
    }
    print_heading("100 M cyclic objects", arguments.engines.iter().map(|engine| engine.name()));
    print_row("run time", runs.iter().map(|run| seconds(run.time)));
    print_row("peak memory", runs.iter().map(|run| run.peak_memory()));

    let pauses = |&engine| {
        with_memory(&workshop.ready(engine, "pauses", include_str!("../../benchmarks/pauses.js"))?.invocation)
    };
    let runs = arguments.engines.iter().map(pauses).collect::<Result<Vec<_>>>()?;
    print_heading("A million live records", arguments.engines.iter().map(|engine| engine.name()));
    print_row("longest pause", runs.iter().map(|run| format!("{} ms", run.stdout.trim())));
    print_row("run time", runs.iter().map(|run| seconds(run.time)));
    print_row("peak memory", runs.iter().map(|run| run.peak_memory()));
    Ok(())
}
