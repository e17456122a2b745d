//! Lets the guards between two observable effects share the frame state of the first. They then share one exit, fewer
//! values stay live, and a function that has no effect before its last guard just starts again.

use jsmelt_abi::primitives as fast;
use rustc_hash::FxHashMap;

use super::Context;
use crate::analysis::types::Type;
use crate::ssa::{BlockId, Cfg, Effects, Graph, NodeId, Operation};

pub fn run(graph: &mut Graph, context: &Context) {
    let (cfg, mut at_end) = (Cfg::of(graph), FxHashMap::<BlockId, NodeId>::default());
    for &block in &cfg.order {
        let mut arrivals = cfg.predecessors(block).iter().map(|from| at_end.get(from).copied());
        let mut first = arrivals.next().flatten().filter(|&first| arrivals.all(|other| other == Some(first)));
        for node in std::mem::take(&mut graph[block].body) {
            let is_checkpoint = graph[node].op == Operation::Checkpoint;
            if let Some(seed) = context.failure_seed.filter(|_| graph[node].lends_state() && first.is_none())
            {
                let seed = graph.int(seed);
                let gamble =
                    graph.derive(node, Operation::primitive(&fast::GAMBLE, None), vec![seed], Type::Any);
                graph[block].body.push(gamble);
            }
            match first {
                Some(first) if graph[node].op.is_guard() => graph[node].state = graph[first].state.clone(),
                None if graph[node].lends_state() => first = Some(node),
                _ => {}
            }
            // Under test, each guard gets a state of its own to fail with.
            first.take_if(|_| {
                Effects::of(graph, node).is_observable() || context.failure_seed.is_some_and(|it| it & 2 == 0)
            });
            graph[block].body.extend((!is_checkpoint).then_some(node));
        }
        at_end.extend(first.map(|first| (block, first)));
    }
    drop_lone_admission(graph, &cfg);
}

/// A function that cannot fail owes nothing.
fn drop_lone_admission(graph: &mut Graph, cfg: &Cfg) {
    let nodes = cfg.order.iter().flat_map(|&block| &graph[block].body).copied();
    if let [admission] = Vec::from_iter(nodes.filter(|&node| graph[node].states().next().is_some()))[..] {
        graph.remove(admission);
    }
}
