//! What the translator works out about a function before it starts.

use std::collections::{HashMap, HashSet};

use jsmelt_ir::{BinaryOp, Function, Instruction, Local, Op, Operand, RuntimeOp, Statement, Text, UnaryOp};

use crate::analysis::types::{Type, Types};
use crate::hints::{FunctionHints, Kinds};

/// The kinds that each local is expected to hold. Copies carry a caller's kinds into inlined code.
pub fn kinds_of_locals(function: &Function, hints: &FunctionHints) -> Vec<Kinds> {
    let mut kinds = vec![Kinds::NONE; function.locals.len()];
    function
        .parameters
        .iter()
        .zip(&hints.parameters)
        .for_each(|(parameter, &hint)| kinds[parameter.index()] = hint);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        Statement::walk(&function.body, &mut |statement| {
            let assigned = match statement {
                Statement::Do(instruction) => match &instruction.op {
                    _ if hints.at(instruction.site).never_runs => Kinds::NONE,
                    Op::Copy(Operand::Local(from)) => kinds[from.index()],
                    Op::Copy(Operand::Constant(constant)) => Kinds::of_constant(constant),
                    _ => hints.at(instruction.site).kinds,
                },
                _ => Kinds::UNKNOWN,
            };
            if let Some(target) = statement.target() {
                changed |= assigned.without(kinds[target.index()]) != Kinds::NONE;
                kinds[target.index()] |= assigned;
            }
        });
    }
    kinds
}

/// For each local, whether some use of it can tell -0 from 0.
pub fn sees_zero_sign(function: &Function, types: &Types) -> Vec<bool> {
    use BinaryOp::*;
    let mut sees = vec![false; function.locals.len()];
    let mut statements = Vec::new();
    Statement::walk(&function.body, &mut |statement| statements.push(statement));
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for statement in statements.iter().rev() {
            let passes_on = statement.target().is_some_and(|target| sees[target.index()]);
            let is_integer = |operand: &Operand| matches!(types.of(operand), Type::Integer(_));
            let sensitive: Vec<&Operand> = match statement {
                Statement::Do(instruction) => match &instruction.op {
                    Op::Binary(Add, left, right) if is_integer(left) || is_integer(right) => Vec::new(),
                    Op::Copy(_) | Op::Binary(Add | Subtract | Multiply | Remainder, ..) if !passes_on => {
                        Vec::new()
                    }
                    Op::Unary(UnaryOp::ToNumber | UnaryOp::ToNumeric | UnaryOp::Negate, _) if !passes_on => {
                        Vec::new()
                    }
                    op @ (Op::Binary(
                        Add | Subtract | Multiply | Remainder | Divide | Exponent | InstanceOf,
                        ..,
                    )
                    | Op::Unary(UnaryOp::ToNumber | UnaryOp::ToNumeric | UnaryOp::Negate, _)) => {
                        op.operands()
                    }
                    Op::Binary(..) | Op::Unary(..) => Vec::new(),
                    Op::GetKeyed { object, .. } => vec![object],
                    Op::SetKeyed { object, value, .. } => vec![object, value],
                    op => op.operands(),
                },
                Statement::If { .. } | Statement::Switch { .. } => Vec::new(),
                other => other.operands(),
            };
            for local in sensitive.into_iter().filter_map(Operand::as_local) {
                changed |= !std::mem::replace(&mut sees[local.index()], true);
            }
        }
    }
    sees
}

/// The locals that an exception handler assigns, where no guard may stand.
pub fn assigned_in_handlers(function: &Function) -> Vec<Local> {
    let mut assigned = Vec::new();
    Statement::walk(&function.body, &mut |statement| {
        if let Statement::Try { exception, handler, .. } = statement {
            assigned.push(*exception);
            Statement::walk(handler, &mut |inner| assigned.extend(inner.target()));
        }
    });
    assigned
}

/// The names of the properties and global variables that a function assigns or defines.
pub fn assigned_names(function: &Function) -> HashSet<Text> {
    let mut names = HashSet::new();
    Statement::walk(&function.body, &mut |statement| {
        let Statement::Do(instruction) = statement else { return };
        match &instruction.op {
            Op::Set { name, .. } | Op::StoreGlobal { name, .. } => _ = names.insert(name.clone()),
            Op::Runtime(RuntimeOp::DefineField, operands) => names.extend(operands[1].as_text().cloned()),
            _ => {}
        }
    });
    names
}

/// The properties that are assigned something worked out from their own value, as by `a.n += 1`.
pub fn updated_properties(function: &Function) -> HashSet<(Local, Text)> {
    let (mut origins, mut updated) = (HashMap::<Local, (Local, &Text)>::new(), HashSet::new());
    Statement::walk(&function.body, &mut |statement| {
        let Statement::Do(instruction) = statement else { return };
        let origin_of = |operand: &Operand| origins.get(&operand.as_local()?).copied();
        let origin = match &instruction.op {
            Op::Get { object, name } => object.as_local().map(|object| (object, name)),
            Op::Unary(_, operand) | Op::Binary(_, operand, _) => origin_of(operand),
            Op::Set { object, name, value, .. } => {
                let own =
                    origin_of(value).filter(|&(from, read)| object.as_local() == Some(from) && read == name);
                return updated.extend(own.map(|(object, _)| (object, name.clone())));
            }
            _ => None,
        };
        origins.extend(instruction.target.zip(origin));
    });
    updated
}

/// Only these locals can hold the cell of an exported variable.
pub fn loaded_from_slots(function: &Function) -> HashSet<Local> {
    let mut locals = HashSet::new();
    Statement::walk(&function.body, &mut |statement| {
        if let Statement::Do(Instruction { target, op: Op::LoadSlot { .. }, .. }) = statement {
            locals.extend(target);
        }
    });
    locals
}
