//! The vocabulary of specialised code.
//!
//! Nothing here runs a script or throws. A function that returns an `Option` is a *guard*: where the
//! full operation would have to, it does nothing and returns `None`, and the generic version of the
//! caller takes over.

mod calls;
mod elements;
mod methods;
mod numbers;
mod properties;
mod recording;
mod reentry;
mod signatures;

use std::cell::Cell;
pub use std::hint::cold_path;

pub use calls::*;
pub use elements::*;
pub use jsmelt_abi::{INLINED, SPILL_SLOTS};
pub use methods::*;
pub use numbers::*;
pub use properties::*;
pub use recording::*;
pub use reentry::*;

pub use crate::find_method;
use crate::site::CreditSite;
use crate::{Realm, Value};

/// The value of a guard, or else a jump out of the block with this label.
#[macro_export]
macro_rules! guard {
    ($label:lifetime, $guard:expr) => {
        match $guard {
            ::core::option::Option::Some(value) => value,
            ::core::option::Option::None => break $label,
        }
    };
}

/// A function whose guards fail more than once in this many calls mostly skips its specialised version.
const CALLS_PER_FAILURE: isize = 24;

/// Each call earns its function a credit, and the specialised version runs only while it is not in debt.
#[inline(always)]
pub fn enter(credit: &CreditSite) -> Option<()> {
    credit.balance.set(credit.balance.get().wrapping_add(1));
    if credit.balance.get() >= 0 { Some(()) } else { None }
}

/// Charges a function for a failed guard, unless `point` is its start.
#[inline]
pub fn charge(credit: &CreditSite, point: i32) {
    if point != 0 {
        let savings = credit.balance.get().min(CALLS_PER_FAILURE * 16);
        credit.balance.set(savings.wrapping_sub(CALLS_PER_FAILURE));
    }
}

/// Fails at random, to test that no exit changes a result. `seed` starts the sequence.
pub fn gamble(seed: i32) -> Option<()> {
    thread_local!(static DRAWS: Cell<u64> = const { Cell::new(0) });
    DRAWS.set(DRAWS.get() + 1);
    let mixed = (DRAWS.get() ^ u64::from(seed.cast_unsigned()) << 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 60 != 0).then_some(())
}

/// The guard for code that a profile never saw run.
#[inline(always)]
pub fn expect(holds: bool) -> Option<()> {
    if holds { Some(()) } else { None }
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
