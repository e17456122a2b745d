//! Closure conversion: gives each closure the least that it needs of the scopes around it.
//!
//! As lowered, a closure holds the innermost scope, and walks up from there. After this pass it holds the
//! innermost scope that it uses, and that has a *link* to each other one. A variable that never changes once a
//! closure can see it is a *constant*: its own function keeps it in a local, and a closure that needs nothing else
//! holds a copy of it in place of a scope. A scope that is left with no use is never made.

mod captures;
mod rewrite;
mod survey;

use jsmelt_ir::Unit;
pub use rewrite::number_sites;

use crate::analysis::heat::Heat;

pub fn run(unit: &mut Unit, heats: &[Heat]) {
    // A front end that arranges its scopes in a way of its own has no chains to shorten.
    if let Some(survey) = survey::Survey::of(unit, heats) {
        let captures = captures::Captures::choose(&survey, unit.entry);
        rewrite::run(unit, &survey, &captures);
    }
}
