//! Declares what imports and exports introduce: cells in an ES module, and in TypeScript that is
//! CommonJS, properties of module objects.

use oxc_ast::ast::*;
use oxc_ast_visit::VisitJs;
use oxc_span::Span;

use super::collect::Collector;
use super::{BindingId, BindingKind, FunctionKind, NEVER, Property, ScopeKind, declared_names, hidden};

/// A top-level variable that other modules can see.
pub(super) struct Shared<'a> {
    variable: &'a str,
    /// None for an import.
    exported_as: Option<&'a str>,
    /// Whether it is declared by `export var`, `export let` or `export const`.
    is_exported_variable: bool,
}

/// The variable that holds a module's default export.
pub(crate) fn default_export_name<'a>(export: &ExportDefaultDeclaration<'a>) -> &'a str {
    let id = match &export.declaration {
        ExportDefaultDeclarationKind::FunctionDeclaration(function) => function.id.as_ref(),
        ExportDefaultDeclarationKind::ClassDeclaration(class) => class.id.as_ref(),
        _ => None,
    };
    id.map_or(hidden::DEFAULT_EXPORT, |id| id.name.as_str())
}

/// The export that a specifier asks for, or none for the namespace.
pub(crate) fn imported_name<'a>(specifier: &ImportDeclarationSpecifier<'a>) -> Option<&'a str> {
    match specifier {
        ImportDeclarationSpecifier::ImportSpecifier(it) => Some(it.imported.name().as_str()),
        ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => Some("default"),
        ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => None,
    }
}

impl<'a> Collector<'a> {
    fn is_es_module(&self) -> bool {
        self.scopes[self.scopes.top()].kind == ScopeKind::Function(FunctionKind::Module)
    }

    fn export(&mut self, variable: &'a str, name: &'a str, is_exported_variable: bool) {
        self.shared_with_modules.push(Shared { variable, exported_as: Some(name), is_exported_variable });
    }

    pub fn module_declaration(&mut self, declaration: &ModuleDeclaration<'a>) {
        match declaration {
            ModuleDeclaration::ImportDeclaration(import) if self.is_es_module() => {
                for variable in import.specifiers.iter().flatten().map(|it| it.local().name.as_str()) {
                    let id = self.declare(variable, BindingKind::Import);
                    self.scopes[id].initialized = NEVER;
                    self.shared_with_modules.push(Shared {
                        variable,
                        exported_as: None,
                        is_exported_variable: false,
                    });
                }
            }
            ModuleDeclaration::ImportDeclaration(import) => self.declare_required(import),
            ModuleDeclaration::ExportDeclaration(export) => {
                self.visit_declaration(&export.declaration);
                let is_variable = matches!(export.declaration, Declaration::VariableDeclaration(_));
                for name in declared_names(&export.declaration) {
                    self.export(name, name, is_variable);
                }
            }
            ModuleDeclaration::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    self.export(specifier.local.name().as_str(), specifier.exported.name().as_str(), false);
                }
            }
            ModuleDeclaration::ExportDefaultDeclaration(export) => {
                let name = default_export_name(export);
                if name == hidden::DEFAULT_EXPORT
                    && !matches!(export.declaration, ExportDefaultDeclarationKind::FunctionDeclaration(_))
                {
                    self.declare_lexical(name, BindingKind::Const, export.span.end);
                }
                self.visit_export_default_declaration_kind(&export.declaration);
                self.export(name, "default", false);
            }
            ModuleDeclaration::TSExportAssignment(export) => self.visit_expression(&export.expression),
            _ => {}
        }
    }

    /// Each imported name reads its property anew, so that it follows the other module's variable.
    fn declare_required(&mut self, import: &ImportDeclaration<'a>) {
        for specifier in import.specifiers.iter().flatten() {
            let id = self.declare(specifier.local().name.as_str(), BindingKind::Import);
            match imported_name(specifier) {
                Some(name) => {
                    let owner = if name == "default" { specifier.local().span } else { import.span };
                    let holder = self.declare_holder(owner, import.span.end);
                    self.scopes[id].property = Some(Property { holder, name });
                }
                None => self.scopes[id].initialized = Some(import.span.end..u32::MAX),
            }
        }
    }

    fn declare_holder(&mut self, owner: Span, initialized_at: u32) -> BindingId {
        let id = self.declare(self.allocator.alloc_str(&hidden::saved(owner.start)), BindingKind::Hidden);
        self.scopes[id].initialized = Some(initialized_at..u32::MAX);
        id
    }

    /// Gives the variables that were imported or exported their storage.
    pub fn share_with_modules(&mut self) {
        let top = self.scopes.top();
        for shared in std::mem::take(&mut self.shared_with_modules) {
            let Some(id) = self.scopes.own(top, shared.variable) else { continue };
            match (self.scopes.own(top, hidden::EXPORTS), shared.exported_as) {
                (Some(holder), Some(name)) if shared.is_exported_variable => {
                    self.scopes[id].property = Some(Property { holder, name });
                    self.scopes[id].initialized = None;
                }
                (Some(_), name) => self.scopes[id].exported_as.extend(name),
                (None, _) => {
                    self.scopes.expose(id);
                    self.scopes[id].is_cell = true;
                }
            }
        }
    }
}
