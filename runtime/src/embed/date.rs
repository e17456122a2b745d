//! A `Date` as Rust data.

use std::fmt;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use jsmelt_builtins::date as library;
use serde::de::{self, Deserialize, Deserializer, Unexpected};
use serde::{Serialize, Serializer};

use crate::embed::convert::Parcel;

/// The furthest that a date can be from 1970, in milliseconds.
const RANGE: u64 = 8_640_000_000_000_000;

/// A moment that is a `Date` in scripts, and ISO 8601 text in other formats.
///
/// ```
/// use jsmelt::{Date, js};
///
/// let day = Date::from_milliseconds(0).unwrap();
/// let next: Date = js! { const day = @{day}; day.setUTCDate(2); day }?;
/// assert_eq!(next.to_string(), "1970-01-02T00:00:00.000Z");
/// # Ok::<(), jsmelt::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(i64);

impl Date {
    /// The date so long after the start of 1970, if a script's dates reach that far.
    pub fn from_milliseconds(milliseconds: i64) -> Option<Date> {
        (milliseconds.unsigned_abs() <= RANGE).then_some(Date(milliseconds))
    }

    /// The time since the start of 1970.
    pub fn milliseconds(self) -> i64 {
        self.0
    }

    /// The present moment.
    pub fn now() -> Date {
        Date(library::epoch_nanoseconds().div_euclid(1_000_000) as i64)
    }
}

impl From<Date> for SystemTime {
    fn from(Date(milliseconds): Date) -> SystemTime {
        let distance = Duration::from_millis(milliseconds.unsigned_abs());
        if milliseconds < 0 { UNIX_EPOCH - distance } else { UNIX_EPOCH + distance }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&library::Date(self.0 as f64).describe())
    }
}

impl fmt::Debug for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Date {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let date = library::Date(self.0 as f64);
        let parcel = Parcel::maker(|session| {
            session.require_javascript("dates").map(|()| date.into_object(session.cx))
        });
        parcel.send_or(serializer, &format_args!("{self}"))
    }
}

impl<'de> Deserialize<'de> for Date {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        match library::Date::parse(&text).0 {
            time if time.is_nan() => Err(de::Error::invalid_value(Unexpected::Str(&text), &"a date")),
            time => Ok(Date(time as i64)),
        }
    }
}
