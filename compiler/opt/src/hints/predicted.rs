//! Lets hints and predictions correct each other.

use crate::infer::{Callees, Doubt, Prediction, Predictions, Route};
use jsmelt_ir::{BinaryOp, Instruction, Op, Statement, Unit};

use super::{Callee, Hint, Hints, Kinds};

const CALL: Callee = Callee::Builtin("Function.call");

/// The flow analysis has one variable for each property name, so predictions know callees better.
pub fn sharpen(hints: &mut Hints, predictions: &Predictions) {
    let functions = hints.iter_mut().flatten().zip(predictions.functions.iter().flatten());
    for (hint, prediction) in
        functions.flat_map(|(hints, predictions)| hints.sites.iter_mut().zip(&predictions.sites))
    {
        match prediction {
            Prediction::Call(callees) | Prediction::Accessor { callees, .. } => {
                let first = (callees.route == Route::ThroughCall).then_some(CALL);
                let is_open = callees.is_open || hint.callees.contains(&Callee::Unknown);
                let unknown = is_open.then_some(Callee::Unknown);
                let closures = callees.functions.iter().copied().map(Callee::Closure);
                hint.callees = first.into_iter().chain(closures).chain(unknown).collect();
                hint.runs_script |= matches!(prediction, Prediction::Accessor { .. });
            }
            Prediction::Steps(methods) => {
                hint.callees = methods.iter().copied().map(Callee::Closure).collect()
            }
            Prediction::Field(field) => {
                *hint = Hint {
                    kinds: hint.kinds,
                    runs_script: hint.runs_script && !field.is_sure,
                    ..Hint::default()
                }
            }
            // The flow analysis goes by names alone, so it finds the script's `keys` at `Object.keys`.
            Prediction::None | Prediction::Doubt(_) | Prediction::Intrinsic(_)
                if hint.callees.iter().any(|it| matches!(it, Callee::Closure(_)))
                    && !hint.callees.contains(&Callee::Unknown)
                    && !matches!(hint.callees[0], Callee::Builtin(_)) =>
            {
                hint.callees.push(Callee::Unknown)
            }
            _ => {}
        }
    }
}

/// Predicts the arithmetic that is expected to give doubles. A lone quotient is often whole, and then an index.
pub fn mark_doubles(units: &[Unit], hints: &Hints, predictions: &mut Predictions) {
    let functions = units.iter().flat_map(|unit| &unit.functions).zip(hints.iter().flatten());
    for ((function, hints), predictions) in functions.zip(predictions.functions.iter_mut().flatten()) {
        Statement::walk(&function.body, &mut |statement| {
            if let Statement::Do(Instruction { op: Op::Binary(operator, ..), site, .. }) = statement
                && matches!(operator, BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply)
                && hints.at(*site).kinds.is_only(Kinds::NUMERIC)
                && hints.at(*site).kinds.meets(Kinds::DOUBLE)
                && let Some(prediction) = predictions.sites.get_mut(site.0 as usize)
            {
                *prediction = Prediction::Double;
            }
        });
    }
}

/// Gives the predictions the callees that a profile saw, and the hints their predictions.
pub fn exchange(hints: &mut Hints, predictions: &mut Predictions) {
    for (function, predictions) in hints.iter_mut().flatten().zip(predictions.functions.iter_mut().flatten())
    {
        for (hint, prediction) in function.sites.iter_mut().zip(&mut predictions.sites) {
            let closures = hint.callees.iter().filter_map(|callee| match callee {
                Callee::Closure(function) => Some(*function),
                _ => None,
            });
            let (seen, is_through_call) = (Vec::from_iter(closures), hint.callees.first() == Some(&CALL));
            let is_plain = is_through_call || !matches!(hint.callees.first(), Some(Callee::Builtin(_)));
            match prediction {
                _ if !function.observed || !is_plain => {}
                Prediction::Doubt(_) if hint.never_runs => *prediction = Prediction::None,
                Prediction::Call(callees) => callees.functions = seen,
                Prediction::Doubt(Doubt::UnknownCallee) if !seen.is_empty() => {
                    let route = if is_through_call { Route::ThroughCall } else { Route::Direct };
                    *prediction = Prediction::Call(Callees::new(seen, route));
                }
                _ => {}
            }
            hint.prediction = prediction.clone();
        }
    }
}
