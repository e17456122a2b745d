//! Reads and writes. Each function takes a descriptor, then perhaps the bytes and a position.

use std::fs::File;
use std::io::{self, ErrorKind as Kind, Read, Write};
use std::os::unix::fs::FileExt;

use jsmelt_builtins::binary::bytes_of;
use jsmelt_builtins::output::Stream;
use jsmelt_builtins::support::*;
use rustix::event::{PollFd, PollFlags, poll};

use super::descriptors::{file, is_standard};
use super::job::{Answer, on_file};
use crate::failure::OrThrow;

/// The bytes of a typed array, or a string as UTF-8.
pub fn data_argument(cx: &mut Realm, value: Value) -> Result<Vec<u8>> {
    if value.is_string() {
        return value.to_rust_string(cx).map(String::into_bytes);
    }
    let length = bytes_of(cx, value)?.len();
    cx.check_memory(length)?;
    Ok(bytes_of(cx, value)?.to_vec())
}

/// A number, or decimal text for one that a double cannot hold. `None` is the current position.
fn position(cx: &mut Realm, value: Value) -> Option<u64> {
    match value.as_string() {
        Some(digits) => digits.to_rust_string(cx).parse().ok(),
        None => value.as_number().filter(|&position| position >= 0.0).map(|position| position as u64),
    }
}

/// Another process that shares a standard stream may have made it non-blocking, so those are waited
/// for. Any other file is non-blocking because the script asked for that.
pub fn keep_reading<T>(
    file: &File,
    is_standard: bool,
    mut attempt: impl FnMut() -> io::Result<T>,
) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == Kind::Interrupted => {}
            Err(error) if error.kind() == Kind::WouldBlock && is_standard => {
                _ = poll(&mut [PollFd::new(file, PollFlags::IN)], None);
            }
            outcome => return outcome,
        }
    }
}

fn receive(mut file: &File, is_standard: bool, space: &mut [u8], position: Option<u64>) -> io::Result<usize> {
    keep_reading(file, is_standard, || match position {
        Some(position) => file.read_at(space, position),
        None => file.read(space),
    })
}

/// Only on this thread.
pub fn read(cx: &mut Realm, args: Args) -> Result<Value> {
    let (descriptor, position) = (args.get(0).to_int32(cx)?, position(cx, args.get(2)));
    let file = file(cx, descriptor).or_throw(cx, "read", &[])?;
    let count = receive(&file, is_standard(descriptor), bytes_of(cx, args.get(1))?, position);
    count.or_throw(cx, "read", &[]).map(Value::from)
}

/// Reads what the system has in memory, which is quicker than waking a thread. Any failure counts as nothing read.
pub fn read_cached(cx: &mut Realm, args: Args) -> Result<Value> {
    let (descriptor, position) = (args.get(0).to_int32(cx)?, position(cx, args.get(2)));
    let Ok(file) = file(cx, descriptor) else { return Ok(Value::int(0)) };
    Ok(read_without_waiting(&file, bytes_of(cx, args.get(1))?, position).into())
}

#[cfg(target_os = "linux")]
fn read_without_waiting(file: &File, space: &mut [u8], position: Option<u64>) -> usize {
    use rustix::io::{ReadWriteFlags, preadv2};
    let space = &mut [io::IoSliceMut::new(space)];
    preadv2(file, space, position.unwrap_or(u64::MAX), ReadWriteFlags::NOWAIT).unwrap_or(0)
}

#[cfg(not(target_os = "linux"))]
fn read_without_waiting(_: &File, _: &mut [u8], _: Option<u64>) -> usize {
    0
}

/// Another thread cannot be lent the script's array, which may be detached meanwhile.
struct Received(Vec<u8>);

impl Answer for Received {
    fn into_value(self: Box<Self>, cx: &mut Realm, args: Args) -> Result<Value> {
        let space = bytes_of(cx, args.get(1))?;
        let count = self.0.len().min(space.len());
        space[..count].copy_from_slice(&self.0[..count]);
        Ok(count.into())
    }
}

/// [`read`] for another thread.
pub fn read_apart(cx: &mut Realm, args: Args) -> Result<Value> {
    let (length, position) = (bytes_of(cx, args.get(1))?.len(), position(cx, args.get(2)));
    cx.check_memory(length)?;
    on_file(cx, args, "read", move |file| {
        let mut space = vec![0; length];
        let count = receive(file, false, &mut space, position)?;
        space.truncate(count);
        Ok(Received(space))
    })
}

/// How many bytes were written, and what kept the rest from being.
pub fn send(mut file: &File, bytes: &[u8], position: Option<u64>) -> (usize, io::Result<()>) {
    let mut count = 0;
    loop {
        let written = match position {
            Some(position) => file.write_at(&bytes[count..], position.saturating_add(count as u64)),
            None => file.write(&bytes[count..]),
        };
        match written {
            Ok(more) if count + more == bytes.len() => return (bytes.len(), Ok(())),
            Ok(0) => return (count, Err(rustix::io::Errno::IO.into())),
            Ok(more) => count += more,
            Err(error) if error.kind() == Kind::Interrupted => {}
            Err(error) => return (count, Err(error)),
        }
    }
}

/// Anyone may write to the standard streams.
fn write(cx: &mut Realm, args: Args) -> Result<(usize, io::Result<()>)> {
    let descriptor = args.get(0).to_int32(cx)?;
    let position = position(cx, args.get(2));
    let data = args.get(1);
    if let (1 | 2, None) = (descriptor, position) {
        let stream = if descriptor == 1 { Stream::Output } else { Stream::Error };
        let bytes = data_argument(cx, data)?;
        return stream.write(cx, &bytes).map(|_| (bytes.len(), Ok(())));
    }
    jsmelt_core::require_system(cx, "write")?;
    let file = file(cx, descriptor).or_throw(cx, "write", &[])?;
    Ok(match data.as_string() {
        Some(text) => send(&file, text.to_rust_string(cx).as_bytes(), position),
        None => send(&file, bytes_of(cx, data)?, position),
    })
}

pub fn write_all(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (count, outcome) = write(cx, args)?;
    outcome.or_throw(cx, "write", &[]).map(|()| count.into())
}

/// An error only if nothing was written, so that the caller always knows how far it got.
fn progress((count, outcome): (usize, io::Result<()>)) -> io::Result<usize> {
    if count == 0 { outcome.map(|()| 0) } else { Ok(count) }
}

/// Only on this thread.
pub fn write_some(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    progress(write(cx, args)?).or_throw(cx, "write", &[]).map(Value::from)
}

/// [`write_some`] for another thread.
pub fn write_apart(cx: &mut Realm, args: Args) -> Result<Value> {
    let (bytes, position) = (data_argument(cx, args.get(1))?, position(cx, args.get(2)));
    on_file(cx, args, "write", move |file| progress(send(file, &bytes, position)))
}
