//! Sites that read several properties of one object behind a single check of its shape.
//!
//! The site holds a slot number for each name. For an object of another shape, or with a property
//! that is missing or inherited, the values are gathered into a scratch array at those same
//! positions, so the reads that follow need no check of their own.

use std::cell::Cell;
use std::num::NonZeroU32;
use std::ptr::NonNull;

use jsmelt_abi::GROUP_SIZE;

use super::site::{ShapeAddress, ShapeSite, SiteNames, impl_site};
use super::{Access, Action, Caches, Entry};
use crate::{Key, Object, Realm, ToKey, Value};

#[repr(C)]
pub struct GroupSite {
    shape: ShapeAddress,
    /// They outlast a flush, as a [`Fields`] may.
    slots: Cell<[u16; GROUP_SIZE]>,
    /// Which of the realm's groups is this site's, counting from one.
    group: Cell<Option<NonZeroU32>>,
    misses: Cell<u8>,
    listed: Cell<bool>,
    names: SiteNames,
}

/// Only own, writable properties fill it.
#[repr(transparent)]
pub struct OwnGroupSite(GroupSite);

impl_site!(ShapeSite for GroupSite [shape]);

pub(crate) struct Group {
    keys: Vec<Key>,
    /// The collector need not see these, as the object and its prototypes hold them too.
    scratch: Vec<Value>,
}

/// The values of a group. They are valid until a script runs or a named property is assigned.
#[derive(Clone, Copy)]
pub struct Fields {
    values: *mut Value,
    site: *const GroupSite,
}

impl Fields {
    /// What a variable holds before its guard has run. It must never be read.
    #[inline(always)]
    pub fn placeholder(_: &Realm) -> Fields {
        Fields { values: std::ptr::null_mut(), site: std::ptr::null() }
    }

    /// `position` must be that of one of the site's names.
    #[inline(always)]
    pub(crate) fn get(self, position: usize) -> Value {
        // SAFETY: the guard that made this filled or checked a slot for each of the site's names.
        unsafe { self.slot(position).read() }
    }

    /// As `get`, and only for a group from an [`OwnGroupSite`]. The caller sees to the barrier.
    #[inline(always)]
    pub(crate) fn set(self, position: usize, value: Value) {
        // SAFETY: that guard gives the object's own slots, and has checked that these are writable.
        unsafe { self.slot(position).write(value) }
    }

    #[inline(always)]
    fn slot(self, position: usize) -> *mut Value {
        // SAFETY: sites live as long as their realm.
        self.values.wrapping_add(unsafe { (*(*self.site).slots.as_ptr())[position] }.into())
    }
}

impl GroupSite {
    #[inline(always)]
    pub(crate) fn fields(&self, cx: &mut Realm, receiver: Value) -> Option<Fields> {
        let values = match self.matching(receiver) {
            Some(object) => object.direct_slots(),
            None => self.group_missed(cx, receiver)?.as_ptr(),
        };
        Some(Fields { values, site: self })
    }

    #[inline(always)]
    fn group_index(&self, cx: &mut Realm) -> usize {
        self.known_index().unwrap_or_else(|| self.new_group(cx))
    }

    #[inline(always)]
    fn known_index(&self) -> Option<usize> {
        self.group.get().map(|group| group.get() as usize - 1)
    }

    #[cold]
    #[inline(never)]
    fn group_missed(&self, cx: &mut Realm, receiver: Value) -> Option<NonNull<Value>> {
        self.gather_from_table(cx, receiver).or_else(|| self.learn_group(cx, receiver))
    }

    /// The usual miss: the table knows every name, and the site has nothing to learn. Probing it for
    /// each name is quicker than a search among known shapes, whose branches cannot be predicted.
    #[inline(always)]
    fn gather_from_table(&self, cx: &mut Realm, receiver: Value) -> Option<NonNull<Value>> {
        let (object, Caches { groups, table, .. }) = (receiver.as_object()?, &mut cx.caches);
        let Group { keys, scratch } = groups.get_mut(self.known_index()?)?;
        let mut are_own = true;
        for (&key, slot) in keys.iter().zip(self.slots.as_array_of_cells()) {
            let entry = table.find(object.shape().address(), key, Access::Load)?;
            are_own &= entry.is_own_slot();
            *scratch.get_mut(usize::from(slot.get()))? = if entry.reads_slot() {
                entry.slot_value(object)
            } else {
                (entry.action == Action::Binding).then(|| entry.bound_value())?
            };
        }
        NonNull::new(scratch.as_mut_ptr()).filter(|_| !are_own || self.keeps_its_entry())
    }

    #[cold]
    fn new_group(&self, cx: &mut Realm) -> usize {
        let keys: Vec<Key> = self.names.iter().take(GROUP_SIZE).map(|name| name.to_key(cx)).collect();
        self.slots.set(std::array::from_fn(|position| position as u16));
        cx.caches.groups.push(Group { keys, scratch: vec![Value::UNDEFINED; GROUP_SIZE] });
        self.group.set(NonZeroU32::new(cx.caches.groups.len() as u32));
        cx.caches.groups.len() - 1
    }

    #[inline(never)]
    fn learn_group(&self, cx: &mut Realm, receiver: Value) -> Option<NonNull<Value>> {
        let index = self.group_index(cx);
        let object = receiver.as_object().or_else(|| cx.primitive_prototype(receiver))?;
        let (count, shape, flushes) =
            (cx.caches.groups[index].keys.len(), object.shape().address(), cx.caches.flushes);
        let (mut values, mut slots, mut are_own) = ([Value::UNDEFINED; GROUP_SIZE], [0; GROUP_SIZE], true);
        let mut entry = Entry::default();
        for position in 0..count {
            let key = cx.caches.groups[index].keys[position];
            entry = object.load_entry(cx, key).ok()??;
            values[position] = entry.load_quietly(cx, object, receiver)?;
            slots[position] = entry.slot as u16;
            are_own &= entry.cacheable && entry.is_own_slot() && entry.slot <= u16::MAX.into();
        }
        // Finding a lazy property may have changed the shape, or collected.
        let is_current = object.shape().address() == shape && cx.caches.flushes == flushes;
        if is_current && are_own && receiver.is_object() && self.wants(&entry) {
            self.learn_slots(cx, object, slots);
            return NonNull::new(object.direct_slots());
        }
        let scratch = &mut cx.caches.groups[index].scratch;
        for (slot, &value) in self.slots.get().into_iter().map(usize::from).zip(&values[..count]) {
            scratch.resize(scratch.len().max(slot + 1), Value::UNDEFINED);
            scratch[slot] = value;
        }
        NonNull::new(scratch.as_mut_ptr())
    }

    fn learn_slots(&self, cx: &mut Realm, object: Object, slots: [u16; GROUP_SIZE]) {
        self.slots.set(slots);
        self.fill_for(cx, object.shape().address());
    }
}

impl OwnGroupSite {
    /// It fails unless all of the properties are the object's own.
    #[inline(always)]
    pub(crate) fn own_fields(&self, cx: &mut Realm, receiver: Value) -> Option<Fields> {
        let object = self.0.matching(receiver).or_else(|| self.own_group_missed(cx, receiver))?;
        Some(Fields { values: object.direct_slots(), site: &self.0 })
    }

    #[cold]
    #[inline(never)]
    fn own_group_missed(&self, cx: &mut Realm, receiver: Value) -> Option<Object> {
        let (index, object) = (self.0.group_index(cx), receiver.as_object()?);
        object.materialize(cx);
        let mut slots = [0; GROUP_SIZE];
        for (position, slot) in slots.iter_mut().enumerate().take(cx.caches.groups[index].keys.len()) {
            let key = cx.caches.groups[index].keys[position];
            let entry = object.store_entry(cx, key).ok()?.filter(Entry::is_own_slot)?;
            *slot = entry.slot.try_into().ok()?;
        }
        self.0.learn_slots(cx, object, slots);
        Some(object)
    }
}
