//! Builds the result of `replace`, for string and regular expression patterns alike.

use crate::support::*;
use crate::text;

#[derive(Clone, Copy)]
pub enum Replacement {
    /// Text with no `$` in it.
    Literal(JsString),
    Template(JsString),
    Function(Value),
}

impl Replacement {
    pub fn new(cx: &mut Realm, value: Value) -> Result<Replacement> {
        if value.is_callable() {
            return Ok(Replacement::Function(value));
        }
        let string = value.to_string(cx)?;
        let has_dollar = text::find(string.units(cx), Units::Latin1(b"$"), 0).is_some();
        Ok(if has_dollar { Replacement::Template(string) } else { Replacement::Literal(string) })
    }
}

pub struct Substitution {
    subject: JsString,
    result: StringBuilder,
    /// How much of the subject has been copied or replaced.
    consumed: usize,
}

impl Substitution {
    pub fn new(subject: JsString) -> Substitution {
        Substitution { subject, result: StringBuilder::with_capacity(subject.len() + 16), consumed: 0 }
    }

    /// Copies the subject up to a match, and skips the match.
    fn reach(&mut self, cx: &mut Realm, position: usize, length: usize) -> Result<()> {
        self.result.push_units(self.subject.units(cx).slice(self.consumed..position));
        self.consumed = position + length;
        check_growth(cx, &self.result)
    }

    /// Replaces `length` units at `position`, which must not be before the last match's end.
    #[inline]
    pub fn put(&mut self, cx: &mut Realm, position: usize, length: usize, text: JsString) -> Result<()> {
        self.reach(cx, position, length).map(|()| self.result.push_string(cx, text))
    }

    /// Replaces one match. `captures` starts with the whole match, and is used up. A match that
    /// starts inside an earlier one has its replacement made, then dropped.
    pub fn replace(
        &mut self,
        cx: &mut Realm,
        replacement: Replacement,
        position: usize,
        captures: List,
        groups: Value,
    ) -> Result<()> {
        let length = captures.get(0).and_then(Value::as_string).map_or(0, JsString::len);
        let is_in_order = position >= self.consumed;
        let text = match replacement {
            Replacement::Literal(text) => text,
            Replacement::Function(function) => {
                captures.extend_from_slice(cx, &[position.into(), self.subject.into()]);
                captures.extend_from_slice(cx, groups.defined().as_slice());
                function.call(cx, Value::UNDEFINED, captures.as_slice())?.to_string(cx)?
            }
            Replacement::Template(template) => {
                let groups = groups.defined().map(|groups| groups.to_object(cx)).transpose()?;
                let found = Match { subject: self.subject, position, length, captures, groups };
                if !is_in_order {
                    return found.expand(cx, template, &mut StringBuilder::new());
                }
                self.reach(cx, position, length)?;
                return found.expand(cx, template, &mut self.result);
            }
        };
        if is_in_order { self.put(cx, position, length, text) } else { Ok(()) }
    }

    pub fn finish(mut self, cx: &mut Realm) -> Result<Value> {
        let length = self.subject.len();
        self.result.push_units(self.subject.units(cx).slice(self.consumed.min(length)..length));
        self.result.finish(cx).map(Value::from)
    }
}

struct Match {
    subject: JsString,
    position: usize,
    length: usize,
    captures: List,
    groups: Option<Object>,
}

impl Match {
    /// GetSubstitution.
    fn expand(&self, cx: &mut Realm, template: JsString, result: &mut StringBuilder) -> Result<()> {
        let mut rest = template.units(cx);
        while let Some(dollar) = text::find(rest, Units::Latin1(b"$"), 0) {
            result.push_units(rest.slice(0..dollar));
            rest = rest.slice(dollar + 1..rest.len());
            let (text, used) = self.reference(cx, rest)?.unwrap_or((Units::Latin1(b"$"), 0));
            result.push_units(text);
            rest = rest.slice(used..rest.len());
        }
        result.push_units(rest);
        Ok(())
    }

    /// What the text after a `$` refers to, and how many of its units say so.
    fn reference(&self, cx: &mut Realm, after: Units<'static>) -> Result<Option<(Units<'static>, usize)>> {
        let subject = self.subject.units(cx);
        let byte = |index: usize| after.get(index).map(|unit| unit.min(0xFF) as u8);
        let digit =
            |index: usize| byte(index).filter(u8::is_ascii_digit).map(|digit| usize::from(digit - b'0'));
        let (capture, used) = match (byte(0), digit(0), self.groups) {
            (Some(b'$'), ..) => return Ok(Some((Units::Latin1(b"$"), 1))),
            (Some(b'`'), ..) => return Ok(Some((subject.slice(0..self.position), 1))),
            (Some(b'\''), ..) => {
                return Ok(Some((
                    subject.slice(subject.len().min(self.position + self.length)..subject.len()),
                    1,
                )));
            }
            (Some(b'&'), ..) => (self.captures.get(0), 1),
            (_, Some(first), _) => {
                let both = digit(1)
                    .map(|second| (first * 10 + second, 2))
                    .filter(|(group, _)| *group < self.captures.len());
                let (group, used) = both.unwrap_or((first, 1));
                (self.captures.get(group).filter(|_| group > 0), used)
            }
            (Some(b'<'), _, Some(groups)) => match text::find(after, Units::Latin1(b">"), 0) {
                Some(end) => (Some(groups.get(cx, after.slice(1..end))?), end + 1),
                None => (None, 0),
            },
            _ => (None, 0),
        };
        capture.map(|capture| Ok((string_or(cx, capture, "")?.units(cx), used))).transpose()
    }
}
