//! Reads or writes a whole file in one job.

use std::fs::File;
use std::io::{self, Read};

use jsmelt_builtins::support::*;
use rustix::fs::Mode;

use super::descriptors::{close_file, file};
use super::job::{self, Answer, place_argument};
use super::open::{flags_of, open_place};
use super::transfer::{data_argument, keep_reading, send};
use crate::buffer::{self, new_buffer};
use crate::encoding::Encoding;
use crate::errors::coded;
use crate::failure::{Blame, OrThrow};

/// The most bytes that Node reads as one file.
const LARGEST_FILE: u64 = i32::MAX as u64;

enum Content {
    Bytes(Vec<u8>),
    /// It has at least this many.
    TooLarge(u64),
}

impl Answer for Content {
    fn into_value(self: Box<Self>, cx: &mut Realm, args: Args) -> Result<Value> {
        match *self {
            Content::Bytes(bytes) if args.get(2).to_boolean() => {
                Encoding::of(cx, args.get(2)).and_then(|encoding| buffer::decode(cx, &bytes, encoding))
            }
            Content::Bytes(bytes) => cx.check_memory(bytes.len()).map(|()| new_buffer(cx, bytes)),
            Content::TooLarge(size) => {
                cx.check_memory(size.min(LARGEST_FILE) as usize)?;
                let message = format!("File size ({size}) is greater than 2 GiB");
                Err(coded(cx, ErrorKind::RangeError, "ERR_FS_FILE_TOO_LARGE", &message))
            }
        }
    }
}

#[inline(never)]
fn read_to_end(file: &File, is_standard: bool, most: u64) -> io::Result<Content> {
    let size = file.metadata().ok().filter(|found| found.is_file()).map_or(0, |found| found.len());
    if size > most {
        return Ok(Content::TooLarge(size));
    }
    let (mut bytes, mut limited) = (Vec::new(), file.take(most + 1));
    bytes.try_reserve_exact(size as usize)?;
    keep_reading(file, is_standard, || limited.read_to_end(&mut bytes))?;
    Ok(if limited.limit() == 0 { Content::TooLarge(most + 1) } else { Content::Bytes(bytes) })
}

/// Takes a path or a descriptor, the system's flags, and an encoding if the result is to be text.
pub fn read(cx: &mut Realm, args: Args) -> Result<Value> {
    let most = LARGEST_FILE.min(cx.memory_limit() as u64);
    if args.get(0).is_number() {
        let descriptor = args.get(0).to_int32(cx)?;
        let file = file(cx, descriptor).or_throw(cx, "fstat", &[])?;
        return job::run(cx, args, move || read_to_end(&file, descriptor < 3, most).blame("read", &[]));
    }
    let ((place, path), flags) = (place_argument(cx, args)?, flags_of(cx, args.get(1))?);
    job::run(cx, args, move || {
        let file = open_place(&place, flags, Mode::from_bits_truncate(0o666)).blame("open", &[&path])?;
        read_to_end(&file, false, most).blame("read", &[])
    })
}

/// Takes a path, the system's flags, a mode, bytes or text, and whether to wait for the disk.
pub fn write(cx: &mut Realm, args: Args) -> Result<Value> {
    let ((place, path), flags) = (place_argument(cx, args)?, flags_of(cx, args.get(1))?);
    let mode = Mode::from_bits_truncate(args.get(2).to_uint32(cx)? as _);
    let (bytes, flushes) = (data_argument(cx, args.get(3))?, args.get(4).to_boolean());
    job::run(cx, args, move || {
        let file = open_place(&place, flags, mode).blame("open", &[&path])?;
        if !bytes.is_empty() {
            send(&file, &bytes, None).1.blame("write", &[])?;
        }
        if flushes {
            file.sync_all().blame("fsync", &[])?;
        }
        close_file(file).blame("close", &[])
    })
}
