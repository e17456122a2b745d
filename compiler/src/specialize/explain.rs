//! The report of `--explain`.

use std::fmt::Write;

use jsmelt_ir::Unit;

use super::{Refusal, Specialized};
use crate::analysis::labels;

/// A line for each hot function, hottest first.
pub fn explain(units: &[Unit], specialized: &Specialized) -> String {
    let (mut text, labels) = (String::new(), units.iter().map(labels::of_functions).collect::<Vec<_>>());
    for function in &specialized.ranking {
        let (unit, outcome) = (&units[function.unit], &specialized.functions[function]);
        let (label, function) = (&labels[function.unit][function.id.0 as usize], unit.function(function.id));
        let name = if label.is_empty() { "(anonymous)" } else { label };
        let verdict = match outcome {
            Ok(_) => "specialised",
            Err(Refusal::TooLarge) => "generic: it is too large; split it",
            Err(Refusal::OverBudget) => {
                "generic: hotter functions took the build's budget; a profile spends it better"
            }
            Err(Refusal::TooManyLiveValues) => "generic: too many of its variables are in use at once",
            Err(Refusal::NothingToGuard) => "generic: it does nothing that could be made quicker",
        };
        let _ = writeln!(
            text,
            "{}:{}: {name}: {verdict}",
            unit.source.name,
            unit.source.line(function.span.start)
        );
    }
    if text.is_empty() { "No function is hot.\n".to_owned() } else { text }
}
