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
#[inline(always)]
pub fn decompose(time: f64) -> Fields {
    let days = (time as i64).div_euclid(MS_PER_DAY as i64);
    let ms = (time as i64).rem_euclid(MS_PER_DAY as i64);
    // Years are counted from March of the year 0, so that a leap day ends its year, its four years and
    // its era. Quarters of a day make the centuries of an era equal, and the years of a century.
    let since_start = days + 719_468;
    let (era, quarters) = (since_start.div_euclid(146_097), since_start.rem_euclid(146_097) as u32 * 4 + 3);
    let (century, quarters) = (quarters / 146_097, (quarters % 146_097) | 3);
    let (year_of_century, day_of_year) = (quarters / 1461, quarters % 1461 / 4);
    // From March on, every five months have 153 days.
    let fifths = day_of_year * 5 + 2;
    let (month, day) = (fifths / 153 + 2, fifths % 153 / 5 + 1);
    let year = era * 400 + i64::from(century * 100 + year_of_century + month / 12);
    [year, (month % 12).into(), day.into(), ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000]
        .map(|field| field as f64)
}

/// MakeDate of MakeDay and MakeTime: fields out of range carry over, and any that is not finite
/// gives NaN.
pub fn compose(fields: Fields) -> f64 {
    let [year, month, day, hour, minute, second, ms] = fields.map(jsmelt_core::number::trunc);
    let year = year + jsmelt_core::number::floor(month / 12.0);
    if !fields.iter().all(|field| field.is_finite()) || year.abs() > 1e9 {
        return f64::NAN;
    }
    let first = days_before_year(year as i64)
        + days_before_month(
            year as i64,
            (if (0.0..12.0).contains(&month) { month } else { month.rem_euclid(12.0) }) as usize,
        );
    let time_of_day = hour * MS_PER_HOUR + minute * MS_PER_MINUTE + second * 1000.0 + ms;
    let time = (first as f64 + day - 1.0) * MS_PER_DAY + time_of_day;
    if time.is_finite() { time } else { f64::NAN }
}

/// Sunday is 0.
pub fn weekday(time: f64) -> usize {
    ((time as i64).div_euclid(MS_PER_DAY as i64) + 4).rem_euclid(7) as usize
}

pub fn time_clip(time: f64) -> f64 {
    if time.abs() <= MAX_TIME { jsmelt_core::number::trunc(time) + 0.0 } else { f64::NAN }
}

/// Reads the years 0 to 99 as 1900 to 1999.
pub fn full_year(year: f64) -> f64 {
    if (0.0..=99.0).contains(&year.trunc()) { 1900.0 + year.trunc() } else { year }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_day_has_valid_fields_that_compose_to_it() {
        for day in (-900_000..300_000).chain([-100_000_000, 100_000_000]) {
            let time = f64::from(day) * MS_PER_DAY;
            let mut fields = decompose(time);
            assert_eq!(compose(fields), time);
            assert!(fields[DAY] >= 1.0 && (0.0..12.0).contains(&fields[MONTH]), "{fields:?}");
            (fields[MONTH], fields[DAY]) = (fields[MONTH] + 1.0, 1.0);
            assert!(compose(fields) > time, "{fields:?}");
        }
    }
}
