//! Reads dates, times, calendars and zones from property bags and constructor arguments.

use jsmelt_builtins::support::*;
use temporal_rs::fields::{CalendarFields, DateTimeFields, ZonedDateTimeFields};
use temporal_rs::options::Overflow;
use temporal_rs::partial::{PartialDate, PartialTime};
use temporal_rs::{
    Calendar, MonthCode, PlainDate, PlainDateTime, PlainMonthDay, PlainTime, PlainYearMonth, TimeZone,
    TinyAsciiStr, UtcOffset, ZonedDateTime,
};

use crate::binding::{OrThrow, parse, text_of, unwrap};

// The groups of fields that can be asked for.
pub const YEAR: u8 = 1;
pub const MONTH: u8 = 2;
pub const DAY: u8 = 4;
pub const DATE: u8 = YEAR | MONTH | DAY;
pub const TIME: u8 = 8;
pub const OFFSET: u8 = 16;
pub const ZONE: u8 = 32;
pub const REQUIRED_ZONE: u8 = 64;

/// ToIntegerWithTruncation.
pub fn integer(cx: &mut Realm, value: Value) -> Result<f64> {
    let number = value.to_number(cx)?;
    if number.is_finite() { Ok(number.trunc()) } else { Err(cx.range_error("Expected a finite number")) }
}

fn positive_integer(cx: &mut Realm, value: Value) -> Result<u8> {
    let number = integer(cx, value)?;
    if number > 0.0 { Ok(number as u8) } else { Err(cx.range_error("Expected a positive number")) }
}

/// Narrows a field for a constructor that rejects what is out of range.
pub fn or_invalid(field: f64) -> u16 {
    if field < 0.0 { u16::MAX } else { field as u16 }
}

pub fn small(field: u16) -> u8 {
    field.try_into().unwrap_or(u8::MAX)
}

/// A constructor's year, month and day.
pub fn date_arguments(cx: &mut Realm, args: Args) -> Result<(i32, u8, u8)> {
    Ok((integer(cx, args.get(0))? as i32, integer(cx, args.get(1))? as u8, integer(cx, args.get(2))? as u8))
}

/// A constructor's six time fields, from the argument at `first` on.
pub fn time_arguments(cx: &mut Realm, args: Args, first: usize) -> Result<[u16; 6]> {
    let mut fields = [0; 6];
    for (index, field) in fields.iter_mut().enumerate() {
        if let Some(value) = args.get(first + index).defined() {
            *field = or_invalid(integer(cx, value)?);
        }
    }
    Ok(fields)
}

pub fn calendar_argument(cx: &mut Realm, value: Value) -> Result<Calendar> {
    value.defined().map_or(Ok(Calendar::ISO), |value| parse(cx, value, "calendar", Calendar::try_from_utf8))
}

fn own_calendar(cx: &Realm, value: Value) -> Option<Calendar> {
    (unwrap::<PlainDate>(cx, value).map(Calendar::from))
        .or_else(|| unwrap::<PlainDateTime>(cx, value).map(Calendar::from))
        .or_else(|| unwrap::<PlainMonthDay>(cx, value).map(Calendar::from))
        .or_else(|| unwrap::<PlainYearMonth>(cx, value).map(Calendar::from))
        .or_else(|| unwrap::<ZonedDateTime>(cx, value).map(Calendar::from))
}

pub fn to_calendar(cx: &mut Realm, value: Value) -> Result<Calendar> {
    own_calendar(cx, value)
        .map_or_else(|| text_of(cx, value, "calendar")?.parse::<Calendar>().or_throw(cx), Ok)
}

pub fn to_time_zone(cx: &mut Realm, value: Value) -> Result<TimeZone> {
    match unwrap::<ZonedDateTime>(cx, value) {
        Some(zoned) => Ok(*zoned.time_zone()),
        None => TimeZone::try_from_str(&text_of(cx, value, "time zone")?).or_throw(cx),
    }
}

fn month_code(cx: &mut Realm, value: Value) -> Result<MonthCode> {
    let value = value.to_primitive(cx, Hint::String)?;
    parse(cx, value, "month code", MonthCode::try_from_utf8)
}

fn offset(cx: &mut Realm, value: Value) -> Result<UtcOffset> {
    let value = value.to_primitive(cx, Hint::String)?;
    parse(cx, value, "UTC offset", UtcOffset::from_utf8)
}

fn era(cx: &mut Realm, value: Value) -> Result<TinyAsciiStr<19>> {
    let name = value.to_rust_string(cx)?;
    name.parse().map_err(|_| cx.range_error(format!("Unknown era: {name}")))
}

/// The fields found in a property bag.
pub struct Fields {
    pub calendar: Calendar,
    pub date: CalendarFields,
    /// From the hour down, not yet narrowed: what to do with a negative one depends on options read later.
    time: [Option<f64>; 6],
    offset: Option<UtcOffset>,
    pub zone: Option<TimeZone>,
}

impl Fields {
    /// PrepareCalendarFields: reads the `wanted` groups in alphabetical order.
    pub fn read(cx: &mut Realm, bag: Object, calendar: &Calendar, wanted: u8) -> Result<Fields> {
        macro_rules! read {
            ($group:expr, $name:literal, $convert:expr) => {
                match wanted & $group {
                    0 => None,
                    _ => bag.get(cx, $name)?.defined().map(|value| $convert(cx, value)).transpose()?,
                }
            };
        }
        let has_eras = ![Calendar::ISO, Calendar::CHINESE, Calendar::DANGI].contains(calendar);
        let era_group = if has_eras { YEAR } else { 0 };
        let mut date = CalendarFields::new();
        date.day = read!(DAY, "day", positive_integer);
        date.era = read!(era_group, "era", era);
        date.era_year = read!(era_group, "eraYear", integer).map(|year| year as i32);
        let hour = read!(TIME, "hour", integer);
        let microsecond = read!(TIME, "microsecond", integer);
        let millisecond = read!(TIME, "millisecond", integer);
        let minute = read!(TIME, "minute", integer);
        date.month = read!(MONTH, "month", positive_integer);
        date.month_code = read!(MONTH, "monthCode", month_code);
        let nanosecond = read!(TIME, "nanosecond", integer);
        let offset = read!(OFFSET, "offset", offset);
        let second = read!(TIME, "second", integer);
        let zone = read!(ZONE | REQUIRED_ZONE, "timeZone", to_time_zone);
        if zone.is_none() && wanted & REQUIRED_ZONE != 0 {
            return Err(cx.type_error("The timeZone property is required"));
        }
        date.year = read!(YEAR, "year", integer).map(|year| year as i32);
        let time = [hour, minute, second, millisecond, microsecond, nanosecond];
        Ok(Fields { calendar: calendar.clone(), date, time, offset, zone })
    }

    /// Reads a bag that names its own calendar.
    pub fn read_with_calendar(cx: &mut Realm, bag: Object, wanted: u8) -> Result<Fields> {
        let calendar = match own_calendar(cx, bag.into()) {
            Some(calendar) => calendar,
            None => bag
                .get(cx, "calendar")?
                .defined()
                .map_or(Ok(Calendar::ISO), |value| to_calendar(cx, value))?,
        };
        Fields::read(cx, bag, &calendar, wanted)
    }

    /// Reads the argument of a `with` method.
    pub fn read_changes(cx: &mut Realm, value: Value, calendar: &Calendar, wanted: u8) -> Result<Fields> {
        let is_plain = own_calendar(cx, value).is_none() && unwrap::<PlainTime>(cx, value).is_none();
        match value.as_object() {
            Some(bag)
                if is_plain
                    && bag.get(cx, "calendar")?.is_undefined()
                    && bag.get(cx, "timeZone")?.is_undefined() =>
            {
                Fields::read(cx, bag, calendar, wanted)?.require_any(cx)
            }
            _ => Err(cx.type_error("Expected a plain object with no calendar or timeZone")),
        }
    }

    pub fn require_any(self, cx: &mut Realm) -> Result<Fields> {
        let is_empty = self.date.is_empty() && self.time == [None; 6] && self.offset.is_none();
        if is_empty { Err(cx.type_error("The object has none of the expected fields")) } else { Ok(self) }
    }

    pub fn partial_date(&self) -> PartialDate {
        PartialDate { calendar_fields: self.date.clone(), calendar: self.calendar.clone() }
    }

    pub fn time(&self, overflow: Overflow) -> PartialTime {
        let narrow = |field: f64| if overflow == Overflow::Reject { or_invalid(field) } else { field as u16 };
        let [hour, minute, second, millisecond, microsecond, nanosecond] =
            self.time.map(|field| field.map(narrow));
        let [hour, minute, second] = [hour, minute, second].map(|field| field.map(small));
        PartialTime { hour, minute, second, millisecond, microsecond, nanosecond }
    }

    pub fn date_time(&self, overflow: Overflow) -> DateTimeFields {
        DateTimeFields { calendar_fields: self.date.clone(), time: self.time(overflow) }
    }

    pub fn zoned(&self, overflow: Overflow) -> ZonedDateTimeFields {
        ZonedDateTimeFields {
            calendar_fields: self.date.clone(),
            time: self.time(overflow),
            offset: self.offset,
        }
    }
}
