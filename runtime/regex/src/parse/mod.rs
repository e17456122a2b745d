//! The syntax of patterns, with that of Annex B where the flags allow it. Errors have the names that Node gives them.

mod class;
mod escape;
mod group;

use std::fmt;

use crate::Flags;
use crate::program::Assertion;
use crate::set::{self, CharSet};
use crate::tree::{Cases, Node, Repeat, Tree, UNBOUNDED};
use crate::unicode::with_cases;
use crate::unit::character;

/// Each stage recurses over groups and classes, on the script's stack.
const DEEPEST_NESTING: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SyntaxError(pub &'static str);

type Result<T> = std::result::Result<T, SyntaxError>;

#[derive(Default)]
pub struct Groups {
    /// Includes group 0, the whole match.
    pub count: usize,
    /// Each name with its group, in order. A name can belong to several groups.
    pub names: Vec<(String, usize)>,
}

/// The flags that a group can change.
#[derive(Clone, Copy)]
struct Modifiers {
    ignore_case: bool,
    multiline: bool,
    dot_all: bool,
}

struct Parser<'a> {
    rest: &'a [u16],
    unicode: bool,
    unicode_sets: bool,
    modifiers: Modifiers,
    /// The greatest character that the text can have.
    highest: u32,
    /// What a reference means depends on the groups after it too. They are unknown in the first pass.
    all_groups: Option<&'a Groups>,
    groups: Groups,
    /// The names that can take part in a match together with the next group, as positions in `groups`.
    rival_names: Vec<usize>,
    has_reference: bool,
    depth: usize,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// The groups of a valid pattern.
pub fn check(source: &[u16], flags: Flags) -> Result<Groups> {
    let mut parser = Parser::new(source, flags, None, false);
    parser.pattern()?;
    if parser.has_reference {
        Parser::new(source, flags, Some(&parser.groups), false).pattern()?;
    }
    Ok(parser.groups)
}

/// # Panics
/// Unless `groups` came from [`check`].
pub fn parse(source: &[u16], flags: Flags, groups: &Groups, is_wide: bool) -> Tree {
    let mut parser = Parser::new(source, flags, Some(groups), is_wide);
    let root = parser.pattern().expect("the pattern has been checked");
    let (has_pairs, has_back_reference) = (is_wide && parser.unicode, parser.has_reference);
    Tree { root, group_count: groups.count, is_wide, has_pairs, has_back_reference }
}

fn fail<T>(reason: &'static str) -> Result<T> {
    Err(SyntaxError(reason))
}

impl<'a> Parser<'a> {
    fn new(source: &'a [u16], flags: Flags, all_groups: Option<&'a Groups>, is_wide: bool) -> Self {
        let unicode = flags.has(Flags::CODE_POINTS);
        Parser {
            rest: source,
            unicode,
            unicode_sets: flags.has(Flags::UNICODE_SETS),
            modifiers: Modifiers {
                ignore_case: flags.has(Flags::IGNORE_CASE),
                multiline: flags.has(Flags::MULTILINE),
                dot_all: flags.has(Flags::DOT_ALL),
            },
            highest: match (is_wide, unicode) {
                (false, _) => 0xFF,
                (true, false) => 0xFFFF,
                (true, true) => set::LAST,
            },
            all_groups,
            groups: Groups { count: 1, names: Vec::new() },
            rival_names: Vec::new(),
            has_reference: false,
            depth: 0,
        }
    }

    /// A unit ahead, with every one past ASCII shown as 0x80.
    fn ahead(&self, distance: usize) -> Option<u8> {
        self.rest.get(distance).map(|&unit| unit.min(0x80) as u8)
    }

    fn peek(&self) -> Option<u8> {
        self.ahead(0)
    }

    fn next(&mut self) -> Option<u32> {
        self.read(self.unicode)
    }

    fn read(&mut self, pairs: bool) -> Option<u32> {
        let (code, width) = character(self.rest, 0, false, pairs)?;
        self.rest = &self.rest[width..];
        Some(code)
    }

    /// `text` is ASCII.
    #[inline]
    fn sees(&self, text: &str) -> bool {
        text.bytes().enumerate().all(|(distance, byte)| self.ahead(distance) == Some(byte))
    }

    #[inline]
    fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        if found {
            self.rest = &self.rest[text.len()..];
        }
        found
    }

    /// Reads what `read` does, or else nothing.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.rest;
        let found = read(self);
        if found.is_none() {
            self.rest = start;
        }
        found
    }

    fn digit(&mut self, radix: u32) -> Option<u32> {
        let digit = char::from(self.peek()?).to_digit(radix)?;
        self.next();
        Some(digit)
    }

    /// One that is too large for a `u32` counts as the largest.
    fn number(&mut self, radix: u32) -> Option<u32> {
        let mut value = self.digit(radix)?;
        while let Some(digit) = self.digit(radix) {
            value = value.saturating_mul(radix).saturating_add(digit);
        }
        Some(value)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        let found =
            if self.depth > DEEPEST_NESTING { fail("Regular expression too large") } else { read(self) };
        self.depth -= 1;
        found
    }

    fn cases(&self) -> Option<Cases> {
        self.modifiers.ignore_case.then_some(if self.unicode { Cases::Folded } else { Cases::Uppercase })
    }

    /// Adds the other cases of its members, where case is ignored.
    fn caseless(&self, set: CharSet) -> CharSet {
        match self.cases() {
            Some(cases) => with_cases(set, cases),
            None => set,
        }
    }

    fn set_node(&self, set: CharSet) -> Node {
        Node::Set(set.up_to(self.highest))
    }

    fn literal(&self, character: u32) -> Node {
        self.set_node(self.caseless(CharSet::single(character)))
    }

    fn pattern(&mut self) -> Result<Node> {
        let root = self.disjunction()?;
        if self.rest.is_empty() { Ok(root) } else { fail("Unmatched ')'") }
    }

    fn disjunction(&mut self) -> Result<Node> {
        let (outer_names, mut inner_names, mut alternatives) =
            (self.rival_names.len(), Vec::new(), Vec::new());
        loop {
            let mut terms = Vec::new();
            while !matches!(self.peek(), None | Some(b'|' | b')')) {
                terms.push(self.term()?);
            }
            if !self.eat("|") {
                self.rival_names.append(&mut inner_names);
                if alternatives.is_empty() {
                    return Ok(Node::Sequence(terms));
                }
                alternatives.push(Node::Sequence(terms));
                return Ok(Node::Choice(alternatives));
            }
            inner_names.extend(self.rival_names.drain(outer_names..));
            alternatives.push(Node::Sequence(terms));
        }
    }

    fn term(&mut self) -> Result<Node> {
        if let Some(assertion) = self.assertion() {
            return Ok(Node::Assert(assertion));
        }
        let (first_group, atom) = (self.groups.count as u32, self.atom()?);
        let Some((min, max)) = self.quantifier()? else { return Ok(atom) };
        if matches!(atom, Node::Look { behind, .. } if behind || self.unicode) {
            return fail("Invalid quantifier");
        }
        let (greedy, groups) = (!self.eat("?"), first_group..self.groups.count as u32);
        Ok(Node::Repeat(Box::new(Repeat { body: atom, min, max, greedy, groups })))
    }

    fn assertion(&mut self) -> Option<Assertion> {
        let folds = self.cases() == Some(Cases::Folded) && self.highest > 0xFF;
        let (assertion, length) = match (self.peek()?, self.ahead(1)) {
            (b'^', _) if self.modifiers.multiline => (Assertion::LineStart, 1),
            (b'^', _) => (Assertion::InputStart, 1),
            (b'$', _) if self.modifiers.multiline => (Assertion::LineEnd, 1),
            (b'$', _) => (Assertion::InputEnd, 1),
            (b'\\', Some(b'b')) if folds => (Assertion::FoldedWordBoundary, 2),
            (b'\\', Some(b'b')) => (Assertion::WordBoundary, 2),
            (b'\\', Some(b'B')) if folds => (Assertion::NotFoldedWordBoundary, 2),
            (b'\\', Some(b'B')) => (Assertion::NotWordBoundary, 2),
            _ => return None,
        };
        self.rest = &self.rest[length..];
        Some(assertion)
    }

    /// Reads `{n}`, `{n,}` or `{n,m}`, or else nothing.
    fn braces(&mut self) -> Option<(u32, u32)> {
        self.attempt(|parser| {
            let min = parser.eat("{").then(|| parser.number(10))??;
            let max = if parser.eat(",") { parser.number(10).unwrap_or(UNBOUNDED) } else { min };
            parser.eat("}").then_some((min, max))
        })
    }

    fn quantifier(&mut self) -> Result<Option<(u32, u32)>> {
        let bounds = match self.peek() {
            Some(b'*') => (0, UNBOUNDED),
            Some(b'+') => (1, UNBOUNDED),
            Some(b'?') => (0, 1),
            Some(b'{') => {
                return match self.braces() {
                    Some((min, max)) if min > max => fail("numbers out of order in {} quantifier"),
                    None if self.unicode => fail("Incomplete quantifier"),
                    bounds => Ok(bounds),
                };
            }
            _ => return Ok(None),
        };
        self.next();
        Ok(Some(bounds))
    }

    fn atom(&mut self) -> Result<Node> {
        match self.peek() {
            Some(b'(') => self.nested(Self::group),
            Some(b'[') => self.class().map(|class| self.class_node(class)),
            Some(b'\\') => self.atom_escape(),
            Some(b'.') => {
                self.next();
                let excluded = if self.modifiers.dot_all { &[] } else { set::LINE_TERMINATORS };
                Ok(self.set_node(CharSet::of(excluded).complement()))
            }
            Some(b'*' | b'+' | b'?') => fail("Nothing to repeat"),
            Some(b'{') if self.braces().is_some() => fail("Nothing to repeat"),
            Some(b'{' | b'}' | b']') if self.unicode => fail("Lone quantifier brackets"),
            _ => Ok(self.next().map_or(Node::EMPTY, |character| self.literal(character))),
        }
    }
}
