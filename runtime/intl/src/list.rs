//! `Intl.ListFormat`.

use std::fmt;

use icu_list::ListFormatter;
use icu_list::options::{ListFormatterOptions, ListLength};
use jsmelt_builtins::iterator;
use jsmelt_builtins::support::*;
use writeable::{PartsWrite, Writeable};

use crate::locale::{Requested, Resolved, supported_locales_of};
use crate::options::{Options, Record, Width};
use crate::output::Kind;
use crate::service::{self, Service};

choices! {
    ListType { Conjunction = "conjunction", Disjunction = "disjunction", Unit = "unit" }
}

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "ListFormat",
    0,
    service::construct::<ListFormat>,
    &PROTOTYPE,
    &[method("supportedLocalesOf", 1, supported_locales_of)]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("resolvedOptions", 0, service::resolved_options::<ListFormat>),
    method("format", 1, format),
    method("formatToParts", 1, format_to_parts),
    tag(ListFormat::NAME),
]);

pub struct ListFormat {
    locale: Resolved,
    kind: ListType,
    width: Width,
    rules: ListFormatter,
}

impl Service for ListFormat {
    const NAME: &'static str = "Intl.ListFormat";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self> {
        let requested = Requested::read(cx, locales)?;
        let options = Options::of(cx, options)?;
        options.check_matcher(cx)?;
        let (kind, width) = (options.choice_or_default(cx, "type")?, options.choice_or_default(cx, "style")?);
        Ok(ListFormat::with(requested.resolve(), kind, width))
    }

    fn describe(&self, record: &mut Record) {
        record.text("locale", &self.locale.tag());
        record.choice("type", self.kind);
        record.choice("style", self.width);
    }
}

/// Takes the text around the elements, and drops theirs.
struct Gaps {
    gaps: Vec<String>,
    is_in_element: bool,
}

impl fmt::Write for Gaps {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.gaps.last_mut().filter(|_| !self.is_in_element).map_or(Ok(()), |gap| gap.write_str(text))
    }
}

impl PartsWrite for Gaps {
    type SubPartsWrite = Self;

    fn with_part(
        &mut self,
        part: writeable::Part,
        mut write: impl FnMut(&mut Self) -> fmt::Result,
    ) -> fmt::Result {
        self.is_in_element = part == icu_list::parts::ELEMENT;
        self.gaps.extend(self.is_in_element.then(String::new));
        write(self).map(|()| self.is_in_element = false)
    }
}

impl ListFormat {
    pub fn with(locale: Resolved, kind: ListType, width: Width) -> ListFormat {
        let options = ListFormatterOptions::default().with_length(match width {
            Width::Long => ListLength::Wide,
            Width::Short => ListLength::Short,
            Width::Narrow => ListLength::Narrow,
        });
        let make = match kind {
            ListType::Conjunction => ListFormatter::try_new_and,
            ListType::Disjunction => ListFormatter::try_new_or,
            ListType::Unit => ListFormatter::try_new_unit,
        };
        let rules = make((&locale.locale.id).into(), options).expect("the root locale has lists");
        ListFormat { locale, kind, width, rules }
    }

    /// The text before each element, and after the last. In some languages it depends on the elements.
    pub fn gaps<'a>(&self, elements: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
        let mut sink = Gaps { gaps: vec![String::new()], is_in_element: false };
        _ = self.rules.format(elements).write_to_parts(&mut sink);
        sink.gaps
    }
}

/// Visits the literals and elements in turn. An element stays a script's string, which need not be well formed.
fn each_part(
    cx: &mut Realm,
    this: Value,
    args: Args,
    mut visit: impl FnMut(&mut Realm, Kind, JsString) -> Result<()>,
) -> Result<()> {
    // No rule looks further into an element than this.
    const TELLING_UNITS: usize = 32;
    let (list_format, elements) = (service::this_service::<ListFormat>(cx, this)?, cx.list_from(&[]));
    let mut starts = Vec::new();
    if let Some(iterable) = args.get(0).defined() {
        iterator::for_each(cx, iterable, |cx, element| {
            let text = element
                .as_string()
                .ok_or_else(|| complain(cx, "Iterable yielded ", element, " which is not a string"))?;
            starts.push(text.units(cx).slice(0..text.len().min(TELLING_UNITS)).to_utf8().into_owned());
            check_text(cx, starts.len() * (TELLING_UNITS + size_of::<String>()))?;
            push_checked(cx, elements, element)
        })?;
    }
    for (index, gap) in list_format.gaps(starts.iter().map(String::as_str)).iter().enumerate() {
        if !gap.is_empty() {
            let gap = cx.new_string(gap);
            visit(cx, Kind::Literal, gap)?;
        }
        if let Some(element) = elements.as_slice().get(index).and_then(|element| element.as_string()) {
            visit(cx, Kind::Element, element)?;
        }
    }
    Ok(())
}

fn format(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let mut all = StringBuilder::new();
    each_part(cx, this, args, |cx, _, text| {
        all.push_string(cx, text);
        check_growth(cx, &all)
    })?;
    all.finish(cx).map(Value::from)
}

fn format_to_parts(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let parts = cx.list_from(&[]);
    each_part(cx, this, args, |cx, kind, text| {
        let mut record = Record::new(cx);
        record.choice("type", kind);
        record.value("value", text);
        let part = record.object.into();
        push_checked(cx, parts, part)
    })?;
    Ok(parts.into())
}
