//! Replaces operations that the types of their operands make trivial, and drops unused pure ones.

use jsmelt_ir::{Block, Function, Op, RuntimeOp, Statement, UnaryOp};

use crate::analysis::types::{Type, Types};
use crate::analysis::usage::Usage;

pub fn run(function: &mut Function) {
    let types = Types::infer(function, true);
    Statement::walk_mut(&mut function.body, &mut |statement| {
        if let Statement::Do(instruction) = statement
            && let Some(simpler) = simplify(&instruction.op, &types)
        {
            instruction.op = simpler;
        }
    });
    let usage = Usage::of(function);
    drop_unused(&mut function.body, &usage);
}

fn simplify(op: &Op, types: &Types) -> Option<Op> {
    let unchanged = match op {
        Op::Unary(UnaryOp::ToNumber | UnaryOp::ToNumeric, operand) if types.of(operand).is_number() => {
            operand
        }
        Op::Runtime(RuntimeOp::ToString, operands) if types.of(&operands[0]) == Type::String => &operands[0],
        Op::Runtime(RuntimeOp::PrepareKey, operands) if types.of(&operands[1]) != Type::Any => &operands[1],
        _ => return None,
    };
    Some(Op::Copy(unchanged.clone()))
}

fn drop_unused(block: &mut Block, usage: &Usage) {
    block.retain_mut(|statement| {
        statement.blocks_mut().into_iter().for_each(|inner| drop_unused(inner, usage));
        let Statement::Do(instruction) = statement else { return true };
        instruction.target.take_if(|target| usage.reads(*target) == 0);
        instruction.target.is_some() || !is_pure(&instruction.op)
    });
}

fn is_pure(op: &Op) -> bool {
    matches!(
        op,
        Op::Copy(_)
            | Op::This { .. }
            | Op::NewTarget
            | Op::Callee
            | Op::CapturedScope
            | Op::ParentScope(_)
            | Op::LoadSlot { .. }
    )
}
