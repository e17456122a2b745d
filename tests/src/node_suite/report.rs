//! The table of each module's share, and its place in the manual.

use std::fs;

use super::Verdict;
use super::select::{Exclusion, MODULES, Test};
use crate::{Result, repository};

const START: &str = "<!-- node-suite -->\n";
const END: &str = "<!-- /node-suite -->";

pub fn table(results: &[(&Test, Verdict)]) -> String {
    let row = |label: &str, belongs: &dyn Fn(&Test) -> bool| {
        let verdicts = || results.iter().filter(|(test, _)| belongs(test)).map(|(_, verdict)| verdict);
        let passed = verdicts().filter(|verdict| matches!(verdict, Verdict::Passed)).count();
        let counted = verdicts().filter(|verdict| !matches!(verdict, Verdict::Excluded(_))).count();
        (counted > 0).then(|| format!("| {label} | {passed} | {counted} | {}% |\n", 100 * passed / counted))
    };
    let modules = MODULES.iter().map(|&(module, _)| {
        row(&format!("`{module}`"), &|test| test.module == module && !test.is_held_out())
    });
    let totals =
        [row("all", &|test| !test.is_held_out()), row("the tenth that is kept aside", &Test::is_held_out)];
    let exclusions = Exclusion::ALL.map(|(exclusion, phrase)| {
        let count = results.iter().filter(|(_, verdict)| *verdict == Verdict::Excluded(exclusion)).count();
        format!("- {count} that {phrase}\n")
    });
    format!(
        "| Module | Pass | Of | Share |\n|---|---:|---:|---:|\n{}\nLeft out are:\n\n{}",
        modules.chain(totals).flatten().collect::<String>(),
        exclusions.concat()
    )
}

pub fn update_manual(table: &str) -> Result<()> {
    let path = repository("docs/node.md");
    let text = fs::read_to_string(&path)?;
    let parts = text.split_once(START).and_then(|(before, rest)| Some((before, rest.split_once(END)?.1)));
    let (before, after) = parts.ok_or("docs/node.md has no place for the table")?;
    Ok(fs::write(path, [before, START, table, END, after].concat())?)
}
