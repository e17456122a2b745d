//! The checked-in list of tests that fail. A line that starts with `# ` is the reason for those below it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use super::{Test, Verdict};
use crate::{Result, repository};

/// The reason that a new failure gets, until someone writes a better one.
const UNEXPLAINED: &str = "Unexplained";

/// The reason for each path.
pub struct Expectations(BTreeMap<String, String>);

fn file() -> PathBuf {
    repository("tests/test262/expected-failures.txt")
}

impl Expectations {
    pub fn load() -> Result<Self> {
        Ok(Self::parse(&fs::read_to_string(file())?))
    }

    fn parse(text: &str) -> Self {
        let (mut reasons, mut reason) = (BTreeMap::new(), UNEXPLAINED);
        for line in text.lines().filter(|line| !line.is_empty()) {
            match line.strip_prefix("# ") {
                Some(heading) => reason = heading,
                None => _ = reasons.insert(line.to_owned(), reason.to_owned()),
            }
        }
        Expectations(reasons)
    }

    fn text(&self) -> String {
        let section = |reason: &String| {
            let paths = self.0.iter().filter(|entry| entry.1 == reason).flat_map(|(path, _)| [path, "\n"]);
            format!("# {reason}\n{}", paths.collect::<String>())
        };
        BTreeSet::from_iter(self.0.values()).into_iter().map(section).collect::<Vec<_>>().join("\n")
    }

    pub fn fails(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    /// Tests that did not run keep their entries.
    pub fn update(&mut self, results: &[(&Test, Verdict)]) -> Result<()> {
        results.iter().for_each(|(test, verdict)| self.record(&test.path, test.proposal.as_deref(), verdict));
        Ok(fs::write(file(), self.text())?)
    }

    fn record(&mut self, path: &str, proposal: Option<&str>, verdict: &Verdict) {
        let reason = || {
            proposal
                .map_or(UNEXPLAINED.to_owned(), |name| format!("A proposal that is not yet standard: {name}"))
        };
        match verdict {
            Ok(()) => _ = self.0.remove(path),
            Err(_) => _ = self.0.entry(path.to_owned()).or_insert_with(reason),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_partial_run_keeps_the_reasons() {
        let mut list = Expectations::parse("# Hard\na.js\nb.js\nc.js\n");
        list.record("a.js", None, &Ok(()));
        list.record("b.js", None, &Err(String::new()));
        list.record("d.js", None, &Err(String::new()));
        assert_eq!(list.text(), "# Hard\nb.js\nc.js\n\n# Unexplained\nd.js\n");
    }

    #[test]
    fn every_expected_failure_has_a_reason() {
        let mut list = Expectations::load().unwrap();
        list.0.retain(|_, reason| reason == UNEXPLAINED);
        assert_eq!(list.text(), "");
    }
}
