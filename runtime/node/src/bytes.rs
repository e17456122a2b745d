//! The bindings for encodings, hashes and random bytes.

use jsmelt_builtins::binary::{bytes_of, lend_bytes, new_bytes};
use jsmelt_builtins::support::*;

use crate::encoding::Encoding;
use crate::{buffer, hash};

pub static BYTES: Intrinsic = namespace(&[
    method("encodeUtf8", 1, |cx, _, args| {
        args.get(0).to_rust_string(cx).map(|text| new_bytes(cx, text.into_bytes()))
    }),
    method("encode", 2, encode),
    method("decode", 2, decode),
    method("decodeUtf8", 1, |cx, _, args| decode(cx, Value::UNDEFINED, Args::new(&[args.get(0)]))),
    method("accelerate", 3, buffer::accelerate),
    method("isUtf8", 1, |cx, _, args| {
        Ok(simdutf8::basic::from_utf8(bytes_of(cx, args.get(0))?).is_ok().into())
    }),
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
    let text = args.get(0).to_string(cx)?.units(cx);
    let bytes = Encoding::named(cx, args.get(1)).map(|encoding| encoding.encode(text).into_owned());
    Ok(bytes.map_or(Value::UNDEFINED, |bytes| new_bytes(cx, bytes)))
}

/// The same for the bytes of a typed array.
fn decode(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let Some(encoding) = Encoding::named(cx, args.get(1)) else { return Ok(Value::UNDEFINED) };
    lend_bytes(cx, args.get(0), |cx, bytes| encoding.decode(cx, bytes))?
}

/// The bytes of a typed array, or a string as UTF-8.
pub fn data_argument(cx: &mut Realm, value: Value) -> Result<Vec<u8>> {
    if value.is_string() {
        value.to_rust_string(cx).map(String::into_bytes)
    } else {
        Ok(bytes_of(cx, value)?.to_vec())
    }
}
