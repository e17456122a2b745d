//! Sets of characters, which are code points or code units as the flags say.

use smallvec::SmallVec;

/// Both ends are included.
pub type Range = (u32, u32);

pub const LAST: u32 = 0x10FFFF;
pub const DIGITS: &[Range] = &[(0x30, 0x39)];
pub const WORD: &[Range] = &[(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
pub const LINE_TERMINATORS: &[Range] = &[(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)];
pub const WHITE_SPACE: &[Range] = &[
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
/// The characters that UTF-16 spells with surrogates, alone or in pairs.
pub const WITH_SURROGATES: &[Range] = &[(0xD800, 0xDFFF), (0x10000, LAST)];

/// Its ranges are in order, and no two touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet(SmallVec<[Range; 2]>);

impl CharSet {
    pub fn single(character: u32) -> CharSet {
        CharSet(SmallVec::from_buf_and_len([(character, character); 2], 1))
    }

    /// The ranges may overlap, and come in any order.
    pub fn of(ranges: &[Range]) -> CharSet {
        let mut ranges = SmallVec::<[Range; 2]>::from_slice(ranges);
        if !ranges.is_sorted() {
            ranges.sort_unstable();
        }
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        CharSet(ranges)
    }

    pub fn ranges(&self) -> &[Range] {
        &self.0
    }

    pub fn members(&self) -> impl Iterator<Item = u32> {
        self.0.iter().flat_map(|&(first, last)| first..=last)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn highest(&self) -> u32 {
        self.0.last().map_or(0, |&(_, last)| last)
    }

    /// Its members, with the last repeated, if it has one to three and they are code units.
    pub fn few(&self) -> Option<[u16; 3]> {
        let (mut members, last) = (self.members(), u16::try_from(self.0.last()?.1).ok()?);
        let few = [(); 3].map(|()| members.next().map_or(last, |member| member as u16));
        members.next().is_none().then_some(few)
    }

    #[inline]
    pub fn contains(&self, character: u32) -> bool {
        let ranges = self.ranges();
        let position = ranges.partition_point(|&(_, last)| last < character);
        ranges.get(position).is_some_and(|&(first, _)| first <= character)
    }

    pub fn overlaps(&self, ranges: &[Range]) -> bool {
        ranges.iter().any(|&(low, high)| {
            self.0
                .get(self.0.partition_point(|&(_, last)| last < low))
                .is_some_and(|&(first, _)| first <= high)
        })
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        CharSet::of(&[self.ranges(), other.ranges()].concat())
    }

    pub fn complement(&self) -> CharSet {
        let starts = [0].into_iter().chain(self.0.iter().map(|&(_, last)| last + 1));
        let ends = self.0.iter().map(|&(first, _)| first).chain([LAST + 1]);
        CharSet(
            starts
                .zip(ends)
                .filter(|(start, end)| start < end)
                .map(|(start, end)| (start, end - 1))
                .collect(),
        )
    }

    pub fn intersection(&self, other: &CharSet) -> CharSet {
        self.complement().union(&other.complement()).complement()
    }

    pub fn without(&self, other: &CharSet) -> CharSet {
        self.complement().union(other).complement()
    }

    /// Drops the members above `highest`.
    pub fn up_to(mut self, highest: u32) -> CharSet {
        if self.highest() > highest {
            self.0.truncate(self.0.partition_point(|&(first, _)| first <= highest));
            self.0.last_mut().into_iter().for_each(|(_, last)| *last = highest.min(*last));
        }
        self
    }
}
