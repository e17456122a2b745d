//! A borrowed view of a string's code units.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::ops::Range;

/// Code units, a byte each where all fit one. `Utf16` does not imply that any unit is wide.
#[derive(Clone, Copy, Debug)]
pub enum Units<'a> {
    Latin1(&'a [u8]),
    Utf16(&'a [u16]),
}

impl<'a> Units<'a> {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Units::Latin1(bytes) => bytes.len(),
            Units::Utf16(units) => units.len(),
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<u16> {
        match self {
            Units::Latin1(bytes) => bytes.get(index).map(|&byte| byte.into()),
            Units::Utf16(units) => units.get(index).copied(),
        }
    }

    #[inline]
    pub fn slice(self, range: Range<usize>) -> Units<'a> {
        match self {
            Units::Latin1(bytes) => Units::Latin1(&bytes[range]),
            Units::Utf16(units) => Units::Utf16(&units[range]),
        }
    }

    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator + Clone + 'a {
        (0..self.len()).map(move |index| match self {
            Units::Latin1(bytes) => bytes[index].into(),
            Units::Utf16(units) => units[index],
        })
    }

    pub fn fits_latin1(self) -> bool {
        match self {
            Units::Latin1(_) => true,
            Units::Utf16(units) => units.iter().all(|&unit| unit <= 0xFF),
        }
    }

    /// The same text, if it is stored as bytes and all ASCII.
    pub fn as_ascii(self) -> Option<&'a str> {
        match self {
            Units::Latin1(bytes) if bytes.is_ascii() => str::from_utf8(bytes).ok(),
            _ => None,
        }
    }

    /// Whether this is exactly `text`.
    pub fn is(self, text: &str) -> bool {
        self.iter().eq(text.encode_utf16())
    }

    /// The array index that this spells in canonical form.
    #[inline]
    pub fn as_array_index(self) -> Option<u32> {
        let digit = |unit: u16| Some(u64::from(unit.wrapping_sub(b'0'.into()))).filter(|&digit| digit < 10);
        if self.len() > 10 || digit(self.get(0)?)? == 0 && self.len() > 1 {
            return None;
        }
        let index = self.iter().try_fold(0, |index, unit| Some(index * 10 + digit(unit)?))?;
        u32::try_from(index).ok().filter(|&index| index != u32::MAX)
    }
}

impl PartialEq for Units<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Units::Latin1(left), Units::Latin1(right)) => left == right,
            (Units::Utf16(left), Units::Utf16(right)) => left == right,
            _ => self.len() == other.len() && self.iter().eq(other.iter()),
        }
    }
}

impl Eq for Units<'_> {}

impl Ord for Units<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Units::Latin1(left), Units::Latin1(right)) => left.cmp(right),
            _ => self.iter().cmp(other.iter()),
        }
    }
}

impl PartialOrd for Units<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Lone surrogates become U+FFFD.
impl fmt::Display for Units<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_ascii() {
            Some(text) => f.write_str(text),
            None => char::decode_utf16(self.iter())
                .try_for_each(|decoded| f.write_char(decoded.unwrap_or(char::REPLACEMENT_CHARACTER))),
        }
    }
}
