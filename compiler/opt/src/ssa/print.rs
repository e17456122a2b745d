//! The graph as text, for snapshots and for the verifier's messages.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use super::{BlockId, Cfg, FrameState, Graph, NodeId, Operation, Terminator};
use crate::analysis::types::{INT32, Type};
use crate::prepare::Point;

/// Numbers nodes and blocks in the order that they are shown, so that a listing does not depend on what was dropped.
struct Printer<'a> {
    graph: &'a Graph,
    cfg: Cfg,
    numbers: FxHashMap<NodeId, usize>,
}

impl Display for Graph {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let cfg = Cfg::of(self);
        let placed = cfg.order.iter().flat_map(|&block| self[block].phis.iter().chain(&self[block].body));
        let numbers = self.parameters.iter().chain(placed).copied().zip(0..).collect();
        let printer = Printer { graph: self, cfg, numbers };
        writeln!(f, "function {}({})", self.source().function.name, printer.list(&self.parameters))?;
        printer.cfg.order.iter().try_for_each(|&block| printer.block(f, block))
    }
}

fn type_suffix(ty: Type) -> String {
    match ty {
        Type::Any => String::new(),
        Type::Integer(INT32) => ": i32".to_owned(),
        Type::Integer(range) => format!(": {}..={}", range.min, range.max),
        Type::Internal(repr) => format!(": {repr:?}"),
        other => format!(": {other:?}"),
    }
}

impl Printer<'_> {
    fn value(&self, node: NodeId) -> String {
        match (self.graph.as_constant(node), self.numbers.get(&node)) {
            (Some(constant), _) => constant.to_string(),
            (None, Some(number)) => {
                format!("{}%{number}", self.graph[node].name.as_deref().unwrap_or_default())
            }
            (None, None) => format!("lost{}", node.0),
        }
    }

    fn list(&self, nodes: &[NodeId]) -> String {
        Vec::from_iter(nodes.iter().map(|&node| self.value(node))).join(", ")
    }

    fn label(&self, block: BlockId) -> String {
        format!("b{}", self.cfg.position(block))
    }

    fn state(&self, state: &FrameState) -> String {
        let frames = state.frame.chain().map(|frame| {
            let source = &self.graph[frame.activation].source;
            let mark = if matches!(frame.point, Point::After(_)) { "+" } else { "" };
            format!("{}@{}{mark}", source.function.name, source.number(frame.point).div_ceil(2))
        });
        format!("{} [{}]", Vec::from_iter(frames).join(" in "), self.list(&state.values))
    }

    fn block(&self, f: &mut Formatter<'_>, block: BlockId) -> fmt::Result {
        let graph = self.graph;
        let phis = Vec::from_iter(
            graph[block].phis.iter().map(|&phi| self.value(phi) + &type_suffix(graph[phi].ty)),
        );
        writeln!(f, "{}({}):", self.label(block), phis.join(", "))?;
        graph[block].body.iter().try_for_each(|&node| self.node(f, node))?;
        let targets =
            Vec::from_iter(graph[block].terminator.successors().iter().map(|&it| self.label(it))).join(", ");
        match &graph[block].terminator {
            Terminator::Jump(_, arguments) => writeln!(f, "  jump {targets}({})", self.list(arguments)),
            Terminator::Branch(condition, _) => {
                writeln!(f, "  branch {} to {targets}", self.value(*condition))
            }
            Terminator::Switch { value, cases, .. } => {
                writeln!(f, "  switch {} {cases:?} to {targets}", self.value(*value))
            }
            Terminator::End => Ok(()),
        }
    }

    fn node(&self, f: &mut Formatter<'_>, id: NodeId) -> fmt::Result {
        let node = &self.graph[id];
        let head = match &node.op {
            Operation::Generic(op) => op.head(),
            Operation::Unary(operator) => format!("pure {operator:?}"),
            Operation::Binary(operator) => format!("pure {operator:?}"),
            Operation::Fast(fast) => fast.to_string(),
            other => format!("{other:?}"),
        };
        let deferred = if node.is_deferred { "deferred " } else { "" };
        write!(
            f,
            "  {}{} = {deferred}{head} ({})",
            self.value(id),
            type_suffix(node.ty),
            self.list(&node.inputs)
        )?;
        if let Some(state) = node.state.as_ref().filter(|_| node.op.is_guard()) {
            write!(f, " else {}", self.state(state))?;
        }
        node.on_throw.iter().try_for_each(|state| write!(f, " catch {}", self.state(state)))?;
        writeln!(f)
    }
}
