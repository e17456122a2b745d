//! What the event loop waits on: descriptors, and work on other threads.

mod poller;
mod pool;
mod wait;

use jsmelt_builtins::promise;
use jsmelt_builtins::support::*;

pub static EVENTS: Intrinsic = namespace(&[
    method("wait", 2, wait::wait),
    method("arm", 3, poller::arm),
    method("poll", 1, poller::poll),
    system!("start", |cx, args| pool::start(cx, args)),
    method("finished", 0, pool::finished),
    method("finish", 1, pool::finish),
    // What promise jobs carry from the code that queued them.
    method("context", 0, |cx, _, _| Ok(promise::context(cx))),
    method("enter", 1, |cx, _, args| Ok(promise::enter_context(cx, args.get(0)))),
]);
