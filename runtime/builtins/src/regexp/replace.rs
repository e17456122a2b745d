//! `RegExp.prototype[Symbol.replace]`. Unless a script has redefined `exec` or a flag, it makes no result arrays.

use jsmelt_regex::{Flags, Regex};

use super::RegExp;
use super::exec::{self, Matcher, exec, group_range, operands, set_last_index, untouched};
use super::protocol::StatedFlags;
use crate::sequence::Sequence;
use crate::support::*;
use crate::text::substitution::{Replacement, Substitution};

/// A replacer with more arguments than this gets them in a list.
const MOST_ARGUMENTS: usize = 12;

pub fn replace(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (object, subject) = operands(cx, this, args)?;
    let replacement = Replacement::new(cx, args.get(1))?;
    match untouched(cx, object) {
        Some((regexp, pattern)) => replace_untouched(cx, regexp, &pattern, subject, replacement),
        None => replace_by_exec(cx, object, subject, replacement),
    }
}

#[inline(never)]
fn replace_by_exec(
    cx: &mut Realm,
    object: Object,
    subject: JsString,
    replacement: Replacement,
) -> Result<Value> {
    let results = match StatedFlags::of(cx, object)? {
        flags if flags.global => flags.all_matches(cx, object, subject, |result, _| result.into())?,
        _ => exec(cx, object, subject).map(|result| cx.list_from(result.map(Value::from).as_slice()))?,
    };
    let mut substitution = Substitution::new(subject);
    for result in results.iter() {
        let (result, captures) = (Sequence::of(cx, result)?, cx.new_list());
        let matched = result.get(cx, 0)?.to_string(cx)?;
        let position = subject.len().min(result.object.get(cx, "index")?.to_integer(cx)? as usize);
        captures.push(cx, matched.into());
        for group in 1..result.length {
            let capture =
                result.get(cx, group)?.defined().map(|capture| capture.to_string(cx)).transpose()?;
            push_checked(cx, captures, capture.map_or(Value::UNDEFINED, Value::from))?;
        }
        let groups = result.object.get(cx, "groups")?;
        if let (Replacement::Literal(_), Some(groups)) = (replacement, groups.defined()) {
            groups.to_object(cx)?;
        }
        substitution.replace(cx, replacement, position, captures, groups)?;
    }
    substitution.finish(cx)
}

fn replace_untouched(
    cx: &mut Realm,
    regexp: Instance<RegExp>,
    pattern: &Regex,
    subject: JsString,
    replacement: Replacement,
) -> Result<Value> {
    let groups = if matches!(replacement, Replacement::Literal(_)) { 1 } else { pattern.groups.count };
    let all = if pattern.flags.has(Flags::GLOBAL) {
        set_last_index(cx, regexp.object(), 0)?;
        exec::find_all(cx, pattern, subject, groups)?
    } else if exec::run(cx, regexp, subject)?.is_some() {
        Matcher::copy_bounds(cx, groups)
    } else {
        return Ok(subject.into());
    };
    Matcher::use_up(cx, all, |cx, all| match replacement {
        _ if all.is_empty() => Ok(subject.into()),
        Replacement::Literal(text) => subject.splice_all(cx, all.as_chunks().0, text).map(Value::from),
        _ => replace_each(cx, pattern, subject, replacement, all),
    })
}

#[inline(never)]
fn replace_each(
    cx: &mut Realm,
    pattern: &Regex,
    subject: JsString,
    replacement: Replacement,
    all: &[u32],
) -> Result<Value> {
    let (count, mut result) = (pattern.groups.count, Substitution::new(subject));
    let mut arguments = [Value::UNDEFINED; MOST_ARGUMENTS];
    for bounds in all.chunks(2 * count) {
        let found = bounds[0] as usize..bounds[1] as usize;
        match (replacement, pattern.groups.names.is_empty()) {
            (Replacement::Template(template), true) => {
                let units = subject.units(cx);
                let group =
                    |_: &mut Realm, group: usize| Ok(units.slice(group_range(bounds, group).unwrap_or(0..0)));
                result.expand(cx, template, found, count, group, None)?;
            }
            (Replacement::Function(function), true) if count + 2 <= MOST_ARGUMENTS => {
                (0..count).for_each(|group| {
                    arguments[group] = exec::capture(cx, subject, group_range(bounds, group))
                });
                arguments[count..count + 2].copy_from_slice(&[found.start.into(), subject.into()]);
                let text = function.call(cx, Value::UNDEFINED, &arguments[..count + 2])?.to_string(cx)?;
                result.put(cx, found.start, found.len(), text)?;
            }
            _ => {
                // A replacer also gets the position, the subject and the named groups.
                let captures = cx.list_with_capacity(count + 3);
                exec::push_captures(cx, captures, subject, bounds);
                let groups = exec::named_groups(cx, pattern, captures);
                result.replace(cx, replacement, found.start, captures, groups)?;
            }
        }
    }
    result.finish(cx)
}
