//! The operations that dialects declare, by the role that each says it has.

use jsmelt_ir::{BinaryOp, DialectOp, Op, Operand, Role};

use super::conversions::Class;
use super::facts::{Fact, Index};
use super::{Input, Translator, with_inputs};
use crate::analysis::types::Type;
use crate::specialize::primitives as fast;

impl Translator<'_> {
    pub(super) fn dialect_operation(
        &mut self,
        operation: &DialectOp,
        op: &Op,
        inputs: &[Input],
    ) -> Option<Operand> {
        let shortcut = match operation.role {
            Role::Opaque | Role::Fails | Role::DefinesGlobal => return None,
            Role::MakesHeir => return Some(self.allocation(with_inputs(op, inputs))),
            Role::Pure => None,
            Role::KeepsObject => self.as_object(&inputs[0]),
            Role::TestsNumbers => self.are_numbers(inputs),
            Role::OnInts(operator) => self.on_ints(operator, &inputs[0], &inputs[1]),
        };
        shortcut.or_else(|| {
            let operands: Option<Vec<Index>> = inputs.iter().map(|input| Index::of(&input.value)).collect();
            let fact = operands.map(|operands| Fact::Computed(operation.function, operands));
            Some(self.cached(fact, |this| this.pure(with_inputs(op, inputs))))
        })
    }

    fn are_numbers(&mut self, inputs: &[Input]) -> Option<Operand> {
        let classes: Vec<Class> =
            inputs.iter().map(|input| self.class(input, false)).collect::<Option<_>>()?;
        for (input, class) in inputs.iter().zip(classes) {
            if class <= Class::Whole {
                self.integer(input);
            } else {
                self.convert(input.value.clone(), Type::Number);
            }
        }
        Some(true.into())
    }

    fn on_ints(&mut self, operator: BinaryOp, left: &Input, right: &Input) -> Option<Operand> {
        self.class(left, true).and(self.class(right, true))?;
        let (left, right) = (self.int(&left.value), self.int(&right.value));
        let result = match operator {
            BinaryOp::Multiply => self.compute(&fast::IMUL, &[&left, &right]),
            BinaryOp::Remainder => self.guard(&fast::REMAINDER, None, &[&left, &right]),
            _ => self.pure(Op::Binary(operator, left, right)),
        };
        Some(if self.types.of(&result) == Type::Bool { result } else { self.truncated(&result) })
    }
}
