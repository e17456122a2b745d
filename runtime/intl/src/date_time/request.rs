//! The fields that a script asks for.

use jsmelt_builtins::support::*;

use super::pattern::{Pattern, Symbol};
use crate::options::{Options, Record, Width};

choices! {
    HourCycle { H23 = "h23", H11 = "h11", H12 = "h12", H24 = "h24" }
    Padding { Numeric = "numeric", TwoDigit = "2-digit" }
    MonthStyle { Numeric = "numeric", TwoDigit = "2-digit", Long = "long", Short = "short", Narrow = "narrow" }
    ZoneStyle {
        Short = "short", Long = "long", ShortOffset = "shortOffset", LongOffset = "longOffset",
        ShortGeneric = "shortGeneric", LongGeneric = "longGeneric",
    }
    Length { Full = "full", Long = "long", Medium = "medium", Short = "short" }
    FormatMatcher { BestFit = "best fit", Basic = "basic" }
}

impl HourCycle {
    pub fn has_twelve_hours(self) -> bool {
        matches!(self, HourCycle::H11 | HourCycle::H12)
    }
}

/// What is being formatted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    TimeValue,
    Instant,
    ZonedDateTime,
    DateTime,
    Date,
    YearMonth,
    MonthDay,
    Time,
}

impl Subject {
    pub const COUNT: usize = 8;

    fn has_date(self) -> bool {
        self != Subject::Time
    }

    fn has_time(self) -> bool {
        !matches!(self, Subject::Date | Subject::YearMonth | Subject::MonthDay)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Request {
    pub weekday: Option<Width>,
    pub era: Option<Width>,
    pub year: Option<Padding>,
    pub month: Option<MonthStyle>,
    pub day: Option<Padding>,
    pub day_period: Option<Width>,
    pub hour: Option<Padding>,
    pub minute: Option<Padding>,
    pub second: Option<Padding>,
    pub fraction_digits: Option<i16>,
    pub zone: Option<ZoneStyle>,
    pub date_style: Option<Length>,
    pub time_style: Option<Length>,
}

impl Request {
    pub fn read(cx: &mut Realm, options: Options, subject: Subject) -> Result<Request> {
        let fields = Request {
            weekday: options.choice(cx, "weekday")?,
            era: options.choice(cx, "era")?,
            year: options.choice(cx, "year")?,
            month: options.choice(cx, "month")?,
            day: options.choice(cx, "day")?,
            day_period: options.choice(cx, "dayPeriod")?,
            hour: options.choice(cx, "hour")?,
            minute: options.choice(cx, "minute")?,
            second: options.choice(cx, "second")?,
            fraction_digits: options.number(cx, "fractionalSecondDigits", 1..=3)?,
            zone: options.choice(cx, "timeZoneName")?,
            ..Request::default()
        };
        options.choice::<FormatMatcher>(cx, "formatMatcher")?;
        let (date_style, time_style) = (options.choice(cx, "dateStyle")?, options.choice(cx, "timeStyle")?);
        let has_fields =
            fields.has_date() || fields.has_time() || fields.era.is_some() || fields.zone.is_some();
        if has_fields && (date_style.is_some() || time_style.is_some()) {
            return Err(cx.type_error(
                "The options dateStyle and timeStyle cannot be used with those for single fields",
            ));
        }
        if (date_style.is_some() && !subject.has_date()) || (time_style.is_some() && !subject.has_time()) {
            return Err(cx.type_error(format!(
                "Invalid option : {}",
                if subject.has_date() { "timeStyle" } else { "dateStyle" }
            )));
        }
        let zone = match time_style {
            Some(Length::Full) => Some(ZoneStyle::Long),
            Some(Length::Long) => Some(ZoneStyle::Short),
            _ => fields.zone,
        };
        Ok(Request { date_style, time_style, zone, ..fields })
    }

    pub fn has_date(&self) -> bool {
        self.weekday.is_some()
            || self.year.is_some()
            || self.month.is_some()
            || self.day.is_some()
            || self.date_style.is_some()
    }

    pub fn has_time(&self) -> bool {
        let has_clock = self.hour.or(self.minute).or(self.second).is_some() || self.fraction_digits.is_some();
        has_clock || self.day_period.is_some() || self.time_style.is_some()
    }

    /// With the subject's usual fields, unless it has one that the subject could show.
    pub fn completed(mut self, subject: Subject) -> Request {
        if (subject.has_date() && self.has_date()) || (subject.has_time() && self.has_time()) {
            return self;
        }
        let numeric = Some(Padding::Numeric);
        if subject.has_date() {
            self.year = numeric.filter(|_| subject != Subject::MonthDay);
            self.month = Some(MonthStyle::Numeric);
            self.day = numeric.filter(|_| subject != Subject::YearMonth);
        }
        if subject.has_time() && subject != Subject::TimeValue {
            (self.hour, self.minute, self.second) = (numeric, numeric, numeric);
        }
        if subject == Subject::ZonedDateTime {
            self.zone.get_or_insert(ZoneStyle::Short);
        }
        self
    }

    /// With only the fields that a plain Temporal object has, unless that leaves none of those asked for.
    pub fn narrowed(self, subject: Subject) -> Option<Request> {
        let Request { weekday, era, year, month, day, date_style, .. } = self;
        let (year, month, day) = match date_style
            .filter(|_| matches!(subject, Subject::YearMonth | Subject::MonthDay))
        {
            None => (year, month, day),
            Some(Length::Short) => {
                (Some(Padding::TwoDigit), Some(MonthStyle::Numeric), Some(Padding::Numeric))
            }
            Some(Length::Medium) => (Some(Padding::Numeric), Some(MonthStyle::Short), Some(Padding::Numeric)),
            Some(_) => (Some(Padding::Numeric), Some(MonthStyle::Long), Some(Padding::Numeric)),
        };
        let none = Request::default();
        let kept = match subject {
            Subject::Date => Request { weekday, era, year, month, day, date_style, ..none },
            Subject::YearMonth => Request { era, year, month, ..none },
            Subject::MonthDay => Request { month, day, ..none },
            Subject::Time => Request {
                weekday: None,
                era: None,
                year: None,
                month: None,
                day: None,
                date_style: None,
                zone: None,
                ..self
            },
            _ => Request { zone: None, ..self },
        };
        let is_empty = |request: &Request| !request.has_date() && !request.has_time();
        (is_empty(&self) || !is_empty(&kept)).then(|| kept.completed(subject))
    }

    /// With the fields as the pattern has them. A style stands for its fields.
    pub fn as_met_by(self, pattern: &Pattern) -> Request {
        if self.date_style.is_some() || self.time_style.is_some() {
            return Request { zone: None, ..self };
        }
        let padding = |symbol| {
            pattern
                .width_of(symbol)
                .map(|width| if width == 2 { Padding::TwoDigit } else { Padding::Numeric })
        };
        let month = pattern.width_of(Symbol::Month).map(|width| match width {
            1 => MonthStyle::Numeric,
            2 => MonthStyle::TwoDigit,
            3 => MonthStyle::Short,
            4 => MonthStyle::Long,
            _ => MonthStyle::Narrow,
        });
        Request {
            month,
            day: padding(Symbol::Day),
            hour: padding(Symbol::Hour),
            minute: padding(Symbol::Minute),
            second: padding(Symbol::Second),
            ..self
        }
    }

    pub fn describe(&self, record: &mut Record) {
        macro_rules! describe {
            ($($field:ident $name:literal $method:ident)*) => { $(self.$field.inspect(|&it| record.$method($name, it));)* };
        }
        describe! {
            weekday "weekday" choice
            era "era" choice
            year "year" choice
            month "month" choice
            day "day" choice
            day_period "dayPeriod" choice
            hour "hour" choice
            minute "minute" choice
            second "second" choice
            fraction_digits "fractionalSecondDigits" number
            zone "timeZoneName" choice
            date_style "dateStyle" choice
            time_style "timeStyle" choice
        }
    }
}
