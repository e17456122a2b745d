//! Terminals: their size, raw mode, and putting them back however the process ends.

use std::io::{self, IsTerminal};
use std::os::fd::{AsFd, OwnedFd};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use jsmelt_builtins::support::*;
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcgetwinsize, tcsetattr};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::OrThrow;
use crate::files::{file, transfer};
use crate::{array_of, signal_handlers};

pub static TERMINAL: Intrinsic = namespace(&[
    method("write", 2, transfer::write_all),
    method("size", 1, |cx, _, args| {
        let descriptor = args.get(0).to_int32(cx)?;
        let size = file(cx, descriptor).ok().and_then(|file| tcgetwinsize(file).ok());
        let counts = size.into_iter().flat_map(|size| [size.ws_col, size.ws_row]);
        array_of(cx, counts, |_, count| Ok(u32::from(count).into()))
    }),
    method("isTerminal", 1, |cx, _, args| {
        let descriptor = args.get(0).to_int32(cx)?;
        Ok(file(cx, descriptor).is_ok_and(|file| file.is_terminal()).into())
    }),
]);

/// The first terminal that was made raw, as it was before.
static ORIGINAL: OnceLock<(OwnedFd, Termios)> = OnceLock::new();
static IS_RAW: AtomicBool = AtomicBool::new(false);

/// The settings of each terminal that this realm has made raw.
#[derive(Default)]
struct Saved(Vec<(i32, Termios)>);
trace_fields!(Saved);

/// It only reads atomics and makes one system call, so a signal's handler may call it.
pub extern "C" fn restore() {
    if let Some((terminal, settings)) = ORIGINAL.get().filter(|_| IS_RAW.swap(false, Ordering::SeqCst)) {
        _ = tcsetattr(terminal, OptionalActions::Now, settings);
    }
}

#[allow(unsafe_code)]
fn restore_at_exit() {
    // SAFETY: `restore` lives as long as the process, and does not unwind.
    unsafe { nix::libc::atexit(restore) };
}

fn switch(cx: &mut Realm, descriptor: i32, is_raw: bool) -> io::Result<()> {
    let terminal = file(cx, descriptor)?;
    let saved = &mut cx.state::<Saved>().0;
    let before = saved.iter().position(|(other, _)| *other == descriptor).map(|index| saved.remove(index).1);
    let usual = before.map_or_else(|| tcgetattr(&terminal), Ok)?;
    let mut settings = usual.clone();
    if is_raw {
        settings.make_raw();
        // As in Node, a line feed still returns the carriage.
        settings.output_modes = usual.output_modes;
        saved.push((descriptor, usual.clone()));
        if ORIGINAL.set((terminal.as_fd().try_clone_to_owned()?, usual)).is_ok() {
            restore_at_exit();
        }
        [SIGINT, SIGTERM].into_iter().try_for_each(|signal| signal_handlers::guard(cx, signal))?;
    }
    IS_RAW.store(!cx.state::<Saved>().0.is_empty(), Ordering::SeqCst);
    Ok(tcsetattr(&terminal, OptionalActions::Drain, &settings)?)
}

/// Takes a descriptor, and whether its terminal is to be raw.
pub fn set_raw_mode(cx: &mut Realm, args: Args) -> Result<()> {
    let descriptor = args.get(0).to_int32(cx)?;
    switch(cx, descriptor, args.get(1).to_boolean()).or_throw(cx, "setRawMode", &[])
}
