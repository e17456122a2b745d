//! Runs the same scripts in every way that there is, and finds those on which the ways disagree.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, fs};

use jsmelt::raw::{eval, host, parts};
use jsmelt_cli::Profile;
use jsmelt_compiler::{Options, Specialize, compile_program, graph};
use jsmelt_front::InputType;

use super::Arguments;
use crate::batch::{Batch, Member, contain_panic};
use crate::process::{self, End};
use crate::{Result, builder, checksum, input, render};

/// The first argument of a child process, before the script that it interprets.
pub const CHILD_FLAG: &str = "--interpret-one";
const TIME_LIMIT: Duration = Duration::from_secs(60);

/// Runs each of a file's NUL-separated scripts in a realm of its own, and ends its output with NUL. One that throws
/// then differs from the other engines, and is shrunk like any fault, while the rest of the batch still counts.
const NODE_DRIVER: &str = r"for (const script of fs.readFileSync(process.argv[1], 'utf8').split('\0')) {
    let output = '';
    const print = (...values) => { output += values.map(String).join(' ') + '\n' };
    try { vm.runInNewContext(script, { print }) } catch (error) { output += `uncaught ${error.stack}` }
    fs.writeSync(1, output + '\0');
}";

pub fn interpret(script: &str) -> Result<ExitCode> {
    let graph = graph::load(&input("generated.js", script, InputType::Script)).map_err(|it| render(&it))?;
    Ok(host::new_realm(parts::ALL, jsmelt::raw::trust!(unsafe)).enter(|cx| {
        let outcome = graph.units.into_iter().try_for_each(|unit| eval::run(cx, unit).map(drop));
        outcome.map_or_else(|_| host::report_failure(cx), |()| ExitCode::SUCCESS)
    }))
}

/// What a command prints, if it succeeds.
fn output(command: &mut Command) -> Result<String> {
    let outcome = process::run(command, TIME_LIMIT)?;
    match outcome.end {
        End::Status(0) => Ok(outcome.stdout),
        end => Err(format!("{end:?}: {}", outcome.stderr).into()),
    }
}

fn node_outputs(node: &Path, scripts: &[String]) -> Result<Vec<String>> {
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, scripts.join("\0"))?;
    let outputs = output(Command::new(node).args(["-e", NODE_DRIVER]).arg(file.path()))?;
    Ok(outputs.split('\0').map(String::from).collect())
}

/// The settings follow from the script's first line, which shrinking leaves alone.
fn compile(script: &str, one_way: bool, batch: &mut Batch) -> Vec<(&'static str, Result<Member>)> {
    let dice = checksum(script.lines().next().unwrap_or_default()) >> 8;
    let failure_seed = (dice & 1 == 0).then_some(dice as i32);
    // Unoptimised code predicts nothing, so it gets no program to itself.
    let optimize = |bit| one_way || dice & bit == 0;
    let generic = Options { specialize: Specialize::Nothing, optimize: optimize(2), ..Options::default() };
    let specialised = Options {
        specialize: Specialize::Everything { failure_seed },
        optimize: optimize(4),
        ..Options::default()
    };
    let mut ways = vec![("generic code", generic), ("specialised code", specialised)];
    if one_way {
        ways.remove(usize::from(dice & 24 != 0));
    }
    let add = |(name, options)| {
        let compiled =
            contain_panic(|| compile_program(&[input("generated.js", script, InputType::Script)], &options));
        (name, compiled.and_then(|compiled| Ok(batch.add(compiled.map_err(|reports| render(&reports))?))))
    };
    ways.into_iter().map(add).collect()
}

/// For each script, how the engines disagree on it, if they do.
pub fn differences(scripts: &[String], arguments: &Arguments) -> Result<Vec<Option<String>>> {
    let mut batch = Batch::default();
    let members: Vec<_> =
        scripts.iter().map(|script| compile(script, arguments.one_way, &mut batch)).collect();
    let profile = if arguments.release { Profile::Optimized } else { Profile::Debug };
    let built = batch.build(&builder()?, "generated programs", profile)?;
    let from_node = arguments.node.as_deref().map(|node| node_outputs(node, scripts)).transpose()?;
    let program = env::current_exe()?;
    let compare = |(index, script): (usize, &String)| {
        let mut results =
            Vec::from_iter(from_node.iter().map(|outputs| ("Node".into(), Ok(outputs[index].clone()))));
        results.push(("the interpreter".into(), output(Command::new(&program).args([CHILD_FLAG, script]))));
        for (name, member) in &members[index] {
            for (stress, label) in [(None, ""), (Some(("JSMELT_GC_STRESS", "1")), " under GC stress")] {
                let command = member
                    .as_ref()
                    .map_err(|error| error.to_string().into())
                    .and_then(|&it| built.command(it));
                results.push((format!("{name}{label}"), command.and_then(|mut it| output(it.envs(stress)))));
            }
        }
        disagreement(&results)
    };
    Ok(scripts.iter().enumerate().map(compare).collect())
}

/// Holds every result to the first.
fn disagreement(results: &[(String, Result<String>)]) -> Option<String> {
    let (reference, expected) = (&results[0].0, results[0].1.as_deref().unwrap_or_default());
    results.iter().find_map(|(name, result)| match result {
        Ok(actual) if actual == expected => None,
        Ok(actual) => Some(format!("{reference} prints {expected:?}\n{name} prints {actual:?}")),
        Err(error) => Some(format!("{name} fails: {error}")),
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_wrong_answer_and_a_crash_are_both_found() {
        let with = |last| super::disagreement(&[("a".into(), Ok("1".into())), ("b".into(), last)]);
        assert_eq!(with(Ok("1".into())), None);
        assert_eq!(with(Ok("2".into())).unwrap(), "a prints \"1\"\nb prints \"2\"");
        assert_eq!(with(Err("signal 11".into())).unwrap(), "b fails: signal 11");
    }
}
