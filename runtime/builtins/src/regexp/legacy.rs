//! The static properties, such as `RegExp.$1`, that show the last successful match.

use std::ops::Range;

use super::CONSTRUCTOR;
use super::exec::{Matcher, group_range};
use crate::support::*;

fn last_match(cx: &mut Realm, this: Value) -> Result<&mut Matcher> {
    if this != cx.intrinsic(&CONSTRUCTOR).into() {
        return Err(cx.type_error("The static properties of RegExp belong to RegExp itself"));
    }
    Ok(cx.state())
}

/// The part of the last subject that `choose` picks, given the match's bounds and the subject's length.
fn part(
    cx: &mut Realm,
    this: Value,
    choose: impl Fn(&[u32], usize) -> Option<Range<usize>>,
) -> Result<Value> {
    let last = last_match(cx, this)?;
    let chosen = last
        .subject
        .and_then(|subject| Some((subject, choose(&last.bounds[..2 * last.group_count], subject.len())?)));
    Ok(chosen
        .map(|(subject, range)| subject.substring(cx, range))
        .unwrap_or_else(|| cx.empty_string())
        .into())
}

pub fn group<const GROUP: usize>(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    part(cx, this, |bounds, _| group_range(bounds, GROUP))
}

pub fn last_group(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    part(cx, this, |bounds, _| group_range(bounds, (bounds.len() / 2 - 1).max(1)))
}

pub fn left_context(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    part(cx, this, |bounds, _| Some(0..bounds[0] as usize))
}

pub fn right_context(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    part(cx, this, |bounds, length| Some(bounds[1] as usize..length))
}

pub fn input(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let input = last_match(cx, this)?.input;
    Ok(input.unwrap_or_else(|| cx.empty_string()).into())
}

pub fn set_input(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    last_match(cx, this)?;
    cx.state::<Matcher>().input = Some(args.get(0).to_string(cx)?);
    Ok(Value::UNDEFINED)
}
