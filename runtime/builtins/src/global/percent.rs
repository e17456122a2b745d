//! Percent-encoding, for the URI functions and for `escape`.

use jsmelt_core::Units;

/// Punctuation that no URI function encodes.
const MARKS: &[u8] = b"-_.!~*'()";
/// Punctuation that separates the parts of a URI.
pub const DELIMITERS: &[u8] = b";/?:@&=+$,#";

/// For one unit.
pub const LONGEST_ESCAPE: usize = 9;

/// The most that any of these functions encodes a unit in.
pub fn most_bytes(unit: u16) -> usize {
    match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii_alphanumeric() => 1,
        Ok(byte) if byte.is_ascii() => 3,
        _ => LONGEST_ESCAPE,
    }
}

/// Which ASCII characters are letters, digits or among `others`.
fn kept_set(others: &[&[u8]]) -> [bool; 256] {
    let mut set = const { jsmelt_regex::machine::table(&[(b'0', b'9'), (b'A', b'Z'), (b'a', b'z')]) };
    others.iter().copied().flatten().for_each(|&byte| set[usize::from(byte)] = true);
    set
}

fn push_hex(text: &mut Vec<u8>, prefix: &[u8], byte: u8) {
    text.extend_from_slice(prefix);
    text.extend([byte >> 4, byte & 15].map(|digit| b"0123456789ABCDEF"[usize::from(digit)]));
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
pub fn encode_uri(units: Units, kept: &[u8]) -> Option<Vec<u8>> {
    let (kept, mut encoded) = (kept_set(&[MARKS, kept]), Vec::with_capacity(units.len() * 3 / 2));
    for byte in (units.well_formed_length() == units.len()).then(|| units.to_utf8())?.bytes() {
        if kept[usize::from(byte)] { encoded.push(byte) } else { push_hex(&mut encoded, b"%", byte) }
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

pub fn escape(units: Units) -> Vec<u8> {
    let (kept, mut escaped) = (kept_set(&[b"@*_+-./"]), Vec::with_capacity(units.len() * 3 / 2));
    for [high, low] in units.iter().map(u16::to_be_bytes) {
        match high {
            0 if kept[usize::from(low)] => escaped.push(low),
            0 => push_hex(&mut escaped, b"%", low),
            _ => [(&b"%u"[..], high), (b"", low)]
                .into_iter()
                .for_each(|(prefix, byte)| push_hex(&mut escaped, prefix, byte)),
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
