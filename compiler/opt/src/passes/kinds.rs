//! Works out what each node is expected to hold. A hint covers every caller of its function, and so inlining can
//! improve on it.

use jsmelt_ir::{Local, Op, Operand};

use crate::analysis::types::Type;
use crate::hints::{Kinds, arithmetic};
use crate::ssa::{BlockId, Cfg, Graph, NodeId, Operation};

const VAGUE: Kinds = Kinds(Kinds::UNKNOWN.0 | Kinds::NUMBER.0);

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for &block in &cfg.order {
        for node in graph[block].phis.clone() {
            graph[node].expected = Kinds::NONE;
        }
        for node in graph[block].body.clone() {
            graph[node].expected = match graph[node].ty {
                _ if is_guessed_operator(graph, node) => Kinds::NONE,
                Type::Bool => Kinds::BOOL,
                Type::String => Kinds::STRING,
                _ if graph[node].expected == Kinds::NONE => Kinds::UNKNOWN,
                _ => graph[node].expected,
            };
        }
    }
    for parameter in graph.parameters.clone() {
        if graph[parameter].expected == Kinds::NONE {
            graph[parameter].expected = Kinds::UNKNOWN;
        }
    }
    while cfg.order.iter().fold(false, |changed, &block| visit(graph, &cfg, block) | changed) {}
}

fn is_guessed_operator(graph: &Graph, node: NodeId) -> bool {
    matches!(graph[node].op, Operation::Generic(Op::Unary(..) | Op::Binary(..)))
        && (!graph[node].hint().is_observed || graph[node].hint().kinds.meets(VAGUE))
}

fn widen(graph: &mut Graph, node: NodeId, kinds: Kinds) -> bool {
    let old = graph[node].expected;
    graph[node].expected |= kinds;
    graph[node].expected != old
}

fn visit(graph: &mut Graph, cfg: &Cfg, block: BlockId) -> bool {
    let mut changed = false;
    for (position, phi) in graph[block].phis.clone().into_iter().enumerate() {
        for input in graph.phi_inputs(cfg, block, position) {
            changed |= widen(graph, phi, graph[input].expected);
        }
    }
    for node in graph[block].body.clone() {
        if is_guessed_operator(graph, node) {
            changed |= widen(graph, node, of_operator(graph, node));
        }
    }
    changed
}

fn of_operator(graph: &Graph, node: NodeId) -> Kinds {
    let (inputs, hinted) = (&graph[node].inputs, graph[node].hint().kinds);
    let found = match graph[node].op {
        Operation::Generic(Op::Unary(operator, _)) => arithmetic::unary(operator, graph[inputs[0]].expected),
        Operation::Generic(Op::Binary(operator, ..)) => {
            let operand = |input| graph.as_constant(input).map_or(Local(0).into(), |it| Operand::Constant(it.clone()));
            let (left, right) = (inputs[0], inputs[1]);
            // Only the hint knows whether a sum or a product goes back into its operand.
            let accumulates = graph[left].op == Operation::Phi && hinted.meets(Kinds::WHOLE | Kinds::DOUBLE);
            let kinds = [graph[left].expected, graph[right].expected];
            arithmetic::binary(operator, [&operand(left), &operand(right)], kinds, accumulates)
        }
        _ => hinted,
    };
    // An annotation may have told the hint more than the caller knows.
    if found.meets(VAGUE) && hinted != Kinds::NONE && !hinted.meets(VAGUE) { hinted } else { found }
}
