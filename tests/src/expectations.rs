//! A checked-in list of the tests of an outside suite that fail. A line that starts with `# ` is the reason for those below it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use crate::{Result, repository};

/// The reason that a new failure gets, until someone writes a better one.
const UNEXPLAINED: &str = "Unexplained";

/// The reason for each path.
pub struct Expectations(BTreeMap<String, String>);

fn file(suite: &str) -> PathBuf {
    repository("tests").join(suite).join("expected-failures.txt")
}

impl Expectations {
    /// `suite` is the list's folder under `tests`.
    pub fn load(suite: &str) -> Result<Self> {
        Ok(Self::parse(&fs::read_to_string(file(suite))?))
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

    pub fn save(&self, suite: &str) -> Result<()> {
        Ok(fs::write(file(suite), self.text())?)
    }

    /// A failure that is listed already keeps its reason.
    pub fn record(&mut self, path: &str, has_passed: bool, reason: Option<String>) {
        if has_passed {
            self.0.remove(path);
        } else {
            self.0.entry(path.to_owned()).or_insert_with(|| reason.unwrap_or_else(|| UNEXPLAINED.to_owned()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_partial_run_keeps_the_reasons() {
        let mut list = Expectations::parse("# Hard\na.js\nb.js\nc.js\n");
        list.record("a.js", true, None);
        list.record("b.js", false, None);
        list.record("d.js", false, None);
        assert_eq!(list.text(), "# Hard\nb.js\nc.js\n\n# Unexplained\nd.js\n");
    }

    #[test]
    fn every_expected_failure_has_a_reason() {
        for suite in ["node", "test262"] {
            let mut list = Expectations::load(suite).unwrap();
            list.0.retain(|_, reason| reason == UNEXPLAINED);
            assert_eq!(list.text(), "");
        }
    }
}
