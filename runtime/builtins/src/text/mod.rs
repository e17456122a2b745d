//! Algorithms on code units that several built-ins share.

pub mod search;
pub mod substitution;

use std::borrow::Cow;
use std::ops::Range;

use jsmelt_core::{Units, number};

/// A Latin-1 or UTF-16 code unit.
pub trait Unit: Copy + Eq + Into<u16> + 'static {
    fn position(units: &[Self], wanted: u16) -> Option<usize>;
    fn view(units: &[Self]) -> Units<'_>;
}

impl Unit for u8 {
    #[inline]
    fn position(units: &[u8], wanted: u16) -> Option<usize> {
        let wanted = u8::try_from(wanted).ok()?;
        if units.len() < 16 {
            units.iter().position(|&unit| unit == wanted)
        } else {
            memchr::memchr(wanted, units)
        }
    }

    fn view(units: &[u8]) -> Units<'_> {
        Units::Latin1(units)
    }
}

impl Unit for u16 {
    #[inline]
    fn position(units: &[u16], wanted: u16) -> Option<usize> {
        jsmelt_regex::Unit::find_any(units, [wanted; 3])
    }

    fn view(units: &[u16]) -> Units<'_> {
        Units::Utf16(units)
    }
}

/// Evaluates `$body` with `$slice` bound to the units at their own width.
macro_rules! with_slice {
    ($units:expr, |$slice:ident| $body:expr) => {
        match $units {
            jsmelt_core::Units::Latin1($slice) => $body,
            jsmelt_core::Units::Utf16($slice) => $body,
        }
    };
}
pub(crate) use with_slice;

/// The first occurrence at or after `from`.
#[inline]
pub fn find(haystack: Units, needle: Units, from: usize) -> Option<usize> {
    if let (Units::Latin1(haystack), Units::Latin1(&[byte])) = (haystack, needle) {
        return Some(from + Unit::position(haystack.get(from..)?, byte.into())?);
    }
    find_text(haystack, needle, from)
}

fn find_text(haystack: Units, needle: Units, from: usize) -> Option<usize> {
    with_slice!(haystack, |haystack| with_slice!(needle, |needle| search::find(haystack, needle, from)))
}

/// The last occurrence that starts at or before `from`.
pub fn find_last(haystack: Units, needle: Units, from: usize) -> Option<usize> {
    if let (Units::Latin1(haystack), Units::Latin1(&[byte])) = (haystack, needle) {
        return memchr::memrchr(byte, &haystack[..haystack.len().min(from.saturating_add(1))]);
    }
    with_slice!(haystack, |haystack| with_slice!(needle, |needle| search::find_last(haystack, needle, from)))
}

#[inline]
pub fn matches_at(haystack: Units, needle: Units, at: usize) -> bool {
    at + needle.len() <= haystack.len() && haystack.slice(at..at + needle.len()) == needle
}

/// The part of `units` that is left when white space is cut from the chosen ends.
#[inline]
pub fn trimmed(units: Units, start: bool, end: bool) -> Range<usize> {
    with_slice!(units, |units| {
        let first = units.iter().take_while(|&&unit| start && number::is_space(Into::into(unit))).count();
        first
            ..units.len()
                - units[first..]
                    .iter()
                    .rev()
                    .take_while(|&&unit| end && number::is_space(Into::into(unit)))
                    .count()
    })
}

pub fn to_utf16(units: Units<'_>) -> Cow<'_, [u16]> {
    match units {
        Units::Latin1(bytes) => bytes.iter().map(|&byte| u16::from(byte)).collect(),
        Units::Utf16(units) => units.into(),
    }
}

/// The units as bytes, for a parser of ASCII: any unit past Latin-1 becomes 0xFF.
pub fn to_bytes(units: Units<'_>) -> Cow<'_, [u8]> {
    match units {
        Units::Latin1(bytes) => bytes.into(),
        Units::Utf16(units) => units.iter().map(|&unit| unit.min(0xFF) as u8).collect(),
    }
}

/// Applies `convert` to each stretch of well-formed text, and keeps the lone surrogates between.
pub fn map_well_formed(mut units: Units, convert: impl Fn(&str) -> String) -> Vec<u16> {
    let mut result = Vec::with_capacity(units.len());
    while !units.is_empty() {
        let length = units.well_formed_length();
        result.extend(convert(&units.slice(0..length).to_utf8()).encode_utf16());
        result.extend(units.get(length));
        units = units.slice(units.len().min(length + 1)..units.len());
    }
    result
}

/// Fills with a pattern over and over. Doubling the filled part takes a few large copies, whatever its length.
pub fn fill_with(bytes: &mut [u8], pattern: &[u8]) {
    let mut filled = pattern.len().min(bytes.len());
    if let &[byte] = pattern {
        return bytes.fill(byte);
    }
    bytes[..filled].copy_from_slice(&pattern[..filled]);
    while (1..bytes.len()).contains(&filled) {
        bytes.copy_within(..filled.min(bytes.len() - filled), filled);
        filled *= 2;
    }
}
