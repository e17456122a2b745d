//! Character classes, and the operations on them that the `v` flag allows.

use std::cmp::Reverse;

use super::{Parser, Result, SyntaxError, fail};
use crate::set::{CharSet, Range};
use crate::tree::Node;
use crate::unicode::canonical;

const UNTERMINATED: SyntaxError = SyntaxError("Unterminated character class");
const BAD_OPERATION: &str = "Invalid set operation in character class";

/// Where case is ignored, it has every case of its characters, and the canonical one of its strings.
#[derive(Default)]
pub struct Class {
    pub characters: CharSet,
    /// None has exactly one character. They are sorted.
    pub strings: Vec<Vec<u32>>,
    /// By its syntax, whatever it comes to.
    pub may_have_strings: bool,
}

/// A character may turn out to start a range.
enum Operand {
    Character(u32),
    Class(Class),
}

impl From<CharSet> for Class {
    fn from(characters: CharSet) -> Class {
        Class { characters, ..Class::default() }
    }
}

/// A union that is being read.
#[derive(Default)]
struct Union {
    /// They still lack their other cases.
    literals: Vec<Range>,
    ranges: Vec<Range>,
    strings: Vec<Vec<u32>>,
    may_have_strings: bool,
}

impl Union {
    fn add(&mut self, operand: Operand) {
        match operand {
            Operand::Character(character) => self.literals.push((character, character)),
            Operand::Class(class) => {
                self.ranges.extend_from_slice(class.characters.ranges());
                self.strings.extend(class.strings);
                self.may_have_strings |= class.may_have_strings;
            }
        }
    }

    fn finish(mut self, parser: &Parser) -> Class {
        self.ranges.extend_from_slice(parser.caseless(CharSet::of(&self.literals)).ranges());
        self.strings.sort_unstable();
        self.strings.dedup();
        Class {
            characters: CharSet::of(&self.ranges),
            strings: self.strings,
            may_have_strings: self.may_have_strings,
        }
    }
}

impl Parser<'_> {
    /// The longest string that matches comes first.
    pub(super) fn class_node(&self, Class { characters, mut strings, .. }: Class) -> Node {
        if strings.is_empty() {
            return self.set_node(characters);
        }
        strings.sort_by_key(|string| Reverse(string.len()));
        let spell = |string: &Vec<u32>| Node::Sequence(string.iter().map(|&it| self.literal(it)).collect());
        let (long, empty) = strings.split_at(strings.partition_point(|string| !string.is_empty()));
        Node::Choice(
            long.iter()
                .map(spell)
                .chain([self.set_node(characters)])
                .chain(empty.iter().map(spell))
                .collect(),
        )
    }

    pub(super) fn class_of_strings(&self, strings: Vec<Vec<u32>>) -> Class {
        let mut union = Union::default();
        for string in strings {
            if let [character] = string[..] {
                union.add(Operand::Character(character));
            } else {
                let fold =
                    |character: u32| self.cases().map_or(character, |cases| canonical(character, cases));
                union.strings.push(string.into_iter().map(fold).collect());
                union.may_have_strings = true;
            }
        }
        union.finish(self)
    }

    /// Reads from `[` to `]`.
    pub(super) fn class(&mut self) -> Result<Class> {
        self.next();
        let negated = self.eat("^");
        let class = self.nested(Self::class_contents)?;
        match negated {
            true if class.may_have_strings => fail("Negated character class may contain strings"),
            true => Ok(class.characters.complement().into()),
            false => Ok(class),
        }
    }

    fn class_contents(&mut self) -> Result<Class> {
        let (mut union, mut is_first) = (Union::default(), true);
        while !self.eat("]") {
            let operand = self.operand()?;
            if let Some(operator) =
                ["&&", "--"].into_iter().find(|operator| self.unicode_sets && self.sees(operator))
            {
                return if is_first { self.operation(operand, operator) } else { fail(BAD_OPERATION) };
            }
            is_first = false;
            if !self.unicode_sets && self.sees("-]") || !self.eat("-") {
                union.add(operand);
                continue;
            }
            if self.sees("]") {
                return fail("Invalid character class");
            }
            match (operand, self.operand()?) {
                (Operand::Character(first), Operand::Character(last)) if first <= last => {
                    union.literals.push((first, last))
                }
                (Operand::Character(_), Operand::Character(_)) => {
                    return fail("Range out of order in character class");
                }
                _ if self.unicode => return fail("Invalid character class"),
                (first, last) => {
                    [first, Operand::Character(b'-'.into()), last].into_iter().for_each(|it| union.add(it))
                }
            }
            if self.unicode_sets && (self.sees("&&") || self.sees("--")) {
                return fail(BAD_OPERATION);
            }
        }
        Ok(union.finish(self))
    }

    /// Reads the rest of an intersection or a subtraction.
    fn operation(&mut self, first: Operand, operator: &str) -> Result<Class> {
        let (mut class, intersects) = (self.class_of(first), operator == "&&");
        while !self.eat("]") {
            if !self.eat(operator) {
                return if self.rest.is_empty() { Err(UNTERMINATED) } else { fail(BAD_OPERATION) };
            }
            if intersects && self.sees("&") {
                return fail("Invalid character in character class");
            }
            let other = self.operand().map(|operand| self.class_of(operand))?;
            class.strings.retain(|string| other.strings.binary_search(string).is_ok() == intersects);
            class.may_have_strings &= other.may_have_strings || !intersects;
            class.characters = match intersects {
                true => class.characters.intersection(&other.characters),
                false => class.characters.without(&other.characters),
            };
        }
        Ok(class)
    }

    fn class_of(&self, operand: Operand) -> Class {
        match operand {
            Operand::Character(character) => self.caseless(CharSet::single(character)).into(),
            Operand::Class(class) => class,
        }
    }

    fn operand(&mut self) -> Result<Operand> {
        if self.unicode_sets && self.sees("[") {
            return self.class().map(Operand::Class);
        }
        if self.unicode_sets && self.eat("\\q{") {
            return self.strings().map(Operand::Class);
        }
        let start = self.rest;
        if self.eat("\\")
            && let Some(class) = self.class_escape(true)?
        {
            return Ok(Operand::Class(class));
        }
        self.rest = start;
        self.class_character().map(Operand::Character)
    }

    fn class_character(&mut self) -> Result<u32> {
        let first = self.peek().ok_or(UNTERMINATED)?;
        if self.eat("\\") {
            self.character_escape(true)
        } else if self.unicode_sets && b"()[]{}/-|".contains(&first) {
            fail("Invalid character in character class")
        } else if self.unicode_sets && b"&!#$%*+,.:;<=>?@^`~".contains(&first) && self.ahead(1) == Some(first)
        {
            fail(BAD_OPERATION)
        } else {
            self.next().ok_or(UNTERMINATED)
        }
    }

    /// Reads the rest of `\q{…}`.
    fn strings(&mut self) -> Result<Class> {
        let (mut strings, mut string) = (Vec::new(), Vec::new());
        while !self.eat("}") {
            if self.eat("|") {
                strings.push(std::mem::take(&mut string));
            } else {
                string.push(self.class_character()?);
            }
        }
        strings.push(string);
        Ok(self.class_of_strings(strings))
    }
}
