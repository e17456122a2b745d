//! `Temporal.Duration`.

use jsmelt_builtins::support::*;
use temporal_rs::options::{Overflow, RelativeTo};
use temporal_rs::{Duration, PlainDate, TemporalResult};

use crate::binding::*;
use crate::fields::{DATE, Fields, OFFSET, TIME, ZONE};
use crate::options::Options;
use crate::{plain_date, zoned_date_time};

type This = Duration;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Duration",
    0,
    new,
    &PROTOTYPE,
    &[
        method("from", 1, from::<This>),
        method("compare", 2, |cx, _, args| {
            let (one, two): (This, This) = (argument(cx, args.get(0))?, argument(cx, args.get(1))?);
            let options = Options::of(cx, args.get(2))?;
            one.compare(&two, relative_to(cx, options)?).into_value(cx)
        }),
    ]
);

static PROTOTYPE: Intrinsic = namespace(members![[exact_arithmetic text]
    field!("years", years),
    field!("months", months),
    field!("weeks", weeks),
    field!("days", days),
    field!("hours", hours),
    field!("minutes", minutes),
    field!("seconds", seconds),
    field!("milliseconds", milliseconds),
    field!("microseconds", microseconds),
    field!("nanoseconds", nanoseconds),
    field!("sign", sign),
    field!("blank", is_zero),
    bound!("with", 1, |cx, this, args| {
        let bag = require_object(cx, args.get(0), "with")?;
        read_amounts(cx, bag, amounts_of(&this))?
    }),
    bound!("negated", 0, |cx, this, _| this.negated()),
    bound!("abs", 0, |cx, this, _| this.abs()),
    bound!("round", 1, |cx, this, args| {
        let options = Options::or_shorthand(cx, args.get(0), "smallestUnit")?;
        let largest_unit = options.choice(cx, "largestUnit")?;
        let relative_to = relative_to(cx, options)?;
        let mut rounding = options.rounding(cx)?;
        rounding.largest_unit = largest_unit;
        this.round(rounding, relative_to)
    }),
    bound!("total", 1, |cx, this, args| {
        let options = Options::or_shorthand(cx, args.get(0), "unit")?;
        let relative_to = relative_to(cx, options)?;
        this.total(options.required_choice(cx, "unit")?, relative_to).map(|total| total.as_inner())
    }),
]);

impl TemporalType for Duration {
    const NAME: &'static str = "Temporal.Duration";

    fn prototype() -> &'static Intrinsic {
        &PROTOTYPE
    }

    fn convert(cx: &mut Realm, item: Value, _: Value) -> Result<Self> {
        match (unwrap(cx, item), item.as_object()) {
            (Some(own), _) => Ok(own),
            (None, Some(bag)) => read_amounts(cx, bag, [0; 10]),
            (None, None) => parse(cx, item, Self::NAME, Duration::from_utf8),
        }
    }
}

/// The amount of each unit, from years down to nanoseconds.
type Amounts = [i128; 10];

/// Each property in alphabetical order, with its place in [`Amounts`].
const PROPERTIES: [(&str, usize); 10] = [
    ("days", 3),
    ("hours", 4),
    ("microseconds", 8),
    ("milliseconds", 7),
    ("minutes", 5),
    ("months", 1),
    ("nanoseconds", 9),
    ("seconds", 6),
    ("weeks", 2),
    ("years", 0),
];

fn amounts_of(duration: &This) -> Amounts {
    let large = [
        This::years,
        This::months,
        This::weeks,
        This::days,
        This::hours,
        This::minutes,
        This::seconds,
        This::milliseconds,
    ];
    let [years, months, weeks, days, hours, minutes, seconds, milliseconds] =
        large.map(|read| read(duration).into());
    [
        years,
        months,
        weeks,
        days,
        hours,
        minutes,
        seconds,
        milliseconds,
        duration.microseconds(),
        duration.nanoseconds(),
    ]
}

fn from_amounts(amounts: Amounts) -> TemporalResult<Duration> {
    // Whatever is clamped here is still out of range afterwards.
    let narrow = |index: usize| amounts[index].clamp((-i64::MAX).into(), i64::MAX.into()) as i64;
    let [years, months, weeks, days, hours, minutes, seconds, milliseconds] = std::array::from_fn(narrow);
    Duration::new(years, months, weeks, days, hours, minutes, seconds, milliseconds, amounts[8], amounts[9])
}

/// ToIntegerIfIntegral, clamped far outside the range of any duration.
fn amount(cx: &mut Realm, value: Value) -> Result<i128> {
    let number = value.to_number(cx)?;
    if number.fract() != 0.0 {
        return Err(cx.range_error("A duration's fields must be integers"));
    }
    Ok(number.clamp(-1e30, 1e30) as i128)
}

fn read_amounts(cx: &mut Realm, bag: Object, mut amounts: Amounts) -> Result<Duration> {
    let mut found = false;
    for (name, index) in PROPERTIES {
        if let Some(value) = bag.get(cx, name)?.defined() {
            amounts[index] = amount(cx, value)?;
            found = true;
        }
    }
    if found {
        from_amounts(amounts).or_throw(cx)
    } else {
        Err(cx.type_error("The object has no duration fields"))
    }
}

fn new(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    construct(cx, |cx| {
        let mut amounts = [0; 10];
        for (index, slot) in amounts.iter_mut().enumerate() {
            *slot = args.get(index).defined().map_or(Ok(0), |value| amount(cx, value))?;
        }
        Ok(from_amounts(amounts))
    })
}

fn relative_to(cx: &mut Realm, options: Options) -> Result<Option<RelativeTo>> {
    let Some(value) = options.get(cx, "relativeTo")? else { return Ok(None) };
    let own = unwrap(cx, value)
        .map(RelativeTo::ZonedDateTime)
        .or_else(|| plain_date::date_of(cx, value).map(Into::into));
    Ok(Some(match (own, value.as_object()) {
        (Some(own), _) => own,
        (None, None) => RelativeTo::try_from_str(&text_of(cx, value, "starting point")?).or_throw(cx)?,
        (None, Some(bag)) => {
            let fields = Fields::read_with_calendar(cx, bag, DATE | TIME | OFFSET | ZONE)?;
            match fields.zone {
                Some(_) => zoned_date_time::from_fields(cx, fields, Options::NONE)?.into(),
                None => PlainDate::from_partial(fields.partial_date(), Some(Overflow::Constrain))
                    .or_throw(cx)?
                    .into(),
            }
        }
    }))
}

fn to_text(cx: &mut Realm, duration: &This, options: Options) -> Result<String> {
    duration.as_temporal_string(options.text_rounding(cx)?).or_throw(cx)
}
