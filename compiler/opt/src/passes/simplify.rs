//! Folds nodes and branches, drops needless phis, and joins blocks, until nothing changes.

use jsmelt_ir::UnaryOp;

use crate::analysis::types::Type;
use crate::ssa::{BlockId, Cfg, Graph, NodeId, Operation, Terminator, fold, truth};

pub fn run(graph: &mut Graph) {
    loop {
        let (cfg, mut changed) = (Cfg::of(graph), false);
        cfg.order.iter().for_each(|&block| changed |= drop_trivial_phis(graph, &cfg, block));
        graph.sweep();
        cfg.order.iter().for_each(|&block| changed |= fold_body(graph, block));
        graph.sweep();
        Cfg::of(graph).order.iter().rev().for_each(|&block| changed |= fold_terminator(graph, block));
        changed |= join_blocks(graph);
        if !changed {
            return;
        }
    }
}

fn drop_trivial_phis(graph: &mut Graph, cfg: &Cfg, block: BlockId) -> bool {
    let mut changed = false;
    for (position, phi) in graph[block].phis.clone().into_iter().enumerate() {
        let mut others = graph.phi_inputs(cfg, block, position).into_iter().filter(|&input| input != phi);
        // A phi may owe a narrower type to a branch, and its users rely on that.
        let suits = |sole: &NodeId| {
            graph[phi].ty.range().is_none() || graph[phi].ty.join(graph[*sole].ty) == graph[phi].ty
        };
        if let Some(sole) = others.next().filter(|&first| others.all(|other| other == first)).filter(suits) {
            graph.replace(phi, sole);
            changed = true;
        }
    }
    changed
}

fn fold_body(graph: &mut Graph, block: BlockId) -> bool {
    let mut changed = false;
    for (position, node) in graph[block].body.clone().into_iter().enumerate() {
        if let Some(folded) = fold(graph, node) {
            graph.replace(node, folded);
            changed = true;
        } else if matches!(graph[node].op, Operation::Check(_))
            && truth(graph, graph[node].inputs[0]).is_some()
        {
            graph[node].rewrite(Operation::Deoptimize, Vec::new());
            graph[block].body.truncate(position + 1);
            graph[block].terminator = Terminator::End;
            return true;
        }
    }
    changed
}

/// The node of a block that does nothing but deoptimise.
fn sole_exit(graph: &Graph, block: BlockId) -> Option<NodeId> {
    let &[node] = graph[block].body.as_slice() else { return None };
    (graph[node].op == Operation::Deoptimize).then_some(node)
}

fn fold_terminator(graph: &mut Graph, block: BlockId) -> bool {
    let jump = |target: BlockId| Terminator::Jump(target, Vec::new());
    graph[block].terminator = match graph[block].terminator.clone() {
        Terminator::Branch(condition, [then, otherwise]) => match truth(graph, condition) {
            Some(truth) => jump(if truth { then } else { otherwise }),
            None if graph[condition].op == Operation::Unary(UnaryOp::Not) => {
                Terminator::Branch(graph[condition].inputs[0], [otherwise, then])
            }
            None => {
                let (wanted, exit) = match [then, otherwise].map(|arm| sole_exit(graph, arm)) {
                    [_, Some(exit)] => (true, exit),
                    [Some(exit), _] => (false, exit),
                    _ => return false,
                };
                let check = graph.derive(exit, Operation::Check(wanted), vec![condition], Type::Any);
                graph[check].state.iter_mut().for_each(|state| state.presumes_failure = true);
                graph[block].body.push(check);
                jump(if wanted { then } else { otherwise })
            }
        },
        Terminator::Switch { value, cases, targets } if let Some(case) = graph.as_int(value) => {
            jump(targets[cases.iter().position(|cases| cases.contains(&case)).unwrap_or(cases.len())])
        }
        // Each way there gets its own copy, which may then become a guard.
        Terminator::Jump(target, _) if let Some(exit) = sole_exit(graph, target) => {
            let mut copy = graph.copy_nodes(&[exit], &mut graph.values_on_edge(block, target));
            graph[block].body.append(&mut copy);
            Terminator::End
        }
        _ => return false,
    };
    true
}

fn join_blocks(graph: &mut Graph) -> bool {
    let (cfg, mut changed) = (Cfg::of(graph), false);
    for &block in cfg.order.iter().rev() {
        if let Terminator::Jump(next, _) = graph[block].terminator
            && cfg.predecessors(next).len() == 1
            && graph[next].phis.is_empty()
        {
            let mut next = std::mem::take(&mut graph[next]);
            graph[block].body.append(&mut next.body);
            (graph[block].terminator, changed) = (next.terminator, true);
        }
    }
    changed
}
