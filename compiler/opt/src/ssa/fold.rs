//! Simplifies one node by what is proved of its inputs.

use jsmelt_abi::{Primitive, TYPE_NAMES, primitives as fast};
use jsmelt_ir::{BinaryOp, Constant, Fast, FunctionRef, Op, RuntimeOp, UnaryOp};

use super::{Graph, NodeId, Operation};
use crate::analysis::types::{INT32, Type, WHOLE};

/// ToBoolean, if that is known.
pub fn truth(graph: &Graph, node: NodeId) -> Option<bool> {
    match graph.as_constant(node) {
        Some(Constant::Bool(truth)) => Some(*truth),
        Some(Constant::Number(number)) => Some(number.abs() > 0.0),
        Some(Constant::String(text)) => Some(!text.units().is_empty()),
        Some(Constant::Undefined | Constant::Null | Constant::Empty) => Some(false),
        None => (graph[node].ty == Type::Object).then_some(true),
    }
}

/// Gives another node with the same value, if there is one. Otherwise it may make this one cheaper.
pub fn fold(graph: &mut Graph, id: NodeId) -> Option<NodeId> {
    graph.resolve_inputs(id);
    let &first = graph[id].inputs.first()?;
    match graph[id].op.clone() {
        Operation::Unary(operator) => unary(graph, operator, first).map(|outcome| graph.bool(outcome)),
        Operation::Binary(operator) => binary(graph, id, operator),
        Operation::Check(wanted) => check(graph, id, wanted),
        Operation::Fast(Fast::IsClosureOf(function)) => {
            closure_function(graph, first).map(|made| graph.bool(made == function))
        }
        Operation::Fast(Fast::Call(primitive, _)) => primitive_call(graph, id, primitive, first),
        Operation::Generic(op) => generic(graph, id, &op, first),
        _ => None,
    }
}

/// The function that a node makes a closure of.
fn closure_function(graph: &Graph, node: NodeId) -> Option<FunctionRef> {
    let Operation::Generic(Op::Closure { function, .. }) = graph[node].op else { return None };
    Some(FunctionRef { unit: graph[graph[node].origin.activation].source.reference.unit, id: function })
}

/// Whether it is proved to be a script's value, other than `undefined` and `null`.
fn is_substantial(ty: Type) -> bool {
    ty.is_number() || matches!(ty, Type::Bool | Type::String | Type::Object)
}

fn is_present(graph: &Graph, node: NodeId) -> bool {
    match &graph[node].op {
        Operation::Constant(constant) => *constant != Constant::Empty,
        Operation::Parameter => true,
        _ => is_substantial(graph[node].ty),
    }
}

fn unary(graph: &Graph, operator: UnaryOp, input: NodeId) -> Option<bool> {
    let (ty, constant) = (graph[input].ty, graph.as_constant(input));
    let is_known = is_substantial(ty) || constant.is_some();
    match operator {
        UnaryOp::Not => truth(graph, input).map(|truth| !truth),
        UnaryOp::IsNullish => {
            is_known.then_some(matches!(constant, Some(Constant::Undefined | Constant::Null)))
        }
        UnaryOp::IsObject => is_known.then_some(ty == Type::Object),
        UnaryOp::IsEmpty => is_known.then_some(constant == Some(&Constant::Empty)),
        _ => None,
    }
}

fn binary(graph: &mut Graph, id: NodeId, operator: BinaryOp) -> Option<NodeId> {
    use BinaryOp::*;
    let [left, right] = [graph[id].inputs[0], graph[id].inputs[1]];
    if let Some((left, right)) = graph.as_int(left).zip(graph.as_int(right)) {
        return on_ints(operator, left, right).map(|constant| graph.constant(constant));
    }
    match operator {
        BitOr if graph.as_int(right) == Some(0) && fits(graph[left].ty, Type::Integer(INT32)) => Some(left),
        StrictEqual => {
            strict_equality(graph, id, left, right).or_else(|| strict_equality(graph, id, right, left))
        }
        _ => None,
    }
}

fn on_ints(operator: BinaryOp, left: i32, right: i32) -> Option<Constant> {
    let number = |int: i32| Constant::Number(int.into());
    Some(match operator {
        BinaryOp::Add => Constant::Number(f64::from(left) + f64::from(right)),
        BinaryOp::Subtract => Constant::Number(f64::from(left) - f64::from(right)),
        BinaryOp::BitAnd => number(left & right),
        BinaryOp::BitOr => number(left | right),
        BinaryOp::BitXor => number(left ^ right),
        BinaryOp::ShiftLeft => number(left << (right & 31)),
        BinaryOp::ShiftRight => number(left >> (right & 31)),
        BinaryOp::Less => Constant::Bool(left < right),
        BinaryOp::LessOrEqual => Constant::Bool(left <= right),
        BinaryOp::Greater => Constant::Bool(left > right),
        BinaryOp::GreaterOrEqual => Constant::Bool(left >= right),
        BinaryOp::StrictEqual => Constant::Bool(left == right),
        _ => return None,
    })
}

/// What `left` tells about the comparison.
fn strict_equality(graph: &mut Graph, id: NodeId, left: NodeId, right: NodeId) -> Option<NodeId> {
    if !matches!(graph[id].op, Operation::Binary(_)) {
        return None;
    }
    let (ty, other) = (graph[left].ty, graph[right].ty);
    if let Some((left, right)) = graph.as_constant(left).zip(graph.as_constant(right)) {
        let outcome = left == right;
        return Some(graph.bool(outcome));
    }
    let is_oddity = graph.as_constant(left).is_some() && ty == Type::Any;
    let differ = is_substantial(ty) && ty != other && !(ty.is_number() && other.is_number());
    if is_substantial(other) && (is_oddity || differ) {
        return Some(graph.bool(false));
    }
    let (primitive, inputs) = match graph.as_text(left) {
        Some(text) if graph[right].op == Operation::Unary(UnaryOp::TypeOf) => {
            let position = TYPE_NAMES.iter().position(|name| text.is(name))?;
            (&fast::HAS_TYPE, vec![graph.resolve(graph[right].inputs[0]), graph.int(position as i32)])
        }
        Some(_) => (&fast::IS_TEXT, vec![right, left]),
        _ if ty == Type::Object || is_oddity || ty == Type::Bool && other != Type::Bool => {
            (&fast::IS_SAME, vec![left, right])
        }
        _ if fits(ty, Type::Integer(INT32)) && !other.repr().is_number() => {
            (&fast::IS_INT, vec![right, left])
        }
        _ => return None,
    };
    graph[id].rewrite(Operation::primitive(primitive, None), inputs);
    fold(graph, id)
}

fn check(graph: &mut Graph, id: NodeId, wanted: bool) -> Option<NodeId> {
    let input = graph[id].inputs[0];
    if graph[input].op == Operation::Unary(UnaryOp::Not) {
        let negated = graph[input].inputs.clone();
        graph[id].rewrite(Operation::Check(!wanted), negated);
        return fold(graph, id);
    }
    (truth(graph, input) == Some(wanted)).then(|| graph.undefined())
}

/// Whether each value of one type is also of another.
fn fits(ty: Type, wanted: Type) -> bool {
    match (ty, wanted) {
        (Type::Integer(range), Type::Integer(wanted)) => wanted.contains(range),
        _ => ty == wanted,
    }
}

fn primitive_call(
    graph: &mut Graph,
    id: NodeId,
    primitive: &'static Primitive,
    input: NodeId,
) -> Option<NodeId> {
    let (ty, is) =
        (graph[input].ty, |others: &[&Primitive]| others.iter().any(|it| std::ptr::eq(*it, primitive)));
    let (is_int, is_unboxed) = (fits(ty, Type::Integer(INT32)), ty.repr().is_number());
    let is_needless = is(&[&fast::INT, &fast::NARROW, &fast::INT_OF, &fast::TRUNCATE, &fast::TRUNCATE_WIDE])
        && is_int
        || is(&[&fast::WHOLE, &fast::BOUND, &fast::WHOLE_OF]) && fits(ty, Type::Integer(WHOLE))
        || is(&[&fast::FLOAT, &fast::TO_FLOAT]) && is_unboxed
        || is(&[&fast::NUMBER, &fast::TO_NUMBER]) && ty.is_number()
        || is(&[&fast::STRING]) && ty == Type::String
        || is(&[&fast::BOOLEAN]) && ty == Type::Bool
        || is(&[&fast::OBJECT, &fast::COERCE_THIS]) && ty == Type::Object
        || is(&[&fast::PRIMITIVE]) && (!ty.may_be_object() || graph.as_constant(input).is_some())
        || is(&[&fast::PRESENT]) && is_present(graph, input);
    if is_needless {
        return Some(input);
    }
    let cheaper = match ty {
        _ if is(&[&fast::SCOPE_OF]) => return closure_function(graph, input).map(|_| graph[input].inputs[0]),
        _ if is(&[&fast::IS_TEXT])
            && let Some(text) = graph.as_text(input) =>
        {
            let is_same = graph.as_text(graph[id].inputs[1]) == Some(text);
            return Some(graph.bool(is_same));
        }
        _ if is(&[&fast::HAS_TYPE]) => return has_type(graph, id, ty),
        _ if is(&[&fast::IS_SAME]) && graph[id].inputs[1] == input => return Some(graph.bool(true)),
        Type::Integer(_) | Type::Float if is(&[&fast::IS_INT, &fast::EQUALS_INT]) => {
            Operation::Binary(BinaryOp::StrictEqual)
        }
        Type::Integer(_) if is(&[&fast::INT]) => Operation::primitive(&fast::NARROW, None),
        Type::Integer(_) if is(&[&fast::WHOLE]) => Operation::primitive(&fast::BOUND, None),
        Type::Float if is(&[&fast::INT]) => Operation::primitive(&fast::INT_OF, None),
        Type::Float if is(&[&fast::WHOLE]) => Operation::primitive(&fast::WHOLE_OF, None),
        _ if is(&[&fast::TRUNCATE, &fast::TRUNCATE_WIDE]) && is_unboxed => {
            let zero = graph.int(0);
            graph[id].rewrite(Operation::Binary(BinaryOp::BitOr), vec![input, zero]);
            return None;
        }
        _ => return None,
    };
    let inputs = graph[id].inputs.clone();
    graph[id].rewrite(cheaper, inputs);
    None
}

fn has_type(graph: &mut Graph, id: NodeId, ty: Type) -> Option<NodeId> {
    let actual = match ty {
        Type::Bool => "boolean",
        Type::String => "string",
        _ if ty.is_number() => "number",
        _ if graph.as_constant(graph[id].inputs[0]) == Some(&Constant::Undefined) => "undefined",
        _ => return None,
    };
    let wanted = TYPE_NAMES[graph.as_int(graph[id].inputs[1])? as usize];
    Some(graph.bool(actual == wanted))
}

fn generic(graph: &mut Graph, id: NodeId, op: &Op, first: NodeId) -> Option<NodeId> {
    let ty = graph[first].ty;
    match op {
        Op::CheckInitialized { .. } => is_present(graph, first).then_some(first),
        Op::Unary(UnaryOp::ToNumber | UnaryOp::ToNumeric, _) => ty.is_number().then_some(first),
        Op::Runtime(RuntimeOp::ToString, _) => (ty == Type::String).then_some(first),
        Op::Runtime(RuntimeOp::RequireDestructurable, _) => is_substantial(ty).then_some(first),
        Op::Runtime(RuntimeOp::DerivedResult, _) => {
            let this = graph[id].inputs[1];
            (graph.as_constant(first) == Some(&Constant::Undefined) && graph[this].ty == Type::Object)
                .then_some(this)
        }
        Op::ParentScope(_) => {
            matches!(graph[first].op, Operation::Generic(Op::NewScope { .. })).then(|| graph[first].inputs[0])
        }
        Op::Binary(operator, ..) => {
            let (left, right) = graph.as_int(first).zip(graph.as_int(graph[id].inputs[1]))?;
            on_ints(*operator, left, right).map(|constant| graph.constant(constant))
        }
        _ => None,
    }
}
