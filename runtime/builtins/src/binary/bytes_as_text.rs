//! The base64 and hex methods of `Uint8Array`.

use jsmelt_core::ElementType;

use super::base64::{self, Decoded, LastChunk};
use super::typed_array::View;
use crate::support::*;
use crate::text;

/// Decodes text into at most so many bytes.
type Decoder = Box<dyn Fn(&[u8], usize) -> Decoded>;

fn require_bytes(cx: &mut Realm, this: Value) -> Result<()> {
    if this_typed_array(cx, this)?.read(cx).element == ElementType::Uint8 {
        Ok(())
    } else {
        Err(incompatible(cx, this, "Uint8Array"))
    }
}

fn text_argument(cx: &mut Realm, args: Args) -> Result<JsString> {
    args.get(0).as_string().ok_or_else(|| cx.not_a(args.get(0), None, "string"))
}

fn choice(cx: &mut Realm, options: Option<Object>, name: &'static str, choices: &[&str]) -> Result<usize> {
    option(cx, options, name).and_then(|value| keyword(cx, value, name, choices))
}

fn alphabet(cx: &mut Realm, options: Option<Object>) -> Result<&'static [u8; 64]> {
    Ok(base64::alphabet(choice(cx, options, "alphabet", &["base64", "base64url"])? == 1))
}

fn base64_decoder(cx: &mut Realm, options: Value) -> Result<Decoder> {
    let options = options_object(cx, options)?;
    let alphabet = alphabet(cx, options)?;
    let handling = choice(cx, options, "lastChunkHandling", &["loose", "strict", "stop-before-partial"])?;
    let last_chunk = [LastChunk::Loose, LastChunk::Strict, LastChunk::StopBeforePartial][handling];
    Ok(Box::new(move |text, room| base64::decode(text, alphabet, last_chunk, room)))
}

fn hex_decoder(_: &mut Realm, _: Value) -> Result<Decoder> {
    Ok(Box::new(base64::decode_hex))
}

fn require_well_formed(cx: &mut Realm, decoded: &Decoded) -> Result<()> {
    if decoded.malformed { Err(cx.syntax_error("The text is not valid in this encoding")) } else { Ok(()) }
}

fn decode_new(
    cx: &mut Realm,
    args: Args,
    decoder: fn(&mut Realm, Value) -> Result<Decoder>,
) -> Result<Value> {
    let (string, decode) = (text_argument(cx, args)?, decoder(cx, args.get(1))?);
    let decoded = decode(&text::to_bytes(string.units(cx)), usize::MAX);
    require_well_formed(cx, &decoded)?;
    Ok(View::from_bytes(cx, ElementType::Uint8, decoded.bytes).array.into())
}

/// What was decoded before an error is still written.
fn decode_into(
    cx: &mut Realm,
    this: Value,
    args: Args,
    decoder: fn(&mut Realm, Value) -> Result<Decoder>,
) -> Result<Value> {
    require_bytes(cx, this)?;
    let (string, decode, view) = (text_argument(cx, args)?, decoder(cx, args.get(1))?, View::of(cx, this)?);
    let decoded = decode(&text::to_bytes(string.units(cx)), view.length);
    view.bytes(cx)[..decoded.bytes.len()].copy_from_slice(&decoded.bytes);
    require_well_formed(cx, &decoded)?;
    Ok(record_of(cx, [("read", decoded.read.into()), ("written", decoded.bytes.len().into())]).into())
}

pub fn from_base64(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    decode_new(cx, args, base64_decoder)
}

pub fn from_hex(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    decode_new(cx, args, hex_decoder)
}

pub fn set_from_base64(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    decode_into(cx, this, args, base64_decoder)
}

pub fn set_from_hex(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    decode_into(cx, this, args, hex_decoder)
}

pub fn to_base64(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let options = require_bytes(cx, this).and_then(|()| options_object(cx, args.get(0)))?;
    let (alphabet, padded) = (alphabet(cx, options)?, !option(cx, options, "omitPadding")?.to_boolean());
    let view = View::of(cx, this)?;
    cx.check_string_length(view.length)?;
    let text = base64::encode(view.bytes(cx), alphabet, padded);
    units_value(cx, Units::Latin1(&text))
}

pub fn to_hex(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    require_bytes(cx, this).and_then(|()| super::lend_bytes(cx, this, hex_text))?
}

pub fn hex_text(cx: &mut Realm, bytes: &[u8]) -> Result<Value> {
    let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 };
    let text = cx.string_with(2 * bytes.len(), |text| {
        text.as_chunks_mut()
            .0
            .iter_mut()
            .zip(bytes)
            .for_each(|(pair, byte)| *pair = [digit(byte >> 4), digit(byte & 15)]);
    });
    text.map(Value::from)
}
