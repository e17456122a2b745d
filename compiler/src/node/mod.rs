//! Node's built-in modules and globals.
//!
//! Each is CommonJS source, compiled ahead with the programs that use it, on top of the system calls
//! in `jsmelt-node`. A module requires all that it needs, and never relies on Node's globals.

use jsmelt_ir::{Source, Unit};

use crate::link::Survey;

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!($name, ".js")))),*] };
}

const PUBLIC: &[(&str, &str)] = files![
    "assert" "buffer" "child_process" "constants" "crypto" "diagnostics_channel" "events" "fs" "module" "os" "path" "perf_hooks"
    "process"
    "querystring" "readline" "stream" "string_decoder" "timers" "tty" "url" "util"
];

const INTERNAL: &[(&str, &str)] = files![
    "internal/clone" "internal/encoding" "internal/equality" "internal/errors" "internal/event_target"
    "internal/file_streams" "internal/legacy_url" "internal/windows_path"
    "internal/loop" "internal/parse_args" "internal/pipes" "internal/readable" "internal/signals" "internal/stream_base" "internal/url_classes"
];

/// Modules that are a property of another.
const SUBMODULES: &[&str] = &[
    "assert/strict",
    "fs/promises",
    "path/posix",
    "readline/promises",
    "stream/promises",
    "timers/promises",
    "util/types",
];

/// The module that sets up the globals that a program names.
pub const GLOBALS_MODULE: &str = "node:globals";

/// Each module with the globals that it exports.
const GLOBALS: &[(&str, &[&str])] = &[
    ("buffer", &["Buffer", "atob", "btoa"]),
    ("internal/clone", &["structuredClone"]),
    ("internal/encoding", &["TextEncoder", "TextDecoder"]),
    (
        "internal/event_target",
        &["AbortController", "AbortSignal", "CustomEvent", "DOMException", "Event", "EventTarget"],
    ),
    ("internal/url_classes", &["URL", "URLSearchParams"]),
    ("perf_hooks", &["performance"]),
    (
        "timers",
        &["setTimeout", "setInterval", "setImmediate", "clearTimeout", "clearInterval", "clearImmediate"],
    ),
];

/// The other globals, each with an expression for it.
const COMPUTED_GLOBALS: &[(&str, &str)] = &[
    ("global", "globalThis"),
    ("process", r#"require("node:process")"#),
    ("crypto", r#"require("node:crypto").webcrypto"#),
    ("queueMicrotask", "callback => void Promise.resolve().then(() => callback())"),
];

/// Costly members of modules. A program gets one if it uses the module and mentions one of the names.
const EXTRAS: &[(&str, &[&str], &str)] = &[
    ("fs", &["createReadStream", "createWriteStream"], r#"require("node:internal/file_streams");"#),
    (
        "process",
        &["stdin"],
        r#"require("node:process").stdin = require("node:internal/file_streams").stdin;"#,
    ),
    (
        "process",
        &["hrtime"],
        r#"{
  const { hrtime } = require("node:process");
  hrtime.bigint = () => hrtime().reduce((total, part) => total * 1000000000n + BigInt(part), 0n);
}"#,
    ),
    ("path", &["win32"], r#"require("node:internal/windows_path");"#),
    ("url", &["URL", "URLSearchParams", "pathToFileURL"], r#"require("node:internal/url_classes");"#),
];

/// The source of the built-in module that `specifier` names, if we have it.
pub fn builtin(specifier: &str) -> Option<Source> {
    let prefixed = specifier.strip_prefix("node:");
    let name = prefixed.unwrap_or(specifier);
    let text = match PUBLIC.iter().chain(prefixed.map_or(&[][..], |_| INTERNAL)).find(|file| file.0 == name) {
        Some(("module", text)) => {
            let names: Vec<_> = PUBLIC.iter().map(|file| file.0).chain(SUBMODULES.iter().copied()).collect();
            text.replace("BUILTIN_MODULES", &format!("{names:?}"))
        }
        Some((_, text)) => (*text).to_owned(),
        None if name == "path/win32" => {
            r#"module.exports = require("node:internal/windows_path");"#.to_owned()
        }
        None if name == "console" => "module.exports = console;".to_owned(),
        None => {
            let (parent, property) = name.split_once('/').filter(|_| SUBMODULES.contains(&name))?;
            format!(r#"module.exports = require("node:{parent}").{property};"#)
        }
    };
    Some(Source::new(format!("node:{name}"), &text))
}

/// A CommonJS entry that sets up the globals and extras that `units` name. It must run before them.
pub fn globals(units: &[Unit]) -> Option<Source> {
    let survey = Survey::of(units.iter().filter(|unit| !unit.source.name.starts_with("node:")));
    let exported = GLOBALS.iter().flat_map(|(module, names)| {
        names.iter().map(move |name| (*name, format!(r#"require("node:{module}").{name}"#)))
    });
    let computed = COMPUTED_GLOBALS.iter().map(|&(name, value)| (name, value.to_owned()));
    let mut lines: Vec<String> = (exported.chain(computed))
        .filter(|(name, _)| survey.uses_global(name))
        .map(|(name, value)| format!("globalThis.{name} = {value};"))
        .collect();
    for (module, names, statement) in EXTRAS {
        let is_used = survey.uses_global(module)
            || units.iter().any(|unit| unit.source.name.strip_prefix("node:") == Some(module));
        if is_used && names.iter().any(|name| survey.mentions(name)) {
            lines.push((*statement).to_owned());
        }
    }
    (!lines.is_empty()).then(|| Source::new(GLOBALS_MODULE, &lines.join("\n")))
}
