//! Sets up the globals, and the costly members of modules, that a program names.

use jsmelt_ir::{Source, Unit};
use jsmelt_node_scripts::extras;

use crate::link::Survey;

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
    ("internal/microtask", &["queueMicrotask"]),
    ("internal/url_classes", &["URL", "URLSearchParams"]),
    ("internal/performance/clock", &["performance"]),
    (
        "timers",
        &["setTimeout", "setInterval", "setImmediate", "clearTimeout", "clearInterval", "clearImmediate"],
    ),
];

/// The same for those that a host may define in its own way. Its own come first, and need no cargo feature.
const YIELDING_GLOBALS: &[(&str, &[&str])] = &[
    (
        "internal/performance/members",
        &[
            "PerformanceEntry",
            "PerformanceMark",
            "PerformanceMeasure",
            "PerformanceObserver",
            "PerformanceObserverEntryList",
        ],
    ),
    ("internal/web/blob", &["Blob", "File"]),
    (
        "stream/web",
        &[
            "ByteLengthQueuingStrategy",
            "CountQueuingStrategy",
            "ReadableByteStreamController",
            "ReadableStream",
            "ReadableStreamBYOBReader",
            "ReadableStreamBYOBRequest",
            "ReadableStreamDefaultController",
            "ReadableStreamDefaultReader",
            "TextDecoderStream",
            "TextEncoderStream",
            "TransformStream",
            "TransformStreamDefaultController",
            "WritableStream",
            "WritableStreamDefaultController",
            "WritableStreamDefaultWriter",
        ],
    ),
];

/// The other globals, each with an expression for it.
const COMPUTED_GLOBALS: &[(&str, &str)] = &[
    ("global", "globalThis"),
    ("process", r#"require("node:process")"#),
    ("crypto", r#"require("node:crypto").webcrypto"#),
];

/// A CommonJS entry that sets up the globals and extras that `units` name. It must run before them.
pub fn globals(units: &[Unit]) -> Option<Source> {
    globals_for(units, false)
}

pub(crate) fn is_global(name: &str) -> bool {
    GLOBALS.iter().any(|(_, names)| names.contains(&name))
        || ["process", "crypto"].contains(&name)
        || yields_to_host(name)
}

pub(crate) fn yields_to_host(name: &str) -> bool {
    YIELDING_GLOBALS.iter().any(|(_, names)| names.contains(&name))
}

/// If the script `is_embedded`, a global whose cargo feature is off is left undefined, for the script to test.
pub(crate) fn globals_for(units: &[Unit], is_embedded: bool) -> Option<Source> {
    let survey = Survey::of(units.iter().filter(|unit| !unit.source.name.starts_with("node:")));
    let exported = GLOBALS.iter().chain(YIELDING_GLOBALS).flat_map(|(module, names)| {
        names.iter().map(move |name| (*name, format!(r#"require("node:{module}").{name}"#)))
    });
    let computed = COMPUTED_GLOBALS.iter().map(|&(name, value)| (name, value.to_owned()));
    let mut lines: Vec<String> = (exported.chain(computed))
        .filter(|(name, _)| survey.uses_global(name))
        .map(|(name, value)| {
            let operator = if is_embedded && yields_to_host(name) { "??=" } else { "=" };
            format!("globalThis.{name} {operator} {value};")
        })
        .collect();
    for (module, names, statement) in extras::all() {
        let is_used = survey.uses_global(module)
            || units.iter().any(|unit| unit.source.name.strip_prefix("node:") == Some(module))
            || lines.iter().any(|line| line.contains(&format!(r#"require("node:{module}")"#)));
        let is_wanted = |&name: &&str| match name {
            extras::ANY_NAME => survey.may_read_any_name(),
            name => survey.mentions(name) || survey.uses_global(name),
        };
        if is_used && names.iter().any(is_wanted) {
            lines.push((*statement).to_owned());
        }
    }
    for line in lines.iter_mut().filter(|_| is_embedded) {
        // The name is in two halves, as the whole would count as a use of the binding.
        let binding = if line.contains("url_classes") { "url" } else { "node" };
        *line = format!(
            r#"try {{ {line} }} catch (error) {{ if ("jsmelt:" + "{binding}" in globalThis) throw error; }}"#
        );
    }
    (!lines.is_empty()).then(|| Source::new(GLOBALS_MODULE, &lines.join("\n")))
}
