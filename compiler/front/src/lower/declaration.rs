//! Declarations: what is hoisted to the start of a scope, and what runs in place.

use jsmelt_ir::{Constant, Data, Op, Operand, RuntimeOp, Text};
use oxc_ast::ast::*;

use super::Lowerer;
use super::pattern::Element;
use crate::scope::{FunctionKind, ScopeId, ScopeKind, hidden};

/// An array of strings as constant data.
pub(super) fn string_list(names: impl IntoIterator<Item = impl Into<Text>>) -> Data {
    Data::Array(names.into_iter().map(|name| Data::Constant(Constant::String(name.into()))).collect())
}

fn declared_function<'p, 'a>(statement: &'p Statement<'a>) -> Option<&'p Function<'a>> {
    match statement {
        Statement::FunctionDeclaration(function) => Some(function),
        Statement::LabeledStatement(labelled) => declared_function(&labelled.body),
        Statement::ExportDeclaration(export) => match &export.declaration {
            Declaration::FunctionDeclaration(function) => Some(function),
            _ => None,
        },
        Statement::ExportDefaultDeclaration(export) => match &export.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => Some(function),
            _ => None,
        },
        _ => None,
    }
}

impl Lowerer<'_> {
    /// Whether the globals that this unit declares can be deleted, as those of `eval` can.
    fn declares_deletable(&self) -> Operand {
        (self.scopes[self.scopes.top()].kind != ScopeKind::Function(FunctionKind::Script)).into()
    }

    /// Declares what top-level code adds to the global scope, or `eval` to its caller's.
    pub fn declare_escaping(&mut self) {
        let scopes = self.scopes;
        let escaping = &scopes.escaping;
        if let Some(destination) = scopes.var_scope(self.scope) {
            let names = escaping.functions.iter().chain(&escaping.vars).chain(&escaping.block_functions);
            for &name in names.filter(|name| scopes.own(destination, name).is_none()) {
                let variables = self.load_hidden(destination, hidden::OBJECT);
                self.perform(RuntimeOp::DeclareEvalVariable, [&variables, &name.into()]);
            }
            return;
        }
        let deletable = self.declares_deletable();
        let lists = [&escaping.vars, &escaping.functions, &escaping.lets, &escaping.consts];
        if lists.iter().any(|names| !names.is_empty()) {
            let [vars, functions, lets, consts] = lists.map(|names| match names.as_slice() {
                [] => Operand::UNDEFINED,
                names => self.value(Op::Data(string_list(names.iter().copied()))),
            });
            self.perform(RuntimeOp::DeclareGlobals, [&vars, &functions, &lets, &consts, &deletable]);
        }
        for &name in &escaping.block_functions {
            self.perform(RuntimeOp::DeclareBlockFunction, [&name.into(), &deletable]);
        }
    }

    /// Makes the functions that `statements` declare, at the start of their scope.
    pub fn hoist_functions<'p, 'a: 'p>(&mut self, statements: impl IntoIterator<Item = &'p Statement<'a>>) {
        for function in statements.into_iter().filter_map(declared_function) {
            let name = function.id.as_ref().map_or(hidden::DEFAULT_EXPORT, |id| id.name.as_str());
            self.at(function.span, |this| {
                let closure = this.function_expression(function, "default".into());
                match (this.scopes.own(this.scope, name), this.scopes.var_scope(this.scope)) {
                    (Some(id), _) => drop(this.store(id, closure)),
                    (None, Some(scope)) => this.store_var(scope, name, closure),
                    (None, None) => {
                        let deletable = this.declares_deletable();
                        this.perform(RuntimeOp::DefineGlobalFunction, [&name.into(), &closure, &deletable]);
                    }
                }
            });
        }
    }

    /// Writes a `var` of `scope` directly, past whatever shadows it.
    fn store_var(&mut self, scope: ScopeId, name: &str, value: Operand) {
        match self.scopes.own(scope, name) {
            Some(id) => drop(self.store(id, value)),
            None => {
                let variables = self.load_hidden(scope, hidden::OBJECT);
                self.perform(RuntimeOp::SetBinding, [&variables, &name.into(), &value, &false.into()]);
            }
        }
    }

    /// Where a block-level function is declared, Annex B copies it to a `var`.
    pub fn function_declaration(&mut self, function: &Function) {
        let Some(id) =
            function.id.as_ref().filter(|_| self.scopes.hoisted_block_functions.contains(&function.span))
        else {
            return;
        };
        let value = self.load_hidden(self.scope, &id.name);
        match self.scopes.var_scope(self.scope) {
            Some(scope) => self.store_var(scope, &id.name, value),
            None => self.perform(RuntimeOp::StoreBlockFunction, [&id.name.as_str().into(), &value]),
        }
    }

    pub fn declaration(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::VariableDeclaration(variables) => self.variable_declaration(variables),
            Declaration::FunctionDeclaration(function) => self.function_declaration(function),
            Declaration::ClassDeclaration(class) => {
                let value = self.class(class, &Text::from("default").into());
                self.initialize(
                    class.id.as_ref().map_or(hidden::DEFAULT_EXPORT, |id| id.name.as_str()),
                    value,
                );
            }
            Declaration::TSEnumDeclaration(it) => self.enum_declaration(it, None),
            Declaration::TSNamespaceDeclaration(it) => self.namespace(it, None),
            Declaration::TSImportEqualsDeclaration(it) => self.import_alias(it),
            other => drop(self.unsupported("this declaration is", oxc_span::GetSpan::span(other))),
        }
    }

    pub fn variable_declaration(&mut self, declaration: &VariableDeclaration) {
        for declarator in &declaration.declarations {
            self.at(declarator.span, |this| {
                match (&declarator.init, declarator.id.get_binding_identifier()) {
                    (Some(init), Some(id)) => this.bind_declared(declaration, declarator, |this| {
                        this.named_expression(init, &Text::from(id.name.as_str()).into())
                    }),
                    (Some(init), None) => {
                        this.bind_declared(declaration, declarator, |this| this.expression(init))
                    }
                    (None, Some(id)) if !declaration.kind.is_var() => this.declare_undefined(&id.name),
                    (None, _) => {}
                }
            });
        }
    }

    /// Binds the names of one declarator to `value`.
    pub fn bind_declared(
        &mut self,
        declaration: &VariableDeclaration,
        declarator: &VariableDeclarator,
        value: impl FnOnce(&mut Self) -> Operand,
    ) {
        let element = Element::of_binding(&declarator.id, !declaration.kind.is_var());
        self.assign_element(&element, |this| {
            let value = value(this);
            if let Some(resources) = this.builder.resources.filter(|_| declaration.kind.is_using()) {
                let is_async = declaration.kind == VariableDeclarationKind::AwaitUsing;
                this.perform(RuntimeOp::AddResource, [&resources.into(), &value, &is_async.into()]);
            }
            value
        });
    }

    /// `let name;` needs no code unless the variable holds something else by now.
    fn declare_undefined(&mut self, name: &str) {
        let binding = self.scopes.own(self.scope, name).map(|id| &self.scopes[id]);
        let in_loop = self.scopes[self.scope].loop_depth > 0;
        if binding.is_none_or(|it| it.is_checked || in_loop && !it.is_captured) {
            self.initialize(name, Operand::UNDEFINED);
        }
    }
}
