//! Sets up the globals that a program names, and the members of modules that it can reach.

use jsmelt_ir::{Source, Unit};

use super::extras::{self, Exposure};
use crate::link::Survey;

/// The module that sets up the globals that a program names.
pub const GLOBALS_MODULE: &str = "node:globals";

/// Each module with the globals that it exports.
const GLOBALS: &[(&str, &[&str])] = &[
    ("internal/base64", &["atob", "btoa"]),
    ("internal/bindings/buffer", &["Buffer"]),
    ("internal/clone", &["structuredClone"]),
    (
        "internal/event_target",
        &["AbortController", "AbortSignal", "CustomEvent", "DOMException", "Event", "EventTarget"],
    ),
    ("internal/microtask", &["queueMicrotask"]),
    ("internal/text_decoder", &["TextDecoder"]),
    ("internal/text_encoder", &["TextEncoder"]),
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
    ("internal/performance/resources", &["PerformanceResourceTiming"]),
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

/// The other globals, each with its module and the path to it there.
const OTHER_GLOBALS: &[(&str, &str, &str)] =
    &[("process", "process", ""), ("crypto", "crypto", ".webcrypto")];

/// A CommonJS entry that sets up the globals and extras that `units` name. It must run before them.
pub fn globals(units: &[Unit]) -> Option<Source> {
    globals_for(units, Exposure::Unknown, false)
}

pub(crate) fn is_global(name: &str) -> bool {
    GLOBALS.iter().any(|(_, names)| names.contains(&name))
        || OTHER_GLOBALS.iter().any(|&(other, ..)| other == name)
        || yields_to_host(name)
}

pub(crate) fn yields_to_host(name: &str) -> bool {
    YIELDING_GLOBALS.iter().any(|(_, names)| names.contains(&name))
}

/// If the script `is_embedded`, a global whose cargo feature is off is left undefined, for the script to test.
pub(crate) fn globals_for(units: &[Unit], exposure: Exposure, is_embedded: bool) -> Option<Source> {
    let survey = Survey::of(units.iter().filter(|unit| !unit.source.name.starts_with("node:")));
    let exported = (GLOBALS.iter().chain(YIELDING_GLOBALS))
        .flat_map(|&(module, names)| names.iter().map(move |&name| (name, module, format!(".{name}"))));
    let others = OTHER_GLOBALS.iter().map(|&(name, module, path)| (name, module, path.to_owned()));
    let globals = Vec::from_iter(exported.chain(others).filter(|(name, ..)| survey.uses_global(name)));

    let mut lines =
        Vec::from_iter(survey.uses_global("global").then(|| "globalThis.global = globalThis;".to_owned()));
    lines.extend(globals.iter().map(|(name, module, path)| definition(name, module, path, is_embedded)));
    let loaded = units.iter().filter_map(|unit| unit.source.name.strip_prefix("node:"));
    for extra in extras::choose(loaded.chain(globals.iter().map(|&(_, module, _)| module)), &survey, exposure)
    {
        let statement = extras::statement(extra);
        // What keeps a module from loading is reported where the script asks for it, which it may never do.
        lines.push(if is_embedded { format!("try {{ {statement} }} catch {{}}") } else { statement });
    }
    (!lines.is_empty()).then(|| Source::new(GLOBALS_MODULE, &lines.join("\n")))
}

fn definition(name: &str, module: &str, path: &str, is_embedded: bool) -> String {
    let yields = is_embedded && yields_to_host(name);
    let mut line =
        format!(r#"globalThis.{name} {} require("node:{module}"){path};"#, if yields { "??=" } else { "=" });
    if !yields && (name.starts_with(char::is_uppercase) || name == "process") {
        line += &format!(r#" globalThis["jsmelt:node"].hideGlobal("{name}");"#);
    }
    if !is_embedded {
        return line;
    }
    // The name is in two halves, as the whole would count as a use of the binding.
    let binding = if module == "internal/url_classes" { "url" } else { "node" };
    format!(r#"try {{ {line} }} catch (error) {{ if ("jsmelt:" + "{binding}" in globalThis) throw error; }}"#)
}
