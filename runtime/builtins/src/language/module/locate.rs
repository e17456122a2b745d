//! Finds the module that a specifier means. The compiler has resolved those that it could see;
//! others are looked for among the modules in the program. No file is ever read.

use jsmelt_core::{Args, Attributes, ErrorKind, Realm, Result, Throw, Value};
use jsmelt_ir::{LoadKind, module_name};

use super::{ModuleId, Registry, fields, find};
use crate::language::{DONE, as_list, as_text};

/// Takes rows of a referrer, a specifier, whether it is imported, and the name of its module. With
/// no referrer, the specifier is a folder.
pub fn declare_resolutions(cx: &mut Realm, table: Value) -> Result<Value> {
    for [referrer, specifier, is_import, name] in as_list(table).iter().map(fields) {
        let [referrer, specifier, name] =
            [referrer, specifier, name].map(|text| as_text(text).to_rust_string(cx));
        let kind = if is_import.to_boolean() { LoadKind::Import } else { LoadKind::Require };
        cx.state::<Registry>().resolutions.insert((referrer, specifier, kind), name);
    }
    DONE
}

pub fn declare_file(cx: &mut Realm, name: Value, text: Value) -> Result<Value> {
    let [name, text] = [name, text].map(|it| as_text(it).to_rust_string(cx));
    cx.state::<Registry>().files.push((name, text));
    DONE
}

/// The text of the file at a path, if it is in the program.
pub(super) fn embedded_file(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let path = file_path(&args.get(0).to_string(cx)?.to_rust_string(cx));
    let file = cx.state::<Registry>().files.iter().find(|(name, _)| file_path(name) == path).cloned();
    Ok(file.map_or(Value::UNDEFINED, |(_, text)| cx.new_string(&text).into()))
}

/// The absolute path that scripts see for a module's name.
pub(super) fn file_path(name: &str) -> String {
    let absolute = std::path::absolute(name).ok().filter(|_| !name.starts_with("node:"));
    absolute.map_or_else(|| name.to_owned(), |path| module_name(&path.to_string_lossy()))
}

/// The reverse of [`file_path`], for a path or a `file:` URL.
pub(super) fn name_of_file(cx: &mut Realm, file: &str) -> String {
    let (path, here) = (module_name(file.strip_prefix("file://").unwrap_or(file)), file_path(".") + "/");
    let is_at_path = |name: &&String| **name == path || module_name(&format!("{here}{name}")) == path;
    let known = cx.state::<Registry>().modules.iter().map(|module| &module.name).find(is_at_path);
    known.map_or(path.strip_prefix(&here).unwrap_or(&path), |name| name).to_owned()
}

pub(super) fn coded_error(cx: &mut Realm, kind: ErrorKind, code: &'static str, message: &str) -> Throw {
    let (error, code) = (cx.new_error(kind, message), cx.static_string(code));
    error.init(cx, "code", code, Attributes::ALL);
    cx.throw(error.into())
}

fn resolved(cx: &mut Realm, referrer: &str, specifier: &str, kind: LoadKind) -> Option<ModuleId> {
    let name =
        cx.state::<Registry>().resolutions.get(&(referrer.to_owned(), specifier.to_owned(), kind))?.clone();
    find(cx, &name)
}

/// The module at `path`, which for `require` may lack its extension or be a folder.
fn probe(cx: &mut Realm, path: &str, kind: LoadKind) -> Option<ModuleId> {
    let endings: &[&str] = if kind == LoadKind::Require { &["", ".js", ".json", "/index.js"] } else { &[""] };
    endings
        .iter()
        .find_map(|ending| find(cx, &format!("{path}{ending}")))
        .or_else(|| resolved(cx, "", path, kind))
}

fn search(cx: &mut Realm, referrer: &str, specifier: &str, kind: LoadKind) -> Option<ModuleId> {
    if specifier.starts_with("./") || specifier.starts_with("../") {
        return probe(cx, &module_name(&format!("{referrer}/../{specifier}")), kind);
    }
    if specifier.starts_with('/') || specifier.starts_with("file://") {
        let name = name_of_file(cx, specifier);
        return probe(cx, &name, kind).or_else(|| probe(cx, &file_path(&name), kind));
    }
    let builtin = find(cx, &format!("node:{}", specifier.strip_prefix("node:").unwrap_or(specifier)));
    builtin.or_else(|| {
        let depth = file_path(referrer).matches('/').count();
        let package = |up| module_name(&format!("{referrer}{}/node_modules/{specifier}", "/..".repeat(up)));
        (1..=depth).find_map(|up| probe(cx, &package(up), kind))
    })
}

pub(super) fn locate(cx: &mut Realm, referrer: &str, specifier: &str, kind: LoadKind) -> Result<ModuleId> {
    resolved(cx, referrer, specifier, kind).or_else(|| search(cx, referrer, specifier, kind)).ok_or_else(
        || {
            let file = file_path(referrer);
            let (code, message) = match kind {
                _ if specifier.starts_with("node:") => {
                    ("ERR_UNKNOWN_BUILTIN_MODULE", format!("No such built-in module: {specifier}"))
                }
                LoadKind::Import => {
                    ("ERR_MODULE_NOT_FOUND", format!("Cannot find module '{specifier}' imported from {file}"))
                }
                LoadKind::Require => (
                    "MODULE_NOT_FOUND",
                    format!("Cannot find module '{specifier}'\nRequire stack:\n- {file}"),
                ),
            };
            coded_error(cx, ErrorKind::Error, code, &message)
        },
    )
}
