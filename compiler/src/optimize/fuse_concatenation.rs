//! Makes a sum of three or more strings in one step, so that the sums on the way are not made.
//!
//! Each operand is still converted where it was. No site is added, so that recorded profiles keep their meaning.

use std::collections::HashMap;

use crate::analysis::types::{Type, Types};
use crate::analysis::usage::Usage;
use jsmelt_ir::{BinaryOp, Block, Function, Instruction, Local, Op, Operand, RuntimeOp, SiteId, Statement};

/// By their number of parts, from three.
const CONCATENATIONS: [RuntimeOp; 4] =
    [RuntimeOp::Concat3, RuntimeOp::Concat4, RuntimeOp::Concat5, RuntimeOp::Concat6];

struct Fuser {
    types: Types,
    usage: Usage,
}

/// A sum whose result has one reader, which may take its parts instead.
struct Sum {
    /// In its block.
    position: usize,
    /// The local and the site of a sum that it has absorbed, which are free to convert another part.
    spare: Option<(Local, SiteId)>,
}

pub fn run(function: &mut Function) {
    Fuser { types: Types::infer(function, true), usage: Usage::of(function) }.block(&mut function.body);
}

/// What `+` makes of a value beside a string.
fn conversion(value: Operand) -> Op {
    Op::Binary(BinaryOp::Add, "".into(), value)
}

impl Fuser {
    fn block(&self, block: &mut Block) {
        let (mut fused, mut sums) = (Vec::new(), HashMap::<Local, Sum>::new());
        for mut statement in std::mem::take(block) {
            statement.blocks_mut().into_iter().for_each(|inner| self.block(inner));
            if let Statement::Do(sum @ Instruction { op: Op::Binary(BinaryOp::Add, ..), .. }) = &mut statement
            {
                let earlier = sum.op.operands()[0].as_local().and_then(|left| sums.remove(&left));
                let spare = earlier.and_then(|earlier| self.absorb(&mut fused, earlier, sum));
                let is_temporary =
                    |&target: &Local| self.is_lasting_string(&target.into()) && self.usage.reads(target) == 1;
                sums.extend(
                    sum.target
                        .filter(is_temporary)
                        .map(|target| (target, Sum { position: fused.len(), spare })),
                );
            }
            fused.push(Some(statement));
        }
        block.extend(fused.into_iter().flatten());
    }

    fn is_lasting_string(&self, operand: &Operand) -> bool {
        self.types.of(operand) == Type::String
            && !operand.as_local().is_some_and(|local| self.usage.is_variable(local))
    }

    /// Gives `sum` the parts of its left operand, if it can, and returns what that leaves spare.
    fn absorb(
        &self,
        fused: &mut Vec<Option<Statement>>,
        earlier: Sum,
        sum: &mut Instruction,
    ) -> Option<(Local, SiteId)> {
        let Some(Statement::Do(first)) = fused[earlier.position].clone() else { return None };
        let (mut parts, mut last) =
            (Vec::from_iter(first.op.operands().into_iter().cloned()), sum.op.operands()[1].clone());
        let (concatenation, own) = (*CONCATENATIONS.get(parts.len() - 2)?, (first.target?, first.site));
        // The parts of a concatenation are ready. A sum may have one that is not, and then becomes its conversion.
        let is_sum = matches!(first.op, Op::Binary(..));
        let unready =
            Vec::from_iter((0..parts.len()).filter(|&at| is_sum && !self.is_lasting_string(&parts[at])));
        let mut spares = Vec::from_iter(earlier.spare.into_iter().chain(unready.is_empty().then_some(own)));
        let is_ready = self.is_lasting_string(&last);
        if unready.len() > 1 || !is_ready && spares.is_empty() {
            return None;
        }
        fused[earlier.position] = unready.first().map(|&at| {
            let value = std::mem::replace(&mut parts[at], own.0.into());
            Statement::Do(Instruction { op: conversion(value), ..first })
        });
        if !is_ready && let Some((target, site)) = spares.pop() {
            let op = conversion(std::mem::replace(&mut last, target.into()));
            fused.push(Some(Statement::Do(Instruction { target: Some(target), op, site, span: sum.span })));
        }
        parts.push(last);
        sum.op = Op::Runtime(concatenation, parts);
        spares.pop()
    }
}
