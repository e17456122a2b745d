//! Guesses how often each function runs, from the loops and branches around its calls.

use std::collections::{HashMap, HashSet};

use jsmelt_abi::primitives;
use jsmelt_ir::{Fast, Instruction, Op, Statement, Unit};

use super::methods::Methods;
use super::{Callee, Extent, FunctionRef, Hints};
use crate::cost::TURNS_PER_LOOP;

const CHANCE_OF_BRANCH: f64 = 0.5;
/// What a function gains from each of the first calls that lead back to it.
const RECURSION_FACTOR: f64 = 10.0;

/// For each function, those that it calls, and how many times in one run.
type Calls = HashMap<FunctionRef, Vec<(FunctionRef, f64)>>;

/// Such a test is the compiler's own, and all but sure to pass.
fn tests_builtin(statement: &Statement) -> bool {
    matches!(statement, Statement::Do(Instruction { op: Op::Fast { op: Fast::Call(primitive, _), .. }, .. })
        if **primitive == primitives::IS_BUILTIN)
}

/// Visits each statement with the number of times that it runs in one call.
fn weigh<'a>(block: &'a [Statement], weight: f64, visit: &mut impl FnMut(&'a Statement, f64)) {
    if matches!(block.last(), Some(Statement::Throw { .. })) && weight < 1.0 {
        return;
    }
    for (position, statement) in block.iter().enumerate() {
        visit(statement, weight);
        let factor = match statement {
            Statement::If { .. } if block[..position].last().is_some_and(tests_builtin) => 1.0,
            Statement::Loop { .. } => TURNS_PER_LOOP,
            Statement::If { .. } | Statement::Switch { .. } => CHANCE_OF_BRANCH,
            _ => 1.0,
        };
        let reached =
            if let Statement::Try { body, .. } = statement { vec![body] } else { statement.blocks() };
        reached.into_iter().for_each(|inner| weigh(inner, weight * factor, visit));
    }
}

/// Sets how often every function and operation runs, from the callees in the hints.
pub fn estimate(units: &[Unit], hints: &mut Hints, extent: Extent) {
    let methods = if extent == Extent::Whole { Methods::find(units, hints) } else { Methods::default() };
    let (mut calls, mut creations, mut called) = (Calls::new(), Vec::new(), HashSet::new());
    for (unit, functions) in units.iter().enumerate() {
        for (id, function) in functions.iter() {
            let (from, hints) = (FunctionRef { unit, id }, &mut hints[unit][id.0 as usize]);
            weigh(&function.body, 1.0, &mut |statement, weight| {
                let Statement::Do(instruction) = statement else { return };
                if let Op::Closure { function: id, .. } = instruction.op {
                    creations.push((from, FunctionRef { unit, id }, weight * TURNS_PER_LOOP));
                }
                let hint = &mut hints.sites[instruction.site.0 as usize];
                hint.runs_per_call = weight;
                for &callee in &hint.callees {
                    if let Callee::Closure(to) = callee {
                        calls.entry(from).or_default().push((to, weight / hint.callees.len() as f64));
                        called.insert(to);
                    }
                }
            });
        }
    }
    for (maker, to, weight) in creations {
        match methods.holders(to) {
            Some(holders) => {
                let share = TURNS_PER_LOOP / holders.len() as f64;
                holders.into_iter().for_each(|from| calls.entry(from).or_default().push((to, share)));
            }
            None if called.contains(&to) => {}
            // Any other function with no known caller is probably a callback.
            None => calls.entry(maker).or_default().push((to, weight)),
        }
    }

    let entries: Vec<FunctionRef> =
        units.iter().enumerate().map(|(unit, it)| FunctionRef { unit, id: it.entry }).collect();
    let mut walk =
        Walk { calls: &calls, open: HashSet::new(), recursions: HashMap::new(), finished: Vec::new() };
    entries.iter().for_each(|&entry| walk.visit(entry));
    let mut counts: HashMap<FunctionRef, f64> = entries.into_iter().map(|entry| (entry, 1.0)).collect();
    for &function in walk.finished.iter().rev() {
        let count =
            counts.get(&function).unwrap_or(&0.0) * RECURSION_FACTOR.powi(walk.recursions[&function].min(2));
        hints[function.unit][function.id.0 as usize].calls = count;
        for (callee, weight) in calls.get(&function).into_iter().flatten() {
            *counts.entry(*callee).or_default() += count * weight;
        }
    }
}

/// Orders functions so that callers finish after their callees, recursion apart.
struct Walk<'a> {
    calls: &'a Calls,
    open: HashSet<FunctionRef>,
    recursions: HashMap<FunctionRef, i32>,
    finished: Vec<FunctionRef>,
}

impl Walk<'_> {
    fn visit(&mut self, function: FunctionRef) {
        if let Some(recursions) = self.recursions.get_mut(&function) {
            *recursions += i32::from(self.open.contains(&function));
            return;
        }
        self.recursions.insert(function, 0);
        self.open.insert(function);
        self.calls.get(&function).into_iter().flatten().for_each(|&(callee, _)| self.visit(callee));
        self.open.remove(&function);
        self.finished.push(function);
    }
}
