//! `Promise.all`, `allSettled`, `any` and `race`.

use jsmelt_core::{Args, Attributes, Instance, List, NativeFn, Payload, Realm, Result, Value, trace_fields};

use super::capability::{Capability, settle_through};
use crate::iterator;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Combinator {
    All,
    AllSettled,
    Any,
    Race,
}

/// What has been heard from the promises so far.
#[derive(Clone, Copy)]
struct Tally {
    combinator: Combinator,
    /// An entry is empty until its promise has settled.
    entries: List,
    /// One for each empty entry, and one more while promises are still being added.
    remaining: usize,
    settler: Value,
}

trace_fields!(Tally: entries, settler);

impl Payload for Tally {}

pub(super) fn combine(
    cx: &mut Realm,
    constructor: Value,
    iterable: Value,
    combinator: Combinator,
) -> Result<Value> {
    let (capability, entries) = (Capability::with_functions(cx, constructor)?, cx.new_list());
    let tally =
        cx.new_instance(None, Tally { combinator, entries, remaining: 1, settler: capability.settler });
    match subscribe_to_all(cx, constructor, iterable, capability, tally) {
        Ok(()) => Ok(capability.promise),
        Err(throw) => capability.conclude(cx, Err(throw)),
    }
}

fn subscribe_to_all(
    cx: &mut Realm,
    constructor: Value,
    iterable: Value,
    capability: Capability,
    tally: Instance<Tally>,
) -> Result<()> {
    let promise_resolve = constructor.get_property(cx, "resolve")?.require_callable(cx)?;
    let ([resolve, reject], Tally { combinator, entries, .. }) = (capability.functions(), *tally.read(cx));
    iterator::for_each(cx, iterable, |cx, value| {
        let captured = cx.new_record(&[tally.into(), entries.len().into()]).into();
        entries.push(cx, Value::EMPTY);
        let promise = promise_resolve.call(cx, constructor, &[value])?;
        let mut recorder = |function: NativeFn| cx.new_closure("", 1, function, captured).into();
        let handlers = match combinator {
            Combinator::All => [recorder(record::<false>), reject],
            Combinator::AllSettled => [recorder(record::<false>), recorder(record::<true>)],
            Combinator::Any => [resolve, recorder(record::<true>)],
            Combinator::Race => [resolve, reject],
        };
        tally.write(cx).remaining += 1;
        promise.invoke(cx, "then", &handlers).map(drop)
    })?;
    match count_down(cx, tally) {
        Some(Err(error)) => Err(cx.throw(error)),
        Some(outcome) => settle_through(cx, capability.settler, outcome).map(drop),
        None => Ok(()),
    }
}

fn record<const REJECTED: bool>(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let captured = cx.captured().scope();
    let tally = captured.get(0).downcast::<Tally>().expect("the closure holds its tally");
    let (Tally { combinator, entries, settler, .. }, index) =
        (*tally.read(cx), captured.get(1).as_int().unwrap_or(0) as usize);
    if entries.get(index) != Some(Value::EMPTY) {
        return Ok(Value::UNDEFINED);
    }
    let mut entry = args.get(0);
    if combinator == Combinator::AllSettled {
        let (status, field) = if REJECTED { ("rejected", "reason") } else { ("fulfilled", "value") };
        let (object, status) = (cx.new_object(), cx.static_string(status));
        object.init(cx, "status", status, Attributes::ALL);
        object.init(cx, field, entry, Attributes::ALL);
        entry = object.into();
    }
    entries.set(cx, index, entry);
    count_down(cx, tally).map_or(Ok(Value::UNDEFINED), |outcome| settle_through(cx, settler, outcome))
}

/// The combined outcome, if this was the last thing awaited.
fn count_down(cx: &mut Realm, tally: Instance<Tally>) -> Option<super::Outcome> {
    tally.write(cx).remaining -= 1;
    let Tally { combinator, entries, remaining: 0, .. } = *tally.read(cx) else { return None };
    let array = cx.new_array(entries.as_slice());
    match combinator {
        Combinator::Race => None,
        Combinator::Any => {
            Some(Err(crate::error::new_aggregate(cx, array, "All promises were rejected").into()))
        }
        Combinator::All | Combinator::AllSettled => Some(Ok(array.into())),
    }
}
