//! `Temporal.Instant`.

use jsmelt_builtins::bigint;
use jsmelt_builtins::support::*;
use temporal_rs::{Instant, TemporalResult, ZonedDateTime};

use crate::binding::*;
use crate::fields::to_time_zone;
use crate::options::Options;

type This = Instant;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Instant",
    1,
    new,
    &PROTOTYPE,
    &[
        method("from", 1, from::<This>),
        method("fromEpochMilliseconds", 1, from_epoch_milliseconds),
        method("fromEpochNanoseconds", 1, |cx, _, args| from_nanoseconds(cx, args.get(0))?.into_value(cx)),
        method("compare", 2, |cx, _, args| compare(cx, args, This::cmp)),
    ]
);

static PROTOTYPE: Intrinsic = namespace(members![[exact_arithmetic difference round equals text]
    field!("epochMilliseconds", epoch_milliseconds),
    field!("epochNanoseconds", epoch_nanoseconds),
    bound!("toZonedDateTimeISO", 1, |cx, this, args| this.to_zoned_date_time_iso(to_time_zone(cx, args.get(0))?)),
]);

impl TemporalType for Instant {
    const NAME: &'static str = "Temporal.Instant";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn convert(cx: &mut Realm, item: Value, _: Value) -> Result<Self> {
        if let Some(own) =
            unwrap(cx, item).or_else(|| unwrap(cx, item).as_ref().map(ZonedDateTime::to_instant))
        {
            return Ok(own);
        }
        let text = item.to_primitive(cx, Hint::String)?;
        parse(cx, text, Self::NAME, Instant::from_utf8)
    }
}

pub fn from_epoch_milliseconds(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let milliseconds = args.get(0).to_number(cx)?;
    if milliseconds.fract() != 0.0 {
        return Err(cx.range_error("Epoch milliseconds must be an integer"));
    }
    Instant::from_epoch_milliseconds(milliseconds as i64).into_value(cx)
}

pub fn from_nanoseconds(cx: &mut Realm, value: Value) -> Result<TemporalResult<Instant>> {
    Ok(Instant::try_new(bigint::to_i128(cx, value)?.unwrap_or(i128::MAX)))
}

fn new(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    construct(cx, |cx| from_nanoseconds(cx, args.get(0)))
}

fn to_text(cx: &mut Realm, instant: &This, options: Options) -> Result<String> {
    let rounding = options.text_rounding(cx)?;
    let zone = options.get(cx, "timeZone")?.map(|zone| to_time_zone(cx, zone)).transpose()?;
    instant.to_ixdtf_string(zone, rounding).or_throw(cx)
}
