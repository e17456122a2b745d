//! Annex B lets sloppy code assign to a call, as in `f() = 1`, which then throws. oxc refuses that.
//!
//! So each such call is parsed by itself, the rest with a member expression in its place, and the call
//! then becomes the object of that member.

use oxc_allocator::Allocator;
use oxc_ast::ast::*;
use oxc_ast_visit::{VisitJsMut, walk_js_mut};
use oxc_parser::{Parser, ParserReturn};
use oxc_span::{GetSpan, SourceType};

/// The name of that member, which no script can write.
pub(crate) const MARK: &str = "<call>";
/// As short as the shortest call.
const STAND_IN: &str = "_._";
/// Each costs a parse of the whole text.
const MOST_CALLS: usize = 64;

/// What `parse` makes of `text`, with calls allowed as the targets of assignments.
pub(crate) fn parse_allowing<'a>(
    allocator: &'a Allocator,
    text: &'a str,
    parse: impl Fn(&'a str) -> ParserReturn<'a>,
) -> ParserReturn<'a> {
    let (mut parsed, mut patched, mut calls) = (parse(text), text, Vec::new());
    while let Some(call) = refused_call(allocator, patched, &parsed).filter(|_| calls.len() < MOST_CALLS) {
        let (start, end) = (call.span().start as usize, call.span().end as usize);
        let blanks = " ".repeat(end - start - STAND_IN.len());
        patched = allocator.alloc_str(&[&patched[..start], STAND_IN, &blanks, &patched[end..]].concat());
        calls.push(call);
        parsed = parse(patched);
    }
    if calls.is_empty() || parsed.panicked {
        return parsed;
    }
    let mut splicer = Splicer { calls };
    splicer.visit_program(&mut parsed.program);
    // A call that is left over stood where none may, such as in a pattern.
    if splicer.calls.is_empty() { parsed } else { parse(text) }
}

fn refused_call<'a>(allocator: &'a Allocator, text: &str, parsed: &ParserReturn) -> Option<Expression<'a>> {
    let error =
        parsed.diagnostics.errors().find(|error| error.message == "Cannot assign to this expression")?;
    let span = error.labels.first()?.span();
    let alone = allocator.alloc_str(&(" ".repeat(span.start as usize) + span.source_text(text)));
    let call = Parser::new(allocator, alone, SourceType::script()).parse_expression().ok()?;
    matches!(call, Expression::CallExpression(_)).then_some(call)
}

struct Splicer<'a> {
    calls: Vec<Expression<'a>>,
}

impl<'a> Splicer<'a> {
    fn splice(&mut self, target: Option<&mut MemberExpression<'a>>) {
        if let Some(MemberExpression::StaticMemberExpression(member)) = target
            && let Some(position) = self.calls.iter().position(|call| call.span().start == member.span.start)
        {
            member.object = self.calls.swap_remove(position);
            (member.span, member.property.name) = (member.object.span(), MARK.into());
        }
    }
}

impl<'a> VisitJsMut<'a> for Splicer<'a> {
    fn visit_assignment_expression(&mut self, it: &mut AssignmentExpression<'a>) {
        self.splice(it.left.as_member_expression_mut().filter(|_| !it.operator.is_logical()));
        walk_js_mut::walk_assignment_expression(self, it);
    }

    fn visit_update_expression(&mut self, it: &mut UpdateExpression<'a>) {
        self.splice(it.argument.as_member_expression_mut());
        walk_js_mut::walk_update_expression(self, it);
    }

    fn visit_for_statement_left(&mut self, it: &mut ForStatementLeft<'a>) {
        self.splice(it.as_member_expression_mut());
        walk_js_mut::walk_for_statement_left(self, it);
    }
}
