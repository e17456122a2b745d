//! The optimising passes, a file each.

mod closures;
mod elide_arguments;
mod expand_data;
mod fuse_concatenation;
mod fuse_spread;
mod simplify;
mod split_locals;

use jsmelt_ir::Unit;

use crate::analysis::heat::{self, Heat};
use crate::{Report, verify};

/// Runs the passes, and verifies what they leave.
pub fn run(units: &mut [Unit]) -> Result<(), Vec<Report>> {
    units.iter_mut().for_each(run_passes);
    verify::units(units)
}

fn run_passes(unit: &mut Unit) {
    let heats = heat::estimate(unit);
    closures::run(unit, &heats);
    for (function, heat) in unit.functions.iter_mut().zip(heats) {
        if heat != Heat::Cold {
            expand_data::run(function);
            elide_arguments::run(function);
        }
        split_locals::run(function);
        simplify::run(function);
        fuse_spread::run(function);
        fuse_concatenation::run(function);
        closures::number_sites(function);
    }
}
