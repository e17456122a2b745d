//! What must be known about a function's body before it is lowered.

use oxc_ast::AstKind;
use oxc_ast::ast::{BindingPattern, Expression, Statement};
use oxc_ast_visit::Visit;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Survey<'a> {
    /// Its `var` names, in order.
    pub declared: Vec<&'a str>,
    /// Every name that an inner function mentions, whatever it resolves to there.
    pub seen_by_inner_functions: FxHashSet<&'a str>,
    pub uses_this: bool,
    assignments: usize,
    assignment_statements: usize,
    depth: usize,
}

impl<'a> Survey<'a> {
    pub fn of(body: &[Statement<'a>]) -> Self {
        let mut survey = Survey::default();
        body.iter().for_each(|statement| survey.visit_statement(statement));
        survey
    }

    pub fn assigns_in_expressions(&self) -> bool {
        self.assignments > self.assignment_statements
    }
}

impl<'a> Visit<'a> for Survey<'a> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::Function(_) => self.depth += 1,
            AstKind::IdentifierReference(identifier) if self.depth > 0 => {
                self.seen_by_inner_functions.insert(identifier.name.as_str());
            }
            _ if self.depth > 0 => {}
            AstKind::VariableDeclarator(declarator) => {
                if let BindingPattern::BindingIdentifier(identifier) = &declarator.id {
                    self.declared.push(identifier.name.as_str());
                }
            }
            AstKind::ThisExpression(_) => self.uses_this = true,
            AstKind::AssignmentExpression(_) => self.assignments += 1,
            AstKind::ExpressionStatement(statement) => {
                let assigns = matches!(statement.expression, Expression::AssignmentExpression(_));
                self.assignment_statements += usize::from(assigns);
            }
            _ => {}
        }
    }

    fn leave_node(&mut self, node: AstKind<'a>) {
        self.depth -= usize::from(matches!(node, AstKind::Function(_)));
    }
}
