//! A regular expression's flags.

use std::fmt;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Flags(u8);

/// The letter and the property of each flag, from the lowest bit up.
pub const NAMES: [(char, &str); 8] = [
    ('d', "hasIndices"),
    ('g', "global"),
    ('i', "ignoreCase"),
    ('m', "multiline"),
    ('s', "dotAll"),
    ('u', "unicode"),
    ('v', "unicodeSets"),
    ('y', "sticky"),
];

impl Flags {
    pub const HAS_INDICES: u8 = 1;
    pub const GLOBAL: u8 = 2;
    pub const IGNORE_CASE: u8 = 4;
    pub const MULTILINE: u8 = 8;
    pub const DOT_ALL: u8 = 16;
    pub const UNICODE: u8 = 32;
    pub const UNICODE_SETS: u8 = 64;
    pub const STICKY: u8 = 128;
    /// Either of the flags that make a surrogate pair one character.
    pub const CODE_POINTS: u8 = Self::UNICODE | Self::UNICODE_SETS;

    pub fn parse(letters: impl IntoIterator<Item = u16>) -> Option<Flags> {
        let mut bits = 0;
        for letter in letters {
            let bit = 1 << NAMES.iter().position(|name| name.0 as u16 == letter)?;
            if bits & bit != 0 {
                return None;
            }
            bits |= bit;
        }
        (bits & Self::CODE_POINTS != Self::CODE_POINTS).then_some(Flags(bits))
    }

    /// Whether any of `flags` is set.
    pub fn has(self, flags: u8) -> bool {
        self.0 & flags != 0
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().enumerate().filter(|(bit, _)| self.has(1 << bit)).try_for_each(|(_, name)| name.0.fmt(f))
    }
}
