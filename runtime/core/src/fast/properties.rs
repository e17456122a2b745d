//! Named properties and global variables.

use crate::cache::Load;
use crate::heap::Kind;
use crate::site::{
    AccessorSite, ConstantSite, DefineSite, GlobalSite, InheritedSite, LengthSite, LoadSite, MethodSite,
    PrivateSite, ReplaceSite, SetGlobalSite, StoreSite,
};
use crate::{Realm, Value};

#[inline(always)]
pub fn get(cx: &mut Realm, site: &LoadSite, receiver: Value) -> Option<Value> {
    site.cached(receiver).or_else(|| site.missed_quietly(cx, receiver))
}

/// As `get`, for a property that may be inherited.
#[inline(always)]
pub fn get_inherited(cx: &mut Realm, site: &InheritedSite, receiver: Value) -> Option<Value> {
    site.cached(receiver).or_else(|| site.missed_quietly(cx, receiver))
}

#[inline(always)]
pub fn get_method(cx: &mut Realm, site: &MethodSite, receiver: Value) -> Option<Value> {
    site.cached_method(receiver).or_else(|| site.load_method_quietly(cx, receiver))
}

/// The property's getter (0) or setter (1), or `undefined` if it has none.
#[inline(always)]
pub fn accessor(cx: &mut Realm, site: &AccessorSite, receiver: Value, half: i32) -> Value {
    site.accessors(cx, receiver).map_or(Value::UNDEFINED, |record| record.scope().get(half.cast_unsigned()))
}

/// A method of a string, cached as a property of `String.prototype`.
#[inline(always)]
pub fn get_string_method(cx: &mut Realm, site: &LoadSite, receiver: Value) -> Option<Value> {
    let prototype = cx.common.primitive_prototypes[0].filter(|_| receiver.is_string());
    prototype
        .and_then(|prototype| site.cached(prototype.into()))
        .or_else(|| string_method_missed(cx, site, receiver))
}

#[cold]
#[inline(never)]
fn string_method_missed(cx: &mut Realm, site: &LoadSite, receiver: Value) -> Option<Value> {
    let method = site.missed_quietly(cx, receiver)?;
    if let Some(prototype) = cx.common.primitive_prototypes[0].filter(|_| receiver.is_string()) {
        site.missed_quietly(cx, prototype.into());
    }
    Some(method)
}

#[inline(always)]
pub fn length(cx: &mut Realm, site: &LengthSite, receiver: Value) -> Option<Value> {
    match (receiver.as_object(), receiver.as_string()) {
        (Some(array), _) if array.kind() == Kind::Array => Some(Value::int(array.list_len().cast_signed())),
        (_, Some(string)) => Some(Value::int(string.len() as i32)),
        _ => site.cached(receiver).or_else(|| length_missed(cx, site, receiver)),
    }
}

/// As `length`, for what is probably an array. It fails unless that is an int32 and not negative.
#[inline(always)]
pub fn array_length(cx: &mut Realm, site: &LengthSite, receiver: Value) -> Option<i32> {
    Some(match receiver.as_object() {
        Some(array) if array.kind() == Kind::Array => array.list_len().cast_signed(),
        _ => other_length(cx, site, receiver)?,
    })
}

#[inline(always)]
pub fn string_length(string: Value) -> Option<i32> {
    string.as_string().map(|string| string.len() as i32)
}

#[inline]
pub fn typed_length(cx: &mut Realm, site: &LengthSite, array: Value) -> Option<i32> {
    site.typed_length(cx, array)?.as_int()
}

#[cold]
#[inline(never)]
fn other_length(cx: &mut Realm, site: &LengthSite, receiver: Value) -> Option<i32> {
    super::int(length(cx, site, receiver)?).filter(|&length| length >= 0)
}

#[cold]
#[inline(never)]
fn length_missed(cx: &mut Realm, site: &LengthSite, receiver: Value) -> Option<Value> {
    let known =
        receiver.as_object()?.array_length().map(Value::from).or_else(|| site.typed_length(cx, receiver));
    known.or_else(|| site.missed_quietly(cx, receiver))
}

#[inline(always)]
pub fn set(cx: &mut Realm, site: &StoreSite, receiver: Value, value: Value) -> Option<()> {
    if site.cached_store(receiver, value, true) { Some(()) } else { site.store_quietly(cx, receiver, value) }
}

/// As `set`, for a value that is not in the heap.
#[inline(always)]
pub fn set_plain(cx: &mut Realm, site: &StoreSite, receiver: Value, value: Value) -> Option<()> {
    if site.cached_store(receiver, value, false) { Some(()) } else { site.store_quietly(cx, receiver, value) }
}

/// As `set`, but it fails unless the receiver has the property already.
#[inline(always)]
pub fn replace(cx: &mut Realm, site: &ReplaceSite, receiver: Value, value: Value) -> Option<()> {
    replace_plain(cx, site, receiver, value).map(|()| cx.heap.barrier(receiver.known_object().0))
}

#[inline(always)]
pub fn replace_plain(cx: &mut Realm, site: &ReplaceSite, receiver: Value, value: Value) -> Option<()> {
    site.replace(cx, receiver, value)
}

/// Defines a public or private field of a class.
#[inline(always)]
pub fn define(cx: &mut Realm, site: &DefineSite, receiver: Value, key: Value, value: Value) -> Option<()> {
    site.add_field(cx, receiver, key, value).then_some(())
}

#[inline(always)]
pub fn get_private(cx: &mut Realm, site: &PrivateSite, receiver: Value, name: Value) -> Option<Value> {
    site.load_private(cx, receiver, name)
}

#[inline(always)]
pub fn set_private(
    cx: &mut Realm,
    site: &PrivateSite,
    receiver: Value,
    name: Value,
    value: Value,
) -> Option<()> {
    site.store_private(cx, receiver, name, value).then_some(())
}

#[inline(always)]
pub fn global(cx: &mut Realm, site: &GlobalSite) -> Option<Value> {
    site.load_quietly(cx)
}

#[inline(always)]
pub fn set_global(cx: &mut Realm, site: &SetGlobalSite, value: Value) -> Option<()> {
    site.store_quietly(cx, value)
}

/// The site is for `prototype`.
#[inline(always)]
pub fn instance_of(cx: &mut Realm, site: &ConstantSite, candidate: Value, target: Value) -> Option<bool> {
    #[cold]
    #[inline(never)]
    fn missed(cx: &mut Realm, site: &ConstantSite, target: Value) -> Option<Value> {
        target.as_object().filter(|function| function.has_plain_instanceof(cx))?;
        get_constant(cx, site, target)
    }
    let prototype = match site.cached_constant(target) {
        Some(prototype) if !cx.caches.instanceof_is_custom => prototype,
        _ => missed(cx, site, target)?,
    };
    let Some(mut link) = candidate.as_object() else { return Some(false) };
    loop {
        match link.stored_prototype() {
            Some(next) if Value::from(next) == prototype => return Some(true),
            Some(next) => link = next,
            None => return (prototype.is_object() && !link.is_proxy()).then_some(false),
        }
    }
}

/// As `get`, for a property that is set once on one object.
#[inline(always)]
pub fn get_constant(cx: &mut Realm, site: &ConstantSite, receiver: Value) -> Option<Value> {
    match site.cached_constant(receiver) {
        None => constant_missed(cx, site, receiver),
        found => found,
    }
}

#[cold]
#[inline(never)]
pub(super) fn constant_missed(cx: &mut Realm, site: &ConstantSite, receiver: Value) -> Option<Value> {
    site.learn_constant(cx, receiver).or_else(|| site.name.read_quietly(cx, receiver))
}
