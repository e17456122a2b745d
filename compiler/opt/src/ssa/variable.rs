//! Gives something that is assigned in several blocks the phis that its readers need.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{BlockId, Cfg, Graph, NodeId};
use crate::analysis::types::Type;

/// Every assignment must be known before the first read. Some of the phis will be needless, for `simplify` to find.
pub struct Variable {
    ty: Type,
    name: Option<Rc<str>>,
    at_end: FxHashMap<BlockId, NodeId>,
    phis: FxHashMap<BlockId, NodeId>,
}

impl Variable {
    pub fn new(ty: Type, name: Option<Rc<str>>) -> Variable {
        Variable { ty, name, at_end: FxHashMap::default(), phis: FxHashMap::default() }
    }

    pub fn assign(&mut self, block: BlockId, value: NodeId) {
        self.at_end.insert(block, value);
    }

    /// The last value that a block has assigned so far.
    pub fn assigned_in(&self, block: BlockId) -> Option<NodeId> {
        self.at_end.get(&block).copied()
    }

    pub fn read_at_start(&mut self, graph: &mut Graph, cfg: &Cfg, block: BlockId) -> NodeId {
        let mut unfilled = Vec::new();
        let value = self.search(graph, cfg, block, &mut unfilled);
        while let Some(block) = unfilled.pop() {
            for &from in cfg.predecessors(block) {
                let value =
                    self.assigned_in(from).unwrap_or_else(|| self.search(graph, cfg, from, &mut unfilled));
                graph[from].arguments().push(value);
            }
        }
        value
    }

    /// Walks back to an assignment, or to a block where paths meet.
    fn search(
        &mut self,
        graph: &mut Graph,
        cfg: &Cfg,
        mut block: BlockId,
        unfilled: &mut Vec<BlockId>,
    ) -> NodeId {
        loop {
            match *cfg.predecessors(block) {
                [] => return graph.undefined(),
                [from] if let Some(value) = self.assigned_in(from) => return value,
                [from] => block = from,
                _ => {
                    return *self.phis.entry(block).or_insert_with(|| {
                        unfilled.push(block);
                        graph.new_phi(block, self.ty, self.name.clone())
                    });
                }
            }
        }
    }
}
