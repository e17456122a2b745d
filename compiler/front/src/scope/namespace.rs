//! TypeScript's namespaces. An exported `let` or `var` is a property of the namespace, and so is what
//! another declaration of the same namespace exports.

use oxc_ast::ast::*;
use oxc_ast_visit::VisitJs;
use oxc_span::Span;

use super::collect::Collector;
use super::{BindingKind, Property, ScopeId, ScopeKind, declared_names, hidden};

/// One declaration of a namespace.
pub(super) struct Namespace<'a> {
    /// The scope of the outermost namespace that exports it, and the names from there. Declarations
    /// that agree on this are merged.
    path: (ScopeId, Vec<&'a str>),
    body: ScopeId,
    exports: Vec<&'a str>,
}

impl<'a> Collector<'a> {
    pub fn namespace(&mut self, declaration: &TSNamespaceDeclaration<'a>) {
        let name = declaration.id.name.as_str();
        let exporter = self.namespaces.iter().find(|it| it.body == self.scope && it.exports.contains(&name));
        let mut path = exporter.map_or((self.scope, Vec::new()), |outer| outer.path.clone());
        path.1.push(name);
        self.declare_merged(&declaration.id);

        self.in_scope(declaration.span, ScopeKind::Body, |this| {
            let holder = this.declare(hidden::NAMESPACE, BindingKind::Hidden);
            this.refer(hidden::NAMESPACE, Span::default(), false);
            let (mut exports, mut variables) = (Vec::new(), Vec::new());
            match &declaration.body {
                TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => exports.push(inner.id.name.as_str()),
                TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                    for statement in &block.body {
                        let Statement::ExportDeclaration(export) = statement else { continue };
                        exports.extend(declared_names(&export.declaration));
                        if matches!(&export.declaration, Declaration::VariableDeclaration(it) if !it.kind.is_const()) {
                            variables.extend(declared_names(&export.declaration));
                        }
                    }
                }
            }
            this.namespaces.push(Namespace { path, body: this.scope, exports });
            this.visit_ts_namespace_declaration_body(&declaration.body);
            for name in variables {
                let id = this.declare(name, BindingKind::Var);
                this.scopes[id].property = Some(Property { holder, name });
                this.scopes[id].initialized = None;
            }
        });
    }

    /// Lets each declaration of a namespace see what the others export.
    pub fn merge_namespaces(&mut self) {
        for Namespace { path, body, .. } in &self.namespaces {
            let Some(holder) = self.scopes.own(*body, hidden::NAMESPACE) else { continue };
            for &name in
                self.namespaces.iter().filter(|other| other.path == *path).flat_map(|other| &other.exports)
            {
                if self.scopes.own(*body, name).is_none() {
                    let id = self.scopes.add_binding(*body, name, BindingKind::Let);
                    self.scopes[id].property = Some(Property { holder, name });
                }
            }
        }
    }
}
