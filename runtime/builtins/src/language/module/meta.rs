//! `import.meta`.

use jsmelt_ir::{LoadKind, file_url, is_relative, module_name, variant_of};

use super::locate::{self, Query, folder_of};
use super::{find, module};
use crate::language::as_text;
use crate::support::*;
use crate::tree::{self, file_path};

fn url_of(cx: &mut Realm, name: &str) -> String {
    let path = file_path(cx, name);
    if name.starts_with("node:") || name.starts_with("data:") {
        path
    } else {
        file_url(&path) + variant_of(name)
    }
}

pub fn import_meta(cx: &mut Realm, name: Value) -> Result<Value> {
    let name = module_name(&as_text(name).to_rust_string(cx));
    let id = find(cx, &name).expect("a running module is declared");
    if let Some(meta) = module(cx, id).meta {
        return Ok(meta.into());
    }
    let meta = cx.new_object_with_prototype(None);
    if !name.starts_with("data:") {
        for (key, path) in [("dirname", folder_of(cx, &name)), ("filename", file_path(cx, &name))] {
            let path = cx.new_string(&path);
            meta.init(cx, key, path, Attributes::ALL);
        }
    }
    let (is_main, url, referrer) = (tree::is_entry(cx, &name), url_of(cx, &name), cx.new_string(&name));
    let (resolve, url) = (cx.new_closure("resolve", 1, resolve, referrer.into()), cx.new_string(&url));
    for (key, value) in [("main", Value::from(is_main)), ("resolve", resolve.into()), ("url", url.into())] {
        meta.init(cx, key, value, Attributes::ALL);
    }
    module(cx, id).meta = Some(meta);
    Ok(meta.into())
}

/// A path gives its URL whether or not a file is there.
fn resolve(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (referrer, specifier) = (as_text(cx.captured()).to_rust_string(cx), args.get(0).to_rust_string(cx)?);
    let (query, folder) = (
        Query { referrer: &referrer, specifier: &specifier, kind: LoadKind::Import },
        folder_of(cx, &referrer),
    );
    let url = match locate::path_in(&folder, query) {
        Some((path, suffix)) => {
            format!("{}{}{suffix}", file_url(&path), if specifier.ends_with('/') { "/" } else { "" })
        }
        None if !is_relative(&specifier) && specifier.contains("://") => specifier,
        None => locate::resolve(cx, query).map(|name| url_of(cx, &name))?,
    };
    text_value(cx, &url)
}
