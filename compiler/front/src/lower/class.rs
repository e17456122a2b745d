//! Classes: their definition, constructors, fields and private names.

use jsmelt_ir::{self as ir, Op, Operand, RuntimeOp, Text, UnaryOp};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::decorators::Defined;
use super::function::{Body, Signature};
use super::literal::Key;
use crate::scope::{BindingId, BindingKind, FunctionKind, ScopeKind, decorators_of, hidden, is_decorated};
use crate::typescript::ClassFields;

impl Lowerer<'_> {
    /// Defines a class, which is called `fallback_name` if it has no name.
    pub fn class(&mut self, class: &Class, fallback_name: &Key) -> Operand {
        let is_legacy = self.typescript.options.experimental_decorators;
        let is_standard = !is_legacy && is_decorated(class);
        let decorators = is_standard.then(|| self.decorator_list(&class.decorators));
        let name = class.id.as_ref().map_or(fallback_name.clone(), |id| Text::from(id.name.as_str()).into());
        self.in_scope(class.span, ScopeKind::Members, |this| {
            this.create_private_names(&name);
            let heritage =
                class.heritage.as_ref().map_or(Operand::EMPTY, |it| this.expression(&it.expression));
            let constructor = this.with_name(&name, "", |this, name| this.constructor(class, name));
            let prototype = this.runtime(RuntimeOp::DefineClass, [&constructor, &heritage]);
            this.initialize_if_used(hidden::home(false), |_| prototype.clone());
            this.initialize_if_used(hidden::home(true), |_| constructor.clone());
            let mut defined = Vec::new();
            for element in &class.body.body {
                let home = if element.r#static() { &constructor } else { &prototype };
                let own = decorators_of(element);
                let decorators = (is_standard && !own.is_empty()).then(|| this.decorator_list(own));
                let (key, functions) = this.at(element.span(), |this| this.class_element(element, home));
                defined.push(Defined { element, home, key, functions, decorators });
            }
            this.bind_class_name(class, &constructor);
            if let Some(fields) = this.fields_function(&class.body, false) {
                this.initialize(hidden::FIELDS, fields);
            }
            match decorators {
                Some(decorators) => this.decorate(class, &constructor, &decorators, &defined),
                None => {
                    this.initialize_static_fields(class, &constructor);
                    this.decorate_as_legacy(class, constructor.clone(), &defined)
                }
            }
        })
    }

    /// Sets the name by which a class's own code knows it.
    pub fn bind_class_name(&mut self, class: &Class, constructor: &Operand) {
        if let Some(id) = &class.id {
            self.initialize_if_used(&id.name, |_| constructor.clone());
        }
    }

    pub fn initialize_static_fields(&mut self, class: &Class, constructor: &Operand) {
        if let Some(fields) = self.fields_function(&class.body, true) {
            self.call_hidden(fields, constructor, Vec::new());
        }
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

    /// Defines an element, apart from a field's value. Gives its key, if that has been evaluated, and its functions.
    fn class_element(
        &mut self,
        element: &ClassElement,
        home: &Operand,
    ) -> (Option<Key>, Vec<(PropertyKind, Operand)>) {
        let (key, functions) = match element {
            ClassElement::MethodDefinition(method) => {
                let role = match method.kind {
                    MethodDefinitionKind::Constructor => return (None, Vec::new()),
                    MethodDefinitionKind::Method => PropertyKind::Init,
                    MethodDefinitionKind::Get => PropertyKind::Get,
                    MethodDefinitionKind::Set => PropertyKind::Set,
                };
                let (key, text) = (self.property_key(&method.key), self.method_text(method));
                let kind = FunctionKind::Method { is_static: method.r#static };
                let function = self.method(&method.value, kind, role, &key, text);
                (key, vec![(role, function)])
            }
            ClassElement::PropertyDefinition(field) if field.computed || !field.decorators.is_empty() => {
                (self.property_key(&field.key), Vec::new())
            }
            ClassElement::AccessorProperty(accessor) => {
                let key = self.property_key(&accessor.key);
                let storage = self.load_hidden(self.scope, &hidden::storage(accessor.span.start));
                let functions = [PropertyKind::Get, PropertyKind::Set].map(|role| {
                    let is_setter = (role == PropertyKind::Set).into();
                    (role, self.runtime(RuntimeOp::AutoAccessor, [&storage, &key.operand(), &is_setter]))
                });
                (key, functions.into())
            }
            _ => return (None, Vec::new()),
        };
        if element.computed() && !matches!(element, ClassElement::MethodDefinition(_)) {
            self.initialize(&hidden::saved(element.span().start), key.operand());
        }
        functions.iter().for_each(|(role, function)| self.install(element, home, &key, *role, function));
        (Some(key), functions)
    }

    /// Makes `function` the method, getter or setter of an element.
    pub fn install(
        &mut self,
        element: &ClassElement,
        home: &Operand,
        key: &Key,
        role: PropertyKind,
        function: &Operand,
    ) {
        match element.property_key().and_then(PropertyKey::private_name) {
            Some(name) if role == PropertyKind::Set => {
                drop(self.initialize(&hidden::private_setter(&name), function.clone()))
            }
            Some(name) => drop(self.initialize(&hidden::private(&name), function.clone())),
            None => self.define_member(home, role, &key.operand(), function, false),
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
        self.run_extra_initializers(hidden::method_extras(is_static), &object);
        for element in &body.body {
            self.at(element.span(), |this| match element {
                ClassElement::PropertyDefinition(field) if field.r#static == is_static && !field.declare => {
                    this.define_field(&object, element, &field.key, field.value.as_ref())
                }
                ClassElement::AccessorProperty(accessor) if accessor.r#static == is_static => {
                    this.define_field(&object, element, &accessor.key, accessor.value.as_ref())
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

    fn define_field(
        &mut self,
        object: &Operand,
        element: &ClassElement,
        name: &PropertyKey,
        value: Option<&Expression>,
    ) {
        let offset = element.span().start;
        let key = if element.computed() {
            Key::Computed(self.load_hidden(self.scope, &hidden::saved(offset)))
        } else {
            self.property_key(name)
        };
        let mut value = value.map_or(Operand::UNDEFINED, |value| self.named_expression(value, &key));
        if let Some(initializers) = self.class_variable(&hidden::initializers(offset)) {
            let initializers = self.load(initializers);
            value = self.runtime(RuntimeOp::ApplyInitializers, [&initializers, object, &value]);
        }
        let private = match element {
            ClassElement::AccessorProperty(_) => Some(hidden::storage(offset)),
            _ => name.private_name().map(|name| hidden::private(&name)),
        };
        match private {
            Some(name) => {
                let name = self.load_hidden(self.scope, &name);
                self.perform(RuntimeOp::DefinePrivate, [object, &name, &value]);
            }
            None => self.create_property(object, key.operand(), value),
        }
        self.run_extra_initializers(&hidden::extras(offset), object);
    }

    /// Makes the property of a public field or of a parameter.
    pub fn create_property(&mut self, object: &Operand, key: Operand, value: Operand) {
        match self.typescript.options.class_fields {
            ClassFields::Assigned => self.set_property(object, key, value),
            _ => self.perform(RuntimeOp::DefineField, [object, &key, &value]),
        }
    }

    fn run_extra_initializers(&mut self, variable: &str, object: &Operand) {
        if let Some(extras) = self.class_variable(variable) {
            let extras = self.load(extras);
            self.perform(RuntimeOp::RunInitializers, [&extras, object]);
        }
    }

    /// A hidden variable of the class whose constructor or initialiser this code is in.
    fn class_variable(&self, name: &str) -> Option<BindingId> {
        let (function, _) = self.scopes.receiver_function(self.scope);
        self.scopes.own(self.scopes[function].parent?, name)
    }

    /// What a new instance gets before the constructor's parameters are bound, if it is not derived.
    pub fn begin_instance(&mut self, object: &Operand) {
        if self.typescript.options.class_fields == ClassFields::Native {
            self.initialize_fields(object);
        }
    }

    /// What it gets after that.
    pub fn finish_instance(&mut self, object: &Operand) {
        self.assign_parameter_properties(object);
        if self.typescript.options.class_fields != ClassFields::Native {
            self.initialize_fields(object);
        }
    }

    fn initialize_fields(&mut self, object: &Operand) {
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
        self.begin_instance(&object);
        self.finish_instance(&object);
        object
    }

    /// The variable of a private member, and the private name that its objects have: the field's
    /// own, or for a method or accessor the brand of its class.
    pub fn private_member(&mut self, name: &str) -> (BindingId, Operand) {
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
