//! Recovers blocks, loops and branches from the graph.
//!
//! A block goes inside the code of its dominator, in place of the one jump to it. If there are several, it is a
//! *follower*: it goes after a labelled block around them, which they break out of. What follows a loop is treated so too.

use jsmelt_ir::{Block, Label, Statement, SwitchArm};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use crate::ssa::{BlockId, Cfg, Graph, Terminator};

/// Each list of followers is in order.
pub struct Layout {
    /// By the block whose terminator they follow.
    followers: FxHashMap<BlockId, Vec<BlockId>>,
    /// By the header of the loop that they follow.
    after_loops: FxHashMap<BlockId, Vec<BlockId>>,
}

impl Layout {
    pub fn of(graph: &Graph, cfg: &Cfg) -> Layout {
        let loops =
            Vec::from_iter(cfg.loops().into_iter().map(|it| (it.header, FxHashSet::from_iter(it.blocks))));
        let dominators = FxHashSet::from_iter(cfg.order.iter().map(|&block| cfg.dominator(block)));
        let mut layout = Layout { followers: FxHashMap::default(), after_loops: FxHashMap::default() };
        for &block in &cfg.order[1..] {
            let (dominator, is_join) =
                (cfg.dominator(block), cfg.predecessors(block).len() > 1 && !cfg.is_header(block));
            let left =
                loops.iter().find(|(_, blocks)| blocks.contains(&dominator) && !blocks.contains(&block));
            let is_brief = !is_join && !dominators.contains(&block) && graph[block].body.len() <= 1;
            match left {
                Some(&(header, _)) if !is_brief => layout.after_loops.entry(header).or_default().push(block),
                _ if is_join => layout.followers.entry(dominator).or_default().push(block),
                _ => {}
            }
        }
        layout
    }
}

/// Drops the jumps at the very end of some code that go where it would go anyway.
fn drop_final(block: &mut Block, is_needless: &impl Fn(&Statement) -> bool) {
    match block.last_mut() {
        Some(last) if is_needless(last) => _ = block.pop(),
        Some(last @ (Statement::If { .. } | Statement::Switch { .. })) => {
            last.blocks_mut().into_iter().for_each(|arm| drop_final(arm, is_needless));
        }
        _ => {}
    }
}

fn labelled(label: Label, mut body: Block) -> Block {
    let leaves = |statement: &Statement| matches!(*statement, Statement::Break(target) if target == label);
    drop_final(&mut body, &leaves);
    vec![Statement::Block { label, body }]
}

impl Lowering<'_, '_> {
    /// The code of a block and of all that it dominates. It ends in a jump.
    pub(super) fn tree(&mut self, block: BlockId) -> Block {
        if !self.cfg.is_header(block) {
            return self.body(block);
        }
        self.followed_by(self.layout.after_loops.get(&block), |this| {
            let label = this.code.function.new_label();
            this.loops.insert(block, label);
            let mut body = this.body(block);
            drop_final(
                &mut body,
                &|statement| matches!(*statement, Statement::Continue(target) if target == label),
            );
            vec![Statement::Loop { label, body }]
        })
    }

    fn followed_by(
        &mut self,
        followers: Option<&Vec<BlockId>>,
        inner: impl FnOnce(&mut Self) -> Block,
    ) -> Block {
        for &follower in followers.into_iter().flatten() {
            let label = self.code.function.new_label();
            self.labels.insert(follower, label);
        }
        let mut code = inner(self);
        for &follower in followers.into_iter().flatten() {
            code = labelled(self.labels[&follower], code);
            code.append(&mut self.tree(follower));
        }
        code
    }

    pub(super) fn terminator(&mut self, block: BlockId) -> Block {
        self.followed_by(self.layout.followers.get(&block), |this| match &this.graph[block].terminator {
            Terminator::Jump(target, arguments) => {
                let mut code = Vec::new();
                this.assign_phis(*target, arguments, &mut code);
                code.append(&mut this.go(block, *target));
                code
            }
            &Terminator::Branch(condition, arms) => {
                let (condition, [then, otherwise]) =
                    (this.operand(condition), arms.map(|arm| this.go(block, arm)));
                // Both arms end in jumps, so the longer need not be indented.
                let (branch, rest) = if crate::cost::size(&then) <= crate::cost::size(&otherwise) {
                    (Statement::If { condition, then, otherwise: Vec::new() }, otherwise)
                } else {
                    (Statement::If { condition, then: Vec::new(), otherwise }, then)
                };
                [branch].into_iter().chain(rest).collect()
            }
            Terminator::Switch { value, cases, targets } => {
                let arms = cases
                    .iter()
                    .zip(targets)
                    .map(|(cases, &arm)| SwitchArm { cases: cases.clone(), body: this.go(block, arm) });
                let arms = arms.collect();
                vec![Statement::Switch {
                    value: this.operand(*value),
                    arms,
                    default: this.go(block, targets[cases.len()]),
                }]
            }
            Terminator::End => Vec::new(),
        })
    }

    fn go(&mut self, from: BlockId, to: BlockId) -> Block {
        match self.labels.get(&to) {
            _ if self.cfg.is_back_edge(from, to) => vec![Statement::Continue(self.loops[&to])],
            Some(&label) => vec![Statement::Break(label)],
            None => self.tree(to),
        }
    }
}
