//! Runs the stages that follow the passes, and holds what they decide for the emitter to print.

mod calls;

pub use calls::{Calls, line_of};
use jsmelt_ir::{FunctionRef, Unit};
use jsmelt_opt::hints::{self, Extent, FunctionHints, Hints};
use jsmelt_opt::infer::{self, Predictions};
use jsmelt_opt::{Optimized, Settings, cost};

use crate::analysis::heat::{self, Heat};
use crate::{Options, Report, Specialize, node, verify};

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
    pub optimized: Optimized,
    pub calls: Calls,
    /// By unit, then by function. A function with two versions has that of its generic one.
    styles: Vec<Vec<Style>>,
    /// The style of optimised versions.
    pub best_style: Style,
}

/// What inference and the hints say of a program.
struct Knowledge<'a> {
    units: &'a [Unit],
    options: &'a Options,
    heats: Vec<Vec<Heat>>,
    predictions: Predictions,
    /// Empty unless the build is for speed.
    hints: Hints,
    is_fast: bool,
}

impl<'a> Knowledge<'a> {
    fn of(units: &'a [Unit], extent: Extent, options: &'a Options) -> Self {
        let (heats, is_fast) =
            (units.iter().map(heat::estimate).collect(), options.optimize && options.record.is_none());
        let mut known = Knowledge {
            units,
            options,
            heats,
            predictions: Predictions::default(),
            hints: Vec::new(),
            is_fast,
        };
        if is_fast {
            known.predictions = infer::predict(units, &|function| known.runs_once(function));
        }
        if is_fast || options.specializes() {
            known.hints = hints::gather(units, extent, options.profile.as_ref(), &mut known.predictions);
        }
        if let Specialize::Everything { failure_seed: Some(seed) } = options.specialize {
            // Only a profile gives this hint, and its guards need testing too.
            let sites = known.hints.iter_mut().flatten().flat_map(|function| &mut function.sites);
            sites.skip(seed.unsigned_abs() as usize % 3).step_by(3).for_each(|hint| hint.is_present = true);
        }
        known
    }

    fn runs_once(&self, function: FunctionRef) -> bool {
        self.heats[function.unit][function.id.0 as usize] == Heat::Cold
    }

    fn hints(&self, function: FunctionRef) -> &FunctionHints {
        &self.hints[function.unit][function.id.0 as usize]
    }

    /// Runs the optimiser, or something else that takes the same.
    fn with_settings<T>(
        &self,
        may_see_bigint: bool,
        run: impl FnOnce(&[Unit], &Hints, &infer::Layouts, &Settings) -> T,
    ) -> T {
        let (is_testing, failure_seed) = match self.options.specialize {
            Specialize::Nothing | Specialize::Hot => (false, None),
            Specialize::Everything { failure_seed } => (true, failure_seed),
        };
        let source = |function: FunctionRef| &self.units[function.unit].source;
        let settings = Settings {
            may_see_bigint,
            is_forced: &|function| is_testing && !source(function).name.starts_with("node:"),
            is_seldom_hot: &|function| self.runs_once(function) || node::is_seldom_hot(source(function)),
            failure_seed,
        };
        run(self.units, &self.hints, &self.predictions.layouts, &settings)
    }

    fn style(&self, function: FunctionRef, optimized: &Optimized, workload: cost::Workload) -> Style {
        let is_idle = || match self.hints(function) {
            hints if hints.observed => workload.is_idle(hints.heat()),
            hints => hints.calls == 0.0 || node::is_seldom_hot(&self.units[function.unit].source),
        };
        let body = &self.units[function.unit].function(function.id).body;
        match optimized.versions(function) {
            Some(_) => Style::Warm,
            None if self.runs_once(function) || !self.options.optimize => Style::Cold,
            None if !self.is_fast
                || self.options.specializes() && (is_idle() || cost::is_too_large(body)) =>
            {
                Style::Warm
            }
            None => Style::Hot,
        }
    }
}

/// The graph of each hot function after each of the optimiser's passes.
pub fn print_passes(units: &[Unit], options: &Options, may_see_bigint: bool) -> String {
    Knowledge::of(units, Extent::Whole, options).with_settings(may_see_bigint, jsmelt_opt::print_passes)
}

impl Plan {
    pub fn new(
        units: &[Unit],
        extent: Extent,
        options: &Options,
        may_see_bigint: bool,
    ) -> Result<Plan, Vec<Report>> {
        let (known, mut optimized) = (Knowledge::of(units, extent, options), Optimized::default());
        if options.specializes() {
            optimized = known
                .with_settings(may_see_bigint, jsmelt_opt::optimize)
                .map_err(|it| verify::failure(units, it))?;
            verify::versions(units, &optimized)?;
        }
        let workload = cost::Workload::of(&known.hints);
        let of_unit = |(unit, source): (usize, &Unit)| {
            source.iter().map(|(id, _)| known.style(FunctionRef { unit, id }, &optimized, workload)).collect()
        };
        let styles: Vec<Vec<Style>> = units.iter().enumerate().map(of_unit).collect();
        let predictions = known.predictions;
        let hot_versions =
            |function: FunctionRef| match (optimized.versions(function), predictions.of(function)) {
                (Some(it), _) => {
                    let generic = it.generic.iter().map(|(generic, _)| (generic, &[][..]));
                    [(&it.optimized.function, it.optimized.predictions.as_slice())]
                        .into_iter()
                        .chain(generic)
                        .collect()
                }
                (None, Some(predictions)) if styles[function.unit][function.id.0 as usize] == Style::Hot => {
                    vec![(units[function.unit].function(function.id), predictions.sites.as_slice())]
                }
                _ => Vec::new(),
            };
        let reenters = |function: &FunctionRef| optimized.versions(*function).is_some_and(|it| it.reenters);
        let indirect = optimized.functions.keys().copied().filter(reenters).collect();
        let inlined_lines = optimized.inlined_lines.iter().map(Vec::len).max().unwrap_or(0);
        let calls = Calls::plan(units, &hot_versions, indirect, inlined_lines);
        let best_style = if options.optimize { Style::Hot } else { Style::Warm };
        Ok(Plan { predictions, optimized, calls, styles, best_style })
    }

    pub fn style(&self, function: FunctionRef) -> Style {
        self.styles[function.unit][function.id.0 as usize]
    }
}
