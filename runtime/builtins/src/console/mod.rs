//! `console` and `print`.

mod format;
mod inspection;
mod keys;
mod layout;
mod naming;
mod style;
mod table;

use std::io::IsTerminal;
use std::time::Instant;

use inspection::inspect_in_style;
pub use inspection::{custom_inspection_key, inspect, inspect_with_options};
use style::Style;
pub use table::table_text;

use crate::linking::Hook;
use crate::output::{Level, Sink, Stream};
pub use crate::proxy::peek_target as proxy_target;
use crate::support::*;

pub static CONSOLE: Intrinsic = namespace(&[
    method("log", 0, log).with(Attributes::ALL),
    method("info", 0, log).with(Attributes::ALL),
    method("debug", 0, |cx, _, args| Level::Debug.log(cx, args)).with(Attributes::ALL),
    method("warn", 0, |cx, _, args| Level::Warn.log(cx, args)).with(Attributes::ALL),
    method("error", 0, |cx, _, args| Level::Error.log(cx, args)).with(Attributes::ALL),
    method("dir", 0, dir).with(Attributes::ALL),
    method("dirxml", 0, log).with(Attributes::ALL),
    method("time", 0, start_timer).with(Attributes::ALL),
    method("timeEnd", 0, |cx, _, args| show_timer(cx, args, true)).with(Attributes::ALL),
    method("timeLog", 0, |cx, _, args| show_timer(cx, args, false)).with(Attributes::ALL),
    method("trace", 0, trace).with(Attributes::ALL),
    method("assert", 0, assert).with(Attributes::ALL),
    method("count", 0, count).with(Attributes::ALL),
    method("countReset", 0, reset_count).with(Attributes::ALL),
    method("group", 0, group).with(Attributes::ALL),
    method("groupCollapsed", 0, group).with(Attributes::ALL),
    method("groupEnd", 0, end_group).with(Attributes::ALL),
    method("table", 0, table::table).with(Attributes::ALL),
    method("clear", 0, clear).with(Attributes::ALL),
    // These three speak only to a debugger.
    method("profile", 0, ignore).with(Attributes::ALL),
    method("profileEnd", 0, ignore).with(Attributes::ALL),
    method("timeStamp", 0, ignore).with(Attributes::ALL),
    tag("console"),
]);

/// What Node's modules say to `question`, or `undefined` in a program without them.
fn ask_host(cx: &mut Realm, question: &'static str, detail: Value) -> Result<Value> {
    let Some(hook) = Hook::NotifyHost.find(cx) else { return Ok(Value::UNDEFINED) };
    let question = cx.static_string(question).into();
    hook(cx, Value::UNDEFINED, Args::new(&[question, detail]))
}

impl Level {
    fn log(self, cx: &mut Realm, args: Args) -> Result<Value> {
        format(cx, args.as_slice()).and_then(|text| self.send_in_group(cx, text))
    }

    fn send_in_group(self, cx: &mut Realm, mut text: String) -> Result<Value> {
        let indent = "  ".repeat(cx.state::<Console>().group_depth);
        if !indent.is_empty() {
            check_text(cx, text.len() + indent.len() * (text.matches('\n').count() + 1))?;
            text = format!("{indent}{}", text.replace('\n', &format!("\n{indent}")));
        }
        // A script can cork `process.stdout`, or replace its `write`.
        let Some(write) = ask_host(cx, "consoleWriter", Value::int(self.stream() as i32))?.defined() else {
            return self.write_line(cx, text);
        };
        let line = text_value(cx, &(text + "\n"))?;
        write.call(cx, Value::UNDEFINED, &[line]).map(|_| Value::UNDEFINED)
    }
}

#[derive(Default)]
struct Console {
    group_depth: usize,
    counts: Labelled<u64>,
    timers: Labelled<Instant>,
}

type Labelled<T> = Vec<(String, T)>;
type Choice<T> = fn(&mut Console) -> &mut Labelled<T>;

const COUNTS: Choice<u64> = |console| &mut console.counts;
const TIMERS: Choice<Instant> = |console| &mut console.timers;

trace_fields!(Console);

/// Writes each argument as a string, as JavaScript shells do.
pub(crate) fn print(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let mut line = String::new();
    for (index, value) in args.as_slice().iter().enumerate() {
        line += if index > 0 { " " } else { "" };
        line += &if value.is_symbol() { value.describe(cx) } else { value.to_rust_string(cx)? };
        check_text(cx, line.len())?;
    }
    Stream::Output.write_line(cx, line)
}

pub use format::{format, format_with_options};

fn log(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    Level::Info.log(cx, args)
}

fn ignore(_: &mut Realm, _: Value, _: Args) -> Result<Value> {
    Ok(Value::UNDEFINED)
}

fn clear(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    let is_shown = cx.state::<Sink>().0.is_none() && std::io::stdout().is_terminal();
    match ask_host(cx, "clearConsole", Value::UNDEFINED)?.is_undefined() && is_shown {
        true => Stream::Output.write(cx, b"\x1b[1;1H\x1b[0J"),
        false => Ok(Value::UNDEFINED),
    }
}

/// Through `process.emitWarning`, in a program that can listen for it.
fn warn(cx: &mut Realm, text: &str) -> Result<Value> {
    let message = text_value(cx, text)?;
    match ask_host(cx, "warning", message)?.to_boolean() {
        true => Ok(Value::UNDEFINED),
        false => Stream::Error.write_line(cx, format!("Warning: {text}")),
    }
}

fn dir(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let mut style = Style::usual(cx)?;
    style.custom_inspect = false;
    let style = style.with_options(cx, args.get(1))?;
    inspect_in_style(cx, args.get(0), style).and_then(|text| Level::Info.send_in_group(cx, text))
}

/// `heading`, then the formatted values after a colon if there are any.
fn headed(cx: &mut Realm, heading: &str, values: &[Value]) -> Result<String> {
    Ok(if values.is_empty() { heading.to_owned() } else { format!("{heading}: {}", format(cx, values)?) })
}

fn assert(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if args.get(0).to_boolean() {
        return Ok(Value::UNDEFINED);
    }
    let text = match args.rest(1) {
        values @ [first, ..] if !first.is_string() => format!("Assertion failed {}", format(cx, values)?),
        values => headed(cx, "Assertion failed", values)?,
    };
    Level::Error.send_in_group(cx, text)
}

fn trace(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let heading = headed(cx, "Trace", args.as_slice())?;
    let heading = text_value(cx, &heading)?;
    let pseudo_error = record_of(cx, [("name", heading)]);
    let text = cx.stack_text(pseudo_error, None, jsmelt_core::TRACE_DEPTH).to_rust_string(cx);
    Level::Error.send_in_group(cx, text)
}

fn group(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    if !args.is_empty() {
        log(cx, this, args)?;
    }
    cx.state::<Console>().group_depth += 1;
    Ok(Value::UNDEFINED)
}

fn end_group(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    let depth = &mut cx.state::<Console>().group_depth;
    *depth = depth.saturating_sub(1);
    Ok(Value::UNDEFINED)
}

fn label(cx: &mut Realm, args: Args) -> Result<String> {
    Value::from(string_or(cx, args.get(0), "default")?).to_rust_string(cx)
}

fn take<T>(cx: &mut Realm, choose: Choice<T>, label: &str) -> Option<T> {
    let labelled = choose(cx.state());
    let (_, item) = labelled.swap_remove(labelled.iter().position(|(other, _)| other == label)?);
    cx.release_bytes(label.len());
    Some(item)
}

fn put<T>(cx: &mut Realm, choose: Choice<T>, label: String, item: T) {
    cx.hold_bytes(label.len());
    choose(cx.state()).push((label, item));
}

fn count(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let label = label(cx, args)?;
    let count = take(cx, COUNTS, &label).unwrap_or(0) + 1;
    let line = format!("{label}: {count}");
    put(cx, COUNTS, label, count);
    Level::Info.send_in_group(cx, line)
}

fn reset_count(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let label = label(cx, args)?;
    match take(cx, COUNTS, &label) {
        Some(_) => Ok(Value::UNDEFINED),
        None => warn(cx, &format!("Count for '{label}' does not exist")),
    }
}

fn start_timer(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let label = label(cx, args)?;
    if TIMERS(cx.state()).iter().any(|(other, _)| *other == label) {
        return warn(cx, &format!("Label '{label}' already exists for console.time()"));
    }
    put(cx, TIMERS, label, Instant::now());
    Ok(Value::UNDEFINED)
}

fn clock_time(milliseconds: u64) -> String {
    let minutes = milliseconds / 60_000;
    let seconds = format!("{:02}.{:03}", milliseconds / 1000 % 60, milliseconds % 1000);
    match minutes / 60 {
        0 => format!("{minutes}:{seconds} (m:ss.mmm)"),
        hours => format!("{hours}:{:02}:{seconds} (h:mm:ss.mmm)", minutes % 60),
    }
}

pub fn duration_text(seconds: f64) -> String {
    match seconds {
        60.0.. => clock_time((seconds * 1e3).round() as u64),
        1.0.. => format!("{seconds:.3}s"),
        _ => format!("{}ms", (seconds * 1e6).round() / 1e3),
    }
}

fn show_timer(cx: &mut Realm, args: Args, is_end: bool) -> Result<Value> {
    let label = label(cx, args)?;
    let Some(start) = take(cx, TIMERS, &label) else {
        let method = if is_end { "timeEnd" } else { "timeLog" };
        return warn(cx, &format!("No such label '{label}' for console.{method}()"));
    };
    let mut text = format!("{label}: {}", duration_text(start.elapsed().as_secs_f64()));
    if !is_end {
        put(cx, TIMERS, label, start);
        text.extend(
            (args.len() > 1).then(|| format(cx, args.rest(1))).transpose()?.map(|rest| format!(" {rest}")),
        );
    }
    Level::Info.send_in_group(cx, text)
}
