//! What `using` declarations and disposable stacks have acquired, and its disposal.

use jsmelt_core::{Realm, Result, Value, WellKnown};

use super::{DONE, as_list};
use crate::promise;

/// A list with three values for each resource: itself, its method, and its [`Disposal`].
const ENTRIES: u32 = 0;
/// An `await using` of `null` or `undefined` still owes one `await`.
const OWES_AWAIT: u32 = 1;
const HAS_AWAITED: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Disposal {
    Sync,
    Async,
    /// `await using` of something that only has `Symbol.dispose`, whose result is ignored.
    Adapted,
}

pub fn new_resources(cx: &mut Realm) -> Result<Value> {
    let entries = cx.new_list();
    Ok(cx.new_record(&[entries.into(), Value::FALSE, Value::FALSE]).into())
}

pub(super) fn push_resource(
    cx: &mut Realm,
    resources: Value,
    value: Value,
    method: Value,
    disposal: Disposal,
) {
    as_list(resources.scope().get(ENTRIES)).extend_from_slice(cx, &[value, method, (disposal as i32).into()]);
}

pub fn add_resource(cx: &mut Realm, resources: Value, value: Value, is_async: Value) -> Result<Value> {
    let is_async = is_async.to_boolean();
    if value.is_nullish() {
        if is_async {
            push_resource(cx, resources, value, Value::UNDEFINED, Disposal::Async);
        }
        return DONE;
    }
    if !value.is_object() {
        return Err(cx.type_error("An object is expected with `using` declarations"));
    }
    let async_method = if is_async { value.find_method(cx, WellKnown::AsyncDispose)? } else { None };
    let (method, disposal) = match async_method {
        Some(method) => (Some(method), Disposal::Async),
        None => (
            value.find_method(cx, WellKnown::Dispose)?,
            if is_async { Disposal::Adapted } else { Disposal::Sync },
        ),
    };
    let method = method.ok_or_else(|| cx.not_a(value, None, "disposable object"))?;
    push_resource(cx, resources, value, method, disposal);
    DONE
}

/// Disposes of resources, last first, until one throws or there is a value to await, which it
/// returns. It is called again until it returns empty.
pub fn dispose_resources(cx: &mut Realm, resources: Value) -> Result<Value> {
    let state = resources.scope();
    let entries = as_list(state.get(ENTRIES));
    loop {
        let next = entries.as_slice().last_chunk::<3>().copied();
        let is = |disposal: Disposal| next.is_some_and(|[.., kind]| kind == (disposal as i32).into());
        let owes_await = state.get(OWES_AWAIT) == Value::TRUE && state.get(HAS_AWAITED) == Value::FALSE;
        if owes_await && (next.is_none() || is(Disposal::Sync)) {
            state.set(cx, OWES_AWAIT, Value::FALSE);
            return DONE;
        }
        let Some([value, method, _]) = next else { return Ok(Value::EMPTY) };
        entries.truncate(entries.len() - 3);
        if method.is_undefined() {
            state.set(cx, OWES_AWAIT, Value::TRUE);
            continue;
        }
        let result = if is(Disposal::Adapted) {
            promise::deferred(cx, |cx, result| {
                method.call(cx, value, &[])?;
                promise::settle(cx, result, Ok(Value::UNDEFINED))
            })?
        } else {
            method.call(cx, value, &[])?
        };
        if !is(Disposal::Sync) {
            state.set(cx, HAS_AWAITED, Value::TRUE);
            return Ok(result);
        }
    }
}

pub fn suppress_error(cx: &mut Realm, error: Value, suppressed: Value) -> Result<Value> {
    Ok(crate::error::new_suppressed(cx, error, suppressed).into())
}
