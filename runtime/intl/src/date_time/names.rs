//! Picks the name of a month, a year or a part of the day from a locale's list.

use std::borrow::Cow;

use icu_calendar::types::{LeapStatus, MonthInfo, YearInfo};
use icu_datetime::provider::names::{DayPeriodNames, MonthNames, YearNames};
use icu_pattern::SinglePlaceholderPattern;

/// ICU4X's name for the form of a list.
pub fn form(width: u8, stands_alone: bool) -> String {
    let size = match width {
        4 => "5",
        5 => "4",
        _ => "3",
    };
    [size, if stands_alone { "s" } else { "" }].concat()
}

/// None where the month is a plain number. `digits` writes one for a pattern to hold.
pub fn month<'a>(
    names: &'a MonthNames,
    month: MonthInfo,
    digits: impl Fn(u8) -> String,
) -> Option<Cow<'a, str>> {
    let (number, status) = (month.number(), month.leap_status());
    let index = usize::from(number - 1);
    // Of the two patterns for leap years, the first is for the leap month, and the second for the one that it repeats.
    let special = [LeapStatus::Leap, LeapStatus::Base].iter().position(|&it| it == status);
    match names {
        MonthNames::Linear(names) => names.get(index).map(Cow::from),
        MonthNames::LeapPattern(names) => {
            let Some(special) = special else { return names.get(index).map(Cow::from) };
            let pattern =
                SinglePlaceholderPattern::from_ref_store(names.get(names.len().checked_sub(2)? + special)?)
                    .ok()?;
            Some(pattern.interpolate_to_string([names.get(index)?]).into())
        }
        MonthNames::LeapNumeric(pattern) if special == Some(0) => {
            Some(pattern.interpolate_to_string([digits(number)]).into())
        }
        MonthNames::LeapNumericWithBase(patterns) => {
            let row = patterns.get(special?)?;
            Some(row.variable.interpolate_to_string([digits(number.saturating_add_signed(row.sized))]).into())
        }
        _ => None,
    }
}

/// That of the era, or in a lunar calendar of the year's place in its cycle.
pub fn year<'a>(names: &'a YearNames, year: YearInfo) -> Option<&'a str> {
    if let YearNames::FixedEras(names) = names {
        return names.get(year.era()?.era_index?.into());
    }
    let YearNames::Cyclic(names) = names else { return None };
    names.get(usize::from(year.cyclic()?.year).checked_sub(1)?)
}

pub fn am_pm<'a>(names: &'a DayPeriodNames, hour: u32) -> &'a str {
    names.names.get(usize::from(hour >= 12)).unwrap_or_default()
}

/// ICU4X has the parts of the day only for locales whose usual patterns need them, and English is not one.
pub fn day_period<'a>(names: &'a DayPeriodNames, language: &str, hour: u32, is_on_the_hour: bool) -> &'a str {
    // The list has AM, PM, noon and midnight, and then the parts. The first of those starts with the rules.
    const NOON: usize = 2;
    const FIRST_PART: usize = 4;
    const RULE_BYTES: usize = 4;
    if let Some(noon) = names.names.get(NOON).filter(|noon| hour == 12 && is_on_the_hour && !noon.is_empty())
    {
        return noon;
    }
    let place = names
        .day_period_rules()
        .zip((hour as u8).try_into().ok())
        .map(|(rules, hour)| rules.name_offset(hour));
    let known = place.and_then(|place| {
        names.names.get(FIRST_PART + place)?.get(if place == 0 { RULE_BYTES } else { 0 }..)
    });
    known.unwrap_or(match hour {
        _ if language != "en" => am_pm(names, hour),
        0..12 => "in the morning",
        12..18 => "in the afternoon",
        18..21 => "in the evening",
        _ => "at night",
    })
}
