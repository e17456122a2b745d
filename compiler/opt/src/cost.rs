//! The cost model: what is hot, what is inlined, and how much code rustc is given.
//!
//! Sizes count *operations*: the statements of the IR other than copies and labels, which cost rustc next to nothing.

use jsmelt_ir::{Instruction, Op, Statement};

use crate::hints::{FunctionHints, Hints};

/// Guessed, for want of a profile. Only its being well above 1 matters.
pub const TURNS_PER_LOOP: f64 = 10.0;
/// A function that runs fewer operations than this in all cannot repay a second version.
const LEAST_HEAT: f64 = 50.0;
/// With a profile, the functions below this share of the work add up to a few hundredths of it.
const LEAST_OBSERVED_SHARE: f64 = 0.0003;
/// One that does this many times less again is not even worth the quick cases of generic code.
const IDLE_FACTOR: f64 = 10.0;
/// rustc's time grows faster than a function does, and passes ten seconds at about this size.
const LARGEST_FUNCTION: usize = 2500;
/// It grows with the square of a run of calls, between which there is little to optimise.
const LONGEST_RUN_OF_CALLS: usize = 64;
/// Optimising a function about doubles its Rust. Beyond this much in all, rustc's memory is the greater worry.
pub const MOST_OPTIMIZED: usize = 150_000;

/// A callee no larger than this takes less code than the call of it, so it is always inlined.
const TINY_CALLEE: usize = 8;
/// Beyond this, the call is a small part of the callee's time, unless the callee's objects then need not be made.
const LARGEST_CALLEE: usize = 60;
/// What a function may gain by inlining. It bounds the build at a small multiple of the program.
const MOST_GROWTH: usize = 160;
/// A call that a profile shows to be hot is sure to repay more room.
const HOT_CALL_FACTOR: usize = 3;
/// Such a call runs this often beside all operations of the program.
const HOT_CALL_SHARE: f64 = 0.0004;
/// A call that runs less often than this, in one call of the whole function, only dilutes the code around it.
const LEAST_RUNS: f64 = 0.1;
/// Each further test of the callee costs a branch that is hard to predict.
pub const MOST_CANDIDATES: usize = 4;
/// Deoptimisation resumes this many calls between two checks of the stack.
pub const DEEPEST_INLINING: usize = 7;
/// A callee whose calls go deeper than this is too large in all but odd cases, and weighing it would be slow.
pub const DEEPEST_WEIGHED: usize = 4;
/// A recursive function is copied into itself this often, which removes most of its calls.
pub const MOST_RECURSIONS: usize = 2;
/// Such a function is about as large as its calls, if it is no larger than this.
pub const LARGEST_RECURSIVE: usize = 24;
/// What a `new` counts for in the size of a callee. Its constructor may be shared, and so tell nothing.
pub const CONSTRUCTION_SIZE: usize = 12;

/// An object that would be made in more places than this is left where it is, to bound the code.
pub const MOST_MATERIALIZATIONS: usize = 4;
/// The test of a loop is copied before it if it has no more operations than this.
pub const LARGEST_ROTATED: usize = 30;
/// An arm that a profile saw taken less often than this is laid out of the way.
pub const RARE_SHARE: f64 = 0.04;
/// A function that is called more often than this gets another chance at its next call, and needs no way back
/// from its generic version into its loops.
pub const MOST_CALLS_TO_REENTER: f64 = 10.0;

pub fn size(block: &[Statement]) -> usize {
    let mut count = 0;
    Statement::walk(block, &mut |statement| match statement {
        Statement::Do(Instruction { op: Op::Copy(_), .. })
        | Statement::Block { .. }
        | Statement::Break(_) => {}
        _ => count += 1,
    });
    count
}

/// Whether a function would cost rustc more than it can repay, with an optimised version or with its quick cases inlined.
pub fn is_too_large(body: &[Statement]) -> bool {
    let is_call = |statement: &&Statement| {
        matches!(statement, Statement::Do(Instruction { op: Op::Call { .. } | Op::New { .. }, .. }))
    };
    let is_long = |block: &[Statement]| block.iter().filter(is_call).count() > LONGEST_RUN_OF_CALLS;
    let mut has_long_run = is_long(body);
    Statement::walk(body, &mut |statement| {
        has_long_run |= statement.blocks().into_iter().any(|it| is_long(it))
    });
    has_long_run || size(body) > LARGEST_FUNCTION
}

/// How much work a profile saw in all. It is 0 with no profile.
#[derive(Clone, Copy)]
pub struct Workload(f64);

impl Workload {
    pub fn of(hints: &Hints) -> Workload {
        Workload(hints.iter().flatten().filter(|it| it.observed).map(FunctionHints::heat).sum())
    }

    pub fn is_hot(self, heat: f64) -> bool {
        heat >= LEAST_HEAT.max(self.0 * LEAST_OBSERVED_SHARE)
    }

    pub fn is_idle(self, heat: f64) -> bool {
        !self.is_hot(heat * IDLE_FACTOR)
    }
}

/// A call that could be inlined.
pub struct Call {
    /// In one call of the whole function.
    pub runs: f64,
    /// In the whole program, if a profile saw it.
    pub observed_runs: Option<f64>,
    /// Of all its candidates together.
    pub size: usize,
    pub candidates: usize,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub size: usize,
    /// With all that it calls. That is `usize::MAX` if some callee is unknown.
    pub whole_size: usize,
    /// It is a constructor, is given a closure, or is a small function that calls itself.
    pub is_promising: bool,
}

impl Call {
    /// Calls are inlined in this order.
    pub fn benefit(&self) -> f64 {
        self.runs * self.candidates as f64 / (self.size + TINY_CALLEE) as f64
    }

    /// Whether to inline a candidate, into a function that has grown by `growth`.
    pub fn affords(
        &self,
        Candidate { size, whole_size, is_promising }: Candidate,
        growth: usize,
        workload: Workload,
    ) -> bool {
        let is_hot = self.observed_runs.is_some_and(|runs| runs >= workload.0 * HOT_CALL_SHARE);
        let room = if is_hot { HOT_CALL_FACTOR } else { 1 };
        if size <= TINY_CALLEE {
            return growth <= MOST_GROWTH * room * 2;
        }
        // A call that remains in the callee makes the caller forget all that it knows, so little else is gained.
        let counted = if is_hot || is_promising || self.runs > 1.0 && size <= LARGEST_CALLEE / 2 {
            size
        } else {
            whole_size
        };
        (is_hot || self.runs >= LEAST_RUNS)
            && counted.saturating_mul(if is_hot || self.runs > 1.0 { 1 } else { self.candidates })
                <= LARGEST_CALLEE * room
            && growth + size <= MOST_GROWTH * room
    }
}
