//! CommonJS modules: `require`, and how an ES module sees one.

use jsmelt_core::{Args, Attributes, ErrorKind, NativeFn, Object, Realm, Result, Scope, Value, trace_fields};
use jsmelt_ir::{LoadKind, has_extension, module_name};

use super::locate::{coded_error, embedded_file, file_path, locate, name_of_file};
use super::{Body, Module, ModuleId, Registry, evaluate, find, link, module, namespace, register};
use crate::language::{DONE, as_text};
use crate::promise::{self, PromiseState};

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
        register(cx, Module::new(name, Body::CommonJs { entry, exports: Vec::new() }));
    }
    DONE
}

/// The `module` object of a program's own file, which is about to run.
pub fn main_module(cx: &mut Realm, name: Value) -> Result<Value> {
    let name = module_name(&as_text(name).to_rust_string(cx));
    let is_program = !name.starts_with("node:");
    let id = register(cx, Module::new(name, Body::CommonJs { entry: Value::UNDEFINED, exports: Vec::new() }));
    let object = new_module_object(cx, id, Value::NULL)?;
    if is_program {
        cx.state::<Registry>().main = Some(object);
        let id = cx.static_string(".");
        object.set(cx, "id", id)?;
        object.get(cx, "require")?.to_object(cx)?.set(cx, "main", object)?;
    }
    Ok(object.into())
}

fn cache(cx: &mut Realm) -> Object {
    let cache = cx.state::<Registry>().cache.unwrap_or_else(|| cx.new_object_with_prototype(None));
    *cx.state::<Registry>().cache.insert(cache)
}

fn filename(cx: &mut Realm, id: ModuleId) -> Value {
    let path = file_path(&module(cx, id).name);
    cx.new_string(&path).into()
}

fn new_module_object(cx: &mut Realm, id: ModuleId, parent: Value) -> Result<Object> {
    let (name, file, object) = (module(cx, id).name.clone(), filename(cx, id), cx.new_object());
    let folder = cx.new_string(file_path(&name).rsplit_once('/').unwrap_or_default().0).into();
    let (exports, children, paths) = (cx.new_object().into(), cx.new_list().into(), cx.new_list().into());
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
    if name.starts_with("node:") {
        for (name, function) in
            [("createRequire", create_require as NativeFn), ("embeddedFile", embedded_file)]
        {
            let function = cx.new_native(name, 1, function);
            object.init(cx, name, function, Attributes::HIDDEN);
        }
    }
    let key = file.to_property_key(cx)?;
    cache(cx).create_data_property(cx, key, object)?;
    Ok(object)
}

fn create_require(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let file = args.get(0).to_string(cx)?.to_rust_string(cx);
    let name = name_of_file(cx, &file);
    Ok(new_require(cx, &name, Value::UNDEFINED))
}

/// The `require` of the source called `referrer`, whose `module` object is `owner`.
fn new_require(cx: &mut Realm, referrer: &str, owner: Value) -> Value {
    let referrer = cx.new_string(referrer).into();
    let captured = cx.new_record(&[referrer, owner]).into();
    let require = |cx: &mut Realm, _: Value, args: Args| {
        let id = requested(cx, args)?;
        exports_of(cx, id, cx.captured().scope().get(1))
    };
    let resolve = |cx: &mut Realm, _: Value, args: Args| requested(cx, args).map(|id| filename(cx, id));
    let (require, resolve) =
        (cx.new_closure("require", 1, require, captured), cx.new_closure("resolve", 2, resolve, captured));
    let (main, cache) = (cx.state::<Registry>().main.map(Value::from).unwrap_or_default(), cache(cx));
    for (key, value) in [("resolve", resolve.into()), ("main", main), ("cache", cache.into())] {
        require.init(cx, key, value, Attributes::ALL);
    }
    require.into()
}

/// The module that the running `require` or `require.resolve` is asked for.
fn requested(cx: &mut Realm, args: Args) -> Result<ModuleId> {
    let Some(specifier) = args.get(0).as_string() else {
        let message = "The \"id\" argument must be of type string";
        return Err(coded_error(cx, ErrorKind::TypeError, "ERR_INVALID_ARG_TYPE", message));
    };
    let (referrer, specifier) =
        (as_text(cx.captured().scope().get(0)).to_rust_string(cx), specifier.to_rust_string(cx));
    locate(cx, &referrer, &specifier, LoadKind::Require)
}

/// What `require` gives for a module, which runs first unless it is in the cache.
pub(super) fn exports_of(cx: &mut Realm, id: ModuleId, parent: Value) -> Result<Value> {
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

fn require_es_module(cx: &mut Realm, id: ModuleId) -> Result<Value> {
    link::link(cx, id)?;
    let evaluation = evaluate::evaluate(cx, id)?;
    promise::mark_handled(cx, evaluation);
    match evaluation.as_object().and_then(|it| promise::inspect_state(cx, it)) {
        Some(PromiseState::Fulfilled(_)) => {}
        Some(PromiseState::Rejected(reason)) => return Err(cx.throw(reason)),
        _ => {
            let message = "require() cannot be used on an ESM graph with top-level await or in a cycle";
            return Err(coded_error(cx, ErrorKind::Error, "ERR_REQUIRE_ASYNC_MODULE", message));
        }
    }
    let namespace = namespace::cell(cx, id)?.get(0).to_object(cx)?;
    if has_extension(&module(cx, id).name, &["json"]) {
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
    names.extend((!module(cx, id).name.starts_with("node:")).then(|| WHOLE_EXPORT.to_owned()));
    if let Some(exports) = module(cx, id).commonjs_exports.and_then(Value::as_object) {
        names.extend(exports.enumerable_keys(cx)?.iter().map(|key| key.describe(cx)));
    }
    Ok(names)
}
