//! Encodings, hashes and random bytes.

use jsmelt_builtins::binary::{bytes_of, new_bytes};
use jsmelt_builtins::support::*;

use crate::hash;

pub static BYTES: Intrinsic = namespace(&[
    method("encodeUtf8", 1, |cx, _, args| {
        args.get(0).to_rust_string(cx).map(|text| new_bytes(cx, text.into_bytes()))
    }),
    method("encode", 2, encode),
    method("decodeUtf8", 1, |cx, _, args| {
        let bytes = &*bytes_of(cx, args.get(0))?;
        // The strict check is several times quicker.
        let text =
            str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes).into_owned(), str::to_owned);
        text_value(cx, &text)
    }),
    method("isUtf8", 1, |cx, _, args| Ok(str::from_utf8(bytes_of(cx, args.get(0))?).is_ok().into())),
    method("startHash", 1, hash::start),
    method("copyHash", 1, hash::copy),
    method("updateHash", 2, hash::update),
    method("finishHash", 1, hash::finish),
    method("randomize", 1, |cx, _, args| {
        let filled = getrandom::fill(bytes_of(cx, args.get(0))?);
        filled.map(|()| args.get(0)).map_err(|error| cx.throw_new(ErrorKind::Error, &error))
    }),
]);

/// Takes a string and one of `Buffer`'s encodings, in lower case. Gives `undefined` for any other name.
fn encode(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (text, encoding) = (args.get(0).to_string(cx)?, args.get(1).to_rust_string(cx)?);
    if matches!(encoding.as_str(), "utf8" | "utf-8") {
        let bytes = text.to_rust_string(cx).into_bytes();
        return Ok(new_bytes(cx, bytes));
    }
    let units = text.units(cx);
    let low_bytes = units.iter().map(|unit| unit as u8);
    let bytes = match encoding.as_str() {
        "latin1" | "binary" | "ascii" => low_bytes.collect(),
        "utf16le" | "utf-16le" | "ucs2" | "ucs-2" => units.iter().flat_map(u16::to_le_bytes).collect(),
        "hex" => pack(low_bytes.map_while(|letter| char::from(letter).to_digit(16)), 4),
        "base64" | "base64url" => {
            pack(low_bytes.take_while(|&letter| letter != b'=').filter_map(base64_digit), 6)
        }
        _ => return Ok(Value::UNDEFINED),
    };
    Ok(new_bytes(cx, bytes))
}

/// In either alphabet.
fn base64_digit(letter: u8) -> Option<u32> {
    Some(u32::from(match letter {
        b'A'..=b'Z' => letter - b'A',
        b'a'..=b'z' => letter - b'a' + 26,
        b'0'..=b'9' => letter - b'0' + 52,
        b'+' | b'-' => 62,
        b'/' | b'_' => 63,
        _ => return None,
    }))
}

/// Joins digits of `width` bits into bytes, and drops what is left over.
fn pack(digits: impl Iterator<Item = u32>, width: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut bits = 0;
    let mut count = 0;
    for digit in digits {
        bits = bits << width | digit;
        count += width;
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
    bytes
}

/// The bytes of a typed array, or a string as UTF-8.
pub fn data_argument(cx: &mut Realm, value: Value) -> Result<Vec<u8>> {
    if value.is_string() {
        value.to_rust_string(cx).map(String::into_bytes)
    } else {
        Ok(bytes_of(cx, value)?.to_vec())
    }
}
