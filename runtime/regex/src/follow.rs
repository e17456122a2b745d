//! What the rest of a pattern needs at the place where it starts. That decides which choices are no choice at all.

use std::ops::{BitAnd, BitOr};

use crate::program::Assertion;
use crate::set::{self, CharSet};
use crate::tree::Node;
use crate::unit::{Unit, unit_at};

/// All units beyond Latin-1 count as this one.
pub const WIDE: usize = 256;
/// The end of the text.
pub const END: usize = 257;

/// A set of what may come next: Latin-1 units, [`WIDE`] and [`END`].
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Next([u64; 5]);

#[derive(Clone, Copy)]
pub struct Follow {
    pub next: Next,
    /// It matches whatever comes, so nothing before it is ever taken back.
    pub always: bool,
    /// It starts with `\b`.
    pub at_boundary: bool,
}

impl Next {
    pub const ANY: Next = Next([!0, !0, !0, !0, 3]);
    const AT_END: Next = Next([0, 0, 0, 0, 2]);

    pub fn of(ranges: &[set::Range]) -> Next {
        let mut words = [0; 5];
        for &(first, last) in ranges {
            let (first, last) = (WIDE.min(first as usize), WIDE.min(last as usize));
            for (index, word) in words.iter_mut().enumerate().take(last / 64 + 1).skip(first / 64) {
                *word |=
                    !0 << first.saturating_sub(64 * index) & !0 >> (64 * index + 63).saturating_sub(last);
            }
            if last == WIDE {
                break;
            }
        }
        Next(words)
    }

    #[inline(always)]
    pub fn has(&self, class: usize) -> bool {
        self.0[class / 64] >> (class % 64) & 1 != 0
    }

    /// Whether it has what comes at a place in some text.
    #[inline(always)]
    pub fn admits<U: Unit>(&self, text: &[U], at: usize) -> bool {
        self.has(unit_at(text, at).map_or(END, |unit| WIDE.min(unit.into())))
    }

    pub fn overlaps(self, other: Next) -> bool {
        self & other != Next::default()
    }

    /// The Latin-1 units that it has.
    pub fn units(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().take(4).enumerate().flat_map(|(index, word)| {
            let lose_lowest = |&rest: &u64| Some(rest & rest.wrapping_sub(1));
            let rests = std::iter::successors(Some(word), lose_lowest).take_while(|&rest| rest != 0);
            rests.map(move |rest| 64 * index + rest.trailing_zeros() as usize)
        })
    }

    fn outside(set: &CharSet) -> Next {
        Next::of(set.complement().ranges()) | Next::AT_END
    }
}

impl BitOr for Next {
    type Output = Next;

    fn bitor(self, other: Next) -> Next {
        Next(std::array::from_fn(|index| self.0[index] | other.0[index]))
    }
}

impl BitAnd for Next {
    type Output = Next;

    fn bitand(self, other: Next) -> Next {
        Next(std::array::from_fn(|index| self.0[index] & other.0[index]))
    }
}

impl Follow {
    /// At the end of the pattern, or of a lookaround.
    pub const NOTHING: Follow = Follow { next: Next::ANY, always: true, at_boundary: false };
    pub const UNKNOWN: Follow = Follow::needing(Next::ANY);

    pub const fn needing(next: Next) -> Follow {
        Follow { next, always: false, at_boundary: false }
    }

    pub fn or(self, other: Follow) -> Follow {
        let at_boundary = self.at_boundary && other.at_boundary;
        Follow { next: self.next | other.next, always: self.always || other.always, at_boundary }
    }

    /// What holds before a node, read forward, if this holds after it.
    pub fn before(self, node: &Node) -> Follow {
        let narrowed = |next: Next| Follow { next: self.next & next, always: false, ..self };
        match node {
            Node::Set(set) => Follow::needing(Next::of(set.ranges())),
            Node::Sequence(terms) => {
                // What follows a character has no say.
                let decisive = terms
                    .iter()
                    .position(|term| matches!(term, Node::Set(_)))
                    .map_or(terms.len(), |at| at + 1);
                terms[..decisive].iter().rfold(self, Follow::before)
            }
            Node::Choice(alternatives) => {
                alternatives.iter().map(|it| self.before(it)).reduce(Follow::or).unwrap_or(Follow::UNKNOWN)
            }
            Node::Capture { body, .. } => self.before(body),
            Node::Repeat(repeat) => {
                // The next character is for the first turn that takes one, or else for what follows.
                let turn = Follow::needing(Follow::needing(self.next).before(&repeat.body).next);
                if repeat.min == 0 { turn.or(self) } else { turn }
            }
            Node::Look { body, behind: false, negated: false } => narrowed(Follow::NOTHING.before(body).next),
            Node::Look { body, behind: false, negated: true } if let Node::Set(set) = &**body => {
                narrowed(Next::outside(set))
            }
            Node::Assert(Assertion::InputEnd) => narrowed(Next::AT_END),
            Node::Assert(Assertion::LineEnd) => narrowed(Next::of(set::LINE_TERMINATORS) | Next::AT_END),
            Node::Assert(Assertion::WordBoundary) => Follow { at_boundary: true, ..narrowed(Next::ANY) },
            Node::Look { .. } | Node::Assert(_) => narrowed(Next::ANY),
            Node::BackReference { .. } => Follow::UNKNOWN,
        }
    }
}
