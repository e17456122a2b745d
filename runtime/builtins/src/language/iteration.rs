//! The steps of `for`-`of`, array patterns and `yield*`.

use jsmelt_core::{Object, Realm, Result, Value, WellKnown};
use jsmelt_ir::ResumeMode;

use super::{DONE, append, as_index};
use crate::async_from_sync::open_async_iterator;
use crate::iterator::IteratorRecord;
use crate::iterator::cursor::{Cursor, active, call_optional, cursor, iterator_return};
use crate::sequence::{Receiver, TypedArrays};

fn open(cx: &mut Realm, record: IteratorRecord) -> Value {
    cx.new_instance(None, Cursor { record, is_done: false }).into()
}

/// Runs a step, after which the iterator is done unless the step gives a value.
#[inline(always)]
fn advance(
    cx: &mut Realm,
    record: Value,
    step: impl FnOnce(&mut Realm, Cursor) -> Result<Option<Value>>,
) -> Result<Value> {
    let outcome = active(cx, record).map_or(Ok(None), |cursor| step(cx, cursor));
    if !matches!(outcome, Ok(Some(_))) {
        cursor(record).write(cx).is_done = true;
    }
    Ok(outcome?.unwrap_or(Value::EMPTY))
}

#[inline]
pub fn iterates_by_index(cx: &mut Realm, iterable: Value) -> Result<Value> {
    Ok((crate::array::iterates_by_index(cx, iterable) || is_plain_typed_array(cx, iterable)).into())
}

fn is_plain_typed_array(cx: &mut Realm, iterable: Value) -> bool {
    let Some(array) = iterable.as_object().filter(|it| it.as_typed_array().is_some()) else { return false };
    let method = array.get_quietly(cx, WellKnown::Iterator);
    method == Some(cx.intrinsic(&crate::binary::VALUES).into()) && crate::array::has_untouched_iterator(cx)
}

/// How far to go in what is walked by index. A typed array throws once it is out of bounds, as its iterator would.
#[inline]
pub fn iteration_length(cx: &mut Realm, iterable: Value) -> Result<Value> {
    match iterable.as_object().and_then(Object::array_length) {
        Some(length) => Ok(length.into()),
        None => TypedArrays::open(cx, iterable).map(|array| array.length.into()),
    }
}

/// Whether a new array would iterate by index.
#[inline]
pub fn arrays_iterate_by_index(cx: &mut Realm) -> Result<Value> {
    Ok((cx.array_prototype().is_pristine() && crate::array::has_untouched_iterator(cx)).into())
}

/// An array whose first `count` elements are what a pattern of that many names takes. `holes` has a bit for each
/// place in the pattern that is empty.
#[inline]
pub fn take_elements(cx: &mut Realm, iterable: Value, count: Value, holes: Value) -> Result<Value> {
    #[inline(never)]
    fn iterate(cx: &mut Realm, iterable: Value, count: usize, holes: u32) -> Result<Value> {
        let (record, elements) = (get_iterator(cx, iterable)?, cx.list_with_capacity(count));
        for position in 0..count as u32 {
            let is_hole = holes.checked_shr(position).is_some_and(|rest| rest & 1 != 0);
            let element =
                if is_hole { iterator_skip(cx, record).and(DONE)? } else { iterator_element(cx, record)? };
            elements.push(cx, element);
        }
        iterator_close(cx, record)?;
        Ok(elements.into())
    }
    let count = as_index(count) as usize;
    let leading = iterable
        .as_object()
        .filter(|object| object.is_array())
        .and_then(|it| it.dense_elements().get(..count));
    if leading.is_some_and(|it| it.iter().all(|value| !value.is_empty()))
        && crate::array::iterates_by_index(cx, iterable)
    {
        return Ok(iterable);
    }
    iterate(cx, iterable, count, as_index(holes))
}

pub fn get_iterator(cx: &mut Realm, iterable: Value) -> Result<Value> {
    let record = IteratorRecord::of(cx, iterable)?;
    Ok(open(cx, record))
}

pub fn get_async_iterator(cx: &mut Realm, iterable: Value) -> Result<Value> {
    let method = iterable.find_method(cx, WellKnown::AsyncIterator)?;
    let (method, is_sync) = match method {
        Some(method) => (Some(method), false),
        None => (iterable.find_method(cx, WellKnown::Iterator)?, true),
    };
    let Some(method) = method else {
        let iterable = iterable.describe(cx);
        return Err(cx.type_error(format_args!("{iterable} is not async iterable")));
    };
    open_async_iterator(cx, iterable, method, is_sync)
}

/// The next value, or empty at the end.
pub fn iterator_step(cx: &mut Realm, record: Value) -> Result<Value> {
    #[inline(never)]
    fn by_call(cx: &mut Realm, record: Value) -> Result<Value> {
        advance(cx, record, |cx, cursor| cursor.record.step(cx))
    }
    #[cold]
    #[inline(never)]
    fn finish(cx: &mut Realm, record: Value, outcome: Result<Option<Value>>) -> Result<Value> {
        advance(cx, record, |_, _| outcome)
    }
    let cursor = record.downcast::<Cursor>().map(|cursor| cursor.read(cx)).filter(|cursor| !cursor.is_done);
    let Some((step, iterator)) = cursor.and_then(|cursor| cursor.record.shortcut_step()) else {
        return by_call(cx, record);
    };
    match cx.tick().and_then(|()| step(cx, iterator)) {
        Ok(Some(value)) => Ok(value),
        outcome => finish(cx, record, outcome),
    }
}

/// The iterator's `next` if a step has to call it, and otherwise `undefined`. With this and the two below, optimised
/// code takes a step by itself.
#[inline]
pub fn iterator_scripted_next(cx: &mut Realm, record: Value) -> Result<Value> {
    let is_scripted = |cursor: &&Cursor| !cursor.record.has_shortcut();
    let cursor = record.downcast::<Cursor>().map(|cursor| cursor.read(cx)).filter(is_scripted);
    Ok(cursor.map_or(Value::UNDEFINED, |cursor| cursor.record.next))
}

#[inline]
pub fn iterator_object(cx: &mut Realm, record: Value) -> Result<Value> {
    Ok(record.downcast::<Cursor>().map_or(Value::UNDEFINED, |cursor| cursor.read(cx).record.iterator.into()))
}

/// A step has thrown, so the iterator must not be closed.
pub fn iterator_fail(cx: &mut Realm, record: Value) -> Result<Value> {
    cursor(record).write(cx).is_done = true;
    DONE
}

/// The next value, or `undefined` at the end.
pub fn iterator_element(cx: &mut Realm, record: Value) -> Result<Value> {
    iterator_step(cx, record).map(|value| if value.is_empty() { Value::UNDEFINED } else { value })
}

/// Steps over a hole in a pattern, which reads no `value`.
pub fn iterator_skip(cx: &mut Realm, record: Value) -> Result<Value> {
    advance(cx, record, |cx, cursor| Ok(cursor.record.skip(cx)?.then_some(Value::UNDEFINED)))
}

pub fn iterator_rest(cx: &mut Realm, record: Value) -> Result<Value> {
    let rest = cx.new_list().into();
    loop {
        cx.tick()?;
        match iterator_step(cx, record)? {
            Value::EMPTY => return Ok(rest),
            value => append(cx, rest, value)?,
        };
    }
}

#[inline]
pub fn iterator_close(cx: &mut Realm, record: Value) -> Result<Value> {
    active(cx, record).map_or(DONE, |cursor| cursor.record.close(cx).and(DONE))
}

/// Closes the iterator for the sake of an exception, which outranks any from closing.
pub fn iterator_abandon(cx: &mut Realm, record: Value) -> Result<Value> {
    iterator_return(cx, record).or_else(|_| cx.catch())
}

/// Passes a generator's resumption on to the iterator. Gives empty if that lacks the method.
pub fn iterator_delegate(cx: &mut Realm, record: Value, mode: Value, value: Value) -> Result<Value> {
    let IteratorRecord { iterator, next, .. } = cursor(record).read(cx).record;
    let (iterator, mode) = (iterator.into(), as_index(mode));
    if mode == ResumeMode::Next as u32 {
        return next.call(cx, iterator, &[value]);
    }
    call_optional(cx, iterator, if mode == ResumeMode::Throw as u32 { "throw" } else { "return" }, &[value])
}
