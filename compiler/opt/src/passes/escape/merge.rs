//! Where each way into a block brings a new object of the same form, makes one object of phis there instead. The
//! result of an inlined function with several returns can then be virtual.

use jsmelt_ir::{Fast, Op};

use crate::analysis::types::Type;
use crate::ssa::{BlockId, Cfg, Graph, NodeId, Operation};

fn have_one_form(first: &Operation, second: &Operation) -> bool {
    match (first, second) {
        (Operation::Generic(Op::Object(first)), Operation::Generic(Op::Object(second))) => {
            first.iter().map(|it| &it.0).eq(second.iter().map(|it| &it.0))
        }
        (Operation::Generic(Op::Array(first)), Operation::Generic(Op::Array(second))) => {
            first.len() == second.len()
        }
        (Operation::Fast(Fast::Instance { .. }), _) => first == second,
        _ => false,
    }
}

/// Says whether it changed anything.
pub fn run(graph: &mut Graph, cfg: &Cfg) -> bool {
    let (uses, mut changed) = (graph.count_uses(cfg), false);
    for &block in cfg.order.iter().filter(|&&block| !cfg.is_header(block)) {
        for position in 0..graph[block].phis.len() {
            let inputs = graph.phi_inputs(cfg, block, position);
            let is_fresh = |(&input, &from): (&NodeId, &BlockId)| {
                uses.get(input.0 as usize) == Some(&1)
                    && graph[from].body.contains(&input)
                    && have_one_form(&graph[input].op, &graph[inputs[0]].op)
                    && graph[input]
                        .inputs
                        .iter()
                        .all(|&it| graph.as_constant(it) != Some(&jsmelt_ir::Constant::Empty))
            };
            if inputs.iter().zip(cfg.predecessors(block)).all(is_fresh) {
                merge(graph, cfg, block, position, &inputs);
                changed = true;
            }
        }
    }
    graph.sweep();
    changed
}

fn merge(graph: &mut Graph, cfg: &Cfg, block: BlockId, position: usize, objects: &[NodeId]) {
    let mut merged = graph[objects[0]].clone();
    merged.state = None;
    for (field, value) in merged.inputs.iter_mut().enumerate() {
        *value = graph.new_phi(block, Type::Any, None);
        for (&object, &from) in objects.iter().zip(cfg.predecessors(block)) {
            let argument = graph[object].inputs[field];
            graph[from].arguments().push(argument);
        }
    }
    let merged = graph.add(merged);
    graph[block].body.insert(0, merged);
    graph.replace(graph[block].phis[position], merged);
}
