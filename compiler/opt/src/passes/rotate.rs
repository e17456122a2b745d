//! Copies the test at the head of a loop before it. What is then hoisted runs only if the loop does, which matters
//! because a loop that does not run often has nothing valid to work on.

use super::{hoist, simplify};
use crate::cost;
use crate::ssa::{BlockId, Cfg, Effects, Graph, Loop, NodeId, Terminator, Variable};

pub fn run(graph: &mut Graph) {
    let headers = Vec::from_iter(Cfg::of(graph).loops().iter().rev().map(|cycle| cycle.header));
    for header in headers {
        let cfg = Cfg::of(graph);
        let cycle = cfg.loop_at(header);
        if gains(graph, &cfg, &cycle) {
            rotate(graph, &cycle);
        }
    }
    simplify::run(graph);
}

fn gains(graph: &Graph, cfg: &Cfg, cycle: &Loop) -> bool {
    let test = &graph[cycle.header];
    matches!(test.terminator, Terminator::Branch(_, arms) if arms.iter().any(|arm| !cycle.blocks.contains(arm)))
        && test.body.len() <= cost::LARGEST_ROTATED
        && !Effects::of_blocks(graph, &[cycle.header]).is_observable()
        && hoist::invariants(graph, cfg, cycle)
            .iter()
            .any(|it| graph[*it].op.is_guard() && !test.body.contains(it))
}

fn rotate(graph: &mut Graph, &Loop { header, entry, .. }: &Loop) {
    let Terminator::Branch(condition, arms) = graph[header].terminator else {
        unreachable!("it ends in a test")
    };
    let mut copies = graph.values_on_edge(entry, header);
    let mut test = graph.copy_nodes(&graph[header].body.clone(), &mut copies);
    graph[entry].body.append(&mut test);
    for (block, condition) in
        [(entry, copies.get(&condition).copied().unwrap_or(condition)), (header, condition)]
    {
        let edges = arms.map(|arm| {
            let edge = graph.new_block();
            graph[edge].terminator = Terminator::Jump(arm, Vec::new());
            edge
        });
        graph[block].terminator = Terminator::Branch(condition, edges);
    }
    let cfg = Cfg::of(graph);
    for original in [graph[header].phis.clone(), graph[header].body.clone()].concat() {
        let mut variable = Variable::new(graph[original].ty, graph[original].name.clone());
        variable.assign(entry, copies[&original]);
        variable.assign(header, original);
        cfg.order
            .iter()
            .filter(|&&it| it != header)
            .for_each(|&it| redirect(graph, &cfg, it, original, &mut variable));
    }
}

/// Makes a block use whichever copy of a value reaches it.
fn redirect(graph: &mut Graph, cfg: &Cfg, block: BlockId, original: NodeId, variable: &mut Variable) {
    let users = Vec::from_iter(
        graph[block].body.iter().copied().filter(|&it| graph[it].uses().any(|used| used == original)),
    );
    if users.is_empty() && !graph[block].terminator.uses().contains(&original) {
        return;
    }
    let value = variable.read_at_start(graph, cfg, block);
    let swap = |used: &mut NodeId| *used = if *used == original { value } else { *used };
    users.into_iter().for_each(|user| graph[user].uses_mut().for_each(swap));
    graph[block].terminator.uses_mut().iter_mut().for_each(swap);
}
