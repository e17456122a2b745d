//! Finds the values whose users can tell -0 from 0. A product that has none can stay an integer.

use jsmelt_ir::{BinaryOp, Op, UnaryOp};

use crate::ssa::{Cfg, Graph, NodeId, Operation};

/// How many additions are followed, in search of a term that is an integer.
const LONGEST_SUM: u32 = 4;

/// By node.
pub fn find(graph: &Graph, cfg: &Cfg) -> Vec<bool> {
    let (mut pending, mut sources) = (Vec::new(), vec![Vec::new(); graph.nodes.len()]);
    for &block in &cfg.order {
        for (position, phi) in graph[block].phis.iter().enumerate() {
            sources[phi.0 as usize] = graph.phi_inputs(cfg, block, position);
        }
        for &id in &graph[block].body {
            let node = &graph[id];
            let (seen, passed) = inputs_by_use(graph, id);
            pending.extend(seen);
            sources[id.0 as usize] = passed.to_vec();
            // These states lead to code that is not in the graph.
            let unknown = node.state.iter().filter(|_| node.op.is_guard()).chain(&node.on_throw);
            pending.extend(unknown.flat_map(|state| &state.values));
        }
    }
    let mut sees = vec![false; graph.nodes.len()];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut sees[node.0 as usize], true) {
            pending.append(&mut sources[node.0 as usize]);
        }
    }
    sees
}

/// The inputs whose sign a node sees, and those whose sign it passes on to its result.
fn inputs_by_use(graph: &Graph, id: NodeId) -> (Vec<NodeId>, &[NodeId]) {
    use BinaryOp::*;
    let inputs = graph[id].inputs.as_slice();
    match &graph[id].op {
        Operation::Generic(Op::Binary(Add, ..))
            if inputs.iter().any(|&it| is_never_negative_zero(graph, it, LONGEST_SUM)) =>
        {
            Default::default()
        }
        Operation::Generic(Op::Binary(Add | Subtract | Multiply | Remainder, ..))
        | Operation::Generic(Op::Unary(UnaryOp::ToNumber | UnaryOp::ToNumeric | UnaryOp::Negate, _)) => {
            (Vec::new(), inputs)
        }
        Operation::Generic(Op::Binary(Divide | Exponent | InstanceOf, ..)) => (inputs.to_vec(), &[]),
        Operation::Generic(Op::Binary(..) | Op::Unary(..)) | Operation::Unary(_) | Operation::Binary(_) => {
            Default::default()
        }
        Operation::Generic(Op::GetKeyed { .. }) => (vec![inputs[0]], &[]),
        Operation::Generic(Op::SetKeyed { .. }) => (vec![inputs[0], inputs[2]], &[]),
        _ => (inputs.to_vec(), &[]),
    }
}

/// A sum is -0 only if both of its terms are.
fn is_never_negative_zero(graph: &Graph, id: NodeId, depth: u32) -> bool {
    use BinaryOp::*;
    match graph[id].op {
        Operation::Generic(Op::Binary(
            BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | ShiftRightUnsigned,
            ..,
        )) => true,
        Operation::Generic(Op::Binary(Add, ..)) => {
            depth > 0 && graph[id].inputs.iter().any(|&term| is_never_negative_zero(graph, term, depth - 1))
        }
        _ => graph[id].ty.range().is_some(),
    }
}
