//! Finds the locals whose values are still needed at given points of a function.

use std::collections::{BTreeSet, HashMap};

use crate::{Label, Local, Operand, SiteId, Statement};

pub type Locals = BTreeSet<Local>;

pub struct Liveness<'a> {
    pub at_entry: Locals,
    /// What is live just after each watched site.
    pub after: HashMap<SiteId, Locals>,
    /// For those in a `try`: what is live if they throw.
    pub at_throw: HashMap<SiteId, Locals>,
    is_watched: &'a dyn Fn(SiteId) -> bool,
    at_break: HashMap<Label, Locals>,
    at_continue: HashMap<Label, Locals>,
    /// What the innermost handler needs, which is live throughout its `try` body.
    on_throw: Locals,
    changed: bool,
}

impl<'a> Liveness<'a> {
    pub fn of(body: &[Statement], is_watched: &'a dyn Fn(SiteId) -> bool) -> Self {
        let mut liveness = Liveness {
            at_entry: Locals::new(),
            after: HashMap::new(),
            at_throw: HashMap::new(),
            is_watched,
            at_break: HashMap::new(),
            at_continue: HashMap::new(),
            on_throw: Locals::new(),
            changed: true,
        };
        // Repeating the whole body, not each loop, keeps nested loops from costing exponentially.
        while std::mem::take(&mut liveness.changed) {
            liveness.at_entry = liveness.block(body, Locals::new());
        }
        liveness
    }

    /// What is live before `block`, given what is live after it.
    fn block(&mut self, block: &[Statement], after: Locals) -> Locals {
        block.iter().rev().fold(after, |live, statement| {
            let mut live = self.statement(statement, live);
            live.extend(statement.operands().into_iter().filter_map(Operand::as_local));
            live.extend(&self.on_throw);
            live
        })
    }

    fn statement(&mut self, statement: &Statement, mut live: Locals) -> Locals {
        match statement {
            Statement::Do(instruction) => {
                if (self.is_watched)(instruction.site) {
                    self.after.insert(instruction.site, &live | &self.on_throw);
                    if !self.on_throw.is_empty() {
                        self.at_throw.insert(instruction.site, self.on_throw.clone());
                    }
                }
                if let Some(target) = instruction.target {
                    live.remove(&target);
                }
                live
            }
            Statement::Block { label, body } => {
                self.at_break.insert(*label, live.clone());
                self.block(body, live)
            }
            Statement::Loop { label, body } => {
                self.at_break.insert(*label, live);
                let assumed = self.at_continue.entry(*label).or_default().clone();
                let found = self.block(body, assumed.clone());
                self.changed |= found != assumed;
                self.at_continue.insert(*label, found.clone());
                found
            }
            Statement::If { .. } | Statement::Switch { .. } => {
                statement.blocks().into_iter().flat_map(|block| self.block(block, live.clone())).collect()
            }
            Statement::Try { body, exception, handler } => {
                let mut on_throw = self.block(handler, live.clone());
                on_throw.remove(exception);
                on_throw.extend(&self.on_throw);
                let outer = std::mem::replace(&mut self.on_throw, on_throw);
                let live = self.block(body, live);
                self.on_throw = outer;
                live
            }
            Statement::Break(label) => self.at_break[label].clone(),
            Statement::Continue(label) => self.at_continue[label].clone(),
            Statement::Return(_) | Statement::Throw { .. } => Locals::new(),
        }
    }
}
