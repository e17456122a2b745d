//! Classes: their definition, constructors, fields and private names.

use jsmelt_ir::{self as ir, Op, Operand, RuntimeOp, Text, UnaryOp};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::function::{Body, Signature};
use super::literal::Key;
use crate::scope::{BindingId, BindingKind, FunctionKind, ScopeKind, hidden};

impl Lowerer<'_> {
    /// Defines a class, which is called `fallback_name` if it has no name.
    pub fn class(&mut self, class: &Class, fallback_name: &Key) -> Operand {
        if let Some(decorator) = class.decorators.first() {
            return self.unsupported("decorators are", decorator.span);
        }
        let name = class.id.as_ref().map_or(fallback_name.clone(), |id| Text::from(id.name.as_str()).into());
        self.in_scope(class.span, ScopeKind::Members, |this| {
            this.create_private_names(&name);
            let heritage =
                class.heritage.as_ref().map_or(Operand::EMPTY, |it| this.expression(&it.expression));
            let constructor = this.with_name(&name, "", |this, name| this.constructor(class, name));
            let prototype = this.runtime(RuntimeOp::DefineClass, [&constructor, &heritage]);
            this.initialize_if_used(hidden::home(false), |_| prototype.clone());
            this.initialize_if_used(hidden::home(true), |_| constructor.clone());
            for element in &class.body.body {
                let home = if element.r#static() { &constructor } else { &prototype };
                this.at(element.span(), |this| this.class_element(element, home));
            }
            if let Some(id) = &class.id {
                this.initialize_if_used(&id.name, |_| constructor.clone());
            }
            if let Some(fields) = this.fields_function(&class.body, false) {
                this.initialize(hidden::FIELDS, fields);
            }
            if let Some(fields) = this.fields_function(&class.body, true) {
                this.call_hidden(fields, &constructor, Vec::new());
            }
            constructor
        })
    }

    /// Calls a function that the language itself arranged for.
    pub fn call_hidden(&mut self, callee: Operand, this: &Operand, arguments: Vec<Operand>) -> Operand {
        self.value(Op::Call { callee, this: this.clone(), arguments, description: String::new() })
    }

    fn create_private_names(&mut self, class_name: &Key) {
        let scopes = self.scopes;
        for &id in &scopes[self.scope].bindings {
            let description = match (scopes[id].kind, class_name) {
                (BindingKind::PrivateField, _) => scopes[id].name.into(),
                _ if ![hidden::brand(false), hidden::brand(true)].contains(&scopes[id].name) => continue,
                (_, Key::Named(name)) => name.clone().into(),
                (_, Key::Computed(_)) => "anonymous".into(),
            };
            let name = self.runtime(RuntimeOp::NewPrivateName, [&description]);
            self.store(id, name);
        }
    }

    fn constructor(&mut self, class: &Class, name: Text) -> Operand {
        let kind = FunctionKind::Constructor { is_derived: class.heritage.is_some() };
        let written = class.body.body.iter().find_map(|element| match element {
            ClassElement::MethodDefinition(method) if method.kind.is_constructor() => Some(&method.value),
            _ => None,
        });
        match written {
            Some(function) => {
                self.closure(Signature::of(function, kind, name, class.span), Body::of(function))
            }
            None => self.closure(Signature::implicit(kind, name, class.span), Body::DefaultConstructor),
        }
    }

    fn class_element(&mut self, element: &ClassElement, home: &Operand) {
        if element.has_decorator() || matches!(element, ClassElement::AccessorProperty(_)) {
            self.unsupported("decorators and 'accessor' are", element.span());
        }
        match element {
            ClassElement::MethodDefinition(method) => {
                let role = match method.kind {
                    MethodDefinitionKind::Constructor => return,
                    MethodDefinitionKind::Method => PropertyKind::Init,
                    MethodDefinitionKind::Get => PropertyKind::Get,
                    MethodDefinitionKind::Set => PropertyKind::Set,
                };
                let (key, text) = (self.property_key(&method.key), self.method_text(method));
                let function = self.method(
                    &method.value,
                    FunctionKind::Method { is_static: method.r#static },
                    role,
                    &key,
                    text,
                );
                match method.key.private_name() {
                    Some(name) if role == PropertyKind::Set => {
                        drop(self.initialize(&hidden::private_setter(&name), function))
                    }
                    Some(name) => drop(self.initialize(&hidden::private(&name), function)),
                    None => self.define_member(home, role, &key.operand(), &function, false),
                }
            }
            ClassElement::PropertyDefinition(field) if field.computed => {
                let key = self.property_key(&field.key).operand();
                self.initialize(&hidden::saved(field.span.start), key);
            }
            _ => {}
        }
    }

    /// A method's source text, which leaves out `static` and any comments after it.
    fn method_text(&self, method: &MethodDefinition) -> Span {
        let text = method.span.source_text(&self.source.text);
        let Some(mut rest) = text.strip_prefix("static").filter(|_| method.r#static) else {
            return method.span;
        };
        loop {
            rest = rest.trim_start();
            let terminator = match rest.get(..2) {
                Some("/*") => "*/",
                Some("//") => "\n",
                _ => return Span::new(method.span.end - rest.len() as u32, method.span.end),
            };
            rest = rest[2..].split_once(terminator).unwrap_or_default().1;
        }
    }

    fn fields_function(&mut self, body: &ClassBody, is_static: bool) -> Option<Operand> {
        let kind = FunctionKind::Fields { is_static };
        self.scopes.of_node(body.span, ScopeKind::Function(kind))?;
        let name = if is_static { "<static_initializer>" } else { "<instance_members_initializer>" };
        Some(self.closure(Signature::implicit(kind, name.into(), body.span), Body::Fields(body)))
    }

    /// The body of a [`FunctionKind::Fields`] function.
    pub fn define_fields(&mut self, body: &ClassBody, kind: FunctionKind) {
        let is_static = kind == FunctionKind::Fields { is_static: true };
        let object = self.this(body.span);
        if let Some(brand) = self.class_variable(hidden::brand(is_static)) {
            let brand = self.load(brand);
            self.perform(RuntimeOp::DefinePrivate, [&object, &brand, &Operand::UNDEFINED]);
        }
        for element in &body.body {
            self.at(element.span(), |this| match element {
                ClassElement::PropertyDefinition(field) if field.r#static == is_static => {
                    this.define_field(&object, field)
                }
                ClassElement::StaticBlock(block) if is_static => {
                    this.in_scope(block.span, ScopeKind::Body, |this| {
                        this.hoist_functions(&block.body);
                        this.body(&block.body);
                    })
                }
                _ => {}
            });
        }
    }

    fn define_field(&mut self, object: &Operand, field: &PropertyDefinition) {
        let key = if field.computed {
            Key::Computed(self.load_hidden(self.scope, &hidden::saved(field.span.start)))
        } else {
            self.property_key(&field.key)
        };
        let value =
            field.value.as_ref().map_or(Operand::UNDEFINED, |value| self.named_expression(value, &key));
        match field.key.private_name() {
            Some(name) => {
                let name = self.load_hidden(self.scope, &hidden::private(&name));
                self.perform(RuntimeOp::DefinePrivate, [object, &name, &value]);
            }
            None => self.perform(RuntimeOp::DefineField, [object, &key.operand(), &value]),
        }
    }

    /// A hidden variable of the class whose constructor or initialiser this code is in.
    fn class_variable(&self, name: &str) -> Option<BindingId> {
        let (function, _) = self.scopes.receiver_function(self.scope);
        self.scopes.own(self.scopes[function].parent?, name)
    }

    pub fn initialize_fields(&mut self, object: &Operand) {
        if let Some(fields) = self.class_variable(hidden::FIELDS) {
            let fields = self.load(fields);
            let result = self.call_hidden(fields, object, Vec::new());
            self.discard(result);
        }
    }

    pub fn require_new(&mut self, class_name: &Text) {
        let new_target = self.value(Op::NewTarget);
        let is_call = self.equals(&new_target, Operand::UNDEFINED);
        let message = format!("Class constructor {class_name} cannot be invoked without 'new'");
        self.when(is_call, |this| this.throw_type_error(&message));
    }

    pub fn default_constructor(&mut self, kind: FunctionKind) {
        if kind == (FunctionKind::Constructor { is_derived: true }) {
            let (callee, new_target) = (self.value(Op::Callee), self.value(Op::NewTarget));
            self.construct_parent(&callee, &new_target, |this| this.value(Op::RestArguments(0)));
        }
    }

    /// Runs `body`, and then returns the object that it returned, or else `this`.
    pub fn derived_constructor(&mut self, body: impl FnOnce(&mut Self)) {
        let result = self.named_local("result");
        self.labelled(|this, exit| {
            this.builder.constructor_exit = Some((exit, result));
            body(this);
        });
        let this = self.load_hidden(self.scope, hidden::THIS);
        let object = self.runtime(RuntimeOp::DerivedResult, [&result.into(), &this]);
        self.push(ir::Statement::Return(object));
    }

    pub fn super_call(&mut self, arguments: impl FnOnce(&mut Self) -> Operand) -> Operand {
        let callee = self.load_hidden(self.scope, hidden::CALLEE);
        let new_target = self.load_hidden(self.scope, hidden::NEW_TARGET);
        self.construct_parent(&callee, &new_target, arguments)
    }

    fn construct_parent(
        &mut self,
        callee: &Operand,
        new_target: &Operand,
        arguments: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let parent = self.runtime(RuntimeOp::PrototypeOf, [callee]);
        let arguments = arguments(self);
        let object = self.runtime(RuntimeOp::SuperCall, [&parent, &arguments, new_target]);
        let previous = self.load_hidden(self.scope, hidden::THIS);
        let is_first = self.unary(UnaryOp::IsEmpty, &previous);
        let message = "Super constructor may only be called once".into();
        self.unless(is_first, |this| this.perform(RuntimeOp::ThrowReferenceError, [&message]));
        let object = self.initialize(hidden::THIS, object);
        self.initialize_fields(&object);
        self.assign_parameter_properties(&object);
        object
    }

    /// The variable of a private member, and the private name that its objects have: the field's
    /// own, or for a method or accessor the brand of its class.
    fn private_member(&mut self, name: &str) -> (BindingId, Operand) {
        let id = self.scopes.find(self.scope, &hidden::private(name)).expect("the analysis resolved it");
        let key = match self.scopes[id].kind {
            BindingKind::PrivateMethod { is_static } | BindingKind::PrivateAccessor { is_static } => {
                self.load_hidden(self.scopes[id].scope, hidden::brand(is_static))
            }
            _ => self.load(id),
        };
        (id, key)
    }

    pub fn has_private(&mut self, object: &Operand, name: &str) -> Operand {
        let (_, key) = self.private_member(name);
        self.runtime(RuntimeOp::HasPrivate, [object, &key])
    }

    pub fn read_private(&mut self, object: &Operand, name: &str) -> Operand {
        let (id, key) = self.private_member(name);
        let field = self.runtime(RuntimeOp::GetPrivate, [object, &key]);
        match self.scopes[id].kind {
            BindingKind::PrivateMethod { .. } => self.load(id),
            BindingKind::PrivateAccessor { .. } => {
                let getter = self.load(id);
                self.call_accessor(
                    getter,
                    object,
                    Vec::new(),
                    &format!("'#{name}' was defined without a getter"),
                )
            }
            _ => field,
        }
    }

    pub fn write_private(&mut self, object: &Operand, name: &str, value: &Operand) {
        let (id, key) = self.private_member(name);
        if self.scopes[id].kind == BindingKind::PrivateField {
            return self.perform(RuntimeOp::SetPrivate, [object, &key, value]);
        }
        self.perform(RuntimeOp::GetPrivate, [object, &key]);
        if let BindingKind::PrivateMethod { .. } = self.scopes[id].kind {
            return self.throw_type_error(&format!("Private method '#{name}' is not writable"));
        }
        let setter = self.load_hidden(self.scopes[id].scope, &hidden::private_setter(name));
        self.call_accessor(
            setter,
            object,
            vec![value.clone()],
            &format!("'#{name}' was defined without a setter"),
        );
    }

    fn call_accessor(
        &mut self,
        function: Operand,
        object: &Operand,
        arguments: Vec<Operand>,
        if_missing: &str,
    ) -> Operand {
        self.unless(function.clone(), |this| this.throw_type_error(if_missing));
        self.call_hidden(function, object, arguments)
    }
}
