//! Escape analysis. A new object, array, scope or closure is *virtual* while only this code has seen it: its fields
//! are then values in the graph. It is made, whole, on the paths where it escapes, and in the exits that need it.

mod allocation;
mod merge;
mod patterns;
mod replace;

use allocation::{Allocation, Key, Use};
use rustc_hash::FxHashMap;

use super::{dead_code, simplify};
use crate::cost;
use crate::ssa::{BlockId, Cfg, Graph, NodeId, Terminator};

/// Each round frees what was stored in the objects of the last.
const ROUNDS: usize = 4;

#[derive(Clone, PartialEq)]
enum Status {
    /// With its fields, in the order that it gained them.
    Virtual(Vec<Key>),
    Real,
}

/// Where one allocation is virtual.
struct Flow<'a> {
    allocation: &'a Allocation,
    home: BlockId,
    /// For the other blocks that its home dominates.
    at_start: FxHashMap<BlockId, Status>,
}

/// What scalar replacement would do.
#[derive(Default)]
struct Tally {
    accesses: usize,
    materializations: usize,
}

pub fn run(graph: &mut Graph) {
    for _ in 0..ROUNDS {
        let cfg = Cfg::of(graph);
        let mut changed = merge::run(graph, &cfg) | patterns::run(graph, &cfg);
        for &home in cfg.order.iter().rev() {
            for node in graph[home].body.clone().into_iter().rev() {
                let Some(allocation) = Allocation::of(graph, node) else { continue };
                let (flow, tally) = Flow::solve(graph, &cfg, &allocation, home);
                if tally.materializations == 0
                    || tally.accesses > 0 && tally.materializations <= cost::MOST_MATERIALIZATIONS
                {
                    replace::run(graph, &cfg, &flow);
                    graph.sweep();
                    changed = true;
                }
            }
        }
        if !changed {
            return;
        }
        simplify::run(graph);
        dead_code::run(graph);
    }
}

impl<'a> Flow<'a> {
    fn solve(graph: &Graph, cfg: &Cfg, allocation: &'a Allocation, home: BlockId) -> (Flow<'a>, Tally) {
        let mut flow = Flow { allocation, home, at_start: FxHashMap::default() };
        loop {
            let (mut tally, mut changed) = (Tally::default(), false);
            for &block in cfg.order.iter().filter(|&&block| cfg.dominates(home, block)) {
                let status = flow.through(graph, block, &mut tally);
                for &next in graph[block]
                    .terminator
                    .successors()
                    .iter()
                    .filter(|&&it| it != home && cfg.dominates(home, it))
                {
                    let known = flow.at_start.entry(next).or_insert_with(|| status.clone());
                    if *known != status && *known != Status::Real {
                        (*known, changed) = (Status::Real, true);
                    }
                }
            }
            if !changed {
                return (flow, tally);
            }
        }
    }

    /// Its status at the end of a block.
    fn through(&self, graph: &Graph, block: BlockId, tally: &mut Tally) -> Status {
        let mut status = self.at_start.get(&block).cloned().unwrap_or(Status::Real);
        for &node in &graph[block].body {
            if node == self.allocation.node {
                status = Status::Virtual(self.allocation.keys());
            } else if let Status::Virtual(keys) = &mut status {
                match self.allocation.use_by(graph, node, keys) {
                    None => {}
                    Some(Use::Escape) => {
                        (status, tally.materializations) = (Status::Real, tally.materializations + 1)
                    }
                    Some(access) => {
                        tally.accesses += 1;
                        keys.extend(if let Use::Add(key, _) = access { Some(key) } else { None });
                    }
                }
            }
        }
        if status != Status::Real && self.escapes_at_end(graph, block) {
            tally.materializations += usize::from(self.is_needed_after(graph, block));
            return Status::Real;
        }
        status
    }

    fn escapes_at_end(&self, graph: &Graph, block: BlockId) -> bool {
        let terminator = &graph[block].terminator;
        terminator.uses().contains(&self.allocation.node)
            || matches!(terminator, Terminator::Jump(next, _) if self.at_start.get(next) == Some(&Status::Real))
    }

    /// Whether any path on from a block uses it. If none does, it need not be made there after all.
    fn is_needed_after(&self, graph: &Graph, block: BlockId) -> bool {
        let is_it = |used: NodeId| used == self.allocation.node;
        let (mut pending, mut seen) = (vec![block], vec![false; graph.blocks.len()]);
        while let Some(block) = pending.pop() {
            if graph[block].terminator.uses().iter().copied().any(is_it) {
                return true;
            }
            for &next in
                graph[block].terminator.successors().iter().filter(|it| self.at_start.contains_key(it))
            {
                if !std::mem::replace(&mut seen[next.0 as usize], true) {
                    if graph[next].body.iter().any(|&node| graph[node].uses().any(is_it)) {
                        return true;
                    }
                    pending.push(next);
                }
            }
        }
        false
    }
}
