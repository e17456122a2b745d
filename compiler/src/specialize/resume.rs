//! Makes the two versions of a function, and joins them: each exit of the specialised one names a
//! point at which the generic one can start.
//!
//! Points are numbered in program order. The generic version keeps its structure, and while its
//! `resume` is not 0 it skips forward to that point.

use std::collections::{BTreeMap, HashMap};

use jsmelt_abi::SPILL_SLOTS;
use jsmelt_ir::{
    BinaryOp, Block, Fast, Function, Instruction, Local, Op, Operand, SiteId, Statement, SwitchArm, Text,
    UnaryOp,
};

use super::primitives::{self, call};
use super::{Refusal, Settings, Versions, translate};
use crate::analysis::heat;
use crate::hints::FunctionHints;

const LARGEST_HOT_GENERIC: usize = 150;
const _: () = assert!(SPILL_SLOTS <= u128::BITS as usize, "a set of spill slots is a `u128`");

/// `credit` names the site that counts the function's failures.
pub fn split(
    mut generic: Function,
    hints: &FunctionHints,
    credit: Text,
    settings: Settings,
) -> Result<Versions, Refusal> {
    let mut points = HashMap::new();
    Statement::walk(&generic.body, &mut |statement| {
        if let Statement::Do(instruction) = statement {
            points.insert(instruction.site, points.len() as u32 + 1);
        }
    });
    let (mut specialized, types, kept) = translate::run(&generic, hints, &points, &credit, settings);

    // The translator leaves the generic version's locals where the slots go.
    let mut live: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for_each_exit(&mut specialized, &mut |point, locals| drop(live.insert(point, locals.clone())));
    if live.len() == 1 {
        return Err(Refusal::NothingToGuard);
    }
    let slots = assign_slots(&live).ok_or(Refusal::TooManyLiveValues)?;
    for_each_exit(&mut specialized, &mut |_, locals| {
        locals.iter_mut().for_each(|local| *local = slots[local])
    });
    points.retain(|_, point| live.contains_key(point));

    let generic_may_be_hot =
        !hints.observed && super::has_loop(&generic.body) && heat::size(&generic.body) <= LARGEST_HOT_GENERIC;
    let (body, resume) = (std::mem::take(&mut generic.body), generic.new_local(Some("resume".to_owned())));
    let parameters = std::mem::take(&mut generic.parameters);
    let mut rewriter = Rewriter { function: &mut generic, points, resume };
    let fast = |op| Op::Fast { op, operands: Vec::new(), otherwise: None };
    let mut start = vec![rewriter.assign(Some(resume), fast(Fast::ResumePoint))];
    // A reload takes its type from the local's other assignments.
    start.extend(
        parameters
            .into_iter()
            .map(|parameter| rewriter.assign(Some(parameter), Op::Copy(Operand::UNDEFINED))),
    );
    start.extend(
        slots.iter().map(|(&local, &slot)| rewriter.assign(Some(Local(local)), fast(Fast::Reload(slot)))),
    );
    start.push(rewriter.assign(None, call(&primitives::CHARGE, Some(credit), vec![resume.into()])));
    start.extend(rewriter.block(body));
    generic.body = start;
    let predictions = [kept, hints.sites.iter().map(|hint| hint.prediction.clone()).collect()];
    Ok(Versions { specialized, types, generic, predictions, generic_may_be_hot, reenters: false })
}

fn for_each_exit(function: &mut Function, visit: &mut impl FnMut(u32, &mut Vec<u32>)) {
    Statement::walk_mut(&mut function.body, &mut |statement| {
        if let Statement::Do(Instruction { op: Op::Fast { op: Fast::Exit { point, slots }, .. }, .. }) =
            statement
        {
            visit(*point, slots);
        }
    });
}

/// Gives different slots to locals that are live at the same point.
fn assign_slots(live: &BTreeMap<u32, Vec<u32>>) -> Option<BTreeMap<u32, u32>> {
    let mut points_of: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for (&point, locals) in live {
        locals.iter().for_each(|&local| points_of.entry(local).or_default().push(point));
    }
    let mut taken: HashMap<u32, u128> = HashMap::new();
    let assign = |(local, points): (u32, Vec<u32>)| {
        let slot = points
            .iter()
            .filter_map(|point| taken.get(point))
            .fold(0, |all, slots| all | slots)
            .trailing_ones();
        (slot < SPILL_SLOTS as u32).then(|| {
            points.into_iter().for_each(|point| *taken.entry(point).or_default() |= 1 << slot);
            (local, slot)
        })
    };
    points_of.into_iter().map(assign).collect()
}

/// Makes code skip forward to the point that `resume` names, unless that is 0.
pub struct Rewriter<'a> {
    pub function: &'a mut Function,
    pub points: HashMap<SiteId, u32>,
    pub resume: Local,
}

impl Rewriter<'_> {
    fn assign(&mut self, target: Option<Local>, op: Op) -> Statement {
        Statement::Do(Instruction { target, op, site: self.function.new_site(), span: self.function.span })
    }

    fn last_point(&self, block: &[Statement]) -> Option<u32> {
        block.iter().rev().find_map(|statement| match statement {
            Statement::Do(instruction) => self.points.get(&instruction.site).copied(),
            other => other.blocks().into_iter().rev().find_map(|inner| self.last_point(inner)),
        })
    }

    /// Runs `then` unless the point to resume at lies beyond `point`.
    fn up_to(&mut self, point: u32, then: Block, otherwise: Block) -> [Statement; 2] {
        let reached = self.function.new_local(None);
        let test = Op::Binary(BinaryOp::LessOrEqual, self.resume.into(), point.cast_signed().into());
        [self.assign(Some(reached), test), Statement::If { condition: reached.into(), then, otherwise }]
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
            .flat_map(|(point, run)| self.up_to(point, run, Vec::new()))
            .chain(last)
            .collect()
    }

    /// Rewrites a statement that holds points. A branch is chosen by `resume`, as its own test may
    /// be of a stale value.
    fn enter(&mut self, mut statement: Statement) -> Block {
        let lasts: Vec<Option<u32>> =
            statement.blocks().into_iter().map(|inner| self.last_point(inner)).collect();
        for inner in statement.blocks_mut() {
            *inner = self.block(std::mem::take(inner));
        }
        let choice = self.function.new_local(None);
        let (usual, choices): (Block, Vec<Operand>) = match &mut statement {
            Statement::If { condition, .. } => {
                let negated = self.function.new_local(None);
                let test = Op::Unary(UnaryOp::Not, std::mem::replace(condition, choice.into()));
                let usual = vec![
                    self.assign(Some(negated), test),
                    self.assign(Some(choice), Op::Unary(UnaryOp::Not, negated.into())),
                ];
                (usual, vec![true.into(), false.into()])
            }
            Statement::Switch { value, arms, .. } => {
                let usual =
                    vec![self.assign(Some(choice), Op::Copy(std::mem::replace(value, choice.into())))];
                let case =
                    |arm: &SwitchArm| arm.cases.first().map_or(Operand::UNDEFINED, |&case| case.into());
                (usual, arms.iter().map(case).chain([Operand::UNDEFINED]).collect())
            }
            _ => return vec![statement],
        };
        let mut steering = Vec::new();
        // From the last arm back, so that the first arm that reaches far enough wins.
        for (last, value) in lasts.into_iter().zip(choices).rev() {
            if let Some(last) = last {
                let choose = vec![self.assign(Some(choice), Op::Copy(value))];
                steering.extend(self.up_to(last, choose, Vec::new()));
            }
        }
        self.up_to(0, usual, steering).into_iter().chain([statement]).collect()
    }
}
