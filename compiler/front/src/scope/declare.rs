//! Declares the names that functions, classes, variables and modules introduce.

use oxc_ast::ast::*;
use oxc_ast_visit::VisitJs;
use oxc_span::{GetSpan, Span};

use super::collect::Collector;
use super::{BindingId, BindingKind, FunctionKind, NEVER, ScopeKind, hidden};

/// The names that a pattern declares, in order.
pub(crate) fn bound_names<'p, 'a>(pattern: &'p BindingPattern<'a>) -> Vec<&'p BindingIdentifier<'a>> {
    pattern.get_binding_identifiers()
}

/// Whether the parameters are plain names, with no default, pattern or rest.
pub(crate) fn is_simple(parameters: &FormalParameters) -> bool {
    let is_name = |it: &FormalParameter| it.initializer.is_none() && it.pattern.is_binding_identifier();
    parameters.rest.is_none() && parameters.items.iter().all(is_name)
}

/// Whether a call is a direct `eval`, provided that `eval` turns out to be the real one.
pub(crate) fn is_direct_eval(call: &CallExpression) -> bool {
    !call.optional
        && matches!(call.callee.get_inner_expression(), Expression::Identifier(it) if it.name == "eval")
}

impl<'a> Collector<'a> {
    pub fn declare(&mut self, name: &'a str, kind: BindingKind) -> BindingId {
        let id = self.scopes.add_binding(self.scope, name, kind);
        if self.scopes[id].kind == BindingKind::Arguments && kind != BindingKind::Var {
            self.scopes[id].kind = kind;
        }
        id
    }

    /// Declares a hidden variable that inner functions may use without saying so.
    pub fn declare_shared(&mut self, name: &str, kind: BindingKind) {
        let id = self.declare(self.allocator.alloc_str(name), kind);
        self.scopes[id].is_captured = true;
    }

    /// Declares a name that is in its dead zone until `initialized_at`.
    pub fn declare_lexical(&mut self, name: &'a str, kind: BindingKind, initialized_at: u32) {
        if self.scopes[self.scope].kind == ScopeKind::Function(FunctionKind::Script) {
            let escaping = &mut self.scopes.escaping;
            return if kind == BindingKind::Const { &mut escaping.consts } else { &mut escaping.lets }
                .push(name);
        }
        let id = self.declare(name, kind);
        // A `switch` can jump past a declaration into any later case.
        let end = self.switch_case.filter(|case| case.0 == self.scope).map_or(u32::MAX, |case| case.1);
        self.scopes[id].initialized = Some(initialized_at..end);
    }

    pub fn declare_var(&mut self, name: &'a str, span: Span, is_function: bool) {
        match self.scopes.var_scope(self.scope).filter(|scope| scope.0 >= self.scopes.inherited) {
            Some(scope) => {
                self.scopes.add_binding(scope, name, BindingKind::Var);
            }
            None => {
                let escaping = &mut self.scopes.escaping;
                if is_function { &mut escaping.functions } else { &mut escaping.vars }.push(name);
                if self.is_blocked(self.scopes[self.scopes.top()].parent, name) {
                    self.error(format!("Identifier '{name}' has already been declared"), span);
                }
            }
        }
    }

    /// Declares the variables of `declaration`. Those in the head of a `for`-`in` or `for`-`of`
    /// are only initialised at `head_end`.
    pub fn declare_variables(&mut self, declaration: &VariableDeclaration<'a>, head_end: Option<u32>) {
        for declarator in &declaration.declarations {
            // Making a closure runs no code, so the variable is set before the closure can read it.
            let closure = declarator
                .init
                .as_ref()
                .filter(|it| it.is_function() && declarator.id.is_binding_identifier());
            let initialized_at =
                head_end.unwrap_or(closure.map_or(declarator.span.end, |it| it.span().start));
            for identifier in bound_names(&declarator.id) {
                let name = identifier.name.as_str();
                match declaration.kind {
                    VariableDeclarationKind::Var => {
                        self.declare_var(name, identifier.span, false);
                        if declarator.init.is_some() || head_end.is_some() {
                            self.refer(name, identifier.span, true);
                        }
                    }
                    VariableDeclarationKind::Let => {
                        self.declare_lexical(name, BindingKind::Let, initialized_at)
                    }
                    _ => self.declare_lexical(name, BindingKind::Const, initialized_at),
                }
            }
            self.visit_variable_declarator(declarator);
        }
    }

    /// Declares a TypeScript enum or namespace, which may add to an earlier declaration.
    pub fn declare_merged(&mut self, id: &BindingIdentifier<'a>) {
        let name = id.name.as_str();
        if !matches!(self.scopes[self.scope].kind, ScopeKind::Function(_) | ScopeKind::Body) {
            self.declare(name, BindingKind::Let);
        } else if !self.scopes.escaping.lets.contains(&name) {
            self.declare_var(name, id.span, false);
        }
        self.refer(name, id.span, true);
    }

    pub fn declare_function(&mut self, function: &Function<'a>) {
        let name = function.id.as_ref().map_or(hidden::DEFAULT_EXPORT, |id| id.name.as_str());
        if matches!(self.scopes[self.scope].kind, ScopeKind::Function(_) | ScopeKind::Body) {
            self.declare_var(name, function.span, true);
            self.refer(name, function.span, true);
            return;
        }
        self.declare(name, BindingKind::BlockFunction);
        if !self.scopes[self.scope].is_strict && !function.generator && !function.r#async {
            self.block_functions.push((self.scope, name, function.span));
        }
    }

    /// Declares what the function whose scope was just entered receives from its caller.
    pub fn declare_receiver(&mut self, kind: FunctionKind) {
        if matches!(kind, FunctionKind::Arrow | FunctionKind::DirectEval) {
            return;
        }
        let this = self.declare(hidden::THIS, BindingKind::Hidden);
        self.declare(hidden::NEW_TARGET, BindingKind::Hidden);
        self.scopes[this].is_used =
            matches!(kind, FunctionKind::Constructor { .. } | FunctionKind::Fields { .. });
        if kind == (FunctionKind::Constructor { is_derived: true }) {
            self.declare(hidden::CALLEE, BindingKind::Hidden);
            self.scopes[this].initialized = NEVER;
            self.scopes[this].is_checked = true;
        }
        if matches!(
            kind,
            FunctionKind::Plain | FunctionKind::Method { .. } | FunctionKind::Constructor { .. }
        ) {
            self.declare("arguments", BindingKind::Arguments);
        }
    }

    pub fn function(&mut self, function: &Function<'a>, kind: FunctionKind) {
        let Some(body) = &function.body else { return };
        let hoisted_to = function.is_declaration().then(|| self.scopes[self.scope].start);
        self.in_function(function.span, kind, |this| {
            let scope = this.scope;
            this.scopes[scope].is_strict |= body.has_use_strict_directive();
            if let Some(start) = hoisted_to {
                this.scopes[scope].start = start;
            } else if let Some(id) = &function.id {
                let name = id.name.as_str();
                // `arguments` is declared already, and shadows a function of that name.
                if name != "arguments" {
                    this.declare(name, BindingKind::FunctionName);
                }
            }
            if kind == (FunctionKind::Constructor { is_derived: true }) {
                let this_binding = this.declare(hidden::THIS, BindingKind::Hidden);
                if let Some(call) = body.statements.iter().find(|statement| is_super_call(statement)) {
                    this.scopes[this_binding].initialized = Some(call.span().end..u32::MAX);
                }
            }
            this.parameters_and_body(&function.params, body.span, |this| this.visit_function_body(body));
        });
    }

    pub fn parameters_and_body(
        &mut self,
        parameters: &FormalParameters<'a>,
        body_span: Span,
        body: impl FnOnce(&mut Self),
    ) {
        let is_simple = is_simple(parameters);
        let items = parameters.items.iter().map(|item| (&item.pattern, item.span.end));
        let rest = parameters.rest.iter().map(|rest| (&rest.rest.argument, rest.span.end));
        for (pattern, end) in items.chain(rest) {
            for identifier in bound_names(pattern) {
                let id = self.declare(identifier.name.as_str(), BindingKind::Parameter);
                self.scopes[id].initialized = (!is_simple).then_some(end..u32::MAX);
            }
        }
        self.visit_formal_parameters(parameters);
        if is_simple {
            self.simple_functions.push(self.scope);
            body(self);
        } else {
            self.in_scope(body_span, ScopeKind::Body, body);
        }
    }

    pub fn class(&mut self, class: &Class<'a>) {
        self.in_scope(class.span, ScopeKind::Members, |this| {
            let scope = this.scope;
            this.scopes[scope].is_strict = true;
            if let Some(id) = &class.id {
                this.declare_lexical(id.name.as_str(), BindingKind::ClassName, class.span.end);
            }
            if let Some(heritage) = &class.heritage {
                this.visit_expression(&heritage.expression);
            }
            for is_static in [false, true] {
                this.declare(hidden::home(is_static), BindingKind::Hidden);
            }
            this.class_decorators(class);
            for element in &class.body.body {
                this.class_element(element, class.heritage.is_some());
            }
            if !class
                .body
                .body
                .iter()
                .any(|element| element.method_definition_kind().is_some_and(|it| it.is_constructor()))
            {
                let kind = FunctionKind::Constructor { is_derived: class.heritage.is_some() };
                this.in_function(class.span, kind, |_| {});
            }
            for is_static in [false, true] {
                this.class_fields(&class.body, is_static);
            }
        });
    }

    fn class_element(&mut self, element: &ClassElement<'a>, is_derived: bool) {
        match element {
            ClassElement::MethodDefinition(method) => {
                let is_static = method.r#static;
                if let PropertyKey::PrivateIdentifier(key) = &method.key {
                    self.declare_private_function(
                        &key.name,
                        method.kind == MethodDefinitionKind::Method,
                        is_static,
                    );
                } else {
                    self.visit_property_key(&method.key);
                }
                let kind = match method.kind {
                    MethodDefinitionKind::Constructor => FunctionKind::Constructor { is_derived },
                    _ => FunctionKind::Method { is_static },
                };
                self.function(&method.value, kind);
            }
            ClassElement::PropertyDefinition(field) => match &field.key {
                PropertyKey::PrivateIdentifier(key) => {
                    self.declare_shared(&hidden::private(&key.name), BindingKind::PrivateField);
                }
                key if field.computed => {
                    self.visit_property_key(key);
                    self.declare_shared(&hidden::saved(field.span.start), BindingKind::Hidden);
                }
                _ => {}
            },
            ClassElement::AccessorProperty(accessor) => {
                self.declare_shared(&hidden::storage(accessor.span.start), BindingKind::PrivateField);
                match &accessor.key {
                    PropertyKey::PrivateIdentifier(key) => {
                        self.declare_private_function(&key.name, false, accessor.r#static)
                    }
                    key if accessor.computed => {
                        self.visit_property_key(key);
                        self.declare_shared(&hidden::saved(accessor.span.start), BindingKind::Hidden);
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn declare_private_function(&mut self, name: &str, is_method: bool, is_static: bool) {
        self.declare_shared(hidden::brand(is_static), BindingKind::Hidden);
        if is_method {
            self.declare_shared(&hidden::private(name), BindingKind::PrivateMethod { is_static });
        } else {
            self.declare_shared(&hidden::private(name), BindingKind::PrivateAccessor { is_static });
            self.declare_shared(&hidden::private_setter(name), BindingKind::Hidden);
        }
    }

    /// Makes the function that defines the fields of one side of a class, if it needs one.
    fn class_fields(&mut self, body: &ClassBody<'a>, is_static: bool) {
        let is_initializer = |element: &&ClassElement| match element {
            ClassElement::PropertyDefinition(field) => field.r#static == is_static && !field.declare,
            ClassElement::AccessorProperty(accessor) => accessor.r#static == is_static,
            ClassElement::StaticBlock(_) => is_static,
            _ => false,
        };
        let has = |name| self.scopes.own(self.scope, name).is_some();
        if !has(hidden::brand(is_static))
            && !has(hidden::method_extras(is_static))
            && !body.body.iter().any(|element| is_initializer(&element))
        {
            return;
        }
        if !is_static {
            self.declare_shared(hidden::FIELDS, BindingKind::Hidden);
        }
        self.in_function(body.span, FunctionKind::Fields { is_static }, |this| {
            for element in body.body.iter().filter(is_initializer) {
                match element {
                    ClassElement::PropertyDefinition(field) => {
                        field.value.iter().for_each(|it| this.visit_expression(it))
                    }
                    ClassElement::AccessorProperty(accessor) => {
                        accessor.value.iter().for_each(|it| this.visit_expression(it))
                    }
                    ClassElement::StaticBlock(block) => {
                        this.in_scope(block.span, ScopeKind::Body, |this| this.visit_statements(&block.body));
                    }
                    _ => {}
                }
            }
        });
    }
}

fn is_super_call(statement: &Statement) -> bool {
    let Statement::ExpressionStatement(statement) = statement else { return false };
    matches!(&statement.expression, Expression::CallExpression(call) if call.callee.is_super())
}

/// The names that an exported declaration declares.
pub(crate) fn declared_names<'a>(declaration: &Declaration<'a>) -> Vec<&'a str> {
    let identifiers = match declaration {
        Declaration::VariableDeclaration(it) => {
            it.declarations.iter().flat_map(|it| bound_names(&it.id)).collect()
        }
        other => Vec::from_iter(other.id()),
    };
    identifiers.into_iter().map(|identifier| identifier.name.as_str()).collect()
}
