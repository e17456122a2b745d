//! Standard output and standard error.
//!
//! Nothing is held back: a signal or a crash can end the process at any moment, and what was
//! printed before must be there.

use std::io::{self, Write};

use jsmelt_core::{Termination, platform};

use crate::support::*;

/// The status of a process that SIGPIPE ended.
pub const BROKEN_PIPE_STATUS: i32 = 141;

/// Numbered by descriptor.
#[derive(Clone, Copy)]
pub enum Stream {
    Output = 1,
    Error = 2,
}

/// How much a line of the console matters.
#[derive(Clone, Copy)]
pub enum Level {
    Debug,
    Info,
    Warn,
    Error,
}

/// The host's function that takes a level and a line, in place of the streams.
#[derive(Default)]
pub struct Sink(pub Option<Value>);

trace_fields!(Sink: 0);

impl Level {
    pub(crate) fn stream(self) -> Stream {
        match self {
            Level::Debug | Level::Info => Stream::Output,
            Level::Warn | Level::Error => Stream::Error,
        }
    }

    pub fn write_line(self, cx: &mut Realm, line: String) -> Result<Value> {
        let Some(sink) = cx.state::<Sink>().0 else {
            // One write for the whole line, so that other processes cannot split it.
            return self.stream().write(cx, (line + "\n").as_bytes());
        };
        let line = text_value(cx, &line)?;
        sink.call(cx, Value::UNDEFINED, &[Value::int(self as i32), line]).map(|_| Value::UNDEFINED)
    }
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
    /// Another process that shares the descriptor may have made it non-blocking.
    fn retry<T>(self, mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
        loop {
            match attempt() {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    platform::wait_to_write(self as i32)
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }

    fn send(self, writer: &mut dyn Write, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            match self.retry(|| writer.write(bytes))? {
                0 => return Err(io::ErrorKind::WriteZero.into()),
                count => bytes = &bytes[count..],
            }
        }
        self.retry(|| writer.flush())
    }

    /// Goes through Rust's own handles, to stay in order with what a host prints.
    fn try_write(self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Stream::Output => self.send(&mut io::stdout().lock(), bytes),
            Stream::Error => self.send(&mut io::stderr().lock(), bytes),
        }
    }

    pub fn write(self, cx: &mut Realm, bytes: &[u8]) -> Result<Value> {
        self.try_write(bytes).map(|()| Value::UNDEFINED).map_err(|error| failure(cx, &error))
    }

    pub fn write_line(self, cx: &mut Realm, line: String) -> Result<Value> {
        match self {
            Stream::Output => Level::Info.write_line(cx, line),
            Stream::Error => Level::Warn.write_line(cx, line),
        }
    }
}

/// Writes the runtime's own line to standard error. If that is closed, nobody can be told.
pub(crate) fn warn(line: &str) {
    let _ = [line, "\n"].into_iter().try_for_each(|text| Stream::Error.try_write(text.as_bytes()));
}
