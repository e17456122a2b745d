//! The objects that stand for primitives.

use crate::{
    Attributes, Descriptor, Exotic, JsString, Key, Keys, Object, Payload, Property, Realm, Result, Unpacked,
    Value, trace_fields,
};

struct Wrapper(Value);
trace_fields!(Wrapper: 0);
impl Payload for Wrapper {}

struct StringWrapper(JsString);
trace_fields!(StringWrapper: 0);

impl Payload for StringWrapper {
    const EXOTIC: Option<&'static Exotic> = Some(&STRING_EXOTIC);
    const SLOTS: u32 = 1;
}

static STRING_EXOTIC: Exotic = Exotic {
    intercepts: |key| key.as_index().is_some(),
    get_own_property: Some(|cx, object, key| match character(cx, object, key) {
        None => object.ordinary_get_own_property(cx, key),
        found => Ok(found),
    }),
    define_own_property: Some(define_own_property),
    own_keys: Some(own_keys),
    ..Exotic::ORDINARY
};

fn wrapped_string(cx: &Realm, object: Object) -> Option<JsString> {
    Some(object.downcast::<StringWrapper>()?.read(cx).0)
}

fn character(cx: &mut Realm, object: Object, key: Key) -> Option<Property> {
    let unit = wrapped_string(cx, object)?.units(cx).get(key.as_index()? as usize)?;
    Some(Property::data(cx.unit_string(unit).into(), Attributes::ENUMERABLE))
}

fn define_own_property(cx: &mut Realm, object: Object, key: Key, descriptor: Descriptor) -> Result<bool> {
    match character(cx, object, key) {
        None => object.ordinary_define_own_property(cx, key, descriptor),
        fixed => Ok(descriptor.apply_to(cx, fixed, false).is_some()),
    }
}

fn own_keys(cx: &mut Realm, object: Object) -> Result<Keys> {
    object.indices_then_own_keys(cx, wrapped_string(cx, object).map_or(0, JsString::len))
}

impl Object {
    /// The primitive in a Boolean, Number, String, Symbol or BigInt object.
    pub fn wrapped_primitive(self, cx: &Realm) -> Option<Value> {
        wrapped_string(cx, self).map(Value::from).or_else(|| Some(self.downcast::<Wrapper>()?.read(cx).0))
    }

    /// The keys of an exotic object that makes up its first `count` indices.
    pub(crate) fn indices_then_own_keys(self, cx: &mut Realm, count: usize) -> Result<Keys> {
        cx.check_list_length(count as u64)?;
        let keys = Keys(cx.list_with_capacity(count));
        (0..count as u32)
            .map(Key::index)
            .chain(self.ordinary_own_keys(cx).iter())
            .for_each(|key| keys.push(cx, key));
        Ok(keys)
    }
}

impl Realm {
    pub fn new_wrapper(&mut self, primitive: Value, prototype: Object) -> Object {
        let Some(string) = primitive.as_string() else {
            return self.new_instance(Some(prototype), Wrapper(primitive)).object();
        };
        let object = self.new_instance(Some(prototype), StringWrapper(string)).object();
        object.init(self, self.common.length, string.len(), Attributes::NONE);
        object
    }

    /// As `primitive_prototype`, for a string, a number or a boolean, if that has been asked before.
    #[inline(always)]
    pub(crate) fn known_primitive_prototype(&self, primitive: Value) -> Option<Object> {
        let [string, number, boolean, ..] = self.common.primitive_prototypes;
        match primitive {
            _ if primitive.is_string() => string,
            _ if primitive.is_number() => number,
            _ => boolean.filter(|_| primitive.is_bool()),
        }
    }

    /// Where a primitive's properties come from. `None` for `undefined` and `null`.
    #[inline]
    pub(crate) fn primitive_prototype(&mut self, primitive: Value) -> Option<Object> {
        self.known_primitive_prototype(primitive).or_else(|| self.find_primitive_prototype(primitive))
    }

    #[inline(never)]
    fn find_primitive_prototype(&mut self, primitive: Value) -> Option<Object> {
        let library = self.library;
        let (index, intrinsic) = match primitive.unpack() {
            Unpacked::String(_) => (0, library.string_prototype),
            Unpacked::Number(_) => (1, library.number_prototype),
            Unpacked::Bool(_) => (2, library.boolean_prototype),
            Unpacked::Symbol(_) => (3, library.symbol_prototype),
            Unpacked::BigInt(_) => (4, library.bigint_prototype),
            _ => return None,
        };
        if self.common.primitive_prototypes[index].is_none() {
            self.common.primitive_prototypes[index] = Some(self.intrinsic(intrinsic));
        }
        self.common.primitive_prototypes[index]
    }
}

impl Value {
    pub(crate) fn get_from_primitive(self, cx: &mut Realm, key: Key) -> Result<Value> {
        if let Some(string) = self.as_string() {
            if key == cx.common.length {
                return Ok(string.len().into());
            }
            if let Some(unit) = key.as_index().and_then(|index| string.units(cx).get(index as usize)) {
                return Ok(cx.unit_string(unit).into());
            }
        }
        match cx.primitive_prototype(self) {
            Some(prototype) => prototype.get_with_receiver(cx, key, self),
            None => Err(cx.nullish_access(self, Some(key), false)),
        }
    }
}
