//! Waits for time to pass or for descriptors to be ready, which is all that the event loop blocks on.

use std::io;
use std::time::Duration;

use jsmelt_builtins::support::*;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use crate::array_of;
use crate::failure::OrThrow;
use crate::files::borrow_all;

/// Takes the most milliseconds to wait, and descriptors: those to write to as `~descriptor`. Gives
/// whether each is ready. One that is not open is ready, so that using it reports the fault.
pub fn wait(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let milliseconds = args.get(0).to_number(cx)?.max(0.0);
    let list = args.get(1).to_object(cx)?.to_list(cx)?;
    let wanted: Vec<i32> = list.iter().map(|item| item.to_int32(cx)).collect::<Result<_>>()?;
    let files = borrow_all(cx, wanted.iter().map(|&number| number.max(!number)));
    let mut polled: Vec<PollFd> = (files.iter().zip(&wanted))
        .filter_map(|(file, &number)| {
            Some(PollFd::new(file.as_ref()?, if number < 0 { PollFlags::OUT } else { PollFlags::IN }))
        })
        .collect();
    let seconds = if polled.len() < wanted.len() { 0.0 } else { milliseconds / 1e3 };
    let limit = Duration::try_from_secs_f64(seconds).ok().and_then(|time| Timespec::try_from(time).ok());
    let outcome = poll(&mut polled, limit.as_ref())
        .or_else(|error| if error == Errno::INTR { Ok(0) } else { Err(error) });
    let mut events = polled.iter().map(|file| !file.revents().is_empty());
    let ready: Vec<bool> = files.iter().map(|file| file.is_none() || events.next() == Some(true)).collect();
    outcome.map_err(io::Error::from).or_throw(cx, "poll", &[])?;
    array_of(cx, ready, |_, is_ready| Ok(is_ready.into()))
}
