//! Finds the script that a project's folder stands for.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use crate::graph::{Configs, normalize};

/// A command of a project.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProjectEntry {
    /// What its executable is called.
    pub name: String,
    pub script: PathBuf,
}

/// Reads the `package.json` in `folder` for its `bin`, or else its `main`. `wanted` picks among several commands.
pub fn project_entry(folder: &Path, wanted: Option<&str>) -> Result<ProjectEntry, String> {
    let path = normalize(&folder.join("package.json"));
    let fault = |cause: &dyn std::fmt::Display| format!("cannot use {}: {cause}", path.display());
    let source =
        jsmelt_front::read_source(&path).map_err(|cause| format!("{}; name a script", fault(&cause)))?;
    let manifest: Json = serde_json::from_str(&source.text).map_err(|cause| fault(&cause))?;
    let real = fs::canonicalize(path.with_file_name(".")).map_err(|cause| fault(&cause))?;
    let package = manifest["name"].as_str().map_or_else(|| real.to_string_lossy().into_owned(), String::from);
    let package = last_name(&package);

    let commands: Vec<(&str, &str)> = match &manifest["bin"] {
        Json::Object(commands) if !commands.is_empty() => {
            commands.iter().filter_map(|(name, file)| Some((last_name(name), file.as_str()?))).collect()
        }
        bin => vec![(
            package,
            bin.as_str()
                .or(manifest["main"].as_str())
                .or(main_export(&manifest["exports"]))
                .unwrap_or("index.js"),
        )],
    };
    let is_one_script = commands.iter().all(|(_, file)| *file == commands[0].1);
    let chosen = commands.iter().find(|(name, _)| *name == wanted.unwrap_or(package));
    let Some(&(name, file)) = chosen.or(commands.first().filter(|_| is_one_script && wanted.is_none()))
    else {
        let names = Vec::from_iter(commands.iter().map(|(name, _)| *name)).join(", ");
        return Err(format!("{} has the commands {names}: choose one with --bin", path.display()));
    };

    let named = normalize(&real.join(file));
    let built = ["", ".js", "/index.js"].map(|ending| PathBuf::from(format!("{}{ending}", named.display())));
    let source = || Configs::default().of(&named).map(|config| config.source_of(&named));
    let script = match built.into_iter().find(|path| path.is_file()) {
        Some(built) => built,
        None => source()?.ok_or_else(|| fault(&format!("it names {file}, which does not exist")))?,
    };
    // Inside the project, names stay as short as when the script is named.
    let here = Path::new(".").canonicalize().ok().filter(|here| *here == real);
    let script = here.and_then(|here| Some(script.strip_prefix(here).ok()?.to_owned())).unwrap_or(script);
    Ok(ProjectEntry { name: name.to_owned(), script })
}

/// A name in a manifest never chooses the folder of the output.
fn last_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().filter(|name| !name.trim_matches('.').is_empty()).unwrap_or("main")
}

fn main_export(exports: &Json) -> Option<&str> {
    let keys = [".", "node", "import", "require", "default"];
    exports.as_str().or_else(|| keys.into_iter().find_map(|key| main_export(exports.get(key)?)))
}
