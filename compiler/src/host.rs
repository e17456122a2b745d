//! Checks an embedded script against what its host says that it supplies.

use std::collections::BTreeSet;

use jsmelt_front::{Diagnostic, DiagnosticKind, InputType};

use crate::graph::{Loader, Module};
use crate::{Report, node, packages};

/// How the name of a host's module starts.
pub const PREFIX: &str = "host:";

/// The globals of a context with every cargo feature.
const GLOBALS: &str = "AggregateError Array ArrayBuffer AsyncDisposableStack Atomics BigInt BigInt64Array BigUint64Array \
    Boolean DataView Date DisposableStack Error EvalError FinalizationRegistry Float16Array Float32Array Float64Array \
    Function Infinity Int16Array Int32Array Int8Array Intl Iterator JSON Map Math NaN Number Object Promise Proxy RangeError \
    ReferenceError Reflect RegExp Set SharedArrayBuffer String SuppressedError Symbol SyntaxError Temporal TypeError \
    URIError Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakRef WeakSet clearImmediate clearInterval \
    clearTimeout console decodeURI decodeURIComponent encodeURI encodeURIComponent escape eval globalThis isFinite isNaN \
    parseFloat parseInt print queueMicrotask setImmediate setInterval setTimeout undefined unescape";
const COMMONJS_VARIABLES: [&str; 6] = ["require", "module", "exports", "__dirname", "__filename", "global"];

/// The globals that some scripts read and do not declare, and those that they define.
#[derive(Default)]
pub struct Globals {
    read: Vec<(String, Report)>,
    defined: BTreeSet<String>,
}

fn report(module: &Module, diagnostic: Diagnostic) -> Report {
    Report { source: module.source.clone(), diagnostic }
}

/// An error for each import of a host's module that is not among the `declared` ones.
pub fn check_modules(loader: &Loader, declared: &[String]) -> Vec<Report> {
    let loads = loader.modules.iter().flat_map(|module| module.hosted.iter().map(move |load| (module, load)));
    let error = |(module, load): (&Module, &jsmelt_front::uses::Load)| {
        let name = &load.specifier.text;
        let message = format!(
            "Cannot find module '{name}': declare it with `Build::host_module`, or in `include_js!` with `host_modules = [{name:?}]`"
        );
        (!declared.contains(name))
            .then(|| report(module, Diagnostic::error(DiagnosticKind::Link, message, load.span)))
    };
    loads.filter_map(error).collect()
}

impl Globals {
    /// Packages are left out, as they probe for other hosts' globals, and their users cannot mend them.
    pub fn add(&mut self, loader: &Loader) {
        for module in &loader.modules {
            self.defined
                .extend(module.uses.provided.iter().map(|name| name.trim_start_matches('.').to_owned()));
        }
        for module in loader
            .modules
            .iter()
            .filter(|it| it.is_file() && packages::npm_package(&it.source.name).is_none())
        {
            let is_in_node = module.input_type != InputType::Script;
            let is_known = |name: &str| {
                GLOBALS.split(' ').chain(["arguments", "process"]).any(|global| global == name)
                    || is_in_node && (node::is_global(name) || COMMONJS_VARIABLES.contains(&name))
                    || module.uses.tested.contains(name)
                    // These have a warning of their own.
                    || node::describe_missing(name).is_some() && (is_in_node || node::is_missing_standard_global(name))
            };
            for (name, usage) in
                module.uses.names.iter().filter(|(name, _)| !name.contains(['.', ':']) && !is_known(name))
            {
                let message = format!("nothing declares `{name}`");
                self.read.push((
                    name.clone(),
                    report(module, Diagnostic::warning(DiagnosticKind::Link, message, usage.span)),
                ));
            }
        }
    }

    /// A warning for each name that neither a script nor the host has. `advice` says how to declare one.
    pub fn undeclared(self, declared: &[String], advice: &str) -> Vec<Report> {
        let missing = self
            .read
            .into_iter()
            .filter(|(name, _)| !self.defined.contains(name) && !declared.contains(name));
        let advise = |(name, mut report): (String, Report)| {
            report.diagnostic.message +=
                &format!(". If the host does, say so with {}", advice.replace("NAME", &name));
            report
        };
        missing.map(advise).collect()
    }
}
