//! Parses JSON straight into script values.

use crate::support::*;
use crate::text::{Unit, with_slice};

/// Objects in one text mostly repeat a few keys, so recent ones are found without the atom table.
const KEY_CACHE_SIZE: usize = 64;
/// Short strings are often one of a few, so recent ones are shared.
const WORD_CACHE_SIZE: usize = 64;
const LONGEST_WORD: usize = 10;
const DEPTHS_TOLD_APART: usize = 16;
const MOST_FORESEEN: u32 = 32;

/// With `sources`, also pushes to it a node for the text: a primitive's value and source, or an
/// object and the nodes of its members, by key.
pub fn parse(cx: &mut Realm, text: JsString, sources: Option<List>) -> Result<Value> {
    with_slice!(text.units(cx), |units| {
        let mut parser = Parser {
            text,
            units,
            position: 0,
            sources,
            keys: [None; _],
            words: [None; _],
            depth: 0,
            sizes: [4; _],
        };
        let value = parser.value(cx)?;
        parser.skip_space();
        if parser.position < units.len() {
            return Err(parser.error(cx, "Unexpected non-whitespace character after JSON"));
        }
        Ok(value)
    })
}

struct Parser<U: 'static> {
    text: JsString,
    units: &'static [U],
    position: usize,
    sources: Option<List>,
    keys: [Option<(&'static [U], Key)>; KEY_CACHE_SIZE],
    words: [Option<JsString>; WORD_CACHE_SIZE],
    /// How many objects are open.
    depth: usize,
    /// By depth: how many properties the last object had, as the next one probably will.
    sizes: [u8; DEPTHS_TOLD_APART],
}

/// Tells most short texts apart, at little cost.
#[inline(always)]
fn rough_hash<U: Unit>(run: &[U]) -> usize {
    let code = |unit: Option<&U>| unit.map_or(0, |&unit| usize::from(unit.into()));
    code(run.first()) * 31 + code(run.last()) * 7 + run.len()
}

impl<U: Unit> Parser<U> {
    /// The next unit, with the end as 0 and anything past Latin-1 as 0xFF.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.units.get(self.position).map_or(0, |&unit| unit.into().min(0xFF) as u8)
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        if found {
            self.position += 1;
        }
        found
    }

    #[inline(always)]
    fn skip_space(&mut self) {
        while matches!(self.peek(), b' ' | b'\n' | b'\r' | b'\t') {
            self.position += 1;
        }
    }

    #[inline(always)]
    fn eat_token(&mut self, byte: u8) -> bool {
        self.skip_space();
        self.eat(byte)
    }

    #[cold]
    fn error(&self, cx: &mut Realm, problem: &str) -> Throw {
        let before = &self.units[..self.position.min(self.units.len())];
        let mut lines = before.split(|&unit| unit.into() == u16::from(b'\n'));
        let column = lines.next_back().map_or(0, <[U]>::len) + 1;
        let (position, line) = (before.len(), lines.count() + 1);
        let place = if problem.ends_with("JSON") { "" } else { " in JSON" };
        cx.syntax_error(format_args!("{problem}{place} at position {position} (line {line} column {column})"))
    }

    #[cold]
    fn unexpected(&self, cx: &mut Realm) -> Throw {
        const CONTEXT: usize = 10;
        let (position, length) = (self.position, self.units.len());
        let Some(token) = self.units.get(position..=position) else {
            return cx.syntax_error("Unexpected end of JSON input");
        };
        let whole = U::view(self.units);
        if ["undefined", "NaN", "Infinity", "[object Object]"].iter().any(|mistake| whole.is(mistake)) {
            return cx.syntax_error(format_args!("\"{whole}\" is not valid JSON"));
        }
        let shown = if length <= 4 * CONTEXT {
            0..length
        } else {
            position.saturating_sub(CONTEXT)..length.min(position + CONTEXT)
        };
        let dots = |is_cut: bool| if is_cut { "..." } else { "" };
        let (before, after) = (dots(shown.start > 0), dots(shown.end < length));
        let (token, context) = (U::view(token), U::view(&self.units[shown]));
        cx.syntax_error(format_args!(
            "Unexpected token '{token}', {before}\"{context}\"{after} is not valid JSON"
        ))
    }

    #[inline]
    fn value(&mut self, cx: &mut Realm) -> Result<Value> {
        self.skip_space();
        let start = self.position;
        let value = match self.peek() {
            b'{' | b'[' => return self.container(cx),
            b'"' => self.string(cx)?.into(),
            b'-' | b'0'..=b'9' => self.number(cx)?,
            b't' => self.word(cx, b"true", Value::TRUE)?,
            b'f' => self.word(cx, b"false", Value::FALSE)?,
            b'n' => self.word(cx, b"null", Value::NULL)?,
            _ => return Err(self.unexpected(cx)),
        };
        if let Some(sources) = self.sources {
            let source = self.text.substring(cx, start..self.position);
            let node = cx.list_from(&[value, source.into()]);
            sources.push(cx, node.into());
        }
        Ok(value)
    }

    fn word(&mut self, cx: &mut Realm, word: &[u8], value: Value) -> Result<Value> {
        if word.iter().all(|&byte| self.eat(byte)) { Ok(value) } else { Err(self.unexpected(cx)) }
    }

    #[inline(never)]
    fn container(&mut self, cx: &mut Realm) -> Result<Value> {
        cx.check_stack()?;
        cx.tick()?;
        let members = self.sources.map(|_| cx.new_object_with_prototype(None));
        let value = if self.eat(b'[') { self.array(cx, members)? } else { self.object(cx, members)? };
        if let Some((sources, members)) = self.sources.zip(members) {
            let node = cx.list_from(&[value, members.into()]);
            sources.push(cx, node.into());
        }
        Ok(value)
    }

    /// Parses a member's value, and files its node under `key`.
    #[inline(always)]
    fn member(&mut self, cx: &mut Realm, members: Option<Object>, key: Key) -> Result<Value> {
        let value = self.value(cx)?;
        if let Some((members, node)) = members.zip(self.sources.and_then(List::pop)) {
            add_field(cx, members, key, node);
        }
        Ok(value)
    }

    fn array(&mut self, cx: &mut Realm, members: Option<Object>) -> Result<Value> {
        let mut more = !self.eat_token(b']');
        let list = if more { cx.new_list() } else { cx.list_with_capacity(0) };
        while more {
            let element = self.member(cx, members, Key::index(list.len() as u32))?;
            push_checked(cx, list, element)?;
            more = self.eat_token(b',');
            if !more && !self.eat(b']') {
                return Err(self.error(cx, "Expected ',' or ']' after array element"));
            }
        }
        Ok(list.into())
    }

    fn object(&mut self, cx: &mut Realm, members: Option<Object>) -> Result<Value> {
        self.position += 1;
        self.depth += 1;
        let object = cx.new_object_for_data(self.sizes[self.depth % DEPTHS_TOLD_APART].into());
        let mut missing_key = "Expected property name or '}'";
        let mut more = !self.eat_token(b'}');
        while more {
            self.skip_space();
            if self.peek() != b'"' {
                return Err(self.error(cx, missing_key));
            }
            let key = self.key(cx)?;
            if !self.eat_token(b':') {
                return Err(self.error(cx, "Expected ':' after property name"));
            }
            let value = self.member(cx, members, key)?;
            add_field(cx, object, key, value);
            (more, missing_key) = (self.eat_token(b','), "Expected double-quoted property name");
            if !more && !self.eat(b'}') {
                return Err(self.error(cx, "Expected ',' or '}' after property value"));
            }
        }
        self.sizes[self.depth % DEPTHS_TOLD_APART] = object.named_property_count().min(MOST_FORESEEN) as u8;
        self.depth -= 1;
        Ok(object.into())
    }

    /// Takes the units up to a quote, an escape or a control character.
    #[inline(always)]
    fn plain_run(&mut self) -> &'static [U] {
        let rest = &self.units[self.position..];
        let run = &rest[..jsmelt_regex::position(rest, super::ends_run).unwrap_or(rest.len())];
        self.position += run.len();
        run
    }

    fn key(&mut self, cx: &mut Realm) -> Result<Key> {
        self.position += 1;
        let run = self.plain_run();
        if !self.eat(b'"') {
            return Ok(self.escaped_string(cx, run)?.to_key(cx));
        }
        let slot = &mut self.keys[rough_hash(run) % KEY_CACHE_SIZE];
        Ok(match *slot {
            Some((text, key)) if text == run => key,
            _ => slot.insert((run, U::view(run).to_key(cx))).1,
        })
    }

    /// The string is a copy, so that it does not keep the whole text alive.
    fn string(&mut self, cx: &mut Realm) -> Result<JsString> {
        self.position += 1;
        let run = self.plain_run();
        if !self.eat(b'"') {
            return self.escaped_string(cx, run);
        }
        if run.len() > LONGEST_WORD {
            return cx.string_from_units(U::view(run));
        }
        let slot = &mut self.words[rough_hash(run) % WORD_CACHE_SIZE];
        let known =
            slot.filter(|word| word.flat_units().is_some_and(|units| units.iter().eq(U::view(run).iter())));
        Ok(*slot.insert(known.map_or_else(|| cx.string_from_units(U::view(run)), Ok)?))
    }

    #[inline(never)]
    fn escaped_string(&mut self, cx: &mut Realm, start: &[U]) -> Result<JsString> {
        let mut text = StringBuilder::with_capacity(start.len() + 32);
        text.push_units(U::view(start));
        while self.eat(b'\\') {
            text.push_unit(self.escape(cx)?);
            text.push_units(U::view(self.plain_run()));
        }
        match self.peek() {
            b'"' => self.position += 1,
            _ if self.position == self.units.len() => return Err(self.error(cx, "Unterminated string")),
            _ => return Err(self.error(cx, "Bad control character in string literal")),
        }
        text.finish(cx)
    }

    fn escape(&mut self, cx: &mut Realm) -> Result<u16> {
        if self.eat(b'u') {
            return (0..4).try_fold(0, |unit, _| {
                let digit = char::from(self.peek())
                    .to_digit(16)
                    .ok_or_else(|| self.error(cx, "Bad Unicode escape"))?;
                self.position += 1;
                Ok(unit << 4 | digit as u16)
            });
        }
        let index = b"\"\\/bfnrt".iter().position(|&letter| self.eat(letter));
        index
            .map(|index| b"\"\\/\x08\x0C\n\r\t"[index].into())
            .ok_or_else(|| self.error(cx, "Bad escaped character"))
    }

    /// Takes one or more digits, adding them to `mantissa`, and returns how many.
    #[inline(always)]
    fn digits(&mut self, cx: &mut Realm, mantissa: &mut u64, missing: &str) -> Result<usize> {
        let start = self.position;
        while let digit @ b'0'..=b'9' = self.peek() {
            *mantissa = mantissa.wrapping_mul(10).wrapping_add((digit - b'0').into());
            self.position += 1;
        }
        if self.position == start { Err(self.error(cx, missing)) } else { Ok(self.position - start) }
    }

    fn number(&mut self, cx: &mut Realm) -> Result<Value> {
        /// With no more digits than this, the mantissa and its power of ten are both exact.
        const EXACT: usize = 15;
        let (start, mut mantissa) = (self.position, 0);
        let sign = if self.eat(b'-') { -1.0 } else { 1.0 };
        let whole =
            if self.eat(b'0') { 1 } else { self.digits(cx, &mut mantissa, "No number after minus sign")? };
        if self.peek().is_ascii_digit() {
            return Err(self.error(cx, "Unexpected number"));
        }
        let places = if self.eat(b'.') {
            self.digits(cx, &mut mantissa, "Unterminated fractional number")?
        } else {
            0
        };
        if self.eat(b'e') || self.eat(b'E') {
            self.position += usize::from(matches!(self.peek(), b'+' | b'-'));
            self.digits(cx, &mut mantissa, "Exponent part is missing a number")?;
        } else if whole + places <= EXACT {
            return Ok((sign * mantissa as f64 / 10u64.pow(places as u32) as f64).into());
        }
        Ok(number::parse(U::view(&self.units[start..self.position])).into())
    }
}
