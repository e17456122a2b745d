//! `Temporal`, as a part of the runtime. `temporal_rs` does the arithmetic; this crate reads
//! arguments in the order that scripts can observe, and wraps the results.
//!
//! It is a crate of its own because its calendars and time zones are slow to compile.

#![forbid(unsafe_code)]

#[macro_use]
mod binding;
mod duration;
mod fields;
mod instant;
mod localized;
mod now;
mod options;
mod plain_date;
mod plain_date_time;
mod plain_month_day;
mod plain_time;
mod plain_year_month;
mod zoned_date_time;

use jsmelt_builtins::parts::{Hook, Part};
use jsmelt_builtins::support::*;

/// It needs the BigInt part too.
pub static TEMPORAL: Part = Part {
    globals: &[link("Temporal", &NAMESPACE)],
    hooks: &[
        (Hook::TimeToInstant, instant::from_epoch_milliseconds),
        (Hook::DescribeTemporal, localized::describe),
        (Hook::DurationAmounts, localized::amounts),
    ],
    ..Part::EMPTY
};

static NAMESPACE: Intrinsic = namespace(&[
    link("Now", &now::NOW),
    link("PlainDate", &plain_date::CONSTRUCTOR),
    link("PlainTime", &plain_time::CONSTRUCTOR),
    link("PlainDateTime", &plain_date_time::CONSTRUCTOR),
    link("ZonedDateTime", &zoned_date_time::CONSTRUCTOR),
    link("Duration", &duration::CONSTRUCTOR),
    link("Instant", &instant::CONSTRUCTOR),
    link("PlainYearMonth", &plain_year_month::CONSTRUCTOR),
    link("PlainMonthDay", &plain_month_day::CONSTRUCTOR),
    tag("Temporal"),
]);
