//! Converts between UTC and the local time zone.

use std::cell::Cell;

use jiff::Timestamp;

use super::calendar::{MAX_TIME, MS_PER_DAY};
use super::local_zone::{with_local_zone, zone_version};

/// jiff stops at the year 9999. The calendar repeats every 400 years, so a time beyond that is
/// moved by whole cycles to one with the same rules.
pub fn timestamp(time: f64) -> Timestamp {
    const CYCLE: i64 = 146_097 * 86_400;
    let second = (time as i64).div_euclid(1000);
    let second =
        if second.abs() < 19 * CYCLE { second } else { second % CYCLE + second.signum() * 17 * CYCLE };
    Timestamp::from_second(second).unwrap_or(Timestamp::UNIX_EPOCH)
}

/// How many milliseconds local clocks are ahead of UTC at `time`.
#[inline]
pub fn offset_at(time: f64) -> f64 {
    // Reading a date and changing it both ask for the same time.
    thread_local!(static LAST: Cell<(u32, f64, f64)> = const { Cell::new((0, f64::NAN, 0.0)) });
    #[inline(never)]
    fn look_up(time: f64) -> f64 {
        f64::from(with_local_zone(|zone| zone.to_offset(timestamp(time))).seconds()) * 1000.0
    }
    let ((version, known, offset), current) = (LAST.get(), zone_version());
    if (version, known) == (current, time) {
        return offset;
    }
    let offset = look_up(time);
    LAST.set((current, time, offset));
    offset
}

/// One of the fields that local clocks show at a valid time.
#[inline(always)]
pub fn local_field(time: f64, field: usize) -> i32 {
    // Scripts ask one date for one field after another.
    thread_local! {
        static ASKED: Cell<(u32, f64)> = const { Cell::new((0, f64::NAN)) };
        static FIELDS: Cell<[i32; 7]> = const { Cell::new([0; _]) };
    }
    #[inline(never)]
    fn work_out(time: f64) {
        FIELDS.set(super::calendar::decompose(to_local(time)).map(|field| field as i32));
    }
    let question = (zone_version(), time);
    if ASKED.replace(question) != question {
        work_out(time);
    }
    FIELDS.get()[field]
}

pub fn to_local(time: f64) -> f64 {
    time + offset_at(time)
}

/// A clock reading that a change of offset skips or repeats is read with the earlier offset.
pub fn to_utc(local: f64) -> f64 {
    if local.is_nan() || local.abs() > MAX_TIME + MS_PER_DAY {
        return f64::NAN;
    }
    let (before, after) = (offset_at(local - MS_PER_DAY), offset_at(local + MS_PER_DAY));
    let fits = |offset: f64| offset_at(local - offset) == offset;
    local - if before == after || fits(before) || !fits(after) { before } else { after }
}

/// Abbreviations with their offset in minutes, since several are ambiguous without it.
const LONG_NAMES: &[(&str, i32, &str)] = &[
    ("UTC", 0, "Coordinated Universal Time"),
    ("GMT", 0, "Greenwich Mean Time"),
    ("BST", 60, "British Summer Time"),
    ("WET", 0, "Western European Standard Time"),
    ("WEST", 60, "Western European Summer Time"),
    ("CET", 60, "Central European Standard Time"),
    ("CEST", 120, "Central European Summer Time"),
    ("EET", 120, "Eastern European Standard Time"),
    ("EEST", 180, "Eastern European Summer Time"),
    ("MSK", 180, "Moscow Standard Time"),
    ("IST", 330, "India Standard Time"),
    ("CST", 480, "China Standard Time"),
    ("JST", 540, "Japan Standard Time"),
    ("KST", 540, "Korean Standard Time"),
    ("AEST", 600, "Australian Eastern Standard Time"),
    ("AEDT", 660, "Australian Eastern Daylight Time"),
    ("NZST", 720, "New Zealand Standard Time"),
    ("NZDT", 780, "New Zealand Daylight Time"),
    ("EST", -300, "Eastern Standard Time"),
    ("EDT", -240, "Eastern Daylight Time"),
    ("CST", -360, "Central Standard Time"),
    ("CDT", -300, "Central Daylight Time"),
    ("MST", -420, "Mountain Standard Time"),
    ("MDT", -360, "Mountain Daylight Time"),
    ("PST", -480, "Pacific Standard Time"),
    ("PDT", -420, "Pacific Daylight Time"),
];

/// The zone's English name at `time` where it is a common one, and otherwise its abbreviation.
pub fn name_at(time: f64) -> String {
    let zone = with_local_zone(Clone::clone);
    let info = zone.to_offset_info(timestamp(time));
    let (abbreviation, minutes) = (info.abbreviation(), info.offset().seconds() / 60);
    let known = LONG_NAMES.iter().find(|known| (known.0, known.1) == (abbreviation, minutes));
    known.map_or(abbreviation, |known| known.2).to_owned()
}

/// What Temporal may call the local zone: its IANA name if it has one, and its present offset.
pub fn local_zone_identifiers() -> impl Iterator<Item = String> {
    with_local_zone(|zone| {
        let minutes = zone.to_offset(Timestamp::now()).seconds() / 60;
        let sign = if minutes < 0 { '-' } else { '+' };
        let offset = format!("{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60);
        zone.iana_name().map(String::from).into_iter().chain([offset])
    })
}
