//! `Temporal.PlainDateTime`.

use jsmelt_builtins::support::*;
use temporal_rs::parsed_intermediates::ParsedDateTime;
use temporal_rs::partial::PartialDateTime;
use temporal_rs::{PlainDate, PlainDateTime, ZonedDateTime};

use crate::binding::*;
use crate::fields::{self, DATE, Fields, TIME};
use crate::options::{Options, overflow};
use crate::plain_time;

type This = PlainDateTime;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "PlainDateTime",
    3,
    new,
    &PROTOTYPE,
    &[
        method("from", 1, from::<This>),
        method("compare", 2, |cx, _, args| compare(cx, args, This::compare_iso)),
    ]
);

static PROTOTYPE: Intrinsic =
    namespace(members![[month day time calendar_arithmetic difference round equals text]
        bound!("with", 1, |cx, this, args| {
            let changes = Fields::read_changes(cx, args.get(0), this.calendar(), DATE | TIME)?;
            let overflow = overflow(cx, args.get(1))?;
            this.with(changes.date_time(overflow), Some(overflow))
        }),
        bound!("withPlainTime", 0, |cx, this, args| this.with_time(optional_argument(cx, args.get(0))?)),
        bound!("withCalendar", 1, |cx, this, args| this.with_calendar(fields::to_calendar(cx, args.get(0))?)),
        bound!("toZonedDateTime", 1, |cx, this, args| {
            let zone = fields::to_time_zone(cx, args.get(0))?;
            this.to_zoned_date_time(zone, Options::of(cx, args.get(1))?.disambiguation(cx)?)
        }),
        bound!("toPlainDate", 0, |cx, this, _| this.to_plain_date()),
        bound!("toPlainTime", 0, |cx, this, _| this.to_plain_time()),
    ]);

impl TemporalType for PlainDateTime {
    const NAME: &'static str = "Temporal.PlainDateTime";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn convert(cx: &mut Realm, item: Value, options: Value) -> Result<Self> {
        let own = unwrap(cx, item)
            .or_else(|| unwrap(cx, item).as_ref().map(ZonedDateTime::to_plain_date_time))
            .map(Ok)
            .or_else(|| unwrap::<PlainDate>(cx, item).map(|date| date.to_plain_date_time(None)));
        let result = match (own, item.as_object()) {
            (Some(result), _) => result,
            (None, None) => {
                PlainDateTime::from_parsed(parse(cx, item, Self::NAME, ParsedDateTime::from_utf8)?)
            }
            (None, Some(bag)) => {
                let fields = Fields::read_with_calendar(cx, bag, DATE | TIME)?;
                let overflow = overflow(cx, options)?;
                let partial =
                    PartialDateTime { fields: fields.date_time(overflow), calendar: fields.calendar };
                return PlainDateTime::from_partial(partial, Some(overflow)).or_throw(cx);
            }
        };
        overflow(cx, options)?;
        result.or_throw(cx)
    }
}

fn new(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    construct(cx, |cx| {
        let (year, month, day) = fields::date_arguments(cx, args)?;
        let time = fields::time_arguments(cx, args, 3)?;
        let date = PlainDate::try_new(year, month, day, fields::calendar_argument(cx, args.get(9))?);
        Ok(date.and_then(|date| PlainDateTime::from_date_and_time(date, plain_time::from_fields(time)?)))
    })
}

fn to_text(cx: &mut Realm, date_time: &This, options: Options) -> Result<String> {
    let calendar = options.calendar_name(cx)?;
    date_time.to_ixdtf_string(options.text_rounding(cx)?, calendar).or_throw(cx)
}
