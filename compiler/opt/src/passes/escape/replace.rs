//! Scalar replacement of one allocation.

use std::rc::Rc;

use jsmelt_abi::primitives;
use jsmelt_ir::{Op, Text};
use rustc_hash::FxHashMap;

use super::allocation::{Key, Use};
use super::{Flow, Status};
use crate::analysis::types::Type;
use crate::hints::Hint;
use crate::infer::Prediction;
use crate::ssa::{BlockId, Cfg, Graph, NodeId, Operation, Variable};

/// A field, or with `None` the object itself once it is real.
type Part = Option<Key>;

struct Replacer<'a> {
    graph: &'a mut Graph,
    flow: &'a Flow<'a>,
    variables: FxHashMap<Part, Variable>,
    /// The reads of what an earlier block assigned, each with a node that stands in until all blocks are done.
    reads: Vec<(NodeId, Part, BlockId)>,
    block: BlockId,
    status: Status,
}

pub fn run(graph: &mut Graph, cfg: &Cfg, flow: &Flow) {
    let (variables, reads) = Default::default();
    let mut replacer = Replacer { graph, flow, variables, reads, block: flow.home, status: Status::Real };
    cfg.order
        .iter()
        .filter(|&&block| cfg.dominates(flow.home, block))
        .for_each(|&block| replacer.block(block));
    let Replacer { mut variables, reads, .. } = replacer;
    for (stand_in, part, block) in reads {
        let value = variables.get_mut(&part).expect("it has been read").read_at_start(graph, cfg, block);
        graph.replace(stand_in, value);
    }
    graph.remove(flow.allocation.node);
}

impl Replacer<'_> {
    fn variable(&mut self, part: &Part) -> &mut Variable {
        let original = &self.graph[self.flow.allocation.node];
        self.variables.entry(part.clone()).or_insert_with(|| match part {
            None => Variable::new(Type::Any, original.name.clone()),
            Some(Key::Name(name)) => Variable::new(Type::Any, Some(name.to_string().into())),
            Some(Key::Index(_)) => Variable::new(Type::Any, None),
        })
    }

    fn assign(&mut self, part: Part, value: NodeId) {
        let block = self.block;
        self.variable(&part).assign(block, value);
    }

    fn read(&mut self, part: Part) -> NodeId {
        let block = self.block;
        self.variable(&part).assigned_in(block).unwrap_or_else(|| {
            let stand_in =
                self.graph.derive(self.flow.allocation.node, Operation::Phi, Vec::new(), Type::Any);
            self.reads.push((stand_in, part, block));
            stand_in
        })
    }

    fn push(&mut self, node: NodeId) {
        self.graph[self.block].body.push(node);
    }

    /// Adds the node that makes the object as it is now, or else reads the object if that has been done.
    fn make(&mut self, is_deferred: bool) -> NodeId {
        let (allocation, Status::Virtual(keys)) = (self.flow.allocation, self.status.clone()) else {
            return self.read(None);
        };
        let op = allocation.maker(self.graph, &keys, is_deferred);
        let inputs =
            allocation.base.into_iter().chain(keys.into_iter().map(|key| self.read(Some(key)))).collect();
        let made = self.graph.derive(allocation.node, op, inputs, self.graph[allocation.node].ty);
        (self.graph[made].is_deferred, self.graph[made].expected) =
            (is_deferred, self.graph[allocation.node].expected);
        self.graph[made].name = self.graph[allocation.node].name.clone();
        self.push(made);
        if !is_deferred {
            self.assign(None, made);
            self.status = Status::Real;
        }
        made
    }

    fn block(&mut self, block: BlockId) {
        (self.block, self.status) = (block, self.flow.at_start.get(&block).cloned().unwrap_or(Status::Real));
        let (body, object) = (std::mem::take(&mut self.graph[block].body), self.flow.allocation.node);
        let groups = Vec::from_iter(body.split_inclusive(|&node| !self.graph[node].is_deferred));
        groups.into_iter().for_each(|group| self.group(group));
        if self.flow.escapes_at_end(self.graph, block) {
            let made = self.make(false);
            self.graph[block]
                .terminator
                .uses_mut()
                .iter_mut()
                .filter(|used| **used == object)
                .for_each(|used| *used = made);
        }
    }

    /// A node, after the allocations that its frame states defer. They must all see one and the same object.
    fn group(&mut self, group: &[NodeId]) {
        let (allocation, node) = (self.flow.allocation, group[group.len() - 1]);
        if node == allocation.node {
            allocation.fields.iter().for_each(|(key, value)| self.assign(Some(key.clone()), *value));
            return self.status = Status::Virtual(allocation.keys());
        }
        let access = match &self.status {
            Status::Virtual(keys) => allocation.use_by(self.graph, node, keys),
            Status::Real => None,
        };
        let is_assignment = matches!(self.graph[node].op, Operation::Generic(Op::Set { .. }));
        match &access {
            Some(Use::Load(key)) => return self.finish(node, |this| this.read(Some(key.clone()))),
            Some(Use::Base) => return self.finish(node, |_| allocation.base.expect("a scope has a parent")),
            Some(Use::Length) => {
                return self.finish(node, |this| this.graph.int(allocation.fields.len() as i32));
            }
            Some(Use::Add(Key::Name(name), _)) if is_assignment => self.guard_chain(group, name),
            Some(Use::Inherit(name)) => return self.inherit(group, name),
            Some(Use::Store(..) | Use::Add(..)) => {}
            Some(Use::Escape) | None => return self.keep(group, access.is_none()),
        }
        if let Some(Use::Store(key, value) | Use::Add(key, value)) = access {
            if let Status::Virtual(keys) = &mut self.status {
                keys.extend((!keys.contains(&key)).then(|| key.clone()));
            }
            self.assign(Some(key), value);
            self.graph.remove(node);
        }
    }

    fn finish(&mut self, node: NodeId, value: impl FnOnce(&mut Self) -> NodeId) {
        let value = value(self);
        self.graph.replace(node, value);
    }

    fn keep(&mut self, nodes: &[NodeId], is_deferred: bool) {
        let object = self.flow.allocation.node;
        let is_used = nodes.iter().any(|&node| self.graph[node].uses().any(|used| used == object));
        let made = if is_used { self.make(is_deferred) } else { object };
        for &node in nodes {
            self.graph[node].uses_mut().filter(|used| **used == object).for_each(|used| *used = made);
            self.push(node);
        }
    }

    /// Puts in a node's place a guard that no prototype has an accessor or a read-only property of this name.
    fn guard_chain(&mut self, group: &[NodeId], name: &Text) {
        let (&node, deferred) = group.split_last().expect("a group has a node");
        let op = Operation::primitive(&primitives::MAY_ADD, Some(name));
        let guard = self.graph.derive(node, op, Vec::from_iter(self.flow.allocation.base), Type::Any);
        self.keep(&[deferred, &[guard]].concat(), true);
    }

    /// With no accessor on the way, the prototype can answer for its heir.
    fn inherit(&mut self, group: &[NodeId], name: &Text) {
        // The guard and the read are two groups, so each needs its own deferred allocations.
        let copies = self.graph.copy_nodes(group, &mut FxHashMap::default());
        self.guard_chain(&copies, name);
        let read = &mut self.graph[group[group.len() - 1]];
        read.origin.hint =
            Rc::new(Hint { prediction: Prediction::None, is_inherited: true, ..read.hint().clone() });
        read.inputs = Vec::from_iter(self.flow.allocation.base);
        self.keep(group, true);
    }
}
