//! `Temporal.PlainDate`.

use jsmelt_builtins::support::*;
use temporal_rs::parsed_intermediates::ParsedDate;
use temporal_rs::{PlainDate, PlainDateTime, ZonedDateTime};

use crate::binding::*;
use crate::fields::{self, DATE, Fields};
use crate::options::{Options, overflow};

type This = PlainDate;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "PlainDate",
    3,
    new,
    &PROTOTYPE,
    &[
        method("from", 1, from::<This>),
        method("compare", 2, |cx, _, args| compare(cx, args, This::compare_iso)),
    ]
);

static PROTOTYPE: Intrinsic = namespace(members![[month day calendar_arithmetic difference equals text]
    bound!("with", 1, |cx, this, args| {
        let changes = Fields::read_changes(cx, args.get(0), this.calendar(), DATE)?;
        this.with(changes.date, Some(overflow(cx, args.get(1))?))
    }),
    bound!("withCalendar", 1, |cx, this, args| this.with_calendar(fields::to_calendar(cx, args.get(0))?)),
    bound!("toPlainYearMonth", 0, |cx, this, _| this.to_plain_year_month()),
    bound!("toPlainMonthDay", 0, |cx, this, _| this.to_plain_month_day()),
    bound!("toPlainDateTime", 0, |cx, this, args| this.to_plain_date_time(optional_argument(cx, args.get(0))?)),
    method("toZonedDateTime", 1, to_zoned_date_time),
]);

impl TemporalType for PlainDate {
    const NAME: &'static str = "Temporal.PlainDate";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn convert(cx: &mut Realm, item: Value, options: Value) -> Result<Self> {
        if let Some(date) = date_of(cx, item) {
            return overflow(cx, options).map(|_| date);
        }
        if let Some(bag) = item.as_object() {
            let fields = Fields::read_with_calendar(cx, bag, DATE)?;
            return PlainDate::from_partial(fields.partial_date(), Some(overflow(cx, options)?)).or_throw(cx);
        }
        let parsed = parse(cx, item, Self::NAME, ParsedDate::from_utf8)?;
        overflow(cx, options)?;
        PlainDate::from_parsed(parsed).or_throw(cx)
    }
}

/// The date of any Temporal object that has one.
pub fn date_of(cx: &Realm, item: Value) -> Option<PlainDate> {
    unwrap(cx, item)
        .or_else(|| unwrap(cx, item).as_ref().map(PlainDateTime::to_plain_date))
        .or_else(|| unwrap(cx, item).as_ref().map(ZonedDateTime::to_plain_date))
}

fn new(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    construct(cx, |cx| {
        let (year, month, day) = fields::date_arguments(cx, args)?;
        Ok(PlainDate::try_new(year, month, day, fields::calendar_argument(cx, args.get(3))?))
    })
}

fn to_text(cx: &mut Realm, date: &This, options: Options) -> Result<String> {
    Ok(date.to_ixdtf_string(options.calendar_name(cx)?))
}

fn to_zoned_date_time(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let date: This = this_value(cx, this)?;
    let item = args.get(0);
    if let Some(bag) = item.as_object()
        && let Some(zone) = bag.get(cx, "timeZone")?.defined()
    {
        let zone = fields::to_time_zone(cx, zone)?;
        let time = bag.get(cx, "plainTime")?;
        return date.to_zoned_date_time(zone, optional_argument(cx, time)?).into_value(cx);
    }
    date.to_zoned_date_time(fields::to_time_zone(cx, item)?, None).into_value(cx)
}
