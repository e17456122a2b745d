//! Drops the nodes that nothing needs. It runs after every pass.

use jsmelt_abi::{Primitive, primitives as fast};

use crate::ssa::{Cfg, Effects, Graph, NodeId, Operation};

/// These guard only the form of their result. Any other stands for a script that might have run, or an error.
const OPTIONAL_GUARDS: [&Primitive; 7] = [
    &fast::EXPECT_RECORD,
    &fast::NARROW,
    &fast::BOUND,
    &fast::INT_OF,
    &fast::WHOLE_OF,
    &fast::MULTIPLY,
    &fast::MULTIPLY_SIGNED,
];

fn is_root(graph: &Graph, node: NodeId) -> bool {
    let (op, effects) = (&graph[node].op, Effects::of(graph, node));
    effects.is_observable()
        || effects.can_throw
        || op.is_guard() && !OPTIONAL_GUARDS.iter().any(|guard| op.is(guard))
        || matches!(op, Operation::Checkpoint | Operation::Return)
        || op.is(&fast::COLD_PATH)
}

pub fn run(graph: &mut Graph) {
    let (cfg, mut pending) = (Cfg::of(graph), Vec::<NodeId>::new());
    let (mut is_live, mut phi_places) = (vec![false; graph.nodes.len()], vec![None; graph.nodes.len()]);
    for &block in &cfg.order {
        (0..)
            .zip(&graph[block].phis)
            .for_each(|(position, phi)| phi_places[phi.0 as usize] = Some((block, position)));
        pending.extend(graph[block].body.iter().filter(|&&node| is_root(graph, node)));
        if graph[block].terminator.successors().len() > 1 {
            pending.extend(graph[block].terminator.uses());
        }
    }
    while let Some(node) = pending.pop() {
        match (std::mem::replace(&mut is_live[node.0 as usize], true), phi_places[node.0 as usize]) {
            (true, _) => {}
            (_, Some((block, position))) => pending.extend(graph.phi_inputs(&cfg, block, position)),
            _ => pending.extend(graph[node].uses()),
        }
    }
    for &block in &cfg.order {
        graph.retain_phis(&cfg, block, |phi| is_live[phi.0 as usize]);
        graph[block].body.retain(|node| is_live[node.0 as usize]);
    }
}
