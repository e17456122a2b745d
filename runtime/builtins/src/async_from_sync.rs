//! Adapts an ordinary iterator to the async protocol. No script sees the adapter.

use jsmelt_core::{Args, Intrinsic, Member, Object, Payload, Realm, Result, Value, trace_fields};
use jsmelt_ir::ResumeMode;

use crate::iterator::cursor::{Cursor, is_finished};
use crate::iterator::{IteratorRecord, iterator_result};
use crate::promise::{self, Outcome, Reaction};

static PROTOTYPE: Intrinsic = Intrinsic {
    create: |cx| cx.new_object_with_prototype(None),
    members: &[
        Member::method("next", 1, |cx, this, args| forward(cx, this, ResumeMode::Next, args)),
        Member::method("return", 1, |cx, this, args| forward(cx, this, ResumeMode::Return, args)),
        Member::method("throw", 1, |cx, this, args| forward(cx, this, ResumeMode::Throw, args)),
    ],
};

struct Adapter(IteratorRecord);

trace_fields!(Adapter: 0);

impl Payload for Adapter {}

/// Starts an async iteration with a method that has been looked up already.
pub fn open_async_iterator(cx: &mut Realm, iterable: Value, method: Value, is_sync: bool) -> Result<Value> {
    let mut record = IteratorRecord::from_method(cx, iterable, method)?;
    if is_sync {
        let adapter = adapt(cx, record);
        record = IteratorRecord::direct(cx, adapter)?;
    }
    Ok(cx.new_instance(None, Cursor { record, is_done: false }).into())
}

fn adapt(cx: &mut Realm, record: IteratorRecord) -> Object {
    let prototype = cx.intrinsic(&PROTOTYPE);
    cx.new_instance(Some(prototype), Adapter(record)).object()
}

fn record(cx: &Realm, adapter: Value) -> IteratorRecord {
    adapter.downcast::<Adapter>().expect("only the runtime calls the adapter").read(cx).0
}

fn forward(cx: &mut Realm, this: Value, mode: ResumeMode, args: Args) -> Result<Value> {
    let record = record(cx, this);
    let iterator = Value::from(record.iterator);
    promise::deferred(cx, |cx, promise| {
        let method = match mode {
            ResumeMode::Next => Some(record.next),
            ResumeMode::Return => iterator.find_method(cx, "return")?,
            ResumeMode::Throw => iterator.find_method(cx, "throw")?,
        };
        let Some(method) = method else {
            if mode == ResumeMode::Throw {
                record.close(cx)?;
                return Err(cx.type_error("The iterator does not provide a 'throw' method"));
            }
            let result = iterator_result(cx, args.get(0), true);
            return promise::settle(cx, promise, Ok(result));
        };
        let result = method.call(cx, iterator, args.as_slice())?;
        let done = is_finished(cx, result)?;
        let value = result.get_property(cx, "value")?;
        let to_close = if done || mode == ResumeMode::Return { Value::UNDEFINED } else { this };
        let data = [promise, done.into(), to_close];
        promise::await_value(cx, value, Reaction { run: unwrap, data }).or_else(|_| {
            let reason = cx.catch()?;
            unwrap(cx, data, Err(reason))
        })
    })
}

/// Answers with the settled value. A rejection closes the iterator, if it is still open.
fn unwrap(cx: &mut Realm, [promise, done, to_close]: [Value; 3], outcome: Outcome) -> Result<()> {
    if outcome.is_err() && to_close.is_object() && record(cx, to_close).close(cx).is_err() {
        cx.catch()?;
    }
    let outcome = outcome.map(|value| iterator_result(cx, value, done.to_boolean()));
    promise::settle(cx, promise, outcome)
}
