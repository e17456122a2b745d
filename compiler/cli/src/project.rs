//! Lays out a Cargo project around the runtime's source, which this executable carries.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::digest::digest;
use crate::files::write_if_changed;
use crate::{Error, IoContext, Program, Result};

/// Paths within a project, with their content: `Cargo.lock` and `runtime/<crate>/…`.
static RUNTIME_FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/runtime_files.rs"));

/// Covers the manifest too, as its settings shape the compiled runtime. The one with `eval` has them all.
pub(crate) static RUNTIME_DIGEST: LazyLock<String> =
    LazyLock::new(|| source_digest(&manifest("", &["eval"])));

/// The first line of a manifest written here, which marks the folder as ours to overwrite.
const MARK: &str = "# Written by jsmelt.";

/// Writes a project that builds `program` with plain cargo. `folder` must be new, empty, or written
/// by this function before.
pub fn write_crate(folder: &Path, program: &Program) -> Result<()> {
    let is_ours = fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(|text| text.starts_with(MARK));
    if !is_ours && fs::read_dir(folder).is_ok_and(|mut items| items.next().is_some()) {
        return Err(Error::new(format!("{} is not empty: name a new folder", folder.display())));
    }
    write_project(folder, &package_name(program.name), &program.features())?;
    write_if_changed(&folder.join("src/main.rs"), program.rust.as_bytes())
}

/// Writes everything but the root package's source. Files that are already right keep their times,
/// so that cargo rebuilds only the crates that changed.
pub(crate) fn write_project(folder: &Path, package: &str, features: &[&str]) -> Result<()> {
    write_if_changed(&folder.join("Cargo.toml"), manifest(package, features).as_bytes())?;
    let mut wanted = HashSet::new();
    for (name, content) in RUNTIME_FILES {
        let path = folder.join(name);
        write_if_changed(&path, content)?;
        wanted.insert(path);
    }
    remove_others(&folder.join("runtime"), &wanted)
}

/// Features that only some variants of the runtime would ask for. With them always on beside the
/// interpreter, one build of its parser serves every variant.
const SHARED_FEATURES: &str = r#"bitflags = { version = "2", features = ["std"] }
smallvec = { version = "1", features = ["const_generics"] }
tinystr = "0.8"
writeable = "0.6"
zerotrie = "0.2"
"#;

fn manifest(package: &str, features: &[&str]) -> String {
    let shared = if features.contains(&"eval") { SHARED_FEATURES } else { "" };
    let features = [&["executable"], features].concat();
    format!(
        r#"{MARK}
[package]
name = "{package}"
version = "0.1.0"
edition = "2024"
publish = false

[workspace]

[dependencies]
jsmelt = {{ path = "runtime/jsmelt", default-features = false, features = {features:?} }}
{shared}
[profile.dev]
panic = "abort"

[profile.release]
panic = "abort"
strip = true
codegen-units = 4

# Outside dependencies are built once, whatever level the runtime itself is given. They compile side
# by side already, and one unit each spares the executable repeated copies of their generic code.
[profile.release.package."*"]
opt-level = 3
codegen-units = 1

# The library is most of a small executable, so it is spared those copies too.
[profile.release.package.jsmelt-builtins]
codegen-units = 1
"#
    )
}

fn source_digest(manifest: &str) -> String {
    let files = RUNTIME_FILES.iter().flat_map(|(name, content)| [name.as_bytes(), content]);
    digest(files.chain([manifest.as_bytes()]))
}

fn remove_others(folder: &Path, wanted: &HashSet<PathBuf>) -> Result<()> {
    for item in fs::read_dir(folder).cannot("read", folder)?.flatten() {
        let path = item.path();
        if item.file_type().is_ok_and(|kind| kind.is_dir()) {
            remove_others(&path, wanted)?;
        } else if !wanted.contains(&path) {
            fs::remove_file(&path).cannot("remove", &path)?;
        }
    }
    Ok(())
}

/// A name that cargo accepts for a package and its executable, close to the script's own.
fn package_name(script: &str) -> String {
    let stem = Path::new(script).file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_', "-");
    let reserved =
        ["build", "deps", "examples", "incremental"].contains(&&*name) || name.starts_with("jsmelt");
    if reserved || !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        return format!("app-{name}");
    }
    name
}

#[cfg(test)]
mod tests {
    use super::{RUNTIME_DIGEST, manifest, package_name, source_digest};

    #[test]
    fn a_runtime_built_with_other_settings_is_not_reused() {
        let settings = manifest("", &["eval"]);
        assert_eq!(*RUNTIME_DIGEST, source_digest(&settings));
        assert_ne!(*RUNTIME_DIGEST, source_digest(&settings.replace("opt-level = 3", "opt-level = 2")));
    }

    #[test]
    fn any_script_name_gives_a_valid_package_name() {
        let scripts = ["dir/app.js", "3d.js", "build.js", "my \"café\".js", "jsmelt.js"];
        assert_eq!(scripts.map(package_name), ["app", "app-3d", "app-build", "my--caf--", "app-jsmelt"]);
    }
}
