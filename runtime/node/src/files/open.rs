//! Opens files. Each function that opens takes a path, the system's flags and a mode.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::os::fd::OwnedFd;
use std::path::Path;
use std::thread::{self, JoinHandle};

use jsmelt_builtins::support::*;
use rustix::fs::{Mode, OFlags};
use rustix::io::{Errno, retry_on_intr};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::descriptors::adopt;
use super::names::with_place;
use crate::failure::bad_descriptor;

fn flags_and_mode(cx: &mut Realm, args: Args) -> Result<(OFlags, Mode)> {
    let flags = OFlags::from_bits_retain(args.get(1).to_uint32(cx)?) | OFlags::CLOEXEC;
    Ok((flags, Mode::from_bits_truncate(args.get(2).to_uint32(cx)? as _)))
}

/// Node lifts the soft limit on open files as it starts, and programs count on that.
fn lift_limit() -> bool {
    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    current != maximum && setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum }).is_ok()
}

fn open_file(path: &Path, flags: OFlags, mode: Mode) -> io::Result<File> {
    let attempt = || retry_on_intr(|| rustix::fs::open(path, flags, mode));
    match attempt() {
        Err(Errno::MFILE) if lift_limit() => Ok(attempt()?.into()),
        outcome => Ok(outcome?.into()),
    }
}

pub fn open(cx: &mut Realm, args: Args) -> Result<Value> {
    let (flags, mode) = flags_and_mode(cx, args)?;
    let file = with_place(cx, args, "open", |place| place.open(flags, |path| open_file(path, flags, mode)))?;
    Ok(adopt(cx, file).into())
}

/// The threads that are opening files, by the descriptor that [`start`] gave.
#[derive(Default)]
struct Openings(BTreeMap<i32, JoinHandle<io::Result<File>>>);
trace_fields!(Openings);

/// Opening a named pipe waits for its other end, which this same program may be about to open, and
/// cannot be polled. So a thread does it. Gives a descriptor that is ready once it has.
pub fn start(cx: &mut Realm, args: Args) -> Result<Value> {
    let (flags, mode) = flags_and_mode(cx, args)?;
    let (reader, thread) = with_place(cx, args, "open", |place| {
        let (reader, writer) = io::pipe()?;
        let work = move || {
            let _closed_when_done = writer;
            place.open(flags, |path| open_file(path, flags, mode))
        };
        Ok((reader, thread::Builder::new().spawn(work)?))
    })?;
    let descriptor = adopt(cx, OwnedFd::from(reader).into());
    cx.state::<Openings>().0.insert(descriptor, thread);
    Ok(descriptor.into())
}

/// Takes the path, and what [`start`] gave for it.
pub fn finish(cx: &mut Realm, args: Args) -> Result<Value> {
    let descriptor = args.get(1).to_int32(cx)?;
    let outcome = cx.state::<Openings>().0.remove(&descriptor).and_then(|thread| thread.join().ok());
    let file = with_place(cx, args, "open", |_| outcome.unwrap_or_else(|| Err(bad_descriptor())))?;
    Ok(adopt(cx, file).into())
}
