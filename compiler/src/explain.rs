//! The report of `--explain`.

use std::collections::BTreeSet;

use jsmelt_ir::{FunctionRef, Op, Statement, Unit};
use jsmelt_opt::Refusal;
use jsmelt_opt::infer::{Doubt, Layout, Layouts, Prediction};

use crate::analysis::labels;
use crate::plan::Plan;

/// Only this many of the hottest functions have their sites listed.
const EXPLAINED_FUNCTIONS: usize = 30;

/// A line for each hot function, hottest first, with its sites that have no prediction. Then the layouts.
pub fn report(units: &[Unit], plan: &Plan) -> String {
    let (mut lines, labels) = (Vec::new(), Vec::from_iter(units.iter().map(labels::of_functions)));
    for (rank, &function) in plan.optimized.ranking.iter().enumerate() {
        let (unit, label) = (&units[function.unit], &labels[function.unit][function.id.0 as usize]);
        let name = if label.is_empty() { "(anonymous)" } else { label };
        let verdict = match &plan.optimized.functions[&function] {
            Ok(_) => "specialised",
            Err(Refusal::TooLarge) => "generic: it is too large; split it",
            Err(Refusal::TooManyLiveValues) => "generic: too many of its variables are in use at once",
            Err(Refusal::ProgramTooLarge) => "generic: the program is too large; record a profile",
        };
        let line = unit.source.line(unit.function(function.id).span.start);
        lines.push(format!("{}:{line}: {name}: {verdict}", unit.source.name));
        let shown = if rank < EXPLAINED_FUNCTIONS { doubts(unit, function, plan) } else { BTreeSet::new() };
        lines.extend(shown.into_iter().map(|(line, doubt)| format!("  line {line}: {doubt}")));
    }
    if lines.is_empty() {
        lines.push("No function is hot.".to_owned());
    }
    let layouts = &plan.predictions.layouts;
    lines.extend(layouts.iter().map(|(_, layout)| describe(layouts, layout)));
    lines.join("\n") + "\n"
}

fn doubts(unit: &Unit, function: FunctionRef, plan: &Plan) -> BTreeSet<(u32, String)> {
    let (mut doubts, predictions) = (BTreeSet::new(), plan.predictions.of(function));
    Statement::walk(&unit.function(function.id).body, &mut |statement| {
        let (Statement::Do(instruction), Some(predictions)) = (statement, predictions) else { return };
        let reason = match predictions.at(instruction.site) {
            Prediction::Doubt(Doubt::UnknownReceiver) => "no object of the program is seen to get here",
            Prediction::Doubt(Doubt::ReceiverWithoutLayout) => {
                "some objects that get here have no layout with this name"
            }
            Prediction::Doubt(Doubt::LayoutsDiffer) => "the layouts that get here are not related",
            Prediction::Doubt(Doubt::UnknownCallee) => "no function of the program is seen to get here",
            Prediction::Call(callees) if callees.direct().len() < callees.functions.len() => {
                "too many functions get here"
            }
            _ => return,
        };
        let subject = match &instruction.op {
            Op::Get { name, .. } | Op::Set { name, .. } => format!(".{name}"),
            Op::Call { description, .. } | Op::New { description, .. } => format!("{description}()"),
            _ => return,
        };
        doubts.insert((
            unit.source.line(instruction.span.start),
            format!("{subject} is not predicted: {reason}"),
        ));
    });
    doubts
}

fn describe(layouts: &Layouts, layout: &Layout) -> String {
    let parent = layout.parent.map(|parent| layouts.get(parent));
    let own = &layout.fields[parent.map_or(0, |parent| parent.fields.len())..];
    let names = Vec::from_iter(own.iter().map(|name| name.text.to_string())).join(", ");
    let extends = parent.map(|parent| format!(" extends {}", parent.label)).unwrap_or_default();
    format!("layout {}{extends}: {names}", layout.label)
}
