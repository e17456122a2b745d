//! Decides which of the functions that a call may reach are candidates for inlining.

use jsmelt_ir::{Constructor, Fast, FunctionRef, Instruction, Op, Operand, RuntimeOp, Statement};
use jsmelt_opt::infer::Prediction;

use super::{Inliner, Methods};
use crate::hints::Callee;
use crate::specialize::{contains, primitives};

impl Inliner<'_> {
    /// A closure needs the sites of its own module, and a stack trace cannot be trimmed at an inlined call, as
    /// Node's library does.
    pub(super) fn can_copy(&self, function: FunctionRef) -> bool {
        let is_foreign = function.unit != self.stack[0].unit;
        let is_in_the_way = |statement: &Statement| match statement {
            Statement::Do(Instruction { op: Op::Closure { .. }, .. }) => is_foreign,
            Statement::Do(Instruction { op: Op::Get { name, .. }, .. }) => name.is("captureStackTrace"),
            other => {
                matches!(other, Statement::Do(Instruction { op: Op::Fast { op: Fast::Argument, .. }, .. }))
            }
        };
        !(is_foreign && self.units[function.unit].source.name.starts_with("node:")
            || contains(&self.source(function).body, is_in_the_way))
    }

    /// A class that may descend from a built-in keeps its frame, at which an error's trace starts.
    pub(super) fn can_construct(&self, function: FunctionRef, generations: usize) -> bool {
        let is_known = |parent: &Callee| matches!(*parent, Callee::Closure(parent) if generations > 0 && self.can_construct(parent, generations - 1));
        let calls_unknown_parent = |statement: &Statement| match statement {
            Statement::Do(Instruction { op: Op::Runtime(RuntimeOp::SuperCall, _), site, .. }) => {
                !matches!(self.hints_of(function).at(*site).callees.as_slice(), [parent] if is_known(parent))
            }
            _ => false,
        };
        match self.source(function).constructor {
            Constructor::None => false,
            Constructor::Ordinary | Constructor::BaseClass => true,
            Constructor::DerivedClass => !contains(&self.source(function).body, calls_unknown_parent),
        }
    }

    /// Follows an object whose class is known into the local that an instruction copies it to.
    pub(super) fn follow_class(&mut self, instruction: &Instruction) {
        let methods = match (&instruction.op, &self.hints.at(instruction.site).prediction) {
            (Op::New { .. }, Prediction::Call(callees)) => Some(callees.methods.clone()),
            (Op::Copy(from), _) => self.methods_of(from),
            (Op::Fast { op: Fast::Call(primitive, _), operands, .. }, _)
                if **primitive == primitives::COERCE_THIS =>
            {
                self.methods_of(&operands[0])
            }
            _ => None,
        };
        self.methods.extend(instruction.target.zip(methods));
    }

    pub(super) fn methods_of(&self, object: &Operand) -> Option<Methods> {
        self.methods.get(&object.as_local()?).cloned()
    }

    /// Keeps the receiver's own method alone, if its class is known.
    pub(super) fn narrow(&self, callees: &mut Vec<Callee>, this: &Operand) {
        let Some(methods) = self.methods_of(this) else { return };
        let is_own = |callee: &Callee| matches!(callee, Callee::Closure(it) if methods.contains(it));
        if let own @ [_] = Vec::from_iter(callees.iter().copied().filter(is_own)).as_slice() {
            *callees = own.to_vec();
        }
    }
}
