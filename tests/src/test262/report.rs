//! Prints a run's surprises and its table by folder.

use std::collections::BTreeMap;
use std::fmt;

use super::{Arguments, Expectations, Test, Verdict};

const SURPRISES_SHOWN: usize = 50;

#[derive(Clone, Copy, Default)]
struct Tally {
    passed: usize,
    total: usize,
}

#[derive(Default)]
struct Row {
    standard: Tally,
    with_proposals: Tally,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share = if self.total == 0 {
            String::new()
        } else {
            format!("{:.1}%", 100.0 * self.passed as f64 / self.total as f64)
        };
        write!(f, "{:5} of {:5} {share:>7}", self.passed, self.total)
    }
}

/// Returns how many tests did not do as expected.
pub fn print(results: &[(&Test, Verdict)], expectations: &Expectations, arguments: &Arguments) -> usize {
    let (mut regressions, mut improvements) = (0, 0);
    let (mut folders, mut all) = (BTreeMap::<String, Row>::new(), Row::default());
    for (Test { path, proposal, .. }, verdict) in results {
        let is_surprise = verdict.is_err() != expectations.fails(path);
        let is_shown = is_surprise && regressions + improvements < SURPRISES_SHOWN && !arguments.update;
        match verdict {
            Err(reason) if is_shown || arguments.verbose => println!("FAIL {path}: {}", summary(reason)),
            Ok(()) if is_shown && !arguments.verbose => println!("PASS {path}: expected to fail"),
            _ => {}
        }
        *(if verdict.is_ok() { &mut improvements } else { &mut regressions }) += usize::from(is_surprise);

        let parents = path.rsplit_once('/').unwrap_or_default().0;
        let folder = parents.split('/').take(arguments.depth).collect::<Vec<_>>().join("/");
        for row in [folders.entry(folder).or_default(), &mut all] {
            for tally in
                [&mut row.with_proposals].into_iter().chain(proposal.is_none().then_some(&mut row.standard))
            {
                tally.passed += usize::from(verdict.is_ok());
                tally.total += 1;
            }
        }
    }

    let width = folders.keys().map(String::len).max().unwrap_or(0).max("folder".len());
    println!("\n{:width$}  {:>22}  {:>22}", "folder", "standard", "with proposals");
    for (folder, row) in folders.into_iter().chain([("all".to_string(), all)]) {
        println!("{folder:width$}  {}  {}", row.standard, row.with_proposals);
    }
    if regressions + improvements > 0 {
        let advice = if arguments.update { "the list is updated" } else { "--update records this" };
        println!("\n{regressions} newly fail and {improvements} newly pass; {advice}");
    }
    regressions + improvements
}

/// The start of a reason, on one line.
fn summary(reason: &str) -> String {
    let lines: Vec<_> = reason.lines().map(str::trim).filter(|line| !line.is_empty()).take(3).collect();
    lines.join(" | ").chars().take(260).collect()
}
