//! `Date`.

mod calendar;
mod format;
mod local_zone;
mod parse;
mod zone;

use std::time::{SystemTime, UNIX_EPOCH};

use calendar::{
    DAY, HOUR, MILLISECOND, MINUTE, MONTH, MS_PER_MINUTE, SECOND, YEAR, compose, decompose, full_year,
    time_clip,
};
pub use local_zone::{choose_zone, with_local_zone, zone_version};
pub use zone::{local_zone_identifiers, timestamp};

use crate::linking::Hook;
use crate::support::*;
use crate::text;

const LOCAL: bool = true;
const UTC: bool = false;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Date",
    7,
    construct,
    &PROTOTYPE,
    &[
        method("now", 0, |_, _, _| Ok(now().into())),
        method("parse", 1, |cx, _, args| Ok(parse_time(args.get(0).to_string(cx)?.units(cx)).into())),
        method("UTC", 7, |cx, _, args| Ok(time_clip(from_fields(cx, args)?).into())),
    ]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("toString", 0, |cx, this, _| show(cx, this, full_text)),
    method("toDateString", 0, |cx, this, _| show(cx, this, |time| format::date(zone::to_local(time)))),
    method("toTimeString", 0, |cx, this, _| show(cx, this, time_text)),
    method("toISOString", 0, to_iso_string),
    link("toUTCString", &TO_UTC_STRING),
    link("toGMTString", &TO_UTC_STRING),
    method("getDate", 0, get::<DAY, LOCAL>),
    method("setDate", 1, set::<DAY, LOCAL>),
    method("getDay", 0, |cx, this, _| read(cx, this, |time| calendar::weekday(zone::to_local(time)) as f64)),
    method("getFullYear", 0, get::<YEAR, LOCAL>),
    method("setFullYear", 3, set::<YEAR, LOCAL>),
    method("getHours", 0, get::<HOUR, LOCAL>),
    method("setHours", 4, set::<HOUR, LOCAL>),
    method("getMilliseconds", 0, get::<MILLISECOND, LOCAL>),
    method("setMilliseconds", 1, set::<MILLISECOND, LOCAL>),
    method("getMinutes", 0, get::<MINUTE, LOCAL>),
    method("setMinutes", 3, set::<MINUTE, LOCAL>),
    method("getMonth", 0, get::<MONTH, LOCAL>),
    method("setMonth", 2, set::<MONTH, LOCAL>),
    method("getSeconds", 0, get::<SECOND, LOCAL>),
    method("setSeconds", 2, set::<SECOND, LOCAL>),
    method("getTime", 0, |cx, this, _| read(cx, this, |time| time)),
    method("setTime", 1, set_time),
    method("getTimezoneOffset", 0, |cx, this, _| {
        read(cx, this, |time| (0.0 - zone::offset_at(time)) / MS_PER_MINUTE)
    }),
    method("getUTCDate", 0, get::<DAY, UTC>),
    method("setUTCDate", 1, set::<DAY, UTC>),
    method("getUTCDay", 0, |cx, this, _| read(cx, this, |time| calendar::weekday(time) as f64)),
    method("getUTCFullYear", 0, get::<YEAR, UTC>),
    method("setUTCFullYear", 3, set::<YEAR, UTC>),
    method("getUTCHours", 0, get::<HOUR, UTC>),
    method("setUTCHours", 4, set::<HOUR, UTC>),
    method("getUTCMilliseconds", 0, get::<MILLISECOND, UTC>),
    method("setUTCMilliseconds", 1, set::<MILLISECOND, UTC>),
    method("getUTCMinutes", 0, get::<MINUTE, UTC>),
    method("setUTCMinutes", 3, set::<MINUTE, UTC>),
    method("getUTCMonth", 0, get::<MONTH, UTC>),
    method("setUTCMonth", 2, set::<MONTH, UTC>),
    method("getUTCSeconds", 0, get::<SECOND, UTC>),
    method("setUTCSeconds", 2, set::<SECOND, UTC>),
    method("valueOf", 0, |cx, this, _| read(cx, this, |time| time)),
    method("getYear", 0, |cx, this, _| read(cx, this, |time| decompose(zone::to_local(time))[YEAR] - 1900.0)),
    method("setYear", 1, |cx, this, args| change(cx, this, &[args.get(0)], YEAR, LOCAL, full_year)),
    method("toJSON", 1, to_json),
    method("toLocaleString", 0, to_locale_string::<0>),
    method("toLocaleDateString", 0, to_locale_string::<1>),
    method("toLocaleTimeString", 0, to_locale_string::<2>),
    method("toTemporalInstant", 0, |cx, this, _| {
        let time = read(cx, this, |time| time)?;
        Hook::TimeToInstant.call(cx, Value::UNDEFINED, &[time])
    }),
    symbol_method(WellKnown::ToPrimitive, 1, to_primitive).with(Attributes::CONFIGURABLE),
]);

static TO_UTC_STRING: Intrinsic = function!("toUTCString", 0, |cx, this, _| show(cx, this, format::utc));

/// A time value, which is NaN for an invalid date.
pub struct Date(pub f64);
trace_fields!(Date);
impl Payload for Date {}

impl Date {
    /// The ISO form, or `Invalid Date`.
    pub fn describe(&self) -> String {
        text_of(self.0, format::iso)
    }

    /// As `Date.parse` reads it.
    pub fn parse(text: &str) -> Date {
        Date(parse_time(Units::Latin1(text.as_bytes())))
    }

    pub fn into_object(self, cx: &mut Realm) -> Value {
        instantiate(cx, &PROTOTYPE, Date(time_clip(self.0))).into()
    }
}

pub fn epoch_nanoseconds() -> i128 {
    match SystemTime::now().duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos().cast_signed(),
        Err(before) => -before.duration().as_nanos().cast_signed(),
    }
}

fn now() -> f64 {
    epoch_nanoseconds().div_euclid(1_000_000) as f64
}

fn parse_time(units: Units) -> f64 {
    let parsed = parse::parse(&text::to_bytes(units));
    time_clip(parsed.map_or(f64::NAN, |date| {
        date.offset.map_or_else(|| zone::to_utc(date.clock), |offset| date.clock - offset)
    }))
}

fn from_fields(cx: &mut Realm, args: Args) -> Result<f64> {
    let mut fields = [f64::NAN, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0];
    for (field, value) in fields.iter_mut().zip(args.as_slice()) {
        *field = value.to_number(cx)?;
    }
    fields[YEAR] = full_year(fields[YEAR]);
    Ok(compose(fields))
}

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if cx.new_target().is_undefined() {
        return text_value(cx, &full_text(now()));
    }
    let time = match (args.len(), args.get(0).downcast::<Date>()) {
        (0, _) => now(),
        (1, Some(date)) => date.read(cx).0,
        (1, None) => {
            let primitive = args.get(0).to_primitive(cx, Hint::Default)?;
            primitive
                .as_string()
                .map(|text| parse_time(text.units(cx)))
                .map_or_else(|| primitive.to_number(cx), Ok)?
        }
        _ => zone::to_utc(from_fields(cx, args)?),
    };
    instantiate_new(cx, &PROTOTYPE, Date(time_clip(time))).map(Value::from)
}

fn this_date(cx: &mut Realm, this: Value) -> Result<Instance<Date>> {
    this.downcast().ok_or_else(|| cx.type_error("this is not a Date object."))
}

#[inline(always)]
fn read(cx: &mut Realm, this: Value, field: fn(f64) -> f64) -> Result<Value> {
    let time = this_date(cx, this)?.read(cx).0;
    Ok(if time.is_nan() { time } else { field(time) }.into())
}

fn get<const FIELD: usize, const IS_LOCAL: bool>(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let time = this_date(cx, this)?.read(cx).0;
    Ok(match time {
        _ if time.is_nan() => Value::NAN,
        _ if IS_LOCAL => zone::local_field(time, FIELD).into(),
        _ => (decompose(time)[FIELD] as i32).into(),
    })
}

/// A setter also takes the smaller fields of the date, or of the time.
fn set<const FIELD: usize, const IS_LOCAL: bool>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let most = if FIELD <= DAY { DAY } else { MILLISECOND } + 1 - FIELD;
    let values = if args.is_empty() { &[Value::UNDEFINED] } else { &args.as_slice()[..most.min(args.len())] };
    change(cx, this, values, FIELD, IS_LOCAL, |field| field)
}

/// Replaces the fields from `first` on. Only a year can make an invalid date valid.
fn change(
    cx: &mut Realm,
    this: Value,
    values: &[Value],
    first: usize,
    is_local: bool,
    adjust: fn(f64) -> f64,
) -> Result<Value> {
    let date = this_date(cx, this)?;
    let time = Some(date.read(cx).0).filter(|time| !time.is_nan());
    let mut fields = decompose(time.map_or(0.0, |time| if is_local { zone::to_local(time) } else { time }));
    for (field, value) in fields[first..].iter_mut().zip(values) {
        *field = adjust(value.to_number(cx)?);
    }
    if time.is_none() && first != YEAR {
        return Ok(Value::NAN);
    }
    Ok(store(cx, date, if is_local { zone::to_utc(compose(fields)) } else { compose(fields) }))
}

fn store(cx: &mut Realm, date: Instance<Date>, time: f64) -> Value {
    date.write(cx).0 = time_clip(time);
    date.read(cx).0.into()
}

fn set_time(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (date, time) = (this_date(cx, this)?, args.get(0).to_number(cx)?);
    Ok(store(cx, date, time))
}

fn time_text(time: f64) -> String {
    format::time_with_zone(zone::to_local(time), zone::offset_at(time), &zone::name_at(time))
}

fn full_text(time: f64) -> String {
    format!("{} {}", format::date(zone::to_local(time)), time_text(time))
}

fn en_us_text(local: f64) -> String {
    format!("{}, {}", format::en_us_date(local), format::en_us_time(local))
}

fn text_of(time: f64, format: fn(f64) -> String) -> String {
    if time.is_nan() { "Invalid Date".to_owned() } else { format(time) }
}

fn show(cx: &mut Realm, this: Value, format: fn(f64) -> String) -> Result<Value> {
    let time = this_date(cx, this)?.read(cx).0;
    text_value(cx, &text_of(time, format))
}

/// `FIELDS` is 0 for the date and the time, 1 for the date, and 2 for the time.
fn to_locale_string<const FIELDS: usize>(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let time = this_date(cx, this)?.read(cx).0;
    let arguments = [args.get(0), args.get(1), Value::int(FIELDS as i32)];
    let text = (!time.is_nan()).then(|| Hook::FormatDate.call_if_linked(cx, time.into(), &arguments));
    text.flatten().unwrap_or_else(|| {
        show(cx, this, |time| {
            [en_us_text, format::en_us_date, format::en_us_time][FIELDS](zone::to_local(time))
        })
    })
}

fn to_iso_string(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    if this_date(cx, this)?.read(cx).0.is_nan() {
        Err(cx.range_error("Invalid time value"))
    } else {
        show(cx, this, format::iso)
    }
}

fn to_json(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let object = this.to_object(cx)?;
    match object.to_primitive(cx, Hint::Number)?.as_number() {
        Some(time) if !time.is_finite() => Ok(Value::NULL),
        _ => Value::from(object).invoke(cx, "toISOString", &[]),
    }
}

fn to_primitive(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let object = require_object(cx, this, "Date.prototype[Symbol.toPrimitive]")?;
    let hint = args.get(0).defined().unwrap_or(Value::NULL);
    let is_number = keyword(cx, hint, "hint", &["number", "string", "default"])? == 0;
    object.ordinary_to_primitive(cx, if is_number { Hint::Number } else { Hint::String })
}
