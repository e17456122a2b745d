//! Finds the tests, reads their metadata, and judges a run of one.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use jsmelt_compiler::{Input, Report};
use jsmelt_front::InputType;

use super::Verdict;
use crate::process::{End, Outcome};
use crate::{Result, files_under, input, render, repository};

pub struct Suite {
    pub root: PathBuf,
    /// Every test, from `test/`, sorted.
    pub paths: Vec<String>,
    /// The features that are not yet standard.
    pub proposals: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Sloppy,
    Strict,
    Module,
}

pub struct Test {
    pub path: String,
    pub features: Vec<String>,
    /// The first of its features that is not yet standard.
    pub proposal: Option<String>,
    pub has_es5id: bool,
    file: PathBuf,
    text: String,
    flags: Vec<String>,
    includes: Vec<String>,
    negative: Option<Negative>,
}

/// The error that a test must end in.
struct Negative {
    before_running: bool,
    error_type: String,
}

pub fn default_suite() -> PathBuf {
    env::var_os("TEST262").map_or_else(|| repository("../shared/test262/test262.tar.xz"), PathBuf::from)
}

impl Suite {
    pub fn open(place: &Path) -> Result<Suite> {
        let root = if place.is_file() { unpack(place)? } else { place.to_path_buf() };
        let mut paths = files_under(&root.join("test"));
        paths.retain(|path| path.ends_with(".js") && !path.contains("_FIXTURE"));
        if paths.is_empty() {
            return Err(format!("{} is not test262: name a checkout with --suite", place.display()).into());
        }
        let features = fs::read_to_string(root.join("features.txt")).unwrap_or_default();
        let proposed = features.split("## Standard").next().unwrap_or_default().lines();
        let proposals = proposed
            .filter_map(|line| line.split('#').next()?.split_whitespace().next())
            .map(String::from)
            .collect();
        Ok(Suite { root, paths, proposals })
    }

    pub fn read(&self, path: &str) -> Result<Test> {
        let file = self.root.join("test").join(path);
        let text = fs::read_to_string(&file).map_err(|cause| format!("{path}: {cause}"))?;
        let test = Test::parse(path, file, text);
        Ok(Test {
            proposal: test.features.iter().find(|feature| self.proposals.contains(feature)).cloned(),
            ..test
        })
    }

    pub fn harness(&self, name: &str) -> Result<Input> {
        let text = fs::read_to_string(self.root.join("harness").join(name))?;
        Ok(input(name, &text, InputType::Script))
    }
}

/// Unpacks an archive once, and returns the checkout in it.
fn unpack(archive: &Path) -> Result<PathBuf> {
    let folder = repository(&format!("target/tmp/test262-{}", fs::metadata(archive)?.len()));
    if !folder.exists() {
        fs::create_dir_all(repository("target/tmp"))?;
        let partial = tempfile::tempdir_in(repository("target/tmp"))?;
        let mut tar = Command::new("tar");
        if !tar
            .arg("-xf")
            .arg(archive)
            .arg("--strip-components=1")
            .arg("-C")
            .arg(partial.path())
            .status()?
            .success()
        {
            return Err(format!("tar could not unpack {}", archive.display()).into());
        }
        fs::rename(partial.path(), &folder)?;
    }
    Ok(folder)
}

impl Test {
    fn parse(path: &str, file: PathBuf, text: String) -> Test {
        let metadata = text.split_once("/*---").and_then(|(_, rest)| rest.split_once("---*/"));
        let lines: Vec<_> = metadata.unwrap_or_default().0.split(['\r', '\n']).collect();
        let negative = field(&lines, "negative").map(|entries| {
            let entry = |key: &str| entries.iter().find_map(|entry| Some(entry.strip_prefix(key)?.trim()));
            Negative {
                before_running: entry("phase:") != Some("runtime"),
                error_type: entry("type:").unwrap_or_default().to_string(),
            }
        });
        let list = |key| field(&lines, key).unwrap_or_default();
        let (features, flags, includes) = (list("features"), list("flags"), list("includes"));
        let has_es5id = field(&lines, "es5id").is_some();
        Test {
            path: path.to_string(),
            features,
            proposal: None,
            has_es5id,
            file,
            text,
            flags,
            includes,
            negative,
        }
    }

    fn has_flag(&self, name: &str) -> bool {
        self.flags.iter().any(|flag| flag == name)
    }

    pub fn evaluates_strings(&self) -> bool {
        let code = self.text.split_once("---*/").map_or(&*self.text, |(_, code)| code);
        let is_name = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == '$';
        let uses = |word: &str, follows: &dyn Fn(&str) -> bool| {
            code.match_indices(word)
                .any(|(at, _)| !code[..at].ends_with(is_name) && follows(&code[at + word.len()..]))
        };
        uses("eval", &|rest| !rest.starts_with(is_name))
            || uses("Function", &|rest| ["(", ".call(", ".apply("].iter().any(|call| rest.starts_with(call)))
    }

    pub fn modes(&self) -> &'static [Mode] {
        if self.has_flag("module") {
            &[Mode::Module]
        } else if self.has_flag("onlyStrict") {
            &[Mode::Strict]
        } else if self.has_flag("noStrict") || self.has_flag("raw") {
            &[Mode::Sloppy]
        } else {
            &[Mode::Sloppy, Mode::Strict]
        }
    }

    /// The harness files that run before it, in order.
    pub fn harness(&self) -> Vec<&str> {
        if self.has_flag("raw") {
            return Vec::new();
        }
        let asynchronous = self.has_flag("async").then_some("doneprintHandle.js");
        let always = ["assert.js", "sta.js"];
        always.into_iter().chain(asynchronous).chain(self.includes.iter().map(String::as_str)).collect()
    }

    pub fn input(&self, mode: Mode) -> Input {
        let name = self.file.to_string_lossy();
        let mut input = match mode {
            Mode::Sloppy => input(&name, &self.text, InputType::Script),
            Mode::Strict => input(&name, &format!("\"use strict\";\n{}", self.text), InputType::Script),
            Mode::Module => input(&name, &self.text, InputType::Module),
        };
        input.options.imports_are_modules = true;
        input
    }

    /// Judges the compiler's refusal of the test.
    pub fn judge_refusal(&self, reports: &[Report]) -> Verdict {
        let diagnostics = render(reports);
        let expected = self.negative.as_ref().filter(|negative| negative.before_running);
        let names =
            |negative: &Negative| diagnostics.lines().any(|line| line.starts_with(&negative.error_type));
        if expected.is_some_and(names) { Ok(()) } else { Err(diagnostics) }
    }

    pub fn judge_run(&self, outcome: &Outcome) -> Verdict {
        match (&outcome.end, &self.negative) {
            (End::Status(0), Some(negative)) => Err(format!("no {}", negative.error_type)),
            (End::Status(0), None) if !self.has_flag("async") => Ok(()),
            (End::Status(0), None) => {
                let mut signals = outcome.stdout.lines().filter(|line| line.starts_with("Test262:Async"));
                let complete =
                    signals.clone().count() > 0 && signals.all(|line| line.ends_with(":AsyncTestComplete"));
                if complete { Ok(()) } else { Err(format!("did not complete: {}", outcome.stdout)) }
            }
            (End::Status(1), Some(negative)) if negative.is_reported_in(&outcome.stderr) => Ok(()),
            (End::Status(1), _) => Err(outcome.stderr.clone()),
            (end, _) => Err(format!("{end:?} {}", outcome.stderr)),
        }
    }
}

impl Negative {
    /// A test that must be refused throws a string as its first act, so it cannot pass by running.
    fn is_reported_in(&self, stderr: &str) -> bool {
        stderr.lines().any(|line| line.trim_start_matches("Uncaught ").starts_with(&self.error_type))
    }
}

/// The items of a top-level YAML key, whether in brackets or on the indented lines below it.
fn field(lines: &[&str], key: &str) -> Option<Vec<String>> {
    let (at, first) = lines
        .iter()
        .enumerate()
        .find_map(|(at, line)| Some((at, line.strip_prefix(key)?.strip_prefix(':')?)))?;
    let below =
        lines[at + 1..].iter().copied().take_while(|line| line.is_empty() || line.starts_with([' ', '-']));
    let items = [first].into_iter().chain(below).flat_map(|line| line.split(['[', ',', ']']));
    let items = items.map(|item| item.trim().trim_start_matches("- ").to_string());
    Some(items.filter(|item| !item.is_empty()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn test(metadata: &str) -> Test {
        Test::parse("a.js", "a.js".into(), format!("/*---\n{metadata}\n---*/\n"))
    }

    fn passes(test: &Test, status: i32, stdout: &str, stderr: &str) -> bool {
        test.judge_run(&Outcome { end: End::Status(status), stdout: stdout.into(), stderr: stderr.into() })
            .is_ok()
    }

    #[test]
    fn reads_both_forms_of_list() {
        let test = test("info: |\n  flags: [raw]\nflags: [onlyStrict, async]\nincludes:\n  - a.js\n  - b.js");
        assert_eq!(test.modes(), [Mode::Strict]);
        assert_eq!(test.harness()[2..], ["doneprintHandle.js", "a.js", "b.js"]);
    }

    #[test]
    fn a_negative_test_needs_its_own_error() {
        let test = test("negative:\n  phase: runtime\n  type: TypeError");
        assert!(passes(&test, 1, "", "Uncaught TypeError: no"));
        assert!(!passes(&test, 1, "", "Uncaught Test262Error: expected a TypeError"));
        assert!(!passes(&test, 0, "", ""));
    }

    #[test]
    fn an_asynchronous_test_must_say_that_it_finished() {
        let test = test("flags: [async]");
        assert!(passes(&test, 0, "Test262:AsyncTestComplete\n", ""));
        assert!(!passes(&test, 0, "", ""));
        assert!(!passes(&test, 0, "Test262:AsyncTestComplete\nTest262:AsyncTestFailure:late\n", ""));
    }
}
