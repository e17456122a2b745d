//! Formatted text that knows its parts, as `formatToParts` gives them.

use icu_pattern::{PatternItem, SinglePlaceholderPattern};
use jsmelt_builtins::support::*;

use crate::options::Record;

choices! {
    /// The `type` of a part.
    Kind {
        Literal = "literal",
        ApproximatelySign = "approximatelySign",
        Compact = "compact",
        Currency = "currency",
        Decimal = "decimal",
        ExponentInteger = "exponentInteger",
        ExponentMinusSign = "exponentMinusSign",
        ExponentSeparator = "exponentSeparator",
        Fraction = "fraction",
        Group = "group",
        Infinity = "infinity",
        Integer = "integer",
        MinusSign = "minusSign",
        Nan = "nan",
        PercentSign = "percentSign",
        PlusSign = "plusSign",
        Unit = "unit",
        Day = "day",
        DayPeriod = "dayPeriod",
        Era = "era",
        FractionalSecond = "fractionalSecond",
        Hour = "hour",
        Minute = "minute",
        Month = "month",
        RelatedYear = "relatedYear",
        Second = "second",
        TimeZoneName = "timeZoneName",
        Weekday = "weekday",
        Year = "year",
        YearName = "yearName",
        Element = "element",
    }
}

/// The third property of a part.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Label {
    #[default]
    None,
    Unit(&'static str),
    Shared,
    Start,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Part<'a> {
    pub kind: Kind,
    pub label: Label,
    pub text: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Span {
    kind: Kind,
    label: Label,
    end: usize,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Output {
    pub text: String,
    spans: Vec<Span>,
    /// What the next parts get.
    pub label: Label,
}

/// Spaces, and the marks that set the direction of text.
fn is_filler(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}')
}

impl Output {
    pub fn new() -> Output {
        Output { text: String::with_capacity(32), spans: Vec::with_capacity(12), label: Label::None }
    }

    /// Makes one part of what `write` adds. Literals that meet become one.
    pub fn push_with(&mut self, kind: Kind, write: impl FnOnce(&mut String)) {
        let start = self.text.len();
        write(&mut self.text);
        let span = Span { kind, label: self.label, end: self.text.len() };
        match self.spans.last_mut() {
            _ if span.end == start => {}
            Some(last) if kind == Kind::Literal && (last.kind, last.label) == (kind, span.label) => {
                *last = span
            }
            _ => self.spans.push(span),
        }
    }

    pub fn push(&mut self, kind: Kind, text: &str) {
        self.push_with(kind, |all| all.push_str(text));
    }

    /// The same, with any filler at either end as a literal.
    pub fn push_trimmed(&mut self, kind: Kind, text: &str) {
        let (before, rest) = text.split_at(text.len() - text.trim_start_matches(is_filler).len());
        let (core, after) = rest.split_at(rest.trim_end_matches(is_filler).len());
        self.push(Kind::Literal, before);
        self.push(kind, core);
        self.push(Kind::Literal, after);
    }

    /// Writes a pattern, whose own text is of the kind `kind`.
    pub fn surround(
        &mut self,
        pattern: &SinglePlaceholderPattern,
        kind: Kind,
        mut fill: impl FnMut(&mut Output),
    ) {
        for item in pattern.iter() {
            match item {
                PatternItem::Literal(text) => self.push_trimmed(kind, text),
                PatternItem::Placeholder(_) => fill(self),
            }
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        let mut start = 0;
        self.spans.iter().map(move |&Span { kind, label, end }| Part {
            kind,
            label,
            text: &self.text[std::mem::replace(&mut start, end)..end],
        })
    }

    pub fn extend<'a>(&mut self, parts: impl IntoIterator<Item = Part<'a>>, label: Option<Label>) {
        for part in parts {
            self.label = label.unwrap_or(part.label);
            self.push(part.kind, part.text);
        }
    }

    pub fn into_text(self, cx: &mut Realm) -> Result<Value> {
        text_value(cx, &self.text)
    }

    pub fn into_parts(self, cx: &mut Realm) -> Result<Value> {
        let list = cx.list_from(&[]);
        for Part { kind, label, text } in self.parts() {
            let mut record = Record::new(cx);
            record.choice("type", kind);
            record.text("value", text);
            match label {
                Label::None => {}
                Label::Unit(unit) => record.text("unit", unit),
                Label::Shared => record.text("source", "shared"),
                Label::Start => record.text("source", "startRange"),
                Label::End => record.text("source", "endRange"),
            }
            let part = record.object.into();
            push_checked(cx, list, part)?;
        }
        Ok(list.into())
    }
}
