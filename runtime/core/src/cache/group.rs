//! Sites that read several properties of one object behind a single check of its shape.
//!
//! The site holds a slot number for each name. For an object of another shape, or with a property
//! that is missing or inherited, the values are gathered into a scratch array at those same
//! positions, so the reads that follow need no check of their own.

use std::cell::Cell;
use std::ptr::NonNull;

use super::{Action, Entry, Site};
use crate::{Key, Object, Realm, ToKey, Value};

/// The most names in a group.
const GROUP_SIZE: usize = 6;
const MOST_RECIPES: usize = 12;
/// In [`Site::room`]: this is a group, whose slot numbers must outlast a flush.
pub(super) const GROUP: u8 = u8::MAX;

pub(crate) struct Group {
    keys: Vec<Key>,
    /// The collector need not see these, as the object and its prototypes hold them too.
    scratch: Vec<Value>,
    /// For the shapes met since this flush.
    recipes: Vec<Recipe>,
    flushes: u64,
}

/// Where objects of one shape have each of a group's properties.
#[derive(Clone, Copy)]
struct Recipe {
    shape: usize,
    entries: [Entry; GROUP_SIZE],
    /// Their slots, if all are own data properties.
    own_slots: Option<[u16; GROUP_SIZE]>,
}

/// The values of a group. They are valid until a script runs or a named property is assigned.
#[derive(Clone, Copy)]
pub struct Fields {
    values: *mut Value,
    site: *const Site,
}

impl Fields {
    pub const EMPTY: Fields = Fields { values: std::ptr::null_mut(), site: std::ptr::null() };

    /// `position` must be that of one of the site's names.
    #[inline(always)]
    pub(crate) fn get(self, position: usize) -> Value {
        // SAFETY: the guard that made this filled or checked a slot for each of the site's names.
        unsafe { self.slot(position).read() }
    }

    /// As `get`, and only for a group from [`Site::own_fields`]. The caller sees to the barrier.
    #[inline(always)]
    pub(crate) fn set(self, position: usize, value: Value) {
        // SAFETY: that guard gives the object's own slots, and has checked that these are writable.
        unsafe { self.slot(position).write(value) }
    }

    #[inline(always)]
    fn slot(self, position: usize) -> *mut Value {
        // SAFETY: sites live as long as their realm.
        self.values.wrapping_add(unsafe { (*(*self.site).group_slots().as_ptr())[position] }.into())
    }
}

impl Site {
    #[inline(always)]
    fn group_slots(&self) -> &Cell<[u16; GROUP_SIZE]> {
        // SAFETY: `target` and `slot` are twelve adjacent bytes of cells, which a group uses for nothing else.
        unsafe { &*std::ptr::from_ref(self).byte_add(std::mem::offset_of!(Site, target)).cast() }
    }

    /// The site's name is its property names, with NUL between them.
    #[inline(always)]
    pub(crate) fn fields(&self, cx: &mut Realm, receiver: Value) -> Option<Fields> {
        let values = match self.matching(receiver) {
            Some(object) => object.cell().slots.get(),
            None => self.group_missed(cx, receiver)?.as_ptr(),
        };
        Some(Fields { values, site: self })
    }

    /// As `fields`, for properties that are assigned too. It fails unless all are the object's own.
    #[inline(always)]
    pub(crate) fn own_fields(&self, cx: &mut Realm, receiver: Value) -> Option<Fields> {
        let object = self.matching(receiver).or_else(|| self.own_group_missed(cx, receiver))?;
        Some(Fields { values: object.cell().slots.get(), site: self })
    }

    #[cold]
    #[inline(never)]
    fn own_group_missed(&self, cx: &mut Realm, receiver: Value) -> Option<Object> {
        let (index, object) = (self.group_index(cx), receiver.as_object()?);
        object.materialize(cx);
        let mut slots = [0; GROUP_SIZE];
        for (position, slot) in slots.iter_mut().enumerate().take(cx.caches.groups[index].keys.len()) {
            let key = cx.caches.groups[index].keys[position];
            let entry = object.store_entry(cx, key).ok()?.filter(|entry| entry.action == Action::Slot)?;
            *slot = entry.slot.try_into().ok()?;
        }
        self.group_slots().set(slots);
        self.shape.set(object.shape().address());
        self.enlist(cx);
        Some(object)
    }

    #[inline(always)]
    fn group_index(&self, cx: &mut Realm) -> usize {
        self.atom.get().and_then(Value::as_int).map_or_else(|| self.new_group(cx), |index| index as usize)
    }

    #[cold]
    #[inline(never)]
    fn group_missed(&self, cx: &mut Realm, receiver: Value) -> Option<NonNull<Value>> {
        let index = self.group_index(cx);
        let object = receiver.as_object().or_else(|| cx.primitive_prototype(receiver))?;
        let (shape, flushes, group) =
            (object.shape().address(), cx.caches.flushes, &mut cx.caches.groups[index]);
        if std::mem::replace(&mut group.flushes, flushes) != flushes {
            group.recipes.clear();
        }
        let Some(recipe) = group.recipes.iter().find(|recipe| recipe.shape == shape) else {
            return self.learn_group(cx, index, object, receiver);
        };
        if let Some(slots) = recipe.own_slots.filter(|_| receiver.is_object()) {
            let is_due = self.wants(&recipe.entries[0]);
            if is_due || self.group_slots().get() == slots {
                if is_due {
                    self.group_slots().set(slots);
                    self.shape.set(shape);
                    self.enlist(cx);
                }
                return NonNull::new(object.cell().slots.get());
            }
        }
        let values = recipe.entries[..group.keys.len()].iter().map(|entry| {
            if entry.action == Action::Slot { entry.slot_value(object) } else { Value::UNDEFINED }
        });
        self.scatter(&mut group.scratch, values)
    }

    /// Puts values where the site's slot numbers lead.
    #[inline(always)]
    fn scatter(
        &self,
        scratch: &mut Vec<Value>,
        values: impl Iterator<Item = Value>,
    ) -> Option<NonNull<Value>> {
        for (slot, value) in self.group_slots().get().into_iter().map(usize::from).zip(values) {
            if slot >= scratch.len() {
                scratch.resize(slot + 1, Value::UNDEFINED);
            }
            scratch[slot] = value;
        }
        NonNull::new(scratch.as_mut_ptr())
    }

    #[cold]
    fn new_group(&self, cx: &mut Realm) -> usize {
        let keys: Vec<Key> = self.name.split('\0').take(GROUP_SIZE).map(|name| name.to_key(cx)).collect();
        self.group_slots().set(std::array::from_fn(|position| position as u16));
        cx.caches.groups.push(Group {
            keys,
            scratch: vec![Value::UNDEFINED; GROUP_SIZE],
            recipes: Vec::new(),
            flushes: 0,
        });
        self.room.set(GROUP);
        self.atom.set(Some((cx.caches.groups.len() - 1).into()));
        cx.caches.groups.len() - 1
    }

    #[inline(never)]
    fn learn_group(
        &self,
        cx: &mut Realm,
        index: usize,
        object: Object,
        receiver: Value,
    ) -> Option<NonNull<Value>> {
        let (count, shape, flushes) =
            (cx.caches.groups[index].keys.len(), object.shape().address(), cx.caches.flushes);
        let (mut values, mut entries) = ([Value::UNDEFINED; GROUP_SIZE], [Entry::default(); GROUP_SIZE]);
        for position in 0..count {
            let key = cx.caches.groups[index].keys[position];
            entries[position] = object.load_entry(cx, key).ok()??;
            values[position] = entries[position].load_quietly(cx, object, receiver)?;
        }
        // Finding a lazy property may have changed the shape, or collected.
        let is_current = object.shape().address() == shape && cx.caches.flushes == flushes;
        let group = &mut cx.caches.groups[index];
        let is_lasting =
            entries[..count].iter().all(|entry| entry.cacheable && entry.action != Action::Accessor);
        if is_current && is_lasting && group.recipes.len() < MOST_RECIPES {
            let is_own = entries.iter().all(|entry| {
                entry.action == Action::Slot && entry.target == 0 && entry.slot <= u16::MAX.into()
            });
            group.recipes.push(Recipe {
                shape,
                entries,
                own_slots: is_own.then(|| entries.map(|entry| entry.slot as u16)),
            });
        }
        self.scatter(&mut group.scratch, values.into_iter().take(count))
    }
}
