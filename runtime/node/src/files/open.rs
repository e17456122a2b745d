//! Opens files.

use std::fs::File;
use std::io;

use jsmelt_builtins::support::*;
use rustix::fs::{Mode, OFlags};
use rustix::io::{Errno, retry_on_intr};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::job::on_place;
use super::place::Place;

pub fn flags_of(cx: &mut Realm, bits: Value) -> Result<OFlags> {
    Ok(OFlags::from_bits_retain(bits.to_uint32(cx)?) | OFlags::CLOEXEC)
}

/// Node lifts the soft limit on open files as it starts, and programs count on that.
fn lift_limit() -> bool {
    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    current != maximum && setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum }).is_ok()
}

#[inline(never)]
pub fn open_place(place: &Place, flags: OFlags, mode: Mode) -> io::Result<File> {
    place.open(flags, |path| {
        let attempt = || retry_on_intr(|| rustix::fs::open(path, flags, mode));
        match attempt() {
            Err(Errno::MFILE) if lift_limit() => Ok(attempt()?.into()),
            outcome => Ok(outcome?.into()),
        }
    })
}

/// Takes a path, the system's flags and a mode.
pub fn open(cx: &mut Realm, args: Args) -> Result<Value> {
    let flags = flags_of(cx, args.get(1))?;
    let mode = Mode::from_bits_truncate(args.get(2).to_uint32(cx)? as _);
    on_place(cx, args, "open", move |place| open_place(place, flags, mode))
}
