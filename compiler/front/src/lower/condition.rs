//! Conditions and short-circuit operators, which become branches.

use jsmelt_ir::{Constant, Label, Operand, UnaryOp};
use oxc_ast::ast::*;

use super::Lowerer;

/// The operands of a run of one logical operator, in order.
fn chain<'p, 'a>(logical: &'p LogicalExpression<'a>) -> Vec<&'p Expression<'a>> {
    let (mut operands, mut left) = (vec![&logical.right], &logical.left);
    while let Expression::LogicalExpression(inner) = left
        && inner.operator == logical.operator
    {
        operands.push(&inner.right);
        left = &inner.left;
    }
    operands.push(left);
    operands.reverse();
    operands
}

/// Strips `!` from a condition, and says whether the truth of what is left is the condition's.
fn without_negations<'p, 'a>(mut condition: &'p Expression<'a>) -> (&'p Expression<'a>, bool) {
    let mut same = true;
    loop {
        match condition.get_inner_expression() {
            Expression::UnaryExpression(it) if it.operator.is_not() => {
                (condition, same) = (&it.argument, !same)
            }
            inner => return (inner, same),
        }
    }
}

fn as_junction<'p, 'a>(expression: &'p Expression<'a>) -> Option<&'p LogicalExpression<'a>> {
    match expression {
        Expression::LogicalExpression(logical) if !logical.operator.is_coalesce() => Some(logical),
        _ => None,
    }
}

pub(super) fn truth(constant: &Constant) -> bool {
    match constant {
        Constant::Undefined | Constant::Null | Constant::Empty => false,
        Constant::Bool(value) => *value,
        Constant::Number(number) => *number != 0.0 && !number.is_nan(),
        Constant::String(text) => !text.units().is_empty(),
    }
}

impl Lowerer<'_> {
    /// Breaks to `label` if the truth of `condition` is `when`.
    pub fn branch(&mut self, condition: &Expression, when: bool, label: Label) {
        let (condition, same) = without_negations(condition);
        let when = when == same;
        let Some(junction) = as_junction(condition) else {
            return match self.expression(condition) {
                Operand::Constant(constant) if truth(&constant) == when => self.break_to(label),
                Operand::Constant(_) => {}
                value if when => self.break_if(value, label),
                value => self.unless(value, |this| this.break_to(label)),
            };
        };
        let (operands, decisive) = (chain(junction), junction.operator.is_or());
        if decisive == when {
            return operands.into_iter().for_each(|operand| self.branch(operand, when, label));
        }
        self.labelled(|this, skip| {
            operands[..operands.len() - 1].iter().for_each(|operand| this.branch(operand, decisive, skip));
            this.branch(&junction.right, when, label);
        });
    }

    /// Lowers the first of `arms` whose condition holds, or else `otherwise`. A chain stays flat.
    pub fn choose<T: Copy>(
        &mut self,
        arms: &[(&Expression, T)],
        otherwise: Option<T>,
        lower: impl Fn(&mut Self, T),
    ) {
        let lower_otherwise = |this: &mut Self| otherwise.into_iter().for_each(|branch| lower(this, branch));
        if let [(condition, branch)] = *arms
            && as_junction(without_negations(condition).0).is_none()
        {
            return self.test(condition, |this| lower(this, branch), lower_otherwise);
        }
        self.labelled(|this, end| {
            for (index, &(condition, branch)) in arms.iter().enumerate() {
                let run = |this: &mut Self| {
                    lower(this, branch);
                    if otherwise.is_some() || index + 1 < arms.len() {
                        this.break_to(end);
                    }
                };
                if as_junction(without_negations(condition).0).is_none() {
                    this.test(condition, run, |_| {});
                } else {
                    this.labelled(|this, next| {
                        this.branch(condition, false, next);
                        run(this);
                    });
                }
            }
            lower_otherwise(this);
        });
    }

    fn test(
        &mut self,
        condition: &Expression,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (condition, same) = without_negations(condition);
        let value = self.expression(condition);
        if same { self.if_else(value, then, otherwise) } else { self.if_else(value, otherwise, then) }
    }

    /// The value of `then` or of `otherwise`.
    pub fn select(
        &mut self,
        condition: Operand,
        then: impl FnOnce(&mut Self) -> Operand,
        otherwise: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let result = self.temporary();
        let keep = |this: &mut Self, value| this.assign(result, value);
        self.if_else(
            condition,
            |this| {
                let value = then(this);
                keep(this, value);
            },
            |this| {
                let value = otherwise(this);
                keep(this, value);
            },
        );
        result.into()
    }

    /// Lowers the branches of a chain of `?:` with `lower`.
    pub fn conditional(
        &mut self,
        expression: &ConditionalExpression,
        lower: impl Fn(&mut Self, &Expression),
    ) {
        let (mut arms, mut otherwise) =
            (vec![(&expression.test, &expression.consequent)], &expression.alternate);
        while let Expression::ConditionalExpression(next) = otherwise {
            arms.push((&next.test, &next.consequent));
            otherwise = &next.alternate;
        }
        self.choose(&arms, Some(otherwise), lower);
    }

    /// Breaks to `label` if `value` settles the result of `operator`.
    pub fn short_circuit(&mut self, operator: LogicalOperator, value: Operand, label: Label) {
        match operator {
            LogicalOperator::Or => self.break_if(value, label),
            LogicalOperator::And => self.unless(value, |this| this.break_to(label)),
            LogicalOperator::Coalesce => {
                let is_nullish = self.unary(UnaryOp::IsNullish, &value);
                self.unless(is_nullish, |this| this.break_to(label));
            }
        }
    }

    pub fn logical(&mut self, logical: &LogicalExpression) -> Operand {
        let result = self.temporary();
        self.labelled(|this, end| {
            for (index, operand) in chain(logical).into_iter().enumerate() {
                if index > 0 {
                    this.short_circuit(logical.operator, result.into(), end);
                }
                let value = this.expression(operand);
                this.assign(result, value);
            }
        });
        result.into()
    }

    /// `a && b` or `a || b`, when its value is not needed.
    pub fn junction_effect(&mut self, junction: &LogicalExpression) {
        self.labelled(|this, end| {
            this.branch(&junction.left, junction.operator.is_or(), end);
            this.effect(&junction.right);
        });
    }
}
