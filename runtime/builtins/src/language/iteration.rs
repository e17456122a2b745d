//! The steps of `for`-`of`, array patterns and `yield*`.

use jsmelt_core::{Instance, Payload, Realm, Result, Value, WellKnown, trace_fields};
use jsmelt_ir::ResumeMode;

use super::{DONE, append, as_index, async_from_sync, generator};
use crate::iterator::IteratorRecord;

/// An iterator in use: the `record` operand of these operations.
#[derive(Clone, Copy)]
struct Cursor {
    record: IteratorRecord,
    /// Whether the iterator has finished or failed, and so must not be closed.
    is_done: bool,
    /// Whether `next` is the built-in one of generators.
    is_generator: bool,
}

trace_fields!(Cursor: record);

impl Payload for Cursor {}

fn open(cx: &mut Realm, record: IteratorRecord) -> Value {
    let is_generator = generator::is_generator(record.iterator) && generator::is_next(cx, record.next);
    cx.new_instance(None, Cursor { record, is_done: false, is_generator }).into()
}

#[inline]
fn cursor(record: Value) -> Instance<Cursor> {
    record.downcast().expect("the compiler passes an iterator's record")
}

/// The iterator, unless it is done. An array that is walked by index has none.
#[inline]
fn active(cx: &Realm, record: Value) -> Option<Cursor> {
    Some(*record.downcast::<Cursor>()?.read(cx)).filter(|cursor| !cursor.is_done)
}

/// Runs a step, after which the iterator is done unless the step gives a value.
#[inline]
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
    Ok(crate::array::iterates_by_index(cx, iterable).into())
}

/// An array whose first `count` elements are what a pattern of that many names takes.
pub fn take_elements(cx: &mut Realm, iterable: Value, count: Value) -> Result<Value> {
    let count = as_index(count) as usize;
    let leading = iterable
        .as_object()
        .filter(|object| object.is_array())
        .and_then(|it| it.dense_elements().get(..count));
    if leading.is_some_and(|it| !it.contains(&Value::EMPTY)) && crate::array::iterates_by_index(cx, iterable)
    {
        return Ok(iterable);
    }
    let (record, elements) = (get_iterator(cx, iterable)?, cx.list_with_capacity(count));
    for _ in 0..count {
        let element = iterator_element(cx, record)?;
        elements.push(cx, element);
    }
    iterator_close(cx, record)?;
    Ok(elements.into())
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

/// Starts an async iteration with a method that has been looked up already.
pub(crate) fn open_async_iterator(
    cx: &mut Realm,
    iterable: Value,
    method: Value,
    is_sync: bool,
) -> Result<Value> {
    let mut record = IteratorRecord::from_method(cx, iterable, method)?;
    if is_sync {
        let adapter = async_from_sync::adapt(cx, record);
        record = IteratorRecord::direct(cx, adapter)?;
    }
    Ok(open(cx, record))
}

/// The next value, or empty at the end.
pub fn iterator_step(cx: &mut Realm, record: Value) -> Result<Value> {
    advance(cx, record, |cx, Cursor { record, is_generator, .. }| {
        if is_generator { generator::step(cx, record.iterator.into()) } else { record.step(cx) }
    })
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

/// Calls an async iterator's `next`. It counts as done until [`iterator_unpack`] finds a value.
pub fn iterator_next(cx: &mut Realm, record: Value) -> Result<Value> {
    let cursor = cursor(record).write(cx);
    cursor.is_done = true;
    let IteratorRecord { iterator, next, .. } = cursor.record;
    next.call(cx, iterator.into(), &[])
}

/// The value in an awaited result, or empty at the end.
pub fn iterator_unpack(cx: &mut Realm, record: Value, result: Value) -> Result<Value> {
    let Some(value) = result_value(cx, result)? else { return Ok(Value::EMPTY) };
    cursor(record).write(cx).is_done = false;
    Ok(value)
}

pub(super) fn is_finished(cx: &mut Realm, result: Value) -> Result<bool> {
    require_iterator_result(cx, result)?;
    Ok(result.get_property(cx, "done")?.to_boolean())
}

pub(super) fn result_value(cx: &mut Realm, result: Value) -> Result<Option<Value>> {
    if is_finished(cx, result)? { Ok(None) } else { result.get_property(cx, "value").map(Some) }
}

pub fn require_iterator_result(cx: &mut Realm, result: Value) -> Result<Value> {
    if result.is_object() {
        return DONE;
    }
    let result = result.describe(cx);
    Err(cx.type_error(format_args!("Iterator result {result} is not an object")))
}

/// Calls the iterator's method `name`, or gives empty if it has none.
fn call_optional(cx: &mut Realm, iterator: Value, name: &'static str, args: &[Value]) -> Result<Value> {
    iterator.find_method(cx, name)?.map_or(Ok(Value::EMPTY), |method| method.call(cx, iterator, args))
}

/// The result of `return`, or empty if the iterator needs no closing.
pub fn iterator_return(cx: &mut Realm, record: Value) -> Result<Value> {
    active(cx, record)
        .map_or(Ok(Value::EMPTY), |cursor| call_optional(cx, cursor.record.iterator.into(), "return", &[]))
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
