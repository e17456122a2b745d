//! Runs every script under `tests/cases` that has its expected output beside it, in six ways:
//! optimised, `--debug`, and specialised throughout with guards that fail at random, each with and
//! without `JSMELT_GC_STRESS=1`. A folder with a dialect's name holds scripts in that dialect.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use jsmelt_cli::Profile;
use jsmelt_compiler::{Options, Specialize, compile_program};
use jsmelt_front::InputType;
use jsmelt_tests::batch::{Batch, Built, Member, contain_panic};
use jsmelt_tests::process::{self, End, Outcome};
use jsmelt_tests::{Result, builder, files_under, input, render, repository};
use libtest_mimic::{Arguments, Trial};

const TIME_LIMIT: Duration = Duration::from_secs(120);
/// The samples that come with the specifications, beside the repository. They run too where they exist.
const SHARED_CASES: &str = "../../../shared/cases";

#[derive(Clone)]
struct Case {
    /// From `tests/cases`, which is the working folder, so expected messages hold no machine's path.
    path: PathBuf,
    script: String,
}

/// The selected cases of one profile, built together when the first of them runs.
struct Group {
    profile: Profile,
    specialize: Specialize,
    cases: Vec<Case>,
    built: OnceLock<Result<(Built, Vec<Result<Prepared>>)>>,
}

enum Prepared {
    Runs(Member),
    /// The compiler's diagnostics.
    Refused(String),
}

fn main() -> Result<()> {
    let arguments = Arguments::from_args();
    std::env::set_current_dir(repository("tests/cases"))?;
    let mut paths = files_under(Path::new("."));
    paths.extend(files_under(Path::new(SHARED_CASES)).iter().map(|path| format!("{SHARED_CASES}/{path}")));
    let cases: Vec<_> = paths.into_iter().filter_map(Case::read).collect();

    let mut by_profile = Vec::new();
    let failing = Specialize::Everything { failure_seed: Some(1) };
    for (profile, specialize, label) in [
        (Profile::Optimized, Specialize::Hot, "optimised"),
        (Profile::Debug, Specialize::Hot, "debug"),
        (Profile::Debug, failing, "specialised"),
    ] {
        let name = |case: &Case, stress| {
            format!("{} {label}{}", case.path.display(), if stress { "+stress" } else { "" })
        };
        let is_selected = |case: &&Case| {
            let is_wanted = |stress| !arguments.is_filtered_out(&Trial::test(name(case, stress), || Ok(())));
            let is_too_slow = label != "debug" && case.setting("quick").is_some();
            (is_wanted(false) || is_wanted(true)) && !is_too_slow
        };
        let cases = cases.iter().filter(is_selected).cloned().collect();
        let group = Arc::new(Group { profile, specialize, cases, built: OnceLock::new() });
        for (index, case) in group.cases.iter().enumerate() {
            for stress in [false, true] {
                let group = group.clone();
                let trial = Trial::test(name(case, stress), move || Ok(group.run(index, stress)?));
                by_profile.push((index, stress, trial));
            }
        }
    }
    // With the profiles interleaved, their two builds run side by side.
    by_profile.sort_by_key(|&(index, stress, _)| (index, stress));
    libtest_mimic::run(&arguments, by_profile.into_iter().map(|(.., trial)| trial).collect()).exit()
}

impl Case {
    fn read(path: String) -> Option<Case> {
        let path = PathBuf::from(path);
        let is_script = matches!(path.extension()?.to_str()?, "js" | "cjs" | "mjs" | "cts" | "mts");
        let has_expectation = ["out", "err"].iter().any(|kind| path.with_extension(kind).exists());
        (is_script && has_expectation)
            .then(|| Case { script: fs::read_to_string(&path).expect("cases are UTF-8"), path })
    }

    /// The value of a line `// test: NAME VALUE` in the script.
    fn setting(&self, name: &str) -> Option<&str> {
        self.script.lines().find_map(|line| Some(line.strip_prefix("// test: ")?.strip_prefix(name)?.trim()))
    }

    fn expected(&self, kind: &str) -> String {
        fs::read_to_string(self.path.with_extension(kind)).unwrap_or_default()
    }

    fn prepare(&self, options: &Options, batch: &mut Batch) -> Result<Prepared> {
        let input_type = match self.path.extension().and_then(|extension| extension.to_str()) {
            Some("mjs" | "mts") => InputType::Module,
            Some("cjs" | "cts") => InputType::CommonJs,
            _ => InputType::Script,
        };
        let mut input = input(&self.path.to_string_lossy(), &self.script, input_type);
        input.options.dialect =
            self.path.iter().find_map(|folder| folder.to_str()?.parse().ok()).unwrap_or_default();
        Ok(match contain_panic(|| compile_program(&[input], options))? {
            Ok(compiled) => Prepared::Runs(batch.add(compiled)),
            Err(reports) => Prepared::Refused(render(&reports)),
        })
    }

    fn judge(&self, outcome: &Outcome) -> Result<()> {
        let usual_status = i32::from(self.path.with_extension("err").exists());
        let status = self.setting("status").map_or(Ok(usual_status), str::parse)?;
        let faults: Vec<_> = [
            (outcome.end != End::Status(status)).then(|| format!("{:?}, not status {status}", outcome.end)),
            difference("stdout", &self.expected("out"), &outcome.stdout),
            difference("stderr", &self.expected("err"), &outcome.stderr),
        ]
        .into_iter()
        .flatten()
        .collect();
        if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
    }
}

impl Group {
    fn build(&self) -> Result<(Built, Vec<Result<Prepared>>)> {
        let mut batch = Batch::default();
        let options = Options {
            optimize: self.profile == Profile::Optimized,
            specialize: self.specialize,
            split_packages: self.specialize == Specialize::Hot,
            ..Options::default()
        };
        let prepared = self.cases.iter().map(|case| case.prepare(&options, &mut batch)).collect();
        Ok((batch.build(&builder()?, "the end-to-end cases", self.profile)?, prepared))
    }

    fn run(&self, index: usize, stress: bool) -> Result<()> {
        let case = &self.cases[index];
        let (built, prepared) =
            self.built.get_or_init(|| self.build()).as_ref().map_err(ToString::to_string)?;
        let outcome = match prepared[index].as_ref().map_err(ToString::to_string)? {
            Prepared::Refused(diagnostics) => {
                Outcome { end: End::Status(1), stdout: String::new(), stderr: diagnostics.clone() }
            }
            Prepared::Runs(member) => {
                let (mut command, scratch) = (built.command(*member)?, tempfile::tempdir()?);
                if let Some(kilobytes) = case.setting("stack").filter(|_| stress) {
                    command = with_stack(&command, kilobytes);
                }
                command.current_dir(&scratch).env_remove("JSMELT_GC_STRESS");
                command.envs(stress.then_some(("JSMELT_GC_STRESS", "1")));
                command.envs(case.setting("env").and_then(|setting| setting.split_once('=')));
                command.args(case.setting("args").unwrap_or_default().split_whitespace());
                if let Ok(input) = File::open(case.path.with_extension("in")) {
                    command.stdin(input);
                }
                process::run(&mut command, TIME_LIMIT)?
            }
        };
        case.judge(&outcome)
    }
}

/// Under stress every allocation scans the stack, so filling a whole one would take minutes.
fn with_stack(command: &Command, kilobytes: &str) -> Command {
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"ulimit -s "$0" && exec "$@""#, kilobytes]);
    limited.arg(command.get_program()).args(command.get_args());
    limited.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    limited
}

/// Shows both texts from the first line on which they part.
fn difference(stream: &str, expected: &str, actual: &str) -> Option<String> {
    let same = expected.lines().zip(actual.lines()).take_while(|(a, b)| a == b).count();
    let rest = |text: &str, sign| -> String {
        text.lines().skip(same).take(12).map(|line| format!("\n{sign} {line}")).collect()
    };
    let line = same + 1;
    (expected != actual)
        .then(|| format!("{stream} differs at line {line}:{}{}", rest(expected, '-'), rest(actual, '+')))
}
