//! The string methods that look for other text or for a pattern.

use super::{clamped, nullish_receiver, this_string};
use crate::linking::Hook;
use crate::support::*;
use crate::text::substitution::{Replacement, Substitution};
use crate::{regexp, text};

/// `split` starts with room for this many.
const FIRST_PIECES: usize = 5;

pub fn index_of(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (string, wanted) = (this_string(cx, this)?, args.get(0).to_string(cx)?);
    let from = clamped(cx, args.get(1), string, 0)?;
    Ok(index_or_missing(text::find(string.units(cx), wanted.units(cx), from)))
}

pub fn last_index_of(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (string, wanted, from) =
        (this_string(cx, this)?, args.get(0).to_string(cx)?, args.get(1).to_number(cx)?);
    let from = if from.is_nan() { usize::MAX } else { from as usize };
    Ok(index_or_missing(text::find_last(string.units(cx), wanted.units(cx), from)))
}

/// Runs `test` on the receiver, the text to look for, which may not be a pattern, and the position.
#[inline(always)]
fn test_text(
    cx: &mut Realm,
    this: Value,
    args: Args,
    from_end: bool,
    test: impl Fn(Units, Units, usize) -> bool,
) -> Result<Value> {
    let string = this_string(cx, this)?;
    if args.get(0).is_object() && regexp::is_regexp(cx, args.get(0))? {
        return Err(cx.type_error("The text to look for must not be a regular expression"));
    }
    let wanted = args.get(0).to_string(cx)?;
    let position = clamped(cx, args.get(1), string, if from_end { string.len() } else { 0 })?;
    Ok(test(string.units(cx), wanted.units(cx), position).into())
}

pub fn includes(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    test_text(cx, this, args, false, |string, wanted, from| text::find(string, wanted, from).is_some())
}

pub fn starts_with(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    test_text(cx, this, args, false, text::matches_at)
}

pub fn ends_with(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    test_text(cx, this, args, true, |string, wanted, end| {
        end.checked_sub(wanted.len()).is_some_and(|start| text::matches_at(string, wanted, start))
    })
}

/// Hands the work to the pattern's own method, if it is an object that has one. `arguments` start
/// with the receiver.
#[inline]
fn delegate(
    cx: &mut Realm,
    pattern: Value,
    protocol: WellKnown,
    must_be_global: bool,
    arguments: &[Value],
) -> Result<Option<Value>> {
    if arguments[0].is_nullish() {
        return Err(nullish_receiver(cx));
    }
    let Some(object) = pattern.as_object() else { return Ok(None) };
    if must_be_global && regexp::is_regexp(cx, pattern)? {
        let flags = object.get(cx, "flags")?;
        if !require_coercible(cx, flags, "RegExp flags")?.to_rust_string(cx)?.contains('g') {
            return Err(cx.type_error("matchAll and replaceAll must be called with a global RegExp"));
        }
    }
    pattern.find_method(cx, protocol)?.map(|method| method.call(cx, pattern, arguments)).transpose()
}

/// `match`, `matchAll` and `search`, which make a regular expression of any other pattern.
pub fn with_regexp(cx: &mut Realm, this: Value, pattern: Value, protocol: WellKnown) -> Result<Value> {
    let is_all = protocol == WellKnown::MatchAll;
    if let Some(result) = delegate(cx, pattern, protocol, is_all, &[this])? {
        return Ok(result);
    }
    let (string, flags) = (this.to_string(cx)?, cx.static_string(if is_all { "g" } else { "" }));
    Hook::CreateRegExp.call(cx, Value::UNDEFINED, &[pattern, flags.into()])?.invoke(
        cx,
        protocol,
        &[string.into()],
    )
}

pub fn replace(cx: &mut Realm, this: Value, args: Args, all: bool) -> Result<Value> {
    if let Some(result) = delegate(cx, args.get(0), WellKnown::Replace, all, &[this, args.get(1)])? {
        return Ok(result);
    }
    let (string, wanted) = (this.to_string(cx)?, args.get(0).to_string(cx)?);
    let replacement = Replacement::new(cx, args.get(1))?;
    let (haystack, needle) = (string.units(cx), wanted.units(cx));
    let Some(first) = text::find(haystack, needle, 0) else { return Ok(string.into()) };
    let next = |last: &usize| all.then(|| text::find(haystack, needle, last + needle.len().max(1)))?;
    let mut result = Substitution::new(string);
    for position in std::iter::successors(Some(first), next) {
        if let Replacement::Literal(text) = replacement {
            result.put(cx, position, needle.len(), text)?;
        } else {
            let captures = cx.list_from(&[wanted.into()]);
            result.replace(cx, replacement, position, captures, Value::UNDEFINED)?;
        }
    }
    result.finish(cx)
}

pub fn split(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    if let Some(result) = delegate(cx, args.get(0), WellKnown::Split, false, &[this, args.get(1)])? {
        return Ok(result);
    }
    let (string, limit) = (this.to_string(cx)?, regexp::split_limit(cx, args.get(1))?);
    let separator = args.get(0).to_string(cx)?.units(cx);
    let units = string.units(cx);
    if separator.is_empty() {
        let characters = units.slice(0..units.len().min(limit));
        return crate::array::build(cx, characters.len() as u64, |cx, index| {
            Ok(cx.unit_string(characters.get(index as usize).unwrap_or_default()).into())
        })
        .map(Value::from);
    }
    let (pieces, mut start) = (cx.list_with_capacity(FIRST_PIECES), 0);
    while pieces.len() < limit && start <= units.len() {
        let end = text::find(units, separator, start)
            .filter(|_| !args.get(0).is_undefined())
            .unwrap_or(units.len());
        let piece = string.substring(cx, start..end);
        push_checked(cx, pieces, piece.into())?;
        start = end + separator.len();
    }
    Ok(pieces.into())
}
