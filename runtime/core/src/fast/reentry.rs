//! The way from the generic version of a function back into a loop of the optimised one.
//!
//! Nothing is allocated between leaving and arriving, so the collector need not see what is carried.

use crate::site::DebtSite;
use crate::{Realm, Result, Value};

/// At worst a loop tries again after this many turns. Before that the waits double.
const LONGEST_WAIT: u32 = 256;

/// Counts a turn of a loop in the generic version, and says whether to leave it now.
#[inline(always)]
pub fn is_due(debt: &DebtSite) -> bool {
    let turns = debt.turns.get().wrapping_add(1);
    debt.turns.set(turns);
    let is_due = turns.is_power_of_two() || turns.is_multiple_of(LONGEST_WAIT);
    if is_due {
        debt.owed.set(0);
    }
    is_due
}

#[inline]
pub fn carry(cx: &mut Realm, slot: i32, value: Value) {
    cx.carried[slot as usize] = value;
}

#[inline]
pub fn carried(cx: &mut Realm, slot: i32) -> Value {
    cx.carried[slot as usize]
}

#[inline]
pub fn reenter(cx: &mut Realm, point: i32) {
    cx.reentry = point;
}

/// The loop to start at, or 0 for an ordinary call.
#[inline]
pub fn take_reentry(cx: &mut Realm) -> i32 {
    std::mem::take(&mut cx.reentry)
}

/// Runs a function until it has a result.
#[inline(always)]
pub fn reentering(mut run: impl FnMut() -> Result<Value>) -> Result<Value> {
    loop {
        match run()? {
            Value::EMPTY => {}
            result => return Ok(result),
        }
    }
}
