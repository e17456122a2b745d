//! Starts other programs and feeds their pipes.

use std::fs::File;
use std::io::{self, Write};
use std::net::Shutdown;
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{iter, thread};

use command_fds::{CommandFdExt, FdMapping};
use jsmelt_builtins::support::*;
use process_wrap::std::{CommandWrap, CommandWrapper, ProcessSession};
use rustix::io::{Errno, ioctl_fionbio};

use crate::failure::OrThrow;
use crate::files::transfer::data_argument;
use crate::files::{Place, adopt, file};
use crate::{array_of, identity, signal_handlers, strings};

pub static CHILDREN: Intrinsic = namespace(&[
    system!("start", |cx, args| start(cx, args)),
    system!("send", |cx, args| send(cx, args)),
    system!("shutdown", |cx, args| {
        let descriptor = args.get(0).to_int32(cx)?;
        let ended =
            duplicate(cx, descriptor).and_then(|socket| UnixStream::from(socket).shutdown(Shutdown::Write));
        // An error means that the other end is gone, and so needs no telling.
        Ok(ended.is_ok().into())
    }),
]);

/// What one descriptor of a child is connected to.
enum Connection {
    Nothing,
    Pipe,
    /// A descriptor that the script has open.
    Shared(RawFd),
}

fn connections(cx: &mut Realm, list: Value) -> Result<Vec<Connection>> {
    let parse = |mode: String| match mode.as_str() {
        "pipe" => Connection::Pipe,
        other => other.parse().map_or(Connection::Nothing, Connection::Shared),
    };
    Ok(strings(cx, list)?.into_iter().map(parse).collect())
}

fn duplicate(cx: &mut Realm, descriptor: RawFd) -> io::Result<OwnedFd> {
    Ok(file(cx, descriptor)?.try_clone()?.into())
}

/// Our end and the child's. Past the standard three nothing says which way the data goes, so it goes both.
fn pipe(index: RawFd) -> io::Result<(OwnedFd, OwnedFd)> {
    match index {
        0 => io::pipe().map(|(reader, writer)| (writer.into(), reader.into())),
        1 | 2 => io::pipe().map(|(reader, writer)| (reader.into(), writer.into())),
        _ => UnixStream::pair().map(|(ours, theirs)| (ours.into(), theirs.into())),
    }
}

/// Gives `command` its descriptors, and returns our end of each that is a pipe.
fn connect(cx: &mut Realm, command: &mut Command, wanted: &[Connection]) -> io::Result<Vec<Option<OwnedFd>>> {
    let mut our_ends = Vec::new();
    let mut extras = Vec::new();
    for (index, connection) in (0..).zip(wanted) {
        let (ours, theirs) = match *connection {
            Connection::Nothing => (None, None),
            Connection::Pipe => pipe(index).map(|(ours, theirs)| (Some(ours), Some(theirs)))?,
            Connection::Shared(descriptor) => (None, Some(duplicate(cx, descriptor)?)),
        };
        our_ends.push(ours);
        let stdio = |end: Option<OwnedFd>| end.map_or_else(Stdio::null, Stdio::from);
        match index {
            0 => _ = command.stdin(stdio(theirs)),
            1 => _ = command.stdout(stdio(theirs)),
            2 => _ = command.stderr(stdio(theirs)),
            _ => extras.extend(theirs.map(|parent_fd| FdMapping { parent_fd, child_fd: index })),
        }
    }
    if !extras.is_empty() {
        command.fd_mappings(extras).map_err(io::Error::other)?;
    }
    Ok(our_ends)
}

/// Takes up the free descriptors below `count`. Otherwise the pipe through which `spawn` hears of a
/// failure could get a number that the child is about to replace.
fn occupy_descriptors(count: usize) -> io::Result<Vec<File>> {
    let is_low = |file: &File| usize::try_from(file.as_raw_fd()).is_ok_and(|number| number < count);
    iter::repeat_with(|| File::open("/dev/null"))
        .take_while(|file| count > 3 && file.as_ref().map_or(true, is_low))
        .collect()
}

fn spawn(mut command: Command, descriptors: usize) -> io::Result<Child> {
    signal_handlers::stop_passing_on_ignored();
    let _occupied = occupy_descriptors(descriptors)?;
    command.spawn().or_else(|error| match Errno::from_io_error(&error) {
        // A file without `#!` is for the shell. Only `execvp` knows that, and any mapping makes `spawn` use it.
        Some(Errno::NOEXEC) => command.fd_mappings(Vec::new()).map_err(io::Error::other)?.spawn(),
        _ => Err(error),
    })
}

/// Takes a `Launch`, as `internal/bindings/children.ts` declares it. Gives the child's id and a list of
/// descriptors: one that tells of its end, then ours for each of its own, or `null` where that is not a pipe.
fn start(cx: &mut Realm, args: Args) -> Result<Value> {
    let launch = args.get(0).to_object(cx)?;
    let field = |cx: &mut Realm, name: &'static str| {
        launch.get(cx, name).map(|value| Some(value).filter(|value| !value.is_nullish()))
    };
    let list = |cx: &mut Realm, name: &'static str| launch.get(cx, name).and_then(|list| strings(cx, list));

    let mut words = vec![launch.get(cx, "file")?.to_rust_string(cx)?];
    words.extend(list(cx, "args")?);
    identity::for_other_programs(cx, &mut words)?;
    let file = &words[0];
    let mut command = Command::new(file);
    if let Some((name, arguments)) = words[1..].split_first() {
        command.arg0(name).args(arguments);
    }
    command.env_clear().envs(list(cx, "envPairs")?.iter().filter_map(|pair| pair.split_once('=')));
    if let Some(folder) = field(cx, "cwd")? {
        let folder = folder.to_rust_string(cx)?;
        command.current_dir(Place::of(cx, folder.as_ref()).on_disk());
    }
    if let Some(user) = field(cx, "uid")? {
        command.uid(user.to_uint32(cx)?);
    }
    if let Some(group) = field(cx, "gid")? {
        command.gid(group.to_uint32(cx)?);
    }
    if field(cx, "detached")?.is_some_and(|value| value == Value::TRUE) {
        let unused = CommandWrap::from(Command::new(file));
        ProcessSession.pre_spawn(&mut command, &unused).or_throw(cx, "setsid", &[])?;
    }
    let wanted = launch.get(cx, "stdio").and_then(|list| connections(cx, list))?;

    let started = connect(cx, &mut command, &wanted).and_then(|pipes| {
        let (reader, writer) = io::pipe()?;
        let child = spawn(command, wanted.len())?;
        let id = child.id();
        watch(child, writer).map(|()| (id, iter::once(Some(reader.into())).chain(pipes)))
    });
    let (id, pipes) = started.or_throw(cx, "spawn", &[])?;
    let pipes = array_of(cx, pipes, |cx, pipe: Option<OwnedFd>| {
        Ok(pipe.map_or(Value::NULL, |pipe| adopt(cx, pipe.into()).into()))
    })?;
    array_of(cx, [id.into(), pipes], |_, value| Ok(value))
}

/// Writes two bytes when the child ends: its status, and the signal that ended it or 0.
fn watch(mut child: Child, mut writer: io::PipeWriter) -> io::Result<()> {
    let bytes = |status: ExitStatus| [status.code(), status.signal()].map(|number| number.unwrap_or(0) as u8);
    thread::Builder::new().spawn(move || child.wait().and_then(|status| writer.write_all(&bytes(status))))?;
    Ok(())
}

/// Takes a pipe and bytes. Writes what fits without waiting, and gives the count.
fn send(cx: &mut Realm, args: Args) -> Result<Value> {
    let descriptor = args.get(0).to_int32(cx)?;
    let data = data_argument(cx, args.get(1))?;
    let sent = file(cx, descriptor).and_then(|pipe| {
        let pipe = &*pipe;
        // The mode is put back, as the pipe may be handed to another child, which expects it to block.
        ioctl_fionbio(pipe, true)?;
        let written = rustix::io::write(pipe, &data);
        ioctl_fionbio(pipe, false)?;
        Ok(if matches!(written, Err(Errno::AGAIN | Errno::INTR)) { 0 } else { written? })
    });
    sent.or_throw(cx, "write", &[]).map(Value::from)
}
