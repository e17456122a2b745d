//! The way from optimised code to generic code.
//!
//! A guard that fails hands [`unwind`] its frame state and the live values. That runs each inlined call to its end in
//! its function's generic version, innermost first, and leaves the outermost function ready to resume in its own.

use std::cell::Cell;

use jsmelt_abi::OUTCOME_SLOT;

use crate::site::DebtSite;
use crate::{Args, Code, Function, Realm, Result, Throw, Value};
pub use crate::{deoptimize, frame_states};

/// A function whose guards fail more than once in this many calls mostly skips its optimised version.
const CALLS_PER_FAILURE: usize = 24;
/// It may first fail a few times in a row, as it does while a program sets itself up.
const MOST_DEBT: usize = 16 * CALLS_PER_FAILURE;

/// Where one function is to resume.
pub struct FrameState {
    pub point: i32,
    /// The spill slot of each of its live values.
    pub slots: &'static [u8],
    /// `None` for the function whose optimised version is running.
    pub call: Option<InlinedCall>,
}

/// After the values of its frame come its arguments, and then its receiver if it constructs one.
pub struct InlinedCall {
    pub callee: &'static Resumable,
    pub line: u32,
    pub arguments: u8,
    pub constructs: bool,
    pub caller: &'static FrameState,
}

/// The generic version of a function that has been inlined.
pub struct Resumable {
    pub code: &'static Code,
    pub resume: fn(&mut Realm, Function, Args, i32) -> Result<Value>,
}

/// Declares the frame states of a function. A row has a point and its slots, and for an inlined call the fields of
/// [`InlinedCall`], with the caller as a row's number.
#[macro_export]
macro_rules! frame_states {
    ($name:ident, $count:literal: $($point:literal $slots:tt $(in $call:tt)?;)*) => {
        static $name: [$crate::fast::FrameState; $count] = [$($crate::fast::FrameState {
            point: $point,
            slots: &$slots,
            call: $crate::frame_states!(@call $name $($call)?),
        }),*];
    };
    (@call $name:ident) => { None };
    (@call $name:ident ($callee:path, $line:expr, $arguments:literal, $constructs:literal, $caller:literal)) => {
        Some($crate::fast::InlinedCall {
            callee: &$callee,
            line: $line,
            arguments: $arguments,
            constructs: $constructs,
            caller: &$name[$caller],
        })
    };
}

/// Unwinds with a frame state and its values, and gives the point to resume at.
#[macro_export]
macro_rules! deoptimize {
    ($cx:ident, $at:expr, $state:expr; throw $exception:expr $(, $value:expr)*) => {
        $crate::fast::unwind_thrown($cx, $at, &$state, &[$exception $(, $value)*])
    };
    ($cx:ident, $at:expr, $state:expr; $($value:expr),*) => {
        $crate::fast::unwind($cx, $at, &$state, &[$($value),*])
    };
}

/// Fails while a function owes too much for its failed guards.
#[inline(always)]
pub fn admit(debt: &DebtSite) -> Option<()> {
    if debt.owed.get() == 0 {
        return Some(());
    }
    std::hint::cold_path();
    debt.owed.set(debt.owed.get() - 1);
    if debt.owed.get() > MOST_DEBT { None } else { Some(()) }
}

/// Charges a function for leaving its optimised version, unless that is because it was not admitted.
#[inline]
pub fn charge(debt: &DebtSite) {
    if debt.owed.get() <= MOST_DEBT {
        debt.owed.set(debt.owed.get() + CALLS_PER_FAILURE);
    }
}

/// Fails at random, to test that no exit changes a result. `seed` starts the sequence.
pub fn gamble(seed: i32) -> Option<()> {
    thread_local!(static DRAWS: Cell<u64> = const { Cell::new(0) });
    DRAWS.set(DRAWS.get() + 1);
    let mixed = (DRAWS.get() ^ u64::from(seed.cast_unsigned()) << 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 60 != 0).then_some(())
}

/// Gives the point at which the outermost function resumes. That function is at `at`, if it has no frame. The values
/// must lie on the stack, where the collector sees them.
#[cold]
#[inline(never)]
pub fn unwind(cx: &mut Realm, at: u32, state: &FrameState, values: &[Value]) -> i32 {
    finish_calls(cx, at, state, values, Value::UNDEFINED)
}

/// The same, for an exception, which is the first value. The innermost frame has a handler for it.
#[cold]
#[inline(never)]
pub fn unwind_thrown(cx: &mut Realm, at: u32, state: &FrameState, values: &[Value]) -> i32 {
    cx.throw(values[0]);
    finish_calls(cx, at, state, &values[1..], Value::EMPTY)
}

#[inline(always)]
fn finish_calls(
    cx: &mut Realm,
    at: u32,
    mut state: &FrameState,
    mut values: &[Value],
    mut outcome: Value,
) -> i32 {
    while let Some(call) = &state.call {
        let (live, rest) = values.split_at(state.slots.len());
        let (arguments, rest) = rest.split_at(call.arguments.into());
        let (receiver, rest) = rest.split_at(call.constructs.into());
        // The call's own closure may never have been made. This one serves the frame, and has the function's sites.
        let closure = cx.distant_closure(call.callee.code, Value::EMPTY);
        spill(cx, state, live, outcome);
        let (function, resume) = (closure.function(cx), call.callee.resume);
        let result = crate::enter!(
            cx,
            closure.called_at(cx, at + call.line),
            resume(cx, function, Args::new(arguments), state.point)
        );
        outcome = match (result, receiver) {
            (Ok(result), &[receiver]) if !result.is_object() => receiver,
            (result, _) => result.unwrap_or(Value::EMPTY),
        };
        (state, values) = (call.caller, rest);
    }
    spill(cx, state, values, outcome);
    state.point
}

/// The collector does not see the spill slots, so the generic version reloads them before it allocates.
#[inline(always)]
fn spill(cx: &mut Realm, state: &FrameState, live: &[Value], outcome: Value) {
    cx.spills[usize::from(OUTCOME_SLOT)] = outcome;
    for (&slot, &value) in state.slots.iter().zip(live) {
        cx.spills[usize::from(slot)] = value;
    }
}

/// The result of a call that ended in [`unwind`]. The empty value stands for the exception that the realm holds.
#[inline(always)]
pub fn deliver(_: &Realm, outcome: Value) -> Result<Value> {
    if outcome.is_empty() { Err(Throw(())) } else { Ok(outcome) }
}

impl Realm {
    /// The slot may hold a stale value, if nothing was spilled to it; that must not be looked into.
    #[inline(always)]
    pub fn spilled(&self, slot: usize) -> Value {
        // SAFETY: this is a reference. Volatile, or LLVM spends minutes trying to vectorise the reloads.
        unsafe { std::ptr::from_ref(&self.spills[slot]).read_volatile() }
    }

    /// A spilled number, or NaN for a stale value.
    #[inline]
    pub fn spilled_number(&self, slot: usize) -> f64 {
        self.spilled(slot).as_number().unwrap_or(f64::NAN)
    }
}
