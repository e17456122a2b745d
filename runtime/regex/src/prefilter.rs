//! Rules out the places where no match can start, much faster than an attempt would.

use crate::follow::{END, Follow, Next, WIDE};
use crate::machine::holds;
use crate::program::{Assertion, Class};
use crate::set::CharSet;
use crate::tree::{Node, Tree, UNBOUNDED, Width};
use crate::unit::{Unit, position, splits_pair};

/// A bit for each of the first units of a match.
type Positions = u8;
/// Text that has a landmark more often than this, in a thousand units, is quicker to scan than to jump through.
const COMMONEST_LANDMARK: u32 = 30;
/// So is text no longer than this.
const LONGEST_SCANNED: usize = 16;
/// So many comparisons of a whole vector are quicker than a table.
const FEW: usize = 6;
/// Nested repeats could make the work on a prefix exponential.
const MOST_PREFIX_VISITS: u32 = 2000;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Anchor {
    None,
    Line,
    Input,
}

/// Every match has one of these units.
#[derive(Clone, Copy)]
struct Landmark {
    units: [u16; 3],
    /// How far into the match.
    offset: Width,
    frequency: u32,
}

pub struct Prefilter {
    anchor: Anchor,
    has_pairs: bool,
    /// For each Latin-1 unit and for all others: the positions of the prefix at which it cannot be.
    misfits: [Positions; WIDE + 1],
    /// At least 1, even if a match can be empty.
    prefix_length: usize,
    /// Whatever fits the prefix is a match.
    is_exact: bool,
    may_start_at_end: bool,
    least_width: usize,
    /// A match ends with the text, and starts at most this far before.
    reach: usize,
    landmark: Option<Landmark>,
    /// The prefix is one of these units, which need not differ.
    few: Option<[u8; FEW]>,
    /// The pattern starts with any number of these. Where it fails, it does so in the rest of that run too.
    leading_run: Option<Class>,
}

impl Prefilter {
    pub fn of(tree: &Tree) -> Prefilter {
        let (root, first, width) = (&tree.root, Follow::NOTHING.before(&tree.root).next, tree.root.width());
        let prefix_length = width.least.clamp(1, Positions::BITS) as usize;
        let mut prefix = Prefix { nexts: vec![Next::default(); prefix_length], visits: 0 };
        prefix.visit(root, 1);
        prefix.nexts[0] = first;
        let mut misfits = [Positions::MAX >> (Positions::BITS as usize - prefix_length); WIDE + 1];
        for (position, next) in prefix.nexts.iter().enumerate() {
            next.units()
                .chain(next.has(WIDE).then_some(WIDE))
                .for_each(|unit| misfits[unit] &= !(1 << position));
        }
        let is_narrow_set = |node: &Node| matches!(node, Node::Set(set) if set.highest() <= 0xFF);
        let terms = if let Node::Sequence(terms) = root { terms } else { std::slice::from_ref(root) };
        let leading_run = match root.leader() {
            Node::Repeat(repeat)
                if repeat.max == UNBOUNDED && !tree.has_back_reference && !tree.has_pairs =>
            {
                match &repeat.body {
                    Node::Set(set) => Some(Class::new(set.clone(), tree.is_wide)),
                    _ => None,
                }
            }
            _ => None,
        };
        let firsts: Vec<u8> = first.units().take(FEW + 1).map(|unit| unit as u8).collect();
        let are_few = prefix_length == 1 && !first.has(WIDE) && (1..=FEW).contains(&firsts.len());
        Prefilter {
            anchor: anchor(root),
            has_pairs: tree.has_pairs,
            misfits,
            prefix_length,
            is_exact: terms.len() == prefix_length && terms.iter().all(is_narrow_set),
            may_start_at_end: width.least == 0 && first.has(END),
            least_width: width.least as usize,
            reach: if ends_with_input(root) { width.most as usize } else { usize::MAX },
            landmark: landmark(root, width, first),
            few: are_few.then(|| std::array::from_fn(|index| firsts[index % firsts.len()])),
            leading_run,
        }
    }

    /// The length of the match at any candidate, if each is one.
    #[inline(always)]
    pub fn exact_length(&self) -> Option<usize> {
        self.is_exact.then_some(self.prefix_length)
    }

    #[inline(always)]
    pub fn first_candidate<U: Unit>(&self, text: &[U], start: usize, sticky: bool) -> Option<usize> {
        if self.anchor == Anchor::Input && start > 0 {
            None
        } else if sticky || self.anchor == Anchor::Input {
            self.fits(text, start).then_some(start)
        } else {
            self.search(text, start.max(text.len().saturating_sub(self.reach)), &mut None)
        }
    }

    /// The candidate after one that failed. `landmark_at` remembers the next landmark.
    #[inline]
    pub fn next_candidate<U: Unit>(
        &self,
        text: &[U],
        failed: usize,
        landmark_at: &mut Option<usize>,
    ) -> Option<usize> {
        if self.anchor == Anchor::Input {
            return None;
        }
        let skipped = self.leading_run.as_ref().map_or(0, |class| class.span(&text[failed..]));
        self.search(text, failed + skipped + 1, landmark_at)
    }

    #[inline(always)]
    fn misfits<U: Unit>(&self, unit: U) -> Positions {
        self.misfits[WIDE.min(unit.into().into())]
    }

    #[inline(always)]
    fn fits<U: Unit>(&self, text: &[U], at: usize) -> bool {
        match text.get(at..at + self.prefix_length) {
            Some(&[first, ..]) if self.misfits(first) & 1 != 0 => false,
            Some([_]) => true,
            Some(prefix) => prefix
                .iter()
                .enumerate()
                .all(|(position, &unit)| u32::from(self.misfits(unit)) & 1 << position == 0),
            None => self.may_start_at_end && at == text.len(),
        }
    }

    #[inline(always)]
    fn search<U: Unit>(&self, text: &[U], at: usize, landmark_at: &mut Option<usize>) -> Option<usize> {
        let is_simple = self.anchor == Anchor::None && !self.has_pairs;
        match text.len().checked_sub(at)? {
            // Matches often follow each other closely, or take nothing.
            _ if is_simple && self.prefix_length == 1 && self.fits(text, at) => Some(at),
            rest if is_simple && (self.landmark.is_none() || rest <= LONGEST_SCANNED) => self.scan(text, at),
            _ => self.jump(text, at, landmark_at),
        }
    }

    #[inline(never)]
    fn jump<U: Unit>(&self, text: &[U], mut at: usize, landmark_at: &mut Option<usize>) -> Option<usize> {
        while at + self.least_width <= text.len() {
            let mut is_pinned = false;
            if let Some(Landmark { units, offset, .. }) = self.landmark {
                let earliest = at + offset.least as usize;
                let known = landmark_at.filter(|&found| found >= earliest);
                let found = known.or_else(|| Some(earliest + U::find_any(text.get(earliest..)?, units)?))?;
                *landmark_at = Some(found);
                (at, is_pinned) =
                    (at.max(found.saturating_sub(offset.most as usize)), offset.least == offset.most);
            }
            if self.anchor == Anchor::Line && !holds(Assertion::LineStart, text, at) {
                at += next_line(&text[at..])?;
                continue;
            }
            let is_found = if is_pinned || self.anchor == Anchor::Line {
                self.fits(text, at)
            } else {
                at = self.scan(text, at)?;
                true
            };
            if is_found && !(self.has_pairs && splits_pair(text, at)) {
                return Some(at);
            }
            at += 1;
        }
        None
    }

    /// The first place that fits, by the shift-or algorithm, which tests all positions of the prefix at once.
    #[inline(never)]
    fn scan<U: Unit>(&self, text: &[U], mut at: usize) -> Option<usize> {
        if let (Some(few), Some(bytes)) = (self.few, U::as_latin1(&text[at..])) {
            let is_wanted = |byte: u8| few.iter().fold(false, |found, &wanted| found | (byte == wanted));
            return position(bytes, is_wanted)
                .map(|found| at + found)
                .or(self.may_start_at_end.then_some(text.len()));
        }
        let (mut failed, last) = (u32::MAX, 1 << (self.prefix_length - 1));
        let take = |failed: u32, &unit: &U| failed << 1 | u32::from(self.misfits(unit));
        // The bits above the last position are those that it had for the units before.
        for chunk in text[at..].as_chunks::<4>().0 {
            failed = chunk.iter().fold(failed, take);
            at += 4;
            let fitting = !failed & (15 * last);
            if fitting != 0 {
                return Some(at - fitting.ilog2() as usize - 1);
            }
        }
        let end = text[at..].iter().position(|unit| {
            failed = take(failed, unit);
            failed & last == 0
        });
        end.map(|end| at + end + 1 - self.prefix_length).or(self.may_start_at_end.then_some(text.len()))
    }
}

/// How far it is to the start of the next line.
fn next_line<U: Unit>(text: &[U]) -> Option<usize> {
    let end = match U::IS_WIDE {
        true => text.iter().position(|&unit| matches!(unit.into(), 0x0A | 0x0D | 0x2028 | 0x2029)),
        false => U::find_any(text, [0x0A, 0x0D, 0x0D]),
    };
    Some(end? + 1)
}

fn anchor(node: &Node) -> Anchor {
    match node.leader() {
        Node::Assert(Assertion::InputStart) => Anchor::Input,
        Node::Assert(Assertion::LineStart) => Anchor::Line,
        Node::Choice(alternatives) => {
            alternatives.iter().map(anchor).fold(Anchor::Input, |a, b| if a < b { a } else { b })
        }
        _ => Anchor::None,
    }
}

fn ends_with_input(node: &Node) -> bool {
    match node {
        Node::Assert(assertion) => *assertion == Assertion::InputEnd,
        Node::Capture { body, .. } => ends_with_input(body),
        Node::Sequence(terms) => terms.last().is_some_and(ends_with_input),
        Node::Choice(alternatives) => alternatives.iter().all(ends_with_input),
        _ => false,
    }
}

/// What can be at each of the first positions of a match.
struct Prefix {
    nexts: Vec<Next>,
    visits: u32,
}

impl Prefix {
    /// From the positions at which a node can start, gives those at which it can end. Each is a bit.
    fn visit(&mut self, node: &Node, starts: u32) -> u32 {
        let starts = starts & ((1 << self.nexts.len()) - 1);
        self.visits += 1;
        match node {
            _ if starts == 0 => 0,
            Node::Set(set) => {
                let of_pairs = if set.highest() > 0xFFFF { starts << 1 } else { 0 };
                self.allow(starts | of_pairs, Next::of(set.ranges()));
                (starts | of_pairs) << 1
            }
            Node::Sequence(terms) => terms.iter().fold(starts, |starts, term| self.visit(term, starts)),
            Node::Choice(alternatives) => {
                alternatives.iter().fold(0, |ends, it| ends | self.visit(it, starts))
            }
            Node::Capture { body, .. } => self.visit(body, starts),
            Node::Repeat(repeat) if self.visits < MOST_PREFIX_VISITS => {
                // After this many turns, any more take nothing or lie beyond the prefix.
                let turns = repeat.max.min(Positions::BITS + 1);
                let (mut reached, mut ends) = (starts, if repeat.min == 0 { starts } else { 0 });
                for turn in 1..=turns {
                    reached = self.visit(&repeat.body, reached);
                    ends |= if turn >= repeat.min.min(turns) { reached } else { 0 };
                }
                ends
            }
            Node::Repeat(_) | Node::BackReference { .. } => {
                let onward = u32::MAX << starts.trailing_zeros();
                self.allow(onward, Next::ANY);
                onward
            }
            Node::Look { .. } | Node::Assert(_) => starts,
        }
    }

    fn allow(&mut self, positions: u32, next: Next) {
        for (_, known) in self.nexts.iter_mut().enumerate().filter(|(at, _)| positions >> at & 1 != 0) {
            *known = *known | next;
        }
    }
}

/// A guess at how many of a thousand units of prose or code are this one.
fn frequency(unit: u16) -> u32 {
    match u8::try_from(unit).unwrap_or(0) {
        b' ' => 150,
        b'e' | b't' | b'a' | b'o' | b'i' | b'n' | b's' | b'r' => 55,
        b'j' | b'q' | b'x' | b'z' | b'k' | b'v' => 6,
        b'a'..=b'z' | b'\n' | b',' | b'.' | b'"' => 20,
        b'0'..=b'9' | b'(' | b')' | b'=' | b'-' | b'/' | b':' => 8,
        _ => 3,
    }
}

/// The rarest, if it is rare enough.
fn landmark(root: &Node, width: Width, first: Next) -> Option<Landmark> {
    fn offer(set: &CharSet, offset: Width, best: &mut Option<Landmark>) {
        let Some(units) = set.few() else { return };
        // One at no fixed offset only says whether to go on, so it counts for less.
        let spread = if offset.least == offset.most { 1 } else { 4 };
        let frequency = spread * set.members().map(|unit| frequency(unit as u16)).sum::<u32>();
        if frequency <= spread * COMMONEST_LANDMARK && best.is_none_or(|best| frequency < best.frequency) {
            *best = Some(Landmark { units, offset, frequency });
        }
    }
    fn visit(node: &Node, mut offset: Width, best: &mut Option<Landmark>) {
        match node {
            Node::Set(set) => offer(set, offset, best),
            Node::Sequence(terms) => terms.iter().for_each(|term| {
                visit(term, offset, best);
                offset = offset.then(term.width());
            }),
            Node::Capture { body, .. } => visit(body, offset, best),
            Node::Repeat(repeat) if repeat.min > 0 => visit(&repeat.body, offset, best),
            _ => {}
        }
    }
    let mut best = None;
    if width.least > 0 && !first.has(WIDE) {
        let ranges = Vec::from_iter(first.units().take(4).map(|unit| (unit as u32, unit as u32)));
        offer(&CharSet::of(&ranges), Width::default(), &mut best);
    }
    visit(root, Width::default(), &mut best);
    best
}
