//! What TypeScript's imports and exports do when it is CommonJS, under `esModuleInterop`.

use jsmelt_core::{Args, Attributes, Content, Descriptor, Key, Object, Property, Realm, Result, Value};

use crate::language::DONE;

/// The property by which transpilers tell that a CommonJS module was written as an ES module.
const MARK: &str = "__esModule";

fn is_marked(cx: &mut Realm, module: Value) -> Result<bool> {
    Ok(module.to_boolean() && module.get_property(cx, MARK)?.to_boolean())
}

pub fn mark_es_module(cx: &mut Realm, exports: Value) -> Result<Value> {
    exports.to_object(cx)?.define_or_throw(cx, MARK, Property::data(Value::TRUE, Attributes::NONE))?;
    DONE
}

/// An object whose `default` is what a default import of `module` means.
pub fn import_default(cx: &mut Realm, module: Value) -> Result<Value> {
    if is_marked(cx, module)? {
        return Ok(module);
    }
    let holder = cx.new_object();
    holder.init(cx, "default", module, Attributes::ALL);
    Ok(holder.into())
}

pub fn import_star(cx: &mut Realm, module: Value) -> Result<Value> {
    if is_marked(cx, module)? {
        return Ok(module);
    }
    let namespace = cx.new_object();
    if let Some(module) = module.as_object() {
        for key in module.own_keys(cx)?.iter().filter(|key| !key.is_symbol() && !key.is("default")) {
            define_forwarder(cx, namespace, key, module.into(), key)?;
        }
    }
    let default = Descriptor { value: Some(module), enumerable: Some(true), ..Descriptor::default() };
    namespace.define_or_throw(cx, "default", default)?;
    Ok(namespace.into())
}

pub fn export_star(cx: &mut Realm, exports: Value, module: Value) -> Result<Value> {
    let (exports, mut level) = (exports.to_object(cx)?, module.as_object());
    while let Some(object) = level {
        for key in object.enumerable_keys(cx)?.iter().filter(|key| !key.is("default")) {
            if exports.has_own_property(cx, key)? {
                continue;
            }
            // Reusing a transpiler's getter keeps a chain of re-exports one call long.
            match object.get_own_property(cx, key)? {
                Some(property @ Property { content: Content::Accessor { .. }, .. })
                    if is_marked(cx, module)? =>
                {
                    exports.define_or_throw(cx, key, property)?
                }
                _ => define_forwarder(cx, exports, key, module, key)?,
            }
        }
        level = object.get_prototype_of(cx)?;
    }
    DONE
}

pub fn forward_export(
    cx: &mut Realm,
    exports: Value,
    exported: Value,
    module: Value,
    name: Value,
) -> Result<Value> {
    let (exports, exported, name) =
        (exports.to_object(cx)?, exported.to_property_key(cx)?, name.to_property_key(cx)?);
    define_forwarder(cx, exports, exported, module, name)?;
    // A transpiled module lists its names before it runs, so any other is a type, which `tsc` would leave out.
    if let Some(source) = module.as_object().filter(|_| !name.is("default"))
        && is_marked(cx, module)?
        && !source.get_own_property(cx, name)?.is_some_and(|property| property.attributes.enumerable())
    {
        exports.define_or_throw(
            cx,
            exported,
            Descriptor { enumerable: Some(false), ..Descriptor::default() },
        )?;
    }
    DONE
}

/// Gives `object` a getter that reads the property `name` of `module`.
fn define_forwarder(cx: &mut Realm, object: Object, key: Key, module: Value, name: Key) -> Result<()> {
    let read = |cx: &mut Realm, _: Value, _: Args| {
        let captured = cx.captured().scope();
        let name = captured.get(1).to_property_key(cx)?;
        captured.get(0).get_property(cx, name)
    };
    let name = name.to_value(cx);
    let captured = cx.new_record(&[module, name]).into();
    let get = Some(cx.new_closure("get", 0, read, captured).into());
    object.define_or_throw(cx, key, Descriptor { get, enumerable: Some(true), ..Descriptor::default() })
}
