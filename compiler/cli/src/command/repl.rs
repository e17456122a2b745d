//! `jsmelt repl`: reads, interprets and prints, in one realm that outlives every error.

use std::io::{IsTerminal, stdin};
use std::path::PathBuf;
use std::process::ExitCode;

use jsmelt_builtins::promise::{self, PromiseState};
use jsmelt_builtins::{host, inspect, parts};
use jsmelt_core::{Args, Attributes, Realm, Result, Value};
use jsmelt_dialects::{banana, sjs, smalljs};
use jsmelt_eval::Operation;
use jsmelt_front::{Dialect, Entered, lower_entered};
use jsmelt_ir::{DialectOp, Unit};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::Failure;

/// Names the file that keeps the history. If it is empty, none is kept.
const HISTORY_VARIABLE: &str = "JSMELT_REPL_HISTORY";

fn history_file() -> Option<PathBuf> {
    let default = || Some(std::env::home_dir()?.join(".jsmelt_history"));
    let file = std::env::var_os(HISTORY_VARIABLE).map(PathBuf::from).or_else(default);
    file.filter(|file| stdin().is_terminal() && !file.as_os_str().is_empty())
}

pub fn run(dialect: Dialect) -> std::result::Result<ExitCode, Failure> {
    let unreadable = |error| Failure::Usage(format!("cannot read from the terminal: {error}"));
    let (mut editor, history) = (DefaultEditor::new().map_err(unreadable)?, history_file());
    // A session works without its history, so a file that cannot be read or written is no error.
    history.as_ref().map(|file| editor.load_history(file));
    let mut realm = host::new_realm(
        &[parts::ALL, &[&jsmelt_eval::EVAL, &jsmelt_intl::parts::INTL_WHOLE, &jsmelt_temporal::TEMPORAL]]
            .concat(),
        jsmelt_core::trust!(unsafe),
    );

    jsmelt_eval::set_dialect(&mut realm, dialect_operation);

    let mut text = String::new();
    loop {
        match editor.readline(if text.is_empty() { "> " } else { "... " }) {
            Ok(line) if text.is_empty() && line.trim() == ".exit" => return Ok(ExitCode::SUCCESS),
            Ok(line) => text += &line,
            Err(ReadlineError::Interrupted) => text.clear(),
            Err(ReadlineError::Eof) if text.is_empty() => return Ok(ExitCode::SUCCESS),
            Err(ReadlineError::Eof) => {
                eprintln!("SyntaxError: Unexpected end of input");
                return Err(Failure::Script);
            }
            Err(error) => return Err(unreadable(error)),
        }
        if text.trim().is_empty() {
            text.clear();
            continue;
        }
        let entered = lower_entered("repl", &text, dialect);
        if let Entered::Incomplete = entered {
            text.push('\n');
            continue;
        }
        let _ = editor.add_history_entry(std::mem::take(&mut text));
        history.as_ref().map(|file| editor.append_history(file));
        match entered {
            Entered::Script { unit, awaits } => {
                if let Some(status) = realm.enter(|cx| answer(cx, unit, awaits, dialect)) {
                    return Ok(status);
                }
            }
            Entered::Invalid(source, error) => eprint!("{}", error.render(&source, false)),
            Entered::Incomplete => {}
        }
    }
}

/// Runs one entry and the jobs that it leaves. Returns a status if the script ends the session.
fn answer(cx: &mut Realm, unit: Unit, awaits: bool, dialect: Dialect) -> Option<ExitCode> {
    let mut outcome = evaluate(cx, unit, awaits).and_then(|value| {
        show(cx, value, dialect)?;
        host::run_jobs(cx)
    });
    while outcome.is_err() {
        let Ok(exception) = cx.catch() else { return Some(host::report_failure(cx)) };
        let text = inspect(cx, exception).unwrap_or_else(|_| exception.describe(cx));
        let without_calls = text.lines().filter(|line| !line.starts_with("    at "));
        println!("Uncaught {}", without_calls.collect::<Vec<_>>().join("\n"));
        outcome = host::run_jobs(cx);
    }
    None
}

/// Prints a result. The dialects with values of their own print them their own way.
fn show(cx: &mut Realm, value: Value, dialect: Dialect) -> Result<()> {
    let print = match dialect {
        Dialect::Js | Dialect::Sjs => {
            cx.global_object().init(cx, "_", value, Attributes::HIDDEN);
            println!("{}", inspect(cx, value)?);
            return Ok(());
        }
        _ if value.is_undefined() => return Ok(()),
        Dialect::SmallJs => smalljs::print,
        Dialect::Banana => banana::print,
    };
    print(cx, Value::UNDEFINED, Args::new(&[value])).map(drop)
}

macro_rules! find_operation {
    ($module:ident: $($name:ident = $function:ident($($operand:ident),*) -> $kind:ident, $role:expr;)*) => {
        |function| match function {
            $(stringify!($function) => Some(jsmelt_eval::operation!($module::$function($($operand),*))),)*
            _ => None,
        }
    };
}

fn dialect_operation(operation: &DialectOp) -> Option<Operation> {
    let find: fn(&str) -> Option<Operation> = match operation.module {
        "sjs" => jsmelt_front::sjs_ops!(find_operation),
        "smalljs" => jsmelt_front::smalljs_ops!(find_operation),
        "banana" => jsmelt_front::banana_ops!(find_operation),
        _ => return None,
    };
    find(operation.function)
}

fn evaluate(cx: &mut Realm, unit: Unit, awaits: bool) -> Result<Value> {
    let result = jsmelt_eval::run(cx, unit)?;
    let Some(ending) = result.as_object().filter(|_| awaits) else { return Ok(result) };
    // A rejection is reported here, and so is not unhandled.
    promise::mark_handled(cx, result);
    promise::drain_jobs(cx)?;
    match promise::inspect_state(cx, ending) {
        Some(PromiseState::Fulfilled(value)) => Ok(value),
        Some(PromiseState::Rejected(reason)) => Err(cx.throw(reason)),
        Some(PromiseState::Pending) | None => Ok(result),
    }
}
