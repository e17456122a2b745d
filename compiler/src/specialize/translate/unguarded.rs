//! Operations that are kept as they are, and what each changes or leaves known.

use jsmelt_abi::SiteKind;
use jsmelt_ir::{Fast, Op, Operand};

use super::facts::{Effects, Fact};
use super::{Input, Translator, operators, with_inputs};
use crate::analysis::types::Type;
use crate::specialize::primitives;

impl Translator<'_> {
    pub(super) fn unguarded(&mut self, op: &Op, inputs: &[Input]) -> Operand {
        let op = with_inputs(op, inputs);
        let first = inputs.first().and_then(|input| input.value.as_local());
        let fact = match &op {
            Op::Copy(value) => return value.clone(),
            Op::StoreSlot { slot, value, .. } => {
                self.push(None, op.clone());
                // A slot may also be an element of an arguments object, or a property of a namespace.
                let scope = self.instruction.and_then(|it| it.op.operands()[0].as_local());
                let exports =
                    *slot == 0 && scope.is_some_and(|scope| self.loaded_from_slots.contains(&scope));
                self.changed(Effects {
                    slots: [*slot].into(),
                    elements: true,
                    exports,
                    ..Effects::default()
                });
                self.learn(first.map(|scope| Fact::Slot(scope, *slot)), value);
                return Operand::UNDEFINED;
            }
            Op::CheckInitialized { value, .. } if self.types.of(value) != Type::Any => {
                return Operand::UNDEFINED;
            }
            Op::CheckInitialized { .. } => first.map(Fact::Initialized),
            Op::LoadSlot { slot, .. } => first.map(|scope| Fact::Slot(scope, *slot)),
            Op::ParentScope(_) => first.map(Fact::ParentScope),
            Op::Fast { op: Fast::IsClosureOf(function), operands, .. } => {
                return self.is_closure_of(&operands[0], *function);
            }
            Op::Fast { op: Fast::Call(primitive, _), .. } if **primitive == primitives::IS_DUE => {
                return false.into();
            }
            Op::Fast { op: Fast::Call(primitive, _), .. } if **primitive == primitives::TAKE_REENTRY => {
                let point = self.pure(op);
                self.close_region();
                return point;
            }
            Op::Fast { op: Fast::Call(primitive, names), .. } if !primitive.is_observable() => {
                match names.first() {
                    _ if primitive.creates => return self.allocation(op),
                    Some(name) if primitive.site == Some(SiteKind::Builtin) => {
                        first.map(|callee| Fact::IsBuiltin(callee, name.clone()))
                    }
                    _ if primitive.is_pure() && inputs.len() == 1 => {
                        first.map(|local| Fact::Derived(primitive, local))
                    }
                    _ => None,
                }
            }
            Op::Callee | Op::CapturedScope | Op::NewTarget | Op::This { coerce: false } => None,
            Op::Unary(operator, _) if operators::is_test(*operator) => None,
            Op::Fast { op: Fast::ArgumentCount | Fast::Argument, .. } => None,
            Op::This { .. } | Op::NewScope { .. } | Op::CloneScope(_) | Op::Closure { .. } => {
                return self.allocation(op);
            }
            Op::Object(_) | Op::Array(_) | Op::Data(_) | Op::RestArguments(_) | Op::Arguments { .. } => {
                return self.allocation(op);
            }
            _ => {
                let result = self.pure(op);
                self.changed(Effects { runs_script: true, ..Effects::default() });
                return result;
            }
        };
        self.cached(fact, |this| this.pure(op))
    }

    /// Adds an operation that makes something new, and so is never repeated from memory.
    pub(super) fn allocation(&mut self, op: Op) -> Operand {
        let result = self.pure(op.clone());
        if matches!(op, Op::This { .. } | Op::Object(_) | Op::Fast { .. }) {
            self.learn(result.as_local().map(Fact::IsObject), &true.into());
        }
        if let (Op::Object(properties), Some(object)) = (&op, result.as_local()) {
            properties
                .iter()
                .for_each(|(name, value)| self.learn(Some(Fact::Property(object, name.clone())), value));
        }
        result
    }
}
