//! `Intl.DateTimeFormat`, and the `toLocaleString` of dates and of Temporal's objects.
//!
//! A request of fields becomes a pattern, which with its names loaded becomes a writer.

mod calendar;
mod moment;
mod names;
mod pattern;
mod range;
mod request;
mod selection;
mod writer;
mod zone;
pub mod zone_names;

use std::cell::OnceCell;

use jsmelt_builtins::date;
use jsmelt_builtins::support::*;

pub use self::calendar::Calendar;
use self::moment::{Input, Moment};
pub use self::request::HourCycle;
use self::request::{Request, Subject};
use self::selection::Customs;
use self::writer::Writer;
use self::zone::Zone;
use crate::locale::{Requested, supported_locales_of};
use crate::number::Numerals;
use crate::options::{Choice, Options, Record};
use crate::output::Output;
use crate::service::{self, Service};

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "DateTimeFormat",
    0,
    |cx, this, args| service::create_or_chain::<DateTimeFormat>(cx, &CONSTRUCTOR, this, args),
    &PROTOTYPE,
    &[method("supportedLocalesOf", 1, supported_locales_of)]
);

static PROTOTYPE: Intrinsic = namespace(&[
    link("constructor", &CONSTRUCTOR),
    method("resolvedOptions", 0, |cx, this, args| {
        unchain(cx, this).and_then(|this| service::resolved_options::<DateTimeFormat>(cx, this, args))
    }),
    method("formatToParts", 1, |cx, this, args| {
        service::this_service::<DateTimeFormat>(cx, this)?.format_value(cx, args.get(0))?.into_parts(cx)
    }),
    getter("format", |cx, this, _| {
        unchain(cx, this).and_then(|this| service::bound::<DateTimeFormat>(cx, this, 1, format))
    }),
    method("formatRange", 2, |cx, this, args| format_range(cx, this, args)?.into_text(cx)),
    method("formatRangeToParts", 2, |cx, this, args| format_range(cx, this, args)?.into_parts(cx)),
    tag(DateTimeFormat::NAME),
]);

struct DateTimeFormat {
    customs: Customs,
    /// As the options gave it.
    asked: Request,
    /// With the defaults, for time values.
    request: Request,
    /// By subject.
    writers: [OnceCell<Writer>; Subject::COUNT],
}

impl DateTimeFormat {
    /// CreateDateTimeFormat, for time values of `subject`. A `ZonedDateTime` brings its own zone.
    fn read(
        cx: &mut Realm,
        locales: Value,
        options: Value,
        subject: Subject,
        own_zone: Option<&str>,
    ) -> Result<Self> {
        let requested = Requested::read(cx, locales)?;
        let options = Options::coerced(cx, options)?;
        options.check_matcher(cx)?;
        let calendar = options.keyword(cx, "calendar")?;
        let system = options.keyword(cx, "numberingSystem")?;
        let has_twelve_hours = options.flag(cx, "hour12")?;
        let cycle = options.choice(cx, "hourCycle")?.map(HourCycle::name);

        let mut locale = requested.resolve();
        let calendar = locale.choose("ca", calendar.as_deref(), |name| Calendar::nearest(name).is_some());
        let calendar = calendar
            .and_then(|name| Calendar::nearest(&name))
            .unwrap_or_else(|| Calendar::usual(&locale.locale));
        let cycle = match has_twelve_hours {
            Some(true) if locale.language() == "ja" => Some(HourCycle::H11),
            Some(true) => Some(HourCycle::H12),
            Some(false) => Some(HourCycle::H23),
            None => locale
                .choose("hc", cycle, |name| HourCycle::named(name).is_some())
                .and_then(|name| HourCycle::named(&name)),
        };
        let numerals = Numerals::choose(&mut locale, system.as_deref());
        let zone = match (options.get(cx, "timeZone")?, own_zone) {
            (None, None) => Zone::local(),
            (None, Some(name)) => Zone::read(cx, name)?,
            (Some(name), None) => name.to_rust_string(cx).and_then(|name| Zone::read(cx, &name))?,
            (Some(_), Some(_)) => {
                return Err(cx.type_error("A ZonedDateTime cannot be given the option timeZone"));
            }
        };
        let asked = Request::read(cx, options, subject)?;
        let request = asked.completed(subject);
        Ok(DateTimeFormat {
            customs: Customs { locale, numerals, calendar, cycle, zone },
            asked,
            request,
            writers: Default::default(),
        })
    }

    fn writer(&self, cx: &mut Realm, subject: Subject) -> Result<&Writer> {
        let cell = &self.writers[subject as usize];
        if let Some(writer) = cell.get() {
            return Ok(writer);
        }
        let request = match subject {
            Subject::TimeValue => Some(self.request),
            Subject::Instant | Subject::ZonedDateTime => Some(self.asked.completed(subject)),
            _ => self.asked.narrowed(subject),
        };
        let request =
            request.ok_or_else(|| cx.type_error("The format has no field that this Temporal object has"))?;
        let writer = Writer::new(cx, &self.customs, request, self.customs.select(&request))?;
        Ok(cell.get_or_init(|| writer))
    }

    /// HandleDateTimeValue.
    fn moment(&self, cx: &mut Realm, input: &Input) -> Result<Moment> {
        if !input.suits(self.customs.calendar) {
            return Err(cx.range_error("The calendars of the format and of the Temporal object differ"));
        }
        Moment::of(input, &self.customs.zone, self.customs.calendar)
            .ok_or_else(|| cx.range_error("Invalid time value"))
    }

    fn format(&self, cx: &mut Realm, input: &Input) -> Result<Output> {
        let moment = self.moment(cx, input)?;
        let mut output = Output::new();
        self.writer(cx, input.subject)?.write(&mut output, &self.customs, &moment);
        Ok(output)
    }

    fn format_value(&self, cx: &mut Realm, value: Value) -> Result<Output> {
        let input = match value.defined() {
            Some(value) => Input::read(cx, value)?.unzoned(cx)?,
            None => Input::time_value((date::epoch_nanoseconds() / 1_000_000) as f64),
        };
        self.format(cx, &input)
    }
}

impl Service for DateTimeFormat {
    const NAME: &'static str = "Intl.DateTimeFormat";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn new(cx: &mut Realm, locales: Value, options: Value) -> Result<Self> {
        DateTimeFormat::read(cx, locales, options, Subject::TimeValue, None)
    }

    fn describe(&self, record: &mut Record) {
        let Customs { locale, numerals, calendar, zone, .. } = &self.customs;
        record.text("locale", &locale.tag());
        record.choice("calendar", *calendar);
        record.text("numberingSystem", &numerals.system);
        record.text("timeZone", &zone.name);
        if self.request.hour.is_some() || self.request.time_style.is_some() {
            let cycle = self.customs.hour_cycle();
            record.choice("hourCycle", cycle);
            record.value("hour12", cycle.has_twelve_hours());
        }
        self.request.as_met_by(&self.customs.select(&self.request)).describe(record);
    }
}

fn unchain(cx: &mut Realm, this: Value) -> Result<Value> {
    service::unchain::<DateTimeFormat>(cx, &CONSTRUCTOR, this)
}

fn format(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    service::captured_service::<DateTimeFormat>(cx)?.format_value(cx, args.get(0))?.into_text(cx)
}

fn format_range(cx: &mut Realm, this: Value, args: Args) -> Result<Output> {
    let this = service::this_service::<DateTimeFormat>(cx, this)?;
    if args.get(0).is_undefined() || args.get(1).is_undefined() {
        return Err(cx.type_error("A range needs a start and an end"));
    }
    let (start, end) = (Input::read(cx, args.get(0))?, Input::read(cx, args.get(1))?);
    if start.subject != end.subject {
        return Err(cx.type_error("The start and the end of a range must be of one type"));
    }
    let (start, end) = (start.unzoned(cx)?, end.unzoned(cx)?);
    let ends = [this.moment(cx, &start)?, this.moment(cx, &end)?];
    let writer = this.writer(cx, start.subject)?;
    range::format(cx, &this.customs, writer, &ends)
}

/// The formats of one locale for the three methods of dates, which are kept while the local zone stays the same.
#[derive(Default)]
struct ForMethods([std::cell::RefCell<Option<(u32, DateTimeFormat)>>; 3]);

/// The receiver is a Temporal object, or a time value. With that comes a third argument: 0 for the date and the time, 1
/// for the date, 2 for the time.
pub fn to_locale_string(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let input = Input::read(cx, this)?;
    let (locales, options) = (args.get(0), args.get(1));
    let Some(method) = args.get(2).as_int().filter(|_| input.subject == Subject::TimeValue) else {
        let format = DateTimeFormat::read(cx, locales, options, input.subject, input.zone.as_deref())?;
        return format.format(cx, &input)?.into_text(cx);
    };
    let subject = [Subject::Instant, Subject::Date, Subject::Time][method as usize];
    let kept = service::for_method(cx, args, |_, _, _| Ok(ForMethods::default()))?;
    let cell = &kept.0[method as usize];
    let format = match cell.take().filter(|(version, _)| *version == date::zone_version()) {
        Some((_, format)) => format,
        None => DateTimeFormat::read(cx, locales, options, subject, None)?,
    };
    let output = format.format(cx, &input);
    cell.replace(Some((date::zone_version(), format)));
    output?.into_text(cx)
}
