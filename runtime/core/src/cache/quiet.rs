//! Cache misses for specialised code, which gives up where generic code would run a script or throw.

use super::{Access, Action, CONSTANT, Entry, Site};
use crate::fast::is_closure_of;
use crate::heap::CellRef;
use crate::{Attributes, Code, Key, Object, Realm, Result, Units, Value};

/// The built-in getters that only read their receiver.
const QUIET_GETTERS: [&str; 5] = ["get length", "get size", "get byteLength", "get byteOffset", "get buffer"];

/// A site for inherited closures of one function.
pub type Way<'a> = (&'a Site, &'static Code);

impl Realm {
    /// Runs `work` out of line, and forgets anything that it throws.
    #[cold]
    #[inline(never)]
    fn quietly<T>(&mut self, work: impl FnOnce(&mut Realm) -> Result<Option<T>>) -> Option<T> {
        work(self).ok().flatten()
    }
}

impl Entry {
    #[inline(always)]
    pub(super) fn load_quietly(&self, cx: &mut Realm, object: Object, receiver: Value) -> Option<Value> {
        match self.action {
            Action::Slot => Some(self.slot_value(object)),
            Action::Accessor => call_quiet_getter(cx, self.slot_value(object).scope().get(0), receiver),
            Action::Binding => Some(self.bound_value()),
            Action::Missing | Action::Add => Some(Value::UNDEFINED),
        }
    }
}

impl Site {
    #[inline(always)]
    pub(super) fn quiet_entry(&self, cx: &mut Realm, object: Object) -> Option<Entry> {
        let known = self
            .atom
            .get()
            .and_then(|atom| cx.caches.table.find(object.shape().address(), Key::decode(atom), Access::Load));
        known.copied().or_else(|| {
            cx.quietly(|cx| {
                let key = self.key(cx);
                object.load_entry(cx, key)
            })
        })
    }

    /// The object whose shape decides a load, and the entry for that shape.
    #[inline(always)]
    fn quiet_lookup(&self, cx: &mut Realm, receiver: Value) -> Option<(Object, Entry)> {
        let object = receiver.as_object().or_else(|| cx.primitive_prototype(receiver))?;
        Some((object, self.quiet_entry(cx, object)?))
    }

    /// Not for a string's `length`.
    #[cold]
    #[inline(never)]
    pub(crate) fn load_own_quietly(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        self.load_from_table(cx, receiver, false).or_else(|| self.learn_quietly(cx, receiver, false))
    }

    #[inline(never)]
    fn learn_quietly(&self, cx: &mut Realm, receiver: Value, takes_inherited: bool) -> Option<Value> {
        let (object, entry) = self.quiet_lookup(cx, receiver)?;
        if receiver.is_object() {
            self.learn_load(cx, &entry, takes_inherited);
        }
        entry.load_quietly(cx, object, receiver)
    }

    /// The quick case of a site that holds an inherited method itself, or the slot of an own one.
    #[inline(always)]
    pub(crate) fn cached_method(&self, receiver: Value) -> Option<Value> {
        let object = self.matching(receiver)?;
        Some(match self.target.get() {
            // SAFETY: the shape has this slot.
            0 => unsafe { object.direct_slot(self.slot.get()) },
            method => Value::from_bits(method as u64),
        })
    }

    /// The quick case of a [`Way`].
    #[inline(always)]
    pub(crate) fn held_method(&self, receiver: Value) -> Option<Value> {
        self.matching(receiver).map(|_| Value::from_bits(self.target.get() as u64))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn load_method_quietly(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        self.load_from_table(cx, receiver, true).or_else(|| self.learn_method(cx, receiver, &[]))
    }

    #[inline(never)]
    pub(crate) fn learn_method(&self, cx: &mut Realm, receiver: Value, ways: &[Way]) -> Option<Value> {
        let (object, entry) = self.quiet_lookup(cx, receiver)?;
        let method = entry.load_quietly(cx, object, receiver)?;
        let is_stable = entry.target != cx.global_object().0.address() && method.is_object();
        let suits =
            |(way, code): &&Way| entry.target != 0 && way.shape.get() == 0 && is_closure_of(method, code);
        let site = ways.iter().find(suits).map_or(self, |(way, _)| way);
        // The site holds an inherited method itself, wherever its slot is.
        let entry = Entry { overflows: entry.overflows && entry.target == 0, ..entry };
        if entry.action == Action::Slot && receiver.is_object() && is_stable && site.wants(&entry) {
            if entry.target != 0 {
                self.hold_constant(cx, Object(CellRef::at(entry.target)))?;
                // That may have flushed, after which a new lookup must set the watches again.
                self.quiet_entry(cx, object)?;
            }
            site.fill(cx, &entry, if entry.target == 0 { 0 } else { method.bits() as usize }, 0);
        } else if entry.action == Action::Missing && receiver.is_object() && self.wants(&entry) {
            self.fill(cx, &entry, method.bits() as usize, 0);
        }
        Some(method)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn load_any_quietly(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        self.load_from_table(cx, receiver, true).or_else(|| self.learn_quietly(cx, receiver, true))
    }

    /// The value of an object's property, unless that takes a getter, which would care about its receiver.
    #[inline(always)]
    pub fn load_data(&self, cx: &mut Realm, object: Value) -> Option<Value> {
        self.cached_any(object).or_else(|| self.learn_data(cx, object))
    }

    #[cold]
    #[inline(never)]
    fn learn_data(&self, cx: &mut Realm, object: Value) -> Option<Value> {
        let object = object.as_object()?;
        let entry = self.quiet_entry(cx, object).filter(Entry::reads_slot)?;
        self.learn_load(cx, &entry, true);
        Some(entry.slot_value(object))
    }

    /// The getter and setter of the property, as a record, for a site that only accessors fill.
    #[inline(always)]
    pub(crate) fn accessors(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        self.cached_any(receiver).or_else(|| self.learn_accessors(cx, receiver))
    }

    #[cold]
    #[inline(never)]
    fn learn_accessors(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        let object = receiver.as_object()?;
        let entry = self.quiet_entry(cx, object).filter(|entry| entry.action == Action::Accessor)?;
        if self.wants(&entry) {
            self.fill(cx, &entry, entry.target, 0);
        }
        Some(entry.slot_value(object))
    }

    /// The `length` of a typed array that inherits the built-in getter. A site for `length` holds only own
    /// entries, which leaves its `target` free for the shape of such an array.
    #[inline(always)]
    pub(crate) fn typed_length(&self, cx: &mut Realm, receiver: Value) -> Option<Value> {
        let array = receiver.as_object()?.as_typed_array()?;
        if array.object().shape().address() != self.target.get() {
            self.learn_typed_length(cx, array.object())?;
        }
        Some(array.length(cx).unwrap_or(0).into())
    }

    #[cold]
    #[inline(never)]
    fn learn_typed_length(&self, cx: &mut Realm, array: Object) -> Option<()> {
        let is_inherited_getter =
            |entry: &Entry| entry.action == Action::Accessor && entry.target != 0 && entry.cacheable;
        let entry = self.quiet_entry(cx, array).filter(is_inherited_getter)?;
        built_in_name(entry.slot_value(array).scope().get(0)).filter(|name| name.is("get length"))?;
        self.hold_constant(cx, Object(CellRef::at(entry.target)))?;
        self.quiet_entry(cx, array).filter(is_inherited_getter)?;
        self.target.set(array.shape().address());
        self.enlist(cx);
        Some(())
    }

    /// Makes sure that assigning to this site's property of a watched object flushes the caches.
    pub(super) fn hold_constant(&self, cx: &mut Realm, holder: Object) -> Option<()> {
        let key = self.key(cx);
        let (header, shape) = (key.cell()?.header(), holder.shape());
        header.set_flag(CONSTANT, true);
        if shape.dictionary.take_cached_stores(shape.find(key)?.slot) {
            // It counts against the name, or a busy slot that shares its bit could flush without end.
            header.small.set(header.small.get().saturating_add(1));
            cx.caches.flush();
        }
        Some(())
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn store_quietly(&self, cx: &mut Realm, receiver: Value, value: Value) -> Option<()> {
        let (object, key) = (receiver.as_object()?, self.key(cx));
        let entry = object.store_entry(cx, key).ok()?.filter(|entry| entry.action != Action::Accessor)?;
        self.learn_store(cx, &entry);
        entry.store(cx, object, value).ok()?.then_some(())
    }

    /// A store at a site that only existing slots fill. The caller sees to the barrier.
    #[inline(always)]
    pub(crate) fn replace(&self, cx: &mut Realm, receiver: Value, value: Value) -> Option<()> {
        let Some(object) = self.matching(receiver) else { return self.replace_missed(cx, receiver, value) };
        // SAFETY: the shape has this slot.
        unsafe { object.direct_slots().add(self.slot.get() as usize).write(value) };
        Some(())
    }

    #[cold]
    #[inline(never)]
    fn replace_missed(&self, cx: &mut Realm, receiver: Value, value: Value) -> Option<()> {
        let (object, key) = (receiver.as_object()?, self.key(cx));
        let entry = object.store_entry(cx, key).ok()?.filter(|entry| entry.action == Action::Slot)?;
        self.learn_store(cx, &entry);
        object.store_slot(cx, entry.slot, value);
        Some(())
    }

    /// The address of a global variable's slot.
    #[cold]
    #[inline(never)]
    pub(crate) fn find_global(&self, cx: &mut Realm, is_store: bool) -> Option<usize> {
        cx.quietly(|cx| {
            let name = self.key(cx);
            cx.global_object().find_filled_slot(cx, name)?;
            self.cache_global(cx, name, |attributes| {
                !is_store || attributes.writable() && !attributes.has(Attributes::BUILT_IN)
            });
            Ok(Some(self.target.get()).filter(|&address| address != 0))
        })
    }
}

fn built_in_name(getter: Value) -> Option<Units<'static>> {
    getter.as_object()?.native().filter(|spec| spec.source.is_none())?.name.flat_units()
}

pub(crate) fn is_quiet_getter(getter: Value) -> bool {
    built_in_name(getter).is_some_and(|name| QUIET_GETTERS.iter().any(|quiet| name.is(quiet)))
}

#[inline(never)]
fn call_quiet_getter(cx: &mut Realm, getter: Value, receiver: Value) -> Option<Value> {
    is_quiet_getter(getter).then(|| getter.call(cx, receiver, &[]).ok())?
}
