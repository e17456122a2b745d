//! The fields of objects whose layouts are predicted. Each `slot` must be one of the record's layout.

use crate::heap::state;
use crate::site::{DefineSite, InheritedSite, PrivateSite, StoreSite};
use crate::{LayoutRef, Layouts, Realm, Record, Value};

#[inline(always)]
pub fn record(value: Value, (layouts, layout): (Layouts, LayoutRef)) -> Record {
    value.record(layouts, layout)
}

/// As `record`, but it fails unless the value has the layout.
#[inline(always)]
pub fn expect_record(value: Value, (layouts, layout): (Layouts, LayoutRef)) -> Option<Record> {
    match value.as_object() {
        Some(object) if layouts.covers(layout, object) => Some(Record::of(object)),
        _ => None,
    }
}

#[inline(always)]
pub fn private(record: Record, name: Value, (layouts, layout): (Layouts, LayoutRef), slot: u32) -> Record {
    record.private(layouts, layout, slot, name)
}

/// Fails unless the field is there.
#[inline(always)]
pub fn field(_: &Realm, record: Record, slot: u32) -> Option<Value> {
    let value = record.slot(slot).get();
    if value.is_empty() {
        crate::platform::keep_branch();
        return None;
    }
    Some(value)
}

#[inline(always)]
pub fn get_field(cx: &mut Realm, site: &InheritedSite, record: Record, slot: u32) -> Option<Value> {
    #[cold]
    #[inline(never)]
    fn missed(cx: &mut Realm, site: &InheritedSite, receiver: Value) -> Option<Value> {
        super::get_inherited(cx, site, receiver)
    }
    match record.try_get(cx, slot) {
        None => missed(cx, site, record.receiver()),
        found => found,
    }
}

#[cold]
#[inline(never)]
fn set_missed(cx: &mut Realm, site: &StoreSite, receiver: Value, value: Value) -> Option<()> {
    site.learn_addition(cx, receiver);
    super::set(cx, site, receiver, value)
}

#[inline(always)]
pub fn set_field(cx: &mut Realm, site: &StoreSite, record: Record, value: Value, slot: u32) -> Option<()> {
    if record.try_set(cx, slot, value) { Some(()) } else { set_missed(cx, site, record.receiver(), value) }
}

/// As `set_field`, for a value that is not in the heap.
#[inline(always)]
pub fn set_plain_field(
    cx: &mut Realm,
    site: &StoreSite,
    record: Record,
    value: Value,
    slot: u32,
) -> Option<()> {
    if record.try_replace(slot, value, state::GUARDED) {
        return Some(());
    }
    set_missed(cx, site, record.receiver(), value)
}

/// As `set_field`, for a field that a guard has shown to be there.
#[inline(always)]
pub fn overwrite_field(
    cx: &mut Realm,
    site: &StoreSite,
    record: Record,
    value: Value,
    slot: u32,
) -> Option<()> {
    overwrite(cx, site, record, value, slot, state::OLD | state::GUARDED)
}

#[inline(always)]
pub fn overwrite_plain_field(
    cx: &mut Realm,
    site: &StoreSite,
    record: Record,
    value: Value,
    slot: u32,
) -> Option<()> {
    overwrite(cx, site, record, value, slot, state::GUARDED)
}

#[inline(always)]
fn overwrite(
    cx: &mut Realm,
    site: &StoreSite,
    record: Record,
    value: Value,
    slot: u32,
    forbidden_states: u8,
) -> Option<()> {
    if record.has_state(forbidden_states) {
        return set_missed(cx, site, record.receiver(), value);
    }
    record.slot(slot).set(value);
    Some(())
}

/// As `set_field`, where the field may well be new.
#[inline(always)]
pub fn init_field(cx: &mut Realm, site: &StoreSite, record: Record, value: Value, slot: u32) -> Option<()> {
    if record.try_add(slot, value) { Some(()) } else { set_field(cx, site, record, value, slot) }
}

#[inline(always)]
pub fn define_field(
    cx: &mut Realm,
    site: &DefineSite,
    record: Record,
    key: Value,
    value: Value,
    slot: u32,
) -> Option<()> {
    #[cold]
    #[inline(never)]
    fn missed(cx: &mut Realm, site: &DefineSite, receiver: Value, key: Value, value: Value) -> Option<()> {
        super::define(cx, site, receiver, key, value)
    }
    if record.try_define(cx, slot, key, value) {
        Some(())
    } else {
        missed(cx, site, record.receiver(), key, value)
    }
}

#[inline(always)]
pub fn get_private_field(
    cx: &mut Realm,
    site: &PrivateSite,
    record: Record,
    name: Value,
    slot: u32,
) -> Option<Value> {
    #[cold]
    #[inline(never)]
    fn missed(cx: &mut Realm, site: &PrivateSite, receiver: Value, name: Value) -> Option<Value> {
        super::get_private(cx, site, receiver, name)
    }
    match record.try_get(cx, slot) {
        None => missed(cx, site, record.receiver(), name),
        found => found,
    }
}

#[inline(always)]
pub fn set_private_field(
    cx: &mut Realm,
    site: &PrivateSite,
    record: Record,
    name: Value,
    value: Value,
    slot: u32,
) -> Option<()> {
    #[cold]
    #[inline(never)]
    fn missed(cx: &mut Realm, site: &PrivateSite, receiver: Value, name: Value, value: Value) -> Option<()> {
        super::set_private(cx, site, receiver, name, value)
    }
    if record.try_set(cx, slot, value) { Some(()) } else { missed(cx, site, record.receiver(), name, value) }
}
