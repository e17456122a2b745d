//! Finds the module that a specifier means. The compiler has resolved those that it could see. Others
//! are looked for by path: among the modules in the program, and then, if that is allowed, on the disk.

use std::path::Path;

use jsmelt_core::{Attributes, ErrorKind, Realm, Result, Throw, Value};
use jsmelt_ir::{
    LoadKind, decode_url_path, file_of, has_extension, is_builtin, is_relative, module_name, variant_name,
};

use super::{ModuleId, Registry, fields, find};
use crate::language::{DONE, as_list, as_text};
use crate::tree::file_path;

/// What `require` tries after a path. TypeScript's imports do the same.
pub(super) const ENDINGS: [&str; 8] =
    ["", ".js", ".json", ".ts", ".tsx", "/index.js", "/index.json", "/index.ts"];

/// Who asks for a module, and how.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub referrer: &'a str,
    pub specifier: &'a str,
    pub kind: LoadKind,
}

/// Takes rows of a referrer, a specifier, whether it is imported, and the name of its module. With
/// no referrer, the specifier is the name of a folder or package, whoever asks for it.
pub fn declare_resolutions(cx: &mut Realm, table: Value) -> Result<Value> {
    for [referrer, specifier, is_import, name] in as_list(table).iter().map(fields) {
        let [referrer, specifier, name] =
            [referrer, specifier, name].map(|text| as_text(text).to_rust_string(cx));
        let kind = if is_import.to_boolean() { LoadKind::Import } else { LoadKind::Require };
        let specifier = if referrer.is_empty() { file_path(cx, &specifier) } else { specifier };
        cx.state::<Registry>().resolutions.insert((referrer, specifier, kind), name);
    }
    DONE
}

/// The name of the file at an absolute path, if a module was made from it.
pub(super) fn name_at(cx: &mut Realm, path: &str) -> Option<String> {
    while let Registry { modules, indexed, .. } = cx.state()
        && let Some(module) = modules.get(*indexed)
    {
        *indexed += 1;
        let name = file_of(&module.name).to_owned();
        let path = file_path(cx, &name);
        cx.state::<Registry>().by_path.insert(path, name);
    }
    cx.state::<Registry>().by_path.get(path).cloned()
}

pub(super) fn coded_error(cx: &mut Realm, kind: ErrorKind, code: &'static str, message: &str) -> Throw {
    let (error, code) = (cx.new_error(kind, message), cx.static_string(code));
    error.init(cx, "code", code, Attributes::ALL);
    cx.throw(error.into())
}

pub(super) fn folder_of(cx: &mut Realm, name: &str) -> String {
    module_name(&format!("{}/..", file_path(cx, name)))
}

/// Where a package is looked for from `folder`.
pub(super) fn package_folders(folder: &str) -> Vec<String> {
    let folders = Path::new(folder).ancestors().filter(|folder| !folder.ends_with("node_modules"));
    folders.map(|folder| module_name(&format!("{}/node_modules", folder.display()))).collect()
}

fn resolved(cx: &mut Realm, referrer: &str, specifier: &str, kind: LoadKind) -> Option<String> {
    cx.state::<Registry>().resolutions.get(&(referrer.to_owned(), specifier.to_owned(), kind)).cloned()
}

/// The file in the program that `path` stands for.
fn probe(cx: &mut Realm, path: &str, Query { referrer, kind, .. }: Query) -> Option<String> {
    let is_typescript = has_extension(referrer, &["ts", "tsx", "mts", "cts"]);
    let endings = if kind == LoadKind::Require || is_typescript { &ENDINGS[..] } else { &ENDINGS[..1] };
    let source = path.strip_suffix("js").filter(|_| is_typescript).map(|stem| format!("{stem}ts"));
    let mut paths = endings.iter().map(|ending| format!("{path}{ending}")).chain(source);
    resolved(cx, "", path, kind).or_else(|| paths.find_map(|path| name_at(cx, &path)))
}

/// The absolute path that a specifier gives, unless it names a package. For an import, also its query.
pub(super) fn path_in<'a>(
    folder: &str,
    Query { specifier, kind, .. }: Query<'a>,
) -> Option<(String, &'a str)> {
    let (path, suffix) = match kind {
        LoadKind::Import => decode_url_path(specifier)?,
        LoadKind::Require => (specifier.to_owned(), ""),
    };
    let path = if is_relative(&path) { format!("{folder}/{path}") } else { path };
    Path::new(&path).is_absolute().then(|| (module_name(&path), suffix))
}

/// The name of the file that a query finds from `folder`. One outside the program goes by its path.
pub(super) fn search(cx: &mut Realm, folder: &str, query: Query) -> Result<Option<String>> {
    let outside = cx.state::<Registry>().outside;
    if is_builtin(query.specifier) {
        return Ok(Some(format!("node:{}", query.specifier.trim_start_matches("node:"))));
    }
    if query.specifier.starts_with("host:") {
        return Ok(Some(query.specifier.to_owned()));
    }
    if query.specifier.starts_with("data:") {
        return Ok(Some(query.specifier.to_owned()).filter(|_| query.kind == LoadKind::Import));
    }
    if let Some((path, suffix)) = path_in(folder, query) {
        return Ok(match (probe(cx, &path, query), outside) {
            (None, Some(outside)) => (outside.find_file)(cx, &path, query.kind)?
                .map(|file| if suffix.is_empty() { file } else { variant_name(&file, suffix) }),
            (found, _) => found,
        });
    }
    for packages in package_folders(folder) {
        let found =
            match (probe(cx, &module_name(&format!("{packages}/{}", query.specifier)), query), outside) {
                (None, Some(outside)) => (outside.find_package)(cx, &packages, query)?,
                (found, _) => found,
            };
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// The name of the file that a query finds from its referrer.
pub(super) fn resolve(cx: &mut Realm, query: Query) -> Result<String> {
    if let Some(name) = resolved(cx, query.referrer, query.specifier, query.kind) {
        return Ok(name);
    }
    let folder = folder_of(cx, query.referrer);
    search(cx, &folder, query)?.ok_or_else(|| not_found(cx, query, ""))
}

/// `advice` follows the module's name.
pub(super) fn not_found(cx: &mut Realm, Query { referrer, specifier, kind }: Query, advice: &str) -> Throw {
    let file = file_path(cx, referrer);
    let (code, message) = match kind {
        _ if specifier.starts_with("node:") => {
            ("ERR_UNKNOWN_BUILTIN_MODULE", format!("No such built-in module: {specifier}{advice}"))
        }
        LoadKind::Import => {
            ("ERR_MODULE_NOT_FOUND", format!("Cannot find module '{specifier}' imported from {file}{advice}"))
        }
        LoadKind::Require => (
            "MODULE_NOT_FOUND",
            format!("Cannot find module '{specifier}'{advice}\nRequire stack:\n- {file}"),
        ),
    };
    coded_error(cx, ErrorKind::Error, code, &message)
}

/// The module that a query means. `raw_type` is `text` or `bytes`, if it asks for the file as that.
pub(super) fn locate(cx: &mut Realm, query: Query, raw_type: Option<&str>) -> Result<ModuleId> {
    let file = resolve(cx, query)?;
    let name = raw_type.map_or(file.clone(), |raw_type| variant_name(&file, raw_type));
    match (find(cx, &name), cx.state::<Registry>().outside) {
        (Some(id), _) => Ok(id),
        (None, Some(outside)) => (outside.load)(cx, &name, query),
        (None, None) if name.starts_with("host:") => {
            Err(not_found(cx, query, ": the host has not added it to this context"))
        }
        (None, None) => Err(not_found(cx, query, "")),
    }
}
