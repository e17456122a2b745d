//! `switch`, as a jump table with an arm for each run of clauses that fall through.

use jsmelt_ir::{self as ir, Constant, Label, Operand, SwitchArm};
use oxc_ast::ast::*;
use rustc_hash::FxHashSet;

use super::Lowerer;
use super::control::{Exit, Keyword};
use super::literal::constant;
use crate::scope::ScopeKind;

/// The labels that share one list of statements.
#[derive(Default)]
struct Clause<'p, 'a> {
    cases: Vec<i32>,
    is_default: bool,
    statements: &'p [Statement<'a>],
}

fn integer(test: &Expression) -> Option<i32> {
    match constant(test)? {
        Constant::Number(number) if f64::from(number as i32) == number => Some(number as i32),
        _ => None,
    }
}

fn ends_in_jump(statements: &[Statement]) -> bool {
    use Statement::*;
    match statements.last() {
        Some(BlockStatement(block)) => ends_in_jump(&block.body),
        Some(IfStatement(it)) => it.alternate.as_ref().is_some_and(|alternate| {
            [&it.consequent, alternate].into_iter().all(|branch| ends_in_jump(std::slice::from_ref(branch)))
        }),
        last => matches!(
            last,
            Some(BreakStatement(_) | ContinueStatement(_) | ReturnStatement(_) | ThrowStatement(_))
        ),
    }
}

impl Lowerer<'_> {
    pub fn switch_statement(&mut self, statement: &SwitchStatement) {
        let value = self.expression(&statement.discriminant);
        self.in_scope(statement.span, ScopeKind::Block, |this| {
            this.hoist_functions(statement.cases.iter().flat_map(|case| &case.consequent));
            let tests: Vec<_> = statement.cases.iter().filter_map(|case| case.test.as_ref()).collect();
            let (value, numbers) = match tests.iter().copied().map(integer).collect() {
                Some(numbers) => (value, numbers),
                None => {
                    let value = this.hold(value, statement.span);
                    (this.matching_index(&value, &tests), (0..tests.len() as i32).collect())
                }
            };
            this.labelled(|this, end| {
                this.with_target(Keyword::Break, &[], true, Exit::Break(end), |this| {
                    this.jump_table(&value, &clauses(statement, numbers));
                });
            });
        });
    }

    /// The position of the first of `tests` that equals `value`, or -1.
    fn matching_index(&mut self, value: &Operand, tests: &[&Expression]) -> Operand {
        let index = self.named_local("clause");
        self.labelled(|this, found| {
            for (position, test) in (0..).zip(tests) {
                let candidate = this.expression(test);
                let matches = this.equals(value, candidate);
                this.when(matches, |this| {
                    this.set(index, position.into());
                    this.break_to(found);
                });
            }
            this.set(index, (-1).into());
        });
        index.into()
    }

    fn jump_table(&mut self, value: &Operand, clauses: &[Clause]) {
        let (mut arms, mut default) = (Vec::new(), Vec::new());
        for run in clauses.split_inclusive(|clause| ends_in_jump(clause.statements)) {
            let body = self.nested(|this| this.run_of_clauses(value, run));
            let cases: Vec<_> = run.iter().flat_map(|clause| clause.cases.iter().copied()).collect();
            if run.iter().any(|clause| clause.is_default) {
                default = body;
            } else if !cases.is_empty() {
                arms.push(SwitchArm { cases, body });
            }
        }
        self.push(ir::Statement::Switch { value: value.clone(), arms, default });
    }

    /// Enters `run` at the clause that matches `value`, and falls through the rest.
    fn run_of_clauses(&mut self, value: &Operand, run: &[Clause]) {
        // Each later clause starts where a block around all that precedes it ends.
        let starts: Vec<Label> = run[1..].iter().map(|_| self.builder.function.new_label()).collect();
        let mut body = Vec::new();
        if !starts.is_empty() {
            let (mut arms, mut default) = (Vec::new(), Vec::new());
            let entries = starts.iter().map(|&start| vec![ir::Statement::Break(start)]);
            for (clause, body) in run.iter().zip([Vec::new()].into_iter().chain(entries)) {
                if clause.is_default {
                    default = body;
                } else if !clause.cases.is_empty() {
                    arms.push(SwitchArm { cases: clause.cases.clone(), body });
                }
            }
            body.push(ir::Statement::Switch { value: value.clone(), arms, default });
        }
        for (index, clause) in run.iter().enumerate() {
            if let Some(previous) = index.checked_sub(1) {
                body = vec![ir::Statement::Block { label: starts[previous], body }];
            }
            body.extend(self.nested(|this| this.statements(clause.statements)));
        }
        self.builder.block.extend(body);
    }
}

/// Groups the labels by their statements. `numbers` has one entry for each `case`.
fn clauses<'p, 'a>(statement: &'p SwitchStatement<'a>, numbers: Vec<i32>) -> Vec<Clause<'p, 'a>> {
    let (mut numbers, mut seen) = (numbers.into_iter(), FxHashSet::default());
    let groups = statement.cases.split_inclusive(|case| !case.consequent.is_empty());
    let clause = |labels: &'p [SwitchCase<'a>]| {
        let mut clause = Clause::default();
        for label in labels {
            match label.test {
                Some(_) => clause.cases.extend(numbers.next().filter(|&number| seen.insert(number))),
                None => clause.is_default = true,
            }
            clause.statements = &label.consequent;
        }
        clause
    };
    groups.map(clause).collect()
}
