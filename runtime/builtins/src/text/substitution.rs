//! Builds the result of `replace`, for string and regular expression patterns alike.

use std::ops::Range;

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
    #[inline]
    pub fn new(cx: &mut Realm, value: Value) -> Result<Replacement> {
        if value.is_callable() {
            return Ok(Replacement::Function(value));
        }
        let string = value.to_string(cx)?;
        let has_dollar = find_dollar(string.units(cx)).is_some();
        Ok(if has_dollar { Replacement::Template(string) } else { Replacement::Literal(string) })
    }
}

#[inline]
fn find_dollar(units: Units) -> Option<usize> {
    text::with_slice!(units, |units| text::Unit::position(units, b'$'.into()))
}

pub struct Substitution {
    subject: JsString,
    result: StringBuilder,
    /// The only replacement so far, and its position. Most results need no builder.
    first: Option<(usize, JsString)>,
    is_building: bool,
    /// How much of the subject has been copied or replaced.
    consumed: usize,
}

impl Substitution {
    #[inline]
    pub fn new(subject: JsString) -> Substitution {
        Substitution { subject, result: StringBuilder::new(), first: None, is_building: false, consumed: 0 }
    }

    /// Copies the subject up to a match, and skips the match.
    #[inline]
    fn reach(&mut self, cx: &mut Realm, position: usize, length: usize) -> Result<()> {
        let subject = self.subject.units(cx);
        if !std::mem::replace(&mut self.is_building, true) {
            self.result = StringBuilder::with_capacity(subject.len() + subject.len() / 8 + 16);
            if let Some((position, text)) = self.first {
                self.result.push_units(subject.slice(0..position));
                self.result.push_string(cx, text);
            }
        }
        self.result.push_units(subject.slice(self.consumed..position));
        self.consumed = position + length;
        check_growth(cx, &self.result)
    }

    /// Replaces `length` units at `position`, which must not be before the last match's end.
    #[inline]
    pub fn put(&mut self, cx: &mut Realm, position: usize, length: usize, text: JsString) -> Result<()> {
        if !self.is_building && self.first.is_none() {
            (self.first, self.consumed) = (Some((position, text)), position + length);
            return Ok(());
        }
        self.reach(cx, position, length)?;
        let text = text.units(cx);
        self.push(cx, text)
    }

    /// Either side may make the other wide.
    #[inline]
    fn push(&mut self, cx: &mut Realm, text: Units) -> Result<()> {
        cx.check_memory(self.result.byte_count() + 2 * text.len()).map(|()| self.result.push_units(text))
    }

    /// As `put`, by GetSubstitution. `group` gives the text of each of `count` groups.
    pub fn expand(
        &mut self,
        cx: &mut Realm,
        template: JsString,
        found: Range<usize>,
        count: usize,
        group: impl Fn(&mut Realm, usize) -> Result<Units<'static>>,
        named: Option<Object>,
    ) -> Result<()> {
        self.reach(cx, found.start, found.len())?;
        let (subject, mut rest) = (self.subject.units(cx), template.units(cx));
        while let Some(dollar) = find_dollar(rest) {
            self.result.push_units(rest.slice(0..dollar));
            rest = rest.slice(dollar + 1..rest.len());
            let byte = |index: usize| rest.get(index).map(|unit| unit.min(0xFF) as u8);
            let digit =
                |index: usize| byte(index).filter(u8::is_ascii_digit).map(|digit| usize::from(digit - b'0'));
            let is_group = |&(number, _): &(usize, usize)| number < count;
            let both = digit(0).zip(digit(1)).map(|(tens, ones)| (tens * 10 + ones, 2)).filter(is_group);
            let numbered = both.or(digit(0).map(|number| (number, 1)).filter(is_group)).filter(|it| it.0 > 0);
            let (text, used) = match (byte(0), numbered, named) {
                (_, Some((number, used)), _) => (group(cx, number)?, used),
                (Some(b'$'), ..) => (Units::Latin1(b"$"), 1),
                (Some(b'&'), ..) => (group(cx, 0)?, 1),
                (Some(b'`'), ..) => (subject.slice(0..found.start), 1),
                (Some(b'\''), ..) => (subject.slice(subject.len().min(found.end)..subject.len()), 1),
                (Some(b'<'), _, Some(named)) if let Some(end) = text::find(rest, Units::Latin1(b">"), 0) => {
                    let capture = named.get(cx, rest.slice(1..end))?;
                    (string_or(cx, capture, "")?.units(cx), end + 1)
                }
                _ => (Units::Latin1(b"$"), 0),
            };
            self.push(cx, text)?;
            check_growth(cx, &self.result)?;
            rest = rest.slice(used..rest.len());
        }
        self.result.push_units(rest);
        Ok(())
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
                let named = groups.defined().map(|groups| groups.to_object(cx)).transpose()?;
                let group = |cx: &mut Realm, group: usize| {
                    Ok(string_or(cx, captures.get(group).unwrap_or_default(), "")?.units(cx))
                };
                let target = if is_in_order { self } else { &mut Substitution::new(self.subject) };
                return target.expand(
                    cx,
                    template,
                    position..position + length,
                    captures.len(),
                    group,
                    named,
                );
            }
        };
        if is_in_order { self.put(cx, position, length, text) } else { Ok(()) }
    }

    #[inline]
    pub fn finish(mut self, cx: &mut Realm) -> Result<Value> {
        let rest = self.consumed.min(self.subject.len())..self.subject.len();
        match self.first {
            _ if self.is_building => {
                self.result.push_units(self.subject.units(cx).slice(rest));
                self.result.finish(cx)
            }
            Some((position, text)) => self.subject.splice(cx, position..rest.start, text),
            None => Ok(self.subject),
        }
        .map(Value::from)
    }
}
