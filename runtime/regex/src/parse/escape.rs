//! What follows a backslash.

use super::class::Class;
use super::{Parser, Result, SyntaxError, fail};
use crate::set::{self, CharSet};
use crate::tree::{Cases, Node};
use crate::unicode;
use crate::unit::combine;

impl Parser<'_> {
    pub(super) fn atom_escape(&mut self) -> Result<Node> {
        self.next();
        if let Some(reference) = self.reference()? {
            return Ok(reference);
        }
        Ok(match self.class_escape(false)? {
            Some(class) => self.class_node(class),
            None => self.character_escape(false).map(|character| self.literal(character))?,
        })
    }

    /// Reads an escape that stands for a class, if there is one.
    pub(super) fn class_escape(&mut self, in_class: bool) -> Result<Option<Class>> {
        let letter = self.peek().ok_or(SyntaxError("\\ at end of pattern"))?;
        let set = match letter.to_ascii_lowercase() {
            b'd' => CharSet::of(set::DIGITS),
            b's' => CharSet::of(set::WHITE_SPACE),
            b'w' if self.cases() == Some(Cases::Folded) => self.caseless(CharSet::of(set::WORD)),
            b'w' => CharSet::of(set::WORD),
            b'p' if self.unicode => {
                self.next();
                let reason = if in_class {
                    "Invalid property name in character class"
                } else {
                    "Invalid property name"
                };
                return self.property(letter == b'P').map(Some).ok_or(SyntaxError(reason));
            }
            _ => return Ok(None),
        };
        self.next();
        Ok(Some(Class::from(if letter.is_ascii_uppercase() { set.complement() } else { set })))
    }

    fn property(&mut self, negated: bool) -> Option<Class> {
        let length = self.eat("{").then(|| self.rest.iter().position(|&unit| unit == u16::from(b'}')))??;
        let name = String::from_utf16(&self.rest.split_off(..=length)?[..length]).ok()?;
        // A member that the text cannot have may still be a case of one that it can.
        let highest = if self.modifiers.ignore_case { set::LAST } else { self.highest };
        let Some(set) = unicode::property(&name, highest) else {
            let sequences = (self.unicode_sets && !negated).then(|| unicode::sequences(&name))??;
            let class = self.class_of_strings(sequences);
            return Some(Class { may_have_strings: true, ..class });
        };
        Some(Class::from(match (negated, self.unicode_sets) {
            (false, _) => self.caseless(set),
            (true, false) => self.caseless(set.complement()),
            (true, true) => self.caseless(set).complement(),
        }))
    }

    pub(super) fn character_escape(&mut self, in_class: bool) -> Result<u32> {
        let (letter, after) = (self.peek().unwrap_or(0x80), self.ahead(1).unwrap_or(0x80));
        if letter == b'c' {
            let is_lenient = in_class && !self.unicode && (after.is_ascii_digit() || after == b'_');
            return if after.is_ascii_alphabetic() || is_lenient {
                self.rest = &self.rest[2..];
                Ok(u32::from(after % 32))
            } else if self.unicode {
                fail("Invalid Unicode escape")
            } else {
                Ok(b'\\'.into())
            };
        }
        let character = self.next().ok_or(SyntaxError("\\ at end of pattern"))?;
        // Whether this is a reference depends on the groups, so there must be a second pass.
        self.has_reference |= letter == b'k' && self.all_groups.is_none();
        Ok(match letter {
            b'b' if in_class => 0x08,
            b't' => 0x09,
            b'n' => 0x0A,
            b'v' => 0x0B,
            b'f' => 0x0C,
            b'r' => 0x0D,
            b'0' if !after.is_ascii_digit() => 0,
            b'0'..=b'7' if self.unicode => return fail("Invalid decimal escape"),
            b'0'..=b'7' => self.octal((letter - b'0').into()),
            b'x' if let Some(code) = self.hexadecimal(2) => code,
            b'u' if let Some(code) = self.unicode_escape(self.unicode) => code,
            b'u' if self.unicode => return fail("Invalid Unicode escape"),
            b'-' if in_class => character,
            _ if b"^$\\.*+?()[]{}|/".contains(&letter) => character,
            _ if in_class && self.unicode_sets && b"&!#%,:;<=>@`~".contains(&letter) => character,
            _ if self.unicode || letter == b'k' && self.has_names() => return fail("Invalid escape"),
            _ => character,
        })
    }

    fn octal(&mut self, first: u32) -> u32 {
        let most_digits = if first < 4 { 2 } else { 1 };
        (0..most_digits).map_while(|_| self.digit(8)).fold(first, |code, digit| code * 8 + digit)
    }

    fn hexadecimal(&mut self, digits: usize) -> Option<u32> {
        self.attempt(|parser| (0..digits).try_fold(0, |code, _| Some(code * 16 + parser.digit(16)?)))
    }

    /// Reads what follows `\u`, or else nothing.
    pub(super) fn unicode_escape(&mut self, by_code_points: bool) -> Option<u32> {
        if by_code_points && self.eat("{") {
            return self.number(16).filter(|&code| code <= set::LAST && self.eat("}"));
        }
        let lead = self.hexadecimal(4)?;
        let pair = |parser: &mut Self| {
            combine(lead, (by_code_points && parser.eat("\\u")).then(|| parser.hexadecimal(4))??)
        };
        Some(self.attempt(pair).unwrap_or(lead))
    }
}
