//! The `require` function, with its `resolve`.

use jsmelt_ir::{LoadKind, decode_url_path, is_builtin, is_relative, module_name};

use super::Registry;
use super::commonjs::{cache, exports_of};
use super::interop::import_star;
use super::locate::{self, Query, coded_error, folder_of, package_folders};
use crate::language::as_text;
use crate::promise::{self, Outcome, Reaction};
use crate::support::*;
use crate::tree::file_path;

/// `createRequire`, which takes an absolute path or a `file:` URL.
pub fn create_require(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let given = args.get(0).to_rust_string(cx)?;
    let path = decode_url_path(&given)
        .filter(|_| given.starts_with("file:"))
        .map_or(given.clone(), |(path, _)| path);
    // A folder stands for a file in it.
    let path = module_name(&if path.ends_with('/') { path + "index.js" } else { path });
    let name = locate::name_at(cx, &path).unwrap_or(path);
    Ok(new_require(cx, &name, Value::UNDEFINED))
}

/// Takes an absolute path, and says whether the realm has a module for it.
pub fn is_compiled(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let path = args.get(0).to_rust_string(cx)?;
    Ok(locate::name_at(cx, &path).is_some().into())
}

/// Takes `require.extensions`, and a function that sees each request of the program's own modules first. That gets the
/// specifier, the module and its file. It gives the exports in an array, or `undefined` to leave the request alone.
pub fn intercept_require(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    cx.state::<Registry>().interceptor = Some([args.get(0), args.get(1)]);
    Ok(Value::UNDEFINED)
}

/// A `require` for an ES module.
pub fn require_of_module(cx: &mut Realm, name: Value) -> Result<Value> {
    let name = module_name(&as_text(name).to_rust_string(cx));
    Ok(new_require(cx, &name, Value::UNDEFINED))
}

/// What `tsc` makes of `import()` for CommonJS.
pub fn require_later(cx: &mut Realm, require: Value, specifier: Value, interop: Value) -> Result<Value> {
    let run = |cx: &mut Realm, [result, require, interop]: [Value; 3], specifier: Outcome| {
        let exports = require.call(cx, Value::UNDEFINED, &[specifier.unwrap_or_default()]);
        let namespace = exports
            .and_then(|exports| if interop.to_boolean() { import_star(cx, exports) } else { Ok(exports) });
        promise::conclude(cx, result, namespace)
    };
    promise::deferred(cx, |cx, result| {
        let specifier = specifier.to_string(cx)?.into();
        promise::await_value(cx, specifier, Reaction { run, data: [result, require, interop] })
    })
}

/// The `require` of the source called `referrer`, whose `module` object is `owner`.
pub(super) fn new_require(cx: &mut Realm, referrer: &str, owner: Value) -> Value {
    let referrer = cx.new_string(referrer).into();
    let captured = cx.new_record(&[referrer, owner]).into();
    let require = |cx: &mut Realm, _: Value, args: Args| {
        let ((referrer, specifier), owner) = (request(cx, args)?, cx.captured().scope().get(1));
        if let Some([_, intercept]) =
            cx.state::<Registry>().interceptor.filter(|_| !referrer.starts_with("node:"))
        {
            let path = file_path(cx, &referrer);
            let path = text_value(cx, &path)?;
            if let Some(taken) =
                intercept.call(cx, Value::UNDEFINED, &[args.get(0), owner, path])?.as_object()
            {
                return taken.get(cx, 0_u32);
            }
        }
        let id = locate::locate(
            cx,
            Query { referrer: &referrer, specifier: &specifier, kind: LoadKind::Require },
            None,
        )?;
        exports_of(cx, id, owner)
    };
    let (require, resolve) =
        (cx.new_closure("require", 1, require, captured), cx.new_closure("resolve", 2, resolve, captured));
    let paths = cx.new_closure("paths", 1, search_paths, captured);
    resolve.init(cx, "paths", paths, Attributes::ALL);
    let (main, cache) = (cx.state::<Registry>().main.map(Value::from).unwrap_or_default(), cache(cx));
    for (key, value) in [("resolve", resolve.into()), ("main", main), ("cache", cache.into())] {
        require.init(cx, key, value, Attributes::ALL);
    }
    if let Some([extensions, _]) = cx.state::<Registry>().interceptor {
        require.init(cx, "extensions", extensions, Attributes::ALL);
    }
    require.into()
}

/// The referrer of the running function, and the specifier that it is given.
fn request(cx: &mut Realm, args: Args) -> Result<(String, String)> {
    let Some(specifier) = args.get(0).as_string() else {
        let message = "The \"id\" argument must be of type string";
        return Err(coded_error(cx, ErrorKind::TypeError, "ERR_INVALID_ARG_TYPE", message));
    };
    Ok((as_text(cx.captured().scope().get(0)).to_rust_string(cx), specifier.to_rust_string(cx)))
}

fn resolve(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (referrer, specifier) = request(cx, args)?;
    if is_builtin(&specifier) {
        return Ok(args.get(0));
    }
    let query = Query { referrer: &referrer, specifier: &specifier, kind: LoadKind::Require };
    let name = match option(cx, args.get(1).as_object(), "paths")?.defined() {
        Some(folders) => resolve_from(cx, folders, query)?,
        None => locate::resolve(cx, query)?,
    };
    let path = file_path(cx, &name);
    text_value(cx, &path)
}

fn resolve_from(cx: &mut Realm, folders: Value, query: Query) -> Result<String> {
    let Some(folders) = folders.as_object().filter(|it| it.as_list().is_some()) else {
        let message = "The property 'options.paths' is invalid";
        return Err(coded_error(cx, ErrorKind::TypeError, "ERR_INVALID_ARG_VALUE", message));
    };
    for folder in folders.to_list(cx)?.iter() {
        let folder = std::path::absolute(format!("{}/.", folder.to_rust_string(cx)?)).unwrap_or_default();
        if let Some(name) = locate::search(cx, &module_name(&folder.to_string_lossy()), query)? {
            return Ok(name);
        }
    }
    Err(locate::not_found(cx, query, ""))
}

/// `require.resolve.paths`.
fn search_paths(cx: &mut Realm, _: Value, args: Args) -> Result<Value> {
    let (referrer, specifier) = request(cx, args)?;
    let folder = folder_of(cx, &referrer);
    let folders = if is_relative(&specifier) { vec![folder] } else { package_folders(&folder) };
    Ok(if is_builtin(&specifier) { Value::NULL } else { list_of(cx, folders) })
}

pub(super) fn list_of(cx: &mut Realm, texts: Vec<String>) -> Value {
    let list = cx.new_list();
    for text in texts {
        let text = cx.new_string(&text).into();
        list.push(cx, text);
    }
    list.into()
}
