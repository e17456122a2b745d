//! Standard decorators. They are evaluated where they stand, and applied once the class has its methods.

use jsmelt_abi::decorated::{FIRST_FUNCTION, IS_STATIC, KEY, KIND, PRIVATE_NAME};
use jsmelt_ir::{Op, Operand, RuntimeOp};
use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::Lowerer;
use super::literal::Key;
use crate::scope::hidden;

/// A class's element that has been defined.
pub(super) struct Defined<'p, 'a> {
    pub element: &'p ClassElement<'a>,
    /// The class or its prototype.
    pub home: &'p Operand,
    pub key: Option<Key>,
    pub functions: Vec<(PropertyKind, Operand)>,
    /// Its standard decorators, evaluated.
    pub decorators: Option<Operand>,
}

impl Lowerer<'_> {
    /// An array of each decorator, followed by its `this`.
    pub fn decorator_list(&mut self, decorators: &[Decorator]) -> Operand {
        let end = decorators.last().map_or(0, |last| last.span.end);
        let values =
            decorators.iter().flat_map(|it| <[_; 2]>::from(self.callee(&it.expression, end))).collect();
        self.value(Op::Array(values))
    }

    /// Applies every decorator, initialises the static side, and gives the class that results.
    pub fn decorate(
        &mut self,
        class: &Class,
        constructor: &Operand,
        decorators: &Operand,
        defined: &[Defined],
    ) -> Operand {
        let metadata = self.runtime(RuntimeOp::NewMetadata, [constructor]);
        for is_static in [true, false] {
            self.initialize_if_used(hidden::method_extras(is_static), |this| {
                this.value(Op::Array(Vec::new()))
            });
        }
        let mut order: Vec<_> = defined.iter().collect();
        order.sort_by_key(|it| (it.functions.is_empty(), !it.element.r#static()));
        for defined in order {
            self.at(defined.element.span(), |this| this.decorate_element(defined, &metadata));
        }
        let extras = self.value(Op::Array(Vec::new()));
        let result = self.runtime(RuntimeOp::DecorateClass, [constructor, decorators, &metadata, &extras]);
        self.bind_class_name(class, &result);
        self.initialize_static_fields(class, &result);
        self.perform(RuntimeOp::RunInitializers, [&extras, &result]);
        result
    }

    fn decorate_element(&mut self, defined: &Defined, metadata: &Operand) {
        let Defined { element, home, key: Some(key), functions, decorators: Some(decorators) } = defined
        else {
            return;
        };
        let kind = match functions.as_slice() {
            [] => "field",
            [(PropertyKind::Init, _)] => "method",
            [(PropertyKind::Get, _)] => "getter",
            [(PropertyKind::Set, _)] => "setter",
            _ => "accessor",
        };
        let private_name = element.property_key().and_then(PropertyKey::private_name);
        let private_name = private_name.map_or(Operand::UNDEFINED, |name| self.private_member(&name).1);
        let mut description = vec![Operand::UNDEFINED; FIRST_FUNCTION];
        description[KIND] = kind.into();
        description[KEY] = key.operand();
        description[IS_STATIC] = element.r#static().into();
        description[PRIVATE_NAME] = private_name;
        description.extend(functions.iter().map(|(_, function)| function.clone()));
        let description = self.value(Op::Array(description));

        let [initializers, extras] = match element {
            ClassElement::MethodDefinition(method) => {
                [Operand::UNDEFINED, self.load_hidden(self.scope, hidden::method_extras(method.r#static))]
            }
            _ => [hidden::initializers, hidden::extras].map(|variable| {
                let list = self.value(Op::Array(Vec::new()));
                self.initialize(&variable(element.span().start), list)
            }),
        };
        self.perform(
            RuntimeOp::DecorateElement,
            [&description, decorators, metadata, &initializers, &extras],
        );
        for (position, (role, _)) in (FIRST_FUNCTION as i32..).zip(functions) {
            let function = self.value(Op::GetKeyed { object: description.clone(), key: position.into() });
            self.install(element, home, key, *role, &function);
        }
    }
}
