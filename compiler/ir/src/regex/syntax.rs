//! Parses the subset of patterns that the compact matcher runs. `None` means "ask regress".

use std::ops::Range;

use super::Flags;
use super::landmark::Width;
use super::set::{self, Ranges};

const MAX_DEPTH: u32 = 64;

#[derive(Clone, Copy, Debug)]
pub enum Assertion {
    InputStart,
    InputEnd,
    LineStart,
    LineEnd,
    WordBoundary,
    NotWordBoundary,
}

pub enum Node {
    /// One unit out of a set.
    Set(Ranges),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Capture {
        group: u32,
        body: Box<Node>,
    },
    /// `groups` are the captures inside `body`.
    Repeat {
        body: Box<Node>,
        min: u32,
        max: u32,
        greedy: bool,
        groups: Range<u32>,
    },
    Lookahead {
        body: Box<Node>,
        negated: bool,
    },
    Assert(Assertion),
    BackReference(u32),
    /// Moves back by this many units. It starts each alternative of a lookbehind.
    Retreat(u32),
}

/// Gives the Latin-1 members of an escape such as `\p{L}`, if it is valid and they are known.
pub type Properties = fn(&[u16]) -> Option<Ranges>;

pub struct Pattern {
    pub root: Node,
    /// Includes group 0, the whole match.
    pub group_count: u32,
    pub names: Vec<(String, usize)>,
    pub has_property: bool,
}

pub fn parse(source: &[u16], flags: Flags, properties: Properties) -> Option<Pattern> {
    let unicode = flags.has(Flags::UNICODE);
    if flags.has(Flags::UNICODE_SETS) || (unicode && flags.has(Flags::IGNORE_CASE)) {
        return None;
    }
    let mut parser = Parser {
        rest: source,
        flags,
        unicode,
        depth: 0,
        group_count: 1,
        highest_reference: 0,
        names: Vec::new(),
        properties,
        has_property: false,
    };
    let root = parser.choice()?;
    let complete = parser.rest.is_empty() && parser.highest_reference < parser.group_count;
    let Parser { group_count, names, has_property, .. } = parser;
    complete.then_some(Pattern { root, group_count, names, has_property })
}

/// The number of a pattern's groups, and their names, if it is of this subset and so valid.
pub fn groups(source: &[u16], flags: Flags, properties: Properties) -> Option<(usize, Vec<(String, usize)>)> {
    parse(source, flags, properties).map(|pattern| (pattern.group_count as usize, pattern.names))
}

struct Parser<'a> {
    rest: &'a [u16],
    flags: Flags,
    unicode: bool,
    depth: u32,
    group_count: u32,
    highest_reference: u32,
    names: Vec<(String, usize)>,
    properties: Properties,
    has_property: bool,
}

/// What an escape or a member of a class stands for.
enum Member {
    Unit(u32),
    Class(Ranges),
}

impl Parser<'_> {
    /// The next unit, with every unit past ASCII shown as 0x80.
    fn peek(&self) -> Option<u8> {
        self.rest.first().map(|&unit| unit.min(0x80) as u8)
    }

    fn next(&mut self) -> Option<u32> {
        self.rest.split_off_first().map(|&unit| unit.into())
    }

    /// `text` is ASCII.
    #[inline(always)]
    fn eat(&mut self, text: &str) -> bool {
        let matches = |start: &[u16]| start.iter().zip(text.bytes()).all(|(&unit, byte)| unit == byte.into());
        let found = self.rest.get(..text.len()).is_some_and(matches);
        if found {
            self.rest = &self.rest[text.len()..];
        }
        found
    }

    fn expect(&mut self, text: &str) -> Option<()> {
        self.eat(text).then_some(())
    }

    fn digit(&mut self, radix: u32) -> Option<u32> {
        let digit = char::from(self.peek()?).to_digit(radix)?;
        self.next();
        Some(digit)
    }

    fn decimal(&mut self) -> Option<u32> {
        let mut value = self.digit(10)?;
        while let Some(digit) = self.digit(10) {
            value = value.saturating_mul(10).saturating_add(digit);
        }
        Some(value)
    }

    fn hex(&mut self, count: usize) -> Option<u32> {
        (0..count).try_fold(0, |value, _| Some(value * 16 + self.digit(16)?))
    }

    fn choice(&mut self) -> Option<Node> {
        let mut alternatives = vec![self.sequence()?];
        while self.eat("|") {
            alternatives.push(self.sequence()?);
        }
        if alternatives.len() == 1 {
            return alternatives.pop();
        }
        let as_set = |node: &Node| if let Node::Set(ranges) = node { Some(ranges.clone()) } else { None };
        let sets: Option<Vec<Ranges>> = alternatives.iter().map(as_set).collect();
        Some(sets.map_or(Node::Choice(alternatives), |sets| Node::Set(sets.concat())))
    }

    fn sequence(&mut self) -> Option<Node> {
        let mut terms = Vec::new();
        while !matches!(self.peek(), None | Some(b'|' | b')')) {
            let first_group = self.group_count;
            terms.push(match self.assertion() {
                Some(assertion) => Node::Assert(assertion),
                None => {
                    let atom = self.atom()?;
                    self.quantified(atom, first_group)?
                }
            });
        }
        if terms.len() == 1 { terms.pop() } else { Some(Node::Sequence(terms)) }
    }

    fn assertion(&mut self) -> Option<Assertion> {
        let multiline = self.flags.has(Flags::MULTILINE);
        if self.eat("^") {
            Some(if multiline { Assertion::LineStart } else { Assertion::InputStart })
        } else if self.eat("$") {
            Some(if multiline { Assertion::LineEnd } else { Assertion::InputEnd })
        } else if self.eat("\\b") {
            Some(Assertion::WordBoundary)
        } else {
            self.eat("\\B").then_some(Assertion::NotWordBoundary)
        }
    }

    /// Reads `{n}`, `{n,}` or `{n,m}`, or else nothing.
    fn braces(&mut self) -> Option<(u32, u32)> {
        let start = self.rest;
        let bounds = self.expect("{").and_then(|()| {
            let min = self.decimal()?;
            let max = if self.eat(",") { self.decimal().unwrap_or(u32::MAX) } else { min };
            self.eat("}").then_some((min, max))
        });
        if bounds.is_none() {
            self.rest = start;
        }
        bounds
    }

    fn quantified(&mut self, atom: Node, first_group: u32) -> Option<Node> {
        let symbols = [("*", (0, u32::MAX)), ("+", (1, u32::MAX)), ("?", (0, 1))];
        let symbol = symbols.into_iter().find(|(symbol, _)| self.eat(symbol)).map(|(_, bounds)| bounds);
        let Some((min, max)) = symbol.or_else(|| self.braces()) else { return Some(atom) };
        if min > max || matches!(atom, Node::Lookahead { .. }) {
            return None;
        }
        let greedy = !self.eat("?");
        Some(Node::Repeat { body: Box::new(atom), min, max, greedy, groups: first_group..self.group_count })
    }

    fn atom(&mut self) -> Option<Node> {
        if self.eat("(") {
            return self.group();
        }
        if self.eat("[") {
            return self.class();
        }
        if self.eat(".") {
            let excluded = if self.flags.has(Flags::DOT_ALL) { &[] } else { set::LINE_TERMINATORS };
            return Some(Node::Set(set::complement(excluded)));
        }
        if matches!(self.rest, [0x5C, 0x31..=0x39, ..]) {
            self.next();
            let group = self.decimal()?;
            self.highest_reference = self.highest_reference.max(group);
            return (!self.flags.has(Flags::IGNORE_CASE)).then_some(Node::BackReference(group));
        }
        match self.peek()? {
            b'*' | b'+' | b'?' => return None,
            b'{' | b'}' | b']' if self.unicode || self.braces().is_some() => return None,
            _ => {}
        }
        let mut ranges = Vec::new();
        let member = self.member()?;
        self.add(&mut ranges, member)?;
        Some(self.finish_set(ranges, false))
    }

    fn group(&mut self) -> Option<Node> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return None;
        }
        let node = if self.eat("?:") {
            self.choice()?
        } else if self.eat("?=") {
            Node::Lookahead { body: Box::new(self.choice()?), negated: false }
        } else if self.eat("?!") {
            Node::Lookahead { body: Box::new(self.choice()?), negated: true }
        } else if self.eat("?<=") {
            Node::Lookahead { body: Box::new(self.lookbehind()?), negated: false }
        } else if self.eat("?<!") {
            Node::Lookahead { body: Box::new(self.lookbehind()?), negated: true }
        } else {
            let group = self.group_count;
            self.group_count += 1;
            if self.eat("?<") {
                self.group_name(group)?;
            }
            Node::Capture { group, body: Box::new(self.choice()?) }
        };
        self.depth -= 1;
        self.eat(")").then_some(node)
    }

    /// An alternative of fixed width with no groups matches the same read forwards from that far back.
    fn lookbehind(&mut self) -> Option<Node> {
        let groups_before = self.group_count;
        let alternatives = match self.choice()? {
            Node::Choice(alternatives) => alternatives,
            only => vec![only],
        };
        let from_behind = |alternative| {
            let Width { least, most } = Width::of(&alternative);
            let width =
                u32::try_from(most).ok().filter(|_| least == most && groups_before == self.group_count)?;
            Some(Node::Sequence(vec![Node::Retreat(width), alternative]))
        };
        alternatives.into_iter().map(from_behind).collect::<Option<_>>().map(Node::Choice)
    }

    fn group_name(&mut self, group: u32) -> Option<()> {
        let mut name = String::new();
        while let Some(byte) =
            self.peek().filter(|&byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte))
        {
            name.push(byte.into());
            self.next();
        }
        if name.bytes().next()?.is_ascii_digit() || self.names.iter().any(|(other, _)| *other == name) {
            return None;
        }
        self.names.push((name, group as usize));
        self.expect(">")
    }

    fn class(&mut self) -> Option<Node> {
        let negated = self.eat("^");
        let mut ranges = Vec::new();
        while !self.eat("]") {
            let first = self.member()?;
            if matches!(self.rest, [0x2D, next, ..] if *next != u16::from(b']')) {
                self.next();
                match (first, self.member()?) {
                    (Member::Unit(low), Member::Unit(high)) => {
                        self.check_unit(high).filter(|()| low <= high)?;
                        ranges.push((low, high));
                    }
                    _ if self.unicode => return None,
                    (first, second) => {
                        for member in [first, Member::Unit(b'-'.into()), second] {
                            self.add(&mut ranges, member)?;
                        }
                    }
                }
            } else {
                self.add(&mut ranges, first)?;
            }
        }
        Some(self.finish_set(ranges, negated))
    }

    /// Declines a unit whose other case, or whose other half, this matcher does not know.
    fn check_unit(&self, unit: u32) -> Option<()> {
        let needs_cases = self.flags.has(Flags::IGNORE_CASE) && unit > 0x7F;
        (!needs_cases).then_some(())
    }

    fn add(&self, ranges: &mut Ranges, member: Member) -> Option<()> {
        match member {
            Member::Unit(unit) => self.check_unit(unit).map(|()| ranges.push((unit, unit)))?,
            Member::Class(class) => ranges.extend(class),
        }
        Some(())
    }

    fn finish_set(&self, mut ranges: Ranges, negated: bool) -> Node {
        if self.flags.has(Flags::IGNORE_CASE) {
            set::add_ascii_cases(&mut ranges);
        }
        Node::Set(if negated { set::complement(&ranges) } else { ranges })
    }

    fn member(&mut self) -> Option<Member> {
        let member = if self.eat("\\") { self.escape()? } else { Member::Unit(self.next()?) };
        let is_half_of_pair = self.unicode && matches!(member, Member::Unit(0xD800..=0xDFFF));
        (!is_half_of_pair).then_some(member)
    }

    /// Reads `p{…}` or `P{…}`.
    fn property(&mut self) -> Option<Member> {
        let end = self.rest.iter().position(|&unit| unit == u16::from(b'}'))?;
        let escape = [&[b'\\'.into()], self.rest.split_off(..=end)?].concat();
        self.has_property = true;
        (self.properties)(&escape).map(Member::Class)
    }

    /// Reads the rest of `\u{…}`.
    fn code_point(&mut self) -> Option<u32> {
        let mut code = self.digit(16)?;
        while !self.eat("}") {
            code = Some(code * 16 + self.digit(16)?).filter(|&code| code <= char::MAX.into())?;
        }
        Some(code)
    }

    fn escape(&mut self) -> Option<Member> {
        if self.unicode && matches!(self.rest, [0x50 | 0x70, 0x7B, ..]) {
            return self.property();
        }
        let letter = self.peek()?;
        let unit = self.next()?;
        let class = match letter.to_ascii_lowercase() {
            b'd' => Some(set::DIGITS),
            b's' => Some(set::WHITE_SPACE),
            b'w' => Some(set::WORD),
            _ => None,
        };
        if let Some(class) = class {
            return Some(Member::Class(if letter.is_ascii_uppercase() {
                set::complement(class)
            } else {
                class.to_vec()
            }));
        }
        Some(Member::Unit(match letter {
            // Only inside a class: elsewhere `assertion` has taken it.
            b'b' => 0x08,
            b't' => 0x09,
            b'n' => 0x0A,
            b'v' => 0x0B,
            b'f' => 0x0C,
            b'r' => 0x0D,
            b'0' if !self.peek().is_some_and(|next| next.is_ascii_digit()) => 0,
            b'x' => self.hex(2)?,
            b'u' if self.unicode && self.eat("{") => self.code_point()?,
            b'u' => self.hex(4)?,
            _ if b"^$\\.*+?()[]{}|/".contains(&letter) => unit,
            _ if self.unicode || letter.is_ascii_alphanumeric() => return None,
            _ => unit,
        }))
    }
}
