//! Reads and writes. Each function takes a descriptor, then perhaps the bytes and a position.

use std::fs::File;
use std::io::{self, ErrorKind as Kind, Read, Write};
use std::os::unix::fs::FileExt;

use jsmelt_builtins::binary::{bytes_of, new_bytes};
use jsmelt_builtins::output::Stream;
use jsmelt_builtins::support::*;
use rustix::event::{PollFd, PollFlags, poll};

use super::descriptors::{file, is_standard};
use crate::bytes::data_argument;
use crate::failure::OrThrow;

/// The most bytes that Node reads as one file.
const LARGEST_FILE: u64 = i32::MAX as u64;

/// A number, or decimal text for one that a double cannot hold. `None` is the current position.
fn position(cx: &mut Realm, value: Value) -> Option<u64> {
    match value.as_string() {
        Some(digits) => digits.to_rust_string(cx).parse().ok(),
        None => value.as_number().filter(|&position| position >= 0.0).map(|position| position as u64),
    }
}

/// Another process that shares a standard stream may have made it non-blocking, so those are waited
/// for. Any other file is non-blocking because the script asked for that.
fn keep_reading<T>(
    descriptor: i32,
    file: &File,
    mut attempt: impl FnMut() -> io::Result<T>,
) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == Kind::Interrupted => {}
            Err(error) if error.kind() == Kind::WouldBlock && is_standard(descriptor) => {
                _ = poll(&mut [PollFd::new(file, PollFlags::IN)], None);
            }
            outcome => return outcome,
        }
    }
}

pub fn read(cx: &mut Realm, args: Args) -> Result<Value> {
    let descriptor = args.get(0).to_int32(cx)?;
    let position = position(cx, args.get(2));
    let file = file(cx, descriptor).or_throw(cx, "read", &[])?;
    let space = bytes_of(cx, args.get(1))?;
    let count = keep_reading(descriptor, &file, || match position {
        Some(position) => file.read_at(space, position),
        None => file.as_ref().read(space),
    });
    count.or_throw(cx, "read", &[]).map(Value::from)
}

/// Gives the bytes or, if there are too many, how many there are known to be.
pub fn read_to_end(cx: &mut Realm, args: Args) -> Result<Value> {
    let descriptor = args.get(0).to_int32(cx)?;
    let file = file(cx, descriptor).or_throw(cx, "fstat", &[])?;
    let size = file.metadata().ok().filter(|found| found.is_file()).map_or(0, |found| found.len());
    if size > LARGEST_FILE {
        return Ok(size.into());
    }
    cx.check_memory(size as usize)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize).map_err(io::Error::from).or_throw(cx, "read", &[])?;
    let mut limited = file.as_ref().take(LARGEST_FILE + 1);
    keep_reading(descriptor, &file, || limited.read_to_end(&mut bytes)).or_throw(cx, "read", &[])?;
    Ok(if limited.limit() == 0 { bytes.len().into() } else { new_bytes(cx, bytes) })
}

/// How many bytes were written, and what kept the rest from being.
fn send(mut file: &File, bytes: &[u8], position: Option<u64>) -> (usize, io::Result<()>) {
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

/// Throws only if it wrote nothing, so that the caller always knows how far it got.
pub fn write_some(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    match write(cx, args)? {
        (0, outcome) => outcome.or_throw(cx, "write", &[]).map(|()| Value::int(0)),
        (count, _) => Ok(count.into()),
    }
}
