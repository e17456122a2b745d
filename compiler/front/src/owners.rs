//! Finds the name of the class or object that each method is written for, as a hint about calls.

use jsmelt_ir::Unit;
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitJs, walk_js};
use rustc_hash::FxHashMap;

/// The owner of each method, by the position at which its text ends.
#[derive(Default)]
struct Owners(FxHashMap<u32, String>);

pub(crate) fn annotate(program: &Program, unit: &mut Unit) {
    let mut owners = Owners::default();
    owners.visit_program(program);
    for function in &mut unit.functions {
        function.owner = owners.0.get(&function.span.end).cloned();
    }
}

/// `B` for any of `B`, `A.B` and `A.B.prototype`.
fn last_name<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    match expression.get_inner_expression() {
        Expression::Identifier(it) => Some(it.name.as_str()),
        Expression::StaticMemberExpression(it) => member_name(it),
        _ => None,
    }
}

fn member_name<'a>(member: &StaticMemberExpression<'a>) -> Option<&'a str> {
    if member.property.name == "prototype" {
        last_name(&member.object)
    } else {
        Some(member.property.name.as_str())
    }
}

impl Owners {
    fn method(&mut self, value: &Expression, owner: Option<&str>) {
        if let (Expression::FunctionExpression(function), Some(owner)) = (value.get_inner_expression(), owner)
        {
            self.0.insert(function.span.end, owner.to_owned());
        }
    }

    fn methods(&mut self, value: &Expression, owner: Option<&str>) {
        if let Expression::ObjectExpression(object) = value.get_inner_expression() {
            object
                .properties
                .iter()
                .filter_map(ObjectPropertyKind::as_property)
                .for_each(|it| self.method(&it.value, owner));
        }
    }
}

impl<'a> VisitJs<'a> for Owners {
    fn visit_assignment_expression(&mut self, it: &AssignmentExpression<'a>) {
        if let AssignmentTarget::StaticMemberExpression(member) = &it.left {
            self.method(&it.right, last_name(&member.object));
            self.methods(&it.right, member_name(member));
        }
        walk_js::walk_assignment_expression(self, it);
    }

    fn visit_variable_declarator(&mut self, it: &VariableDeclarator<'a>) {
        it.init
            .iter()
            .for_each(|value| self.methods(value, it.id.get_binding_identifier().map(|id| id.name.as_str())));
        walk_js::walk_variable_declarator(self, it);
    }

    fn visit_class(&mut self, it: &Class<'a>) {
        for element in &it.body.body {
            if let (ClassElement::MethodDefinition(method), Some(id)) = (element, &it.id) {
                self.0.insert(method.span.end, id.name.to_string());
            }
        }
        walk_js::walk_class(self, it);
    }
}
