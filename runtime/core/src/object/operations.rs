//! The specification's operations on objects, built on the internal methods.

use super::flag;
use crate::heap::state;
use crate::{
    Attributes, Content, Descriptor, Intrinsic, Key, List, Object, Property, Realm, Result, Symbol, Throw,
    ToKey, Value,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Integrity {
    Sealed,
    Frozen,
}

impl Object {
    #[inline]
    pub fn get(self, cx: &mut Realm, key: impl ToKey) -> Result<Value> {
        let key = key.to_key(cx);
        self.get_with_receiver(cx, key, self.into())
    }

    /// Assigns as strict code does.
    #[inline]
    pub fn set(self, cx: &mut Realm, key: impl ToKey, value: impl Into<Value>) -> Result<()> {
        let key = key.to_key(cx);
        if self.try_set(cx, key, value.into())? {
            Ok(())
        } else {
            Err(cx.failed_assignment(self.into(), key))
        }
    }

    pub fn has_own_property(self, cx: &mut Realm, key: impl ToKey) -> Result<bool> {
        let key = key.to_key(cx);
        if let Some(is_owned) = self.owns_name(cx, key) {
            return Ok(is_owned);
        }
        Ok(self.own_attributes(cx, key)?.is_some())
    }

    /// Gives a data property to an object that the runtime has just made. It cannot fail.
    #[inline]
    pub fn init(self, cx: &mut Realm, key: impl ToKey, value: impl Into<Value>, attributes: Attributes) {
        let key = key.to_key(cx);
        self.write_property(cx, key, Property::data(value.into(), attributes));
    }

    /// CreateDataProperty.
    pub fn try_create_data_property(self, cx: &mut Realm, key: Key, value: Value) -> Result<bool> {
        match key.as_index() {
            Some(index) if self.can_add_dense(index) => self.store_dense(cx, index, value),
            None if self.try_add_cached(cx, key, value) => {}
            _ => return self.define_own_property(cx, key, Property::data(value, Attributes::ALL)),
        }
        Ok(true)
    }

    /// CreateDataPropertyOrThrow.
    #[inline]
    pub fn create_data_property(
        self,
        cx: &mut Realm,
        key: impl ToKey,
        value: impl Into<Value>,
    ) -> Result<()> {
        let key = key.to_key(cx);
        if self.try_create_data_property(cx, key, value.into())? {
            Ok(())
        } else {
            Err(self.failed_definition(cx, key))
        }
    }

    /// DefinePropertyOrThrow.
    pub fn define_or_throw(
        self,
        cx: &mut Realm,
        key: impl ToKey,
        descriptor: impl Into<Descriptor>,
    ) -> Result<()> {
        let key = key.to_key(cx);
        if self.define_own_property(cx, key, descriptor)? {
            Ok(())
        } else {
            Err(self.failed_definition(cx, key))
        }
    }

    #[cold]
    fn failed_definition(self, cx: &mut Realm, key: Key) -> Throw {
        let name = key.describe(cx);
        if self.has_flag(flag::NOT_EXTENSIBLE) && self.stored_property(cx, key).is_none() {
            cx.type_error(format_args!("Cannot define property {name}, object is not extensible"))
        } else {
            cx.type_error(format_args!("Cannot redefine property: {name}"))
        }
    }

    /// DeletePropertyOrThrow.
    pub fn delete_or_throw(self, cx: &mut Realm, key: impl ToKey) -> Result<()> {
        let key = key.to_key(cx);
        if self.delete(cx, key)? {
            return Ok(());
        }
        let (name, owner) = (key.describe(cx), Value::from(self).describe(cx));
        Err(cx.type_error(format_args!("Cannot delete property '{name}' of {owner}")))
    }

    /// An own property as stored, found without running a script.
    pub(crate) fn stored_property(self, cx: &mut Realm, key: Key) -> Option<Property> {
        self.ordinary_get_own_property(cx, key).ok().flatten()
    }

    /// The first property with this key on the stored prototype chain, found without running a script.
    pub fn peek(self, cx: &mut Realm, key: impl ToKey) -> Option<Property> {
        let key = key.to_key(cx);
        std::iter::successors(Some(self), |link| link.stored_prototype())
            .find_map(|link| link.stored_property(cx, key))
    }

    #[inline]
    pub fn length_of_array_like(self, cx: &mut Realm) -> Result<u64> {
        match self.array_length() {
            Some(length) => Ok(length.into()),
            None => self.get(cx, cx.common.length)?.to_length(cx),
        }
    }

    /// CreateListFromArrayLike.
    pub fn to_list(self, cx: &mut Realm) -> Result<List> {
        let length = self.length_of_array_like(cx)?;
        cx.check_list_length(length)?;
        let list = cx.list_with_capacity(length as usize);
        for index in 0..length as u32 {
            let value = self.dense_get(index).map_or_else(|| self.get(cx, index), Ok)?;
            list.push(cx, value);
        }
        Ok(list)
    }

    /// SetIntegrityLevel.
    pub fn set_integrity(self, cx: &mut Realm, level: Integrity) -> Result<bool> {
        if !self.prevent_extensions(cx)? {
            return Ok(false);
        }
        let frozen = level == Integrity::Frozen;
        if self.has_flag(flag::EXOTIC) {
            for key in self.own_keys(cx)?.iter() {
                let mut descriptor = Descriptor { configurable: Some(false), ..Descriptor::default() };
                if frozen {
                    let Some(property) = self.get_own_property(cx, key)? else { continue };
                    descriptor.writable = matches!(property.content, Content::Data(_)).then_some(false);
                }
                self.define_or_throw(cx, key, descriptor)?;
            }
            return Ok(true);
        }
        let lost = Attributes::CONFIGURABLE.with(Attributes::WRITABLE, frozen);
        self.map_attributes(
            cx,
            |key, attributes| if key.is_private() { attributes } else { attributes.with(lost, false) },
        );
        self.header().set_flag(flag::SEALED, true);
        if frozen {
            self.header().add_state(state::FROZEN);
            self.header().set_flag(flag::LENGTH_LOCKED, self.is_array());
        }
        Ok(true)
    }

    /// TestIntegrityLevel.
    pub fn has_integrity(self, cx: &mut Realm, level: Integrity) -> Result<bool> {
        if self.is_extensible(cx)? {
            return Ok(false);
        }
        let loose = Attributes::CONFIGURABLE.with(Attributes::WRITABLE, level == Integrity::Frozen);
        for key in self.own_keys(cx)?.iter() {
            if self.own_attributes(cx, key)?.is_some_and(|attributes| attributes.has(loose)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A private element. These ignore prototypes, proxies and freezing.
    #[inline]
    pub fn get_private(self, cx: &mut Realm, name: Symbol) -> Option<Property> {
        self.shape().find(name.to_key(cx)).map(|found| self.read_slot(found))
    }

    /// Adds or replaces a private element.
    pub fn set_private(self, cx: &mut Realm, name: Symbol, property: Property) {
        let key = name.to_key(cx);
        self.write_slot(cx, key, property);
    }
}

impl Value {
    /// GetV: reads a property of any value.
    #[inline]
    pub fn get_property(self, cx: &mut Realm, key: impl ToKey) -> Result<Value> {
        let key = key.to_key(cx);
        match self.as_object() {
            Some(object) => object.get_with_receiver(cx, key, self),
            None => self.get_from_primitive(cx, key),
        }
    }

    /// GetMethod.
    pub fn find_method(self, cx: &mut Realm, key: impl ToKey) -> Result<Option<Value>> {
        let method = self.get_property(cx, key)?;
        if method.is_nullish() { Ok(None) } else { method.require_callable(cx).map(Some) }
    }

    /// Invoke: calls a method of any value.
    pub fn invoke(self, cx: &mut Realm, key: impl ToKey, args: &[Value]) -> Result<Value> {
        self.get_property(cx, key)?.call(cx, self, args)
    }

    /// PutValue: assigns to a property of any value.
    pub fn put(self, cx: &mut Realm, key: Key, value: Value, strict: bool) -> Result<()> {
        let done = match self.as_object() {
            Some(object) => object.try_set(cx, key, value)?,
            None if self.is_nullish() => return Err(cx.nullish_access(self, Some(key), true)),
            None => self.to_object(cx)?.set_with_receiver(cx, key, value, self)?,
        };
        if done || !strict { Ok(()) } else { Err(cx.failed_assignment(self, key)) }
    }
}

impl Realm {
    /// GetPrototypeFromConstructor, for the `new.target` of the running built-in, if it has one.
    pub fn prototype_for_new(&mut self, default: &'static Intrinsic) -> Result<Object> {
        // The built-in's own `prototype` is read-only, and is the default.
        let stated = match self.new_target().as_object().filter(|&target| target != self.callee()) {
            Some(constructor) => constructor.get(self, self.common.prototype)?.as_object(),
            None => None,
        };
        Ok(stated.unwrap_or_else(|| self.intrinsic(default)))
    }
}
