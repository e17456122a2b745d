//! Paths as strings that lose nothing. A byte that is not part of any UTF-8 sequence stands as the
//! lone surrogate U+DC00 plus that byte, so scripts can join and compare any names as text.

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use jsmelt_builtins::binary::{bytes_of, new_bytes};
use jsmelt_builtins::support::*;

use super::place::Place;
use crate::failure::OrThrow;

const ESCAPE: u16 = 0xDC00;

fn name_bytes(cx: &mut Realm, name: Value) -> Result<Vec<u8>> {
    let name = name.to_string(cx)?;
    let text = name.to_rust_string(cx);
    if !text.contains(char::REPLACEMENT_CHARACTER) {
        return Ok(text.into_bytes());
    }
    let mut bytes = Vec::new();
    for decoded in char::decode_utf16(name.units(cx).iter()) {
        match decoded.map_err(|error| error.unpaired_surrogate().wrapping_sub(ESCAPE)) {
            Err(byte @ 0x80..=0xFF) => bytes.push(byte as u8),
            other => {
                bytes.extend(other.unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut [0; 4]).bytes())
            }
        }
    }
    Ok(bytes)
}

pub fn path_of(cx: &mut Realm, name: Value) -> Result<PathBuf> {
    name_bytes(cx, name).map(|bytes| OsString::from_vec(bytes).into())
}

pub fn name_value(cx: &mut Realm, name: impl AsRef<OsStr>) -> Result<Value> {
    if let Some(text) = name.as_ref().to_str() {
        return text_value(cx, text);
    }
    let mut units = Vec::new();
    for chunk in name.as_ref().as_bytes().utf8_chunks() {
        units.extend(chunk.valid().encode_utf16());
        units.extend(chunk.invalid().iter().map(|&byte| ESCAPE + u16::from(byte)));
    }
    units_value(cx, Units::Utf16(&units))
}

pub fn from_bytes(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let bytes = bytes_of(cx, args.get(0))?.to_vec();
    name_value(cx, OsStr::from_bytes(&bytes))
}

pub fn to_bytes(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    name_bytes(cx, args.get(0)).map(|bytes| new_bytes(cx, bytes))
}

/// Makes a system call on what the first argument leads to.
pub fn with_place<T>(
    cx: &mut Realm,
    args: Args,
    syscall: &str,
    call: impl FnOnce(Place) -> io::Result<T>,
) -> Result<T> {
    let path = path_of(cx, args.get(0))?;
    call(Place::of(cx, &path)).or_throw(cx, syscall, &[&path.to_string_lossy()])
}

/// The same, for a call that changes it.
pub fn with_path<T>(
    cx: &mut Realm,
    args: Args,
    syscall: &str,
    call: impl FnOnce(&Path) -> io::Result<T>,
) -> Result<T> {
    with_place(cx, args, syscall, |place| call(place.writable()?))
}

/// Makes a system call from one place to another, which it changes.
pub fn with_two_paths(
    cx: &mut Realm,
    args: Args,
    syscall: &str,
    call: impl FnOnce(Place, &Path) -> io::Result<()>,
) -> Result<Value> {
    let (from, to) = (path_of(cx, args.get(0))?, path_of(cx, args.get(1))?);
    let outcome = Place::of(cx, &to).writable().and_then(|to| call(Place::of(cx, &from), to));
    outcome.or_throw(cx, syscall, &[&from.to_string_lossy(), &to.to_string_lossy()]).map(super::done)
}
