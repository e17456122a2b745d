//! An iterator that a loop or a pattern is working through, and the steps that async iteration takes on one.

use jsmelt_core::{Instance, Payload, Realm, Result, Value, trace_fields};

use super::IteratorRecord;

/// An iterator in use: the `record` operand of the IR's operations.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub record: IteratorRecord,
    /// Whether the iterator has finished or failed, and so must not be closed.
    pub is_done: bool,
}

trace_fields!(Cursor: record);

impl Payload for Cursor {}

#[inline]
pub fn cursor(record: Value) -> Instance<Cursor> {
    record.downcast().expect("the compiler passes an iterator's record")
}

/// The iterator, unless it is done. An array that is walked by index has none.
#[inline]
pub fn active(cx: &Realm, record: Value) -> Option<Cursor> {
    Some(*record.downcast::<Cursor>()?.read(cx)).filter(|cursor| !cursor.is_done)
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

pub fn is_finished(cx: &mut Realm, result: Value) -> Result<bool> {
    require_iterator_result(cx, result)?;
    Ok(result.get_property(cx, "done")?.to_boolean())
}

pub fn result_value(cx: &mut Realm, result: Value) -> Result<Option<Value>> {
    if is_finished(cx, result)? { Ok(None) } else { result.get_property(cx, "value").map(Some) }
}

pub fn require_iterator_result(cx: &mut Realm, result: Value) -> Result<Value> {
    if result.is_object() {
        return Ok(Value::UNDEFINED);
    }
    let result = result.describe(cx);
    Err(cx.type_error(format_args!("Iterator result {result} is not an object")))
}

/// Calls the iterator's method `name`, or gives empty if it has none.
pub fn call_optional(cx: &mut Realm, iterator: Value, name: &'static str, args: &[Value]) -> Result<Value> {
    iterator.find_method(cx, name)?.map_or(Ok(Value::EMPTY), |method| method.call(cx, iterator, args))
}

/// The result of `return`, or empty if the iterator needs no closing.
pub fn iterator_return(cx: &mut Realm, record: Value) -> Result<Value> {
    active(cx, record)
        .map_or(Ok(Value::EMPTY), |cursor| call_optional(cx, cursor.record.iterator.into(), "return", &[]))
}
