//! The one place where the event loop blocks.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::sync::Arc;

use jsmelt_builtins::support::*;
use mio::unix::SourceFd;
use mio::{Events, Interest, Poll, Token, Waker};

use super::wait::duration_of;
use crate::array_of;
use crate::failure::OrThrow;
use crate::files::{file, on_close};

const WAKER: Token = Token(usize::MAX);
const MOST_EVENTS: usize = 256;

struct Poller {
    poll: Poll,
    events: Events,
    waker: Arc<Waker>,
    /// Descriptors that count as ready without an event: those that cannot be watched, and those closed meanwhile.
    ready: Vec<i32>,
}

/// Made when it is first needed, so a program that only has timers opens nothing.
#[derive(Default)]
struct State(Option<Poller>);
trace_fields!(State);

fn poller(cx: &mut Realm) -> io::Result<&mut Poller> {
    on_close(cx, forget);
    Ok(match &mut cx.state::<State>().0 {
        Some(poller) => poller,
        vacant => {
            let poll = Poll::new()?;
            let waker = Arc::new(Waker::new(poll.registry(), WAKER)?);
            vacant.insert(Poller {
                poll,
                events: Events::with_capacity(MOST_EVENTS),
                waker,
                ready: Vec::new(),
            })
        }
    })
}

/// Ends a wait from another thread.
pub fn waker(cx: &mut Realm) -> io::Result<Arc<Waker>> {
    poller(cx).map(|poller| poller.waker.clone())
}

/// A child that shares the file would keep its events coming, under a number that is about to be another's.
fn forget(cx: &mut Realm, descriptor: i32, file: &File) {
    if let Some(poller) = &mut cx.state::<State>().0
        && poller.poll.registry().deregister(&mut SourceFd(&file.as_raw_fd())).is_ok()
    {
        poller.ready.push(descriptor);
    }
}

/// Takes a descriptor, whether it is to be read, and whether written. If it is ready already, that counts as an event.
pub fn arm(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let descriptor = args.get(0).to_int32(cx)?;
    let interest = match (args.get(1).to_boolean(), args.get(2).to_boolean()) {
        (true, true) => Interest::READABLE | Interest::WRITABLE,
        (false, true) => Interest::WRITABLE,
        _ => Interest::READABLE,
    };
    let file = file(cx, descriptor);
    let armed = poller(cx).map(|Poller { poll, ready, .. }| {
        let registered = file.and_then(|file| {
            let (source, token) = (&mut SourceFd(&file.as_raw_fd()), Token(descriptor as usize));
            let registry = poll.registry();
            registry
                .reregister(source, token, interest)
                .or_else(|_| registry.register(source, token, interest))
        });
        ready.retain(|&other| other != descriptor);
        ready.extend(registered.is_err().then_some(descriptor));
    });
    armed.or_throw(cx, "epoll_create", &[]).map(crate::done)
}

/// Takes the most milliseconds to wait. Gives the descriptors that can be read, and as `~descriptor` written.
pub fn poll(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let milliseconds = args.get(0).to_number(cx)?;
    if milliseconds > 0.0 {
        super::pool::linger(cx);
    }
    let found = poller(cx).and_then(|Poller { poll, events, ready, .. }| {
        match poll.poll(events, duration_of(if ready.is_empty() { milliseconds } else { 0.0 })) {
            Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error),
            _ => {}
        }
        let mut found = Vec::from_iter(ready.drain(..).flat_map(|descriptor| [descriptor, !descriptor]));
        for event in events.iter().filter(|event| event.token() != WAKER) {
            let descriptor = event.token().0 as i32;
            found.extend(
                (event.is_readable() || event.is_read_closed() || event.is_error()).then_some(descriptor),
            );
            found.extend(
                (event.is_writable() || event.is_write_closed() || event.is_error()).then_some(!descriptor),
            );
        }
        Ok(found)
    });
    let found = found.or_throw(cx, "epoll_wait", &[])?;
    array_of(cx, found, |_, descriptor| Ok(Value::int(descriptor)))
}
