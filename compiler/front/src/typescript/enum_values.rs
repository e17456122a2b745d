//! Puts in the values of enum members, as `tsc` does. A `const enum` can then be used above its
//! declaration, and a member can name those of an earlier declaration of its enum.

use oxc_allocator::Allocator;
use oxc_ast::ast::*;
use oxc_ast::builder::AstBuilder;
use oxc_ast_visit::{VisitJsMut, walk_js_mut};
use oxc_semantic::{ScopeId, Scoping};
use oxc_span::{GetSpan, Span};
use oxc_syntax::constant_value::ConstantValue;

pub(crate) fn inline_enum_values<'a>(allocator: &'a Allocator, program: &mut Program<'a>, scoping: &Scoping) {
    if program.source_text.contains("enum") {
        Inliner { allocator, scoping }.visit_program(program);
    }
}

struct Inliner<'a, 's> {
    allocator: &'a Allocator,
    scoping: &'s Scoping,
}

impl<'a> Inliner<'a, '_> {
    fn literal(&self, body: ScopeId, member: &str, span: Span) -> Option<Expression<'a>> {
        let builder = AstBuilder::new(self.allocator);
        Some(match self.scoping.get_enum_member_value(self.scoping.get_binding(body, member.into())?)? {
            ConstantValue::Number(number) => {
                Expression::new_numeric_literal(span, *number, None, NumberBase::Decimal, &builder)
            }
            // That character may stand for a lone surrogate, which only the original literal can tell.
            ConstantValue::String(text) if text.contains(char::REPLACEMENT_CHARACTER) => return None,
            ConstantValue::String(text) => {
                Expression::new_string_literal(span, self.allocator.alloc_str(text), None, &builder)
            }
        })
    }

    fn constant_member(&self, member: &MemberExpression) -> Option<Expression<'a>> {
        let reference = member.object().get_identifier_reference()?.reference_id.get()?;
        let symbol =
            self.scoping.get_reference(reference).symbol_id().filter(|&it| self.scoping.is_const_enum(it))?;
        let (name, bodies) = (member.static_property_name()?, self.scoping.get_enum_body_scopes(symbol)?);
        bodies.iter().find_map(|&body| self.literal(body, name, member.span()))
    }
}

impl<'a> VisitJsMut<'a> for Inliner<'a, '_> {
    fn visit_expression(&mut self, it: &mut Expression<'a>) {
        match it.as_member_expression().and_then(|member| self.constant_member(member)) {
            Some(literal) => *it = literal,
            None => walk_js_mut::walk_expression(self, it),
        }
    }

    fn visit_ts_enum_declaration(&mut self, it: &mut TSEnumDeclaration<'a>) {
        let body = it.body.scope_id.get();
        for TSEnumMember { id, initializer, .. } in &mut it.body.members {
            let Some(initializer) = initializer else { continue };
            match body.and_then(|body| self.literal(body, &id.static_name(), initializer.span())) {
                Some(literal) => *initializer = literal,
                None => self.visit_expression(initializer),
            }
        }
    }
}
