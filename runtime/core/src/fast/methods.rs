//! Reads of the methods that an object is expected to inherit.

use crate::cache::{Dispatch, Load, PropertySite, ShapeSite};
use crate::site::{LoadSite, WaySite};
use crate::{Callee, Code, Realm, Role, Value};

/// As [`Value::method`].
#[inline(always)]
pub fn method(cx: &mut Realm, site: &LoadSite, receiver: Value, selector: u32) -> Option<Callee> {
    #[cold]
    #[inline(never)]
    fn missed(cx: &mut Realm, site: &LoadSite, receiver: Value, selector: u32) -> Option<Callee> {
        let learn = || site.learn_inherited(cx, receiver.as_object()?, selector, Role::Method);
        site.cached(receiver).or_else(learn).or_else(|| site.missed_quietly(cx, receiver)).map(Callee::of)
    }
    match site.name().inherited(receiver, selector, Role::Method) {
        None => missed(cx, site, receiver, selector),
        found => found,
    }
}

/// As [`Value::sole_method`].
#[inline(always)]
pub fn sole_method(
    cx: &mut Realm,
    site: &WaySite,
    receiver: Value,
    selector: u32,
    code: &'static Code,
) -> Option<Callee> {
    match site.held_method(receiver) {
        Some(value) => Some(Callee { value, code }),
        None => sole_method_missed(cx, site, receiver, selector, code),
    }
}

/// The same, but it fails unless the receiver is an object and the method is a closure of `code`.
#[inline(always)]
pub fn expect_method(
    cx: &mut Realm,
    site: &WaySite,
    receiver: Value,
    selector: u32,
    code: &'static Code,
) -> Option<Value> {
    #[cold]
    #[inline(never)]
    fn missed(
        cx: &mut Realm,
        site: &WaySite,
        receiver: Value,
        selector: u32,
        code: &'static Code,
    ) -> Option<Value> {
        sole_method_missed(cx, site, receiver, selector, code)
            .filter(|method| method.runs(code))
            .map(|method| *method)
    }
    receiver.as_object()?;
    match site.held_method(receiver) {
        None => missed(cx, site, receiver, selector, code),
        found => found,
    }
}

#[cold]
#[inline(never)]
fn sole_method_missed(
    cx: &mut Realm,
    site: &WaySite,
    receiver: Value,
    selector: u32,
    code: &'static Code,
) -> Option<Callee> {
    let Some(method) = site.name().inherited(receiver, selector, Role::Method) else {
        let inherited =
            receiver.as_object().and_then(|it| site.learn_inherited(cx, it, selector, Role::Method));
        return inherited.or_else(|| site.name().read_quietly(cx, receiver)).map(Callee::of);
    };
    if method.runs(code) && (site.is_due() || site.shape().get() == 0) {
        site.hold_method(cx, receiver.known_object(), method.value);
    }
    Some(method)
}
