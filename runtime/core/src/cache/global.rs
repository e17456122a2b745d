//! Global variables: the properties of the global object, and the lexical bindings in front of them.
//!
//! A site holds the address of its variable's slot. Both objects are scanned in every collection,
//! so a store needs no barrier.

use std::cell::Cell;
use std::ptr::NonNull;

use super::site::{Site, SiteName, impl_site};
use crate::{Attributes, Key, Object, Property, Realm, Result, Throw, Value};

impl Realm {
    pub fn global_object(&self) -> Object {
        self.common.global
    }

    pub fn has_global_lexical(&self, name: Key) -> bool {
        self.common.lexicals.shape().find(name).is_some()
    }

    /// Declares a global `let`, `const` or class, in its dead zone.
    pub fn declare_global_lexical(&mut self, name: Key, is_const: bool) {
        self.caches.flush();
        let attributes = Attributes::NONE.with(Attributes::WRITABLE, !is_const);
        self.common.lexicals.write_slot(self, name, Property::data(Value::EMPTY, attributes));
    }

    pub fn initialize_global_lexical(&mut self, name: Key, value: Value) {
        if let Some(found) = self.common.lexicals.shape().find(name) {
            self.common.lexicals.store_slot(self, found.slot, value);
        }
    }

    /// A missing variable throws, unless `for_typeof`.
    pub fn load_global(&mut self, name: Key, for_typeof: bool) -> Result<Value> {
        if let Some(binding) = self.global_lexical(name)? {
            return Ok(binding.value().unwrap_or_default());
        }
        let global = self.common.global;
        if for_typeof || global.has_property(self, name)? {
            global.get(self, name)
        } else {
            Err(self.not_defined(name))
        }
    }

    pub fn store_global(&mut self, name: Key, value: Value, strict: bool) -> Result<()> {
        let global = self.common.global;
        match self.global_lexical(name)? {
            Some(binding) if !binding.attributes.writable() => {
                return Err(self.type_error("Assignment to constant variable."));
            }
            Some(_) => self.initialize_global_lexical(name, value),
            None if strict && !global.has_property(self, name)? => return Err(self.not_defined(name)),
            None => Value::from(global).put(self, name, value, strict)?,
        }
        Ok(())
    }

    fn global_lexical(&mut self, name: Key) -> Result<Option<Property>> {
        let lexicals = self.common.lexicals;
        let binding = lexicals.shape().find(name).map(|found| lexicals.read_slot(found));
        if binding.and_then(Property::value).is_some_and(Value::is_empty) {
            let name = name.describe(self);
            return Err(self.uninitialized(&name));
        }
        Ok(binding)
    }

    #[cold]
    fn not_defined(&mut self, name: Key) -> Throw {
        let name = name.describe(self);
        self.reference_error(format_args!("{name} is not defined"))
    }
}

#[repr(C)]
pub struct GlobalSite {
    slot: Cell<Option<NonNull<Value>>>,
    listed: Cell<bool>,
    _padding: u64,
    name: SiteName,
}

/// Only a slot that can be assigned fills it.
#[repr(transparent)]
pub struct SetGlobalSite(GlobalSite);

impl_site!(Site for GlobalSite [slot]);

fn is_assignable(attributes: Attributes) -> bool {
    attributes.writable() && !attributes.has(Attributes::BUILT_IN)
}

impl GlobalSite {
    #[inline(always)]
    pub(crate) fn load(&self, cx: &mut Realm, line: u32, for_typeof: bool) -> Result<Value> {
        match self.slot.get() {
            None => self.missed(cx.at(line), for_typeof),
            // SAFETY: moving or removing a global slot flushes the site.
            Some(slot) => Ok(unsafe { slot.read() }),
        }
    }

    /// Runs no script.
    #[inline(always)]
    pub(crate) fn load_quietly(&self, cx: &mut Realm) -> Option<Value> {
        // SAFETY: as for `load`.
        self.slot.get().or_else(|| self.find(cx, false)).map(|slot| unsafe { slot.read() })
    }

    #[cold]
    #[inline(never)]
    fn missed(&self, cx: &mut Realm, for_typeof: bool) -> Result<Value> {
        let name = self.name.key(cx);
        let value = cx.load_global(name, for_typeof)?;
        self.learn(cx, name, |_| true);
        Ok(value)
    }

    #[cold]
    #[inline(never)]
    fn find(&self, cx: &mut Realm, is_store: bool) -> Option<NonNull<Value>> {
        cx.quietly(|cx| {
            let name = self.name.key(cx);
            cx.global_object().find_filled_slot(cx, name)?;
            self.learn(cx, name, |attributes| !is_store || is_assignable(attributes));
            Ok(self.slot.get())
        })
    }

    fn learn(&self, cx: &mut Realm, name: Key, suits: impl Fn(Attributes) -> bool) {
        let owners = [cx.common.lexicals, cx.common.global];
        if let Some((owner, found)) =
            owners.into_iter().find_map(|owner| Some((owner, owner.shape().find(name)?)))
        {
            let slot = owner.slot(found.slot);
            if suits(found.attributes)
                && !found.attributes.has(Attributes::ACCESSOR | Attributes::LAZY)
                && !slot.get().is_empty()
            {
                self.slot.set(NonNull::new(slot.as_ptr()));
                self.enlist(cx);
            }
        }
    }
}

impl SetGlobalSite {
    #[inline(always)]
    pub(crate) fn store(&self, cx: &mut Realm, line: u32, value: Value, strict: bool) -> Result<()> {
        match self.0.slot.get() {
            None => return self.missed(cx.at(line), value, strict),
            // SAFETY: moving or removing a global slot flushes the site.
            Some(slot) => unsafe { slot.write(value) },
        }
        Ok(())
    }

    /// Runs no script.
    #[inline(always)]
    pub(crate) fn store_quietly(&self, cx: &mut Realm, value: Value) -> Option<()> {
        // SAFETY: as for `store`.
        self.0.slot.get().or_else(|| self.0.find(cx, true)).map(|slot| unsafe { slot.write(value) })
    }

    #[cold]
    #[inline(never)]
    fn missed(&self, cx: &mut Realm, value: Value, strict: bool) -> Result<()> {
        let name = self.0.name.key(cx);
        cx.store_global(name, value, strict)?;
        self.0.learn(cx, name, is_assignable);
        Ok(())
    }
}
