//! Reads recorded profiles. `docs/performance.md` describes the format.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use jsmelt_abi::profile::{ABSENT, INHERITED, MAGIC, RUNS_SCRIPT, VERSION};
use jsmelt_ir::Unit;

use super::{Callee, FunctionHints, FunctionRef, Hint, Hints, Kinds, builtins, keys};

/// What one or more runs of a program did.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    functions: HashMap<String, RecordedFunction>,
}

#[derive(Clone, Debug, Default)]
struct RecordedFunction {
    calls: u64,
    parameters: Vec<Kinds>,
    sites: BTreeMap<u32, RecordedSite>,
}

#[derive(Clone, Debug, Default)]
struct RecordedSite {
    runs: u64,
    kinds: Kinds,
    runs_script: bool,
    is_inherited: bool,
    is_absent: bool,
    callees: BTreeMap<String, u64>,
}

/// Why some text is not a profile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProfileError {
    line: usize,
    problem: &'static str,
}

impl fmt::Display for ProfileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.problem)
    }
}

impl std::error::Error for ProfileError {}

fn parse_kinds(word: &str) -> Option<Kinds> {
    u32::from_str_radix(word, 16).ok().map(Kinds)
}

impl Profile {
    /// Reads any number of runs, one after another, and merges them.
    pub fn parse(text: &str) -> Result<Profile, ProfileError> {
        let (mut profile, mut function, mut in_run, mut last_line) = (Profile::default(), None, false, 0);
        for (line, content) in
            (1..).zip(text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").split(['\n', '\r']))
        {
            let words: Vec<&str> = content.split_whitespace().collect();
            let fail = |problem| ProfileError { line, problem };
            match (words.as_slice(), in_run) {
                ([], _) => continue,
                ([MAGIC, VERSION], false) => (in_run, function) = (true, None),
                ([MAGIC, _], false) => return Err(fail("this version of the format needs a newer jsmelt")),
                (_, false) => return Err(fail("this is not a jsmelt profile")),
                (["end"], _) => in_run = false,
                (["function", key, rest @ ..], _) => {
                    profile
                        .functions
                        .entry((*key).to_owned())
                        .or_default()
                        .add(rest)
                        .ok_or(fail("this function is damaged"))?;
                    function = Some((*key).to_owned());
                }
                (words, _) => {
                    let function = function.as_ref().and_then(|key| profile.functions.get_mut(key));
                    function
                        .and_then(|function| function.add_site(words))
                        .ok_or(fail("this line is damaged"))?;
                }
            }
            last_line = line;
        }
        match (in_run, last_line) {
            (true, line) => Err(ProfileError { line, problem: "the profile is cut short" }),
            (_, 0) => Err(ProfileError { line: 1, problem: "the profile is empty" }),
            _ => Ok(profile),
        }
    }

    /// Replaces the guesses about every function that was recorded.
    pub(crate) fn apply(&self, units: &[Unit], hints: &mut Hints) {
        let keys = keys::of(units);
        let mut functions: HashMap<&str, FunctionRef> = HashMap::new();
        for (unit, keys) in keys.iter().enumerate() {
            functions.extend(
                units[unit].iter().zip(keys).map(|((id, _), key)| (key.as_str(), FunctionRef { unit, id })),
            );
        }
        for (key, function) in &functions {
            if let Some(recorded) = self.functions.get(*key) {
                recorded.apply(&mut hints[function.unit][function.id.0 as usize], &functions);
            }
        }
    }
}

impl RecordedFunction {
    fn add(&mut self, words: &[&str]) -> Option<()> {
        let (calls, parameters) = words.split_first()?;
        self.calls = self.calls.saturating_add(calls.parse().ok()?);
        self.parameters.resize(self.parameters.len().max(parameters.len()), Kinds::NONE);
        self.parameters
            .iter_mut()
            .zip(parameters)
            .try_for_each(|(kinds, word)| parse_kinds(word).map(|seen| *kinds |= seen))
    }

    fn add_site(&mut self, words: &[&str]) -> Option<()> {
        let [site, runs, kinds, notes @ ..] = words else { return None };
        let site = self.sites.entry(site.parse().ok()?).or_default();
        site.runs = site.runs.saturating_add(runs.parse().ok()?);
        site.kinds |= parse_kinds(kinds)?;
        for &note in notes {
            match note {
                RUNS_SCRIPT => site.runs_script = true,
                INHERITED => site.is_inherited = true,
                ABSENT => site.is_absent = true,
                _ => {
                    let (callee, count) = note.split_once('=')?;
                    let total = site.callees.entry(callee.to_owned()).or_default();
                    *total = total.saturating_add(count.parse().ok()?);
                }
            }
        }
        Some(())
    }

    fn apply(&self, hints: &mut FunctionHints, functions: &HashMap<&str, FunctionRef>) {
        (hints.calls, hints.observed) = (self.calls as f64, true);
        hints.parameters.iter_mut().zip(&self.parameters).for_each(|(hint, &seen)| *hint = seen);
        for (site, hint) in (0..).zip(&mut hints.sites) {
            *hint = self.sites.get(&site).map_or(Hint { never_runs: true, ..Hint::default() }, |seen| Hint {
                kinds: seen.kinds,
                constant: hint.constant.filter(|_| seen.kinds.is_only(Kinds::NUMERIC)),
                callees: seen.callees(functions),
                runs_script: seen.runs_script,
                is_inherited: seen.is_inherited,
                is_present: !seen.is_absent,
                never_runs: false,
                is_observed: true,
                runs_per_call: seen.runs as f64 / self.calls.max(1) as f64,
                ..Hint::default()
            });
        }
    }
}

impl RecordedSite {
    /// Built-ins first, since `call` comes before what it calls; then the most frequent.
    fn callees(&self, functions: &HashMap<&str, FunctionRef>) -> Vec<Callee> {
        let mut seen: Vec<(&String, &u64)> = self.callees.iter().collect();
        seen.sort_by_key(|&(name, count)| (!name.contains('.'), std::cmp::Reverse(count)));
        let resolve = |name: &str| {
            let closure = functions.get(name).map(|&function| Callee::Closure(function));
            closure
                .or_else(|| builtins::find(name).map(|(name, _)| Callee::Builtin(name)))
                .unwrap_or(Callee::Unknown)
        };
        seen.into_iter().map(|(name, _)| resolve(name)).collect()
    }
}
