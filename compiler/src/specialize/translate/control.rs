//! Control flow: carrying facts through branches and around loops.

use jsmelt_ir::{Block, Constant, Instruction, Label, Local, Op, Operand, Statement, SwitchArm, UnaryOp};

use super::Translator;
use super::facts::{Effects, Fact, Facts};
use crate::analysis::types::Type;
use crate::specialize::primitives as fast;

/// A loop with no more operations than this has its first turn written out before it. What that turn checks and
/// loads, and the loop cannot change, is then known in the loop.
const LARGEST_PEELED: usize = 110;

/// An arm that is taken less often than this is laid out of the way.
const RARE_SHARE: f64 = 0.04;

/// Where the jumps to one of the source's labels go.
#[derive(Clone)]
pub struct Targets {
    exit: Label,
    next_turn: Statement,
    /// A jump from deeper than this is one of several ways there. For a loop it is 0, as all are.
    branch_depth: u32,
}

/// Copies and jumps, which inlining leaves many of, cost rustc next to nothing.
fn operations(block: &[Statement]) -> usize {
    let mut count = 0;
    Statement::walk(block, &mut |statement| match statement {
        Statement::Do(Instruction { op: Op::Copy(_), .. })
        | Statement::Block { .. }
        | Statement::Break(_) => {}
        _ => count += 1,
    });
    count
}

impl<'a> Translator<'a> {
    pub(super) fn sequence(&mut self, statements: &'a [Statement]) {
        self.run(statements, None);
        self.close_region();
    }

    /// Translates statements into the current block. `next` is the one that follows them.
    fn run(&mut self, statements: &'a [Statement], next: Option<&'a Statement>) {
        for (position, statement) in statements.iter().enumerate() {
            let next = statements.get(position + 1).or(next);
            match statement {
                _ if self.facts.is_none() => break,
                Statement::Do(instruction) => self.instruction(instruction),
                Statement::If { condition, then, otherwise } => {
                    match self.sure_outcome(condition, [then, otherwise], next) {
                        Some(truth) => self.run(if truth { then } else { otherwise }, next),
                        None => self.control(statement),
                    }
                }
                _ => self.control(statement),
            }
        }
    }

    /// Which way a branch goes, if that is known, or if one way is unlikely and a guard now excludes it.
    fn sure_outcome(
        &mut self,
        condition: &Operand,
        arms: [&'a Block; 2],
        next: Option<&'a Statement>,
    ) -> Option<bool> {
        let condition = self.peek(condition);
        let fact = condition.as_local().map(Fact::Truth);
        match fact.as_ref().and_then(|fact| self.known(fact)).unwrap_or(condition.clone()) {
            Operand::Constant(Constant::Bool(truth)) => return Some(truth),
            Operand::Constant(Constant::Undefined | Constant::Null) => return Some(false),
            value if self.is_virtual(&value) => return Some(true),
            _ => {}
        }
        let unlikely = |arm: &'a Block| match arm.first().or(next) {
            Some(Statement::Do(instruction)) if self.is_unlikely(instruction) => Some(instruction),
            _ => None,
        };
        let (truth, other_way): (bool, &Instruction) = match arms.map(unlikely) {
            [None, Some(instruction)] => (true, instruction),
            [Some(instruction), None] => (false, instruction),
            _ => return None,
        };
        self.instruction = None;
        let is_false = self.pure(Op::Unary(UnaryOp::Not, condition));
        let holds = if truth { self.pure(Op::Unary(UnaryOp::Not, is_false)) } else { is_false };
        // An exit at the other way's instruction is right for this guard alone.
        let stands_alone = self.region.is_none();
        if stands_alone {
            self.open_region_at(other_way);
        }
        self.guard(&fast::EXPECT, None, &[&holds]);
        if stands_alone {
            self.close_region();
        }
        self.learn(fact, &truth.into());
        Some(truth)
    }

    pub(super) fn nested(&mut self, translate: impl FnOnce(&mut Self)) -> Block {
        let outer = std::mem::take(&mut self.block);
        translate(self);
        std::mem::replace(&mut self.block, outer)
    }

    /// Translates statements after which control meets other paths.
    fn path(&mut self, statements: &'a [Statement]) {
        self.sequence(statements);
        self.materialize_all();
    }

    /// Translates something in which control may go several ways. These virtual objects stay so.
    fn forking(&mut self, pinned: Vec<Local>, translate: impl FnOnce(&mut Self)) {
        let (outer, last_site) = (self.pinned.clone(), self.last_site);
        self.pinned.extend(pinned.into_iter().filter(|identity| !outer.contains(identity)));
        self.materialize_all();
        self.branch_depth += 1;
        translate(self);
        self.branch_depth -= 1;
        (self.pinned, self.last_site) = (outer, last_site);
    }

    fn control(&mut self, statement: &'a Statement) {
        self.close_region();
        self.instruction = None;
        match statement {
            Statement::Do(_) => unreachable!("`sequence` takes instructions"),
            Statement::Block { label, body } => self.labelled(|this, exit| {
                this.targets.insert(
                    *label,
                    Targets { exit, next_turn: Statement::Break(exit), branch_depth: this.branch_depth },
                );
                this.sequence(body);
            }),
            Statement::Loop { label, body } => {
                self.forking(Vec::new(), |this| this.labelled(|this, exit| this.repeat(*label, body, exit)))
            }
            Statement::If { condition, then, otherwise } => {
                let condition = self.read(condition);
                self.forking(self.unaffected_by(statement), |this| this.branch(condition, then, otherwise));
            }
            Statement::Switch { value, arms, default } => {
                let value = self.read(value);
                let mut bodies = Vec::new().into_iter();
                self.forking(Vec::new(), |this| {
                    bodies = this
                        .alternatives(statement.blocks().into_iter().map(|body| (body, None)))
                        .into_iter();
                });
                let arms = arms
                    .iter()
                    .zip(&mut bodies)
                    .map(|(arm, body)| SwitchArm { cases: arm.cases.clone(), body })
                    .collect();
                let default = bodies.next().unwrap_or_else(|| default.clone());
                self.block.push(Statement::Switch { value, arms, default });
            }
            Statement::Try { body, exception, handler } => self.forking(Vec::new(), |this| {
                this.try_depth += 1;
                this.try_catch(body, *exception, handler);
                this.try_depth -= 1;
            }),
            Statement::Break(label) => {
                let Targets { exit, branch_depth, .. } = self.targets[label];
                // Labels are numbered from the outside in. Code after an inner one may come here too.
                let has_company = self.arrivals.keys().any(|reached| reached.0 >= exit.0);
                if branch_depth < self.branch_depth || has_company {
                    self.materialize_all();
                }
                self.jump(Statement::Break(exit));
            }
            Statement::Continue(label) => {
                self.materialize_all();
                self.jump(self.targets[label].next_turn.clone());
            }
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
        let body = self.nested(|this| {
            translate(this, label);
            if this.arrivals.contains_key(&label) {
                this.materialize_all();
            }
        });
        self.facts = Facts::meet(self.facts.take(), self.arrivals.remove(&label));
        self.block.push(Statement::Block { label, body });
    }

    fn branch(&mut self, condition: Operand, then: &'a Block, otherwise: &'a Block) {
        let fact = condition.as_local().map(Fact::Truth);
        let arms = [(then, true), (otherwise, false)]
            .map(|(body, truth)| (body, fact.clone().map(|fact| (fact, truth))));
        let [then, otherwise] = self.alternatives(arms).try_into().expect("there are two arms");
        self.block.push(Statement::If { condition, then, otherwise });
    }

    /// Whether a profile saw an arm taken seldom, of the times that its branch was `reached`.
    fn is_rare(&self, arm: &Block, reached: f64) -> bool {
        let Some(Statement::Do(first)) = arm.first() else { return false };
        let runs = self.hints.at(first.site).runs_per_call;
        self.hints.observed && runs > 0.0 && runs < reached * RARE_SHARE
    }

    fn alternatives(
        &mut self,
        arms: impl IntoIterator<Item = (&'a Block, Option<(Fact, bool)>)>,
    ) -> Vec<Block> {
        let (before, mut after) = (self.facts.take(), None);
        let reached = self.last_site.map_or(0.0, |site| self.hints.at(site).runs_per_call);
        let translate = |(body, assumption): (&'a Block, Option<(Fact, bool)>)| {
            self.facts.clone_from(&before);
            assumption.into_iter().for_each(|(fact, truth)| self.learn(Some(fact), &truth.into()));
            let block = self.nested(|this| {
                if this.is_rare(body, reached) {
                    this.compute(&fast::COLD_PATH, &[]);
                }
                this.path(body);
            });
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
            !super::super::has_loop(body) && operations(body) <= LARGEST_PEELED && !self.in_handler;
        if may_peel {
            let (facts, arrivals) = (self.facts.clone(), self.arrivals.clone());
            let (first_turn, effects) = self.observe(|this| {
                this.labelled(|this, next| {
                    this.targets
                        .insert(label, Targets { exit, next_turn: Statement::Break(next), branch_depth: 0 });
                    this.path(body);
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
            self.targets
                .insert(label, Targets { exit, next_turn: Statement::Continue(head), branch_depth: 0 });
            let (body, mut effects) = self.observe(|this| this.path(body));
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
