//! Functions: closures, parameters, and what a call sets up before the body runs.

use jsmelt_ir::{self as ir, Constant, Constructor, Data, FunctionId, Op, Operand, RuntimeOp, Text};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::builder::Builder;
use super::literal::Key;
use super::pattern::Element;
use crate::ir_span;
use crate::scope::{BindingKind, FunctionKind, ScopeKind, hidden, is_simple};

/// Everything about a function apart from its statements.
pub(super) struct Signature<'p, 'a> {
    pub kind: FunctionKind,
    pub name: Text,
    /// The node by which the scope analysis knows it.
    pub node: Span,
    /// What `toString` shows.
    pub text: Span,
    pub parameters: Option<&'p FormalParameters<'a>>,
    pub is_async: bool,
    pub is_generator: bool,
}

impl<'p, 'a> Signature<'p, 'a> {
    /// For a function that has no parameter list in the source.
    pub fn implicit(kind: FunctionKind, name: Text, span: Span) -> Self {
        Signature {
            kind,
            name,
            node: span,
            text: span,
            parameters: None,
            is_async: false,
            is_generator: false,
        }
    }

    pub fn of(function: &'p Function<'a>, kind: FunctionKind, name: Text, text: Span) -> Self {
        let Function { span, params, r#async, generator, .. } = function;
        Signature {
            kind,
            name,
            node: *span,
            text,
            parameters: Some(params),
            is_async: *r#async,
            is_generator: *generator,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Body<'p, 'a> {
    Statements(&'p FunctionBody<'a>),
    Expression(&'p Expression<'a>),
    /// The fields and static blocks of one side of a class.
    Fields(&'p ClassBody<'a>),
    DefaultConstructor,
}

impl<'p, 'a> Body<'p, 'a> {
    pub fn of(function: &'p Function<'a>) -> Self {
        function.body.as_deref().map_or(Body::DefaultConstructor, Body::Statements)
    }
}

impl Lowerer<'_> {
    /// A function expression or declaration, which is called `fallback_name` if it has no name.
    pub fn function_expression(&mut self, function: &Function, fallback_name: Text) -> Operand {
        let name = function.id.as_ref().map_or(fallback_name, |id| id.name.as_str().into());
        self.closure(Signature::of(function, FunctionKind::Plain, name, function.span), Body::of(function))
    }

    pub fn arrow(&mut self, arrow: &ArrowFunctionExpression, name: Text) -> Operand {
        let body = match &arrow.body {
            ArrowFunctionBody::FunctionBody(body) => Body::Statements(body),
            expression => Body::Expression(expression.to_expression()),
        };
        let implicit = Signature::implicit(FunctionKind::Arrow, name, arrow.span);
        self.closure(Signature { parameters: Some(&arrow.params), is_async: arrow.r#async, ..implicit }, body)
    }

    pub fn method(
        &mut self,
        function: &Function,
        kind: FunctionKind,
        role: PropertyKind,
        key: &Key,
        text: Span,
    ) -> Operand {
        let prefix = match role {
            PropertyKind::Init => "",
            PropertyKind::Get => "get ",
            PropertyKind::Set => "set ",
        };
        self.with_name(key, prefix, |this, name| {
            this.closure(Signature::of(function, kind, name, text), Body::of(function))
        })
    }

    /// Makes a function that is named after `key`, at run time if that is computed.
    pub fn with_name(
        &mut self,
        key: &Key,
        prefix: &str,
        make: impl FnOnce(&mut Self, Text) -> Operand,
    ) -> Operand {
        match key {
            Key::Named(name) => make(
                self,
                prefix.encode_utf16().chain(name.units().iter().copied()).collect::<Vec<_>>().into(),
            ),
            Key::Computed(key) => {
                let function = make(self, Text::default());
                self.perform(RuntimeOp::SetFunctionName, [&function, key, &prefix.into()]);
                function
            }
        }
    }

    pub fn reserve_function(&mut self) -> FunctionId {
        self.functions.push(ir::Function::default());
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn closure(&mut self, signature: Signature, body: Body) -> Operand {
        let Signature { kind, is_async, is_generator, .. } = signature;
        let Some(root) = self.scopes.of_node(signature.node, ScopeKind::Function(kind)) else {
            return self.unsupported("this kind of function is", signature.node);
        };
        let items = signature.parameters.iter().flat_map(|parameters| &parameters.items);
        let function = ir::Function {
            name: signature.name.clone(),
            length: items.take_while(|item| item.initializer.is_none()).count() as u32,
            constructor: match kind {
                FunctionKind::Plain if !is_async && !is_generator => Constructor::Ordinary,
                FunctionKind::Constructor { is_derived: false } => Constructor::BaseClass,
                FunctionKind::Constructor { is_derived: true } => Constructor::DerivedClass,
                _ => Constructor::None,
            },
            strict: self.scopes[root].is_strict,
            span: ir_span(signature.text),
            ..ir::Function::default()
        };
        let id = self.reserve_function();
        let outer = (std::mem::replace(&mut self.builder, Builder::new(function, root)), self.scope);
        self.at(signature.text, |this| {
            this.enter_scope(root);
            this.function_contents(&signature, body);
        });
        let inner = std::mem::replace(&mut self.builder, outer.0);
        self.scope = outer.1;

        let scope = if inner.outer_records.is_empty() { Operand::UNDEFINED } else { self.record(self.scope) };
        self.functions[id.0 as usize] = inner.finish();
        let closure = self.value(Op::Closure { function: id, scope });
        match (is_async, is_generator) {
            (false, false) => {}
            (false, true) => self.perform(RuntimeOp::MakeGeneratorFunction, [&closure]),
            (true, false) => self.perform(RuntimeOp::MakeAsyncFunction, [&closure]),
            (true, true) => self.perform(RuntimeOp::MakeAsyncGeneratorFunction, [&closure]),
        }
        closure
    }

    fn function_contents(&mut self, signature: &Signature, body: Body) {
        let Signature { kind, parameters, is_async, is_generator, .. } = *signature;
        self.receive_call(signature);
        let pending = parameters.map(|parameters| self.receive_parameters(parameters)).unwrap_or_default();
        let run = |this: &mut Self| {
            // An error in an async function's parameters rejects its promise; a generator's throws.
            if is_async && !is_generator {
                this.begin_coroutine();
            }
            for (element, value) in pending {
                this.assign_element(&element, |_| value);
            }
            if kind == (FunctionKind::Constructor { is_derived: false }) {
                let object = this.this(signature.node);
                this.finish_instance(&object);
            }
            this.function_body(signature, body);
        };
        match kind {
            FunctionKind::Constructor { is_derived: true } => self.derived_constructor(run),
            _ => run(self),
        }
        if is_async || is_generator {
            let (frame, resume) = self.end_coroutine();
            let result = if is_generator {
                let start = if is_async { RuntimeOp::StartAsyncGenerator } else { RuntimeOp::StartGenerator };
                let callee = self.value(Op::Callee);
                self.runtime(start, [&frame, &resume, &callee])
            } else {
                self.runtime(RuntimeOp::StartAsync, [&frame, &resume])
            };
            self.push(ir::Statement::Return(result));
        }
    }

    /// Copies what the function uses of its call into variables.
    fn receive_call(&mut self, signature: &Signature) {
        let (scopes, strict) = (self.scopes, self.is_strict());
        if matches!(signature.kind, FunctionKind::Constructor { .. }) {
            self.require_new(&signature.name);
        }
        if signature.kind != (FunctionKind::Constructor { is_derived: true }) {
            self.initialize_if_used(hidden::THIS, |this| this.value(Op::This { coerce: !strict }));
        }
        self.initialize_if_used(hidden::NEW_TARGET, |this| this.value(Op::NewTarget));
        self.initialize_if_used(hidden::CALLEE, |this| this.value(Op::Callee));
        if let Some(id) = scopes[self.scope].function_name.filter(|&id| scopes[id].is_used) {
            let callee = self.value(Op::Callee);
            self.store(id, callee);
        }
        if scopes.own(self.scope, "arguments").is_some_and(|id| scopes[id].kind == BindingKind::Arguments) {
            self.initialize_if_used("arguments", |this| match signature.parameters {
                Some(parameters) if scopes[this.scope].maps_arguments => this.mapped_arguments(parameters),
                parameters => {
                    this.value(Op::Arguments { strict: strict || !parameters.is_some_and(is_simple) })
                }
            });
        }
        if signature.kind == (FunctionKind::Constructor { is_derived: false }) {
            let this = self.this(signature.node);
            self.begin_instance(&this);
        }
    }

    fn mapped_arguments(&mut self, parameters: &FormalParameters) -> Operand {
        let slot = |index: usize| {
            let name = parameters.items[index]
                .pattern
                .get_identifier_name()
                .filter(|_| !is_repeated(parameters, index));
            let binding = name.and_then(|name| self.scopes.own(self.scope, &name));
            Data::Constant(
                binding.map_or(Constant::Undefined, |id| Constant::Number(self.scopes[id].slot.into())),
            )
        };
        let slots = Data::Array((0..parameters.items.len()).map(slot).collect());
        let (values, callee) = (self.value(Op::RestArguments(0)), self.value(Op::Callee));
        let (scope, slots) = (self.record(self.scope), self.value(Op::Data(slots)));
        self.runtime(RuntimeOp::MappedArguments, [&values, &callee, &scope, &slots])
    }

    /// Adds a parameter that is a plain name.
    pub fn receive_parameter(&mut self, name: &str, is_shadowed: bool) {
        let binding = self.scopes.own(self.scope, name).filter(|_| !is_shadowed);
        let local = match binding {
            Some(id) if !self.scopes[id].is_captured => self.variable_local(id),
            _ => self.named_local(name),
        };
        self.builder.function.parameters.push(local);
        binding.inspect(|&id| drop(self.store(id, local.into())));
    }

    /// Adds the parameters, and returns those that are still to be bound to their arguments.
    fn receive_parameters<'p, 'a>(
        &mut self,
        parameters: &'p FormalParameters<'a>,
    ) -> Vec<(Element<'p, 'a>, Operand)> {
        let mut pending = Vec::new();
        for (index, item) in parameters.items.iter().enumerate() {
            let is_checked =
                |name: &str| self.scopes.own(self.scope, name).is_some_and(|id| self.scopes[id].is_checked);
            let name = item.pattern.get_binding_identifier().map(|id| id.name.as_str());
            self.builder.parameter_properties.extend(name.filter(|_| item.has_modifier()).map(String::from));
            match name {
                Some(name) if item.initializer.is_none() && !is_checked(name) => {
                    self.receive_parameter(name, is_repeated(parameters, index));
                }
                _ => {
                    let local = self.named_local(name.unwrap_or("argument"));
                    self.builder.function.parameters.push(local);
                    let mut element = Element::of_binding(&item.pattern, true);
                    element.default = item.initializer.as_deref();
                    pending.push((element, local.into()));
                }
            }
            let function = &mut self.builder.function;
            let (local, annotation) =
                (&mut function.locals[function.parameters[index].index()], item.type_annotation.as_deref());
            local.declared = annotation.and_then(crate::exports::declared_kind);
            local.class = annotation.and_then(|it| crate::exports::declared_class(&it.type_annotation));
        }
        if let Some(rest) = &parameters.rest {
            let array = self.value(Op::RestArguments(parameters.items.len() as u32));
            pending.push((Element::of_binding(&rest.rest.argument, true), array));
        }
        pending
    }

    fn function_body(&mut self, signature: &Signature, body: Body) {
        let span = match body {
            Body::Statements(body) => body.span,
            Body::Expression(expression) => expression.span(),
            Body::Fields(class) => return self.define_fields(class, signature.kind),
            Body::DefaultConstructor => return self.default_constructor(signature.kind),
        };
        let (scopes, root) = (self.scopes, self.scope);
        self.in_scope(span, ScopeKind::Body, |this| {
            let own = scopes[this.scope].bindings.iter().filter(|&&id| scopes[id].kind == BindingKind::Var);
            for &id in own.filter(|&&id| scopes[id].scope != root) {
                if let Some(parameter) = scopes.own(root, scopes[id].name) {
                    let value = this.load(parameter);
                    this.store(id, value);
                }
            }
            if signature.is_generator {
                this.begin_coroutine();
                this.builder.is_async_generator = signature.is_async;
            }
            match body {
                Body::Statements(body) => {
                    this.hoist_functions(&body.statements);
                    this.body(&body.statements);
                }
                Body::Expression(expression) => this.return_expression(expression),
                Body::Fields(_) | Body::DefaultConstructor => {}
            }
        });
    }
}

/// Whether a later parameter has the same name, and so takes its place.
fn is_repeated(parameters: &FormalParameters, index: usize) -> bool {
    let name = parameters.items[index].pattern.get_identifier_name();
    parameters.items[index + 1..].iter().any(|later| later.pattern.get_identifier_name() == name)
}
