//! The speed of `Intl`, how often its text is Node's, and what each of its parts adds to a program.

use std::fs;

use super::engines::Workshop;
use super::measure::{megabytes, with_memory};
use super::{print_heading, print_row};
use crate::{Result, repository};

/// The first is the measure of the others.
const USES: &[(&str, &str)] = &[
    ("none", "1"),
    ("`Collator`, `localeCompare`", "new Intl.Collator().compare('a', 'b')"),
    ("`DateTimeFormat`", "new Intl.DateTimeFormat().format(0)"),
    ("with `timeStyle` or `timeZoneName`", "new Intl.DateTimeFormat([], { timeStyle: 'full' }).format(0)"),
    ("`DisplayNames`", "new Intl.DisplayNames([], { type: 'region' }).of('FR')"),
    ("`DurationFormat`", "new Intl.DurationFormat().format({ days: 1 })"),
    ("`ListFormat`", "new Intl.ListFormat().format(['a'])"),
    ("`Locale`", "new Intl.Locale('de').maximize().region"),
    ("`NumberFormat`, `toLocaleString`", "new Intl.NumberFormat().format(1)"),
    ("with `currency`", "new Intl.NumberFormat([], { style: 'currency', currency: 'EUR' }).format(1)"),
    (
        "with `currencyDisplay`",
        "new Intl.NumberFormat([], { currency: 'EUR', currencyDisplay: 'name' }).format(1)",
    ),
    ("with `unit`", "new Intl.NumberFormat([], { style: 'unit', unit: 'day' }).format(1)"),
    ("`PluralRules`", "new Intl.PluralRules().select(1)"),
    ("`RelativeTimeFormat`", "new Intl.RelativeTimeFormat().format(1, 'day')"),
    ("`Segmenter`", "new Intl.Segmenter().segment('a').containing(0).index"),
    ("with `word`", "new Intl.Segmenter([], { granularity: 'word' }).segment('a').containing(0).index"),
    ("`supportedValuesOf`", "Intl.supportedValuesOf('calendar').length"),
];

fn sizes(workshop: &Workshop) -> Result<()> {
    print_heading("Linked", ["adds"]);
    let mut base = None;
    for (label, expression) in USES {
        let script = workshop.scratch("use.js");
        fs::write(&script, format!("console.log({expression})"))?;
        let size = fs::metadata(&workshop.build("use", &script, &[])?.invocation[0])?.len() as f64;
        match base {
            Some(base) => print_row(label, [megabytes(size - base)]),
            None => base = Some(size),
        }
    }
    Ok(())
}

/// What a script prints when it is compiled, and under Node.
fn outputs(workshop: &Workshop, name: &str) -> Result<(String, String)> {
    let script = repository(&format!("tests/benchmarks/intl/{name}.js"));
    let own = with_memory(&workshop.build(name, &script, &[])?.invocation)?.stdout;
    Ok((own, with_memory(&vec![workshop.node().into(), script.into()])?.stdout))
}

fn agreement(workshop: &Workshop) -> Result<()> {
    let (own, node) = outputs(workshop, "usual")?;
    print_heading("Text", ["as Node's", "of"]);
    for kind in ["dates", "numbers", "money", "sorted lists"] {
        let of_kind = |line: &&str| line.starts_with(kind);
        let same =
            own.lines().filter(of_kind).zip(node.lines().filter(of_kind)).filter(|(own, node)| own == node);
        print_row(kind, [same.count().to_string(), node.lines().filter(of_kind).count().to_string()]);
    }
    Ok(())
}

pub fn run(workshop: &Workshop) -> Result<()> {
    let (own, node) = outputs(workshop, "formatting")?;
    print_heading("Intl, µs", ["jsmelt", "Node", "speed, × Node"]);
    for lines in own.lines().zip(node.lines()) {
        let (Some((label, own)), Some((_, node))) = (lines.0.split_once('\t'), lines.1.split_once('\t'))
        else {
            return Err(format!("unexpected output: {lines:?}").into());
        };
        let (own, node): (f64, f64) = (own.parse()?, node.parse()?);
        print_row(label, [format!("{own:.3}"), format!("{node:.3}"), format!("{:.2}", node / own)]);
    }
    agreement(workshop)?;
    sizes(workshop)
}
