//! How the elements of a sloppy function's `arguments` object alias its parameters.

use jsmelt_core::{
    Content, Descriptor, Exotic, Key, List, Object, Payload, Property, Realm, Result, Scope, Value,
    trace_fields,
};

pub(crate) struct Mapping {
    pub scope: Scope,
    /// For each index, its parameter's slot in `scope`, or `undefined` once it aliases none.
    pub slots: List,
}

trace_fields!(Mapping: scope, slots);

impl Payload for Mapping {
    const EXOTIC: Option<&'static Exotic> = Some(&HOOKS);
    const SLOTS: u32 = 3;
}

static HOOKS: Exotic = Exotic {
    intercepts: |key| key.as_index().is_some(),
    get_own_property: Some(get_own_property),
    define_own_property: Some(define_own_property),
    delete: Some(delete),
    ..Exotic::ORDINARY
};

/// Whether this is an arguments object of either kind.
pub fn is_arguments(object: Object) -> bool {
    object.is_unmapped_arguments() || object.downcast::<Mapping>().is_some()
}

/// The parameter that an element aliases.
fn parameter(cx: &Realm, object: Object, key: Key) -> Option<(Scope, u32)> {
    let mapping = object.downcast::<Mapping>()?.read(cx);
    let slot = mapping.slots.get(key.as_index()? as usize)?.as_number()?;
    Some((mapping.scope, slot as u32))
}

fn unmap(cx: &mut Realm, object: Object, key: Key) {
    if let (Some(mapping), Some(index), Some(_)) =
        (object.downcast::<Mapping>(), key.as_index(), parameter(cx, object, key))
    {
        mapping.read(cx).slots.set(cx, index as usize, Value::UNDEFINED);
    }
}

fn get_own_property(cx: &mut Realm, object: Object, key: Key) -> Result<Option<Property>> {
    let mut property = object.ordinary_get_own_property(cx, key)?;
    if let (Some(property), Some((scope, slot))) = (&mut property, parameter(cx, object, key)) {
        property.content = Content::Data(scope.get(slot));
    }
    Ok(property)
}

fn define_own_property(cx: &mut Realm, object: Object, key: Key, mut descriptor: Descriptor) -> Result<bool> {
    let Some((scope, slot)) = parameter(cx, object, key) else {
        return object.ordinary_define_own_property(cx, key, descriptor);
    };
    if !descriptor.is_accessor() {
        descriptor.value.get_or_insert(scope.get(slot));
    }
    if !object.ordinary_define_own_property(cx, key, descriptor)? {
        return Ok(false);
    }
    if let Some(value) = descriptor.value {
        scope.set(cx, slot, value);
    }
    if descriptor.is_accessor() || descriptor.writable == Some(false) {
        unmap(cx, object, key);
    }
    Ok(true)
}

fn delete(cx: &mut Realm, object: Object, key: Key) -> Result<bool> {
    let deleted = object.ordinary_delete(cx, key)?;
    if deleted {
        unmap(cx, object, key);
    }
    Ok(deleted)
}
