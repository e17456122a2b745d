//! Paths as strings that lose nothing. A byte that is not part of any UTF-8 sequence stands as the
//! lone surrogate U+DC00 plus that byte, so scripts can join and compare any names as text.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;

use jsmelt_builtins::binary::bytes_of;
use jsmelt_builtins::support::*;

use crate::buffer::new_buffer;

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
    name_bytes(cx, args.get(0)).map(|bytes| new_buffer(cx, bytes))
}
