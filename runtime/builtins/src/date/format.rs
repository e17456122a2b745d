//! The text forms of a valid date. Each takes a time value that is already in the wanted zone.

use super::calendar::{MONTH_NAMES, MS_PER_MINUTE, WEEKDAY_NAMES, decompose, weekday};

fn fields(time: f64) -> [i64; 7] {
    decompose(time).map(|field| field as i64)
}

fn padded_year(year: i64) -> String {
    format!("{}{:04}", if year < 0 { "-" } else { "" }, year.abs())
}

fn short_names(time: f64, month: i64) -> (&'static str, &'static str) {
    (&WEEKDAY_NAMES[weekday(time)][..3], &MONTH_NAMES[month as usize][..3])
}

fn clock(time: f64) -> String {
    let [_, _, _, hour, minute, second, _] = fields(time);
    format!("{hour:02}:{minute:02}:{second:02}")
}

/// `2001-02-03T04:05:06.007Z`
pub fn iso(time: f64) -> String {
    let [year, month, day, .., ms] = fields(time);
    let year = if (0..=9999).contains(&year) { format!("{year:04}") } else { format!("{year:+07}") };
    format!("{year}-{:02}-{day:02}T{}.{ms:03}Z", month + 1, clock(time))
}

/// `Sat, 03 Feb 2001 04:05:06 GMT`
pub fn utc(time: f64) -> String {
    let [year, month, day, ..] = fields(time);
    let (weekday, month) = short_names(time, month);
    format!("{weekday}, {day:02} {month} {} {} GMT", padded_year(year), clock(time))
}

/// `Sat Feb 03 2001`
pub fn date(time: f64) -> String {
    let [year, month, day, ..] = fields(time);
    let (weekday, month) = short_names(time, month);
    format!("{weekday} {month} {day:02} {}", padded_year(year))
}

/// `04:05:06 GMT+0100 (Central European Standard Time)`
pub fn time_with_zone(time: f64, offset: f64, zone_name: &str) -> String {
    let minutes = (offset / MS_PER_MINUTE).abs() as i64;
    let sign = if offset < 0.0 { '-' } else { '+' };
    format!("{} GMT{sign}{:02}{:02} ({zone_name})", clock(time), minutes / 60, minutes % 60)
}

/// `2/3/2001`
pub fn en_us_date(time: f64) -> String {
    let [year, month, day, ..] = fields(time);
    format!("{}/{day}/{}", month + 1, if year > 0 { year } else { 1 - year })
}

/// `4:05:06 AM`
pub fn en_us_time(time: f64) -> String {
    let [_, _, _, hour, minute, second, _] = fields(time);
    format!("{}:{minute:02}:{second:02} {}", (hour + 11) % 12 + 1, if hour < 12 { "AM" } else { "PM" })
}
