//! `Temporal.Now`.

use jsmelt_builtins::date;
use jsmelt_builtins::support::*;
use temporal_rs::{Instant, TemporalResult, TimeZone, ZonedDateTime};

use crate::binding::{OrThrow, Output};
use crate::fields::to_time_zone;

pub static NOW: Intrinsic = namespace(&[
    method("instant", 0, |cx, _, _| instant().into_value(cx)),
    method("timeZoneId", 0, |cx, _, _| system_zone().identifier().into_value(cx)),
    method("zonedDateTimeISO", 0, |cx, _, args| zoned(cx, args)?.into_value(cx)),
    method("plainDateTimeISO", 0, |cx, _, args| zoned(cx, args)?.to_plain_date_time().into_value(cx)),
    method("plainDateISO", 0, |cx, _, args| zoned(cx, args)?.to_plain_date().into_value(cx)),
    method("plainTimeISO", 0, |cx, _, args| zoned(cx, args)?.to_plain_time().into_value(cx)),
    tag("Temporal.Now"),
]);

fn instant() -> TemporalResult<Instant> {
    Instant::try_new(date::epoch_nanoseconds())
}

/// The zone that `Date` uses, so that the two agree.
fn system_zone() -> TimeZone {
    date::local_zone_identifiers()
        .find_map(|name| TimeZone::try_from_identifier_str(&name).ok())
        .unwrap_or_else(TimeZone::utc)
}

fn zoned(cx: &mut Realm, args: Args) -> Result<ZonedDateTime> {
    let zone = args.get(0).defined().map_or_else(|| Ok(system_zone()), |zone| to_time_zone(cx, zone))?;
    instant().and_then(|instant| instant.to_zoned_date_time_iso(zone)).or_throw(cx)
}
