//! Banana Script's view of its process: arguments, clocks, input and other programs.

use std::process::{Command, ExitStatus};
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};
use std::{env, path, thread};

use jiff::Timestamp;
use jsmelt_builtins::date::with_local_zone;
use jsmelt_core::{Args, Definition, Member, Name, Realm, Result, Termination, Value};

use super::files::{STDERR, STDIN, STDOUT};
use super::{Call, NULL, new_string};
use crate::host::{self, require_system};

const fn variable(name: &'static str, compute: fn(&mut Realm) -> Result<Value>) -> Member {
    Member::new(Name::Text(name), Definition::Computed(compute))
}

pub static MEMBERS: &[Member] = &[
    variable("argc", |cx| require_system(cx, "argc").map(|()| env::args_os().count().into())),
    variable("argv", argv),
    variable("os", |cx| new_string(cx, env::consts::OS)),
    variable("pathsep", |cx| new_string(cx, path::MAIN_SEPARATOR_STR)),
    variable("stdin", |_| Ok(STDIN.into())),
    variable("stdout", |_| Ok(STDOUT.into())),
    variable("stderr", |_| Ok(STDERR.into())),
    Member::method("exit", 1, exit),
    Member::method("clock", 0, clock),
    Member::method("time", 0, |_, _, _| {
        Ok(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs().into())
    }),
    Member::method("ctime", 1, ctime),
    Member::method("sleep", 1, sleep),
    Member::method("input", 1, input),
    Member::method("whoami", 0, whoami),
    Member::method("system", 1, system),
    Member::method("spawn", 1, spawn),
];

fn argv(cx: &mut Realm) -> Result<Value> {
    require_system(cx, "argv")?;
    let arguments = cx.new_list();
    for argument in env::args_os() {
        let argument = new_string(cx, argument.as_encoded_bytes())?;
        arguments.push(cx, argument);
    }
    Ok(arguments.into())
}

fn exit(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let call = Call("exit", args);
    let status = if call.has(0) { call.number(cx, 0)? as i32 } else { 0 };
    Err(cx.terminate(Termination::Exit(status)))
}

/// Seconds on a steady clock that starts at its first reading.
fn clock(_: &mut Realm, _: Value, _: Args) -> Result<Value> {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    Ok(START.elapsed().as_secs_f64().into())
}

fn ctime(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let seconds = Call("ctime", args).number(cx, 0)?;
    let moment = Timestamp::from_second(seconds.floor() as i64).ok().filter(|_| !seconds.is_nan());
    let moment = moment.ok_or_else(|| cx.range_error(format_args!("`ctime` has no date for {seconds}")))?;
    new_string(
        cx,
        moment.to_zoned_datetime(with_local_zone(Clone::clone)).strftime("%a %b %e %H:%M:%S %Y").to_string(),
    )
}

fn sleep(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_system(cx, "sleep")?;
    let seconds = Call("sleep", args).number(cx, 0)?;
    let time = Duration::try_from_secs_f64(seconds);
    thread::sleep(time.map_err(|_| cx.range_error(format_args!("`sleep` cannot wait {seconds} seconds")))?);
    Ok(NULL)
}

fn input(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_system(cx, "input")?;
    let call = Call("input", args);
    if call.has(0) {
        let prompt = call.bytes(cx, 0)?;
        host::print(cx, &prompt)?;
    }
    host::input(cx)?.map_or(Ok(NULL), |line| new_string(cx, line))
}

fn whoami(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    require_system(cx, "whoami")?;
    let from_environment = ["USER", "LOGNAME", "USERNAME"].into_iter().find_map(env::var_os);
    let from_system = || Some(Command::new("whoami").output().ok()?.stdout.trim_ascii_end().to_vec());
    let name = from_environment.map(|name| name.into_encoded_bytes()).or_else(from_system);
    name.map_or(Ok(NULL), |name| new_string(cx, name))
}

/// Runs a line in the system's shell, and returns its status, or `null` if a signal ended it.
fn system(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_system(cx, "system")?;
    let (shell, flag) = jsmelt_core::platform::SHELL;
    let line = Call("system", args).text(cx, 0)?;
    let status = Command::new(shell).args([flag, &line]).status();
    let status: ExitStatus =
        status.map_err(|cause| host::error(cx, format_args!("`system` cannot run {shell}: {cause}")))?;
    Ok(status.code().map_or(NULL, Value::int))
}

/// Starts a program, with no shell between, and returns its process id without waiting.
fn spawn(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_system(cx, "spawn")?;
    let call = Call("spawn", args);
    let program = call.text(cx, 0)?;
    let arguments = (1..args.len()).map(|index| call.text(cx, index)).collect::<Result<Vec<_>>>()?;
    let child = Command::new(&program).args(arguments).spawn();
    let mut child =
        child.map_err(|cause| host::error(cx, format_args!("`spawn` cannot run {program}: {cause}")))?;
    let id = child.id();
    // Without a waiter the child would linger as a zombie; without a thread, that is all that is lost.
    let _ = thread::Builder::new().spawn(move || child.wait());
    Ok(id.into())
}
