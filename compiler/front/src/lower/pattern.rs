//! Destructuring. Binding patterns and assignment patterns are first brought to one form.

use jsmelt_ir::{Op, Operand, RuntimeOp, Text};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::literal::Key;
use super::reference::Reference;

/// Somewhere to put a value, with the default to use if that is `undefined`.
pub(super) struct Element<'p, 'a> {
    target: Target<'p, 'a>,
    pub default: Option<&'p Expression<'a>>,
    span: Span,
}

enum Target<'p, 'a> {
    /// A variable. Unless it is being `declared` as a lexical one, it is assigned.
    Name {
        name: &'p str,
        span: Span,
        declared: bool,
    },
    Member(&'p SimpleAssignmentTarget<'a>),
    Array {
        elements: Vec<Option<Element<'p, 'a>>>,
        rest: Option<Box<Element<'p, 'a>>>,
    },
    Object {
        properties: Vec<(PatternKey<'p, 'a>, Element<'p, 'a>)>,
        rest: Option<Box<Element<'p, 'a>>>,
    },
}

enum PatternKey<'p, 'a> {
    Shorthand(&'p str),
    Written(&'p PropertyKey<'a>),
}

impl<'p, 'a> Element<'p, 'a> {
    pub fn of_binding(pattern: &'p BindingPattern<'a>, declared: bool) -> Self {
        let inner = |pattern| Self::of_binding(pattern, declared);
        let target = match pattern {
            BindingPattern::BindingIdentifier(it) => Target::Name { name: &it.name, span: it.span, declared },
            BindingPattern::AssignmentPattern(it) => {
                return Element { default: Some(&it.right), span: it.span, ..inner(&it.left) };
            }
            BindingPattern::ArrayPattern(it) => Target::Array {
                elements: it.elements.iter().map(|element| element.as_ref().map(inner)).collect(),
                rest: it.rest.as_ref().map(|rest| Box::new(inner(&rest.argument))),
            },
            BindingPattern::ObjectPattern(it) => Target::Object {
                properties: it
                    .properties
                    .iter()
                    .map(|it| (PatternKey::Written(&it.key), inner(&it.value)))
                    .collect(),
                rest: it.rest.as_ref().map(|rest| Box::new(inner(&rest.argument))),
            },
        };
        Element { target, default: None, span: pattern.span() }
    }

    pub fn of_target(syntax: &'p AssignmentTarget<'a>) -> Self {
        let target = match syntax {
            AssignmentTarget::AssignmentTargetIdentifier(it) => return Self::of_identifier(it),
            AssignmentTarget::ArrayAssignmentTarget(it) => Target::Array {
                elements: it
                    .elements
                    .iter()
                    .map(|element| element.as_ref().map(Self::of_maybe_default))
                    .collect(),
                rest: it.rest.as_ref().map(|rest| Box::new(Self::of_target(&rest.target))),
            },
            AssignmentTarget::ObjectAssignmentTarget(it) => Target::Object {
                properties: it.properties.iter().map(Self::of_property).collect(),
                rest: it.rest.as_ref().map(|rest| Box::new(Self::of_target(&rest.target))),
            },
            other => Target::Member(other.to_simple_assignment_target()),
        };
        Element { target, default: None, span: syntax.span() }
    }

    fn of_identifier(it: &'p IdentifierReference<'a>) -> Self {
        Element {
            target: Target::Name { name: &it.name, span: it.span, declared: false },
            default: None,
            span: it.span,
        }
    }

    fn of_maybe_default(syntax: &'p AssignmentTargetMaybeDefault<'a>) -> Self {
        match syntax {
            AssignmentTargetMaybeDefault::AssignmentTargetWithDefault(it) => {
                Element { default: Some(&it.init), span: it.span, ..Self::of_target(&it.binding) }
            }
            other => Self::of_target(other.to_assignment_target()),
        }
    }

    fn of_property(property: &'p AssignmentTargetProperty<'a>) -> (PatternKey<'p, 'a>, Self) {
        match property {
            AssignmentTargetProperty::AssignmentTargetPropertyIdentifier(it) => {
                let element =
                    Element { default: it.init.as_ref(), span: it.span, ..Self::of_identifier(&it.binding) };
                (PatternKey::Shorthand(&it.binding.name), element)
            }
            AssignmentTargetProperty::AssignmentTargetPropertyProperty(it) => {
                (PatternKey::Written(&it.name), Self::of_maybe_default(&it.binding))
            }
        }
    }
}

impl Lowerer<'_> {
    /// Evaluates the element's target, then `fetch`, and puts the value there.
    pub fn assign_element(&mut self, element: &Element, fetch: impl FnOnce(&mut Self) -> Operand) {
        let reference = match element.target {
            Target::Name { name, declared: true, .. } => Some(Reference::Declared(name)),
            Target::Name { name, span, .. } => Some(Reference::Variable(self.look_up(name, span))),
            Target::Member(target) => Some(self.target_reference(target, element.span.end)),
            Target::Array { .. } | Target::Object { .. } => None,
        };
        let mut value = fetch(self);
        if let Some(default) = element.default {
            let is_missing = self.equals(&value, Operand::UNDEFINED);
            let use_default = |this: &mut Self| match element.target {
                Target::Name { name, span, .. } if span.start == element.span.start => {
                    this.named_expression(default, &Text::from(name).into())
                }
                _ => this.expression(default),
            };
            value = self.select(is_missing, use_default, |_| value);
        }
        if let Some(reference) = reference {
            self.write(&reference, value);
            return;
        }
        let value = self.hold(value, element.span);
        self.at(element.span, |this| match &element.target {
            Target::Array { elements, rest } => this.destructure_array(&value, elements, rest.as_deref()),
            Target::Object { properties, rest } => {
                this.destructure_object(&value, properties, rest.as_deref())
            }
            Target::Name { .. } | Target::Member(_) => {}
        });
    }

    /// Whether nothing could tell if the element were assigned after the iterator's last step.
    fn can_be_deferred(&self, element: &Element) -> bool {
        let (Target::Name { name, span, declared }, None) = (&element.target, element.default) else {
            return false;
        };
        let resolution = self.scopes.resolve(self.scope, name);
        let Some(id) = resolution.binding.filter(|_| resolution.objects.is_empty()) else { return false };
        let binding = &self.scopes[id];
        if *declared {
            return !binding.is_checked;
        }
        use crate::scope::BindingKind::{Let, Parameter, Var};
        matches!(binding.kind, Var | Let | Parameter)
            && !binding.is_captured
            && binding.property.is_none()
            && binding.exported_as.is_empty()
            && self.builder.try_depth == 0
            && !self.scopes.may_be_uninitialized(id, self.scope, span.start)
    }

    fn destructure_array(&mut self, value: &Operand, elements: &[Option<Element>], rest: Option<&Element>) {
        let mut hole_bits = (0..)
            .zip(elements)
            .filter(|(_, element)| element.is_none())
            .map(|(index, _)| 2_i32.checked_pow(index));
        if rest.is_none()
            && elements.iter().flatten().all(|element| self.can_be_deferred(element))
            && let Some(holes) = hole_bits.try_fold(0, |holes, bit| Some(holes | bit?))
        {
            let array = self
                .runtime(RuntimeOp::TakeElements, [value, &(elements.len() as i32).into(), &holes.into()]);
            for (index, element) in
                (0..).zip(elements).filter_map(|(index, element)| Some((index, element.as_ref()?)))
            {
                self.assign_element(element, |this| {
                    this.value(Op::GetKeyed { object: array.clone(), key: index.into() })
                });
            }
            return;
        }
        let record = self.runtime(RuntimeOp::GetIterator, [value]);
        self.closing_iterator(&record, false, |this| {
            for element in elements {
                match element {
                    Some(element) => this
                        .assign_element(element, |this| this.runtime(RuntimeOp::IteratorElement, [&record])),
                    None => this.perform(RuntimeOp::IteratorSkip, [&record]),
                }
            }
            rest.inspect(|rest| {
                this.assign_element(rest, |this| this.runtime(RuntimeOp::IteratorRest, [&record]))
            });
        });
    }

    fn destructure_object(
        &mut self,
        value: &Operand,
        properties: &[(PatternKey, Element)],
        rest: Option<&Element>,
    ) {
        // Reading a plain name into a variable makes the same check, with nothing before it.
        let checks_itself = properties.first().is_some_and(|(key, element)| {
            matches!(key, PatternKey::Shorthand(_) | PatternKey::Written(PropertyKey::StaticIdentifier(_)))
                && matches!(element.target, Target::Name { declared: true, .. })
        });
        if !checks_itself {
            self.perform(RuntimeOp::RequireDestructurable, [value]);
        }
        let mut taken = Vec::new();
        for (key, element) in properties {
            let key = match key {
                PatternKey::Shorthand(name) => Key::Named((*name).into()),
                PatternKey::Written(key) => self.property_key(key),
            };
            taken.push(key.operand());
            self.assign_element(element, |this| {
                this.read(&Reference::Property { object: value.clone(), key })
            });
        }
        if let Some(rest) = rest {
            self.assign_element(rest, |this| {
                let (object, taken) = (this.value(Op::Object(Vec::new())), this.value(Op::Array(taken)));
                this.perform(RuntimeOp::CopyProperties, [&object, value, &taken]);
                object
            });
        }
    }
}
