//! Lists the source of Node's modules, so that a new file needs no row in a table.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it")).join("modules");
    println!("cargo::rerun-if-changed=modules");
    let mut files = Vec::new();
    list_scripts("", &root, &mut files);
    files.sort();

    let mut table = String::from("&[\n");
    for (file_name, path) in files {
        let (name, extension) = file_name.rsplit_once('.').expect("a script has an extension");
        let is_typescript = extension == "ts";
        writeln!(
            table,
            "Script {{ name: {name:?}, is_typescript: {is_typescript}, text: include_str!({path:?}) }},"
        )
        .expect("strings grow");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("scripts.rs"), table + "]").expect("OUT_DIR is writable");
}

fn list_scripts(prefix: &str, folder: &Path, files: &mut Vec<(String, PathBuf)>) {
    for entry in
        fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>).expect("readable source")
    {
        let (name, path) = (format!("{prefix}{}", entry.file_name().display()), entry.path());
        if path.is_dir() {
            list_scripts(&format!("{name}/"), &path, files);
        } else if name.ends_with(".js") || name.ends_with(".ts") && !name.ends_with(".d.ts") {
            files.push((name, path));
        }
    }
}
