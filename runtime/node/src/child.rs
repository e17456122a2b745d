//! Runs another program to its end.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::thread;

use jsmelt_builtins::binary::new_bytes;
use jsmelt_builtins::support::*;

use crate::bytes::data_argument;
use crate::failure::OrThrow;

fn strings(cx: &mut Realm, list: Value) -> Result<Vec<String>> {
    list.to_object(cx)?.to_list(cx)?.iter().map(|item| item.to_rust_string(cx)).collect()
}

/// Takes the file, its arguments, its folder, its environment as names and values in turn, the modes
/// of its three streams, and its input.
pub fn run(cx: &mut Realm, args: Args) -> Result<Value> {
    let file = args.get(0).to_rust_string(cx)?;
    let mut command = Command::new(&file);
    command.args(strings(cx, args.get(1))?).current_dir(args.get(2).to_rust_string(cx)?).env_clear();
    command.envs(strings(cx, args.get(3))?.chunks_exact(2).map(|pair| (&pair[0], &pair[1])));
    let modes = strings(cx, args.get(4))?;
    let stream = |index: usize| match modes.get(index).map(String::as_str) {
        Some("inherit") => Stdio::inherit(),
        Some("ignore") => Stdio::null(),
        _ => Stdio::piped(),
    };
    let (input, syscall) = (data_argument(cx, args.get(5))?, format!("spawnSync {file}"));
    let mut child = command.stdin(stream(0)).stdout(stream(1)).stderr(stream(2)).spawn().or_throw(
        cx,
        &syscall,
        &[&file],
    )?;
    let (pid, stdin) = (child.id(), child.stdin.take());
    // The input goes in from another thread, or two full pipes would block each other. A child may
    // end without reading it all.
    let output = thread::scope(|scope| {
        scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(&input)));
        child.wait_with_output()
    });
    let output = output.or_throw(cx, &syscall, &[&file])?;
    let [status, signal] =
        [output.status.code(), output.status.signal()].map(|number| number.map_or(Value::NULL, Value::from));
    let (stdout, stderr) = (new_bytes(cx, output.stdout), new_bytes(cx, output.stderr));
    Ok(record_of(
        cx,
        [("pid", pid.into()), ("status", status), ("signal", signal), ("stdout", stdout), ("stderr", stderr)],
    )
    .into())
}
