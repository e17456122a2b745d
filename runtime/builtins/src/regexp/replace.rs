//! `RegExp.prototype[Symbol.replace]`. Unless a script has redefined `exec` or a flag, it makes no result arrays.

use std::ops::Range;

use jsmelt_regex::{Flags, Regex};

use super::RegExp;
use super::exec::{self, Matcher, exec, group_range, operands, untouched};
use super::protocol::{StatedFlags, for_each_match};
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

/// A replacer cannot change what matches later, so it is called as soon as its match is found.
fn replace_untouched(
    cx: &mut Realm,
    regexp: Instance<RegExp>,
    pattern: &Regex,
    subject: JsString,
    replacement: Replacement,
) -> Result<Value> {
    let mut result = Substitution::new(subject);
    let mut replace =
        |cx: &mut Realm, found| replace_match(cx, &mut result, pattern, subject, replacement, found);
    if pattern.flags.has(Flags::GLOBAL) {
        for_each_match(cx, regexp.object(), pattern, subject, replace)?;
    } else if exec::run(cx, regexp, subject)?.is_some()
        && let Some(found) = group_range(&cx.state::<Matcher>().bounds, 0)
    {
        replace(cx, found)?;
    }
    result.finish(cx)
}

#[inline(never)]
fn replace_match(
    cx: &mut Realm,
    result: &mut Substitution,
    pattern: &Regex,
    subject: JsString,
    replacement: Replacement,
    found: Range<usize>,
) -> Result<()> {
    let count = pattern.groups.count;
    match (replacement, pattern.groups.names.is_empty()) {
        (Replacement::Literal(text), _) => result.put(cx, found.start, found.len(), text),
        (Replacement::Template(template), true) => {
            let (units, bounds) = (subject.units(cx), std::mem::take(&mut cx.state::<Matcher>().bounds));
            let group =
                |_: &mut Realm, group: usize| Ok(units.slice(group_range(&bounds, group).unwrap_or(0..0)));
            let outcome = result.expand(cx, template, found, count, group, None);
            cx.state::<Matcher>().bounds = bounds;
            outcome
        }
        (Replacement::Function(function), true) if count + 2 <= MOST_ARGUMENTS => {
            let mut arguments = [Value::UNDEFINED; MOST_ARGUMENTS];
            exec::for_each_group(cx, |cx, group, range| arguments[group] = exec::capture(cx, subject, range));
            arguments[count..count + 2].copy_from_slice(&[found.start.into(), subject.into()]);
            let text = function.call(cx, Value::UNDEFINED, &arguments[..count + 2])?.to_string(cx)?;
            result.put(cx, found.start, found.len(), text)
        }
        _ => {
            let captures = exec::captures(cx, subject, 3);
            let groups = exec::named_groups(cx, pattern, captures);
            result.replace(cx, replacement, found.start, captures, groups)
        }
    }
}
