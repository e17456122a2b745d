//! Sets of code units.

/// Inclusive ranges, in any order.
pub type Ranges = Vec<(u32, u32)>;

const LAST: u32 = 0x10FFFF;
pub const DIGITS: &[(u32, u32)] = &[(0x30, 0x39)];
pub const WORD: &[(u32, u32)] = &[(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
pub const LINE_TERMINATORS: &[(u32, u32)] = &[(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)];
pub const WHITE_SPACE: &[(u32, u32)] = &[
    (0x09, 0x0D),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x2000, 0x200A),
    (0x2028, 0x2029),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
    (0xFEFF, 0xFEFF),
];

pub fn complement(ranges: &[(u32, u32)]) -> Ranges {
    let mut sorted = ranges.to_vec();
    sorted.sort_unstable();
    let mut gaps = Vec::new();
    let mut next = 0;
    for (first, last) in sorted {
        if first > next {
            gaps.push((next, first - 1));
        }
        next = next.max(last + 1);
    }
    if next <= LAST {
        gaps.push((next, LAST));
    }
    gaps
}

pub fn single_unit(ranges: &[(u32, u32)]) -> Option<u16> {
    match *ranges {
        [(first, last)] if first == last => u16::try_from(first).ok(),
        _ => None,
    }
}

/// Adds the other case of every ASCII letter.
pub fn add_ascii_cases(ranges: &mut Ranges) {
    for (first, last) in ranges.clone() {
        for (low, high) in [(0x41, 0x5A), (0x61, 0x7A)] {
            if first <= high && last >= low {
                ranges.push((first.max(low) ^ 0x20, last.min(high) ^ 0x20));
            }
        }
    }
}

/// A set that answers for a Latin-1 unit with one load.
#[derive(Clone, PartialEq)]
pub struct UnitSet {
    latin1: [bool; 256],
    wide: Ranges,
}

impl UnitSet {
    pub fn new(ranges: &[(u32, u32)]) -> Self {
        let mut set = UnitSet { latin1: [false; 256], wide: Vec::new() };
        for &(first, last) in ranges {
            if first < 256 {
                set.latin1[first as usize..=last.min(255) as usize].fill(true);
            }
            if last >= 256 {
                set.wide.push((first.max(256), last));
            }
        }
        set
    }

    #[inline(always)]
    pub fn contains(&self, unit: u16) -> bool {
        match self.latin1.get(usize::from(unit)) {
            Some(&found) => found,
            None => self.wide.iter().any(|&(first, last)| (first..=last).contains(&unit.into())),
        }
    }

    /// May say yes wrongly where both sets reach past Latin-1.
    pub fn may_overlap(&self, other: &UnitSet) -> bool {
        let both_wide = !self.wide.is_empty() && !other.wide.is_empty();
        both_wide || self.latin1.iter().zip(&other.latin1).any(|(a, b)| a & b)
    }
}
