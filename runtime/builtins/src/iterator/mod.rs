//! `Iterator`, its helpers, and the iteration protocol.

mod consumers;
pub(crate) mod cursor;
mod helper;
mod record;
mod stages;
mod zip;

pub use record::{IteratorRecord, add_shortcut, next_with_shortcut};

use crate::support::*;

pub static CONSTRUCTOR: Intrinsic = constructor!(
    "Iterator",
    0,
    construct,
    &ITERATOR_PROTOTYPE,
    &[
        method("from", 1, from),
        method("concat", 0, stages::concat),
        method("zip", 1, zip::zip),
        method("zipKeyed", 1, zip::zip_keyed),
    ]
);

pub static ITERATOR_PROTOTYPE: Intrinsic = namespace(&[
    accessor(
        "constructor",
        |cx, _, _| Ok(cx.intrinsic(&CONSTRUCTOR).into()),
        |cx, this, args| set_on_heir(cx, this, &ITERATOR_PROTOTYPE, "constructor", args.get(0)),
    ),
    method("reduce", 1, consumers::reduce),
    method("toArray", 0, consumers::to_array),
    method("forEach", 1, consumers::for_each),
    method("some", 1, |cx, this, args| Ok(consumers::search(cx, this, args, true)?.is_some().into())),
    method("every", 1, |cx, this, args| Ok(consumers::search(cx, this, args, false)?.is_none().into())),
    method("find", 1, |cx, this, args| Ok(consumers::search(cx, this, args, true)?.unwrap_or_default())),
    method("includes", 1, consumers::includes),
    method("join", 1, consumers::join),
    method("map", 1, stages::map),
    method("filter", 1, stages::filter),
    method("take", 1, stages::take),
    method("drop", 1, stages::drop_first),
    method("flatMap", 1, stages::flat_map),
    method("chunks", 1, stages::chunks),
    method("windows", 1, stages::windows),
    symbol_method(WellKnown::Iterator, 0, |_, this, _| Ok(this)),
    symbol_method(WellKnown::Dispose, 0, |cx, this, _| call_return(cx, this).map(|_| Value::UNDEFINED)),
    symbol_accessor(
        WellKnown::ToStringTag,
        |cx, _, _| Ok(cx.static_string("Iterator").into()),
        |cx, this, args| set_on_heir(cx, this, &ITERATOR_PROTOTYPE, WellKnown::ToStringTag, args.get(0)),
    ),
]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IterationKind {
    Keys,
    Values,
    Entries,
}

impl IterationKind {
    #[inline]
    pub fn select(self, cx: &mut Realm, key: Value, value: Value) -> Value {
        match self {
            IterationKind::Keys => key,
            IterationKind::Values => value,
            IterationKind::Entries => cx.new_array(&[key, value]).into(),
        }
    }
}

/// A built-in iterator, which other built-ins can step without result objects.
pub trait NativeIterator: Payload {
    const NAME: &'static str;

    fn step(cx: &mut Realm, this: Instance<Self>) -> Result<Option<Value>>;
}

pub fn next<T: NativeIterator>(cx: &mut Realm, this: Value, _: Args) -> Result<Value> {
    let iterator = receiver::<T>(cx, this, T::NAME)?;
    let value = T::step(cx, iterator)?;
    Ok(iterator_result(cx, value.unwrap_or_default(), value.is_none()))
}

/// CreateIteratorResultObject.
#[inline]
pub fn iterator_result(cx: &mut Realm, value: Value, done: bool) -> Value {
    static MODEL: Intrinsic =
        extending!(|cx| record_of(cx, [("value", Value::NULL), ("done", Value::NULL)]), &[]);
    let model = cx.intrinsic(&MODEL);
    cx.new_object_like(model, [value, done.into()]).into()
}

/// Visits each value of an iterable, and closes its iterator if that fails.
pub fn for_each(
    cx: &mut Realm,
    iterable: Value,
    mut visit: impl FnMut(&mut Realm, Value) -> Result<()>,
) -> Result<()> {
    let Some(array) = iterable.as_object().filter(|_| crate::array::iterates_by_index(cx, iterable)) else {
        return IteratorRecord::of(cx, iterable)?.for_each(cx, visit);
    };
    for index in (0..).take_while(|&index| Some(index) < array.array_length()) {
        cx.tick()?;
        let value = array.dense_get(index).map_or_else(|| array.get(cx, index), Ok)?;
        visit(cx, value)?;
    }
    Ok(())
}

/// Visits each `[key, value]` pair of an iterable.
pub fn for_each_entry(
    cx: &mut Realm,
    iterable: Value,
    mut visit: impl FnMut(&mut Realm, Value, Value) -> Result<()>,
) -> Result<()> {
    for_each(cx, iterable, |cx, entry| {
        let entry = entry
            .as_object()
            .ok_or_else(|| complain(cx, "Iterator value ", entry, " is not an entry object"))?;
        let mut part = |index: u32| entry.dense_get(index).map_or_else(|| entry.get(cx, index), Ok);
        let (key, value) = (part(0)?, part(1)?);
        visit(cx, key, value)
    })
}

/// GroupBy, where `group_for` finds or makes the list for a key.
pub fn group_by(
    cx: &mut Realm,
    args: Args,
    mut group_for: impl FnMut(&mut Realm, Value) -> Result<List>,
) -> Result<()> {
    let (callback, mut index) = (args.get(1).require_callable(cx)?, 0u64);
    for_each(cx, args.get(0), |cx, value| {
        let key = callback.call(cx, Value::UNDEFINED, &[value, index.into()])?;
        index += 1;
        let group = group_for(cx, key)?;
        push_checked(cx, group, value)
    })
}

fn construct(cx: &mut Realm, _: Value, _: Args) -> Result<Value> {
    if cx.new_target() == cx.intrinsic(&CONSTRUCTOR).into() {
        return Err(cx.type_error("Abstract class Iterator not directly constructable"));
    }
    require_new(cx, "Iterator")?;
    let prototype = cx.prototype_for_new(&ITERATOR_PROTOTYPE)?;
    Ok(cx.new_object_with_prototype(Some(prototype)).into())
}

/// The result of the iterator's `return` method, if it has one.
fn call_return(cx: &mut Realm, iterator: Value) -> Result<Option<Value>> {
    iterator.find_method(cx, "return")?.map(|method| method.call(cx, iterator, &[])).transpose()
}

/// What `Iterator.from` makes of an iterator that lacks the helpers.
struct Wrapped(IteratorRecord);
trace_fields!(Wrapped: 0);
impl Payload for Wrapped {}

static WRAPPED_PROTOTYPE: Intrinsic = heir!(
    &ITERATOR_PROTOTYPE,
    &[
        method("next", 0, |cx, this, _| {
            let inner = receiver::<Wrapped>(cx, this, "wrapped iterator")?.read(cx).0;
            inner.next.call(cx, inner.iterator.into(), &[])
        }),
        method("return", 0, |cx, this, _| {
            let inner = receiver::<Wrapped>(cx, this, "wrapped iterator")?.read(cx).0;
            Ok(call_return(cx, inner.iterator.into())?
                .unwrap_or_else(|| iterator_result(cx, Value::UNDEFINED, true)))
        }),
    ]
);

fn from(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let record = IteratorRecord::flattenable(cx, args.get(0), true)?;
    if Value::from(cx.intrinsic(&CONSTRUCTOR)).ordinary_has_instance(cx, record.iterator.into())? {
        return Ok(record.iterator.into());
    }
    Ok(instantiate(cx, &WRAPPED_PROTOTYPE, Wrapped(record)).into())
}

/// Starts a helper method: checks its arguments, closing the receiver if they are wrong.
fn open<T>(
    cx: &mut Realm,
    this: Value,
    check: impl FnOnce(&mut Realm) -> Result<T>,
) -> Result<(IteratorRecord, T)> {
    let iterator = require_object(cx, this, "An iterator helper")?;
    let checked = check(cx).map_err(|throw| record::abandon(cx, iterator, throw))?;
    Ok((IteratorRecord::direct(cx, iterator)?, checked))
}

fn open_with_callback(cx: &mut Realm, this: Value, args: Args) -> Result<(IteratorRecord, Value)> {
    open(cx, this, |cx| args.get(0).require_callable(cx))
}
