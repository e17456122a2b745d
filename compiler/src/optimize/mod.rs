//! The optimising passes, a file each.

mod elide_arguments;
mod expand_data;
mod simplify;
mod split_locals;

use jsmelt_ir::Unit;

use crate::analysis::heat::{self, Heat};

pub fn run(unit: &mut Unit) {
    let heats = heat::estimate(unit);
    for (function, heat) in unit.functions.iter_mut().zip(heats) {
        if heat != Heat::Cold {
            expand_data::run(function);
            elide_arguments::run(function);
        }
        split_locals::run(function);
        simplify::run(function);
    }
    debug_assert!(jsmelt_ir::verify(unit).is_ok(), "{:?}", jsmelt_ir::verify(unit));
}
