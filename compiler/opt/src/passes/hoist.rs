//! Moves out of a loop the guards and loads that give the same on every turn.

use jsmelt_abi::primitives as fast;
use jsmelt_ir::{Fast, Op};
use rustc_hash::FxHashSet;

use crate::ssa::{BlockId, Cfg, Effects, FrameState, Graph, Loop, NodeId, Operation};

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for cycle in cfg.loops().iter().rev() {
        let moved = invariants(graph, &cfg, cycle);
        if moved.is_empty() {
            continue;
        }
        let state =
            latest_state(graph, &cfg, cycle.entry).or_else(|| graph.state_on_edge(cycle.entry, cycle.header));
        let Some(state) = state else { continue };
        cycle.blocks.iter().for_each(|&block| graph[block].body.retain(|node| !moved.contains(node)));
        for node in moved {
            graph[node].state.iter_mut().for_each(|own| own.clone_from(&state));
            // It has turned out not to throw, and the state of its `catch` has the loop's values.
            graph[node].on_throw = None;
            graph[cycle.entry].body.push(node);
        }
    }
}

/// A state from which the generic version would get to the end of a block, with nothing to do twice.
fn latest_state(graph: &Graph, cfg: &Cfg, mut block: BlockId) -> Option<FrameState> {
    loop {
        for &node in graph[block].body.iter().rev() {
            if Effects::of(graph, node).is_observable() {
                return None;
            }
            if graph[node].op == Operation::Checkpoint {
                return graph[node].state.clone();
            }
        }
        let &[from] = cfg.predecessors(block) else { return None };
        block = from;
    }
}

/// The nodes that can go before a loop, in order. Each would run on any turn that is followed by another.
pub fn invariants(graph: &Graph, cfg: &Cfg, cycle: &Loop) -> Vec<NodeId> {
    if graph[cycle.header].is_resumed {
        return Vec::new();
    }
    let (changes, mut found) = (Effects::of_blocks(graph, &cycle.blocks), Vec::new());
    let mut varying: FxHashSet<NodeId> = cycle
        .blocks
        .iter()
        .flat_map(|&block| graph[block].phis.iter().chain(&graph[block].body))
        .copied()
        .collect();
    for &block in
        cycle.blocks.iter().filter(|&&it| cycle.latches.iter().all(|&latch| cfg.dominates(it, latch)))
    {
        for &node in &graph[block].body {
            let effects = Effects::of(graph, node);
            if !effects.is_unique
                && !effects.can_throw
                && !effects.reads.iter().any(|location| changes.may_change(location))
                && !graph[node].inputs.iter().any(|input| varying.contains(input))
                && (block == cycle.header || is_safe_anywhere(graph, node, &found))
            {
                varying.remove(&node);
                found.push(node);
            }
        }
    }
    found
}

/// Whether a node can run before the branches that lead to it. Some trust what one of those has tested.
fn is_safe_anywhere(graph: &Graph, id: NodeId, hoisted: &[NodeId]) -> bool {
    let node = &graph[id];
    match &node.op {
        // What a coroutine keeps in a slot is a scope only once it has been saved there.
        Operation::Generic(Op::LoadSlot { .. } | Op::ParentScope(_)) => {
            !matches!(graph[node.inputs[0]].op, Operation::Phi | Operation::Constant(_) | Operation::Generic(Op::LoadSlot { .. }))
        }
        op if op.is(&fast::SCOPE_OF) => hoisted.iter().filter(|&&it| graph[it].op == Operation::Check(true)).any(|&check| {
            let test = &graph[graph[check].inputs[0]];
            matches!(test.op, Operation::Fast(Fast::IsClosureOf(function)) if function == graph[node.origin.activation].source.reference)
                && test.inputs == node.inputs
        }),
        op => !op.is(&fast::COMPUTE) && !op.is(&fast::CALL_ON_STRING) && op.runtime().is_none(),
    }
}
