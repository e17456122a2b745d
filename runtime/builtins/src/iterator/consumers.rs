//! The iterator helpers that run their source at once.

use super::{open, open_with_callback};
use crate::support::*;

/// Counts the values that a callback has seen.
fn advance(counter: &mut u64) -> Value {
    *counter += 1;
    Value::from(*counter - 1)
}

pub fn reduce(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (source, reducer) = open_with_callback(cx, this, args)?;
    let (mut total, mut counter) = (args.rest(1).first().copied(), 0);
    source.for_each(cx, |cx, value| {
        let index = advance(&mut counter);
        total = Some(
            total.map_or(Ok(value), |total| reducer.call(cx, Value::UNDEFINED, &[total, value, index]))?,
        );
        Ok(())
    })?;
    total.ok_or_else(|| cx.type_error("Reduce of a done iterator with no initial value"))
}

pub fn to_array(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    open(cx, this, |_| Ok(()))?.0.collect(cx).map(Value::from)
}

pub fn for_each(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let ((source, callback), mut counter) = (open_with_callback(cx, this, args)?, 0);
    source.for_each(cx, |cx, value| {
        callback.call(cx, Value::UNDEFINED, &[value, advance(&mut counter)]).map(drop)
    })?;
    Ok(Value::UNDEFINED)
}

/// The first value for which the callback answers `wanted`.
pub fn search(cx: &mut Realm, this: Value, args: Args, wanted: bool) -> Result<Option<Value>> {
    let ((source, callback), mut counter) = (open_with_callback(cx, this, args)?, 0);
    source.find_map(cx, |cx, value| {
        let answer = callback.call(cx, Value::UNDEFINED, &[value, advance(&mut counter)])?;
        Ok((answer.to_boolean() == wanted).then_some(value))
    })
}

pub fn includes(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (source, mut to_skip) =
        open(cx, this, |cx| match args.get(1).defined().map_or(Some(0.0), Value::as_number) {
            Some(count) if count.trunc() == count => super::stages::check_count(cx, count),
            _ => Err(complain(cx, "", args.get(1), " is not an integer")),
        })?;
    let found = source.find_map(cx, |cx, value| {
        to_skip -= 1.0;
        Ok((to_skip < 0.0 && value.same_value_zero(cx, args.get(0))).then_some(()))
    })?;
    Ok(found.is_some().into())
}

pub fn join(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (source, separator) = open(cx, this, |cx| string_or(cx, args.get(0), ","))?;
    let (mut text, mut is_first) = (StringBuilder::new(), true);
    source.for_each(cx, |cx, value| {
        if !std::mem::take(&mut is_first) {
            text.push_string(cx, separator);
        }
        if !value.is_nullish() {
            let part = value.to_string(cx)?;
            text.push_string(cx, part);
        }
        check_growth(cx, &text)
    })?;
    text.finish(cx).map(Value::from)
}
