//! UTF-8, hashes and random bytes.

use jsmelt_builtins::binary::{bytes_of, new_bytes};
use jsmelt_builtins::support::*;
use sha2::Digest;

pub static BYTES: Intrinsic = namespace(&[
    method("encodeUtf8", 1, |cx, _, args| {
        args.get(0).to_rust_string(cx).map(|text| new_bytes(cx, text.into_bytes()))
    }),
    method("decodeUtf8", 1, |cx, _, args| {
        let bytes = &*bytes_of(cx, args.get(0))?;
        // The strict check is several times quicker.
        let text =
            str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes).into_owned(), str::to_owned);
        text_value(cx, &text)
    }),
    method("isUtf8", 1, |cx, _, args| Ok(str::from_utf8(bytes_of(cx, args.get(0))?).is_ok().into())),
    method("hash", 2, hash),
    method("randomize", 1, |cx, _, args| {
        let filled = getrandom::fill(bytes_of(cx, args.get(0))?);
        filled.map(|()| args.get(0)).map_err(|error| cx.throw_new(ErrorKind::Error, &error))
    }),
]);

/// `undefined` for an unknown algorithm.
fn hash(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (algorithm, data) = (args.get(0).to_rust_string(cx)?, &*bytes_of(cx, args.get(1))?);
    let digest = match algorithm.as_str() {
        "md5" => md5::Md5::digest(data).to_vec(),
        "sha1" => sha1::Sha1::digest(data).to_vec(),
        "sha224" => sha2::Sha224::digest(data).to_vec(),
        "sha256" => sha2::Sha256::digest(data).to_vec(),
        "sha384" => sha2::Sha384::digest(data).to_vec(),
        "sha512" => sha2::Sha512::digest(data).to_vec(),
        _ => return Ok(Value::UNDEFINED),
    };
    Ok(new_bytes(cx, digest))
}

/// The bytes of a typed array, or a string as UTF-8.
pub fn data_argument(cx: &mut Realm, value: Value) -> Result<Vec<u8>> {
    if value.is_string() {
        value.to_rust_string(cx).map(String::into_bytes)
    } else {
        Ok(bytes_of(cx, value)?.to_vec())
    }
}
