//! The interpreter, for source text that exists only at run time: `eval`, the function constructors
//! and the REPL. It runs the compiler's own IR with the operations that emitted code calls, so it
//! has no semantics of its own.

#![forbid(unsafe_code)]

mod execute;
mod operation;
mod program;

use std::path::Path;

use jsmelt_builtins::language::{self, RunTimeSource};
use jsmelt_builtins::parts::Part;
use jsmelt_core::{JsString, Realm, Result, Value};
use jsmelt_front::{InputType, Options};
use jsmelt_ir::{Source, Unit};

pub use operation::{Operation, set_dialect};

/// Makes `eval` and the function constructors work, and scripts load from outside the executable.
pub static EVAL: Part = Part {
    setup: |cx| {
        language::set_evaluator(cx, evaluate);
        language::set_module_compiler(cx, declare_module);
    },
    ..Part::EMPTY
};

/// Runs a unit's top-level code, with the global object as its receiver.
pub fn run(cx: &mut Realm, unit: Unit) -> Result<Value> {
    run_in_scope(cx, unit, Value::UNDEFINED)
}

/// Runs text as a classic script, and returns the value of its last expression.
pub fn run_script(cx: &mut Realm, text: JsString) -> Result<Value> {
    let source = Source::new("<anonymous>", &source_text(cx, text)?);
    let lowered = jsmelt_front::lower(&source, &Options { completion_value: true, ..Options::default() });
    let unit = lowered.map_err(|errors| cx.syntax_error(&errors[0].message))?.unit;
    run(cx, unit)
}

fn run_in_scope(cx: &mut Realm, unit: Unit, scope: Value) -> Result<Value> {
    let entry = unit.entry;
    let program = program::load(cx, unit)?;
    execute::closure(cx, program, entry, scope).call(cx, cx.global_object().into(), &[])
}

fn evaluate(cx: &mut Realm, source: RunTimeSource) -> Result<Value> {
    // `import()` in evaluated code is relative to the compiled code that evaluates it.
    let name = cx.running_file().unwrap_or("<anonymous>");
    let (lowered, scope) = match source {
        RunTimeSource::IndirectEval { text } => {
            (jsmelt_front::lower_eval(name, &source_text(cx, text)?, None), Value::UNDEFINED)
        }
        RunTimeSource::DirectEval { text, scope, surroundings } => {
            let surroundings = surroundings.to_rust_string(cx);
            (jsmelt_front::lower_eval(name, &source_text(cx, text)?, Some(&surroundings)), scope)
        }
        RunTimeSource::Function { keywords, parameters, body } => (
            jsmelt_front::lower_function(keywords, &source_text(cx, parameters)?, &source_text(cx, body)?),
            Value::UNDEFINED,
        ),
    };
    let unit = lowered.map_err(|errors| cx.syntax_error(&errors[0].message))?.unit;
    run_in_scope(cx, unit, scope)
}

fn declare_module(cx: &mut Realm, name: &str, file: Option<(&Path, &[u8])>) -> Result<()> {
    let source = match file {
        Some((_, content)) => jsmelt_front::decode_source(name, content),
        None => jsmelt_front::decode_data_url(name).map_err(|reason| cx.type_error(reason))?,
    };
    let input_type =
        file.map_or(InputType::Module, |(path, _)| jsmelt_front::detect_input_type(path, &source));
    let lowered = jsmelt_front::lower_dependency(&source, input_type).map_err(|errors| {
        cx.syntax_error(format_args!("{} ({name}:{})", errors[0].message, source.line(errors[0].span.start)))
    })?;
    run(cx, lowered.unit).map(drop)
}

/// The parser reads UTF-8, so a lone surrogate becomes an escape, which means the same in a
/// string, template, regular expression or comment.
fn source_text(cx: &mut Realm, text: JsString) -> Result<String> {
    check_room_to_compile(cx, text)?;
    let mut source = String::with_capacity(text.len());
    for decoded in char::decode_utf16(text.units(cx).iter()) {
        match decoded {
            Ok(character) => source.push(character),
            Err(lone) => {
                let is_escaped = source.chars().rev().take_while(|&it| it == '\\').count() % 2 == 1;
                source +=
                    &format!("{}u{:04X}", if is_escaped { "" } else { "\\" }, lone.unpaired_surrogate());
            }
        }
    }
    Ok(source)
}

/// The parser cannot be stopped, so a source is refused if its tree and IR would not fit. Their size goes by the
/// number of tokens, most of which are punctuation or end at some.
fn check_room_to_compile(cx: &mut Realm, text: JsString) -> Result<()> {
    const BYTES_PER_UNIT: usize = 8;
    const BYTES_PER_TOKEN: usize = 128;
    let is_punctuation =
        |unit: &u16| u8::try_from(*unit).is_ok_and(|it| it == b'\n' || it.is_ascii_punctuation());
    let tokens = text.units(cx).iter().filter(is_punctuation).count();
    cx.tick()?;
    cx.check_memory(text.len() * BYTES_PER_UNIT + tokens * BYTES_PER_TOKEN)
}
