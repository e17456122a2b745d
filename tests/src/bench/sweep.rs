//! Every built-in and operator beside Node, on small and large inputs, and how the cost of each grows.
//!
//! In `table.txt`, `#` starts a section and `>` a line that makes its inputs, which have the size `n` if the title says so.
//! Any other line is a row: an expression, or a block that leaves its value in `out`. `i` counts the turns, and `j` is `i & 63`.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;

use super::engines::Workshop;
use super::measure::{Invocation, once};
use super::{Arguments, geometric_mean, print_heading, print_row};
use crate::{Result, repository};

const LARGE: u32 = 1000;
const TEN_TIMES: u32 = 10 * LARGE;
/// Rows that are slower than this, × Node, or that grow this much faster, are listed.
const LISTED_SPEED: f64 = 0.7;
const LISTED_GROWTH: f64 = 2.0;

/// By row and size: the nanoseconds of a turn, and a digest of its value.
type Times = BTreeMap<(String, u32), (f64, String)>;

fn script() -> Result<String> {
    let read = |name: &str| fs::read_to_string(repository("tests/benchmarks/sweep").join(name));
    let mut script = read("harness.js")? + "sweep([\n";
    for section in format!("\n{}", read("table.txt")?).split("\n# ").skip(1) {
        let (title, lines) = section.split_once('\n').ok_or("a section of the sweep has no rows")?;
        let (inputs, rows): (Vec<_>, Vec<_>) = lines.lines().partition(|line| line.starts_with('>'));
        let inputs: String = inputs.iter().map(|line| format!("{}\n", &line[1..])).collect();
        writeln!(
            script,
            "{{ title: {title:?}, isSized: {}, rows(n) {{\n{inputs}return [",
            title.contains(',')
        )?;
        for row in rows {
            let prefix = if row.contains("await ") { "async " } else { "" };
            let body = if row.starts_with('{') { row.into() } else { format!("out = {row};") };
            let turn = format!("const j = i & 63; let out; {body} sink[i & 3] = out;");
            writeln!(
                script,
                "[{row:?}, {prefix}turns => {{ for (let i = 0; i < turns; i++) {{ {turn} }} }}],"
            )?;
        }
        script += "] } },\n";
    }
    Ok(script + "]);\n")
}

/// Adds a run, and keeps the best time of each row.
fn measure(invocation: &Invocation, times: &mut Times) -> Result<()> {
    for line in once(invocation)?.stdout.lines() {
        let [row, size, time, digest] = Vec::from_iter(line.split('\t'))[..] else {
            return Err(format!("the sweep printed {line:?}").into());
        };
        let (best, _) = times.entry((row.into(), size.parse()?)).or_insert((f64::INFINITY, digest.into()));
        *best = best.min(time.parse()?);
    }
    Ok(())
}

pub fn run(workshop: &Workshop, arguments: &Arguments) -> Result<()> {
    let file = workshop.peers().join("sweep.cjs");
    fs::write(&file, script()?)?;
    let mut engines =
        [workshop.build("sweep", &file, &[])?.invocation, vec![workshop.node().into(), file.into()]];
    engines.iter_mut().for_each(|invocation| invocation.extend(arguments.programs.iter().map(Into::into)));
    let (mut ours, mut node) = (Times::new(), Times::new());
    for _ in 0..arguments.runs {
        measure(&engines[0], &mut ours)?;
        measure(&engines[1], &mut node)?;
    }
    let mut speeds = BTreeMap::new();
    for (key @ (row, size), (time, digest)) in &node {
        let ours = ours.get(key).filter(|ours| ours.1 == *digest);
        speeds.insert((row, *size), time / ours.ok_or_else(|| format!("the engines disagree on {row}"))?.0);
    }
    let name = |row: &str| format!("`{}`", row.replace('|', "\\|"));

    let mut usual = Vec::from_iter(speeds.iter().filter(|((_, size), _)| *size != TEN_TIMES));
    usual.sort_by(|a, b| a.1.total_cmp(b.1));
    print_heading("Sweep: the slowest rows", ["size", "ns", "× Node"]);
    for &(&(row, size), speed) in usual.iter().take_while(|(_, speed)| **speed < LISTED_SPEED) {
        print_row(
            &name(row),
            [size.to_string(), format!("{:.0}", ours[&(row.clone(), size)].0), format!("{speed:.2}")],
        );
    }
    let mean = geometric_mean(&Vec::from_iter(usual.iter().map(|(_, speed)| **speed)));
    print_row(&format!("geometric mean of all {}", usual.len()), ["", "", &format!("{mean:.2}")]);

    print_heading("At ten times the size", ["growth, × Node's"]);
    for (&(row, _), speed) in speeds.iter().filter(|((_, size), _)| *size == TEN_TIMES) {
        let growth = speeds[&(row, LARGE)] / speed;
        if growth > LISTED_GROWTH {
            print_row(&name(row), [format!("{growth:.1}")]);
        }
    }
    Ok(())
}
