//! A parsed pattern. The flags have done their work on it: a set has every case of its members.

use std::ops::Range;

use crate::program::Assertion;
use crate::set::CharSet;

/// The `max` of a repeat that has none.
pub const UNBOUNDED: u32 = u32::MAX;

pub struct Tree {
    pub root: Node,
    /// Includes group 0, the whole match.
    pub group_count: usize,
    pub is_wide: bool,
    /// Whether the text may have surrogate pairs that count as one character.
    pub has_pairs: bool,
    pub has_back_reference: bool,
}

pub enum Node {
    /// One character. The empty set never matches.
    Set(CharSet),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Capture {
        group: u32,
        body: Box<Node>,
    },
    Repeat(Box<Repeat>),
    Look {
        body: Box<Node>,
        behind: bool,
        negated: bool,
    },
    Assert(Assertion),
    /// Several groups can have one name, but at most one of them takes part in a match.
    BackReference {
        groups: Box<[u32]>,
        ignore_case: Option<Cases>,
    },
}

pub struct Repeat {
    pub body: Node,
    pub min: u32,
    pub max: u32,
    pub greedy: bool,
    /// Those inside the body.
    pub groups: Range<u32>,
}

/// Which characters the `i` flag takes for the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cases {
    Uppercase,
    /// With the `u` or `v` flag.
    Folded,
}

/// The least and the most code units that something spans. Both stop at [`UNBOUNDED`].
#[derive(Clone, Copy, Default)]
pub struct Width {
    pub least: u32,
    pub most: u32,
}

impl Width {
    pub fn then(self, next: Width) -> Width {
        Width { least: self.least.saturating_add(next.least), most: self.most.saturating_add(next.most) }
    }
}

impl Node {
    pub const EMPTY: Node = Node::Sequence(Vec::new());

    pub fn never_matches(&self) -> bool {
        matches!(self, Node::Set(set) if set.is_empty())
    }

    pub fn width(&self) -> Width {
        match self {
            Node::Set(set) => Width { least: 1, most: if set.highest() > 0xFFFF { 2 } else { 1 } },
            Node::Sequence(terms) => terms.iter().map(Node::width).fold(Width::default(), Width::then),
            Node::Choice(alternatives) => {
                let either =
                    |a: Width, b: Width| Width { least: a.least.min(b.least), most: a.most.max(b.most) };
                alternatives.iter().map(Node::width).reduce(either).unwrap_or_default()
            }
            Node::Capture { body, .. } => body.width(),
            Node::Repeat(repeat) => {
                let Width { least, most } = repeat.body.width();
                Width { least: least.saturating_mul(repeat.min), most: most.saturating_mul(repeat.max) }
            }
            Node::Look { .. } | Node::Assert(_) => Width::default(),
            Node::BackReference { .. } => Width { least: 0, most: UNBOUNDED },
        }
    }

    /// What every match starts with, once the groups around it are opened.
    pub fn leader(&self) -> &Node {
        match self {
            Node::Capture { body, .. } => body.leader(),
            Node::Sequence(terms) => terms.first().map_or(self, Node::leader),
            _ => self,
        }
    }
}
