//! The encodings of `Buffer`.

use std::borrow::Cow;

use base64_simd::{Base64, Out};
use jsmelt_builtins::binary::hex_text;
use jsmelt_builtins::support::*;

use crate::errors::coded;

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Latin1,
    Ascii,
    Hex,
    Base64,
    Base64Url,
}

impl Encoding {
    /// In any case of letters.
    pub fn named(cx: &mut Realm, name: Value) -> Option<Encoding> {
        const NAMES: &[(&str, Encoding)] = &[
            ("utf8", Encoding::Utf8),
            ("utf-8", Encoding::Utf8),
            ("hex", Encoding::Hex),
            ("base64", Encoding::Base64),
            ("base64url", Encoding::Base64Url),
            ("latin1", Encoding::Latin1),
            ("binary", Encoding::Latin1),
            ("ascii", Encoding::Ascii),
            ("utf16le", Encoding::Utf16),
            ("utf-16le", Encoding::Utf16),
            ("ucs2", Encoding::Utf16),
            ("ucs-2", Encoding::Utf16),
        ];
        let name = name.as_string().filter(|name| name.len() < 10)?.units(cx).to_utf8();
        NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)).map(|&(_, encoding)| encoding)
    }

    pub fn of(cx: &mut Realm, name: Value) -> Result<Encoding> {
        let text = name.to_string(cx)?;
        Encoding::named(cx, text.into()).ok_or_else(|| {
            let message = format!("Unknown encoding: {}", text.to_rust_string(cx));
            coded(cx, ErrorKind::TypeError, "ERR_UNKNOWN_ENCODING", &message)
        })
    }

    /// UTF-8 for any falsy value.
    pub fn or_utf8(cx: &mut Realm, name: Value) -> Result<Encoding> {
        if name.to_boolean() { Encoding::of(cx, name) } else { Ok(Encoding::Utf8) }
    }

    pub fn name(self) -> &'static str {
        ["utf8", "utf16le", "latin1", "ascii", "hex", "base64", "base64url"][self as usize]
    }

    /// For hexadecimal and base64, Node goes by the length alone.
    pub fn byte_count(self, text: Units) -> usize {
        match self {
            Encoding::Utf8 => text.to_utf8().len(),
            Encoding::Utf16 => 2 * text.len(),
            Encoding::Latin1 | Encoding::Ascii => text.len(),
            Encoding::Hex => text.len() / 2,
            Encoding::Base64 | Encoding::Base64Url => {
                let padding = text.iter().rev().take(2).take_while(|&unit| unit == b'='.into()).count();
                (text.len() - padding) * 3 / 4
            }
        }
    }

    fn base64(self) -> &'static Base64 {
        if self == Encoding::Base64Url { &base64_simd::URL_SAFE_NO_PAD } else { &base64_simd::STANDARD }
    }

    /// Bytes that are borrowed keep their string alive.
    pub fn encode(self, cx: &mut Realm, text: JsString) -> Result<Cow<'static, [u8]>> {
        check_text(cx, text.len()).map(|()| self.encode_units(text.units(cx)))
    }

    fn encode_units(self, text: Units<'_>) -> Cow<'_, [u8]> {
        let low_bytes = || match text {
            Units::Latin1(bytes) => Cow::Borrowed(bytes),
            Units::Utf16(units) => units.iter().map(|&unit| unit as u8).collect(),
        };
        match self {
            Encoding::Utf8 => match text.to_utf8() {
                Cow::Borrowed(text) => text.as_bytes().into(),
                Cow::Owned(text) => text.into_bytes().into(),
            },
            Encoding::Utf16 => text.iter().flat_map(u16::to_le_bytes).collect(),
            Encoding::Latin1 | Encoding::Ascii => low_bytes(),
            Encoding::Hex => {
                let (letters, digit) = (low_bytes(), |letter: u8| HEX_VALUES[usize::from(letter)]);
                let mut bytes = Vec::with_capacity(letters.len() / 2);
                bytes.extend(
                    letters
                        .as_chunks()
                        .0
                        .iter()
                        .map_while(|&[high, low]| Some(digit(high)? << 4 | digit(low)?)),
                );
                bytes.into()
            }
            Encoding::Base64 | Encoding::Base64Url => {
                let letters = low_bytes();
                self.base64().decode_to_vec(&letters).unwrap_or_else(|_| decode_leniently(&letters)).into()
            }
        }
    }

    pub fn decode(self, cx: &mut Realm, bytes: &[u8]) -> Result<Value> {
        match self {
            Encoding::Latin1 => units_value(cx, Units::Latin1(bytes)),
            Encoding::Utf8 | Encoding::Ascii if bytes.is_ascii() => units_value(cx, Units::Latin1(bytes)),
            Encoding::Utf8 => {
                let text = simdutf8::basic::from_utf8(bytes)
                    .map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from);
                text_value(cx, &text)
            }
            Encoding::Ascii => {
                units_value(cx, Units::Latin1(&Vec::from_iter(bytes.iter().map(|byte| byte & 0x7F))))
            }
            Encoding::Utf16 => {
                let units = Vec::from_iter(bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)));
                units_value(cx, Units::Utf16(&units))
            }
            Encoding::Hex => hex_text(cx, bytes),
            Encoding::Base64 | Encoding::Base64Url => {
                let length = self.base64().encoded_length(bytes.len());
                cx.string_with(length, |text| _ = self.base64().encode(bytes, Out::from_slice(text)))
                    .map(Value::from)
            }
        }
    }
}

static HEX_VALUES: [Option<u8>; 256] = {
    let (mut values, mut letter) = ([None; 256], 0);
    while letter < 128 {
        if let Some(value) = (letter as u8 as char).to_digit(16) {
            values[letter] = Some(value as u8);
        }
        letter += 1;
    }
    values
};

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

/// Skips what is not a digit, stops at the padding, and drops the bits that are left over.
fn decode_leniently(letters: &[u8]) -> Vec<u8> {
    let (mut bytes, mut bits, mut count) = (Vec::with_capacity(letters.len() / 4 * 3 + 2), 0, 0);
    for digit in letters.iter().copied().take_while(|&letter| letter != b'=').filter_map(base64_digit) {
        (bits, count) = (bits << 6 | digit, count + 6);
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
    bytes
}
