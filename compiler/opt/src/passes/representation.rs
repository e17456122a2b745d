//! Chooses the Rust type of each phi: unboxed if all its inputs are. A loop's phi is also unboxed if only some are,
//! and the rest are expected to be numbers; those are then guarded on their way in.

use jsmelt_abi::primitives as fast;

use super::simplify;
use crate::analysis::types::{INT32, Type, WHOLE};
use crate::hints::Kinds;
use crate::ssa::{BlockId, Cfg, Graph, Node, NodeId, Operation};

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let phis_of =
        |&block: &BlockId| graph[block].phis.iter().enumerate().map(move |(at, &phi)| (block, at, phi));
    let phis = Vec::from_iter(cfg.order.iter().flat_map(phis_of));
    phis.iter().for_each(|&(.., phi)| graph[phi].ty = Type::Never);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &(block, position, phi) in &phis {
            let ty = graph[phi].ty.join(joined(
                graph,
                phi,
                &graph.phi_inputs(&cfg, block, position),
                cfg.is_header(block) && !graph[block].is_resumed,
            ));
            changed |= std::mem::replace(&mut graph[phi].ty, ty) != ty;
        }
    }
    for &(block, position, phi) in &phis {
        cfg.predecessors(block).iter().for_each(|&from| guard_edge(graph, from, block, position, phi));
    }
    simplify::run(graph);
}

fn expected_type(kinds: Kinds) -> Option<Type> {
    Some(match kinds {
        Kinds::INT => Type::Integer(INT32),
        _ if kinds.is_only(Kinds::INT | Kinds::WHOLE) => Type::Integer(WHOLE),
        _ if kinds.is_only(Kinds::NUMERIC) && kinds.meets(Kinds::DOUBLE) => Type::Float,
        _ => return None,
    })
}

fn joined(graph: &Graph, phi: NodeId, inputs: &[NodeId], may_guard: bool) -> Type {
    let is_boxed = |input: NodeId| {
        matches!(graph[input].ty, Type::Any | Type::Number) && graph.as_constant(input).is_none()
    };
    let has_unboxed = inputs.iter().any(|&it| graph[it].ty.repr().is_number() || graph[it].ty == Type::Never);
    let guarded = expected_type(graph[phi].expected).filter(|_| may_guard && has_unboxed);
    let type_of = |&input: &NodeId| guarded.filter(|_| is_boxed(input)).unwrap_or(graph[input].ty);
    inputs.iter().map(type_of).fold(Type::Never, Type::join)
}

fn guard_edge(graph: &mut Graph, from: BlockId, header: BlockId, position: usize, phi: NodeId) {
    let (value, expected) = (graph[from].arguments()[position], expected_type(graph[phi].expected));
    let (primitive, ty) = match (graph[phi].ty, expected) {
        _ if graph[value].ty.repr().is_number() => return,
        (Type::Float, _) => (&fast::FLOAT, Type::Float),
        (Type::Integer(_), Some(Type::Integer(INT32))) => (&fast::INT, Type::Integer(INT32)),
        (Type::Integer(_), _) => (&fast::WHOLE, Type::Integer(WHOLE)),
        _ => return,
    };
    let state = graph.state_on_edge(from, header);
    let guard = Node::new(Operation::primitive(primitive, None), vec![value], ty, graph.root_origin());
    let guard = graph.add(Node { state, name: graph[phi].name.clone(), ..guard });
    graph[from].body.push(guard);
    graph[from].arguments()[position] = guard;
}
