//! Narrows the ranges of integers, by the comparisons that lead to them and by the direction in which a loop steps.
//! That removes the guards against overflow, and lets rustc drop those against negative indices.

use jsmelt_abi::primitives as fast;
use jsmelt_ir::BinaryOp;

use super::simplify;
use crate::analysis::types::{Range, Type, WHOLE};
use crate::ssa::{BlockId, Cfg, Graph, NodeId, Operation, Terminator, fold};

/// Each round starts from sound ranges and only narrows them. This many take a counter round two nested loops.
const ROUNDS: usize = 3;
/// How many operations a step may pass through on its way back to its phi.
const LONGEST_STEP: u32 = 6;

/// A comparison of two integers: the first, plus the gap, is at most the second.
type Order = (NodeId, i64, NodeId);

struct Ranges<'a> {
    graph: &'a mut Graph,
    cfg: &'a Cfg,
    /// By node: the block and position of a phi.
    phis: Vec<Option<(BlockId, usize)>>,
}

pub fn run(graph: &mut Graph) {
    let (cfg, mut phis) = (Cfg::of(graph), vec![None; graph.nodes.len()]);
    for &block in &cfg.order {
        graph[block]
            .phis
            .iter()
            .enumerate()
            .for_each(|(position, phi)| phis[phi.0 as usize] = Some((block, position)));
    }
    let mut ranges = Ranges { graph, cfg: &cfg, phis };
    for &block in std::iter::repeat_n(&cfg.order, ROUNDS).flatten() {
        (0..ranges.graph[block].phis.len()).for_each(|position| ranges.phi(block, position));
        ranges.graph[block].body.clone().into_iter().for_each(|node| ranges.node(block, node));
    }
    graph.sweep();
    simplify::run(graph);
}

impl Ranges<'_> {
    fn narrow(&mut self, node: NodeId, to: Range) {
        let Type::Integer(old) = self.graph[node].ty else { return };
        let new = Range { min: old.min.max(to.min), max: old.max.min(to.max) };
        // It is empty only in code that cannot run.
        if new.min <= new.max {
            self.graph[node].ty = Type::Integer(new);
        }
    }

    /// What the branch into a block has shown.
    fn order_in(&self, block: BlockId) -> Option<Order> {
        let &[from] = self.cfg.predecessors(block) else { return None };
        let Terminator::Branch(condition, [then, _]) = self.graph[from].terminator else { return None };
        let test = &self.graph[self.graph.resolve(condition)];
        let (Operation::Binary(operator), &[left, right]) = (&test.op, test.inputs.as_slice()) else {
            return None;
        };
        let [left, right] = [left, right].map(|side| self.graph.resolve(side));
        let (low, gap, high) = match operator {
            BinaryOp::Less => (left, 1, right),
            BinaryOp::LessOrEqual => (left, 0, right),
            BinaryOp::Greater => (right, 1, left),
            BinaryOp::GreaterOrEqual => (right, 0, left),
            _ => return None,
        };
        Some(if block == then { (low, gap, high) } else { (high, 1 - gap, low) })
    }

    fn range_in(&self, node: NodeId, mut block: BlockId) -> Option<Range> {
        let node = self.graph.resolve(node);
        let (whole, mut range) = (self.graph[node].ty.range()?, self.graph[node].ty.range()?);
        while block != BlockId::ENTRY {
            match self.order_in(block) {
                Some((low, gap, high))
                    if low == node
                        && let Some(high) = self.graph[high].ty.range() =>
                {
                    range.max = range.max.min(high.max - gap);
                }
                Some((low, gap, high))
                    if high == node
                        && let Some(low) = self.graph[low].ty.range() =>
                {
                    range.min = range.min.max(low.min + gap);
                }
                _ => {}
            }
            block = self.cfg.dominator(block);
        }
        Some(if range.min <= range.max { range } else { whole })
    }

    /// The least and the most that a value lies above a phi, as far as their signs go.
    fn step(&self, value: NodeId, phi: NodeId, depth: u32) -> Option<Range> {
        let value = self.graph.resolve(value);
        let (node, depth) = (&self.graph[value], depth.checked_sub(1)?);
        let range = |position: usize| self.graph[self.graph.resolve(node.inputs[position])].ty.range();
        let add =
            |first: Range, second: Range| Range { min: first.min + second.min, max: first.max + second.max };
        node.ty.range()?;
        match &node.op {
            _ if value == phi => Some(Range { min: 0, max: 0 }),
            Operation::Binary(BinaryOp::Add) => Some(add(self.step(node.inputs[0], phi, depth)?, range(1)?)),
            Operation::Binary(BinaryOp::Subtract) => {
                let Range { min, max } = range(1)?;
                Some(add(self.step(node.inputs[0], phi, depth)?, Range { min: -max, max: -min }))
            }
            op if op.is(&fast::NARROW) || op.is(&fast::BOUND) => self.step(node.inputs[0], phi, depth),
            Operation::Phi => {
                let (block, position) =
                    self.phis[value.0 as usize].filter(|&(block, _)| !self.cfg.is_header(block))?;
                let steps = self
                    .graph
                    .phi_inputs(self.cfg, block, position)
                    .into_iter()
                    .map(|it| self.step(it, phi, depth));
                steps.reduce(|first, second| Some(first?.union(second?)))?
            }
            _ => None,
        }
    }

    fn phi(&mut self, block: BlockId, position: usize) {
        let (phi, inputs) =
            (self.graph[block].phis[position], self.graph.phi_inputs(self.cfg, block, position));
        let arriving =
            inputs.iter().zip(self.cfg.predecessors(block)).map(|(&input, &from)| self.range_in(input, from));
        let Some(arriving) = arriving.collect::<Option<Vec<Range>>>() else { return };
        let mut range = arriving.iter().copied().fold(arriving[0], Range::union);
        let steps = inputs[1..].iter().map(|&input| self.step(input, phi, LONGEST_STEP));
        if let Some(Some(step)) =
            steps.reduce(|a, b| Some(a?.union(b?))).filter(|_| self.cfg.is_header(block))
        {
            range.min = if step.min >= 0 { arriving[0].min } else { range.min };
            range.max = if step.max <= 0 { arriving[0].max } else { range.max };
        }
        self.narrow(phi, range);
    }

    fn node(&mut self, block: BlockId, id: NodeId) {
        if self.graph[id].op == Operation::Alias {
            return;
        }
        if let Some(folded) = fold(self.graph, id) {
            return self.graph.replace(id, folded);
        }
        if self.graph[id].ty.range().is_none() {
            return;
        }
        let inputs = self.graph[id].inputs.clone();
        let ranges = Vec::from_iter(inputs.iter().map(|&input| self.range_in(input, block)));
        let found = match (&self.graph[id].op, ranges.as_slice()) {
            (&Operation::Binary(operator), &[Some(left), Some(right)]) => {
                self.graph.rules.binary(operator, Type::Integer(left), Type::Integer(right)).range()
            }
            (op, &[range]) if op.is(&fast::NARROW) || op.is(&fast::BOUND) => range,
            (op, &[Some(left), Some(right)]) if op.is(&fast::MULTIPLY) || op.is(&fast::MULTIPLY_SIGNED) => {
                let has_no_negative_zero = op.is(&fast::MULTIPLY) || left.min >= 0 && right.min >= 0;
                let product =
                    left.product(right).filter(|&product| WHOLE.contains(product) && has_no_negative_zero);
                product.inspect(|_| self.graph[id].rewrite(Operation::Binary(BinaryOp::Multiply), inputs))
            }
            (op, &[Some(left), Some(right)]) if op.is(&fast::REMAINDER) || op.is(&fast::REMAINDER_SIGNED) => {
                let range = (left.min >= 0).then_some(Range { min: 0, max: left.max.min(right.max - 1) });
                range.inspect(|_| {
                    if right.min > 0 {
                        self.graph[id].rewrite(Operation::Binary(BinaryOp::Remainder), inputs);
                    }
                })
            }
            _ => None,
        };
        found.inspect(|&range| self.narrow(id, range));
    }
}
