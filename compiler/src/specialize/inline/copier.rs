//! Rewrites a callee's body to stand in its caller.

use jsmelt_ir::{Block, Constructor, Fast, FunctionRef, Local, Op, Operand, Statement, UnaryOp};

use super::{CallSite, Inliner};
use crate::hints::{FunctionHints, Hint, Kinds};
use crate::specialize::primitives::{self, call};

pub(super) struct Copier<'a> {
    pub callee: FunctionRef,
    pub site: &'a CallSite,
    pub this: Operand,
    pub first_local: u32,
    pub first_label: u32,
}

impl Copier<'_> {
    pub fn local(&self, local: Local) -> Local {
        Local(local.0 + self.first_local)
    }

    pub fn block(&mut self, inliner: &mut Inliner, hints: &FunctionHints, block: &mut Block) {
        for mut statement in std::mem::take(block) {
            for operand in statement.operands_mut() {
                *operand = operand.as_local().map_or(operand.clone(), |local| self.local(local).into());
            }
            statement.blocks_mut().into_iter().for_each(|inner| self.block(inliner, hints, inner));
            match &mut statement {
                Statement::Do(instruction) => {
                    instruction.target = instruction.target.map(|target| self.local(target));
                    let hint = hints.at(instruction.site);
                    let hint = Hint { runs_per_call: hint.runs_per_call * self.site.runs, ..hint.clone() };
                    instruction.site = inliner.hints.new_site(&mut inliner.function, hint);
                    instruction.span = inliner.inlined_span(self.callee, instruction.span, self.site.span);
                    if let Op::Arguments { strict } = instruction.op {
                        let array = inliner.value(
                            block,
                            Op::Array(self.site.arguments.clone()),
                            instruction.span,
                            Kinds::ARRAY,
                        );
                        let callee = if strict { Operand::UNDEFINED } else { self.site.callee.clone() };
                        instruction.op = call(&primitives::ARGUMENTS_FROM, None, vec![array, callee]);
                    } else if let Some(op) = self.in_place_of(&instruction.op) {
                        instruction.op = op;
                    }
                }
                Statement::Block { label, .. }
                | Statement::Loop { label, .. }
                | Statement::Break(label)
                | Statement::Continue(label) => {
                    label.0 += self.first_label;
                }
                Statement::Try { exception, .. } => *exception = self.local(*exception),
                Statement::Throw { span, .. } => {
                    *span = inliner.inlined_span(self.callee, *span, self.site.span)
                }
                Statement::Return(result) => {
                    self.finish(inliner, block, result.clone());
                    statement = Statement::Break(self.site.done);
                }
                Statement::If { .. } | Statement::Switch { .. } => {}
            }
            block.push(statement);
        }
    }

    fn in_place_of(&self, op: &Op) -> Option<Op> {
        let CallSite { callee, this, arguments, .. } = self.site;
        Some(match op {
            Op::This { coerce: true } if this.is_some() => {
                call(&primitives::COERCE_THIS, None, vec![self.this.clone()])
            }
            Op::This { .. } => Op::Copy(self.this.clone()),
            Op::NewTarget => Op::Copy(self.site.new_target.clone()),
            Op::Callee => Op::Copy(callee.clone()),
            Op::RestArguments(first) => Op::Array(arguments.iter().skip(*first as usize).cloned().collect()),
            Op::Fast { op: Fast::ArgumentCount, .. } => Op::Copy((arguments.len() as i32).into()),
            Op::Fast { op: Fast::Forward(description), operands, .. } => Op::Call {
                callee: operands[0].clone(),
                this: operands[1].clone(),
                arguments: arguments.clone(),
                description: description.clone(),
            },
            Op::CapturedScope => call(&primitives::SCOPE_OF, None, vec![callee.clone()]),
            _ => return None,
        })
    }

    /// Gives the call its result.
    fn finish(&self, inliner: &mut Inliner, block: &mut Block, result: Operand) {
        let CallSite { target: Some(target), span, .. } = *self.site else { return };
        // A derived constructor has already chosen between its result and its receiver.
        let is_final =
            self.site.this.is_some() || inliner.source(self.callee).constructor == Constructor::DerivedClass;
        let mut assignment = |value: Operand| {
            let mut assignment = Vec::new();
            inliner.emit(&mut assignment, Some(target), Op::Copy(value), span, Hint::default());
            assignment
        };
        match result {
            _ if is_final => block.extend(assignment(result)),
            Operand::Constant(_) => block.extend(assignment(self.this.clone())),
            Operand::Local(_) => {
                let (then, otherwise) = (assignment(result.clone()), assignment(self.this.clone()));
                let condition = inliner.value(block, Op::Unary(UnaryOp::IsObject, result), span, Kinds::BOOL);
                block.push(Statement::If { condition, then, otherwise });
            }
        }
    }
}
