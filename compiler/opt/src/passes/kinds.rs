//! Works out what each node is expected to hold. A hint covers every caller of its function, and so inlining can
//! improve on it.

use jsmelt_abi::primitives as fast;
use jsmelt_ir::{BinaryOp, Constant, Local, Op, Operand, UnaryOp};

use crate::analysis::types::Type;
use crate::hints::{Callee, Kinds, arithmetic};
use crate::ssa::{BlockId, Cfg, Graph, NodeId, Operation, Terminator};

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
    let is_integer = find_integers(graph, &cfg);
    let is_whole = find_masked_terms(graph, &cfg);
    let keep = |node: NodeId, kinds: Kinds| match (is_integer[node.0 as usize], is_whole[node.0 as usize]) {
        (true, _) => as_integer(kinds),
        (_, true) if kinds.meets(Kinds::DOUBLE | VAGUE) => as_integer(kinds | Kinds::WHOLE),
        _ => kinds,
    };
    for node in (0..graph.nodes.len() as u32).map(NodeId) {
        if graph.as_constant(node).is_none()
            && !(graph[node].op == Operation::Parameter && graph.source().is_observed)
        {
            graph[node].expected = keep(node, graph[node].expected);
        }
    }
    let is_skip = find_skips(graph, &cfg);
    while cfg.order.iter().fold(false, |changed, &block| visit(graph, &cfg, block, &is_skip, &keep) | changed)
    {
    }
}

/// The blocks that only a function on its way back into a loop passes through. What they hand on is never used.
fn find_skips(graph: &Graph, cfg: &Cfg) -> Vec<bool> {
    let mut is_point = Vec::from_iter(graph.nodes.iter().map(|node| node.op.is(&fast::TAKE_REENTRY)));
    let mut is_skip = vec![false; graph.blocks.len()];
    for &block in &cfg.order {
        for (position, phi) in graph[block].phis.iter().enumerate() {
            let inputs = graph.phi_inputs(cfg, block, position);
            is_point[phi.0 as usize] = inputs.iter().any(|input| is_point[input.0 as usize]);
        }
        if let Terminator::Branch(condition, [_, otherwise]) = graph[block].terminator
            && let Operation::Binary(BinaryOp::LessOrEqual)
            | Operation::Generic(Op::Binary(BinaryOp::LessOrEqual, ..)) = graph[condition].op
        {
            is_skip[otherwise.0 as usize] = is_point[graph[condition].inputs[0].0 as usize];
        }
    }
    is_skip
}

/// The flow analysis lets one fraction or one unknown value spoil all that it reaches. So with no profile, what is done
/// with a value counts for more: an index is an integer, as is a counter, and so are the terms that they are sums of.
fn find_integers(graph: &Graph, cfg: &Cfg) -> Vec<bool> {
    let (mut pending, mut terms) = (Vec::new(), vec![Vec::new(); graph.nodes.len()]);
    for &block in &cfg.order {
        for (position, phi) in graph[block].phis.iter().enumerate() {
            terms[phi.0 as usize] = graph.phi_inputs(cfg, block, position);
        }
        for &id in graph[block].body.iter().filter(|&&node| !graph[node].hint().is_observed) {
            let (Operation::Generic(op), inputs) = (&graph[id].op, &graph[id].inputs) else { continue };
            match op {
                Op::GetKeyed { .. } | Op::SetKeyed { .. } if is_indexed(graph, inputs[0], inputs[1]) => {
                    pending.push(inputs[1])
                }
                Op::Call { .. }
                    if matches!(graph[id].hint().callees[..], [Callee::Builtin("String.charCodeAt"), ..]) =>
                {
                    pending.extend(inputs.get(2));
                }
                Op::Unary(UnaryOp::Increment | UnaryOp::Decrement, _) => {
                    let is_local = |&input: &NodeId| {
                        graph[input].op == Operation::Phi && cfg.is_header(home(graph, cfg, input))
                    };
                    pending.extend(inputs.iter().copied().filter(is_local));
                    terms[id.0 as usize].clone_from(inputs);
                }
                Op::Unary(UnaryOp::ToNumeric, _) | Op::Binary(BinaryOp::Add | BinaryOp::Subtract, ..) => {
                    terms[id.0 as usize].clone_from(inputs);
                }
                _ => {}
            }
        }
    }
    let mut is_integer = vec![false; graph.nodes.len()];
    while let Some(node) = pending.pop() {
        let is_divided = matches!(
            graph[node].op,
            Operation::Generic(Op::Binary(BinaryOp::Divide | BinaryOp::Exponent, ..))
        );
        if !is_divided && !std::mem::replace(&mut is_integer[node.0 as usize], true) {
            pending.append(&mut terms[node.0 as usize]);
        }
    }
    is_integer
}

/// Likewise, what is loaded to be added up and then masked or shifted is whole. `| 0` and `>> 0` say nothing, as they are
/// how a fraction is cut off.
fn find_masked_terms(graph: &Graph, cfg: &Cfg) -> Vec<bool> {
    use BinaryOp::{Add, BitAnd, BitXor, ShiftLeft, ShiftRight, ShiftRightUnsigned, Subtract};
    let is_sum = |node: NodeId| matches!(graph[node].op, Operation::Generic(Op::Binary(Add | Subtract, ..)));
    let mut pending = Vec::new();
    for node in cfg.order.iter().flat_map(|&block| &graph[block].body).map(|&id| &graph[id]) {
        if let Operation::Generic(Op::Binary(
            BitAnd | BitXor | ShiftLeft | ShiftRight | ShiftRightUnsigned,
            ..,
        )) = node.op
            && !node.hint().is_observed
            && graph.as_constant(node.inputs[1]) != Some(&Constant::Number(0.0))
        {
            pending.extend(node.inputs.iter().copied().filter(|&input| is_sum(input)));
        }
    }
    let (mut is_seen, mut is_whole) = (vec![false; graph.nodes.len()], vec![false; graph.nodes.len()]);
    while let Some(node) = pending.pop() {
        if is_sum(node) && !std::mem::replace(&mut is_seen[node.0 as usize], true) {
            pending.extend(&graph[node].inputs);
        }
        is_whole[node.0 as usize] = matches!(graph[node].op, Operation::Generic(Op::GetKeyed { .. }))
            && graph[node].expected.meets(Kinds::INT | Kinds::WHOLE);
    }
    is_whole
}

fn home(graph: &Graph, cfg: &Cfg, phi: NodeId) -> BlockId {
    cfg.order.iter().copied().find(|&block| graph[block].phis.contains(&phi)).unwrap_or(BlockId::ENTRY)
}

fn is_indexed(graph: &Graph, object: NodeId, key: NodeId) -> bool {
    let (object, key) =
        (graph[object].hint().kinds | graph[object].expected, graph[key].hint().kinds | graph[key].expected);
    let may_be_name = key.meets(Kinds::STRING) || object.meets(Kinds::OBJECT) && !key.meets(Kinds::NUMERIC);
    object.meets(Kinds::ARRAY | Kinds::TYPED) && !may_be_name
        || key.is_only(Kinds::NUMERIC) && !object.meets(Kinds::OBJECT)
}

/// A value that is seen to be nothing but a fraction is left so.
fn as_integer(kinds: Kinds) -> Kinds {
    match kinds.meets(Kinds::INT | Kinds::WHOLE | VAGUE) && !kinds.meets(Kinds::STRING | Kinds::RARE) {
        true => Kinds::INT | kinds.within(Kinds::WHOLE),
        false => kinds,
    }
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

fn visit(
    graph: &mut Graph,
    cfg: &Cfg,
    block: BlockId,
    is_skip: &[bool],
    keep: &impl Fn(NodeId, Kinds) -> Kinds,
) -> bool {
    let mut changed = false;
    for (position, phi) in graph[block].phis.clone().into_iter().enumerate() {
        for (input, from) in graph.phi_inputs(cfg, block, position).into_iter().zip(cfg.predecessors(block)) {
            // A value that is carried back into a loop came from the other inputs, or from the loop.
            if !is_skip[from.0 as usize] && !graph[input].op.is(&fast::CARRIED) {
                changed |= widen(graph, phi, keep(phi, graph[input].expected));
            }
        }
    }
    for node in graph[block].body.clone() {
        if is_guessed_operator(graph, node) {
            changed |= widen(graph, node, keep(node, of_operator(graph, node)));
        }
    }
    changed
}

fn of_operator(graph: &Graph, node: NodeId) -> Kinds {
    let (inputs, hinted) = (&graph[node].inputs, graph[node].hint().kinds);
    let found = match graph[node].op {
        Operation::Generic(Op::Unary(operator, _)) => arithmetic::unary(operator, graph[inputs[0]].expected),
        Operation::Generic(Op::Binary(operator, ..)) => {
            let operand =
                |input| graph.as_constant(input).map_or(Local(0).into(), |it| Operand::Constant(it.clone()));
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
