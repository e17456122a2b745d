//! Reports what a program uses and cannot have. A use that is sure to run is an error. Any other is a
//! warning, once for each package.

use std::collections::{HashMap, HashSet};

use jsmelt_front::{Diagnostic, DiagnosticKind, InputType, Severity, is_typescript};
use jsmelt_ir::{LoadKind, Span, is_json, module_name, variant_of};

use super::{Loader, Module, Purpose};
use crate::{Report, node, packages};

pub struct Absence {
    /// The position of the module that has the use.
    pub module: usize,
    pub what: String,
    pub span: Span,
    pub is_unconditional: bool,
}

impl Loader {
    pub(super) fn report_missing(&mut self, earlier: &[Loader]) {
        let mut absences = std::mem::take(&mut self.absences);
        absences.extend(self.missing_names(earlier));
        absences.sort_by_key(|absence| !absence.is_unconditional);
        let mut reported = HashSet::new();
        for Absence { module, what, span, is_unconditional } in absences {
            let source = &self.modules[module].source;
            let package = packages::npm_package(&source.name);
            if !reported.insert((package, what.clone())) {
                continue;
            }
            let user = package.map_or("the program".to_owned(), |package| format!("the package {package}"));
            let diagnostic = match is_unconditional {
                true => Diagnostic::error(
                    DiagnosticKind::Link,
                    format!("{what}, and {user} cannot start without it"),
                    span,
                ),
                false => Diagnostic::warning(
                    DiagnosticKind::Link,
                    format!("{what}, so {user} fails if it gets here"),
                    span,
                ),
            };
            self.graph.warnings.push(Report { source: source.clone(), diagnostic });
        }
        let unexported = self.missing_exports();
        self.graph.warnings.extend(unexported);
    }

    fn missing_names(&self, earlier: &[Loader]) -> Vec<Absence> {
        let own =
            || self.modules.iter().enumerate().filter(|(_, module)| !module.source.name.starts_with("node:"));
        let modules = earlier.iter().chain([self]).flat_map(|loader| &loader.modules);
        let scripts = modules.filter(|module| !module.source.name.starts_with("node:"));
        let provided: HashSet<&str> =
            scripts.flat_map(|module| &module.uses.provided).map(String::as_str).collect();
        let mut absences = Vec::new();
        for (position, module) in own() {
            for (name, usage) in
                module.uses.names.iter().filter(|(name, _)| !provided.contains(name.as_str()))
            {
                let is_promised =
                    node::is_missing_standard_global(name) || self.options.input_type != InputType::Script;
                let Some(what) = node::describe_missing(name).filter(|_| is_promised) else { continue };
                let (owner, member) = name.rsplit_once('.').unwrap_or(("globalThis", name));
                // The host of an embedded script, or another of its scripts, may define any global.
                let may_be_provided =
                    [format!(".{member}"), format!("{owner}.*")].iter().any(|it| provided.contains(&**it))
                        || self.purpose == Purpose::Embedded && !name.starts_with("node:");
                let is_unconditional = usage.is_unconditional && module.is_needed && !may_be_provided;
                absences.push(Absence { module: position, what, span: usage.span, is_unconditional });
            }
        }
        absences
    }

    /// The imports of names that an ES module does not export.
    fn missing_exports(&self) -> Vec<Report> {
        let by_name: HashMap<String, &Module> =
            self.modules.iter().map(|it| (module_name(&it.source.name), it)).collect();
        // One file may be asked for as several types, and its row does not tell them apart.
        let variants: HashSet<&str> = by_name
            .keys()
            .filter(|name| !variant_of(name).is_empty())
            .map(|name| jsmelt_ir::file_of(name))
            .collect();
        let target = |importer: &Module, specifier: &str| {
            let name = self.resolutions.get(&(
                module_name(&importer.source.name),
                specifier.to_owned(),
                LoadKind::Import,
            ))?;
            by_name.get(name).copied().filter(|it| {
                (it.input_type == InputType::Module || is_json(name)) && !variants.contains(name.as_str())
            })
        };
        let lacks = |root: &Module, name: &str| {
            let (mut pending, mut seen) = (vec![Some(root)], HashSet::new());
            while let Some(next) = pending.pop() {
                let Some(module) = next.filter(|module| !module.uses.exports.contains(name)) else {
                    return false;
                };
                if name != "default" && seen.insert(&module.source.name) {
                    pending.extend(module.uses.stars.iter().map(|specifier| target(module, specifier)));
                }
            }
            true
        };
        let mut reports = Vec::new();
        for module in &self.modules {
            for import in &module.uses.imports {
                let Some(source) =
                    target(module, &import.specifier).filter(|source| lacks(source, &import.name))
                else {
                    continue;
                };
                if import.is_exported
                    && is_typescript(&module.source.name)
                    && is_typescript(&source.source.name)
                {
                    // It is a type.
                    continue;
                }
                let message = format!(
                    "The requested module '{}' does not provide an export named '{}'",
                    import.specifier, import.name
                );
                let severity = if module.is_needed { Severity::Error } else { Severity::Warning };
                let diagnostic =
                    Diagnostic { severity, kind: DiagnosticKind::Syntax, message, span: import.span };
                reports.push(Report { source: module.source.clone(), diagnostic });
            }
        }
        reports
    }
}
