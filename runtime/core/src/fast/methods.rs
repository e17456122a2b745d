//! Finding a method whose code has been inlined, with one check of the receiver's shape.
//!
//! Each inlined function gets a *way*: a site that only an inherited closure of that function fills.

use super::is_closure_of;
use crate::cache::{Dispatch, Load, PropertySite, Way};
use crate::site::{LoadSite, MethodSite, WaySite};
use crate::{Callee, Code, Realm, Role, Value};

const NO_WAY: i32 = -1;

/// A method, with the position of the way that held it.
#[derive(Clone, Copy)]
pub struct Method {
    value: Value,
    way: i32,
}

impl Method {
    pub const EMPTY: Method = Method { value: Value::UNDEFINED, way: NO_WAY };
}

/// Tries each way, and then the site that takes every other method.
#[macro_export]
macro_rules! find_method {
    ($cx:ident, $site:expr, $receiver:expr, $($position:literal: $way:expr => $code:path),+) => {
        $(if let found @ ::core::option::Option::Some(_) = $crate::fast::method_in_way($way, $receiver, $position) {
            found
        } else)+ {
            $crate::fast::cold_path();
            $crate::fast::method_outside_ways(match $crate::fast::cached_method($site, $receiver) {
                ::core::option::Option::None => $crate::fast::method_missed($cx, $site, $receiver, &[$(($way, &$code)),+]),
                found => found,
            })
        }
    };
}

#[inline(always)]
pub fn method_in_way(way: &WaySite, receiver: Value, position: i32) -> Option<Method> {
    way.held_method(receiver).map(|value| Method { value, way: position })
}

#[inline(always)]
pub fn method_outside_ways(found: Option<Value>) -> Option<Method> {
    found.map(|value| Method { value, way: NO_WAY })
}

#[inline(always)]
pub fn cached_method(site: &MethodSite, receiver: Value) -> Option<Value> {
    site.cached_method(receiver)
}

#[cold]
#[inline(never)]
pub fn method_missed(cx: &mut Realm, site: &MethodSite, receiver: Value, ways: &[Way]) -> Option<Value> {
    site.load_from_table(cx, receiver, true).or_else(|| site.learn_method(cx, receiver, ways))
}

/// Finds a method through the shape of its receiver. `codes` stand in for the ways.
#[inline(always)]
pub fn dispatch<const N: usize>(
    cx: &mut Realm,
    site: &LoadSite,
    receiver: Value,
    selector: u32,
    codes: [&'static Code; N],
) -> Option<Method> {
    let callee = match site.name().inherited(receiver, selector, Role::Method) {
        Some(callee) => callee,
        None => dispatch_missed(cx, site, receiver, selector)?,
    };
    let way = codes.into_iter().position(|code| callee.runs(code)).unwrap_or(N);
    Some(Method { value: *callee, way: way as i32 })
}

#[cold]
#[inline(never)]
fn dispatch_missed(cx: &mut Realm, site: &LoadSite, receiver: Value, selector: u32) -> Option<Callee> {
    let learn = || site.learn_inherited(cx, receiver.as_object()?, selector, Role::Method);
    site.cached(receiver).or_else(learn).or_else(|| site.missed_quietly(cx, receiver)).map(Callee::of)
}

#[inline(always)]
pub fn method_value(method: Method) -> Value {
    method.value
}

/// Whether the method is a closure of `code`, whose way is at `position`.
#[inline(always)]
pub fn is_method(method: Method, position: i32, code: &'static Code) -> bool {
    method.way == position || method.way == NO_WAY && is_closure_of(method.value, code)
}
