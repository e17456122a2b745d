//! The cargo features that an embedded script needs. Only rustc knows which are on, so it does the checking.

use jsmelt_front::{Diagnostic, DiagnosticKind};
use jsmelt_ir::Span;

use crate::graph::{Loader, Module};
use crate::{Report, embedded, node};

/// Those of Node's globals that a context has in a simpler form without the feature.
const IN_EVERY_CONTEXT: [&str; 7] = [
    "setTimeout",
    "setInterval",
    "setImmediate",
    "clearTimeout",
    "clearInterval",
    "clearImmediate",
    "queueMicrotask",
];

/// A use of a feature.
struct Demand<'a> {
    module: &'a Module,
    span: Span,
    is_unconditional: bool,
}

/// A host may define these in its own way, so using one without its feature is only a warning.
fn may_be_the_hosts(global: &str) -> bool {
    global == "Intl" || node::yields_to_host(global)
}

fn demands<'a>(
    loader: &'a Loader,
    has_global: impl Fn(&str) -> bool,
    has_module: impl Fn(&str) -> bool,
) -> Vec<Demand<'a>> {
    let mut found = Vec::new();
    for module in loader.modules.iter().filter(|module| !module.source.name.starts_with("node:")) {
        let globals = module
            .uses
            .names
            .iter()
            .filter(|(name, _)| has_global(name))
            .map(|(name, it)| (it.span, it.is_unconditional && !may_be_the_hosts(name)));
        let modules =
            module.builtins.iter().filter(|load| has_module(load.specifier.text.trim_start_matches("node:")));
        let uses = globals.chain(modules.map(|load| (load.span, load.need == jsmelt_front::Need::Always)));
        found.extend(uses.map(|(span, always)| Demand {
            module,
            span,
            is_unconditional: always && module.is_needed,
        }));
    }
    found
}

/// Rust items that give an error for an unconditional use of a feature that is off, and a warning for any other.
pub fn checks(loader: &Loader, parts: &[&str]) -> String {
    let has_node_globals =
        loader.modules.first().is_some_and(|entry| entry.input_type != jsmelt_front::InputType::Script);
    let is_url = |name: &str| {
        matches!(name.trim_start_matches("node:url."), "URL" | "URLSearchParams" | "pathToFileURL")
    };
    let evaluation = loader.graph.evaluates_source.iter().flat_map(|(source, span)| {
        let module = loader.modules.iter().find(|module| module.source.name == source.name);
        module.map(|module| Demand { module, span: *span, is_unconditional: false })
    });
    // `Context::set_environment` gives a `process` that has only `env`.
    let members = || loader.modules.iter().filter(|it| it.is_file()).flat_map(|it| it.uses.names.keys());
    let members = || members().filter_map(|name| name.strip_prefix("process."));
    let uses_only_environment =
        members().next().is_some() && members().all(|name| name.split('.').next() == Some("env"));
    let needs_node = |name: &str| {
        has_node_globals
            && node::is_global(name)
            && !IN_EVERY_CONTEXT.contains(&name)
            && (name != "process" || !uses_only_environment)
    };
    let features = [
        ("node", "NODE", demands(loader, needs_node, |_| true)),
        ("node-url", "NODE_URL", demands(loader, is_url, |_| false)),
        ("intl", "INTL", demands(loader, |name| name == "Intl", |_| false)),
        ("temporal", "TEMPORAL", demands(loader, |name| name == "Temporal", |_| false)),
        ("eval", "EVAL", evaluation.collect()),
    ];
    let mut rust = String::new();
    for (feature, part, demands) in features.into_iter().filter(|(_, part, _)| parts.contains(part)) {
        let Some(Demand { module, span, is_unconditional }) =
            demands.into_iter().min_by_key(|it| !it.is_unconditional)
        else {
            continue;
        };
        let message =
            format!("this needs the cargo feature \"{feature}\" of jsmelt: turn it on in Cargo.toml");
        let diagnostic = Diagnostic::error(DiagnosticKind::Link, message, span);
        let (text, is_on) = (
            embedded::describe(&Report { source: module.source.clone(), diagnostic }),
            format!("::jsmelt::raw::features::{part}"),
        );
        rust += &match is_unconditional {
            true => {
                format!("#[allow(clippy::all)] const _: () = ::core::assert!({is_on}, \"{{}}\", {text:?});\n")
            }
            false => warning_unless(&is_on, &text),
        };
    }
    rust
}

/// Stable Rust gives generated code no warnings of its own, so this uses a deprecated item.
pub fn warning_unless(condition: &str, text: &str) -> String {
    format!(
        "#[allow(dead_code, clippy::all, clippy::pedantic)] const _: () = {{ struct Script<const IS_FINE: bool>; \
         impl Script<true> {{ const fn warning() {{}} }} \
         impl Script<false> {{ #[deprecated(note = {text:?})] const fn warning() {{}} }} \
         Script::<{{ {condition} }}>::warning() }};\n"
    )
}
