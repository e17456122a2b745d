//! Modules that are not in the executable, such as a user's configuration. JSON is parsed here, and a
//! script goes to the interpreter. Only a program that computes a specifier links this.

use std::path::Path;

use jsmelt_ir::{LoadKind, is_json, module_name, variant_of};

use super::locate::{ENDINGS, Query, coded_error, not_found};
use super::{Body, Module, ModuleId, Registry, find, register};
use crate::language::{DONE, as_text};
use crate::support::*;
use crate::tree::{self, Inside, Node};

/// Compiles a module and declares it to the realm. It gets the name, and unless that is a `data:` URL,
/// the file on the disk and its content.
pub type ModuleCompiler = fn(&mut Realm, &str, Option<(&Path, &[u8])>) -> Result<()>;

/// How the rest of the loader reaches this file.
pub(super) struct Outside {
    pub find_file: fn(&mut Realm, &str, LoadKind) -> Result<Option<String>>,
    pub find_package: fn(&mut Realm, &str, Query) -> Result<Option<String>>,
    pub load: fn(&mut Realm, &str, Query) -> Result<ModuleId>,
}

#[derive(Default)]
struct Compiler(Option<ModuleCompiler>);
trace_fields!(Compiler);

pub fn allow_outside_modules(cx: &mut Realm) {
    cx.state::<Registry>().outside = Some(&Outside { find_file, find_package, load });
}

pub fn set_module_compiler(cx: &mut Realm, compiler: ModuleCompiler) {
    cx.state::<Compiler>().0 = Some(compiler);
}

/// The name for the file at `path`, if there is one. On the disk that is its real path.
fn existing(cx: &mut Realm, path: &str) -> Option<String> {
    let on_disk = match tree::look_up(cx, Path::new(path)) {
        Some(Inside { node: Some(node), .. }) => {
            return matches!(node, Node::File { .. }).then(|| path.to_owned());
        }
        Some(Inside { beside, .. }) => return beside.is_file().then(|| path.to_owned()),
        None => Path::new(path).canonicalize().ok().filter(|path| path.is_file())?,
    };
    Some(module_name(on_disk.to_str()?))
}

fn read(cx: &mut Realm, path: &str) -> std::io::Result<(std::path::PathBuf, Vec<u8>)> {
    match tree::look_up(cx, Path::new(path)) {
        Some(Inside { node: Some(Node::File { content: Some(content), .. }), beside, .. }) => {
            Ok((beside, content.to_vec()))
        }
        Some(Inside { beside, .. }) => std::fs::read(&beside).map(|content| (beside, content)),
        None => Ok((path.into(), std::fs::read(path)?)),
    }
}

fn text(cx: &mut Realm, content: &[u8]) -> Result<Value> {
    text_value(cx, String::from_utf8_lossy(content).trim_start_matches('\u{feff}'))
}

/// A field of the `package.json` in `folder`, unless that is missing or `null`.
fn manifest_field(cx: &mut Realm, folder: &str, name: &'static str) -> Result<Option<Value>> {
    let Ok((_, content)) = read(cx, &format!("{folder}/package.json")) else { return Ok(None) };
    let content = as_text(text(cx, &content)?);
    Ok(Some(crate::json::parse(cx, content)?.get_property(cx, name)?).filter(|field| !field.is_nullish()))
}

fn find_file(cx: &mut Realm, path: &str, kind: LoadKind) -> Result<Option<String>> {
    let mut paths = vec![path.to_owned()];
    if let Some(file) = existing(cx, path) {
        return Ok(Some(file));
    } else if kind == LoadKind::Import {
        return Ok(None);
    } else if let Some(main) = manifest_field(cx, path, "main")? {
        paths.insert(0, module_name(&format!("{path}/{}", main.to_rust_string(cx)?)));
    }
    Ok(paths
        .iter()
        .flat_map(|path| ENDINGS.map(|ending| format!("{path}{ending}")))
        .find_map(|path| existing(cx, &path)))
}

fn find_package(
    cx: &mut Realm,
    packages: &str,
    Query { specifier, kind, .. }: Query,
) -> Result<Option<String>> {
    let end = specifier
        .match_indices('/')
        .nth(specifier.starts_with('@').into())
        .map_or(specifier.len(), |it| it.0);
    let (folder, subpath) = (format!("{packages}/{}", &specifier[..end]), format!(".{}", &specifier[end..]));
    let Some(exports) = manifest_field(cx, &folder, "exports")? else {
        let kind = if subpath == "." { LoadKind::Require } else { kind };
        return find_file(cx, &module_name(&format!("{folder}/{subpath}")), kind);
    };
    let target = exported(cx, exports, &subpath, kind)?;
    Ok(target.and_then(|target| existing(cx, &module_name(&format!("{folder}/{target}")))))
}

/// What a package's `exports`, or a part of it, maps a subpath to.
fn exported(cx: &mut Realm, exports: Value, subpath: &str, kind: LoadKind) -> Result<Option<String>> {
    cx.check_stack()?;
    let Some(map) = exports.as_object() else {
        return Ok(exports.as_string().filter(|_| subpath == ".").map(|target| target.to_rust_string(cx)));
    };
    let keys = map.enumerable_keys(cx)?;
    let mut names: Vec<(usize, String)> = keys.iter().map(|key| key.describe(cx)).enumerate().collect();
    // An exact subpath comes before any pattern, and a longer pattern before a shorter. Conditions keep their order.
    names.sort_by_key(|(_, name)| name.find('*').map(std::cmp::Reverse));
    let conditions =
        ["node", "default", "module-sync", if kind == LoadKind::Import { "import" } else { "require" }];
    for (position, name) in names {
        let matched = match name.split_once('*') {
            Some((before, after)) => subpath.strip_prefix(before).and_then(|rest| rest.strip_suffix(after)),
            None if name.starts_with('.') => (name == subpath).then_some(""),
            None => (subpath == "." && (conditions.contains(&&*name) || name.parse::<u32>().is_ok()))
                .then_some(""),
        };
        let (Some(matched), Some(key)) = (matched, keys.iter().nth(position)) else { continue };
        let value = map.get(cx, key)?;
        let target = exported(cx, value, ".", kind)?;
        if target.is_some() || name.starts_with('.') {
            return Ok(target.map(|target| target.replace('*', matched)));
        }
    }
    Ok(None)
}

/// The body of a module that is data. It reads the file anew each time that it runs.
fn read_data(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let name = as_text(cx.captured()).to_rust_string(cx);
    let path = tree::file_path(cx, &name);
    let (_, content) = read(cx, &path)
        .map_err(|cause| cx.throw_new(ErrorKind::Error, &format_args!("Cannot read {path}: {cause}")))?;
    let value = match variant_of(&name) {
        "bytes" => crate::binary::new_bytes(cx, content),
        "text" => text(cx, &content)?,
        _ => text(cx, &content).and_then(|text| crate::json::parse(cx, as_text(text)))?,
    };
    args.get(0).to_object(cx)?.set(cx, "exports", value).and(DONE)
}

fn load(cx: &mut Realm, name: &str, query: Query) -> Result<ModuleId> {
    let is_url = name.starts_with("data:");
    if name.starts_with("node:") {
        return Err(not_found(cx, query, &format!(". If jsmelt has it, build with --include {name}")));
    }
    if !is_url && name.ends_with(".node") {
        let message =
            format!("'{}' is a native addon, which a compiled program cannot load", query.specifier);
        return Err(coded_error(cx, ErrorKind::Error, "ERR_DLOPEN_FAILED", &message));
    }
    if !is_url && (is_json(name) || matches!(variant_of(name), "text" | "bytes")) {
        let captured = cx.new_string(name).into();
        let entry = cx.new_closure("", 1, read_data, captured).into();
        return Ok(register(cx, Module::new(name.to_owned(), Body::commonjs(entry))));
    }
    let Some(compile) = cx.state::<Compiler>().0 else {
        return Err(not_found(
            cx,
            query,
            ". It is not in the executable, which needs --eval always to load it",
        ));
    };
    let path = tree::file_path(cx, name);
    let file = (!is_url)
        .then(|| read(cx, &path))
        .transpose()
        .map_err(|cause| not_found(cx, query, &format!(": {cause}")))?;
    compile(cx, name, file.as_ref().map(|(path, content)| (path.as_path(), content.as_slice())))?;
    find(cx, name).ok_or_else(|| not_found(cx, query, ""))
}
