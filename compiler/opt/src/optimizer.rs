//! Chooses the functions to optimise, and makes the two versions of each.
//!
//! The *optimised* one assumes what the hints say, and guards each assumption. A guard that fails never rejoins: it
//! deoptimises, and the *generic* version resumes at the same point. So nothing unknown happens behind a guard, and what
//! has been checked or loaded stays known.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Write;
use std::rc::Rc;

use jsmelt_ir::{Function, FunctionRef, Instruction, Op, Statement, Unit};

use crate::cost::{self, Workload};
use crate::hints::{FunctionHints, Hints};
use crate::infer::{Layouts, Prediction};
use crate::lower::{InlinedLine, Lines, OptimizedCode, generic_version, lower};
use crate::passes;
use crate::prepare::{Point, Refusal, Source, contains};
use crate::ssa::{Graph, build_function};

pub struct Settings<'a> {
    pub may_see_bigint: bool,
    /// Whether a function is optimised whatever its heat.
    pub is_forced: &'a dyn Fn(FunctionRef) -> bool,
    /// Whether a function is taken for cold unless a profile says otherwise.
    pub is_seldom_hot: &'a dyn Fn(FunctionRef) -> bool,
    /// Makes guards fail at random, from this seed.
    pub failure_seed: Option<i32>,
}

pub struct Versions {
    pub optimized: OptimizedCode,
    /// With its predictions, by site. `None` if nothing ever resumes in it.
    pub generic: Option<(Function, Vec<Prediction>)>,
    /// Some other function, or an inlined copy of this one, may deoptimise into its generic version.
    pub is_resumable: bool,
    /// It returns the empty value to be called again, and go on with a loop.
    pub reenters: bool,
}

#[derive(Default)]
pub struct Optimized {
    /// The hot functions, hottest first.
    pub ranking: Vec<FunctionRef>,
    pub functions: BTreeMap<FunctionRef, Result<Versions, Refusal>>,
    /// For each unit, what the spans of inlined code stand for.
    pub inlined_lines: Vec<Vec<InlinedLine>>,
}

/// A pass has left the graph of a function broken.
pub struct Failure {
    pub function: FunctionRef,
    pub problem: String,
}

struct Program<'a> {
    units: &'a [Unit],
    hints: &'a Hints,
    layouts: &'a Layouts,
    settings: &'a Settings<'a>,
    workload: Workload,
    sources: RefCell<HashMap<FunctionRef, Result<Rc<Source>, Refusal>>>,
}

impl Optimized {
    pub fn versions(&self, function: FunctionRef) -> Option<&Versions> {
        self.functions.get(&function)?.as_ref().ok()
    }
}

pub fn optimize(
    units: &[Unit],
    hints: &Hints,
    layouts: &Layouts,
    settings: &Settings,
) -> Result<Optimized, Failure> {
    let program = Program::new(units, hints, layouts, settings);
    let (ranking, mut lines) =
        (program.hot_functions(), Lines::new(units.iter().map(|unit| &unit.source).collect()));
    let (mut functions, mut points) = (BTreeMap::new(), HashMap::<FunctionRef, HashSet<Point>>::new());
    let (chosen, left_out) = ranking.split_at(program.count_affordable(&ranking));
    let (mut pending, mut resumable) = (Vec::from_iter(chosen.iter().rev().copied()), HashSet::new());
    while let Some(function) = pending.pop() {
        if functions.contains_key(&function) {
            continue;
        }
        let versions = program.source(function).map(|source| {
            let (optimized, needed) = lower(&program.graph(&source, &mut |_, _| {})?, &mut lines);
            needed
                .into_iter()
                .for_each(|(function, point)| _ = points.entry(function).or_default().insert(point));
            // A function has one generic version, so one that others resume in needs a quick way in beside it.
            let inlined = optimized.frame_states.iter().filter_map(|state| Some(state.call.as_ref()?.callee));
            pending.extend(inlined.filter(|&callee| resumable.insert(callee)));
            Ok(Versions { optimized, generic: None, is_resumable: false, reenters: source.reenters })
        });
        functions.insert(
            function,
            match versions {
                Ok(made) => Ok(made?),
                Err(refusal) => Err(refusal),
            },
        );
    }
    for &function in left_out {
        functions.entry(function).or_insert(Err(Refusal::ProgramTooLarge));
    }
    for (function, points) in points {
        if let (Some(Ok(versions)), Ok(source)) = (functions.get_mut(&function), program.source(function)) {
            let predictions = source.hints.iter().map(|hint| hint.prediction.clone()).collect();
            versions.generic = Some((generic_version(&source, &points), predictions));
            versions.is_resumable = resumable.contains(&function);
        }
    }
    Ok(Optimized { ranking, functions, inlined_lines: lines.tables })
}

/// The graph of each hot function after each pass, under a line that names the pass.
pub fn print_passes(units: &[Unit], hints: &Hints, layouts: &Layouts, settings: &Settings) -> String {
    let (program, mut text) = (Program::new(units, hints, layouts, settings), String::new());
    for source in program.hot_functions().into_iter().filter_map(|function| program.source(function).ok()) {
        let outcome = program.graph(&source, &mut |pass, graph| _ = write!(text, "\nafter {pass}: {graph}"));
        text.extend(outcome.err().map(|failure| failure.problem));
    }
    text
}

impl<'a> Program<'a> {
    fn new(units: &'a [Unit], hints: &'a Hints, layouts: &'a Layouts, settings: &'a Settings<'a>) -> Self {
        Program {
            units,
            hints,
            layouts,
            settings,
            workload: Workload::of(hints),
            sources: RefCell::default(),
        }
    }

    fn hints(&self, function: FunctionRef) -> &FunctionHints {
        &self.hints[function.unit][function.id.0 as usize]
    }

    fn hot_functions(&self) -> Vec<FunctionRef> {
        let of_unit = |unit: usize| self.units[unit].iter().map(move |(id, _)| FunctionRef { unit, id });
        let is_hot = |&function: &FunctionRef| {
            let hints = self.hints(function);
            (self.settings.is_forced)(function)
                || self.workload.is_hot(hints.heat())
                    && (hints.observed || !(self.settings.is_seldom_hot)(function))
        };
        let mut hot = Vec::from_iter((0..self.units.len()).flat_map(of_unit).filter(is_hot));
        hot.sort_by_cached_key(|&function| Reverse(self.hints(function).heat().to_bits()));
        hot
    }

    fn count_affordable(&self, ranking: &[FunctionRef]) -> usize {
        let mut total = 0;
        let fits = |&&function: &&FunctionRef| {
            let body = &self.units[function.unit].function(function.id).body;
            if !cost::is_too_large(body) && !(self.settings.is_forced)(function) {
                total += cost::size(body);
            }
            total <= cost::MOST_OPTIMIZED
        };
        ranking.iter().take_while(fits).count()
    }

    fn source(&self, function: FunctionRef) -> Result<Rc<Source>, Refusal> {
        let prepare = || {
            let (body, hints) =
                (self.units[function.unit].function(function.id).clone(), self.hints(function).clone());
            Source::new(function, body, hints, &|other| self.hints(other).parameters.clone()).map(Rc::new)
        };
        self.sources.borrow_mut().entry(function).or_insert_with(prepare).clone()
    }

    /// A closure needs the sites of its own module, and a stack trace cannot be trimmed at an inlined call, as Node's
    /// library does.
    fn can_inline(&self, callee: FunctionRef, root: FunctionRef) -> bool {
        let (unit, is_foreign) = (&self.units[callee.unit], callee.unit != root.unit);
        let is_in_the_way = |statement: &Statement| match statement {
            Statement::Do(Instruction { op: Op::Closure { .. }, .. }) => is_foreign,
            Statement::Do(Instruction { op: Op::Get { name, .. }, .. }) => name.is("captureStackTrace"),
            _ => false,
        };
        !(is_foreign && unit.source.name.starts_with("node:")
            || contains(&unit.function(callee.id).body, is_in_the_way))
    }

    fn graph(&self, source: &Rc<Source>, observe: &mut dyn FnMut(&str, &Graph)) -> Result<Graph, Failure> {
        let (function, mut graph) =
            (source.reference, build_function(source.clone(), self.settings.may_see_bigint));
        let context = passes::Context {
            callee: &|callee| self.can_inline(callee, function).then(|| self.source(callee).ok())?,
            layouts: self.layouts,
            workload: self.workload,
            failure_seed: self.settings.failure_seed,
        };
        passes::run(&mut graph, &context, observe).map_err(|problem| Failure { function, problem })?;
        Ok(graph)
    }
}
