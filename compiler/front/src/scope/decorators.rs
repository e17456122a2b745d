//! The names that decorators use, and the hidden variables that keep what they return.

use oxc_ast::ast::*;
use oxc_ast_visit::VisitJs;
use oxc_span::{GetSpan, Span};

use super::collect::Collector;
use super::{BindingKind, hidden};
use crate::typescript::MetadataEntry;

pub(crate) fn decorators_of<'p, 'a>(element: &'p ClassElement<'a>) -> &'p [Decorator<'a>] {
    match element {
        ClassElement::MethodDefinition(it) => &it.decorators,
        ClassElement::PropertyDefinition(it) => &it.decorators,
        ClassElement::AccessorProperty(it) => &it.decorators,
        _ => &[],
    }
}

/// The decorators of a method's parameters, each with its parameter's position.
pub(crate) fn parameter_decorators<'p, 'a>(element: &'p ClassElement<'a>) -> Vec<(usize, &'p Decorator<'a>)> {
    let ClassElement::MethodDefinition(method) = element else { return Vec::new() };
    let FormalParameters { items, rest, .. } = &*method.value.params;
    let lists = items.iter().map(|it| &it.decorators).chain(rest.iter().map(|it| &it.decorators));
    lists.enumerate().flat_map(|(index, list)| list.iter().map(move |it| (index, it))).collect()
}

pub(crate) fn is_decorated(class: &Class) -> bool {
    let has_any = |element| !decorators_of(element).is_empty() || !parameter_decorators(element).is_empty();
    !class.decorators.is_empty() || class.body.body.iter().any(has_any)
}

impl<'a> Collector<'a> {
    /// Visits the decorators that are evaluated inside the scope of a class.
    pub fn class_decorators(&mut self, class: &Class<'a>) {
        let is_legacy = self.typescript.options.experimental_decorators;
        if is_legacy {
            self.visit_decorators(&class.decorators);
            self.refer_to_design_types(class.span);
        }
        for element in &class.body.body {
            let (decorators, span) = (decorators_of(element), element.span());
            decorators.iter().for_each(|decorator| self.visit_decorator(decorator));
            for (_, decorator) in parameter_decorators(element) {
                self.visit_decorator(decorator);
                if !is_legacy {
                    self.error(
                        "A parameter's decorator needs \"experimentalDecorators\" in tsconfig.json",
                        decorator.span,
                    );
                }
            }
            self.refer_to_design_types(span);
            match element {
                _ if decorators.is_empty() => {}
                _ if is_legacy && element.property_key().is_some_and(PropertyKey::is_private_identifier) => {
                    self.error("With \"experimentalDecorators\", a private member cannot be decorated", span);
                }
                ClassElement::MethodDefinition(method) if method.kind.is_constructor() => {
                    self.error("A constructor cannot be decorated: decorate its class", span);
                }
                _ if is_legacy => {}
                ClassElement::MethodDefinition(method) => {
                    self.declare_shared(hidden::method_extras(method.r#static), BindingKind::Hidden);
                }
                ClassElement::PropertyDefinition(field) if field.declare => {
                    self.error(
                        "Decorating a declared field needs \"experimentalDecorators\" in tsconfig.json",
                        span,
                    );
                }
                _ => {
                    self.declare_shared(&hidden::initializers(span.start), BindingKind::Hidden);
                    self.declare_shared(&hidden::extras(span.start), BindingKind::Hidden);
                }
            }
        }
    }

    fn refer_to_design_types(&mut self, owner: Span) {
        let types = self.typescript.metadata.entries(owner).iter().flat_map(MetadataEntry::types);
        types.filter_map(|it| it.0.first()).for_each(|name| self.refer(name, owner, false));
    }
}
