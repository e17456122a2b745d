//! Decides which functions get rustc's time first.

use std::cmp::Reverse;
use std::collections::HashSet;

use jsmelt_ir::{Function, Op, Statement, Unit};

use crate::analysis::heat;
use crate::hints::{FunctionHints, FunctionRef, Hints, Kinds};

/// Every function, the most promising first. Guessed heat misses a kernel that few calls lead to, and
/// a function's contents miss a hot recursion, so the two orders take turns.
pub fn rank(units: &[Unit], hints: &Hints) -> Vec<FunctionRef> {
    let order = |gain: fn(&Function, &FunctionHints) -> f64| {
        let mut functions: Vec<FunctionRef> = (0..units.len())
            .flat_map(|unit| units[unit].iter().map(move |(id, _)| FunctionRef { unit, id }))
            .collect();
        functions.sort_by_cached_key(|&FunctionRef { unit, id }| {
            let (function, hints) = (units[unit].function(id), &hints[unit][id.0 as usize]);
            let gain = if hints.observed { hints.heat() } else { gain(function, hints) };
            Reverse((gain / (heat::size(&function.body) + 10) as f64).to_bits())
        });
        functions
    };
    let (by_heat, by_contents, mut seen) =
        (order(|_, hints| hints.heat()), order(gain_by_contents), HashSet::new());
    by_heat
        .into_iter()
        .zip(by_contents)
        .flat_map(<[_; 2]>::from)
        .filter(|&function| seen.insert(function))
        .collect()
}

fn gain_by_contents(function: &Function, hints: &FunctionHints) -> f64 {
    let mut gain = 0.0;
    Statement::walk(&function.body, &mut |statement| {
        let Statement::Do(instruction) = statement else { return };
        let hint = hints.at(instruction.site);
        gain += hint.runs_per_call.sqrt()
            * match instruction.op {
                Op::Binary(..) | Op::Unary(..) if hint.kinds.is_only(Kinds::NUMERIC) => 4.0,
                Op::GetKeyed { .. } | Op::SetKeyed { .. } => 2.0,
                Op::Get { .. } | Op::Set { .. } | Op::LoadGlobal { .. } | Op::Binary(..) => 1.0,
                _ => 0.0,
            };
    });
    // Guessed counts multiply along a chain of calls, and so do their errors.
    gain * hints.calls.ln_1p().powi(2)
}
