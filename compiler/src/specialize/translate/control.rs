//! Control flow: carrying facts through branches and around loops.

use jsmelt_ir::{Block, Constant, Label, Local, Operand, Statement, SwitchArm};

use super::Translator;
use super::facts::{Effects, Fact, Facts};
use crate::analysis::heat;
use crate::analysis::types::Type;

/// A loop no larger than this has its first turn written out before it. What that turn checks and
/// loads, and the loop cannot change, is then known in the loop.
const LARGEST_PEELED: usize = 120;

/// Where the jumps to one of the source's labels go.
#[derive(Clone)]
pub struct Targets {
    exit: Label,
    next_turn: Statement,
}

impl<'a> Translator<'a> {
    pub(super) fn sequence(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            if self.facts.is_none() {
                break;
            }
            if let Statement::Do(instruction) = statement {
                self.instruction(instruction);
            } else {
                self.close_region();
                self.instruction = None;
                self.control(statement);
            }
        }
        self.close_region();
    }

    fn nested(&mut self, translate: impl FnOnce(&mut Self)) -> Block {
        let outer = std::mem::take(&mut self.block);
        translate(self);
        std::mem::replace(&mut self.block, outer)
    }

    fn control(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Do(_) => unreachable!("`sequence` takes instructions"),
            Statement::Block { label, body } => self.labelled(|this, exit| {
                this.targets.insert(*label, Targets { exit, next_turn: Statement::Break(exit) });
                this.sequence(body);
            }),
            Statement::Loop { label, body } => self.labelled(|this, exit| this.repeat(*label, body, exit)),
            Statement::If { condition, then, otherwise } => self.branch(condition, then, otherwise),
            Statement::Switch { value, arms, default } => {
                let value = self.read(value);
                let mut bodies =
                    self.alternatives(statement.blocks().into_iter().map(|body| (body, None))).into_iter();
                let arms = arms
                    .iter()
                    .zip(&mut bodies)
                    .map(|(arm, body)| SwitchArm { cases: arm.cases.clone(), body })
                    .collect();
                let default = bodies.next().unwrap_or_else(|| default.clone());
                self.block.push(Statement::Switch { value, arms, default });
            }
            Statement::Try { body, exception, handler } => self.try_catch(body, *exception, handler),
            Statement::Break(label) => self.jump(Statement::Break(self.targets[label].exit)),
            Statement::Continue(label) => self.jump(self.targets[label].next_turn.clone()),
            Statement::Return(value) => {
                let value = self.read(value);
                self.jump(Statement::Return(value));
            }
            Statement::Throw { value, span } => {
                let value = self.read(value);
                self.jump(Statement::Throw { value, span: *span });
            }
        }
    }

    fn jump(&mut self, jump: Statement) {
        let facts = self.facts.take();
        if let Statement::Break(label) = jump {
            let met = Facts::meet(self.arrivals.remove(&label), facts);
            self.arrivals.extend(met.map(|met| (label, met)));
        }
        self.block.push(jump);
    }

    /// Adds a block that `translate` may break out of.
    fn labelled(&mut self, translate: impl FnOnce(&mut Self, Label)) {
        let label = self.function.new_label();
        let body = self.nested(|this| translate(this, label));
        self.facts = Facts::meet(self.facts.take(), self.arrivals.remove(&label));
        self.block.push(Statement::Block { label, body });
    }

    fn branch(&mut self, condition: &Operand, then: &'a Block, otherwise: &'a Block) {
        let condition = self.read(condition);
        let fact = condition.as_local().map(Fact::Truth);
        match fact.as_ref().and_then(|fact| self.known(fact)).unwrap_or(condition.clone()) {
            Operand::Constant(Constant::Bool(true)) => self.sequence(then),
            Operand::Constant(Constant::Bool(false) | Constant::Undefined | Constant::Null) => {
                self.sequence(otherwise)
            }
            _ => {
                let arms = [(then, true), (otherwise, false)]
                    .map(|(body, truth)| (body, fact.clone().map(|fact| (fact, truth))));
                let [then, otherwise] = self.alternatives(arms).try_into().expect("there are two arms");
                self.block.push(Statement::If { condition, then, otherwise });
            }
        }
    }

    fn alternatives(
        &mut self,
        arms: impl IntoIterator<Item = (&'a Block, Option<(Fact, bool)>)>,
    ) -> Vec<Block> {
        let (before, mut after) = (self.facts.take(), None);
        let translate = |(body, assumption): (&'a Block, Option<(Fact, bool)>)| {
            self.facts.clone_from(&before);
            assumption.into_iter().for_each(|(fact, truth)| self.learn(Some(fact), &truth.into()));
            let block = self.nested(|this| this.sequence(body));
            after = Facts::meet(after.take(), self.facts.take());
            block
        };
        let blocks = arms.into_iter().map(translate).collect();
        self.facts = after;
        blocks
    }

    /// Translates something, and says what it may change.
    fn observe(&mut self, translate: impl FnOnce(&mut Self)) -> (Block, Effects) {
        let outer = std::mem::take(&mut self.effects);
        let block = self.nested(translate);
        let effects = std::mem::replace(&mut self.effects, outer);
        self.effects.add(&effects);
        (block, effects)
    }

    fn repeat(&mut self, label: Label, body: &'a Block, exit: Label) {
        let may_peel =
            !super::super::has_loop(body) && heat::size(body) <= LARGEST_PEELED && !self.in_handler;
        if may_peel {
            let (facts, arrivals) = (self.facts.clone(), self.arrivals.clone());
            let (first_turn, effects) = self.observe(|this| {
                this.labelled(|this, next| {
                    this.targets.insert(label, Targets { exit, next_turn: Statement::Break(next) });
                    this.sequence(body);
                });
            });
            if effects.runs_script {
                (self.facts, self.arrivals) = (facts, arrivals);
            } else {
                self.block.extend(first_turn);
            }
            self.loop_effects.entry(label).or_default().add(&effects);
        }
        // What the loop changes is known only once it is translated, so that may take a second try.
        let (facts, arrivals) = (self.facts.take(), self.arrivals.clone());
        while let Some(mut at_head) = facts.clone() {
            let (assumed, head) =
                (self.loop_effects.entry(label).or_default().clone(), self.function.new_label());
            at_head.forget(&assumed);
            self.facts = Some(at_head);
            self.targets.insert(label, Targets { exit, next_turn: Statement::Continue(head) });
            let (body, mut effects) = self.observe(|this| this.sequence(body));
            effects.add(&assumed);
            if effects == assumed {
                self.facts = None;
                return self.block.push(Statement::Loop { label: head, body });
            }
            self.loop_effects.insert(label, effects);
            self.arrivals.clone_from(&arrivals);
        }
    }

    fn try_catch(&mut self, body: &'a Block, exception: Local, handler: &'a Block) {
        let before = self.facts.clone();
        let (body, effects) = self.observe(|this| this.sequence(body));
        let after_body = std::mem::replace(&mut self.facts, before);
        self.note(&effects);
        let (caught, was_in_handler) =
            (self.new_local(None, Type::Any), std::mem::replace(&mut self.in_handler, true));
        let handler = self.nested(|this| {
            this.write(exception, caught.into());
            this.sequence(handler);
        });
        self.in_handler = was_in_handler;
        self.facts = Facts::meet(after_body, self.facts.take());
        self.block.push(Statement::Try { body, exception: caught, handler });
    }
}
