//! The checks of paths, flags and options that every function of `fs` makes.

use jsmelt_builtins::support::*;
use nix::libc::{O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, O_SYNC, O_TRUNC, O_WRONLY};

use super::names;
use crate::buffer::Bytes;
use crate::encoding::Encoding;
use crate::errors::{coded, integer_argument, invalid_value, wrong_type};
use crate::process::PLATFORM;

/// It goes by the properties, so that it needs no parser of URLs, and takes those of other libraries.
fn path_of_url(cx: &mut Realm, url: Value) -> Result<Option<Value>> {
    if !url.is_object() || !url.get_property(cx, "href")?.to_boolean() {
        return Ok(None);
    }
    let (protocol, pathname) = (url.get_property(cx, "protocol")?, url.get_property(cx, "pathname")?);
    let (code, rule) = if !protocol.to_boolean() {
        return Ok(None);
    } else if !protocol.to_string(cx)?.units(cx).is("file:") {
        ("ERR_INVALID_URL_SCHEME", "The URL must be of scheme file")
    } else if url.get_property(cx, "hostname")?.to_boolean() {
        ("ERR_INVALID_FILE_URL_HOST", &*format!("File URL host must be \"localhost\" or empty on {PLATFORM}"))
    } else if pathname.to_rust_string(cx)?.to_ascii_lowercase().contains("%2f") {
        ("ERR_INVALID_FILE_URL_PATH", "File URL path must not include encoded / characters")
    } else {
        return Value::from(cx.global_object()).invoke(cx, "decodeURIComponent", &[pathname]).map(Some);
    };
    Err(coded(cx, ErrorKind::TypeError, code, rule))
}

/// A string, a buffer or a URL, as the text that [`names`] describes.
pub fn to_path(cx: &mut Realm, value: Value, name: Value) -> Result<Value> {
    let name = |cx: &mut Realm| string_or(cx, name, "path").map(|name| name.to_rust_string(cx));
    let path = match value.as_string() {
        Some(text) if text.units(cx).well_formed_length() == text.len() => value,
        Some(_) => value.to_rust_string(cx).and_then(|text| text_value(cx, &text))?,
        None if Bytes::of(cx, value).is_some() => names::from_bytes(cx, value, Args::new(&[value]))?,
        None => match path_of_url(cx, value)? {
            Some(path) => path,
            None => return name(cx).and_then(|name| Err(wrong_type(cx, &name, EXPECTED_PATH, value))),
        },
    };
    if path.to_string(cx)?.units(cx).iter().any(|unit| unit == 0) {
        let name = name(cx)?;
        return Err(invalid_value(
            cx,
            &name,
            "must be a string, Uint8Array, or URL without null bytes",
            value,
        ));
    }
    Ok(path)
}

const EXPECTED_PATH: &str = "of type string or an instance of Buffer or URL";
const FLAGS: &str = "r rs sr r+ rs+ sr+ w wx xw w+ wx+ xw+ a ax xa as sa a+ ax+ xa+ as+ sa+";

pub fn to_flags(cx: &mut Realm, flags: Value) -> Result<i32> {
    if flags.is_number() {
        return integer_argument(cx, "flags", flags, i32::MIN.into(), i32::MAX.into())
            .map(|bits| bits as i32);
    }
    if flags.is_nullish() {
        return Ok(O_RDONLY);
    }
    let known = flags.as_string().and_then(|text| FLAGS.split(' ').find(|known| text.units(cx).is(known)));
    let letters = known.ok_or_else(|| invalid_value(cx, "flags", "is invalid", flags))?.bytes();
    Ok(letters.fold(O_WRONLY, |bits, letter| match letter {
        b'r' => bits & !O_WRONLY | O_RDONLY,
        b'+' => bits & !O_WRONLY | O_RDWR,
        b'w' => bits | O_CREAT | O_TRUNC,
        b'a' => bits | O_CREAT | O_APPEND,
        b'x' => bits | O_EXCL,
        _ => bits | O_SYNC,
    }))
}

/// Options that may also be given as just an encoding.
pub fn to_options(cx: &mut Realm, given: Value) -> Result<Value> {
    let options = match given {
        _ if given.is_nullish() || given.is_callable() => return Ok(cx.new_object().into()),
        _ if given.is_string() => record_of(cx, [("encoding", given)]).into(),
        _ if given.is_object() => given,
        _ => return Err(wrong_type(cx, "options", "one of type string or object", given)),
    };
    let encoding = options.get_property(cx, "encoding")?;
    let is_known = encoding.as_string().is_some_and(|name| name.units(cx).is("buffer"))
        || Encoding::named(cx, encoding).is_some();
    if encoding.to_boolean() && !is_known {
        return Err(invalid_value(cx, "encoding", "is invalid encoding", encoding));
    }
    Ok(options)
}
