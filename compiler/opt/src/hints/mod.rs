//! Hints: what a program will probably do. They come from a flow analysis or from a recorded profile,
//! and may be wrong, because optimised code guards everything that it takes from them.

mod builtins;
mod flow;
mod frequency;
mod inherited;
mod keys;
mod kinds;
mod methods;
mod predicted;
mod profile;
pub mod record;

use crate::infer::{Prediction, Predictions};
pub(crate) use flow::arithmetic;
pub use jsmelt_ir::FunctionRef;
use jsmelt_ir::{Function, SiteId, Unit};
pub use kinds::{Kinds, TYPED_ARRAYS, TypedArray};
pub use profile::{Profile, ProfileError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Callee {
    Closure(FunctionRef),
    /// Such as `Math.floor`.
    Builtin(&'static str),
    Unknown,
}

/// What is expected of one operation.
#[derive(Clone, Debug, Default)]
pub struct Hint {
    /// Of its result.
    pub kinds: Kinds,
    /// The one number that a variable is ever given.
    pub constant: Option<f64>,
    /// What it calls, the likeliest first.
    pub callees: Vec<Callee>,
    /// A property access that meets a getter, a setter or a proxy.
    pub runs_script: bool,
    /// A read of a property that a prototype has.
    pub is_inherited: bool,
    /// An access that always finds a dense element, or a property of the receiver itself.
    pub is_present: bool,
    pub never_runs: bool,
    /// It was seen, not guessed.
    pub is_observed: bool,
    /// In one call of its function.
    pub runs_per_call: f64,
    /// It goes wherever a copy of the operation does.
    pub prediction: Prediction,
}

#[derive(Clone, Debug, Default)]
pub struct FunctionHints {
    pub parameters: Vec<Kinds>,
    /// By site.
    pub sites: Vec<Hint>,
    pub calls: f64,
    /// Whether these hints were seen, not guessed.
    pub observed: bool,
}

impl FunctionHints {
    pub fn blank(function: &Function) -> FunctionHints {
        let (parameters, sites) = (function.parameters.len(), function.site_count as usize);
        FunctionHints {
            parameters: vec![Kinds::NONE; parameters],
            sites: vec![Hint::default(); sites],
            ..Self::default()
        }
    }

    /// About how many operations the function runs in all.
    pub fn heat(&self) -> f64 {
        self.calls * self.sites.iter().map(|hint| hint.runs_per_call).sum::<f64>()
    }

    pub fn at(&self, site: SiteId) -> &Hint {
        &self.sites[site.0 as usize]
    }

    /// Adds a site to the function that these hints are for.
    pub fn new_site(&mut self, function: &mut Function, hint: Hint) -> SiteId {
        self.sites.push(hint);
        function.new_site()
    }
}

/// How much of a program its units are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// Rust code, or scripts that are compiled apart, may call anything.
    Part,
}

/// By unit, then by function.
pub type Hints = Vec<Vec<FunctionHints>>;

/// Guesses, corrected by the predictions and then by a profile. What the profile saw called corrects the
/// predictions too.
pub fn gather(
    units: &[Unit],
    extent: Extent,
    profile: Option<&Profile>,
    predictions: &mut Predictions,
) -> Hints {
    let mut hints = flow::analyze(units, predictions);
    inherited::mark(units, &mut hints);
    predicted::sharpen(&mut hints, predictions);
    frequency::estimate(units, &mut hints, extent);
    profile.inspect(|profile| profile.apply(units, &mut hints));
    predicted::mark_doubles(units, &hints, predictions);
    predicted::exchange(&mut hints, predictions);
    hints
}
