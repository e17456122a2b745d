//! CommonJS modules: `require`, and how an ES module sees one.

use jsmelt_core::{Attributes, ErrorKind, Object, Realm, Result, Scope, Value, trace_fields};
use jsmelt_ir::{is_json, module_name, variant_of};

use super::locate::{coded_error, folder_of, package_folders};
use super::require::{list_of, new_require};
use super::{Body, Module, ModuleId, Registry, evaluate, find, hosted, link, module, namespace, register};
use crate::language::{DONE, as_text};
use crate::promise::{self, PromiseState};
use crate::tree::file_path;

/// The export that holds the whole of `module.exports`, beside `default`.
pub(super) const WHOLE_EXPORT: &str = "module.exports";

/// A name that an ES module imports from a CommonJS one.
pub(super) struct NamedExport {
    pub name: String,
    pub cell: Scope,
}

trace_fields!(NamedExport: cell);

pub fn declare_commonjs(cx: &mut Realm, name: Value, entry: Value) -> Result<Value> {
    let name = module_name(&as_text(name).to_rust_string(cx));
    if find(cx, &name).is_none() {
        register(cx, Module::new(name, Body::commonjs(entry)));
    }
    DONE
}

/// The `module` object of a program's own file, which is about to run.
pub fn main_module(cx: &mut Realm, name: Value) -> Result<Value> {
    let name = module_name(&as_text(name).to_rust_string(cx));
    let is_program = !name.starts_with("node:");
    let id = register(cx, Module::new(name, Body::commonjs(Value::UNDEFINED)));
    let object = new_module_object(cx, id, Value::NULL)?;
    if is_program {
        cx.state::<Registry>().main = Some(object);
        let id = cx.static_string(".");
        object.set(cx, "id", id)?;
        object.get(cx, "require")?.to_object(cx)?.set(cx, "main", object)?;
    }
    Ok(object.into())
}

pub(super) fn cache(cx: &mut Realm) -> Object {
    let cache = cx.state::<Registry>().cache.unwrap_or_else(|| cx.new_object_with_prototype(None));
    *cx.state::<Registry>().cache.insert(cache)
}

fn filename(cx: &mut Realm, id: ModuleId) -> Value {
    let name = module(cx, id).name.clone();
    // The same file may be loaded as JSON and as text.
    let path = file_path(cx, &name) + variant_of(&name);
    cx.new_string(&path).into()
}

fn new_module_object(cx: &mut Realm, id: ModuleId, parent: Value) -> Result<Object> {
    let (name, file, object) = (module(cx, id).name.clone(), filename(cx, id), cx.new_object());
    let folder = folder_of(cx, &name);
    let paths = list_of(cx, if name.starts_with("node:") { Vec::new() } else { package_folders(&folder) });
    let (folder, exports, children) =
        (cx.new_string(&folder).into(), cx.new_object().into(), cx.new_list().into());
    let fields = [
        ("id", file),
        ("path", folder),
        ("exports", exports),
        ("filename", file),
        ("loaded", Value::FALSE),
        ("children", children),
        ("paths", paths),
    ];
    fields.into_iter().for_each(|(key, value)| object.init(cx, key, value, Attributes::ALL));
    let require = new_require(cx, &name, object.into());
    object.init(cx, "parent", parent, Attributes::HIDDEN);
    object.init(cx, "require", require, Attributes::HIDDEN);
    let key = file.to_property_key(cx)?;
    cache(cx).create_data_property(cx, key, object)?;
    Ok(object)
}

/// What `require` gives for a module, which runs first unless it is in the cache.
pub(super) fn exports_of(cx: &mut Realm, id: ModuleId, parent: Value) -> Result<Value> {
    if let Some(exports) = hosted::exports(cx, id) {
        return Ok(exports);
    }
    let Body::CommonJs { entry, .. } = module(cx, id).body else { return require_es_module(cx, id) };
    let (cache, key) = (cache(cx), filename(cx, id).to_property_key(cx)?);
    let mut object = cache.get(cx, key)?;
    if !object.is_object() {
        object = new_module_object(cx, id, parent)?.into();
        if entry.call(cx, Value::UNDEFINED, &[object]).is_err() {
            let error = cx.catch()?;
            cache.delete(cx, key)?;
            return Err(cx.throw(error));
        }
        object.to_object(cx)?.set(cx, "loaded", true)?;
    }
    object.get_property(cx, "exports")
}

/// Refuses a module whose graph cannot be run to its end at once.
fn check_requirable(cx: &mut Realm, root: ModuleId) -> Result<()> {
    let (mut pending, mut is_seen) = (vec![root], vec![false; cx.state::<Registry>().modules.len()]);
    while let Some(id) = pending.pop() {
        let member = module(cx, id);
        let (code, fault) = match (member.awaits(), member.scope().is_some() && member.progress.is_running())
        {
            (_, true) => ("ERR_REQUIRE_CYCLE_MODULE", "is in a cycle"),
            (true, _) => ("ERR_REQUIRE_ASYNC_MODULE", "has a top-level await"),
            _ => {
                pending.extend(
                    member.dependencies.iter().filter(|&&it| !std::mem::replace(&mut is_seen[it], true)),
                );
                continue;
            }
        };
        let message = format!("require() cannot load an ES module whose graph {fault}: {}", member.name);
        return Err(coded_error(cx, ErrorKind::Error, code, &message));
    }
    Ok(())
}

fn require_es_module(cx: &mut Realm, id: ModuleId) -> Result<Value> {
    if !module(cx, id).was_required {
        link::link(cx, id)?;
        check_requirable(cx, id)?;
    }
    let evaluation = evaluate::evaluate(cx, id)?;
    promise::mark_handled(cx, evaluation);
    if let Some(PromiseState::Rejected(reason)) =
        evaluation.as_object().and_then(|it| promise::inspect_state(cx, it))
    {
        return Err(cx.throw(reason));
    }
    module(cx, id).was_required = true;
    let namespace = namespace::cell(cx, id)?.get(0).to_object(cx)?;
    if is_json(&module(cx, id).name) {
        namespace.get(cx, "default")
    } else if namespace.has_property(cx, WHOLE_EXPORT)? {
        namespace.get(cx, WHOLE_EXPORT)
    } else {
        namespace::for_require(cx, id)
    }
}

/// The cell through which ES modules import `name` from a CommonJS module. Any name may be
/// imported, since only running the module shows which it has.
pub(super) fn export_cell(cx: &mut Realm, id: ModuleId, name: &str) -> Scope {
    if let Some(known) = module(cx, id).named_exports().iter().find(|export| export.name == name) {
        return known.cell;
    }
    let value = match module(cx, id).commonjs_exports {
        Some(exports) => read_export(cx, exports, name),
        None => Value::UNDEFINED,
    };
    let cell = cx.new_record(&[value]);
    if let Body::CommonJs { exports, .. } = &mut module(cx, id).body {
        exports.push(NamedExport { name: name.to_owned(), cell });
    }
    cell
}

/// As in Node, an export whose getter throws is `undefined`.
fn read_export(cx: &mut Realm, exports: Value, name: &str) -> Value {
    if name == "default" || name == WHOLE_EXPORT {
        return exports;
    }
    let key = cx.new_string(name);
    exports.get_property(cx, key).unwrap_or_else(|_| cx.catch().map(|_| Value::UNDEFINED).unwrap_or_default())
}

/// Runs a CommonJS module for the ES modules that import it, and gives them its exports.
pub(super) fn execute(cx: &mut Realm, id: ModuleId) -> Result<()> {
    let exports = exports_of(cx, id, Value::UNDEFINED)?;
    module(cx, id).commonjs_exports = Some(exports);
    for index in 0..module(cx, id).named_exports().len() {
        let NamedExport { name, cell } = &module(cx, id).named_exports()[index];
        let (name, cell) = (name.clone(), *cell);
        let value = read_export(cx, exports, &name);
        cell.set(cx, 0, value);
    }
    namespace::refill_all(cx)
}

/// The names that a CommonJS module is known to export: all of them once it has run.
pub(super) fn export_names(cx: &mut Realm, id: ModuleId) -> Result<Vec<String>> {
    let mut names = vec!["default".to_owned()];
    if is_json(&module(cx, id).name) || matches!(variant_of(&module(cx, id).name), "text" | "bytes") {
        return Ok(names);
    }
    let is_file = !module(cx, id).name.starts_with("node:") && !module(cx, id).is_hosted;
    names.extend(is_file.then(|| WHOLE_EXPORT.to_owned()));
    if let Some(exports) = module(cx, id).commonjs_exports.and_then(Value::as_object) {
        names.extend(exports.enumerable_keys(cx)?.iter().map(|key| key.describe(cx)));
    }
    Ok(names)
}
