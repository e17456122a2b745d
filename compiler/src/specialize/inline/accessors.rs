//! Treats a property access that meets a getter or a setter as a call of it.

use jsmelt_ir::{Block, Instruction, Op, Operand};

use super::Inliner;
use crate::hints::Kinds;
use crate::specialize::primitives::{self, call};

impl Inliner<'_> {
    /// The callee, which `body` looks up, then the receiver and the arguments.
    pub(super) fn accessor_call(
        &mut self,
        instruction: &Instruction,
        body: &mut Block,
    ) -> Option<(Operand, Operand, Vec<Operand>)> {
        let (object, name, arguments) = match &instruction.op {
            Op::Get { object, name } => (object, name, Vec::new()),
            Op::Set { object, name, value, .. } => (object, name, vec![value.clone()]),
            _ => return None,
        };
        let operands = vec![object.clone(), (arguments.len() as i32).into()];
        let lookup = call(&primitives::ACCESSOR, Some(name.clone()), operands);
        Some((self.value(body, lookup, instruction.span, Kinds::OBJECT), object.clone(), arguments))
    }
}
