//! Catches signals for `process.on`. A handler only writes a byte to a socket that the event loop watches.

use std::collections::btree_map::{BTreeMap, Entry};
use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once};

use jsmelt_builtins::support::*;
use signal_hook::consts::FORBIDDEN;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::low_level;

use crate::failure::OrThrow;
use crate::files::adopt;
use crate::terminal;

struct Handler {
    arrivals: UnixStream,
    /// The script's own descriptor for `arrivals`.
    descriptor: i32,
    /// A handler cannot be removed, so while this is set it does what the signal does without one.
    is_released: Arc<AtomicBool>,
}

#[derive(Default)]
struct Handlers(BTreeMap<i32, Handler>);
trace_fields!(Handlers);

impl Drop for Handler {
    fn drop(&mut self) {
        self.is_released.store(true, Ordering::SeqCst);
    }
}

#[allow(unsafe_code)]
fn act_as_default_while(signal: i32, is_released: Arc<AtomicBool>) -> io::Result<()> {
    let act = move || {
        if !is_released.load(Ordering::SeqCst) {
            return;
        }
        if [SIGHUP, SIGINT, SIGQUIT, SIGTERM].contains(&signal) {
            terminal::restore();
        }
        // The crate knows what the portable signals do. All others end the process.
        if low_level::emulate_default_handler(signal).is_err() {
            low_level::exit(128 + signal);
        }
    };
    // SAFETY: the action takes no lock and allocates nothing, and all that it calls is safe in a handler.
    unsafe { low_level::register(signal, act) }.map(drop)
}

/// Leaves what the signal does as it is, but has the terminal restored first if it ends the process.
pub fn guard(cx: &mut Realm, signal: i32) -> io::Result<()> {
    if !cx.state::<Handlers>().0.contains_key(&signal) {
        let handler = install(cx, signal)?;
        handler.is_released.store(true, Ordering::SeqCst);
        cx.state::<Handlers>().0.insert(signal, handler);
    }
    Ok(())
}

fn install(cx: &mut Realm, signal: i32) -> io::Result<Handler> {
    if FORBIDDEN.contains(&signal) {
        return Err(rustix::io::Errno::INVAL.into());
    }
    let (arrivals, sender) = UnixStream::pair()?;
    arrivals.set_nonblocking(true)?;
    let descriptor = adopt(cx, OwnedFd::from(arrivals.try_clone()?).into());
    let is_released = Arc::new(AtomicBool::new(false));
    act_as_default_while(signal, is_released.clone())?;
    low_level::pipe::register(signal, sender)?;
    Ok(Handler { arrivals, descriptor, is_released })
}

/// Takes a signal's number, and gives a descriptor that is ready once the signal has come.
pub fn catch(cx: &mut Realm, args: Args) -> Result<Value> {
    let signal = args.get(0).to_uint32(cx)?.min(u8::MAX.into()) as i32;
    if let Entry::Occupied(known) = cx.state::<Handlers>().0.entry(signal) {
        known.get().is_released.store(false, Ordering::SeqCst);
        return Ok(known.get().descriptor.into());
    }
    let handler = install(cx, signal).or_throw(cx, "uv_signal_start", &[])?;
    let descriptor = handler.descriptor;
    cx.state::<Handlers>().0.insert(signal, handler);
    Ok(descriptor.into())
}

pub fn release(cx: &mut Realm, args: Args) -> Result<Value> {
    let signal = args.get(0).to_int32(cx)?;
    if let Some(handler) = cx.state::<Handlers>().0.get(&signal) {
        handler.is_released.store(true, Ordering::SeqCst);
    }
    Ok(Value::UNDEFINED)
}

/// How many times the signal has come since the last call.
pub fn take(cx: &mut Realm, args: Args) -> Result<Value> {
    let signal = args.get(0).to_int32(cx)?;
    let handler = cx.state::<Handlers>().0.get_mut(&signal);
    Ok(handler.and_then(|handler| handler.arrivals.read(&mut [0; 64]).ok()).unwrap_or(0).into())
}

/// Node's children get the default for a signal that it was started to ignore, as a shell's background jobs are.
/// Unlike ignoring, a handler ends at `exec`, so such a signal is given one that does nothing.
pub fn stop_passing_on_ignored() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status
            .lines()
            .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM]
            .into_iter()
            .filter(|signal| mask.unwrap_or(0) >> (signal - 1) & 1 == 1)
        {
            _ = signal_hook::flag::register(signal, Arc::default());
        }
    });
}
