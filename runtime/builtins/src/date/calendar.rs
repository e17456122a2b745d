//! Time values (milliseconds since 1970) and their fields in the proleptic Gregorian calendar.

pub const MS_PER_MINUTE: f64 = 60_000.0;
pub const MS_PER_HOUR: f64 = 3_600_000.0;
pub const MS_PER_DAY: f64 = 86_400_000.0;
/// The farthest that a date can be from 1970.
pub const MAX_TIME: f64 = 8.64e15;

pub const WEEKDAY_NAMES: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
pub const MONTH_NAMES: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// Positions in [`Fields`].
pub const YEAR: usize = 0;
pub const MONTH: usize = 1;
pub const DAY: usize = 2;
pub const HOUR: usize = 3;
pub const MINUTE: usize = 4;
pub const SECOND: usize = 5;
pub const MILLISECOND: usize = 6;

/// A date's fields in the order that `new Date(…)` takes them. Months count from 0.
pub type Fields = [f64; 7];

fn is_leap_year(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

fn days_before_year(year: i64) -> i64 {
    let leap_days = |through: i64| through.div_euclid(4) - through.div_euclid(100) + through.div_euclid(400);
    365 * (year - 1970) + leap_days(year - 1) - leap_days(1969)
}

fn days_before_month(year: i64, month: usize) -> i64 {
    const COMMON_YEAR: [i64; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
    COMMON_YEAR[month] + i64::from(month >= 2 && is_leap_year(year))
}

/// The fields of a finite time value.
pub fn decompose(time: f64) -> Fields {
    let days = (time as i64).div_euclid(MS_PER_DAY as i64);
    let ms = (time as i64).rem_euclid(MS_PER_DAY as i64);
    // 400 years have 146,097 days, so this estimate is at most two years late.
    let mut year = 1971 + (days * 400).div_euclid(146_097);
    while days_before_year(year) > days {
        year -= 1;
    }
    let day_of_year = days - days_before_year(year);
    let month = (0..12).rfind(|&month| days_before_month(year, month) <= day_of_year).unwrap_or(0);
    let day = day_of_year - days_before_month(year, month) + 1;
    [year, month as i64, day, ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000]
        .map(|field| field as f64)
}

/// MakeDate of MakeDay and MakeTime: fields out of range carry over, and any that is not finite
/// gives NaN.
pub fn compose(fields: Fields) -> f64 {
    let [year, month, day, hour, minute, second, ms] = fields.map(f64::trunc);
    let year = year + (month / 12.0).floor();
    if !fields.iter().all(|field| field.is_finite()) || year.abs() > 1e9 {
        return f64::NAN;
    }
    let first =
        days_before_year(year as i64) + days_before_month(year as i64, month.rem_euclid(12.0) as usize);
    let time_of_day = hour * MS_PER_HOUR + minute * MS_PER_MINUTE + second * 1000.0 + ms;
    let time = (first as f64 + day - 1.0) * MS_PER_DAY + time_of_day;
    if time.is_finite() { time } else { f64::NAN }
}

/// Sunday is 0.
pub fn weekday(time: f64) -> usize {
    ((time as i64).div_euclid(MS_PER_DAY as i64) + 4).rem_euclid(7) as usize
}

pub fn time_clip(time: f64) -> f64 {
    if time.abs() <= MAX_TIME { time.trunc() + 0.0 } else { f64::NAN }
}

/// Reads the years 0 to 99 as 1900 to 1999.
pub fn full_year(year: f64) -> f64 {
    if (0.0..=99.0).contains(&year.trunc()) { 1900.0 + year.trunc() } else { year }
}
