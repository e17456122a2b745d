//! Starts other programs.

use std::io::{self, Write};
use std::os::fd::OwnedFd;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;

use jsmelt_builtins::support::*;
use rustix::process::{Pid, Signal, kill_process, test_kill_process};

use crate::array_of;
use crate::failure::OrThrow;
use crate::files::adopt;

fn strings(cx: &mut Realm, list: Value) -> Result<Vec<String>> {
    list.to_object(cx)?.to_list(cx)?.iter().map(|item| item.to_rust_string(cx)).collect()
}

/// Takes the file, its arguments, its folder, its environment as names and values in turn, and the
/// modes of its three streams. Gives its id, then descriptors for those streams and for its end.
pub fn start(cx: &mut Realm, args: Args) -> Result<Value> {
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
    let started =
        command.stdin(stream(0)).stdout(stream(1)).stderr(stream(2)).spawn().and_then(|mut child| {
            let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
            Ok((
                child.id(),
                [
                    stdin.map(OwnedFd::from),
                    stdout.map(OwnedFd::from),
                    stderr.map(OwnedFd::from),
                    Some(watch(child)?),
                ],
            ))
        });
    let (id, pipes) = started.or_throw(cx, &format!("spawn {file}"), &[&file])?;
    let pipes = pipes.map(|pipe| pipe.map_or(Value::NULL, |pipe| adopt(cx, pipe.into()).into()));
    array_of(cx, [id.into()].into_iter().chain(pipes), |_, value| Ok(value))
}

/// A pipe that gets two bytes when the child ends: its status, and the signal that ended it or 0.
fn watch(mut child: Child) -> io::Result<OwnedFd> {
    let (reader, mut writer) = io::pipe()?;
    let bytes = |status: ExitStatus| [status.code(), status.signal()].map(|number| number.unwrap_or(0) as u8);
    thread::Builder::new().spawn(move || child.wait().and_then(|status| writer.write_all(&bytes(status))))?;
    Ok(reader.into())
}

/// Takes a process id, and the number of a signal or 0 to ask whether it exists.
pub fn kill(cx: &mut Realm, args: Args) -> Result<Value> {
    let (id, signal) = (args.get(0).to_int32(cx)?, args.get(1).to_int32(cx)?);
    let sent = match (Pid::from_raw(id.max(0)), Signal::from_named_raw(signal)) {
        (Some(id), Some(signal)) => kill_process(id, signal),
        (Some(id), None) if signal == 0 => test_kill_process(id),
        _ => Err(rustix::io::Errno::INVAL),
    };
    sent.map(|()| Value::TRUE).map_err(io::Error::from).or_throw(cx, "kill", &[])
}
