//! Puts a function in the form that both of its versions are made from, and numbers the *points* at which the
//! generic one can resume.

mod callbacks;
mod iterators;
mod marks;
mod reentry;
pub mod skip;
mod writer;

use std::collections::HashMap;
use std::rc::Rc;

use jsmelt_abi::{OUTCOME_SLOT, SPILL_SLOTS};
use jsmelt_ir::{
    Fast, Function, FunctionRef, Instruction, Liveness, Local, Locals, Op, Operand, SiteId, Statement, Text,
};

pub use marks::is_mark;

use crate::cost;
use crate::hints::{FunctionHints, Hint, Kinds};

const _: () = assert!(SPILL_SLOTS <= u128::BITS as usize, "a set of spill slots is a `u128`");

/// Why a hot function has no optimised version.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    TooLarge,
    TooManyLiveValues,
    /// Hotter functions have taken all the room.
    ProgramTooLarge,
}

/// Where the generic version resumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Point {
    /// It runs this operation next.
    Before(SiteId),
    /// It takes the outcome of this operation from whatever has run it.
    After(SiteId),
}

/// A function, prepared.
pub struct Source {
    pub reference: FunctionRef,
    /// It starts by reading whatever else it needs from its caller, and then has the mark `entry`. The body of each
    /// loop and `try` starts with a mark too.
    pub function: Function,
    pub entry: SiteId,
    /// By site.
    pub hints: Vec<Rc<Hint>>,
    pub parameters: Vec<Kinds>,
    pub calls: f64,
    pub is_observed: bool,
    pub size: usize,
    /// It reads arguments other than by its parameters.
    pub takes_more: bool,
    /// It returns the empty value to be called again, and go on with a loop.
    pub reenters: bool,
    /// Names the site that counts its failures.
    pub debt: Text,
    /// By site: its position in program order, and what is live before it.
    sites: HashMap<SiteId, (u32, Rc<[Local]>)>,
    after: HashMap<SiteId, Locals>,
    at_throw: HashMap<SiteId, Locals>,
    /// By local. Those that are live together have different ones.
    slots: Vec<u8>,
}

pub fn has_loop(block: &[Statement]) -> bool {
    contains(block, |statement| matches!(statement, Statement::Loop { .. }))
}

pub fn contains(block: &[Statement], is_wanted: impl Fn(&Statement) -> bool) -> bool {
    let mut found = false;
    Statement::walk(block, &mut |statement| found |= is_wanted(statement));
    found
}

fn reads_arguments(statement: &Statement) -> bool {
    let Statement::Do(Instruction { op, .. }) = statement else { return false };
    matches!(op, Op::Arguments { .. } | Op::RestArguments(_))
        || matches!(
            op,
            Op::Fast {
                op: Fast::Argument | Fast::ArgumentCount | Fast::Forward(_) | Fast::SloppyArguments,
                ..
            }
        )
}

impl Source {
    /// `parameters_of` gives what another function's parameters are expected to hold.
    pub fn new(
        reference: FunctionRef,
        mut function: Function,
        mut hints: FunctionHints,
        parameters_of: &dyn Fn(FunctionRef) -> Vec<Kinds>,
    ) -> Result<Source, Refusal> {
        if cost::is_too_large(&function.body) {
            return Err(Refusal::TooLarge);
        }
        let debt = Text::from(format!("debt {}", reference.id.0).as_str());
        let reenters = reentry::is_needed(&function, &hints);
        callbacks::expand(&mut function, &mut hints, parameters_of);
        iterators::expand(&mut function, &mut hints);
        let size = cost::size(&function.body);
        if reenters {
            reentry::add(&mut function, &debt);
        }
        let entry = marks::add(&mut function, &mut hints);
        let Liveness { mut after, at_throw, .. } = Liveness::of(&function.body, &|_| true);
        let mut sites = HashMap::new();
        Statement::walk(&function.body, &mut |statement| {
            let Statement::Do(Instruction { target, op, site, .. }) = statement else { return };
            let surviving = after.entry(*site).or_default();
            target.inspect(|target| _ = surviving.remove(target));
            surviving.extend(at_throw.get(site).into_iter().flatten());
            let mut before = surviving.clone();
            before.extend(op.operands().into_iter().filter_map(Operand::as_local));
            sites.insert(*site, (sites.len() as u32, before.into_iter().collect::<Rc<[Local]>>()));
        });
        let slots = assign_slots(function.locals.len(), &sites).ok_or(Refusal::TooManyLiveValues)?;
        Ok(Source {
            reference,
            takes_more: contains(&function.body, reads_arguments),
            function,
            entry,
            hints: hints.sites.into_iter().map(Rc::new).collect(),
            parameters: hints.parameters,
            calls: hints.calls,
            is_observed: hints.observed,
            size,
            reenters,
            debt,
            sites,
            after,
            at_throw,
            slots,
        })
    }

    pub fn hint(&self, site: SiteId) -> &Rc<Hint> {
        &self.hints[site.0 as usize]
    }

    /// Points are numbered in program order, from 1.
    pub fn number(&self, point: Point) -> u32 {
        match point {
            Point::After(site) => self.sites[&site].0 * 2 + 1,
            Point::Before(site) => self.sites[&site].0 * 2 + 2,
        }
    }

    pub fn live_before(&self, site: SiteId) -> Rc<[Local]> {
        self.sites[&site].1.clone()
    }

    /// What is needed once an operation has ended, in either way, other than its result.
    pub fn live_after(&self, site: SiteId) -> &Locals {
        &self.after[&site]
    }

    /// What the handlers need if an operation throws.
    pub fn live_at_throw(&self, site: SiteId) -> Rc<[Local]> {
        self.at_throw.get(&site).into_iter().flatten().copied().collect()
    }

    pub fn slot(&self, local: Local) -> u8 {
        self.slots[local.index()]
    }
}

fn assign_slots(locals: usize, sites: &HashMap<SiteId, (u32, Rc<[Local]>)>) -> Option<Vec<u8>> {
    let mut positions_of = vec![Vec::new(); locals];
    for (position, live) in sites.values() {
        live.iter().for_each(|local| positions_of[local.index()].push(*position as usize));
    }
    let mut taken = vec![1_u128 << OUTCOME_SLOT; sites.len()];
    let assign = |positions: Vec<usize>| {
        let slot = positions.iter().fold(0, |all, &position| all | taken[position]).trailing_ones();
        (slot < SPILL_SLOTS as u32).then(|| {
            positions.into_iter().for_each(|position| taken[position] |= 1 << slot);
            slot as u8
        })
    };
    positions_of.into_iter().map(assign).collect()
}
