//! The checked-in list of tests that fail. A line that ends in `/` stands for a whole folder.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs;
use std::path::PathBuf;

use super::Verdict;
use crate::{Result, repository};

pub struct Expectations(BTreeSet<String>);

fn file() -> PathBuf {
    repository("tests/test262/expected-failures.txt")
}

/// The folders around a test, outermost first and each with its final slash, then the test itself.
fn enclosing(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..=at]).chain([path])
}

impl Expectations {
    pub fn load() -> Result<Self> {
        Ok(Expectations(fs::read_to_string(file())?.lines().map(String::from).collect()))
    }

    pub fn fails(&self, path: &str) -> bool {
        enclosing(path).any(|entry| self.0.contains(entry))
    }

    pub fn update(&mut self, all: &[String], results: &[(&str, Verdict)]) -> Result<()> {
        self.merge(all, results);
        Ok(fs::write(file(), self.0.iter().flat_map(|line| [line, "\n"]).collect::<String>())?)
    }

    /// Tests that did not run keep their old expectation.
    fn merge(&mut self, all: &[String], results: &[(&str, Verdict)]) {
        let ran: HashMap<_, _> = results.iter().map(|(path, verdict)| (*path, verdict.is_err())).collect();
        let (failing, passing): (Vec<_>, Vec<_>) = all
            .iter()
            .map(String::as_str)
            .partition(|path| ran.get(path).copied().unwrap_or_else(|| self.fails(path)));
        let has_a_pass: HashSet<_> = passing.into_iter().flat_map(enclosing).collect();
        let widest = |path| enclosing(path).find(|entry| !has_a_pass.contains(entry)).map(String::from);
        self.0 = failing.into_iter().filter_map(widest).collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_partial_run_splits_and_joins_folders() {
        let all = ["a/1.js", "a/2.js", "b/1.js", "b/2.js"].map(String::from);
        let mut list = Expectations(["a/", "b/1.js"].map(String::from).into());
        list.merge(&all, &[("a/1.js", Ok(())), ("b/2.js", Err(String::new()))]);
        assert_eq!(Vec::from_iter(list.0), ["a/2.js", "b/"]);
    }
}
