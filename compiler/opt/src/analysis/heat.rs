//! Guesses which functions run often. Inlined quick cases cost rustc several times what calls do,
//! so only those get them.

use std::collections::HashMap;

use jsmelt_ir::{Function, FunctionId, Local, Op, Operand, Statement, Unit};

/// A function that runs once is hot for its loops, unless this much of it lies outside them.
const MOST_STRAIGHT_LINE: usize = 1500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heat {
    /// It runs once, and has little or nothing in loops.
    Cold,
    MaybeHot,
}

/// The number of statements in a block, at any depth.
pub fn size(block: &[Statement]) -> usize {
    let mut count = 0;
    Statement::walk(block, &mut |_| count += 1);
    count
}

/// The heat of each function of a unit.
pub fn estimate(unit: &Unit) -> Vec<Heat> {
    let mut heats = vec![Heat::MaybeHot; unit.functions.len()];
    let mut run_once = vec![unit.entry];
    while let Some(id) = run_once.pop() {
        let function = unit.function(id);
        let mut straight_line = Vec::new();
        outside_loops(&function.body, &mut straight_line);
        let in_loops = size(&function.body) - straight_line.len();
        if in_loops == 0 || straight_line.len() > MOST_STRAIGHT_LINE.max(in_loops * 4) {
            heats[id.0 as usize] = Heat::Cold;
        }
        run_once.extend(called_at_once(function, &straight_line));
    }
    heats
}

fn outside_loops<'a>(block: &'a [Statement], found: &mut Vec<&'a Statement>) {
    for statement in block.iter().filter(|statement| !matches!(statement, Statement::Loop { .. })) {
        found.push(statement);
        statement.blocks().into_iter().for_each(|inner| outside_loops(inner, found));
    }
}

/// The functions that these statements make, call, and use for nothing else.
fn called_at_once(function: &Function, statements: &[&Statement]) -> Vec<FunctionId> {
    let usage = super::usage::Usage::of(function);
    let mut closures: HashMap<Local, FunctionId> = HashMap::new();
    let mut called = Vec::new();
    for statement in statements {
        let Statement::Do(instruction) = statement else { continue };
        match &instruction.op {
            Op::Closure { function, .. } => {
                closures.extend(instruction.target.map(|target| (target, *function)))
            }
            Op::Call { callee: Operand::Local(callee), .. } if usage.reads(*callee) == 1 => {
                called.extend(closures.get(callee))
            }
            _ => {}
        }
    }
    called
}
