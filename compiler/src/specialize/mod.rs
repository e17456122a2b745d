//! The specialising tier.
//!
//! A hot function gets two versions. The *specialised* one assumes what the hints say and guards each
//! assumption. A guard that fails never rejoins: it spills the live values and leaves for the
//! *generic* version, which resumes at the same point. So nothing unknown happens behind a guard, and
//! what has been checked or loaded once stays known.

mod inline;
mod normalize;
pub mod primitives;
mod ranking;
mod reenter;
mod resume;
mod translate;

use std::collections::{HashMap, HashSet};

pub use inline::{INLINED, InlinedLine};
use jsmelt_ir::{Function, Statement, Unit};
use jsmelt_opt::infer::Prediction;

use crate::analysis::heat::{self, Heat};
use crate::analysis::types::Types;
use crate::hints::{FunctionHints, FunctionRef, Hints};
use crate::{Options, Specialize, node};

/// rustc's time grows faster than a function does.
const LARGEST_FUNCTION: usize = 1500;
/// The statements to specialise, which bound the time of a build: this many, and a share of the program.
const LEAST_BUDGET: usize = 2200;
const BUDGET_SHARE: usize = 7;
/// The statements of other functions that get their quick cases inlined, likewise.
const LEAST_INLINE_BUDGET: usize = 4000;
/// With a profile, a function that does less than this share of the work stays generic.
const LEAST_OBSERVED_SHARE: f64 = 0.0003;
/// One that does this many times less again is not even worth inlining quick cases into.
const IDLE_FACTOR: f64 = 10.0;
/// A program whose share is less than this builds quickly, even with the budget of a profiled one.
const SMALL_SHARE: usize = 600;
/// With a profile, a call is hot if it runs this often beside all operations of the program.
const HOT_CALL_SHARE: f64 = 0.0004;
/// Without one, a small program takes those in loops for hot.
const RUNS_OF_LOOPED_CALL: f64 = 1.1;
/// A function that runs fewer operations than this is not worth a second version.
const LEAST_HEAT: f64 = 50.0;

#[derive(Clone, Copy)]
struct Settings {
    pub may_see_bigint: bool,
    /// Specialises every function that it can, hot or not, outside our own copy of Node's library.
    pub everything: bool,
    /// Makes guards fail at random, from this seed.
    pub failure_seed: Option<i32>,
}

/// The two versions of a function.
pub struct Versions {
    pub specialized: Function,
    /// The types of the specialised version's locals.
    pub types: Types,
    pub generic: Function,
    /// By site, for the specialised version and for the generic one.
    pub predictions: [Vec<Prediction>; 2],
    /// One wrong guess would leave a whole loop to the generic version.
    pub generic_may_be_hot: bool,
    /// It returns the empty value to be called again, and go on with a loop.
    pub reenters: bool,
}

/// Why a hot function has no specialised version.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    TooLarge,
    OverBudget,
    TooManyLiveValues,
    NothingToGuard,
}

#[derive(Default)]
pub struct Specialized {
    /// The hot functions, hottest first.
    pub ranking: Vec<FunctionRef>,
    pub functions: HashMap<FunctionRef, Result<Versions, Refusal>>,
    /// The generic functions that are too idle or too large to have their quick cases inlined.
    pub idle: HashSet<FunctionRef>,
    /// For each unit, what the spans of inlined code stand for.
    pub inlined_lines: Vec<Vec<InlinedLine>>,
}

impl Specialized {
    pub fn versions(&self, function: FunctionRef) -> Option<&Versions> {
        self.functions.get(&function)?.as_ref().ok()
    }
}

/// Specialises the hot functions of a program, if the options ask for speed.
pub fn program(
    units: &[Unit],
    mut hints: Hints,
    heats: &[Vec<Heat>],
    options: &Options,
    may_see_bigint: bool,
) -> Specialized {
    let (everything, failure_seed) = match options.specialize {
        _ if !options.specializes() => return Specialized::default(),
        Specialize::Nothing | Specialize::Hot => (false, None),
        Specialize::Everything { failure_seed } => (true, failure_seed),
    };
    // Only a profile gives this hint, and its guards need testing too.
    if let Some(seed) = failure_seed {
        let sites = hints.iter_mut().flatten().flat_map(|function| &mut function.sites);
        sites.skip(seed.unsigned_abs() as usize % 3).step_by(3).for_each(|hint| hint.is_present = true);
    }
    run(units, &hints, heats, Settings { may_see_bigint, everything, failure_seed })
}

fn run(units: &[Unit], hints: &Hints, heats: &[Vec<Heat>], settings: Settings) -> Specialized {
    let hints_of = |function: FunctionRef| &hints[function.unit][function.id.0 as usize];
    let size_of = |function: FunctionRef| heat::size(&units[function.unit].function(function.id).body);
    let total_heat: f64 =
        hints.iter().flatten().filter(|hints| hints.observed).map(FunctionHints::heat).sum();
    let least_heat = LEAST_HEAT.max(total_heat * LEAST_OBSERVED_SHARE);
    // Guesses must not spend the program's budget on these. A profile still may.
    let (idle, functions): (Vec<_>, Vec<_>) =
        ranking::rank(units, hints).into_iter().partition(|&function| {
            node::is_seldom_hot(&units[function.unit].source) && !hints_of(function).observed
        });
    let share = functions.iter().map(|&function| size_of(function)).sum::<usize>() / BUDGET_SHARE;
    let is_small = share < SMALL_SHARE;

    let (idle, inlined_lines) = (idle.into_iter().collect(), vec![Vec::new(); units.len()]);
    let mut result = Specialized { idle, inlined_lines, ..Specialized::default() };
    let (mut spent, mut inline_room) = (0, LEAST_INLINE_BUDGET + share * 3);
    for function in functions {
        let (known, size) = (hints_of(function), size_of(function));
        let runs_once = !known.observed && heats[function.unit][function.id.0 as usize] == Heat::Cold;
        let is_forced = settings.everything && !units[function.unit].source.name.starts_with("node:");
        if is_forced || known.heat() >= least_heat && !runs_once {
            // What a profile picks is sure to be worth its time.
            let budget = (LEAST_BUDGET + share) * if known.observed || is_small { 2 } else { 1 };
            let versions = if size > LARGEST_FUNCTION {
                Err(Refusal::TooLarge)
            } else if spent > budget && !is_forced {
                Err(Refusal::OverBudget)
            } else {
                let lines = &mut result.inlined_lines[function.unit];
                let hot_runs = match known.observed {
                    true => total_heat * HOT_CALL_SHARE / known.calls,
                    false if is_small && !is_forced && spent < budget / 2 => RUNS_OF_LOOPED_CALL,
                    false => f64::INFINITY,
                };
                let (mut body, mut hints) = inline::run(units, hints, function, lines, hot_runs);
                let credit = format!("credit {}", function.id.0).as_str().into();
                let reenters = reenter::run(&mut body, &mut hints, &credit);
                normalize::run(&mut body, &mut hints);
                spent += heat::size(&body.body);
                resume::split(body, &hints, credit, settings)
                    .map(|versions| Versions { reenters, ..versions })
            };
            result.ranking.push(function);
            result.functions.insert(function, versions);
        }
        if result.versions(function).is_none() && !runs_once {
            let is_idle = known.observed && known.heat() < least_heat / IDLE_FACTOR;
            match inline_room.checked_sub(size).filter(|_| !is_idle && size <= LARGEST_FUNCTION) {
                Some(rest) => inline_room = rest,
                None => _ = result.idle.insert(function),
            }
        }
    }
    result
}

fn contains(block: &[Statement], is_wanted: impl Fn(&Statement) -> bool) -> bool {
    let mut found = false;
    Statement::walk(block, &mut |statement| found |= is_wanted(statement));
    found
}

fn has_loop(block: &[Statement]) -> bool {
    contains(block, |statement| matches!(statement, Statement::Loop { .. }))
}
