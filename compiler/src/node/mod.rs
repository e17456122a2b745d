//! Node's built-in modules and globals.
//!
//! Each is CommonJS source in `jsmelt-node-scripts`, compiled ahead with the programs that use it, on top of the system calls
//! in `jsmelt-node`. A module requires all that it needs, and never relies on Node's globals.

mod extras;
mod globals;
mod missing;

pub(crate) use extras::Exposure;
pub use globals::{GLOBALS_MODULE, globals};
pub(crate) use globals::{globals_for, is_global, yields_to_host};
use jsmelt_ir::Source;
use jsmelt_node_scripts::{SCRIPTS, Script};
#[doc(hidden)]
pub use missing::missing_names;
pub(crate) use missing::{describe_missing, describe_missing_module, is_missing_standard_global};

/// Modules that are a property of another, unless they have a file.
const SUBMODULES: &[&str] = &[
    "assert/strict",
    "fs/promises",
    "path/posix",
    "readline/promises",
    "stream/promises",
    "timers/promises",
    "util/types",
];

/// How the names start of the modules that wait on the system, or word errors.
const SELDOM_HOT: &[&str] = &[
    "child_process",
    "fs",
    "internal/assertion_error",
    "internal/child",
    "internal/errors",
    "internal/fs/",
    "internal/module_loader",
    "internal/process/",
    "internal/signal",
    "os",
    "process",
    "tty",
];

/// Whether a source is one of our modules that optimising would not speed up.
pub(crate) fn is_seldom_hot(source: &Source) -> bool {
    source
        .name
        .strip_prefix("node:")
        .is_some_and(|name| SELDOM_HOT.iter().any(|start| name.starts_with(start)))
}

fn is_internal(name: &str) -> bool {
    name.starts_with("internal/")
}

fn public_names() -> Vec<&'static str> {
    let files = SCRIPTS.iter().map(|script| script.name).filter(|name| !is_internal(name));
    let mut names: Vec<_> =
        files.chain(SUBMODULES.iter().copied()).chain(["console", "path/win32"]).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// The source of the built-in module that `specifier` names, if we have it.
pub fn builtin(specifier: &str) -> Option<Source> {
    let prefixed = specifier.strip_prefix("node:");
    let name = prefixed.unwrap_or(specifier);
    let script = Script::named(name).filter(|_| prefixed.is_some() || !is_internal(name));
    let text = match script {
        Some(script) if name == "module" => {
            script.text.replace("[/* BUILTIN_MODULES */]", &format!("{:?}", public_names()))
        }
        Some(script) => script.text.to_owned(),
        None if name == "path/win32" => {
            r#"module.exports = require("node:internal/windows_path");"#.to_owned()
        }
        None if name == "console" => "module.exports = console;".to_owned(),
        None => {
            let (parent, property) = name.split_once('/').filter(|_| SUBMODULES.contains(&name))?;
            format!(r#"module.exports = require("node:{parent}").{property};"#)
        }
    };
    let mut source = Source::new(format!("node:{name}"), &text);
    source.is_typescript = script.is_some_and(|script| script.is_typescript);
    Some(source)
}
