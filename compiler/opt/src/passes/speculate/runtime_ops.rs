//! The few runtime operations that hot code is made of, and those that dialects declare, by their roles.

use jsmelt_abi::primitives as fast;
use jsmelt_ir::{BinaryOp, Constant, Role, RuntimeOp, Text};

use super::Speculator;
use super::conversions::Class;
use crate::analysis::types::{INT32, Range, Type};
use crate::hints::Kinds;
use crate::ssa::{Location, NodeId, Operation};

impl Speculator<'_> {
    pub(super) fn runtime(&mut self, operation: RuntimeOp, inputs: &[NodeId]) -> Option<NodeId> {
        let key = inputs
            .get(1)
            .and_then(|&key| self.graph.as_text(key))
            .filter(|it| it.as_array_index().is_none())
            .cloned();
        let private = Text::from(Location::PRIVATE);
        Some(match (operation, self.field()) {
            (RuntimeOp::Dialect(operation), _) => self.dialect(operation.role, inputs)?,
            (RuntimeOp::PrepareKey, _) if !self.kinds(inputs[1]).meets(Kinds::OBJECTS) => {
                self.call(&fast::PRIMITIVE, &[inputs[1]]);
                inputs[1]
            }
            // It differs from a sum with nothing only for an object.
            (RuntimeOp::ToString, _)
                if self.kinds(inputs[0]).is_only(Kinds::STRING | Kinds::NUMERIC | Kinds::BOOL) =>
            {
                let nothing = self.graph.constant(Constant::String("".into()));
                self.binary(BinaryOp::Add, nothing, inputs[0])?
            }
            (RuntimeOp::DerivedResult, _)
                if self.graph.as_constant(inputs[0]) == Some(&Constant::Undefined) =>
            {
                self.expect_object(inputs[1], Kinds::OBJECT)?
            }
            (RuntimeOp::RequireDestructurable, _) => {
                let is_nullish =
                    self.push(Operation::Unary(jsmelt_ir::UnaryOp::IsNullish), inputs, Type::Bool);
                self.push(Operation::Check(false), &[is_nullish], Type::Any);
                inputs[0]
            }
            // The guard fails for a getter, so the receiver does not matter.
            (RuntimeOp::SuperGet, _)
                if self.is_called()
                    && let Some(name) = key =>
            {
                self.call(&fast::OBJECT, &[inputs[0]]);
                self.call_at(&fast::GET_METHOD, &name, &[inputs[0]])
            }
            (RuntimeOp::IterationLength, _) => {
                self.call_for(Type::Integer(Range { min: 0, ..INT32 }), &fast::ITERATION_LENGTH, inputs)
            }
            (RuntimeOp::Append, _) => self.call(&fast::APPEND, inputs),
            (RuntimeOp::GetPrivate, Some(field)) => {
                self.on_field(&fast::GET_PRIVATE_FIELD, inputs[0], field, None, &inputs[1..])
            }
            (RuntimeOp::SetPrivate, Some(field)) => {
                self.on_field(&fast::SET_PRIVATE_FIELD, inputs[0], field, None, &inputs[1..])
            }
            (RuntimeOp::DefinePrivate, Some(field)) => {
                self.on_field(&fast::DEFINE_FIELD, inputs[0], field, None, &inputs[1..])
            }
            (RuntimeOp::DefineField, Some(field)) => {
                self.on_field(&fast::DEFINE_FIELD, inputs[0], field, Some(&key?), &inputs[1..])
            }
            (RuntimeOp::GetPrivate, None) => self.call_at(&fast::GET_PRIVATE, &private, inputs),
            (RuntimeOp::SetPrivate, None) => self.call_at(&fast::SET_PRIVATE, &private, inputs),
            (RuntimeOp::DefinePrivate, None) => self.call_at(&fast::DEFINE, &private, inputs),
            (RuntimeOp::DefineField, None) => self.call_at(&fast::DEFINE, &key?, inputs),
            _ => return None,
        })
    }

    fn dialect(&mut self, role: Role, inputs: &[NodeId]) -> Option<NodeId> {
        match role {
            Role::KeepsObject => self.expect_object(inputs[0], self.kinds(inputs[0])),
            Role::TestsNumbers => {
                let classes: Vec<Class> =
                    inputs.iter().map(|&input| self.class(input, false)).collect::<Option<_>>()?;
                for (&input, class) in inputs.iter().zip(classes) {
                    _ = if class <= Class::Whole {
                        self.integer(input)
                    } else {
                        self.call_for(Type::Number, &fast::NUMBER, &[input])
                    };
                }
                Some(self.graph.bool(true))
            }
            Role::OnInts(operator) => {
                self.class(inputs[0], true).and(self.class(inputs[1], true))?;
                let (left, right) = (self.int(inputs[0]), self.int(inputs[1]));
                let result = match operator {
                    BinaryOp::Multiply => self.call(&fast::IMUL, &[left, right]),
                    BinaryOp::Remainder => self.call(&fast::REMAINDER, &[left, right]),
                    _ => self.apply(operator, left, right),
                };
                Some(if self.ty(result) == Type::Bool { result } else { self.truncated(result) })
            }
            _ => None,
        }
    }
}
