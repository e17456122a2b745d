//! Property descriptors as scripts see them.

use crate::support::*;

/// ToPropertyDescriptor.
pub fn from_value(cx: &mut Realm, value: Value) -> Result<Descriptor> {
    let Some(object) = value.as_object() else {
        return Err(complain(cx, "Property description must be an object: ", value, ""));
    };
    let field = |cx: &mut Realm, name: &'static str| match object.has_property(cx, name)? {
        true => object.get(cx, name).map(Some),
        false => Ok(None),
    };
    let function = |cx: &mut Realm, name, role| match field(cx, name)? {
        Some(value) if !value.is_undefined() && !value.is_callable() => Err(complain(cx, role, value, "")),
        found => Ok(found),
    };
    let descriptor = Descriptor {
        enumerable: field(cx, "enumerable")?.map(Value::to_boolean),
        configurable: field(cx, "configurable")?.map(Value::to_boolean),
        value: field(cx, "value")?,
        writable: field(cx, "writable")?.map(Value::to_boolean),
        get: function(cx, "get", "Getter must be a function: ")?,
        set: function(cx, "set", "Setter must be a function: ")?,
    };
    if descriptor.is_accessor() && descriptor.is_data() {
        return Err(cx.type_error(
            "Invalid property descriptor. Cannot both specify accessors and a value or writable attribute",
        ));
    }
    Ok(descriptor)
}

const FIELD_NAMES: [&str; 6] = ["value", "writable", "get", "set", "enumerable", "configurable"];

fn fields(descriptor: Descriptor) -> [Option<Value>; 6] {
    let Descriptor { value, writable, get, set, enumerable, configurable } = descriptor;
    [value, writable.map(Value::from), get, set, enumerable.map(Value::from), configurable.map(Value::from)]
}

/// FromPropertyDescriptor.
pub fn to_value(cx: &mut Realm, descriptor: Descriptor) -> Value {
    static OF_DATA: Intrinsic = extending!(
        |cx| record_of(
            cx,
            ["value", "writable", "enumerable", "configurable"].map(|name| (name, Value::NULL))
        ),
        &[]
    );
    if let [Some(value), Some(writable), None, None, Some(enumerable), Some(configurable)] =
        fields(descriptor)
    {
        let model = cx.intrinsic(&OF_DATA);
        return cx.new_object_like(model, [value, writable, enumerable, configurable]).into();
    }
    let object = cx.new_object();
    for (name, field) in FIELD_NAMES.into_iter().zip(fields(descriptor)) {
        if let Some(field) = field {
            object.init(cx, name, field, Attributes::ALL);
        }
    }
    object.into()
}

/// The descriptor of an own property, or `undefined`.
pub fn of_property(cx: &mut Realm, object: Object, key: Key) -> Result<Value> {
    Ok(object.get_own_property(cx, key)?.map_or(Value::UNDEFINED, |property| to_value(cx, property.into())))
}

/// ObjectDefineProperties, which reads every descriptor before it applies any.
pub fn define_all(cx: &mut Realm, target: Object, properties: Value) -> Result<Value> {
    let source = properties.to_object(cx)?;
    // The list keeps alive what the `Vec` refers to.
    let (mut definitions, held) = (Vec::new(), cx.new_list());
    for key in source.own_keys(cx)?.iter() {
        if is_enumerable(cx, source, key)? {
            let value = source.get(cx, key)?;
            let descriptor = from_value(cx, value)?;
            held.push(cx, key.encoded());
            held.extend_from_slice(cx, &fields(descriptor).map(Option::unwrap_or_default));
            definitions.push((key, descriptor));
        }
    }
    for (key, descriptor) in definitions {
        target.define_or_throw(cx, key, descriptor)?;
    }
    std::hint::black_box(held);
    Ok(target.into())
}
