//! The parts of this crate, and what a realm knows of those that are linked.

use jsmelt_builtins::parts::{Hook, Part, not_linked};
use jsmelt_builtins::support::*;

use crate::number::{currency, unit};
use crate::{
    case, collator, date_time, display_names, duration, list, locale, number, plural_rules, relative_time,
    segmenter, supported,
};

/// What the rest of the crate may reach only through here, so that the linker can drop it.
#[derive(Default)]
pub(crate) struct Linked {
    members: Vec<(&'static str, &'static Intrinsic)>,
    pub currencies: Option<currency::LoadSymbol>,
    pub currency_names: Option<currency::LoadName>,
    pub units: Option<unit::Load>,
    pub words: Option<segmenter::FindWords>,
    pub zone_names: Option<date_time::zone_names::Load>,
}

trace_fields!(Linked);

pub(crate) fn linked<T>(cx: &mut Realm, pick: impl FnOnce(&Linked) -> Option<T>) -> Result<T> {
    pick(cx.state()).ok_or_else(|| not_linked(cx))
}

fn member(cx: &mut Realm, name: &str) -> Result<Value> {
    let found = linked(cx, |it| it.members.iter().find(|member| member.0 == name).map(|member| member.1))?;
    Ok(cx.intrinsic(found).into())
}

macro_rules! members {
    ($($part:ident: $name:literal => $member:expr,)*) => {
        $(pub static $part: Part =
            Part { setup: |cx| cx.state::<Linked>().members.push(($name, &$member)), ..Part::EMPTY };)*

        static NAMESPACE: Intrinsic = namespace(&[
            method("getCanonicalLocales", 1, locale::get_canonical_locales),
            $(computed($name, |cx| member(cx, $name)),)*
            tag("Intl"),
        ]);
    };
}

members! {
    INTL_SUPPORTED_VALUES: "supportedValuesOf" => supported::SUPPORTED_VALUES_OF,
    INTL_DATE_TIME_FORMAT: "DateTimeFormat" => date_time::CONSTRUCTOR,
    INTL_NUMBER_FORMAT: "NumberFormat" => number::CONSTRUCTOR,
    INTL_COLLATOR: "Collator" => collator::CONSTRUCTOR,
    INTL_PLURAL_RULES: "PluralRules" => plural_rules::CONSTRUCTOR,
    INTL_RELATIVE_TIME_FORMAT: "RelativeTimeFormat" => relative_time::CONSTRUCTOR,
    INTL_LIST_FORMAT: "ListFormat" => list::CONSTRUCTOR,
    INTL_LOCALE: "Locale" => locale::CONSTRUCTOR,
    INTL_DISPLAY_NAMES: "DisplayNames" => display_names::CONSTRUCTOR,
    INTL_SEGMENTER: "Segmenter" => segmenter::CONSTRUCTOR,
    INTL_DURATION_FORMAT: "DurationFormat" => duration::CONSTRUCTOR,
}

pub static INTL: Part = Part { globals: &[link("Intl", &NAMESPACE)], ..Part::EMPTY };

pub static INTL_CASE: Part = Part {
    hooks: &[(Hook::LowerCaseForLocale, case::lower), (Hook::UpperCaseForLocale, case::upper)],
    ..Part::EMPTY
};
pub static INTL_COMPARISON: Part =
    Part { hooks: &[(Hook::Collate, collator::locale_compare)], ..Part::EMPTY };
pub static INTL_NUMBERS: Part =
    Part { hooks: &[(Hook::FormatNumber, number::to_locale_string)], ..Part::EMPTY };
pub static INTL_DATES: Part =
    Part { hooks: &[(Hook::FormatDate, date_time::to_locale_string)], ..Part::EMPTY };
pub static INTL_DURATIONS: Part =
    Part { hooks: &[(Hook::FormatDuration, duration::to_locale_string)], ..Part::EMPTY };

macro_rules! tables {
    ($($part:ident: $field:ident = $function:expr,)*) => {
        $(pub static $part: Part = Part { setup: |cx| cx.state::<Linked>().$field = Some($function), ..Part::EMPTY };)*
    };
}

tables! {
    INTL_CURRENCIES: currencies = currency::load_symbol,
    INTL_CURRENCY_NAMES: currency_names = currency::load_name,
    INTL_UNITS: units = unit::load,
    INTL_WORDS: words = segmenter::find_words,
    INTL_ZONE_NAMES: zone_names = date_time::zone_names::load,
}

const PARTS: &[&Part] = &[
    &INTL_COLLATOR,
    &INTL_CURRENCIES,
    &INTL_CURRENCY_NAMES,
    &INTL_DATE_TIME_FORMAT,
    &INTL_DISPLAY_NAMES,
    &INTL_DURATION_FORMAT,
    &INTL_LIST_FORMAT,
    &INTL_LOCALE,
    &INTL_NUMBER_FORMAT,
    &INTL_PLURAL_RULES,
    &INTL_RELATIVE_TIME_FORMAT,
    &INTL_SEGMENTER,
    &INTL_SUPPORTED_VALUES,
    &INTL_UNITS,
    &INTL_WORDS,
    &INTL_ZONE_NAMES,
];

/// All of the above as one.
pub static INTL_WHOLE: Part = Part {
    globals: &[link("Intl", &NAMESPACE)],
    hooks: &[
        (Hook::Collate, collator::locale_compare),
        (Hook::FormatDate, date_time::to_locale_string),
        (Hook::FormatDuration, duration::to_locale_string),
        (Hook::FormatNumber, number::to_locale_string),
        (Hook::LowerCaseForLocale, case::lower),
        (Hook::UpperCaseForLocale, case::upper),
    ],
    setup: |cx| PARTS.iter().for_each(|part| (part.setup)(cx)),
};
