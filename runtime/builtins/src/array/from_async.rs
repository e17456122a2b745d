//! `Array.fromAsync`: a loop whose every `await` ends one step and names the next.

use jsmelt_core::{Args, Instance, Object, Payload, Realm, Result, Value, WellKnown, trace_fields};

use crate::async_from_sync::open_async_iterator;
use crate::iterator::cursor::{iterator_next, iterator_return, iterator_unpack};
use crate::promise::{Outcome, Reaction, await_value, conclude, deferred, settle};

#[derive(Clone, Copy)]
struct Collection {
    promise: Value,
    array: Object,
    /// An iterator's record, or else the array-like object.
    source: Value,
    /// The length of an array-like source.
    length: Option<u64>,
    mapper: Value,
    mapper_this: Value,
    index: u64,
    /// Whether the value being awaited is the mapper's result.
    is_mapped: bool,
}

trace_fields!(Collection: promise, array, source, mapper, mapper_this);

impl Payload for Collection {}

pub fn from_async(cx: &mut Realm, this: Value, args: Args) -> Result<Value> {
    deferred(cx, |cx, promise| {
        let (items, mapper, mapper_this) = (args.get(0), args.get(1), args.get(2));
        if !mapper.is_undefined() {
            mapper.require_callable(cx)?;
        }
        let method = match items.find_method(cx, WellKnown::AsyncIterator)? {
            Some(method) => Some((method, false)),
            None => items.find_method(cx, WellKnown::Iterator)?.map(|method| (method, true)),
        };
        let mut source = items.to_object(cx)?.into();
        let length =
            if method.is_none() { Some(items.to_object(cx)?.length_of_array_like(cx)?) } else { None };
        let array = match this.as_object().filter(|object| object.is_constructor()) {
            Some(constructor) => {
                constructor.construct(cx, length.map(Value::from).as_slice(), constructor)?
            }
            None => cx.array_with_length(length.unwrap_or(0), None)?,
        };
        if let Some((method, is_sync)) = method {
            source = open_async_iterator(cx, items, method, is_sync)?;
        }
        let collection =
            Collection { promise, array, source, length, mapper, mapper_this, index: 0, is_mapped: false };
        let collection = cx.new_instance(None, collection);
        request(cx, collection)
    })
}

/// Asks for the next element.
fn request(cx: &mut Realm, collection: Instance<Collection>) -> Result<()> {
    let Collection { source, length, index, .. } = *collection.read(cx);
    let pending = match length {
        None => iterator_next(cx, source)?,
        Some(length) if index < length => source.get_property(cx, index)?,
        Some(_) => return finish(cx, collection),
    };
    await_value(cx, pending, Reaction::new(proceed, collection.into()))
}

fn finish(cx: &mut Realm, collection: Instance<Collection>) -> Result<()> {
    let Collection { promise, array, index, .. } = *collection.read(cx);
    array.set(cx, "length", index)?;
    settle(cx, promise, Ok(array.into()))
}

fn proceed(cx: &mut Realm, [collection, ..]: [Value; 3], outcome: Outcome) -> Result<()> {
    let collection = collection.downcast::<Collection>().expect("the reaction holds its collection");
    let Err(throw) =
        outcome.map_err(|reason| cx.throw(reason)).and_then(|value| receive(cx, collection, value))
    else {
        return Ok(());
    };
    let Collection { promise, source, length, .. } = *collection.read(cx);
    if length.is_some() {
        return conclude(cx, promise, Err(throw));
    }
    // The iterator is closed first, and whatever that gives is ignored.
    let reason = cx.catch()?;
    let run = |cx: &mut Realm, [promise, reason, _]: [Value; 3], _| settle(cx, promise, Err(reason));
    let closing = iterator_return(cx, source).and_then(|closed| match closed {
        Value::EMPTY => settle(cx, promise, Err(reason)),
        _ => await_value(cx, closed, Reaction { run, data: [promise, reason, Value::UNDEFINED] }),
    });
    closing.or_else(|_| cx.catch().and_then(|_| settle(cx, promise, Err(reason))))
}

fn receive(cx: &mut Realm, collection: Instance<Collection>, mut value: Value) -> Result<()> {
    let Collection { array, source, length, mapper, mapper_this, index, is_mapped, .. } =
        *collection.read(cx);
    if !is_mapped && length.is_none() {
        value = iterator_unpack(cx, source, value)?;
        if value.is_empty() {
            return finish(cx, collection);
        }
    }
    if !is_mapped && !mapper.is_undefined() {
        collection.write(cx).is_mapped = true;
        let mapped = mapper.call(cx, mapper_this, &[value, index.into()])?;
        return await_value(cx, mapped, Reaction::new(proceed, collection.into()));
    }
    array.create_data_property(cx, index, value)?;
    let state = collection.write(cx);
    (state.index, state.is_mapped) = (index + 1, false);
    request(cx, collection)
}
