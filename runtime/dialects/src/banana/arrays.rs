//! Banana Script's array functions.

use jsmelt_core::{Args, List, Member, Realm, Result, Value};

use super::operators::{described, expect_boolean};
use super::{Call, NULL, append};

pub static MEMBERS: &[Member] = &[
    Member::method("push", 2, push),
    Member::method("pop", 1, pop),
    Member::method("map", 2, map),
    Member::method("filter", 2, filter),
    Member::method("reduce", 2, reduce),
    Member::method("sort", 2, sort),
];

fn push(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let array = Call("push", args).array(cx, 0)?;
    append(cx, array.into(), args.get(1))
}

fn pop(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let array = Call("pop", args).array(cx, 0)?;
    if let Some(list) = array.as_list() {
        return Ok(list.pop().filter(|last| !last.is_empty()).unwrap_or(NULL));
    }
    let Some(last) = array.array_length().and_then(|length| length.checked_sub(1)) else { return Ok(NULL) };
    let value = array.get(cx, last)?;
    array.set(cx, "length", last).map(|()| value)
}

fn elements_and_function(cx: &mut Realm, call: Call) -> Result<(List, Value)> {
    Ok((call.elements(cx, 0)?, call.function(cx, 1)?))
}

fn map(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (elements, function) = elements_and_function(cx, Call("map", args))?;
    for (index, element) in elements.iter().enumerate() {
        let mapped = function.call(cx, NULL, &[element])?;
        elements.set(cx, index, mapped);
    }
    Ok(elements.into())
}

fn filter(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (elements, function) = elements_and_function(cx, Call("filter", args))?;
    let kept = cx.new_list();
    for element in elements.iter() {
        let answer = function.call(cx, NULL, &[element])?;
        if expect_boolean(cx, answer)? == Value::TRUE {
            kept.push(cx, element);
        }
    }
    Ok(kept.into())
}

fn reduce(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (elements, function) = elements_and_function(cx, Call("reduce", args))?;
    let first = elements.get(0).unwrap_or(NULL);
    elements.iter().skip(1).try_fold(first, |total, element| function.call(cx, NULL, &[total, element]))
}

/// A merge sort of its own, because Rust's may panic when a script's ordering contradicts itself.
fn sort(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (mut elements, function) = elements_and_function(cx, Call("sort", args))?;
    let (length, mut width) = (elements.len(), 1);
    while width < length {
        let merged = cx.list_with_capacity(length);
        for start in (0..length).step_by(2 * width) {
            let pair = &elements.as_slice()[start..length.min(start + 2 * width)];
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let ([first, ..], [second, ..]) = (left, right) {
                let side = if order(cx, function, *first, *second)? > 0.0 { &mut right } else { &mut left };
                merged.push(cx, side[0]);
                *side = &side[1..];
            }
            merged.extend_from_slice(cx, left);
            merged.extend_from_slice(cx, right);
        }
        (elements, width) = (merged, 2 * width);
    }
    let array = Call("sort", args).array(cx, 0)?;
    elements.iter().enumerate().try_for_each(|(index, element)| array.set(cx, index, element))?;
    Ok(array.into())
}

fn order(cx: &mut Realm, function: Value, first: Value, second: Value) -> Result<f64> {
    let answer = function.call(cx, NULL, &[first, second])?;
    let refuse = || {
        cx.type_error(format_args!("the ordering of `sort` must give a number, not {}", described(answer)))
    };
    answer.as_number().ok_or_else(refuse)
}
