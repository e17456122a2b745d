//! Percent-encoding, for the URI functions and for `escape`.

use std::fmt::Write;

/// Punctuation that no URI function encodes.
const MARKS: &[u8] = b"-_.!~*'()";
/// Punctuation that separates the parts of a URI.
pub const DELIMITERS: &[u8] = b";/?:@&=+$,#";

fn is_in(set: &[u8], code: u32) -> bool {
    u8::try_from(code).is_ok_and(|byte| set.contains(&byte))
}

/// The value of the `count` hexadecimal digits that `units` starts with.
fn hex_prefix(units: &[u16], count: usize) -> Option<u16> {
    let digit = |unit: u16| char::from_u32(unit.into())?.to_digit(16);
    units.get(..count)?.iter().try_fold(0, |value, &unit| Some(value << 4 | digit(unit)? as u16))
}

fn escaped_byte(units: &[u16]) -> Option<u8> {
    hex_prefix(units.strip_prefix(&[u16::from(b'%')])?, 2).map(|byte| byte as u8)
}

/// Fails on a lone surrogate.
pub fn encode_uri(units: &[u16], kept: &[u8]) -> Option<String> {
    let mut encoded = String::with_capacity(units.len());
    for character in char::decode_utf16(units.iter().copied()) {
        let character = character.ok()?;
        if character.is_ascii_alphanumeric()
            || is_in(MARKS, character.into())
            || is_in(kept, character.into())
        {
            encoded.push(character);
        } else {
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                write!(encoded, "%{byte:02X}").ok()?;
            }
        }
    }
    Some(encoded)
}

/// Leaves the escapes of `kept` as they are. Fails unless the escapes spell UTF-8.
pub fn decode_uri(mut units: &[u16], kept: &[u8]) -> Option<Vec<u16>> {
    let mut decoded = Vec::with_capacity(units.len());
    while let Some(&unit) = units.first() {
        if unit != u16::from(b'%') {
            decoded.push(unit);
            units = &units[1..];
            continue;
        }
        let length = escaped_byte(units)?.leading_ones().max(1) as usize;
        let mut buffer = [0; 4];
        let bytes = buffer.get_mut(..length)?;
        for (index, byte) in bytes.iter_mut().enumerate() {
            *byte = escaped_byte(units.get(3 * index..)?)?;
        }
        if kept.contains(&bytes[0]) {
            decoded.extend(&units[..3]);
        } else {
            decoded.extend(str::from_utf8(bytes).ok()?.encode_utf16());
        }
        units = &units[3 * length..];
    }
    Some(decoded)
}

pub fn escape(units: &[u16]) -> String {
    let mut escaped = String::with_capacity(units.len());
    for &unit in units {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii_alphanumeric() || b"@*_+-./".contains(&byte) => {
                escaped.push(byte.into())
            }
            Ok(byte) => escaped += &format!("%{byte:02X}"),
            Err(_) => escaped += &format!("%u{unit:04X}"),
        }
    }
    escaped
}

pub fn unescape(mut units: &[u16]) -> Vec<u16> {
    let mut plain = Vec::with_capacity(units.len());
    while let Some(&first) = units.first() {
        let wide = units.strip_prefix(&[b'%'.into(), b'u'.into()]).and_then(|digits| hex_prefix(digits, 4));
        let (unit, length) = match (wide, escaped_byte(units)) {
            (Some(unit), _) => (unit, 6),
            (None, Some(byte)) => (byte.into(), 3),
            (None, None) => (first, 1),
        };
        plain.push(unit);
        units = &units[length..];
    }
    plain
}
