//! The lazy helpers that read one source at a time.

use super::helper::{Advance, Helper, with_source};
use super::{IteratorRecord, open, open_with_callback};
use crate::support::*;

type Stage = Instance<Helper>;

fn start(cx: &mut Realm, (source, operand): (IteratorRecord, Value), advance: Advance) -> Result<Value> {
    Ok(Helper::create(cx, advance, Some(source), [operand, Value::UNDEFINED, Value::UNDEFINED]).into())
}

fn pull(cx: &mut Realm, stage: Stage) -> Result<Option<Value>> {
    with_source(cx, stage, 0, IteratorRecord::step)
}

/// Pulls a value, and returns it with the callback's answer for it.
fn pull_and_call(cx: &mut Realm, stage: Stage) -> Result<Option<(Value, Value)>> {
    let Some(value) = pull(cx, stage)? else { return Ok(None) };
    let helper = stage.write(cx);
    let (callback, index) = (helper.operands[0], helper.counter);
    helper.counter += 1;
    Ok(Some((value, callback.call(cx, Value::UNDEFINED, &[value, index.into()])?)))
}

/// Counts one more value, and says whether that is still within the stage's limit.
fn count_within_limit(cx: &mut Realm, stage: Stage) -> bool {
    let helper = stage.write(cx);
    helper.counter += 1;
    Some(helper.counter as f64) <= helper.operands[0].as_number()
}

pub fn check_count(cx: &mut Realm, count: f64) -> Result<f64> {
    if (0.0..=MAX_SAFE_INTEGER as f64).contains(&count) || count == f64::INFINITY {
        return Ok(count);
    }
    Err(cx.range_error(format_args!("{} must be positive", number::to_decimal(count))))
}

fn open_with_limit(cx: &mut Realm, this: Value, args: Args) -> Result<(IteratorRecord, Value)> {
    open(cx, this, |cx| {
        let limit = args.get(0).to_number(cx)?.trunc();
        check_count(cx, limit).map(Value::from)
    })
}

pub fn map(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let opened = open_with_callback(cx, this, args)?;
    start(cx, opened, |cx, stage| Ok(pull_and_call(cx, stage)?.map(|(_, mapped)| mapped)))
}

pub fn filter(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let opened = open_with_callback(cx, this, args)?;
    start(cx, opened, |cx, stage| {
        while let Some((value, keep)) = pull_and_call(cx, stage)? {
            if keep.to_boolean() {
                return Ok(Some(value));
            }
        }
        Ok(None)
    })
}

pub fn take(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let opened = open_with_limit(cx, this, args)?;
    start(cx, opened, |cx, stage| if count_within_limit(cx, stage) { pull(cx, stage) } else { Ok(None) })
}

pub fn skip(source: &IteratorRecord, cx: &mut Realm) -> Result<Option<()>> {
    Ok(source.skip(cx)?.then_some(()))
}

pub fn drop_first(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let opened = open_with_limit(cx, this, args)?;
    start(cx, opened, |cx, stage| {
        while count_within_limit(cx, stage) && with_source(cx, stage, 0, skip)?.is_some() {}
        pull(cx, stage)
    })
}

/// Yields from one inner iterator after another, keeping the current one as the source at `slot`.
fn flatten(
    cx: &mut Realm,
    stage: Stage,
    slot: usize,
    next_inner: fn(&mut Realm, Stage) -> Result<Option<IteratorRecord>>,
) -> Result<Option<Value>> {
    loop {
        if let Some(value) = with_source(cx, stage, slot, IteratorRecord::step)? {
            return Ok(Some(value));
        }
        let Some(inner) = next_inner(cx, stage)? else { return Ok(None) };
        let sources = &mut stage.write(cx).sources;
        sources.truncate(slot);
        sources.push(Some(inner));
    }
}

pub fn flat_map(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let opened = open_with_callback(cx, this, args)?;
    start(cx, opened, |cx, stage| {
        flatten(cx, stage, 1, |cx, stage| {
            pull_and_call(cx, stage)?
                .map(|(_, mapped)| IteratorRecord::flattenable(cx, mapped, false))
                .transpose()
        })
    })
}

/// The list that a stage keeps as its second operand.
fn buffer(cx: &mut Realm, stage: Stage) -> List {
    List::from_value(stage.read(cx).operands[1]).unwrap_or_else(|| {
        let list = cx.new_list();
        stage.write(cx).operands[1] = list.into();
        list
    })
}

pub fn concat(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let advance: Advance = |cx, stage| {
        flatten(cx, stage, 0, |cx, stage| {
            let waiting = buffer(cx, stage);
            let next = waiting.shift().zip(waiting.shift());
            next.map(|(iterable, method)| IteratorRecord::from_method(cx, iterable, method)).transpose()
        })
    };
    let stage = Helper::create(cx, advance, None, Default::default());
    for &iterable in args.rest(0) {
        require_object(cx, iterable, "Iterator.concat")?;
        let method = iterable
            .find_method(cx, WellKnown::Iterator)?
            .ok_or_else(|| complain(cx, "", iterable, " is not iterable"))?;
        buffer(cx, stage).extend_from_slice(cx, &[iterable, method]);
    }
    Ok(stage.into())
}

fn check_size(cx: &mut Realm, size: Value) -> Result<Value> {
    match size.as_number().filter(|size| size.fract() == 0.0) {
        Some(1.0..4_294_967_296.0) => Ok(size),
        Some(_) => Err(cx.range_error("The size must be from 1 to 2^32 - 1")),
        None => Err(complain(cx, "", size, " is not an integer")),
    }
}

/// Pulls values until `list` has the stage's size, and says whether it got there.
fn fill(cx: &mut Realm, stage: Stage, list: List) -> Result<bool> {
    while Some(list.len() as f64) < stage.read(cx).operands[0].as_number() {
        let Some(value) = pull(cx, stage)? else { return Ok(false) };
        push_checked(cx, list, value)?;
    }
    Ok(true)
}

pub fn chunks(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let opened = open(cx, this, |cx| check_size(cx, args.get(0)))?;
    start(cx, opened, |cx, stage| {
        let chunk = cx.new_list();
        fill(cx, stage, chunk)?;
        Ok((!chunk.is_empty()).then_some(chunk.into()))
    })
}

pub fn windows(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    let (source, (size, allow_partial)) = open(cx, this, |cx| {
        let size = check_size(cx, args.get(0))?;
        Ok((size, keyword(cx, args.get(1), "undersized", &["only-full", "allow-partial"])? == 1))
    })?;
    let advance: Advance = |cx, stage| {
        let window = buffer(cx, stage);
        let is_first = window.shift().is_none();
        let is_full = fill(cx, stage, window)?;
        let may_be_short = is_first && !window.is_empty() && stage.read(cx).operands[2] == Value::TRUE;
        Ok((is_full || may_be_short).then(|| cx.new_array(window.as_slice()).into()))
    };
    Ok(Helper::create(cx, advance, Some(source), [size, Value::UNDEFINED, allow_partial.into()]).into())
}
