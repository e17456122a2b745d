//! Joins a load and the guard on its result into one primitive. A test for a number also excludes a hole, and the two
//! then share one slow path.

use jsmelt_abi::{Primitive, primitives as fast};
use jsmelt_ir::Fast;

use crate::ssa::{Cfg, Graph, NodeId, Operation};

/// A load, a guard, and the two as one.
const FUSIONS: [[&Primitive; 3]; 9] = [
    [&fast::FIELD, &fast::INT, &fast::FIELD_INT],
    [&fast::FIELD, &fast::TO_FLOAT, &fast::FIELD_FLOAT],
    [&fast::GET_FIELD, &fast::INT, &fast::GET_FIELD_INT],
    [&fast::GET_FIELD, &fast::TO_FLOAT, &fast::GET_FIELD_FLOAT],
    [&fast::ELEMENT, &fast::INT, &fast::ELEMENT_INT],
    [&fast::ELEMENT, &fast::TO_FLOAT, &fast::ELEMENT_FLOAT],
    [&fast::ELEMENT, &fast::TRUNCATE, &fast::ELEMENT_BITS],
    [&fast::CHAR_CODE, &fast::INT, &fast::CHAR_CODE_INT],
    [&fast::FLOOR, &fast::INT, &fast::FLOOR_INT],
];

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let uses = graph.count_uses(&cfg);
    for &block in &cfg.order {
        let body = graph[block].body.clone();
        for (position, &guard) in body.iter().enumerate() {
            let load = graph[guard].inputs.first().filter(|load| uses[load.0 as usize] == 1);
            if let Some(&load) = load.filter(|load| body[..position].contains(load)) {
                fuse(graph, load, guard);
            }
        }
    }
}

fn fuse(graph: &mut Graph, load: NodeId, guard: NodeId) {
    let found = FUSIONS.iter().find(|[first, second, _]| graph[load].op.is(first) && graph[guard].op.is(second));
    let Some(&[.., both]) = found else { return };
    // The load takes the guard's place only if it reads nothing. Otherwise the guard moves up, to fail with the load.
    let (kept, dropped) = if graph[load].op.is_guard() { (load, guard) } else { (guard, load) };
    let (mut op, inputs, ty) = (graph[load].op.clone(), graph[load].inputs.clone(), graph[guard].ty);
    if let Operation::Fast(Fast::Call(primitive, _) | Fast::OnField { primitive, .. }) = &mut op {
        *primitive = both;
    }
    graph[kept].rewrite(op, inputs);
    graph[kept].ty = ty;
    graph.replace(dropped, kept);
}
