//! Waits for time to pass or for a few descriptors, apart from the event loop.

use std::io;
use std::time::Duration;

use jsmelt_builtins::support::*;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use crate::array_of;
use crate::failure::OrThrow;
use crate::files::file;

/// `None` is for ever.
pub fn duration_of(milliseconds: f64) -> Option<Duration> {
    Duration::try_from_secs_f64(milliseconds.max(0.0) / 1e3).ok()
}

/// Takes the most milliseconds to wait, and descriptors: those to write to as `~descriptor`. Gives
/// whether each is ready. One that is not open is ready, so that using it reports the fault.
pub fn wait(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let milliseconds = args.get(0).to_number(cx)?;
    let list = args.get(1).to_object(cx)?.to_list(cx)?;
    let wanted: Vec<i32> = list.iter().map(|item| item.to_int32(cx)).collect::<Result<_>>()?;
    let files = Vec::from_iter(wanted.iter().map(|&number| file(cx, number.max(!number)).ok()));
    let mut polled: Vec<PollFd> = (files.iter().zip(&wanted))
        .filter_map(|(file, &number)| {
            Some(PollFd::new(file.as_ref()?, if number < 0 { PollFlags::OUT } else { PollFlags::IN }))
        })
        .collect();
    let limit = duration_of(if polled.len() < wanted.len() { 0.0 } else { milliseconds });
    let outcome = poll(&mut polled, limit.and_then(|time| Timespec::try_from(time).ok()).as_ref())
        .or_else(|error| if error == Errno::INTR { Ok(0) } else { Err(error) });
    outcome.map_err(io::Error::from).or_throw(cx, "poll", &[])?;
    let mut events = polled.iter().map(|file| !file.revents().is_empty());
    let ready = files.iter().map(|file| file.is_none() || events.next() == Some(true));
    array_of(cx, ready, |_, is_ready| Ok(is_ready.into()))
}
