//! Runs the stages that follow the passes, and holds what they decide for the emitter to print.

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
        if options.specializes() || is_fast && options.profile.is_some() {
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
        Ok(Plan {
            predictions,
            specialized,
            styles,
            best_style: if options.optimize { Style::Hot } else { Style::Warm },
        })
    }

    pub fn style(&self, function: FunctionRef) -> Style {
        self.styles[function.unit][function.id.0 as usize]
    }
}
