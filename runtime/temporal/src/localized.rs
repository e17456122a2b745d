//! What `Intl` needs to know of Temporal's objects. Either may be linked without the other.

use jsmelt_builtins::parts::Hook;
use jsmelt_builtins::support::*;
use temporal_rs::unix_time::EpochNanoseconds;
use temporal_rs::{
    Calendar, Duration, Instant, PlainDate, PlainDateTime, PlainMonthDay, PlainTime, PlainYearMonth,
    ZonedDateTime,
};

use crate::binding::{Output, TemporalType, argument, unwrap};

/// `toLocaleString`, if `Intl`'s is linked.
pub fn format(cx: &mut Realm, this: Value, args: Args) -> Option<Result<Value>> {
    let hook = if unwrap::<Duration>(cx, this).is_some() { Hook::FormatDuration } else { Hook::FormatDate };
    hook.call_if_linked(cx, this, &[args.get(0), args.get(1)])
}

fn description<T: TemporalType>(
    cx: &mut Realm,
    value: Value,
    time: fn(&T) -> EpochNanoseconds,
    calendar: Option<fn(&T) -> &Calendar>,
) -> Option<Result<Value>> {
    let object: T = unwrap(cx, value)?;
    let zone = unwrap::<ZonedDateTime>(cx, value).map(|zoned| zoned.time_zone().identifier());
    let mut list = || {
        let fields = [
            T::NAME.into_value(cx)?,
            time(&object).as_i128().div_euclid(1_000_000).into_value(cx)?,
            calendar.map(|calendar| calendar(&object)).into_value(cx)?,
            zone.clone().into_value(cx)?,
        ];
        Ok(cx.list_from(&fields).into())
    };
    Some(list())
}

pub fn describe(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    (description(cx, this, |it: &Instant| *it.epoch_nanoseconds(), None))
        .or_else(|| description(cx, this, |it| *it.epoch_nanoseconds(), Some(ZonedDateTime::calendar)))
        .or_else(|| description(cx, this, PlainDateTime::epoch_ns_for_utc, Some(PlainDateTime::calendar)))
        .or_else(|| description(cx, this, PlainDate::epoch_ns_for_utc, Some(PlainDate::calendar)))
        .or_else(|| description(cx, this, PlainYearMonth::epoch_ns_for_utc, Some(PlainYearMonth::calendar)))
        .or_else(|| description(cx, this, PlainMonthDay::epoch_ns_for_utc, Some(PlainMonthDay::calendar)))
        .or_else(|| description(cx, this, PlainTime::epoch_ns_for_utc, None))
        .unwrap_or(Ok(Value::UNDEFINED))
}

pub fn amounts(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    if !this.is_string() && unwrap::<Duration>(cx, this).is_none() {
        return Ok(Value::UNDEFINED);
    }
    let it: Duration = argument(cx, this)?;
    let large = [
        it.years(),
        it.months(),
        it.weeks(),
        it.days(),
        it.hours(),
        it.minutes(),
        it.seconds(),
        it.milliseconds(),
    ];
    let all = large.map(i128::from).into_iter().chain([it.microseconds(), it.nanoseconds()]);
    Ok(cx.list_from(&Vec::from_iter(all.map(|amount| Value::from(amount as f64)))).into())
}
