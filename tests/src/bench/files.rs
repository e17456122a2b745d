//! Node's modules on large inputs, and what a program that only reads a file costs.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use super::engines::Workshop;
use super::footprint::{START_UP_ROUNDS, rust_hello};
use super::measure::{Invocation, Run, medians, megabytes, seconds, with_memory};
use super::{Arguments, print_heading, print_row};
use crate::{Result, repository};

/// Lines of 100 bytes on average make a gigabyte.
const LINES: usize = 10_000_000;
const FOLDERS: usize = 1000;
const FILES_IN_EACH: usize = 100;

/// Each row's label, its script in `tests/benchmarks/files`, and the script's arguments.
const ROWS: &[(&str, &str, &[&str])] = &[
    ("copy 1 GB", "copy.cjs", &["lines.txt", "copy.txt"]),
    ("lines, as events", "line_events.cjs", &["lines.txt"]),
    ("lines, for await", "awaited_lines.mjs", &["lines.txt"]),
    ("walk, synchronous", "walk_sync.cjs", &["tree"]),
    ("walk, in turn", "walk_in_turn.mjs", &["tree"]),
    ("walk, all at once", "walk_at_once.mjs", &["tree"]),
    ("slow reader, 100 MB", "slow_reader.cjs", &["lines.txt", "100000000"]),
    ("slow reader, 1 GB", "slow_reader.cjs", &["lines.txt", "1000000000"]),
];

fn write_inputs(workshop: &Workshop) -> Result<()> {
    let (mut lines, text) =
        (BufWriter::new(File::create(workshop.scratch("lines.txt"))?), "word ".repeat(40));
    for number in 0..LINES {
        writeln!(lines, "{number:08} {}", &text[..number * 7 % 181])?;
    }
    lines.into_inner()?.sync_all()?;
    for number in 0..FOLDERS {
        let folder = workshop.scratch(&format!("tree/{}/{}", number / 30, number % 30));
        fs::create_dir_all(&folder)?;
        (0..FILES_IN_EACH)
            .try_for_each(|file| fs::write(folder.join(format!("{file}.txt")), &text[..file % 2]))?;
    }
    Ok(())
}

/// The compiled script and Node, each with the arguments. Those that are not numbers are in the scratch folder.
fn invocations(workshop: &Workshop, script: &str, words: &[&str]) -> Result<[Invocation; 2]> {
    let file = repository("tests/benchmarks/files").join(script);
    let place = |word: &&str| match word.parse::<u64>() {
        Ok(_) => OsString::from(word),
        Err(_) => workshop.scratch(word).into(),
    };
    let compiled = workshop.build(&script.replace('.', "-"), &file, &[])?.invocation;
    Ok([compiled, vec![workshop.node().into(), file.into()]].map(|mut invocation| {
        invocation.extend(words.iter().map(place));
        invocation
    }))
}

fn throughput(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    let is_selected = |script: &str| {
        Path::new(script).file_stem().is_some_and(|it| arguments.selects(&it.to_string_lossy()))
    };
    write_inputs(workshop)?;
    print_heading("Files", ["jsmelt", "memory", "Node", "memory", "speed, × Node"]);
    for &(label, script, words) in ROWS.iter().filter(|(_, script, _)| is_selected(script)) {
        let (programs, mut best) = (invocations(workshop, script, words)?, [None::<Run>, None]);
        for _ in 0..arguments.runs {
            for (program, best) in programs.iter().zip(&mut best) {
                *best = best.take().into_iter().chain([with_memory(program)?]).min_by_key(|run| run.time);
            }
        }
        let [Some(own), Some(node)] = best else { continue };
        if own.stdout != node.stdout {
            return Err(format!("{script} printed {:?}, and under Node {:?}", own.stdout, node.stdout).into());
        }
        let speed = format!("{:.2}", node.time.div_duration_f64(own.time));
        print_row(
            label,
            [seconds(own.time), own.peak_memory(), seconds(node.time), node.peak_memory(), speed],
        );
    }
    Ok(())
}

pub fn run(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    fs::write(workshop.scratch("note.txt"), "A short file")?;
    let [reader, _] = invocations(workshop, "read.cjs", &["note.txt"])?;
    let size = fs::metadata(&reader[0])?.len();
    let times = medians(&[reader, rust_hello(workshop)?.invocation], START_UP_ROUNDS)?;
    print_heading("Reading one file", ["size", "median time", "× Rust's hello"]);
    let (time, ratio) = (times[0].as_secs_f64() * 1e3, times[0].div_duration_f64(times[1]));
    print_row("jsmelt", [megabytes(size as f64), format!("{time:.2} ms"), format!("{ratio:.2}")]);
    throughput(workshop, arguments)
}
