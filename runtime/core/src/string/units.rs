//! A borrowed view of a string's code units.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;

use encoding_rs::mem;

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

    /// The code point at an index, which may be a lone surrogate, and how many units it takes.
    #[inline(always)]
    pub fn code_point_at(self, index: usize) -> Option<(u32, usize)> {
        Some(match self.get(index)? {
            lead @ 0xD800..0xDC00 if let Some(trail @ 0xDC00..0xE000) = self.get(index + 1) => {
                (0x10000 + (u32::from(lead & 0x3FF) << 10 | u32::from(trail & 0x3FF)), 2)
            }
            unit => (unit.into(), 1),
        })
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
            Units::Utf16(units) => mem::is_utf16_latin1(units),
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
    #[inline]
    pub fn is(self, text: &str) -> bool {
        match self {
            Units::Latin1(bytes) if text.is_ascii() => bytes == text.as_bytes(),
            _ => self.iter().eq(text.encode_utf16()),
        }
    }

    /// Lone surrogates become U+FFFD.
    pub fn to_utf8(self) -> Cow<'a, str> {
        if let Some(text) = self.as_ascii() {
            return text.into();
        }
        let mut text = "\0".repeat(3 * self.len());
        let length = match self {
            Units::Latin1(bytes) => mem::convert_latin1_to_str(bytes, &mut text),
            Units::Utf16(units) => mem::convert_utf16_to_str(units, &mut text),
        };
        text.truncate(length);
        text.into()
    }

    /// The position of the first lone surrogate, or else the length.
    pub fn well_formed_length(self) -> usize {
        match self {
            Units::Latin1(bytes) => bytes.len(),
            Units::Utf16(units) => mem::utf16_valid_up_to(units),
        }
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

/// Most text is so short that a call of `memcmp` would cost more than the comparison.
#[inline(always)]
fn are_equal(left: &[u8], right: &[u8]) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(bytes: &[u8]) -> [Option<&[u8; N]>; 2] {
        [bytes.first_chunk(), bytes.last_chunk()]
    }
    left.len() == right.len()
        && match left.len() {
            0 => true,
            length @ 1..4 => [0, length / 2, length - 1].into_iter().all(|at| left[at] == right[at]),
            4..8 => ends::<4>(left) == ends(right),
            8..=16 => ends::<8>(left) == ends(right),
            _ => left == right,
        }
}

impl PartialEq for Units<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Units::Latin1(left), Units::Latin1(right)) => are_equal(left, right),
            (Units::Utf16(left), Units::Utf16(right)) => left == right,
            _ => self.len() == other.len() && self.iter().eq(other.iter()),
        }
    }
}

impl Eq for Units<'_> {}

impl Ord for Units<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Units::Latin1([left, ..]), Units::Latin1([right, ..])) if left != right => left.cmp(right),
            (Units::Latin1(left), Units::Latin1(right)) => left.cmp(right),
            (Units::Utf16(left), Units::Utf16(right)) => left.cmp(right),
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
        f.write_str(&self.to_utf8())
    }
}
