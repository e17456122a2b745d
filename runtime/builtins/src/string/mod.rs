//! `String`.

mod collation;
mod html;
mod matching;
mod transform;
pub mod unicode;

use crate::iterator::{self, NativeIterator};
use crate::linking::Hook;
use crate::sequence::Sequence;
use crate::support::*;
use crate::symbol;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "String",
    1,
    construct,
    &PROTOTYPE,
    &[
        method("fromCharCode", 1, from_char_code),
        method("fromCodePoint", 1, from_code_point),
        method("raw", 1, raw),
    ]
);

pub static PROTOTYPE: Intrinsic = extending!(
    create_prototype,
    &[
        link("constructor", &CONSTRUCTOR),
        method("at", 1, at),
        method("charAt", 1, char_at),
        method("charCodeAt", 1, char_code_at),
        method("codePointAt", 1, code_point_at),
        method("concat", 1, concat),
        method("endsWith", 1, matching::ends_with),
        method("includes", 1, matching::includes),
        method("indexOf", 1, matching::index_of),
        method("isWellFormed", 0, transform::is_well_formed),
        method("lastIndexOf", 1, matching::last_index_of),
        method("localeCompare", 1, |cx, this, args| {
            let collated = Hook::Collate.call_if_linked(cx, this, args.as_slice());
            collated.unwrap_or_else(|| Hook::LocaleCompare.call(cx, this, args.as_slice()))
        }),
        method("match", 1, |cx, this, args| matching::with_regexp(cx, this, args.get(0), WellKnown::Match)),
        method("matchAll", 1, |cx, this, args| matching::with_regexp(
            cx,
            this,
            args.get(0),
            WellKnown::MatchAll
        )),
        method("normalize", 0, |cx, this, args| Hook::Normalize.call(cx, this, args.as_slice())),
        method("padEnd", 1, |cx, this, args| transform::pad(cx, this, args, false)),
        method("padStart", 1, |cx, this, args| transform::pad(cx, this, args, true)),
        method("repeat", 1, transform::repeat),
        method("replace", 2, |cx, this, args| matching::replace(cx, this, args, false)),
        method("replaceAll", 2, |cx, this, args| matching::replace(cx, this, args, true)),
        method("search", 1, |cx, this, args| matching::with_regexp(cx, this, args.get(0), WellKnown::Search)),
        method("slice", 2, slice),
        method("split", 2, matching::split),
        method("startsWith", 1, matching::starts_with),
        method("substr", 2, substr),
        method("substring", 2, substring),
        method("toLocaleLowerCase", 0, |cx, this, args| transform::for_locale(
            cx,
            this,
            args,
            Hook::LowerCaseForLocale,
            transform::to_lower_case
        )),
        method("toLocaleUpperCase", 0, |cx, this, args| transform::for_locale(
            cx,
            this,
            args,
            Hook::UpperCaseForLocale,
            transform::to_upper_case
        )),
        method("toLowerCase", 0, transform::to_lower_case),
        method("toString", 0, value_of),
        method("toUpperCase", 0, transform::to_upper_case),
        method("toWellFormed", 0, transform::to_well_formed),
        method("trim", 0, |cx, this, _| transform::trim(cx, this, true, true)),
        link("trimStart", &TRIM_START),
        link("trimLeft", &TRIM_START),
        link("trimEnd", &TRIM_END),
        link("trimRight", &TRIM_END),
        method("valueOf", 0, value_of),
        html::element!("anchor", "a", "name"),
        html::element!("big", "big"),
        html::element!("blink", "blink"),
        html::element!("bold", "b"),
        html::element!("fixed", "tt"),
        html::element!("fontcolor", "font", "color"),
        html::element!("fontsize", "font", "size"),
        html::element!("italics", "i"),
        html::element!("link", "a", "href"),
        html::element!("small", "small"),
        html::element!("strike", "strike"),
        html::element!("sub", "sub"),
        html::element!("sup", "sup"),
        symbol_method(WellKnown::Iterator, 0, iterate),
    ]
);

static TRIM_START: Intrinsic =
    function!("trimStart", 0, |cx, this, _| transform::trim(cx, this, true, false));
static TRIM_END: Intrinsic = function!("trimEnd", 0, |cx, this, _| transform::trim(cx, this, false, true));

fn create_prototype(cx: &mut Realm) -> Object {
    let empty = cx.empty_string();
    wrapper_prototype(cx, empty.into())
}

fn construct(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let string = match args.get(0).as_symbol() {
        Some(symbol) if cx.new_target().is_undefined() => return symbol::descriptive_string(cx, symbol),
        _ if args.is_empty() => cx.empty_string(),
        _ => args.get(0).to_string(cx)?,
    };
    wrap_if_new(cx, string.into(), &PROTOTYPE)
}

fn from_char_code(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if let [code] = args.as_slice() {
        let unit = code.to_int32(cx)? as u16;
        return Ok(cx.unit_string(unit).into());
    }
    if args.as_slice().iter().all(|code| matches!(code.as_int(), Some(0..=0xFF))) {
        let fill = |bytes: &mut [u8]| {
            bytes.iter_mut().zip(args.as_slice()).for_each(|(byte, code)| *byte = code.int32() as u8)
        };
        return cx.string_with(args.len(), fill).map(Value::from);
    }
    let mut text = StringBuilder::with_capacity(args.len());
    args.as_slice().iter().try_for_each(|code| code.to_int32(cx).map(|unit| text.push_unit(unit as u16)))?;
    text.finish(cx).map(Value::from)
}

fn from_code_point(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    if let &[code] = args.as_slice()
        && let Some(character) = code.as_int().and_then(|code| char::from_u32(code.cast_unsigned()))
    {
        return units_value(cx, Units::Utf16(character.encode_utf16(&mut [0; 2])));
    }
    let mut text = StringBuilder::new();
    for value in args.as_slice() {
        let code = value.to_number(cx)?;
        if f64::from((code as u32).min(char::MAX.into())) != code {
            return Err(cx.range_error(format_args!("Invalid code point {}", number::to_decimal(code))));
        }
        text.push_code_point(code as u32);
    }
    text.finish(cx).map(Value::from)
}

fn raw(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let literals = args.get(0).to_object(cx)?.get(cx, "raw")?;
    let (literals, mut text) = (Sequence::of(cx, literals)?, cx.empty_string());
    for index in 0..literals.length {
        let substitution = args.rest(1).get(index as usize).filter(|_| index + 1 < literals.length);
        for part in [literals.get(cx, index)?].iter().chain(substitution) {
            let part = part.to_string(cx)?;
            text = text.concat(cx, part)?;
        }
        cx.tick()?;
    }
    Ok(text.into())
}

#[cold]
fn nullish_receiver(cx: &mut Realm) -> Throw {
    let method = cx.callee().initial_name(cx).map(|name| name.to_rust_string(cx)).unwrap_or_default();
    cx.type_error(format_args!("String.prototype.{method} called on null or undefined"))
}

/// The receiver of a generic method, as a string.
#[inline]
fn this_string(cx: &mut Realm, this: Value) -> Result<JsString> {
    match this.as_string() {
        Some(string) => Ok(string),
        None if this.is_nullish() => Err(nullish_receiver(cx)),
        None => this.to_string(cx),
    }
}

fn value_of(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    primitive_receiver(cx, this, "String", Value::as_string).map(Value::from)
}

/// ToIntegerOrInfinity, with the infinities as the extremes.
#[inline]
fn position(cx: &mut Realm, value: Value) -> Result<isize> {
    value.as_int().map_or_else(|| Ok(value.to_integer(cx)? as isize), |index| Ok(index as isize))
}

/// A position clamped to the string.
#[inline]
fn clamped(cx: &mut Realm, value: Value, string: JsString, default: usize) -> Result<usize> {
    value
        .defined()
        .map_or(Ok(default), |value| Ok(position(cx, value)?.clamp(0, string.len() as isize) as usize))
}

/// The receiver's units and the position asked for. A negative one becomes out of range.
#[inline]
fn units_and_index(cx: &mut Realm, this: Value, args: Args) -> Result<(Units<'static>, usize)> {
    let (string, index) = (this_string(cx, this)?, position(cx, args.get(0))?);
    Ok((string.units(cx), index as usize))
}

fn char_at(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (units, index) = units_and_index(cx, this, args)?;
    Ok(units.get(index).map(|unit| cx.unit_string(unit)).unwrap_or_else(|| cx.empty_string()).into())
}

fn char_code_at(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (units, index) = units_and_index(cx, this, args)?;
    Ok(units.get(index).map_or(Value::NAN, |unit| Value::int(unit.into())))
}

fn code_point_at(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (units, index) = units_and_index(cx, this, args)?;
    Ok(units.code_point_at(index).map_or(Value::UNDEFINED, |(code, _)| code.into()))
}

fn at(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let string = this_string(cx, this)?;
    let index = position(cx, args.get(0))?;
    let unit = string.units(cx).get(if index < 0 {
        string.len().wrapping_add_signed(index)
    } else {
        index as usize
    });
    Ok(unit.map_or(Value::UNDEFINED, |unit| cx.unit_string(unit).into()))
}

fn concat(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let first = this_string(cx, this)?;
    let append = |whole: JsString, part: &Value| part.to_string(cx).and_then(|part| whole.concat(cx, part));
    args.as_slice().iter().try_fold(first, append).map(Value::from)
}

fn slice(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let string = this_string(cx, this)?;
    let range = clamp_range(cx, args.get(0), args.get(1), string.len() as u64)?;
    Ok(string.substring(cx, range.start as usize..range.end as usize).into())
}

fn substring(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let string = this_string(cx, this)?;
    let (start, end) =
        (clamped(cx, args.get(0), string, 0)?, clamped(cx, args.get(1), string, string.len())?);
    Ok(string.substring(cx, start.min(end)..start.max(end)).into())
}

fn substr(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let string = this_string(cx, this)?;
    let start = clamp_index(cx, args.get(0), string.len() as u64, 0)? as usize;
    let count = clamped(cx, args.get(1), string, string.len())?;
    Ok(string.substring(cx, start..string.len().min(start + count)).into())
}

pub struct StringIterator {
    string: JsString,
    index: usize,
}

trace_fields!(StringIterator: string);
impl Payload for StringIterator {}

static ITERATOR_PROTOTYPE: Intrinsic =
    heir!(&iterator::ITERATOR_PROTOTYPE, &[link("next", &NEXT), tag("String Iterator")]);
static NEXT: Intrinsic = extending!(iterator::next_with_shortcut::<StringIterator>, &[]);

impl NativeIterator for StringIterator {
    const NAME: &'static str = "String Iterator";

    #[inline]
    fn step(cx: &mut Realm, this: Instance<Self>) -> Result<Option<Value>> {
        let &StringIterator { string, index } = this.read(cx);
        let Some((code, width)) = string.units(cx).code_point_at(index) else { return Ok(None) };
        this.write_untraced(cx).index += width;
        Ok(Some(
            if width == 1 { cx.unit_string(code as u16) } else { string.substring(cx, index..index + width) }
                .into(),
        ))
    }
}

fn iterate(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let string = this_string(cx, this)?;
    Ok(instantiate(cx, &ITERATOR_PROTOTYPE, StringIterator { string, index: 0 }).into())
}
