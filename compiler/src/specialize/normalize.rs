//! Puts a function in the form that the translator needs: whatever comes from the caller is read
//! first, and a variable is assigned only by a copy, so that a guard can stand between an operation
//! and the assignment of its result.

use jsmelt_ir::{Block, Function, Instruction, Local, Op, Statement};

use crate::analysis::usage::Usage;
use crate::hints::{FunctionHints, Hint};

pub fn run(function: &mut Function, hints: &mut FunctionHints) {
    let usage = Usage::of(function);
    let mut body = std::mem::take(&mut function.body);
    let mut normalizer = Normalizer { function, hints, usage, hoisted: Vec::new() };
    normalizer.block(&mut body);
    let mut start = std::mem::take(&mut normalizer.hoisted);
    for position in 0..normalizer.function.parameters.len() {
        let parameter = normalizer.function.parameters[position];
        if normalizer.usage.is_variable(parameter) {
            let name = normalizer.function.locals[parameter.index()].name.clone();
            let argument = normalizer.function.new_local(name);
            normalizer.function.parameters[position] = argument;
            start.push(normalizer.copy(parameter, argument));
        }
    }
    start.append(&mut body);
    function.body = start;
}

/// Whether an operation reads what the caller passed. These go first, and no exit may come before them.
pub fn is_implicit(op: &Op) -> bool {
    matches!(op, Op::This { .. } | Op::Callee | Op::CapturedScope)
}

struct Normalizer<'a> {
    function: &'a mut Function,
    hints: &'a mut FunctionHints,
    usage: Usage,
    hoisted: Block,
}

impl Normalizer<'_> {
    fn copy(&mut self, target: Local, from: Local) -> Statement {
        let site = self.hints.new_site(self.function, Hint::default());
        Statement::Do(Instruction {
            target: Some(target),
            op: Op::Copy(from.into()),
            site,
            span: self.function.span,
        })
    }

    fn block(&mut self, block: &mut Block) {
        for mut statement in std::mem::take(block) {
            statement.blocks_mut().into_iter().for_each(|inner| self.block(inner));
            let Statement::Do(instruction) = &mut statement else {
                block.push(statement);
                continue;
            };
            let is_implicit = is_implicit(&instruction.op);
            let needs_copy =
                |target: &Local| self.usage.is_variable(*target) && !matches!(instruction.op, Op::Copy(_));
            let variable = instruction.target.filter(needs_copy);
            let temporary = variable.map(|_| *instruction.target.insert(self.function.new_local(None)));
            if is_implicit {
                self.hoisted.push(statement)
            } else {
                block.push(statement)
            }
            block.extend(variable.zip(temporary).map(|(variable, temporary)| self.copy(variable, temporary)));
        }
    }
}
