//! `Intl.Locale`.

use icu_locale::subtags::{Variant, Variants, language};
use icu_locale::{LanguageIdentifier, Locale, LocaleExpander};
use jsmelt_builtins::support::*;

use super::information::{self, WEEKDAYS};
use super::tags::{self, Tag};
use crate::collator::CaseFirst;
use crate::date_time::HourCycle;
use crate::options::{Choice, Options, is_type};

const NAME: &str = "Intl.Locale";

pub static CONSTRUCTOR: Intrinsic = constructor!("Locale", 1, new, &PROTOTYPE, &[]);

macro_rules! text_getter {
    ($name:literal, |$locale:ident| $text:expr) => {
        getter($name, |cx, this, _| {
            let $locale = &this_locale(cx, this)?;
            $text.map_or(Ok(Value::UNDEFINED), |text| text_value(cx, &text.to_string()))
        })
    };
}

macro_rules! information {
    ($name:literal, $function:ident) => {
        method($name, 0, |cx, this, _| this_locale(cx, this).and_then(|it| information::$function(cx, &it)))
    };
}

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("toString", 0, |cx, this, _| this_locale(cx, this).and_then(|it| text_value(cx, &it.to_string()))),
    method("maximize", 0, |cx, this, _| changed(cx, this, |expander, id| _ = expander.maximize(id))),
    method("minimize", 0, |cx, this, _| changed(cx, this, |expander, id| _ = expander.minimize(id))),
    text_getter!("language", |it| Some(it.id.language)),
    text_getter!("script", |it| it.id.script),
    text_getter!("region", |it| it.id.region),
    text_getter!("variants", |it| Some(&it.id.variants).filter(|variants| !variants.is_empty())),
    text_getter!("baseName", |it| Some(&it.id)),
    text_getter!("calendar", |it| tags::keyword(it, "ca")),
    text_getter!("caseFirst", |it| tags::keyword(it, "kf")),
    text_getter!("collation", |it| tags::keyword(it, "co")),
    text_getter!("firstDayOfWeek", |it| tags::keyword(it, "fw")),
    text_getter!("hourCycle", |it| tags::keyword(it, "hc")),
    getter("numeric", |cx, this, _| {
        Ok(tags::keyword(&this_locale(cx, this)?, "kn").is_some_and(|value| value.is_empty()).into())
    }),
    text_getter!("numberingSystem", |it| tags::keyword(it, "nu")),
    information!("getCalendars", calendars),
    information!("getCollations", collations),
    information!("getHourCycles", hour_cycles),
    information!("getNumberingSystems", numbering_systems),
    information!("getTextInfo", text_info),
    information!("getTimeZones", time_zones),
    information!("getWeekInfo", week_info),
    tag(NAME),
]);

fn this_locale(cx: &mut Realm, this: Value) -> Result<Locale> {
    Ok(receiver::<Tag>(cx, this, NAME)?.read(cx).0.clone())
}

fn changed(
    cx: &mut Realm,
    this: Value,
    change: fn(&LocaleExpander, &mut LanguageIdentifier),
) -> Result<Value> {
    let mut locale = this_locale(cx, this)?;
    // ICU4X makes no guess from nothing at all.
    if locale.id.language.is_unknown() && locale.id.script.is_none() && locale.id.region.is_none() {
        locale.id.language = language!("en");
    }
    change(&LocaleExpander::new_extended(), &mut locale.id);
    Ok(instantiate(cx, &PROTOTYPE, Tag(locale)).into())
}

/// None may come twice.
fn parse_variants(text: &str) -> Option<Variants> {
    let mut variants = text.split('-').map(|part| part.parse().ok()).collect::<Option<Vec<Variant>>>()?;
    variants.sort_unstable();
    variants.is_sorted_by(|first, second| first < second).then(|| Variants::from_vec_unchecked(variants))
}

/// Sunday is 0 or 7.
fn parse_weekday(text: &str) -> Option<String> {
    match text.as_bytes() {
        &[digit @ b'0'..=b'7'] => Some(WEEKDAYS[usize::from(digit - b'0' + 6) % 7].into()),
        _ => is_type(text).then(|| text.to_ascii_lowercase()),
    }
}

fn new(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    require_new(cx, NAME)?;
    let prototype = cx.prototype_for_new(&PROTOTYPE)?;
    let mut locale = tags::to_locale(cx, args.get(0))?;
    let (options, id) = (Options::coerced(cx, args.get(1))?, &mut locale.id);
    id.language = options.parsed(cx, "language", |text| text.parse().ok())?.unwrap_or(id.language);
    id.script = options.parsed(cx, "script", |text| text.parse().ok())?.or(id.script);
    id.region = options.parsed(cx, "region", |text| text.parse().ok())?.or(id.region);
    if let Some(variants) = options.parsed(cx, "variants", parse_variants)? {
        id.variants = variants;
    }
    let keywords = [
        ("ca", options.keyword(cx, "calendar")?),
        ("co", options.keyword(cx, "collation")?),
        ("fw", options.parsed(cx, "firstDayOfWeek", parse_weekday)?),
        ("hc", options.choice::<HourCycle>(cx, "hourCycle")?.map(|it| it.name().into())),
        ("kf", options.choice::<CaseFirst>(cx, "caseFirst")?.map(|it| it.name().into())),
        ("kn", options.flag(cx, "numeric")?.map(|it| it.to_string())),
        ("nu", options.keyword(cx, "numberingSystem")?),
    ];
    for (key, value) in keywords {
        value.inspect(|value| tags::set_keyword(&mut locale, key, value));
    }
    tags::canonicalize(&mut locale);
    Ok(cx.new_instance(Some(prototype), Tag(locale)).into())
}
