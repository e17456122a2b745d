//! Finds the pattern for a request. ICU4X has those of the usual sets of fields in three lengths, and the others are
//! made from them.

use icu_datetime::provider::Baked;
use icu_datetime::provider::packed_pattern::PackedPatterns;
use icu_datetime::provider::pattern::PatternItem;
use icu_datetime::provider::semantic_skeletons::{DatetimePatternsGlueV1, DatetimePatternsTimeV1};
use icu_locale::DataLocale;

use super::calendar::Calendar;
use super::pattern::{Item, Pattern, Symbol};
use super::request::{HourCycle, Length, MonthStyle, Padding, Request};
use super::zone::Zone;
use crate::data;
use crate::locale::Resolved;
use crate::number::Numerals;
use crate::options::Width;

/// The widths of the day and the month in a numeric date, where they differ from those of the short style.
const NUMERIC_WIDTHS: &[(&str, (u8, u8))] = &[
    ("as en-AU en-SG ff fr-BE ga ha ky ne ps qu sg tr zu", (2, 2)),
    ("en-NZ lv pl", (1, 2)),
    (
        "am be cs cy da de en-IE en-IN es-CO es-MX et fy gd gl id ja ka lb ms mt nb nl nn no rm si so sw te tg ug yi",
        (1, 1),
    ),
];

/// The languages that write a 24-hour clock without a leading zero, where ICU4X's patterns may have one.
const UNPADDED_HOURS: &str = "ca cs es fa fi he hu sk";

/// Between a weekday and a time, where others have a space.
const COMMA_AFTER_WEEKDAY: &str = "de en-IN es pl pt";

/// What is settled about a format, apart from its fields.
pub struct Customs {
    pub locale: Resolved,
    pub numerals: Numerals,
    pub calendar: Calendar,
    /// Unless it is left to the locale.
    pub cycle: Option<HourCycle>,
    pub zone: Zone,
}

/// The three patterns that ICU4X has in each length: of dates by their year, and of times by their last field.
#[derive(Clone, Copy)]
enum Variant {
    UsualYearOrHour,
    FullYearOrMinute,
    EraOrSecond,
}

fn items(packed: &PackedPatterns, length: Length, variant: Variant) -> Vec<PatternItem> {
    let all = packed.to_builder();
    let lengths = match variant {
        Variant::UsualYearOrHour => None,
        Variant::FullYearOrMinute => all.variant0.as_ref(),
        Variant::EraOrSecond => all.variant1.as_ref(),
    };
    let lengths = lengths.unwrap_or(&all.standard);
    let forms = match length {
        Length::Full | Length::Long => &lengths.long,
        Length::Medium => &lengths.medium,
        Length::Short => &lengths.short,
    };
    forms.other().items.iter().collect()
}

fn time_items(locale: &DataLocale, skeleton: &str, variant: Variant) -> Vec<PatternItem> {
    let packed =
        [skeleton, "j"].iter().find_map(|it| data::load::<DatetimePatternsTimeV1>(Baked, locale, it));
    packed.map(|packed| items(packed.get(), Length::Medium, variant)).unwrap_or_default()
}

impl HourCycle {
    pub fn usual(locale: &DataLocale) -> HourCycle {
        let cycle_of = |item| match item {
            PatternItem::Field(field) if char::from(field.symbol) == 'h' => Some(HourCycle::H12),
            PatternItem::Field(field) if char::from(field.symbol) == 'K' => Some(HourCycle::H11),
            _ => None,
        };
        time_items(locale, "j", Variant::FullYearOrMinute)
            .into_iter()
            .find_map(cycle_of)
            .unwrap_or(HourCycle::H23)
    }
}

pub fn letters(width: Width) -> u8 {
    match width {
        Width::Short => 3,
        Width::Long => 4,
        Width::Narrow => 5,
    }
}

fn two_if_asked(padding: Option<Padding>) -> Option<u8> {
    (padding == Some(Padding::TwoDigit)).then_some(2)
}

impl Request {
    /// ICU4X's name for the fields of the date, without a weekday that has no day, or a day that has only a year.
    pub fn date_skeleton(&self) -> String {
        let has_day = self.day.is_some() && (self.month.is_some() || self.year.is_none());
        let fields = [
            (self.year.is_some(), "y"),
            (self.month.is_some(), "m0"),
            (has_day, "d"),
            (has_day && self.weekday.is_some(), "e"),
        ];
        match self.date_style {
            Some(Length::Full) => "ym0de".into(),
            Some(_) => "ym0d".into(),
            None => fields.iter().filter(|field| field.0).map(|field| field.1).collect(),
        }
    }

    fn length(&self) -> Length {
        self.date_style.unwrap_or(match self.month {
            Some(MonthStyle::Long) => Length::Long,
            Some(MonthStyle::Short | MonthStyle::Narrow) => Length::Medium,
            _ => Length::Short,
        })
    }
}

impl Customs {
    pub fn hour_cycle(&self) -> HourCycle {
        self.cycle.unwrap_or_else(|| HourCycle::usual(&self.locale.data))
    }

    fn stored_date(&self, skeleton: &str, length: Length, variant: Variant) -> Pattern {
        let packed = self.calendar.load_patterns(&self.locale.data, skeleton);
        Pattern::from_icu(packed.into_iter().flat_map(|packed| items(packed.get(), length, variant)))
    }

    pub fn select_date(&self, request: &Request) -> Pattern {
        let (skeleton, length) = (request.date_skeleton(), request.length());
        if request.date_style.is_some() {
            return self.stored_date(&skeleton, length, Variant::UsualYearOrHour);
        }
        let variant = if request.era.is_some() { Variant::EraOrSecond } else { Variant::FullYearOrMinute };
        let mut pattern = self.stored_date(&skeleton, length, variant);
        if length == Length::Medium && !pattern.has_month_in_words() {
            pattern = self.stored_date(&skeleton, Length::Long, variant);
        }
        let has_eras = !matches!(self.calendar, Calendar::Chinese | Calendar::Dangi);
        let others = [
            (request.day.is_some(), Symbol::Day),
            (request.weekday.is_some(), Symbol::Weekday),
            (request.era.is_some() && has_eras, Symbol::Era),
        ];
        for (is_asked, symbol) in others {
            if is_asked && pattern.position(symbol).is_none() {
                pattern.append(Item::Field { symbol, width: 1, stands_alone: true }.into());
            }
        }
        if length == Length::Short
            && request.month == Some(MonthStyle::Numeric)
            && !pattern.has_month_name()
            && let Some((day, month)) = self.locale.pick(NUMERIC_WIDTHS)
        {
            pattern.set_width(Symbol::Day, Some(day));
            pattern.set_width(Symbol::Month, Some(month));
        }
        let month = match (request.month, pattern.has_month_name()) {
            (Some(MonthStyle::TwoDigit), false) => Some(2),
            (Some(MonthStyle::Short), true) => Some(3),
            (Some(MonthStyle::Long), true) => Some(4),
            (Some(MonthStyle::Narrow), true) => Some(5),
            _ => None,
        };
        pattern.set_width(Symbol::Month, month);
        pattern.set_width(Symbol::Year, two_if_asked(request.year).or(Some(1)));
        pattern.set_width(Symbol::Day, two_if_asked(request.day).or(pattern.has_month_name().then_some(1)));
        pattern.set_width(Symbol::Weekday, request.weekday.map(letters));
        pattern.set_width(Symbol::Era, request.era.map(letters));
        pattern
    }

    pub fn time_skeleton(&self) -> &'static str {
        match self.cycle {
            None => "j",
            Some(cycle) if cycle.has_twelve_hours() => "h",
            Some(_) => "h0",
        }
    }

    pub fn select_time(&self, request: &Request) -> Pattern {
        let stored = |skeleton, variant| {
            Pattern::from_icu(time_items(&self.locale.data, skeleton, variant).into_iter())
        };
        let has_seconds =
            request.second.is_some() || (request.fraction_digits.is_some() && request.minute.is_some());
        let mut pattern = match (request.time_style, request.hour, request.minute) {
            (Some(Length::Short), ..) => stored(self.time_skeleton(), Variant::FullYearOrMinute),
            (Some(_), ..) => stored(self.time_skeleton(), Variant::EraOrSecond),
            (_, Some(_), _) if has_seconds => stored(self.time_skeleton(), Variant::EraOrSecond),
            (_, Some(_), Some(_)) => stored(self.time_skeleton(), Variant::FullYearOrMinute),
            (_, Some(_), None) => stored(self.time_skeleton(), Variant::UsualYearOrHour),
            (_, None, Some(_)) if has_seconds => {
                let mut whole = stored("h0", Variant::EraOrSecond);
                Pattern(whole.0.split_off(whole.position(Symbol::Minute).unwrap_or(0)))
            }
            (_, None, Some(_)) => Item::field(Symbol::Minute, 1).into(),
            (_, None, None) if has_seconds => Item::field(Symbol::Second, 1).into(),
            _ => Pattern::default(),
        };
        // Node takes a short hour beside long minutes as meant, and otherwise leaves the hour to the locale.
        let is_short = (request.minute == Some(Padding::TwoDigit)
            && request.zone.is_none()
            && (request.weekday.is_none() || request.day.is_some()))
            || pattern.position(Symbol::AmPm).is_some()
            || self.locale.is_among(UNPADDED_HOURS);
        pattern.set_width(Symbol::Hour, two_if_asked(request.hour).or(is_short.then_some(1)));
        if let Some(digits) = request.fraction_digits {
            let fraction = Item::field(Symbol::Fraction, digits as u8);
            match pattern.position(Symbol::Second) {
                Some(at) => {
                    _ = pattern.0.splice(
                        at + 1..at + 1,
                        [Item::Text(self.numerals.decimal_separator().into()), fraction],
                    )
                }
                None => pattern.append(fraction.into()),
            }
        }
        if let Some(period) = request.day_period.map(|width| Item::field(Symbol::DayPeriod, letters(width))) {
            match pattern.position(Symbol::AmPm).or(pattern.position(Symbol::DayPeriod)) {
                Some(at) => pattern.0[at] = period,
                None if request.hour.is_none() => pattern.append(period.into()),
                None => {}
            }
        }
        pattern
    }

    /// Joins a time, a date and a zone, of which any may be empty.
    pub fn join(&self, request: &Request, time: &Pattern, date: &Pattern, has_zone: bool) -> Pattern {
        let glue = |kinds: &str, pieces: &[&Pattern]| {
            let length = match request.length() {
                Length::Full | Length::Long => "l",
                Length::Medium => "m",
                Length::Short => "s",
            };
            let glue =
                data::load::<DatetimePatternsGlueV1>(Baked, &self.locale.data, &[length, kinds].concat());
            glue.map(|glue| Pattern::glued(glue.get(), pieces)).unwrap_or_default()
        };
        let zone = Item::field(Symbol::Zone, 1).into();
        let time = match (time.0.is_empty(), has_zone) {
            (_, false) => time.clone(),
            (true, true) => zone,
            (false, true) => glue("tz", &[time, date, &zone]),
        };
        match (time.0.is_empty(), date.0.is_empty()) {
            (true, _) => date.clone(),
            (_, true) => time,
            _ if request.date_skeleton().is_empty() && !self.locale.is_among(COMMA_AFTER_WEEKDAY) => {
                let mut both = date.clone();
                both.append(time);
                both
            }
            _ => glue("dt", &[&time, date]),
        }
    }

    pub fn select(&self, request: &Request) -> Pattern {
        self.join(request, &self.select_time(request), &self.select_date(request), request.zone.is_some())
    }
}
