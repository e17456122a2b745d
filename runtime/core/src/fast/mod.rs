//! The vocabulary of optimised code.
//!
//! No primitive runs a script or throws. One that returns an `Option` is a *guard*: where the full operation
//! would have to, it does nothing and returns `None`, and its caller deoptimises.

mod calls;
mod deoptimize;
mod elements;
mod fields;
mod fused;
mod methods;
mod numbers;
mod paths;
mod properties;
mod recording;
mod reentry;
mod signatures;
mod views;

pub use std::hint::cold_path;

pub use calls::*;
pub use deoptimize::*;
pub use elements::*;
pub use fields::*;
pub use fused::*;
pub use jsmelt_abi::{INLINED, SPILL_SLOTS};
pub use methods::*;
pub use numbers::*;
pub use paths::*;
pub use properties::*;
pub use recording::*;
pub use reentry::*;
pub use views::*;

/// The value of a guard, or else a jump out of the block with this label.
#[macro_export]
macro_rules! guard {
    ($label:lifetime, $guard:expr) => {
        match $guard {
            ::core::option::Option::Some(value) => value,
            ::core::option::Option::None => {
                $crate::fast::cold_path();
                break $label;
            }
        }
    };
}

#[inline(always)]
pub fn expect(holds: bool) -> Option<()> {
    if holds { Some(()) } else { None }
}
