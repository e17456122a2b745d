//! The parts of TypeScript that exist at run time: enums, namespaces and parameter properties.

use jsmelt_ir::{Op, Operand, UnaryOp};
use oxc_ast::ast::*;

use super::Lowerer;
use super::reference::Reference;
use crate::scope::{ScopeKind, declared_names, hidden};

impl Lowerer<'_> {
    pub fn set_property(&mut self, object: &Operand, key: Operand, value: Operand) {
        self.write(&Reference::Property { object: object.clone(), key: key.into() }, value);
    }

    /// The object of an enum or namespace, which declarations with one name share. An exported one
    /// is also a property of its `namespace`.
    fn merged_object(&mut self, id: &BindingIdentifier, namespace: Option<&Operand>) -> Operand {
        let variable = self.look_up(&id.name, id.span);
        let mut existing = self.read_variable(&variable, true);
        if let Some(namespace) = namespace {
            existing = self.select(existing.clone(), |_| existing, |this| this.get(namespace, &id.name));
        }
        let object = self.select(existing.clone(), |_| existing, |this| this.value(Op::Object(Vec::new())));
        self.write_variable(&variable, object)
    }

    pub fn enum_declaration(&mut self, declaration: &TSEnumDeclaration, namespace: Option<&Operand>) {
        let object = self.merged_object(&declaration.id, namespace);
        self.in_scope(declaration.body.span, ScopeKind::Block, |this| {
            let mut previous = Operand::from(-1);
            for member in &declaration.body.members {
                let name = member.id.static_name();
                let value = match &member.initializer {
                    Some(initializer) => this.expression(initializer),
                    None => this.unary(UnaryOp::Increment, &previous),
                };
                previous = this.initialize(&name, value);
                this.set_property(&object, name.as_str().into(), previous.clone());
                let kind = this.unary(UnaryOp::TypeOf, &previous);
                let is_string = this.equals(&kind, "string");
                this.unless(is_string, |this| {
                    this.set_property(&object, previous.clone(), name.as_str().into())
                });
            }
        });
    }

    pub fn namespace(&mut self, declaration: &TSNamespaceDeclaration, outer: Option<&Operand>) {
        let object = self.merged_object(&declaration.id, outer);
        self.in_scope(declaration.span, ScopeKind::Body, |this| {
            this.initialize_if_used(hidden::NAMESPACE, |_| object.clone());
            match &declaration.body {
                TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => {
                    this.namespace(inner, Some(&object));
                    this.export_to(&object, &inner.id.name);
                }
                TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                    this.hoist_functions(&block.body);
                    for statement in &block.body {
                        match statement {
                            Statement::ExportDeclaration(export) => {
                                this.namespace_member(&object, &export.declaration)
                            }
                            other => this.statement(other),
                        }
                    }
                }
            }
        });
    }

    fn namespace_member(&mut self, namespace: &Operand, declaration: &Declaration) {
        match declaration {
            // These have no storage but their properties.
            Declaration::VariableDeclaration(variables) if !variables.kind.is_const() => {
                return self.declaration(declaration);
            }
            Declaration::TSEnumDeclaration(it) => self.enum_declaration(it, Some(namespace)),
            Declaration::TSNamespaceDeclaration(it) => self.namespace(it, Some(namespace)),
            other => self.declaration(other),
        }
        declared_names(declaration).into_iter().for_each(|name| self.export_to(namespace, name));
    }

    fn export_to(&mut self, namespace: &Operand, name: &str) {
        let value = self.load_hidden(self.scope, name);
        self.set_property(namespace, name.into(), value);
    }

    /// `import name = …`
    pub fn import_alias(&mut self, import: &TSImportEqualsDeclaration) {
        let value = match &import.module_reference {
            TSModuleReference::ExternalModuleReference(module) => self.require(&module.expression),
            TSModuleReference::IdentifierReference(name) => self.read_name(name),
            TSModuleReference::QualifiedName(name) => self.read_qualified_name(name),
        };
        self.initialize(&import.id.name, value);
    }

    fn read_name(&mut self, name: &IdentifierReference) -> Operand {
        let variable = self.look_up(&name.name, name.span);
        let value = self.read_variable(&variable, false);
        self.value(Op::Copy(value))
    }

    fn read_qualified_name(&mut self, name: &TSQualifiedName) -> Operand {
        let object = match &name.left {
            TSTypeName::IdentifierReference(left) => self.read_name(left),
            TSTypeName::QualifiedName(left) => self.read_qualified_name(left),
            TSTypeName::ThisExpression(left) => self.unsupported("an alias of 'this' is", left.span),
        };
        self.get(&object, &name.right.name)
    }

    /// Copies to `object` the constructor's parameters that have a modifier such as `private`.
    pub fn assign_parameter_properties(&mut self, object: &Operand) {
        for name in self.builder.parameter_properties.clone() {
            let value = self.load_hidden(self.builder.root, &name);
            self.create_property(object, name.as_str().into(), value);
        }
    }
}
