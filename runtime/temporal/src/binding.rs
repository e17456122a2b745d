//! Wraps `temporal_rs` values as objects, and its results as script values.

use std::cmp::Ordering;

use jsmelt_builtins::support::*;
use temporal_rs::error::ErrorKind as TemporalErrorKind;
use temporal_rs::unix_time::EpochNanoseconds;
use temporal_rs::{Calendar, MonthCode, TemporalResult, TinyAsciiStr};

/// A type that has a class under `Temporal`.
pub trait TemporalType: Clone + 'static {
    const NAME: &'static str;

    fn prototype() -> &'static Intrinsic;

    /// The type's ToTemporal… operation, which is also its `from`.
    fn convert(cx: &mut Realm, item: Value, options: Value) -> Result<Self>;
}

struct Slots<T>(T);

impl<T> Trace for Slots<T> {
    fn trace(&self, _: &mut Tracer) {}
}

impl<T: TemporalType> Payload for Slots<T> {}

/// A copy of what `value` wraps, if that is a `T`.
pub fn unwrap<T: TemporalType>(cx: &Realm, value: Value) -> Option<T> {
    value.downcast::<Slots<T>>().map(|instance| instance.read(cx).0.clone())
}

pub fn this_value<T: TemporalType>(cx: &mut Realm, this: Value) -> Result<T> {
    unwrap(cx, this).ok_or_else(|| cx.type_error(format!("Receiver is not a {}", T::NAME)))
}

pub fn argument<T: TemporalType>(cx: &mut Realm, value: Value) -> Result<T> {
    T::convert(cx, value, Value::UNDEFINED)
}

pub fn optional_argument<T: TemporalType>(cx: &mut Realm, value: Value) -> Result<Option<T>> {
    value.defined().map(|value| argument(cx, value)).transpose()
}

/// The body of a constructor, which `make` gives its value.
pub fn construct<T: TemporalType>(
    cx: &mut Realm,
    make: impl FnOnce(&mut Realm) -> Result<TemporalResult<T>>,
) -> Result<Value> {
    require_new(cx, T::NAME)?;
    let value = make(cx)?.or_throw(cx)?;
    instantiate_new(cx, T::prototype(), Slots(value)).map(Value::from)
}

pub trait OrThrow<T> {
    fn or_throw(self, cx: &mut Realm) -> Result<T>;
}

impl<T> OrThrow<T> for TemporalResult<T> {
    fn or_throw(self, cx: &mut Realm) -> Result<T> {
        self.map_err(|error| match error.kind() {
            TemporalErrorKind::Type => cx.type_error(error.into_message()),
            _ => cx.range_error(error.into_message()),
        })
    }
}

/// What a method can give back to a script.
pub trait Output {
    fn into_value(self, cx: &mut Realm) -> Result<Value>;
}

impl<T: TemporalType> Output for T {
    fn into_value(self, cx: &mut Realm) -> Result<Value> {
        Ok(instantiate(cx, T::prototype(), Slots(self)).into())
    }
}

impl<T: Output> Output for TemporalResult<T> {
    fn into_value(self, cx: &mut Realm) -> Result<Value> {
        self.or_throw(cx)?.into_value(cx)
    }
}

impl<T: Output> Output for Option<T> {
    fn into_value(self, cx: &mut Realm) -> Result<Value> {
        self.map_or(Ok(Value::UNDEFINED), |value| value.into_value(cx))
    }
}

macro_rules! outputs {
    ($($($type:ty),* => |$cx:pat_param, $value:ident| $body:expr;)*) => {$($(
        impl Output for $type {
            fn into_value(self, $cx: &mut Realm) -> Result<Value> {
                let $value = self;
                $body
            }
        }
    )*)*};
}

outputs! {
    Value => |_, value| Ok(value);
    bool, f64 => |_, value| Ok(Value::from(value));
    u8, u16, i32, i64, i128 => |_, number| Ok(Value::from(number as f64));
    Ordering, temporal_rs::Sign => |_, sign| Ok(Value::from(sign as i32));
    &str => |cx, text| text_value(cx, text);
    String, TinyAsciiStr<16> => |cx, text| text_value(cx, &text);
    MonthCode => |cx, code| code.as_str().into_value(cx);
    &Calendar => |cx, calendar| calendar.identifier().into_value(cx);
    &EpochNanoseconds => |cx, time| Ok(cx.bigint_from_i128(time.as_i128()).into());
}

/// A method of the enclosing module's `This`, whose body gives any [`Output`].
macro_rules! bound {
    ($name:literal, $length:literal, |$cx:ident, $this:ident, $args:pat_param| $body:expr) => {
        method($name, $length, |$cx, this, $args| {
            let $this: This = this_value($cx, this)?;
            $body.into_value($cx)
        })
    };
}

/// A getter that calls one method of `This`.
macro_rules! field {
    ($name:literal, $method:ident) => {
        getter($name, |cx, this, _| this_value::<This>(cx, this)?.$method().into_value(cx))
    };
}

/// A prototype's table: whole groups of getters, then the rows given.
macro_rules! members {
    ([] $($row:expr),* $(,)?) => {
        &[link("constructor", &CONSTRUCTOR), $($row,)* method("valueOf", 0, refuse_value_of), tag(This::NAME)]
    };
    ([month $($group:ident)*] $($row:tt)*) => { members!([$($group)*]
        field!("calendarId", calendar), field!("era", era), field!("eraYear", era_year), field!("year", year),
        field!("month", month), field!("monthCode", month_code), field!("daysInMonth", days_in_month),
        field!("daysInYear", days_in_year), field!("monthsInYear", months_in_year),
        field!("inLeapYear", in_leap_year), $($row)*) };
    ([day $($group:ident)*] $($row:tt)*) => { members!([$($group)*]
        field!("day", day), field!("dayOfWeek", day_of_week), field!("dayOfYear", day_of_year),
        field!("weekOfYear", week_of_year), field!("yearOfWeek", year_of_week),
        field!("daysInWeek", days_in_week), $($row)*) };
    ([time $($group:ident)*] $($row:tt)*) => { members!([$($group)*]
        field!("hour", hour), field!("minute", minute), field!("second", second),
        field!("millisecond", millisecond), field!("microsecond", microsecond),
        field!("nanosecond", nanosecond), $($row)*) };
    ([difference $($group:ident)*] $($row:tt)*) => { members!([$($group)*]
        bound!("until", 1, |cx, this, args| {
            this.until(&argument(cx, args.get(0))?, Options::of(cx, args.get(1))?.difference(cx)?)
        }),
        bound!("since", 1, |cx, this, args| {
            this.since(&argument(cx, args.get(0))?, Options::of(cx, args.get(1))?.difference(cx)?)
        }), $($row)*) };
    ([calendar_arithmetic $($group:ident)*] $($row:tt)*) => { members!([$($group)*]
        bound!("add", 1, |cx, this, args| this.add(&argument(cx, args.get(0))?, overflow(cx, args.get(1))?.into())),
        bound!("subtract", 1, |cx, this, args| {
            this.subtract(&argument(cx, args.get(0))?, overflow(cx, args.get(1))?.into())
        }), $($row)*) };
    ([exact_arithmetic $($group:ident)*] $($row:tt)*) => { members!([$($group)*]
        bound!("add", 1, |cx, this, args| this.add(&argument(cx, args.get(0))?)),
        bound!("subtract", 1, |cx, this, args| this.subtract(&argument(cx, args.get(0))?)), $($row)*) };
    ([round $($group:ident)*] $($row:tt)*) => { members!([$($group)*]
        bound!("round", 1, |cx, this, args| {
            this.round(Options::or_shorthand(cx, args.get(0), "smallestUnit")?.rounding(cx)?)
        }), $($row)*) };
    ([equals $($group:ident)*] $($row:tt)*) => { members!([$($group)*]
        bound!("equals", 1, |cx, this, args| this == argument::<This>(cx, args.get(0))?), $($row)*) };
    ([text $($group:ident)*] $($row:tt)*) => { members!([$($group)*]
        bound!("toString", 0, |cx, this, args| {
            let options = Options::of(cx, args.get(0))?;
            to_text(cx, &this, options)?
        }),
        method("toLocaleString", 0, |cx, value, args| {
            let this: This = this_value(cx, value)?;
            $crate::localized::format(cx, value, args).unwrap_or_else(|| to_text(cx, &this, Options::NONE)?.into_value(cx))
        }),
        bound!("toJSON", 0, |cx, this, _| to_text(cx, &this, Options::NONE)?), $($row)*) };
}

pub fn refuse_value_of(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    Err(cx.type_error("Temporal objects have no primitive value: use compare() or equals()"))
}

pub fn from<T: TemporalType>(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    T::convert(cx, args.get(0), args.get(1))?.into_value(cx)
}

pub fn compare<T: TemporalType>(cx: &mut Realm, args: Args, order: fn(&T, &T) -> Ordering) -> Result<Value> {
    order(&argument(cx, args.get(0))?, &argument(cx, args.get(1))?).into_value(cx)
}

/// The text of a value that must already be a string.
pub fn text_of(cx: &mut Realm, value: Value, what: &str) -> Result<String> {
    match value.as_string() {
        Some(string) => Ok(string.to_rust_string(cx)),
        None => Err(cx.type_error(format!("Cannot convert this value to a {what}"))),
    }
}

/// Parses a value that must be a string.
pub fn parse<T>(
    cx: &mut Realm,
    value: Value,
    what: &str,
    parser: fn(&[u8]) -> TemporalResult<T>,
) -> Result<T> {
    parser(text_of(cx, value, what)?.as_bytes()).or_throw(cx)
}
