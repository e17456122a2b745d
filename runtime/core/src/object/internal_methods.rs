//! The internal methods of objects, each with its ordinary algorithm.

use super::flag;
use crate::heap::state;
use crate::{Attributes, Content, Descriptor, Key, Object, Property, Realm, Result, ToKey, Value};

impl Object {
    pub fn get_prototype_of(self, cx: &mut Realm) -> Result<Option<Object>> {
        match self.exotic().and_then(|exotic| exotic.get_prototype_of) {
            Some(hook) => cx.check_stack().and_then(|()| hook(cx, self)),
            None => Ok(self.stored_prototype()),
        }
    }

    pub fn set_prototype_of(self, cx: &mut Realm, prototype: Option<Object>) -> Result<bool> {
        if let Some(hook) = self.exotic().and_then(|exotic| exotic.set_prototype_of) {
            return cx.check_stack().and_then(|()| hook(cx, self, prototype));
        }
        if prototype == self.stored_prototype() {
            return Ok(true);
        }
        let is_cycle =
            std::iter::successors(prototype, |link| link.stored_prototype()).any(|link| link == self);
        let allowed = !is_cycle && !self.has_flag(flag::NOT_EXTENSIBLE) && self != cx.object_prototype();
        if allowed {
            self.store_prototype(cx, prototype);
        }
        Ok(allowed)
    }

    pub fn is_extensible(self, cx: &mut Realm) -> Result<bool> {
        match self.exotic().and_then(|exotic| exotic.is_extensible) {
            Some(hook) => cx.check_stack().and_then(|()| hook(cx, self)),
            None => Ok(!self.has_flag(flag::NOT_EXTENSIBLE)),
        }
    }

    pub fn prevent_extensions(self, cx: &mut Realm) -> Result<bool> {
        match self.exotic().and_then(|exotic| exotic.prevent_extensions) {
            Some(hook) => cx.check_stack().and_then(|()| hook(cx, self)),
            None => Ok(self.ordinary_prevent_extensions(cx)),
        }
    }

    pub fn ordinary_prevent_extensions(self, cx: &mut Realm) -> bool {
        self.materialize(cx);
        self.header().set_flag(flag::NOT_EXTENSIBLE, true);
        // With no spare slot, no cached store can add a property.
        self.header().small.set(0);
        self.header().add_state(state::GUARDED);
        true
    }

    pub fn get_own_property(self, cx: &mut Realm, key: impl ToKey) -> Result<Option<Property>> {
        let key = key.to_key(cx);
        self.own_property(cx, key)
    }

    fn own_property(self, cx: &mut Realm, key: Key) -> Result<Option<Property>> {
        match self.hooks_for(key).and_then(|exotic| exotic.get_own_property) {
            Some(hook) => cx.check_stack().and_then(|()| hook(cx, self, key)),
            None => self.ordinary_get_own_property(cx, key),
        }
    }

    pub fn ordinary_get_own_property(self, cx: &mut Realm, key: Key) -> Result<Option<Property>> {
        if let Some(property) = self.property_outside_shape(cx, key) {
            return Ok(Some(property));
        }
        Ok(self.find_filled_slot(cx, key)?.map(|found| self.read_slot(found)))
    }

    #[inline]
    fn property_outside_shape(self, cx: &Realm, key: Key) -> Option<Property> {
        match key.as_index() {
            Some(index) => Some(Property::data(self.dense_get(index)?, self.dense_attributes())),
            None if key == cx.common.length => Some(self.length_property(self.array_length()?)),
            None => None,
        }
    }

    /// The attributes of an own property. Unlike `get_own_property`, it makes no built-in.
    pub fn own_attributes(self, cx: &mut Realm, key: Key) -> Result<Option<Attributes>> {
        if self.hooks_for(key).is_some() {
            return Ok(self.own_property(cx, key)?.map(|property| property.attributes));
        }
        let outside = self.property_outside_shape(cx, key).map(|property| property.attributes);
        Ok(outside.or_else(|| Some(self.find_slot(cx, key)?.attributes.public())))
    }

    /// The value of an own property, if it is enumerable.
    pub fn get_enumerable(self, cx: &mut Realm, key: Key) -> Result<Option<Value>> {
        if self.is_plain_data() {
            return Ok(self.shape().find(key).map(|found| self.slot(found.slot).get()));
        }
        cx.tick()?;
        let is_enumerable = self.own_attributes(cx, key)?.is_some_and(Attributes::enumerable);
        is_enumerable.then(|| self.get(cx, key)).transpose()
    }

    pub fn define_own_property(
        self,
        cx: &mut Realm,
        key: impl ToKey,
        descriptor: impl Into<Descriptor>,
    ) -> Result<bool> {
        let key = key.to_key(cx);
        self.define(cx, key, descriptor.into())
    }

    fn define(self, cx: &mut Realm, key: Key, descriptor: Descriptor) -> Result<bool> {
        match self.hooks_for(key).and_then(|exotic| exotic.define_own_property) {
            Some(hook) => cx.check_stack().and_then(|()| hook(cx, self, key, descriptor)),
            None => self.ordinary_define_own_property(cx, key, descriptor),
        }
    }

    pub fn ordinary_define_own_property(
        self,
        cx: &mut Realm,
        key: Key,
        descriptor: Descriptor,
    ) -> Result<bool> {
        if key == cx.common.length && self.is_array() {
            return self.define_length(cx, descriptor);
        }
        if self.has_flag(flag::LENGTH_LOCKED) && key.as_index() >= self.array_length() {
            return Ok(false);
        }
        let current = self.own_property(cx, key)?;
        let property = descriptor.apply_to(cx, current, !self.has_flag(flag::NOT_EXTENSIBLE));
        Ok(property.inspect(|&property| self.write_property(cx, key, property)).is_some())
    }

    /// Adds or replaces an own property, with no checks and no hooks. Not for an array's `length`.
    pub fn write_property(self, cx: &mut Realm, key: Key, property: Property) {
        let Some(index) = key.as_index() else { return self.write_slot(cx, key, property) };
        let length = self.array_length();
        match property.content {
            Content::Data(value)
                if property.attributes == self.dense_attributes()
                    && self.is_near_dense(index)
                    && !self.has_flag(flag::EXOTIC)
                    && !(self.has_flag(flag::SPARSE) && self.shape().find(key).is_some()) =>
            {
                self.store_dense(cx, index, value);
            }
            _ => {
                self.shape().form().inspect(|form| cx.abandon_layout(form, self.stored_prototype()));
                self.write_slot(cx, key, property);
                self.header().set_flag(flag::SPARSE, true);
                self.elements().get(index as usize).inspect(|element| element.set(Value::EMPTY));
            }
        }
        if let Some(length) = length.filter(|_| self.shape().is_dictionary) {
            self.store_sparse_length(cx, length.max(index + 1));
        }
    }

    pub fn has_property(self, cx: &mut Realm, key: impl ToKey) -> Result<bool> {
        let key = key.to_key(cx);
        self.has(cx, key)
    }

    fn has(mut self, cx: &mut Realm, key: Key) -> Result<bool> {
        if self.owns_name(cx, key).unwrap_or_else(|| self.is_plain() && self.shape().find(key).is_some()) {
            return Ok(true);
        }
        loop {
            if let Some(hook) = self.hooks_for(key).and_then(|exotic| exotic.has_property) {
                return cx.check_stack().and_then(|()| hook(cx, self, key));
            }
            if self.own_attributes(cx, key)?.is_some() {
                return Ok(true);
            }
            let Some(prototype) = self.stored_prototype() else { return Ok(false) };
            self = prototype;
        }
    }

    /// `[[Get]]`, without the caches.
    pub(crate) fn get_uncached(mut self, cx: &mut Realm, key: Key, receiver: Value) -> Result<Value> {
        loop {
            if let Some(hook) = self.hooks_for(key).and_then(|exotic| exotic.get) {
                return cx.check_stack().and_then(|()| hook(cx, self, key, receiver));
            }
            match (self.own_property(cx, key)?.map(|property| property.content), self.stored_prototype()) {
                (Some(Content::Data(value)), _) => return Ok(value),
                (Some(Content::Accessor { get, .. }), _) => return call_getter(cx, get, receiver),
                (None, Some(prototype)) => self = prototype,
                (None, None) => return Ok(Value::UNDEFINED),
            }
        }
    }

    /// `[[Set]]`. Says whether the assignment took place.
    pub fn set_with_receiver(
        mut self,
        cx: &mut Realm,
        key: Key,
        value: Value,
        receiver: Value,
    ) -> Result<bool> {
        loop {
            if let Some(hook) = self.hooks_for(key).and_then(|exotic| exotic.set) {
                return cx.check_stack().and_then(|()| hook(cx, self, key, value, receiver));
            }
            match (self.own_property(cx, key)?, self.stored_prototype()) {
                (None, Some(prototype)) => self = prototype,
                (found, _) => return set_over(cx, found, key, value, receiver),
            }
        }
    }

    pub fn ordinary_set(self, cx: &mut Realm, key: Key, value: Value, receiver: Value) -> Result<bool> {
        match (self.own_property(cx, key)?, self.stored_prototype()) {
            (None, Some(prototype)) => prototype.set_with_receiver(cx, key, value, receiver),
            (found, _) => set_over(cx, found, key, value, receiver),
        }
    }

    pub fn delete(self, cx: &mut Realm, key: impl ToKey) -> Result<bool> {
        let key = key.to_key(cx);
        match self.hooks_for(key).and_then(|exotic| exotic.delete) {
            Some(hook) => cx.check_stack().and_then(|()| hook(cx, self, key)),
            None => self.ordinary_delete(cx, key),
        }
    }

    pub fn ordinary_delete(self, cx: &mut Realm, key: Key) -> Result<bool> {
        let Some(attributes) = self.own_attributes(cx, key)? else { return Ok(true) };
        if attributes.configurable() {
            if let Some(found) = self.shape().find(key) {
                self.remove_slot(cx, key, found);
            } else if let Some(element) = key.as_index().and_then(|index| self.elements().get(index as usize))
            {
                element.set(Value::EMPTY);
            }
        }
        Ok(attributes.configurable())
    }
}

#[inline]
pub(crate) fn call_getter(cx: &mut Realm, getter: Value, receiver: Value) -> Result<Value> {
    if getter.is_undefined() { Ok(getter) } else { getter.call(cx, receiver, &[]) }
}

/// Finishes an assignment, given the first property with its key on the prototype chain.
fn set_over(
    cx: &mut Realm,
    found: Option<Property>,
    key: Key,
    value: Value,
    receiver: Value,
) -> Result<bool> {
    if let Some(Property { content: Content::Accessor { set, .. }, .. }) = found {
        return if set.is_undefined() { Ok(false) } else { set.call(cx, receiver, &[value]).map(|_| true) };
    }
    let writable = found.is_none_or(|property| property.attributes.writable());
    let Some(receiver) = receiver.as_object().filter(|_| writable) else { return Ok(false) };
    match receiver.own_attributes(cx, key)? {
        Some(attributes) if !attributes.writable() => Ok(false),
        Some(_) => receiver.define(cx, key, Descriptor { value: Some(value), ..Descriptor::default() }),
        None => receiver.define(cx, key, Property::data(value, Attributes::ALL).into()),
    }
}
