//! `Temporal.PlainTime`.

use jsmelt_builtins::support::*;
use temporal_rs::{Calendar, PlainDateTime, PlainTime, ZonedDateTime};

use crate::binding::*;
use crate::fields::{self, Fields, TIME, small};
use crate::options::{Options, overflow};

type This = PlainTime;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "PlainTime",
    0,
    new,
    &PROTOTYPE,
    &[method("from", 1, from::<This>), method("compare", 2, |cx, _, args| compare(cx, args, This::cmp)),]
);

static PROTOTYPE: Intrinsic = namespace(members![[time exact_arithmetic difference round equals text]
    bound!("with", 1, |cx, this, args| {
        let changes = Fields::read_changes(cx, args.get(0), &Calendar::ISO, TIME)?;
        let overflow = overflow(cx, args.get(1))?;
        this.with(changes.time(overflow), Some(overflow))
    }),
]);

impl TemporalType for PlainTime {
    const NAME: &'static str = "Temporal.PlainTime";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn convert(cx: &mut Realm, item: Value, options: Value) -> Result<Self> {
        let own = unwrap(cx, item)
            .or_else(|| unwrap(cx, item).as_ref().map(PlainDateTime::to_plain_time))
            .or_else(|| unwrap(cx, item).as_ref().map(ZonedDateTime::to_plain_time));
        let time = match (own, item.as_object()) {
            (Some(time), _) => time,
            (None, None) => parse(cx, item, Self::NAME, PlainTime::from_utf8)?,
            (None, Some(bag)) => {
                let fields = Fields::read(cx, bag, &Calendar::ISO, TIME)?.require_any(cx)?;
                let overflow = overflow(cx, options)?;
                return PlainTime::from_partial(fields.time(overflow), Some(overflow)).or_throw(cx);
            }
        };
        overflow(cx, options).map(|_| time)
    }
}

pub fn from_fields(
    [hour, minute, second, milli, micro, nano]: [u16; 6],
) -> temporal_rs::TemporalResult<PlainTime> {
    PlainTime::try_new(small(hour), small(minute), small(second), milli, micro, nano)
}

fn new(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    construct(cx, |cx| fields::time_arguments(cx, args, 0).map(from_fields))
}

fn to_text(cx: &mut Realm, time: &This, options: Options) -> Result<String> {
    time.to_ixdtf_string(options.text_rounding(cx)?).or_throw(cx)
}
