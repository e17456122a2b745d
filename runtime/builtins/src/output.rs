//! Standard output and standard error.
//!
//! A standalone program collects its output, and sends it before anything that could show the delay:
//! a write to standard error, a wait, a call to the system, or its end. Under a Rust host, which has
//! output of its own, nothing is held back.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use jsmelt_core::Termination;

use crate::support::*;

/// The status of a process that SIGPIPE ended.
pub const BROKEN_PIPE_STATUS: i32 = 141;
/// The size of a pipe on Linux.
const MOST_HELD: usize = 64 << 10;

/// `None` while every write goes straight out.
static HELD: Mutex<Option<Vec<u8>>> = Mutex::new(None);

#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Error,
}

fn held() -> MutexGuard<'static, Option<Vec<u8>>> {
    HELD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts to collect output, unless a person is watching it. The caller must [`flush`] at the end.
pub(crate) fn hold() {
    *held() = (!io::stdout().is_terminal()).then(Vec::new);
}

fn send(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

fn send_held() -> io::Result<()> {
    let Some(bytes) = &mut *held() else { return Ok(()) };
    let sent = if bytes.is_empty() { Ok(()) } else { send(bytes) };
    bytes.clear();
    sent
}

/// Sends whatever has been collected.
pub fn flush(cx: &mut Realm) -> Result<()> {
    send_held().map_err(|error| failure(cx, &error))
}

/// A script whose reader has gone stops, as other programs in a pipeline do.
#[cold]
fn failure(cx: &mut Realm, error: &io::Error) -> Throw {
    match error.kind() {
        io::ErrorKind::BrokenPipe => cx.terminate(Termination::Exit(BROKEN_PIPE_STATUS)),
        _ => cx.throw_new(ErrorKind::Error, &format_args!("Cannot write the output: {error}")),
    }
}

impl Stream {
    fn try_write(self, bytes: &[u8]) -> io::Result<()> {
        if let (Stream::Output, Some(held)) = (self, &mut *held())
            && held.len() + bytes.len() <= MOST_HELD
        {
            held.extend_from_slice(bytes);
            return Ok(());
        }
        let earlier = send_held();
        match self {
            Stream::Output => earlier.and_then(|()| send(bytes)),
            Stream::Error => io::stderr().write_all(bytes).and(earlier),
        }
    }

    pub fn write(self, cx: &mut Realm, bytes: &[u8]) -> Result<Value> {
        self.try_write(bytes).map(|()| Value::UNDEFINED).map_err(|error| failure(cx, &error))
    }

    /// One write for the whole line, so that other processes cannot split it.
    pub fn write_line(self, cx: &mut Realm, line: String) -> Result<Value> {
        self.write(cx, (line + "\n").as_bytes())
    }
}

/// Says why the program is ending. With standard error closed, the status is all that can be said.
pub(crate) fn last_words(line: &str) {
    let _ = [line, "\n"].into_iter().try_for_each(|text| Stream::Error.try_write(text.as_bytes()));
}
