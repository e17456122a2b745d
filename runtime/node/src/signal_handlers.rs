//! Sends signals, and catches them for `process.on`. A handler only writes a byte to a socket that the event loop watches.

use std::collections::btree_map::{BTreeMap, Entry};
use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once};

use jsmelt_builtins::support::*;
use rustix::io::Errno;
use rustix::process::{self, Pid, Signal};
use signal_hook::consts::{FORBIDDEN, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::low_level;

use crate::failure::OrThrow;
use crate::files::adopt;
use crate::terminal;

pub static SIGNALS: Intrinsic = namespace(&[
    system!("kill", |cx, args| kill(cx, args)),
    system!("catch", |cx, args| catch(cx, args)),
    system!("release", |cx, args| release(cx, args)),
    system!("take", |cx, args| take(cx, args)),
    system!("setRawMode", |cx, args| terminal::set_raw_mode(cx, args).map(crate::done)),
]);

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
        return Err(Errno::INVAL.into());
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
fn catch(cx: &mut Realm, args: Args) -> Result<Value> {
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

fn release(cx: &mut Realm, args: Args) -> Result<Value> {
    let signal = args.get(0).to_int32(cx)?;
    if let Some(handler) = cx.state::<Handlers>().0.get(&signal) {
        handler.is_released.store(true, Ordering::SeqCst);
    }
    Ok(Value::UNDEFINED)
}

/// How many times the signal has come since the last call.
fn take(cx: &mut Realm, args: Args) -> Result<Value> {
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

/// Takes a process id, or a group's negated, or 0 for our group; and a signal, or 0 to ask whether it exists.
fn kill(cx: &mut Realm, args: Args) -> Result<Value> {
    let id = args.get(0).as_number().unwrap_or(f64::NAN);
    let number = args.get(1).to_int32(cx)?;
    let target = Pid::from_raw(id.abs() as i32);
    let sent = match (target, Signal::from_named_raw(number)) {
        // What is not an id must not turn into 0, and so signal the whole group.
        _ if f64::from(id as i32) != id => Err(Errno::INVAL),
        (_, None) if number != 0 => Err(Errno::INVAL),
        (None, Some(signal)) => process::kill_current_process_group(signal),
        (None, None) => process::test_kill_current_process_group(),
        (Some(group), Some(signal)) if id < 0.0 => process::kill_process_group(group, signal),
        (Some(group), None) if id < 0.0 => process::test_kill_process_group(group),
        (Some(target), Some(signal)) => process::kill_process(target, signal),
        (Some(target), None) => process::test_kill_process(target),
    };
    sent.map(|()| Value::TRUE).map_err(io::Error::from).or_throw(cx, "kill", &[])
}
