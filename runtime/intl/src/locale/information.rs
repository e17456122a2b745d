//! What an `Intl.Locale` tells of the customs of its language and region.

use icu_calendar::types::Weekday;
use icu_calendar::week::WeekInformation;
use icu_locale::{DataLocale, Direction, Locale, LocaleDirectionality};
use icu_time::zone::iana::IanaParserExtended;
use jsmelt_builtins::support::*;

use super::tags::keyword;
use crate::collator::{COLLATIONS, has_collation};
use crate::date_time::{Calendar, HourCycle};
use crate::number::usual_numbering_system;
use crate::options::{Choice, Record, array_of_texts};

pub const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/// The value of the key alone, if the locale has it.
fn listed(
    cx: &mut Realm,
    locale: &Locale,
    key: &str,
    usual: impl FnOnce(&DataLocale) -> Vec<String>,
) -> Result<Value> {
    array_of_texts(cx, keyword(locale, key).map_or_else(|| usual(&(&locale.id).into()), |value| vec![value]))
}

/// With the region whose customs hold: that of the key `rg`, its own, or that of its subdivision.
fn in_preferred_region(locale: &Locale) -> Locale {
    let region_of = |key| keyword(locale, key)?.get(..2)?.parse().ok();
    let mut placed = locale.clone();
    placed.id.region = region_of("rg").or(locale.id.region).or_else(|| region_of("sd"));
    placed
}

pub fn calendars(cx: &mut Realm, locale: &Locale) -> Result<Value> {
    listed(cx, locale, "ca", |_| {
        let mut names = [Calendar::usual(&in_preferred_region(locale)), Calendar::Gregorian]
            .map(|it| it.name().to_owned())
            .to_vec();
        names.dedup();
        names
    })
}

pub fn collations(cx: &mut Realm, locale: &Locale) -> Result<Value> {
    listed(cx, locale, "co", |data| {
        COLLATIONS.iter().filter(|name| has_collation(data, name)).map(|&name| name.into()).collect()
    })
}

pub fn hour_cycles(cx: &mut Realm, locale: &Locale) -> Result<Value> {
    listed(cx, &in_preferred_region(locale), "hc", |data| vec![HourCycle::usual(data).name().into()])
}

pub fn numbering_systems(cx: &mut Realm, locale: &Locale) -> Result<Value> {
    listed(cx, locale, "nu", |data| vec![usual_numbering_system(data)])
}

pub fn text_info(cx: &mut Realm, locale: &Locale) -> Result<Value> {
    let mut record = Record::new(cx);
    match LocaleDirectionality::new_extended().get(&locale.id) {
        Some(Direction::RightToLeft) => record.text("direction", "rtl"),
        Some(_) => record.text("direction", "ltr"),
        None => record.value("direction", Value::UNDEFINED),
    }
    Ok(record.object.into())
}

/// CLDR's short name of a zone starts with its region, with a few exceptions.
fn region_of_zone(short_name: &str) -> &str {
    match short_name {
        "jeruslm" => "il",
        "gaza" | "hebron" => "ps",
        "ancur" => "cw",
        _ if ["utc", "gmt", "unk"].iter().any(|start| short_name.starts_with(start)) => "",
        _ => short_name.get(..2).unwrap_or_default(),
    }
}

pub fn time_zones(cx: &mut Realm, locale: &Locale) -> Result<Value> {
    let Some(region) = locale.id.region else { return Ok(Value::UNDEFINED) };
    let zones = IanaParserExtended::new().iter();
    let inside =
        zones.filter(|zone| region_of_zone(zone.time_zone.as_str()).eq_ignore_ascii_case(region.as_str()));
    let mut names = Vec::from_iter(inside.map(|zone| zone.canonical));
    names.sort_unstable();
    array_of_texts(cx, names)
}

pub fn week_info(cx: &mut Realm, locale: &Locale) -> Result<Value> {
    let week = WeekInformation::try_new(locale.into()).map_err(|cause| cx.range_error(cause.to_string()))?;
    let mut days = Vec::from_iter(week.weekend().map(|day: Weekday| day as i32));
    days.sort_unstable();
    let weekend = cx.list_from(&Vec::from_iter(days.into_iter().map(Value::int)));
    Ok(record_of(cx, [("firstDay", Value::int(week.first_weekday as i32)), ("weekend", weekend.into())])
        .into())
}
