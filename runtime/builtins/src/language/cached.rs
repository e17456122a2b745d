//! The operations on fields again, with a cache. Emitted code calls these where it may be hot.

use jsmelt_core::site::{DefineSite, InheritedSite, PrivateSite};
use jsmelt_core::{Realm, Result, Value};

use super::DONE;

#[inline(always)]
pub fn define_field(
    cx: &mut Realm,
    site: &DefineSite,
    object: Value,
    key: Value,
    value: Value,
) -> Result<Value> {
    if site.add_field(cx, object, key, value) { DONE } else { super::define_field(cx, object, key, value) }
}

#[inline(always)]
pub fn define_private(
    cx: &mut Realm,
    site: &DefineSite,
    object: Value,
    name: Value,
    value: Value,
) -> Result<Value> {
    if site.add_field(cx, object, name, value) {
        DONE
    } else {
        super::define_private(cx, object, name, value)
    }
}

#[inline(always)]
pub fn get_private(cx: &mut Realm, site: &PrivateSite, object: Value, name: Value) -> Result<Value> {
    site.load_private(cx, object, name)
        .ok_or_else(|| super::classes::missing_private(cx, name, "read", "from"))
}

#[inline(always)]
pub fn set_private(
    cx: &mut Realm,
    site: &PrivateSite,
    object: Value,
    name: Value,
    value: Value,
) -> Result<Value> {
    if site.store_private(cx, object, name, value) {
        DONE
    } else {
        super::set_private(cx, object, name, value)
    }
}

/// The site is for `key`.
#[inline(always)]
pub fn super_get(
    cx: &mut Realm,
    site: &InheritedSite,
    base: Value,
    key: Value,
    this: Value,
) -> Result<Value> {
    site.load_data(cx, base).map_or_else(|| super::super_get(cx, base, key, this), Ok)
}
