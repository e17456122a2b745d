//! `Temporal.ZonedDateTime`.

use jsmelt_builtins::support::*;
use temporal_rs::options::{DisplayOffset, DisplayTimeZone, OffsetDisambiguation};
use temporal_rs::parsed_intermediates::ParsedZonedDateTime;
use temporal_rs::partial::PartialZonedDateTime;
use temporal_rs::{TimeZone, ZonedDateTime};

use crate::binding::*;
use crate::fields::{self, DATE, Fields, OFFSET, REQUIRED_ZONE, TIME};
use crate::instant;
use crate::options::{Options, Resolution, overflow};

type This = ZonedDateTime;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "ZonedDateTime",
    2,
    new,
    &PROTOTYPE,
    &[
        method("from", 1, from::<This>),
        method("compare", 2, |cx, _, args| compare(cx, args, This::compare_instant)),
    ]
);

static PROTOTYPE: Intrinsic = namespace(members![[month day time calendar_arithmetic difference round text]
    getter("timeZoneId", |cx, this, _| this_value::<This>(cx, this)?.time_zone().identifier().into_value(cx)),
    field!("epochMilliseconds", epoch_milliseconds),
    field!("epochNanoseconds", epoch_nanoseconds),
    field!("hoursInDay", hours_in_day),
    field!("offset", offset),
    field!("offsetNanoseconds", offset_nanoseconds),
    bound!("with", 1, |cx, this, args| {
        let changes = Fields::read_changes(cx, args.get(0), this.calendar(), DATE | TIME | OFFSET)?;
        let Resolution { disambiguation, offset, overflow } = Options::of(cx, args.get(1))?.resolution(cx)?;
        let offset = offset.unwrap_or(OffsetDisambiguation::Prefer);
        this.with(changes.zoned(overflow), Some(disambiguation), Some(offset), Some(overflow))
    }),
    bound!("withPlainTime", 0, |cx, this, args| this.with_plain_time(optional_argument(cx, args.get(0))?)),
    bound!("withTimeZone", 1, |cx, this, args| this.with_timezone(fields::to_time_zone(cx, args.get(0))?)),
    bound!("withCalendar", 1, |cx, this, args| this.with_calendar(fields::to_calendar(cx, args.get(0))?)),
    bound!("equals", 1, |cx, this, args| this.equals(&argument(cx, args.get(0))?)),
    bound!("startOfDay", 0, |cx, this, _| this.start_of_day()),
    bound!("getTimeZoneTransition", 1, |cx, this, args| {
        let direction = Options::or_shorthand(cx, args.get(0), "direction")?.required_choice(cx, "direction")?;
        let transition = this.get_time_zone_transition(direction).or_throw(cx)?;
        transition.map_or(Ok(Value::NULL), |transition| transition.into_value(cx))?
    }),
    bound!("toInstant", 0, |cx, this, _| this.to_instant()),
    bound!("toPlainDate", 0, |cx, this, _| this.to_plain_date()),
    bound!("toPlainTime", 0, |cx, this, _| this.to_plain_time()),
    bound!("toPlainDateTime", 0, |cx, this, _| this.to_plain_date_time()),
]);

impl TemporalType for ZonedDateTime {
    const NAME: &'static str = "Temporal.ZonedDateTime";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn convert(cx: &mut Realm, item: Value, options: Value) -> Result<Self> {
        if let Some(own) = unwrap(cx, item) {
            return Options::of(cx, options)?.resolution(cx).map(|_| own);
        }
        if let Some(bag) = item.as_object() {
            let fields = Fields::read_with_calendar(cx, bag, DATE | TIME | OFFSET | REQUIRED_ZONE)?;
            let options = Options::of(cx, options)?;
            return from_fields(cx, fields, options);
        }
        let parsed = parse(cx, item, Self::NAME, ParsedZonedDateTime::from_utf8)?;
        let Resolution { disambiguation, offset, .. } = Options::of(cx, options)?.resolution(cx)?;
        ZonedDateTime::from_parsed(parsed, disambiguation, offset.unwrap_or(OffsetDisambiguation::Reject))
            .or_throw(cx)
    }
}

pub fn from_fields(cx: &mut Realm, fields: Fields, options: Options) -> Result<ZonedDateTime> {
    let Resolution { disambiguation, offset, overflow } = options.resolution(cx)?;
    let offset = offset.unwrap_or(OffsetDisambiguation::Reject);
    let partial = PartialZonedDateTime {
        fields: fields.zoned(overflow),
        timezone: fields.zone,
        calendar: fields.calendar,
    };
    ZonedDateTime::from_partial(partial, Some(overflow), Some(disambiguation), Some(offset)).or_throw(cx)
}

fn new(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    construct(cx, |cx| {
        let instant = instant::from_nanoseconds(cx, args.get(0))?.or_throw(cx)?;
        let zone = TimeZone::try_from_identifier_str(&text_of(cx, args.get(1), "time zone")?).or_throw(cx)?;
        Ok(ZonedDateTime::try_new_from_instant(instant, zone, fields::calendar_argument(cx, args.get(2))?))
    })
}

fn to_text(cx: &mut Realm, zoned: &This, options: Options) -> Result<String> {
    let calendar = options.calendar_name(cx)?;
    let digits = options.second_digits(cx)?;
    let offset = options.choice(cx, "offset")?.unwrap_or(DisplayOffset::Auto);
    let rounding = options.text_rounding_to(cx, digits)?;
    let zone = options.choice(cx, "timeZoneName")?.unwrap_or(DisplayTimeZone::Auto);
    zoned.to_ixdtf_string(offset, zone, calendar, rounding).or_throw(cx)
}
