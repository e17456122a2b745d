//! The methods through which strings use a regular expression.
//!
//! Each has a general form, which calls `exec` and reads `flags` as a script may have redefined them,
//! and a fast one that needs no result arrays.

use std::ops::Range;

use jsmelt_regex::Flags;

use super::exec::{self, Matcher, advance, exec, find, last_index, operands, set_last_index, untouched};
use super::{CONSTRUCTOR, split_limit};
use crate::support::*;

/// What an object's `flags` property says.
#[derive(Clone, Copy)]
pub struct StatedFlags {
    pub text: JsString,
    pub global: bool,
    pub by_code_points: bool,
    sticky: bool,
}

impl StatedFlags {
    pub fn of(cx: &mut Realm, object: Object) -> Result<StatedFlags> {
        let text = object.get(cx, "flags")?.to_string(cx)?;
        let mut has = |letter: u8| text.units(cx).iter().any(|unit| unit == letter.into());
        Ok(StatedFlags { text, global: has(b'g'), by_code_points: has(b'u') || has(b'v'), sticky: has(b'y') })
    }

    /// The text of a global match. After an empty one, it moves `lastIndex` on.
    pub fn step_past(
        self,
        cx: &mut Realm,
        object: Object,
        subject: JsString,
        result: Object,
    ) -> Result<JsString> {
        let matched = result.get(cx, 0u32)?.to_string(cx)?;
        if matched.is_empty() {
            let index = last_index(cx, object)?;
            let next = advance(cx, subject, index, self.by_code_points);
            object.set(cx, "lastIndex", next)?;
        }
        Ok(matched)
    }

    /// What `keep` makes of the result and the text of each match of a global pattern.
    pub fn all_matches(
        self,
        cx: &mut Realm,
        object: Object,
        subject: JsString,
        keep: fn(Object, JsString) -> Value,
    ) -> Result<List> {
        let kept = cx.new_list();
        object.set(cx, "lastIndex", 0)?;
        while let Some(result) = exec(cx, object, subject)? {
            let matched = self.step_past(cx, object, subject, result)?;
            push_checked(cx, kept, keep(result, matched))?;
        }
        Ok(kept)
    }
}

pub fn match_(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (object, subject) = operands(cx, this, args)?;
    let all = match untouched(cx, object) {
        Some((_, pattern)) if pattern.flags.has(Flags::GLOBAL) => {
            set_last_index(cx, object, 0)?;
            let bounds = exec::find_all(cx, &pattern, subject, 1)?;
            Some(Matcher::use_up(cx, bounds, |cx, bounds| {
                crate::array::build(cx, bounds.len() as u64 / 2, |cx, index| {
                    Ok(exec::capture(cx, subject, exec::group_range(bounds, index as usize)))
                })
            })?)
        }
        Some((regexp, _)) => {
            return Ok(exec::built_in_exec(cx, regexp, subject)?.map_or(Value::NULL, Value::from));
        }
        _ => match StatedFlags::of(cx, object)? {
            flags if flags.global => {
                Some(flags.all_matches(cx, object, subject, |_, matched| matched.into())?)
            }
            _ => None,
        },
    };
    let result = all
        .map_or_else(|| exec(cx, object, subject), |all| Ok((!all.is_empty()).then_some(all.into_array())))?;
    Ok(result.map_or(Value::NULL, Value::from))
}

pub fn search(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (object, subject) = operands(cx, this, args)?;
    // A `lastIndex` that is read-only would make the others throw.
    if let Some((_, pattern)) =
        untouched(cx, object).filter(|(_, it)| !it.flags.has(Flags::GLOBAL | Flags::STICKY))
        && object.first_slot() == Some(Value::int(0))
    {
        return Ok(find(cx, &pattern, subject, 0, false)?.map_or(Value::int(-1), |found| found.start.into()));
    }
    let previous = object.get(cx, "lastIndex")?;
    if !previous.same_value(cx, Value::int(0)) {
        object.set(cx, "lastIndex", 0)?;
    }
    let result = exec(cx, object, subject)?;
    if !object.get(cx, "lastIndex")?.same_value(cx, previous) {
        object.set(cx, "lastIndex", previous)?;
    }
    result.map_or(Ok(Value::int(-1)), |result| result.get(cx, "index"))
}

/// A separator's place, and what holds its groups, if it has any.
type Separator = Option<(Range<usize>, Option<Object>)>;

pub fn split(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (object, subject) = operands(cx, this, args)?;
    if !args.get(1).is_object()
        && cx.intrinsic(&CONSTRUCTOR).is_pristine()
        && let Some((_, pattern)) = untouched(cx, object)
    {
        return split_with(cx, subject, args.get(1), pattern.flags.has(Flags::CODE_POINTS), |cx, from| {
            let found = find(cx, &pattern, subject, from, false)?;
            Ok(found.map(|found| {
                (found, (pattern.groups.count > 1).then(|| exec::captures(cx, subject).into_array()))
            }))
        });
    }
    let (species, flags) = (species_constructor(cx, object, &CONSTRUCTOR)?, StatedFlags::of(cx, object)?);
    let sticky_flags = surround(cx, "", flags.text, if flags.sticky { "" } else { "y" })?;
    let splitter = species.construct(cx, &[this, sticky_flags], species)?;
    split_with(cx, subject, args.get(1), flags.by_code_points, |cx, mut from| {
        if subject.is_empty() {
            return Ok(exec(cx, splitter, subject)?.map(|_| (0..0, None)));
        }
        while from < subject.len() {
            splitter.set(cx, "lastIndex", from)?;
            if let Some(result) = exec(cx, splitter, subject)? {
                return Ok(Some((from..last_index(cx, splitter)?.min(subject.len()), Some(result))));
            }
            from = advance(cx, subject, from, flags.by_code_points);
        }
        Ok(None)
    })
}

/// Splits at each separator that `next` finds at or after a position.
fn split_with(
    cx: &mut Realm,
    subject: JsString,
    limit: Value,
    by_code_points: bool,
    next: impl Fn(&mut Realm, usize) -> Result<Separator>,
) -> Result<Value> {
    let (limit, pieces) = (split_limit(cx, limit)?, cx.new_list());
    if limit == 0 || (subject.is_empty() && next(cx, 0)?.is_some()) {
        return Ok(pieces.into());
    }
    let add = |cx: &mut Realm, piece: Value| push_checked(cx, pieces, piece).map(|()| pieces.len() == limit);
    let (mut start, mut from) = (0, 0);
    while from < subject.len()
        && let Some((separator, groups)) = next(cx, from)?
        && separator.start < subject.len()
    {
        if separator.end == start {
            from = advance(cx, subject, separator.start, by_code_points);
            continue;
        }
        let piece = subject.substring(cx, start..separator.start.max(start));
        if add(cx, piece.into())? {
            return Ok(pieces.into());
        }
        if let Some(groups) = groups {
            for group in 1..groups.length_of_array_like(cx)? {
                let capture = groups.get(cx, group)?;
                if add(cx, capture)? {
                    return Ok(pieces.into());
                }
            }
        }
        (start, from) = (separator.end, separator.end);
    }
    let last = subject.substring(cx, start..subject.len());
    add(cx, last.into()).map(|_| pieces.into())
}
