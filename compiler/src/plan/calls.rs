//! Decides which predicted calls are direct, and which of those need no frame.
//!
//! A call with no frame tells its callee where it is instead, in the upper bits of a line number. That takes a
//! finite tree of such calls, so each circle of calls keeps a frame somewhere, and checks the stack there.

use std::collections::{BTreeMap, HashMap, HashSet};

use jsmelt_abi::{INLINED, PATH_SHIFT};
use jsmelt_ir::{Constructor, Function, FunctionRef, Op, RuntimeOp, Span, Statement, Unit};
use jsmelt_opt::infer::Prediction;

use crate::analysis::heat;

const MOST_PATHS: u32 = INLINED >> PATH_SHIFT;
/// These two bound the stack that is used between two checks of it.
const DEEPEST: u32 = 6;
const LARGEST_FRAMELESS: usize = 300;
/// A callee no larger than this, with those inlined into it, costs about as much as its call.
const LARGEST_INLINED: usize = 16;

/// The versions of a function that use their predictions, with those.
pub type HotVersions<'a> = Vec<(&'a Function, &'a [Prediction])>;

#[derive(Default)]
pub struct FunctionCalls {
    /// The first path of each call with no frame, by its line and its callee.
    pub frameless: BTreeMap<(u32, FunctionRef), u32>,
    /// It and the chains of such calls from it.
    paths: u32,
    depth: u32,
    /// Its statements and those that are inlined into it.
    size: usize,
    /// Some call of it has no frame, so it takes its caller's position.
    pub takes_position: bool,
    pub is_inlined: bool,
}

pub struct Calls {
    functions: HashMap<FunctionRef, FunctionCalls>,
    /// They may return only to be called again.
    indirect: HashSet<FunctionRef>,
}

/// The line that a span stands for in stack traces.
pub fn line_of(unit: &Unit, span: Span) -> u32 {
    if span.start & INLINED == 0 { unit.source.line(span.start) } else { span.start }
}

struct Walk<'a> {
    units: &'a [Unit],
    versions: &'a dyn Fn(FunctionRef) -> HotVersions<'a>,
    calls: Calls,
    seen: HashSet<FunctionRef>,
    /// Every line number leaves room for a path.
    has_room: bool,
}

impl Calls {
    pub fn plan<'a>(
        units: &'a [Unit],
        versions: &'a dyn Fn(FunctionRef) -> HotVersions<'a>,
        indirect: HashSet<FunctionRef>,
        inlined_lines: usize,
    ) -> Calls {
        let last_line = |unit: &Unit| unit.source.line_limit() as usize;
        let has_room =
            units.iter().map(last_line).chain([inlined_lines]).all(|count| count < 1 << PATH_SHIFT);
        let calls = Calls { functions: HashMap::new(), indirect };
        let mut walk = Walk { units, versions, calls, seen: HashSet::new(), has_room };
        for (index, unit) in units.iter().enumerate() {
            unit.iter().for_each(|(id, _)| walk.visit(FunctionRef { unit: index, id }));
        }
        walk.calls
    }

    pub fn of(&self, function: FunctionRef) -> &FunctionCalls {
        &self.functions[&function]
    }

    /// The callees that an operation calls directly.
    pub fn direct(&self, units: &[Unit], op: &Op, prediction: &Prediction) -> Vec<FunctionRef> {
        let (Prediction::Call(callees) | Prediction::Accessor { callees, .. }) = prediction else {
            return Vec::new();
        };
        let constructs = matches!(op, Op::New { .. } | Op::Runtime(RuntimeOp::SuperCall, _));
        let suits = |function: &FunctionRef| {
            !self.indirect.contains(function)
                && (!constructs
                    || units[function.unit].function(function.id).constructor != Constructor::None)
        };
        callees.direct().iter().copied().filter(suits).collect()
    }
}

impl Walk<'_> {
    fn visit(&mut self, function: FunctionRef) {
        if !self.seen.insert(function) {
            return;
        }
        let (unit, versions, mut sites) = (&self.units[function.unit], (self.versions)(function), Vec::new());
        for (version, predictions) in &versions {
            Statement::walk(&version.body, &mut |statement| {
                let Statement::Do(call) = statement else { return };
                let callees = predictions
                    .get(call.site.0 as usize)
                    .map(|it| self.calls.direct(self.units, &call.op, it));
                sites.extend(callees.into_iter().flatten().map(|callee| (line_of(unit, call.span), callee)));
            });
        }
        let size = heat::size(&versions.first().map_or(unit.function(function.id), |version| version.0).body);
        let mut own = FunctionCalls { paths: 1, size, ..FunctionCalls::default() };
        let mut is_recursive = false;
        for (line, callee) in sites {
            self.visit(callee);
            // One that is not finished closes a circle.
            let Some(calls) = self.calls.functions.get_mut(&callee) else {
                is_recursive = true;
                continue;
            };
            own.size += if calls.is_inlined { calls.size } else { 0 };
            let fits = calls.depth < DEEPEST
                && calls.size <= LARGEST_FRAMELESS
                && own.paths + calls.paths <= MOST_PATHS;
            if fits && self.has_room && !own.frameless.contains_key(&(line, callee)) {
                own.frameless.insert((line, callee), own.paths);
                (own.paths, own.depth) = (own.paths + calls.paths, own.depth.max(calls.depth + 1));
                calls.takes_position = true;
            }
        }
        own.is_inlined = !is_recursive && versions.len() == 1 && own.size <= LARGEST_INLINED;
        self.calls.functions.insert(function, own);
    }
}
