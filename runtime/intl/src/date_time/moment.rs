//! What a format is given, and the fields that it shows for that.

use icu_calendar::Date;
use icu_calendar::types::{MonthInfo, RataDie, Weekday, YearInfo};
use jsmelt_builtins::parts::Hook;
use jsmelt_builtins::support::*;

use super::calendar::Calendar;
use super::request::Subject;
use super::zone::Zone;
use crate::options::Choice;

const MS_PER_DAY: i64 = 86_400_000;
const MAX_TIME: f64 = 8.64e15;
/// Of 1 January 1970.
const EPOCH_DAY: i64 = 719_163;

pub struct Input {
    pub subject: Subject,
    /// Milliseconds since the epoch. A plain object's are as if its clock were on UTC.
    time: f64,
    calendar: Option<Calendar>,
    pub zone: Option<String>,
}

impl Input {
    pub fn time_value(time: f64) -> Input {
        Input { subject: Subject::TimeValue, time, calendar: None, zone: None }
    }

    /// ToDateTimeFormattable.
    pub fn read(cx: &mut Realm, value: Value) -> Result<Input> {
        let described = value
            .is_object()
            .then(|| Hook::DescribeTemporal.call_if_linked(cx, value, &[]))
            .flatten()
            .transpose()?;
        let Some(&[class, time, calendar, zone]) =
            described.and_then(Value::as_object).map(Object::dense_elements)
        else {
            return value.to_number(cx).map(Input::time_value);
        };
        let mut text = |value: Value| value.as_string().map(|text| text.to_rust_string(cx));
        let subject = match text(class).as_deref() {
            Some("Temporal.Instant") => Subject::Instant,
            Some("Temporal.ZonedDateTime") => Subject::ZonedDateTime,
            Some("Temporal.PlainDateTime") => Subject::DateTime,
            Some("Temporal.PlainDate") => Subject::Date,
            Some("Temporal.PlainYearMonth") => Subject::YearMonth,
            Some("Temporal.PlainMonthDay") => Subject::MonthDay,
            _ => Subject::Time,
        };
        let calendar = text(calendar).and_then(|name| Calendar::named(&name));
        Ok(Input { subject, time: time.as_number().unwrap_or(f64::NAN), calendar, zone: text(zone) })
    }

    /// A format has a zone of its own, so it refuses an object with one.
    pub fn unzoned(self, cx: &mut Realm) -> Result<Input> {
        match self.subject {
            Subject::ZonedDateTime => {
                Err(cx.type_error("A ZonedDateTime is formatted with its toLocaleString"))
            }
            _ => Ok(self),
        }
    }

    /// A whole date in the ISO calendar can be shown in any other.
    pub fn suits(&self, calendar: Calendar) -> bool {
        let is_whole = !matches!(self.subject, Subject::YearMonth | Subject::MonthDay);
        self.calendar.is_none_or(|own| own == calendar || (own == Calendar::Iso && is_whole))
    }
}

pub struct Moment {
    pub year: YearInfo,
    pub month: MonthInfo,
    pub day: u8,
    pub weekday: Weekday,
    milliseconds_in_day: u32,
    pub epoch_seconds: i64,
    /// In seconds.
    pub offset: i32,
}

impl Moment {
    /// None for a time value that is out of range.
    pub fn of(input: &Input, zone: &Zone, calendar: Calendar) -> Option<Moment> {
        let time = Some(input.time.trunc())
            .filter(|time| time.abs() <= MAX_TIME || input.subject != Subject::TimeValue)?;
        let is_exact =
            matches!(input.subject, Subject::TimeValue | Subject::Instant | Subject::ZonedDateTime);
        let offset = if is_exact { zone.offset_at(time) } else { 0 };
        let local = time as i64 + i64::from(offset) * 1000;
        let date = Date::from_rata_die(
            RataDie::new(EPOCH_DAY + local.div_euclid(MS_PER_DAY)),
            calendar.arithmetic(),
        );
        Some(Moment {
            year: date.year(),
            month: date.month(),
            day: date.day_of_month().0,
            weekday: date.weekday(),
            milliseconds_in_day: local.rem_euclid(MS_PER_DAY) as u32,
            epoch_seconds: (time as i64).div_euclid(1000),
            offset,
        })
    }

    pub fn hour(&self) -> u32 {
        self.milliseconds_in_day / 3_600_000
    }

    pub fn minute(&self) -> u32 {
        self.milliseconds_in_day / 60_000 % 60
    }

    pub fn second(&self) -> u32 {
        self.milliseconds_in_day / 1000 % 60
    }

    pub fn millisecond(&self) -> u32 {
        self.milliseconds_in_day % 1000
    }
}
