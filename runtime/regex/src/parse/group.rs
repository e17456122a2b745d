//! Groups, their names, and references to them.

use super::{Modifiers, Parser, Result, SyntaxError, fail};
use crate::tree::Node;
use crate::unicode::{continues_name, starts_name};

/// As in V8.
const MOST_GROUPS: usize = 1 << 15;

impl Parser<'_> {
    pub(super) fn group(&mut self) -> Result<Node> {
        self.next();
        let looks = [("?=", false, false), ("?!", false, true), ("?<=", true, false), ("?<!", true, true)];
        let node = if let Some((_, behind, negated)) = looks.into_iter().find(|look| self.eat(look.0)) {
            Node::Look { body: Box::new(self.disjunction()?), behind, negated }
        } else if !self.sees("?<") && self.eat("?") {
            let outer = self.modifiers;
            self.modifiers = self.changed_modifiers()?;
            let body = self.disjunction()?;
            self.modifiers = outer;
            body
        } else {
            let group = self.new_group()?;
            Node::Capture { group, body: Box::new(self.disjunction()?) }
        };
        if self.eat(")") { Ok(node) } else { fail("Unterminated group") }
    }

    /// Reads up to the colon of `(?:`, `(?i:` or `(?s-m:`.
    fn changed_modifiers(&mut self) -> Result<Modifiers> {
        let (mut modifiers, mut seen, mut is_adding) = (self.modifiers, Vec::new(), true);
        loop {
            let letter = self.peek();
            self.next();
            let flag = match letter {
                Some(b':') if !is_adding && seen.is_empty() => return fail("Invalid flag group"),
                Some(b':') => return Ok(modifiers),
                Some(b'-') if !is_adding => return fail("Multiple dashes in flag group"),
                Some(b'-') => {
                    is_adding = false;
                    continue;
                }
                Some(b'i') => &mut modifiers.ignore_case,
                Some(b'm') => &mut modifiers.multiline,
                Some(b's') => &mut modifiers.dot_all,
                _ => return fail("Invalid group"),
            };
            if seen.contains(&letter) {
                return fail("Repeated flag in flag group");
            }
            seen.push(letter);
            *flag = is_adding;
        }
    }

    fn new_group(&mut self) -> Result<u32> {
        let group = self.groups.count;
        if group >= MOST_GROUPS {
            return fail("Too many captures");
        }
        self.groups.count += 1;
        if self.eat("?<") {
            let name = self.name()?;
            if self.rival_names.iter().any(|&rival| self.groups.names[rival].0 == name) {
                return fail("Duplicate capture group name");
            }
            self.rival_names.push(self.groups.names.len());
            self.groups.names.push((name, group));
        }
        Ok(group as u32)
    }

    /// Reads a name, and the `>` after it. Whatever the flags, its characters are code points.
    fn name(&mut self) -> Result<String> {
        let mut name = String::new();
        while name.is_empty() || !self.eat(">") {
            let code = match self.eat("\\u") {
                true => Some(self.unicode_escape(true).ok_or(SyntaxError("Invalid Unicode escape"))?),
                false => self.read(true),
            };
            let is_allowed = if name.is_empty() { starts_name } else { continues_name };
            let letter = code.and_then(char::from_u32).filter(|&letter| is_allowed(letter));
            name.push(letter.ok_or(SyntaxError("Invalid capture group name"))?);
        }
        Ok(name)
    }

    /// Whether `\k` must start a reference.
    pub(super) fn has_names(&self) -> bool {
        self.unicode || self.all_groups.is_some_and(|groups| !groups.names.is_empty())
    }

    /// Reads what follows a backslash, if that is a reference.
    pub(super) fn reference(&mut self) -> Result<Option<Node>> {
        let groups: Box<[u32]> = if self.has_names() && self.eat("k") {
            let name = if self.eat("<") { self.name()? } else { return fail("Invalid named reference") };
            let names = self.all_groups.iter().flat_map(|groups| &groups.names);
            let groups: Box<[u32]> =
                names.filter(|named| named.0 == name).map(|named| named.1 as u32).collect();
            if groups.is_empty() && self.all_groups.is_some() {
                return fail("Invalid named capture referenced");
            }
            groups
        } else if let Some(b'1'..=b'9') = self.peek() {
            let count = self.all_groups.map_or(usize::MAX, |groups| groups.count);
            match self.attempt(|parser| parser.number(10).filter(|&group| (group as usize) < count)) {
                Some(group) => [group].into(),
                None if self.unicode => return fail("Invalid escape"),
                None => return Ok(None),
            }
        } else {
            return Ok(None);
        };
        self.has_reference = true;
        Ok(Some(Node::BackReference { groups, ignore_case: self.cases() }))
    }
}
