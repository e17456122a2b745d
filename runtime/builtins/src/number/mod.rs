//! `Number`.

pub mod format;
mod parse;
pub mod quick;

use std::ops::RangeInclusive;

use jsmelt_core::BigInt;

use crate::support::*;
use crate::text;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Number",
    1,
    construct,
    &PROTOTYPE,
    &[
        method("isFinite", 1, |_, _, args| test(args, f64::is_finite)),
        method("isInteger", 1, |_, _, args| test(args, number::is_integer)),
        method("isNaN", 1, |_, _, args| test(args, f64::is_nan)),
        method("isSafeInteger", 1, |_, _, args| test(args, |number| number::is_integer(number)
            && number.abs() <= MAX_SAFE_INTEGER as f64)),
        link("parseFloat", &PARSE_FLOAT),
        link("parseInt", &PARSE_INT),
        constant("MAX_VALUE", f64::MAX),
        constant("MIN_VALUE", 0f64.next_up()),
        constant("NaN", f64::NAN),
        constant("NEGATIVE_INFINITY", f64::NEG_INFINITY),
        constant("POSITIVE_INFINITY", f64::INFINITY),
        constant("MAX_SAFE_INTEGER", MAX_SAFE_INTEGER as f64),
        constant("MIN_SAFE_INTEGER", -(MAX_SAFE_INTEGER as f64)),
        constant("EPSILON", f64::EPSILON),
    ]
);

pub static PROTOTYPE: Intrinsic = extending!(
    |cx| wrapper_prototype(cx, Value::int(0)),
    &[
        link("constructor", &CONSTRUCTOR),
        method("toExponential", 1, to_exponential),
        method("toFixed", 1, to_fixed),
        method("toPrecision", 1, to_precision),
        method("toString", 1, to_string),
        method("valueOf", 0, |cx, this, _| this_number(cx, this).map(Value::from)),
        method("toLocaleString", 0, to_locale_string),
    ]
);

pub static PARSE_FLOAT: Intrinsic =
    function!("parseFloat", 1, |cx, _, args| parse_float(cx, args.get(0)).map(Value::from));
pub static PARSE_INT: Intrinsic =
    function!("parseInt", 2, |cx, _, args| parse_int(cx, args.get(0), args.get(1)).map(Value::from));

fn significant_text(cx: &mut Realm, string: JsString) -> std::borrow::Cow<'static, [u8]> {
    let units = string.units(cx);
    text::to_bytes(units.slice(text::trimmed(units, true, false)))
}

pub fn parse_float(cx: &mut Realm, value: Value) -> Result<f64> {
    let string = value.to_string(cx)?;
    Ok(parse::parse_float(&significant_text(cx, string)))
}

pub fn parse_int(cx: &mut Realm, value: Value, radix: Value) -> Result<f64> {
    // `parseInt(x)` is a common way to truncate a number, and these are written without an exponent.
    if let Some(number) =
        value.as_number().filter(|number| radix.is_undefined() && (1.0..1e15).contains(&number.abs()))
    {
        return Ok(number::trunc(number));
    }
    let (string, radix) = (value.to_string(cx)?, radix.to_int32(cx)?);
    if let (Units::Latin1(bytes), 0 | 10) = (string.units(cx), radix)
        && let Some(whole) = number::parse_short_digits(bytes)
    {
        return Ok(whole);
    }
    Ok(parse::parse_int(&significant_text(cx, string), radix))
}

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let numeric = match args.get(0).as_string() {
        Some(text) => number::parse(text.units(cx)).into(),
        None if args.is_empty() => Value::int(0),
        None => args.get(0).to_numeric(cx)?,
    };
    wrap_if_new(cx, numeric.as_bigint().map_or(numeric, |big| bigint_to_f64(big).into()), &PROTOTYPE)
}

fn test(args: Args, property: impl Fn(f64) -> bool) -> Result<Value> {
    Ok(args.get(0).as_number().is_some_and(property).into())
}

fn this_number(cx: &mut Realm, this: Value) -> Result<f64> {
    primitive_receiver(cx, this, "Number", Value::as_number)
}

#[inline]
fn within(cx: &mut Realm, number: f64, range: RangeInclusive<u8>, subject: &str) -> Result<usize> {
    let (least, most) = range.into_inner();
    if (least.into()..=most.into()).contains(&number) {
        return Ok(number as usize);
    }
    Err(cx.range_error(format_args!("{subject} must be between {least} and {most}")))
}

pub fn radix_argument(cx: &mut Realm, value: Value) -> Result<u32> {
    let radix = value.defined().map_or(Ok(10.0), |radix| radix.to_integer(cx))?;
    within(cx, radix, 2..=36, "toString() radix argument").map(|radix| radix as u32)
}

/// `text` if there is one, and otherwise the number as ToString writes it.
fn text_or_plain(cx: &mut Realm, number: f64, text: Option<String>) -> Result<Value> {
    Ok(text.map(|text| cx.new_string(&text)).unwrap_or_else(|| cx.number_to_string(number)).into())
}

fn to_string(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (number, radix) = (this_number(cx, this)?, radix_argument(cx, args.get(0))?);
    if radix != 10 && number::is_integer(number) && number.abs() <= MAX_SAFE_INTEGER as f64 {
        return quick::whole(number < 0.0, number.abs() as u64, radix).finish(cx);
    }
    text_or_plain(cx, number, (radix != 10 && number.is_finite()).then(|| format::to_radix(number, radix)))
}

fn to_fixed(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (number, places) = (this_number(cx, this)?, args.get(0).to_integer(cx)?);
    let places = within(cx, places, 0..=100, "toFixed() digits argument")?;
    if let Some(text) = quick::fixed(number, places) {
        return text.finish(cx);
    }
    text_or_plain(cx, number, (number.abs() < 1e21).then(|| format::to_fixed(number, places)))
}

fn to_exponential(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (number, places) = (this_number(cx, this)?, args.get(0).to_integer(cx)?);
    let places =
        number.is_finite().then(|| within(cx, places, 0..=100, "toExponential() argument")).transpose()?;
    if let Some(text) =
        args.get(0).defined().and(places).and_then(|places| quick::exponential(number, places))
    {
        return text.finish(cx);
    }
    text_or_plain(
        cx,
        number,
        places.map(|places| format::to_exponential(number, args.get(0).defined().and(Some(places)))),
    )
}

fn to_precision(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let number = this_number(cx, this)?;
    let digits =
        args.get(0).defined().map(|digits| digits.to_integer(cx)).transpose()?.filter(|_| number.is_finite());
    let digits = digits.map(|digits| within(cx, digits, 1..=100, "toPrecision() argument")).transpose()?;
    if let Some(text) = digits.and_then(|digits| quick::precision(number, digits)) {
        return text.finish(cx);
    }
    text_or_plain(cx, number, digits.map(|digits| format::to_precision(number, digits)))
}

fn to_locale_string(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (number, options) = (this_number(cx, this)?, args.get(1).as_object());
    if let Some(text) = crate::linking::Hook::FormatNumber.call_if_linked(cx, number.into(), args.as_slice())
    {
        return text;
    }
    let mut places = |name: &'static str| {
        let value = option(cx, options, name)?.defined();
        value.map(|value| value.to_number(cx).and_then(|count| within(cx, count, 0..=100, name))).transpose()
    };
    let (least, most) = (places("minimumFractionDigits")?.unwrap_or(0), places("maximumFractionDigits")?);
    let most = most.unwrap_or(least.max(3));
    if least > most {
        return Err(cx.range_error("maximumFractionDigits value is out of range."));
    }
    let grouping = option(cx, options, "useGrouping")? != Value::FALSE;
    let text = match number.is_finite() {
        true => format::to_en_us(number, least, most, grouping),
        false => number::to_decimal(number).replace("Infinity", "∞"),
    };
    text_value(cx, &text)
}

/// The nearest number. The top two limbs, with a last bit for all below, round as the whole would.
fn bigint_to_f64(number: BigInt) -> f64 {
    if let &[limb] = number.limbs() {
        return if number.is_negative() { -(limb as f64) } else { limb as f64 };
    }
    let (lower, top) = number.limbs().split_at(number.limbs().len().saturating_sub(2));
    let leading = top.iter().rev().fold(0, |bits, &limb| bits << 64 | u128::from(limb));
    let magnitude = (leading | u128::from(lower.iter().any(|&limb| limb != 0))) as f64
        * 2f64.powi(64 * lower.len() as i32);
    if number.is_negative() { -magnitude } else { magnitude }
}
