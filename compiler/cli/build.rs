//! Packs the runtime's source into the executable, so that an installed `jsmelt` needs no checkout.
//!
//! Each runtime crate says where it is through `links` metadata, which works alike in a checkout,
//! a git dependency and a registry package.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::{Table, Value};

/// The folder of each carried crate, by name.
type Crates = BTreeMap<String, PathBuf>;

fn main() {
    let crates: Crates = env::vars_os()
        .filter_map(|(key, folder)| {
            let name = key.to_str()?.strip_prefix("DEP_")?.strip_suffix("_SOURCE")?;
            name.starts_with("JSMELT").then(|| (name.to_lowercase().replace('_', "-"), folder.into()))
        })
        .collect();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let own_folder = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));

    let mut files = Vec::new();
    let lockfile = own_folder.ancestors().map(|folder| folder.join("Cargo.lock")).find(|path| path.exists());
    files.extend(lockfile.map(|path| ("Cargo.lock".to_string(), path)));
    for (name, folder) in &crates {
        let manifest = out.join(format!("{name}.toml"));
        fs::write(&manifest, standalone_manifest(folder, &crates).to_string()).expect("OUT_DIR is writable");
        files.push((format!("runtime/{name}/Cargo.toml"), manifest));
        list_files(&format!("runtime/{name}/src"), &folder.join("src"), &mut files);
        println!("cargo::rerun-if-changed={}", folder.join("src").display());
    }
    files.sort();

    let mut table = String::from("&[\n");
    for (name, path) in files {
        writeln!(table, "({name:?}, include_bytes!({path:?})),").expect("strings grow");
    }
    fs::write(out.join("runtime_files.rs"), table + "]").expect("OUT_DIR is writable");
}

fn list_files(name: &str, path: &Path, files: &mut Vec<(String, PathBuf)>) {
    if !path.is_dir() {
        return files.push((name.to_string(), path.to_path_buf()));
    }
    for entry in fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>).expect("readable source")
    {
        list_files(&format!("{name}/{}", entry.file_name().display()), &entry.path(), files);
    }
}

fn read_manifest(folder: &Path) -> Option<Table> {
    let path = folder.join("Cargo.toml");
    let text = fs::read_to_string(&path).ok()?;
    println!("cargo::rerun-if-changed={}", path.display());
    Some(text.parse().expect("cargo has parsed it"))
}

/// A crate's manifest cut down to its library: nothing inherited from a workspace, and the other
/// carried crates found beside it.
fn standalone_manifest(folder: &Path, crates: &Crates) -> Table {
    let mut manifest = read_manifest(folder).expect("every crate has a manifest");
    let workspace = || {
        let found =
            folder.ancestors().filter_map(read_manifest).find_map(|mut root| root.remove("workspace"));
        found.expect("a crate that inherits is in a workspace")
    };
    manifest.retain(|key, _| matches!(key, "package" | "dependencies" | "target" | "features"));

    let package = manifest["package"].as_table_mut().expect("a table");
    package.retain(|key, _| matches!(key, "name" | "version" | "edition" | "rust-version" | "license"));
    for (key, value) in package.iter_mut().filter(|(_, value)| value.get("workspace").is_some()) {
        *value = workspace()["package"][key].clone();
    }

    let mut dropped = Vec::new();
    let mut relocate = |section: &mut Table| {
        let Some(Value::Table(dependencies)) = section.get_mut("dependencies") else { return };
        dependencies.retain(|name, dependency| {
            if dependency.get("workspace").is_some() {
                inherit(dependency, &workspace()["dependencies"][name]);
            }
            if crates.contains_key(name) {
                let entry = dependency.as_table_mut().expect("our crates pin a version and a path");
                entry.insert("path".into(), format!("../{name}").into());
            } else if name.starts_with("jsmelt") {
                dropped.push(name.to_owned());
                return false;
            }
            true
        });
    };
    relocate(&mut manifest);
    for (_, target) in manifest.get_mut("target").and_then(Value::as_table_mut).into_iter().flatten() {
        relocate(target.as_table_mut().expect("a table"));
    }
    for (_, feature) in manifest.get_mut("features").and_then(Value::as_table_mut).into_iter().flatten() {
        let enables = feature.as_array_mut().expect("an array");
        let owner =
            |item: &Value| Some(item.as_str()?.trim_start_matches("dep:").split('/').next()?.to_owned());
        enables.retain(|item| owner(item).is_none_or(|name| !dropped.contains(&name)));
    }
    manifest
}

fn inherit(dependency: &mut Value, shared: &Value) {
    let mut merged = match shared {
        Value::Table(table) => table.clone(),
        version => Table::from_iter([("version".to_string(), version.clone())]),
    };
    merged.extend(dependency.as_table().cloned().into_iter().flatten().filter(|(key, _)| key != "workspace"));
    *dependency = merged.into();
}
