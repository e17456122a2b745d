//! Joins a load and the guard on its result into one primitive. A test for a number also excludes a hole, and the two
//! then share one slow path.

use jsmelt_abi::{Primitive, primitives as fast};
use jsmelt_ir::Fast;

use crate::analysis::types::Type;
use crate::hints::Kinds;
use crate::ssa::{Cfg, Graph, NodeId, Operation};

/// A load, a guard, and the two as one.
const FUSIONS: [[&Primitive; 3]; 10] = [
    [&fast::FIELD, &fast::INT, &fast::FIELD_INT],
    [&fast::FIELD, &fast::TO_FLOAT, &fast::FIELD_FLOAT],
    [&fast::GET_FIELD, &fast::INT, &fast::GET_FIELD_INT],
    [&fast::GET_FIELD, &fast::TO_FLOAT, &fast::GET_FIELD_FLOAT],
    [&fast::ELEMENT, &fast::INT, &fast::ELEMENT_INT],
    [&fast::ELEMENT, &fast::WHOLE, &fast::ELEMENT_WHOLE],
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
            let Some(&input) = graph[guard].inputs.first().filter(|input| body[..position].contains(input))
            else {
                continue;
            };
            if graph[guard].op == Operation::Check(true) {
                fuse_method(graph, input, guard, &body[..position]);
            } else if uses[input.0 as usize] == 1
                && FUSIONS.iter().any(|[_, second, _]| graph[guard].op.is(second))
            {
                fuse(graph, input, guard);
            } else if graph[guard].op.is(&fast::OBJECT) || graph[guard].op.is(&fast::EXPECT_RECORD) {
                drop_hole_test(graph, input, guard, &body[..position]);
            }
        }
    }
}

/// `before` leads up to the check.
fn fuse_method(graph: &mut Graph, test: NodeId, check: NodeId, before: &[NodeId]) {
    let Operation::Fast(Fast::IsClosureOf(function)) = graph[test].op else { return };
    let method = graph[test].inputs[0];
    if let Operation::Fast(Fast::FindMethod { name, selector, sole }) = graph[method].op.clone()
        && sole == Some(function)
        && before.contains(&method)
        && graph[graph[method].inputs[0]].expected.meets(Kinds::OBJECTS | Kinds::UNKNOWN)
    {
        graph[method].op = Operation::Fast(Fast::ExpectMethod { name, selector, function });
        graph[method].ty = Type::Object;
        graph.remove(check);
    }
}

/// The guard rejects a hole too, and nothing sees the field before it.
fn drop_hole_test(graph: &mut Graph, load: NodeId, guard: NodeId, before: &[NodeId]) {
    let is_first_use = !before.iter().any(|&node| graph[node].uses().any(|used| used == load));
    if graph[load].op.is(&fast::FIELD) && is_first_use && graph[load].state == graph[guard].state {
        let (op, inputs) = (graph[load].op.with_primitive(&fast::FIELD_OR_HOLE), graph[load].inputs.clone());
        graph[load].rewrite(op, inputs);
    }
}

fn fuse(graph: &mut Graph, load: NodeId, guard: NodeId) {
    let found =
        FUSIONS.iter().find(|[first, second, _]| graph[load].op.is(first) && graph[guard].op.is(second));
    let Some(&[.., both]) = found else { return };
    // The load takes the guard's place only if it reads nothing. Otherwise the guard moves up, to fail with the load.
    let (kept, dropped) = if graph[load].op.is_guard() { (load, guard) } else { (guard, load) };
    let (op, inputs, ty) = (graph[load].op.with_primitive(both), graph[load].inputs.clone(), graph[guard].ty);
    graph[kept].rewrite(op, inputs);
    graph[kept].ty = ty;
    graph.replace(dropped, kept);
}
