//! Modules that a Rust host supplies. Each is like a CommonJS module that has already run.

use jsmelt_core::{Object, Realm, Result, Value};

use super::{Body, Module, ModuleId, find, module, register};

/// Says whether the name was free.
pub fn declare_host_module(cx: &mut Realm, name: &str, exports: Object) -> bool {
    let is_free = find(cx, name).is_none();
    if is_free {
        let hosted = Module {
            commonjs_exports: Some(exports.into()),
            is_hosted: true,
            ..Module::new(name.to_owned(), Body::commonjs(Value::UNDEFINED))
        };
        register(cx, hosted);
    }
    is_free
}

pub(super) fn exports(cx: &mut Realm, id: ModuleId) -> Option<Value> {
    let module = module(cx, id);
    module.commonjs_exports.filter(|_| module.is_hosted)
}

/// Whether this is a host's module with no such export. Its default one is the object of all the others.
pub(super) fn lacks(cx: &mut Realm, id: ModuleId, name: &str) -> Result<bool> {
    let Some(exports) = exports(cx, id).and_then(Value::as_object).filter(|_| name != "default") else {
        return Ok(false);
    };
    let key = cx.new_string(name);
    Ok(!exports.has_own_property(cx, key)?)
}
