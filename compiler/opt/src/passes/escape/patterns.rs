//! Lets an array pattern take the elements of an array that is made here, without the iterator that would make it escape.

use jsmelt_ir::{Constant, Op, RuntimeOp};

use crate::analysis::types::Type;
use crate::ssa::{BlockId, Cfg, Graph, NodeId, Operation};

/// Says whether it changed anything.
pub fn run(graph: &mut Graph, cfg: &Cfg) -> bool {
    let (mut readers, mut changed) = (vec![0; graph.nodes.len()], false);
    for block in cfg.order.iter().map(|&block| &graph[block]) {
        let inputs = block.body.iter().flat_map(|&node| &graph[node].inputs).chain(block.terminator.uses());
        inputs.for_each(|input| readers[input.0 as usize] += 1);
    }
    for &block in &cfg.order {
        for node in std::mem::take(&mut graph[block].body) {
            match elements_taken(graph, node).filter(|array| readers[array.0 as usize] == 1) {
                Some(array) => {
                    guard_iteration(graph, block, node);
                    graph.replace(node, array);
                    changed = true;
                }
                None => graph[block].body.push(node),
            }
        }
    }
    graph.sweep();
    changed
}

/// The array literal from which a pattern takes no more than it has.
fn elements_taken(graph: &Graph, node: NodeId) -> Option<NodeId> {
    let (Some(RuntimeOp::TakeElements), &[array, count, _]) =
        (graph[node].op.runtime(), graph[node].inputs.as_slice())
    else {
        return None;
    };
    let elements = &graph[array].inputs;
    let is_whole = matches!(graph[array].op, Operation::Generic(Op::Array(_)))
        && elements.len() >= usize::try_from(graph.as_int(count)?).ok()?
        && elements.iter().all(|&element| graph.as_constant(element) != Some(&Constant::Empty));
    is_whole.then_some(array)
}

/// Takes the place of a node, and so comes straight after the allocations that its state defers.
fn guard_iteration(graph: &mut Graph, block: BlockId, node: NodeId) {
    let test = Operation::Generic(Op::Runtime(RuntimeOp::ArraysIterateByIndex, Vec::new()));
    let test = graph.derive(node, test, Vec::new(), Type::Bool);
    let check = graph.derive(node, Operation::Check(true), vec![test], Type::Any);
    let start = graph[block].body.iter().rposition(|&it| !graph[it].is_deferred).map_or(0, |last| last + 1);
    graph[block].body.insert(start, test);
    graph[block].body.push(check);
}
