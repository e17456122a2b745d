//! A pattern with the names that it needs, ready to write any moment.

use icu_datetime::provider::Baked;
use icu_datetime::provider::names::{
    DatetimeNamesDayperiodV1, DatetimeNamesWeekdayV1, MonthNames, YearNames,
};
use icu_provider::DataPayload;
use jsmelt_builtins::support::*;

use super::calendar::Calendar;
use super::moment::Moment;
use super::names;
use super::pattern::{Item, Pattern, Symbol};
use super::request::{HourCycle, Request};
use super::selection::Customs;
use super::zone_names::NameZone;
use crate::data::{self, Shared};
use crate::output::{Kind, Output};
use crate::parts::linked;

enum Step {
    Text(String),
    Number(Kind, u8, fn(&Moment) -> u32),
    Year { has_two_digits: bool },
    RelatedYear,
    YearName(Kind, Shared<YearNames<'static>>),
    Month(u8, Option<Shared<MonthNames<'static>>>),
    Weekday(DataPayload<DatetimeNamesWeekdayV1>),
    AmPm(DataPayload<DatetimeNamesDayperiodV1>),
    DayPeriod(DataPayload<DatetimeNamesDayperiodV1>),
    Zone(NameZone),
}

pub struct Writer {
    pub request: Request,
    pub pattern: Pattern,
    steps: Vec<Step>,
}

fn hour_in(cycle: HourCycle) -> fn(&Moment) -> u32 {
    match cycle {
        HourCycle::H11 => |moment| moment.hour() % 12,
        HourCycle::H12 => |moment| (moment.hour() + 11) % 12 + 1,
        HourCycle::H23 => Moment::hour,
        HourCycle::H24 => |moment| (moment.hour() + 23) % 24 + 1,
    }
}

/// None for the zone, and for a field that the calendar lacks.
fn step_for(customs: &Customs, symbol: Symbol, width: u8, stands_alone: bool) -> Option<Step> {
    let (locale, calendar) = (&customs.locale.data, customs.calendar);
    let form = names::form(width, stands_alone && matches!(symbol, Symbol::Month | Symbol::Weekday));
    let has_leap_months = matches!(calendar, Calendar::Chinese | Calendar::Dangi | Calendar::Hebrew);
    Some(match symbol {
        Symbol::Era => Step::YearName(Kind::Era, calendar.load_years(locale, &form)?),
        Symbol::YearName => Step::YearName(Kind::YearName, calendar.load_years(locale, &form)?),
        Symbol::Year => Step::Year { has_two_digits: width == 2 },
        Symbol::RelatedYear => Step::RelatedYear,
        Symbol::Month if width > 2 => Step::Month(1, calendar.load_months(locale, &form)),
        Symbol::Month => {
            Step::Month(width, has_leap_months.then(|| calendar.load_months(locale, "1")).flatten())
        }
        Symbol::Day => Step::Number(Kind::Day, width, |moment| moment.day.into()),
        Symbol::Weekday => Step::Weekday(data::load(Baked, locale, &form)?),
        Symbol::AmPm => Step::AmPm(data::load(Baked, locale, &form)?),
        Symbol::DayPeriod => Step::DayPeriod(data::load(Baked, locale, &form)?),
        Symbol::Hour => Step::Number(Kind::Hour, width, hour_in(customs.hour_cycle())),
        Symbol::Minute => Step::Number(Kind::Minute, width, Moment::minute),
        Symbol::Second => Step::Number(Kind::Second, width, Moment::second),
        Symbol::Fraction => Step::Number(
            Kind::FractionalSecond,
            width,
            match width {
                1 => |moment| moment.millisecond() / 100,
                2 => |moment| moment.millisecond() / 10,
                _ => Moment::millisecond,
            },
        ),
        Symbol::Zone => return None,
    })
}

impl Writer {
    pub fn new(cx: &mut Realm, customs: &Customs, request: Request, pattern: Pattern) -> Result<Writer> {
        let mut steps = Vec::with_capacity(pattern.0.len());
        for item in &pattern.0 {
            match (item, request.zone) {
                (Item::Text(text), _) => steps.push(Step::Text(text.clone())),
                (Item::Field { symbol: Symbol::Zone, .. }, Some(style)) => {
                    steps.push(Step::Zone(linked(cx, |it| it.zone_names)?(
                        &customs.locale.locale,
                        &customs.zone.name,
                        style,
                    )));
                }
                (&Item::Field { symbol, width, stands_alone }, _) => {
                    steps.extend(step_for(customs, symbol, width, stands_alone))
                }
            }
        }
        Ok(Writer { request, pattern, steps })
    }

    /// Whether the moment shows as a whole hour.
    fn is_on_the_hour(&self, moment: &Moment) -> bool {
        let shows = |symbol| self.pattern.position(symbol).is_some();
        (moment.minute() == 0 || !shows(Symbol::Minute)) && (moment.second() == 0 || !shows(Symbol::Second))
    }

    pub fn write(&self, output: &mut Output, customs: &Customs, moment: &Moment) {
        let write_number = |output: &mut Output, kind, number: i32, width: u8| {
            output.push_with(kind, |text| {
                text.extend((number < 0).then_some('-'));
                customs.numerals.push_integer(text, number.unsigned_abs(), width.into());
            });
        };
        let year = moment.year.era_year_or_related_iso();
        for step in &self.steps {
            match step {
                Step::Text(text) => output.push(Kind::Literal, text),
                Step::Number(kind, width, read) => {
                    write_number(output, *kind, read(moment).cast_signed(), *width)
                }
                Step::Year { has_two_digits: true } => {
                    write_number(output, Kind::Year, year.rem_euclid(100), 2)
                }
                Step::Year { .. } => write_number(output, Kind::Year, year, 1),
                Step::RelatedYear => write_number(output, Kind::RelatedYear, year, 1),
                Step::YearName(kind, names) => {
                    output.push(*kind, names::year(names.get(), moment.year).unwrap_or_default())
                }
                Step::Month(width, names) => {
                    let digits = |number: u8| {
                        let mut text = String::new();
                        customs.numerals.push_integer(&mut text, number.into(), (*width).into());
                        text
                    };
                    match names.as_ref().and_then(|names| names::month(names.get(), moment.month, digits)) {
                        Some(name) => output.push(Kind::Month, &name),
                        None => write_number(output, Kind::Month, moment.month.number().into(), *width),
                    }
                }
                Step::Weekday(names) => {
                    output.push(Kind::Weekday, names.get().get(moment.weekday).unwrap_or_default())
                }
                Step::AmPm(names) => output.push(Kind::DayPeriod, names::am_pm(names.get(), moment.hour())),
                Step::DayPeriod(names) => {
                    let name = names::day_period(
                        names.get(),
                        customs.locale.language(),
                        moment.hour(),
                        self.is_on_the_hour(moment),
                    );
                    output.push(Kind::DayPeriod, name);
                }
                Step::Zone(name) => output.push_with(Kind::TimeZoneName, |text| name(text, moment)),
            }
        }
    }
}
