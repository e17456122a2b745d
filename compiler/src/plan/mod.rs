//! Runs the stages that follow the passes, and holds what they decide for the emitter to print.

mod calls;

pub use calls::{Calls, line_of};
use jsmelt_ir::{FunctionRef, Unit};
use jsmelt_opt::infer::{self, Predictions};

use crate::analysis::heat::{self, Heat};
use crate::specialize::{self, Specialized};
use crate::{Options, Report, hints, verify};

/// How a function trades rustc's time for its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Calls the runtime for everything, and shares its sites.
    Cold,
    /// Calls the runtime, with sites of its own.
    Warm,
    /// Has the quick cases inlined, and uses its predictions.
    Hot,
}

pub struct Plan {
    pub predictions: Predictions,
    pub specialized: Specialized,
    pub calls: Calls,
    /// By unit, then by function. A function with two versions has that of its generic one.
    styles: Vec<Vec<Style>>,
    /// The style of specialised versions.
    pub best_style: Style,
}

impl Plan {
    pub fn new(units: &[Unit], options: &Options, may_see_bigint: bool) -> Result<Plan, Vec<Report>> {
        let heats: Vec<Vec<Heat>> = units.iter().map(heat::estimate).collect();
        let runs_once = |function: FunctionRef| heats[function.unit][function.id.0 as usize] == Heat::Cold;
        let is_fast = options.optimize && options.record.is_none();
        let mut predictions =
            if is_fast { infer::predict(units, &runs_once) } else { Predictions::default() };
        let mut specialized = Specialized::default();
        if options.specializes() || is_fast {
            let hints = hints::gather(units, options.profile.as_ref(), &mut predictions);
            specialized = specialize::program(units, hints, &heats, options, may_see_bigint);
            verify::versions(units, &specialized)?;
        }
        let style = |function: FunctionRef| match specialized.versions(function) {
            Some(versions) if options.optimize && versions.generic_may_be_hot => Style::Hot,
            Some(_) => Style::Warm,
            None if runs_once(function) || !options.optimize => Style::Cold,
            None if !is_fast || specialized.idle.contains(&function) => Style::Warm,
            None => Style::Hot,
        };
        let of_unit = |(unit, source): (usize, &Unit)| {
            source.iter().map(|(id, _)| style(FunctionRef { unit, id })).collect()
        };
        let styles = units.iter().enumerate().map(of_unit).collect();
        let hot_versions = |function: FunctionRef| {
            let (source, is_hot) =
                (units[function.unit].function(function.id), style(function) == Style::Hot);
            match (specialized.versions(function), predictions.of(function)) {
                (Some(it), _) => vec![
                    (&it.specialized, it.predictions[0].as_slice()),
                    (&it.generic, if is_hot { it.predictions[1].as_slice() } else { &[] }),
                ],
                (None, Some(predictions)) if is_hot => vec![(source, predictions.sites.as_slice())],
                _ => Vec::new(),
            }
        };
        let reenters = |function: &FunctionRef| specialized.versions(*function).is_some_and(|it| it.reenters);
        let indirect = specialized.ranking.iter().copied().filter(reenters).collect();
        let inlined_lines = specialized.inlined_lines.iter().map(Vec::len).max().unwrap_or(0);
        let calls = Calls::plan(units, &hot_versions, indirect, inlined_lines);
        let best_style = if options.optimize { Style::Hot } else { Style::Warm };
        Ok(Plan { predictions, specialized, calls, styles, best_style })
    }

    pub fn style(&self, function: FunctionRef) -> Style {
        self.styles[function.unit][function.id.0 as usize]
    }
}
