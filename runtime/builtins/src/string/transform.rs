//! The string methods that pad, repeat, trim or change case.

use super::this_string;
use crate::support::*;
use crate::text;

/// `length` units of `string` over and over.
fn cycle(cx: &mut Realm, string: JsString, length: usize) -> Result<JsString> {
    cx.check_string_length(length)?;
    cx.check_memory(length)?;
    if let Units::Latin1(pattern @ [_, ..]) = string.units(cx) {
        return cx.string_with(length, |bytes| text::fill_with(bytes, pattern));
    }
    let copies = length.div_ceil(string.len().max(1));
    text::with_slice!(string.units(cx), |units| cx
        .string_from_units(text::Unit::view(&units.repeat(copies)[..length])))
}

pub fn repeat(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (string, count) = (this_string(cx, this)?, args.get(0).to_integer(cx)?);
    if count < 0.0 || count.is_infinite() {
        return Err(cx.range_error(format_args!("Invalid count value: {}", number::to_decimal(count))));
    }
    cycle(cx, string, string.len().saturating_mul(count as usize)).map(Value::from)
}

pub fn pad(cx: &mut Realm, this: Value, args: Args, at_start: bool) -> Result<Value> {
    let string = this_string(cx, this)?;
    let missing = (args.get(0).to_length(cx)? as usize).saturating_sub(string.len());
    let filler = if missing == 0 { cx.empty_string() } else { string_or(cx, args.get(1), " ")? };
    let padding = cycle(cx, filler, if filler.is_empty() { 0 } else { missing })?;
    if at_start { padding.concat(cx, string) } else { string.concat(cx, padding) }.map(Value::from)
}

#[inline]
pub fn trim(cx: &mut Realm, this: Value, start: bool, end: bool) -> Result<Value> {
    let string = this_string(cx, this)?;
    let kept = text::trimmed(string.units(cx), start, end);
    Ok(string.substring(cx, kept).into())
}

#[inline]
fn change_case(
    cx: &mut Realm,
    this: Value,
    ascii: impl Fn(&u8) -> u8,
    full: fn(&str) -> String,
) -> Result<Value> {
    let string = this_string(cx, this)?;
    match string.units(cx) {
        Units::Latin1(bytes) if bytes.is_ascii() => {
            match bytes.iter().fold(0, |changes, byte| changes | ascii(byte) ^ byte) {
                0 => Ok(string),
                _ => cx.string_with(bytes.len(), |changed| {
                    changed.iter_mut().zip(bytes).for_each(|(to, from)| *to = ascii(from))
                }),
            }
            .map(Value::from)
        }
        Units::Utf16(units) if units.iter().all(|&unit| unit < 0x80 || is_caseless(unit)) => {
            let change = |&unit: &u16| if unit < 0x80 { ascii(&(unit as u8)).into() } else { unit };
            units_value(cx, Units::Utf16(&Vec::from_iter(units.iter().map(change))))
        }
        units => units_value(cx, Units::Utf16(&text::map_well_formed(units, full))),
    }
}

/// Punctuation, arrows and the scripts of East Asia, which is most of what makes text wide.
fn is_caseless(unit: u16) -> bool {
    matches!(unit, 0x2000..0x2100 | 0x2190..0x2460 | 0x2500..0x2C00 | 0x2E00..0xA640 | 0xAC00..0xD800)
}

pub fn to_lower_case(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    change_case(cx, this, u8::to_ascii_lowercase, str::to_lowercase)
}

pub fn to_upper_case(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    change_case(cx, this, u8::to_ascii_uppercase, str::to_uppercase)
}

/// Changes the case by the locale's own rules, or else by the `common` ones.
pub fn for_locale(
    cx: &mut Realm,
    this: Value,
    args: Args,
    tailored: crate::linking::Hook,
    common: NativeFn,
) -> Result<Value> {
    let text = this_string(cx, this)?.into();
    let changed = tailored.call_if_linked(cx, text, args.as_slice()).transpose()?.and_then(Value::defined);
    changed.map_or_else(|| common(cx, text, args), Ok)
}

fn has_lone_surrogate(units: Units) -> bool {
    let Units::Utf16(wide) = units else { return false };
    let first = jsmelt_regex::position(wide, |unit| unit & 0xF800 == 0xD800).unwrap_or(wide.len());
    first + Units::Utf16(&wide[first..]).well_formed_length() < wide.len()
}

pub fn is_well_formed(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let string = this_string(cx, this)?;
    Ok((!has_lone_surrogate(string.units(cx))).into())
}

pub fn to_well_formed(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let string = this_string(cx, this)?;
    let units = string.units(cx);
    Ok(if has_lone_surrogate(units) { cx.new_string(&units.to_utf8()) } else { string }.into())
}
