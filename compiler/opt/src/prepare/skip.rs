//! Lets a function start in the middle. It keeps its structure, and while a local is not 0 it skips forward to the
//! point that this names. Points must be numbered in program order.

use std::collections::HashMap;

use jsmelt_ir::{BinaryOp, Block, Fast, Function, Instruction, Local, Op, Operand, SiteId, Statement};

/// Makes code skip forward to the point that `resume` names, unless that is 0.
pub struct Rewriter<'a> {
    pub function: &'a mut Function,
    pub points: HashMap<SiteId, u32>,
    pub resume: Local,
}

impl Rewriter<'_> {
    pub fn assign(&mut self, target: Option<Local>, op: Op) -> Statement {
        Statement::Do(Instruction { target, op, site: self.function.new_site(), span: self.function.span })
    }

    fn last_point(&self, block: &[Statement]) -> Option<u32> {
        block.iter().rev().find_map(|statement| match statement {
            Statement::Do(instruction) => self.points.get(&instruction.site).copied(),
            other => other.blocks().into_iter().rev().find_map(|inner| self.last_point(inner)),
        })
    }

    /// Runs `then` unless the point to resume at lies beyond `point`.
    fn up_to(&mut self, point: u32, then: Block) -> [Statement; 2] {
        let reached = self.function.new_local(None);
        let test = Op::Binary(BinaryOp::LessOrEqual, self.resume.into(), point.cast_signed().into());
        [
            self.assign(Some(reached), test),
            Statement::If { condition: reached.into(), then, otherwise: Vec::new() },
        ]
    }

    pub fn block(&mut self, block: Block) -> Block {
        // Each run is skipped as a whole. It starts at a point, or holds one, or has none.
        let mut runs: Vec<(u32, Block)> = vec![(0, Vec::new())];
        for statement in block {
            match (self.last_point(std::slice::from_ref(&statement)), statement) {
                (None, statement) => runs.last_mut().expect("there is a run").1.push(statement),
                (Some(point), statement @ Statement::Do(_)) => {
                    runs.push((point, vec![self.assign(Some(self.resume), Op::Copy(0.into())), statement]))
                }
                (Some(point), statement) => runs.push((point, self.enter(statement))),
            }
        }
        let last = runs.pop().expect("there is a run").1;
        runs.into_iter()
            .filter(|run| !run.1.is_empty())
            .flat_map(|(point, run)| self.up_to(point, run))
            .chain(last)
            .collect()
    }

    /// Rewrites a statement that holds points. While skipping, a branch is chosen by `resume`, as its own test may be of
    /// a stale value.
    fn enter(&mut self, mut statement: Statement) -> Block {
        let lasts: Vec<Option<u32>> =
            statement.blocks().into_iter().map(|inner| self.last_point(inner)).collect();
        for inner in statement.blocks_mut() {
            *inner = self.block(std::mem::take(inner));
        }
        let (choice, mut steering) = (self.function.new_local(None), Vec::new());
        match &mut statement {
            Statement::If { condition, .. } => {
                let last = lasts[0].unwrap_or(0).cast_signed();
                let operands =
                    vec![self.resume.into(), last.into(), std::mem::replace(condition, choice.into())];
                steering.push(self.assign(Some(choice), Fast::Steer.with(operands)));
            }
            Statement::Switch { value, arms, .. } => {
                steering.push(self.assign(Some(choice), Op::Copy(std::mem::replace(value, choice.into()))));
                let cases = arms.iter().map(|arm| arm.cases[0].into()).chain([Operand::UNDEFINED]);
                let mut skipping = Vec::new();
                // From the last arm back, so that the first arm that reaches far enough wins.
                for (last, case) in Vec::from_iter(lasts.into_iter().zip(cases)).into_iter().rev() {
                    let choose = last.map(|last| (last, vec![self.assign(Some(choice), Op::Copy(case))]));
                    skipping.extend(choose.into_iter().flat_map(|(last, choose)| self.up_to(last, choose)));
                }
                steering.push(Statement::If {
                    condition: self.resume.into(),
                    then: skipping,
                    otherwise: Vec::new(),
                });
            }
            _ => {}
        }
        steering.push(statement);
        steering
    }
}
