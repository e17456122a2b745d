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
        units.iter().position(|&unit| unit == wanted)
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
pub fn find(haystack: Units, needle: Units, from: usize) -> Option<usize> {
    with_slice!(haystack, |haystack| with_slice!(needle, |needle| search::find(haystack, needle, from)))
}

/// The last occurrence that starts at or before `from`.
pub fn find_last(haystack: Units, needle: Units, from: usize) -> Option<usize> {
    with_slice!(haystack, |haystack| with_slice!(needle, |needle| search::find_last(haystack, needle, from)))
}

pub fn matches_at(haystack: Units, needle: Units, at: usize) -> bool {
    at + needle.len() <= haystack.len() && haystack.slice(at..at + needle.len()) == needle
}

/// The part of `units` that is left when white space is cut from the chosen ends.
pub fn trimmed(units: Units, start: bool, end: bool) -> Range<usize> {
    let first = units.iter().take_while(|&unit| start && number::is_space(unit)).count();
    let cut = units
        .slice(first..units.len())
        .iter()
        .rev()
        .take_while(|&unit| end && number::is_space(unit))
        .count();
    first..units.len() - cut
}

/// The code point at `index`, which may be a lone surrogate, and how many units it takes.
#[inline]
pub fn code_point_at(units: Units, index: usize) -> Option<(u32, usize)> {
    Some(match (units.get(index)?, units.get(index + 1)) {
        (high @ 0xD800..0xDC00, Some(low @ 0xDC00..0xE000)) => {
            (0x10000 + (u32::from(high & 0x3FF) << 10 | u32::from(low & 0x3FF)), 2)
        }
        (unit, _) => (unit.into(), 1),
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
pub fn map_well_formed(units: Units, convert: impl Fn(&str) -> String) -> Vec<u16> {
    let mut result = Vec::with_capacity(units.len());
    let mut stretch = String::new();
    for decoded in char::decode_utf16(units.iter()) {
        match decoded {
            Ok(character) => stretch.push(character),
            Err(lone) => {
                result.extend(convert(&std::mem::take(&mut stretch)).encode_utf16());
                result.push(lone.unpaired_surrogate());
            }
        }
    }
    result.extend(convert(&stretch).encode_utf16());
    result
}
