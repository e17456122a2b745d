//! Takes a call apart, and finds the functions that could be inlined at it.

use std::rc::Rc;

use jsmelt_abi::primitives;
use jsmelt_ir::{Constructor, Fast, FunctionRef, Instruction, Op, Operand, RuntimeOp, Statement, Text};

use crate::cost;
use crate::hints::Callee;
use crate::infer::Prediction;
use crate::passes::Context;
use crate::prepare::{Source, contains, has_loop};
use crate::ssa::{ActivationId, Graph, Node, NodeId, Operation};

pub enum Manner {
    Plain,
    /// With the method that is expected to be `Function.prototype.call`.
    ThroughCall(NodeId),
    /// A getter if it has no argument, and otherwise a setter. The callee is yet to be looked up.
    Accessor(Text),
    Construct {
        new_target: NodeId,
    },
}

pub struct Call {
    pub node: NodeId,
    pub manner: Manner,
    pub callee: NodeId,
    pub this: NodeId,
    pub arguments: Vec<NodeId>,
    pub candidates: Vec<Rc<Source>>,
    /// No other callee is expected.
    pub is_closed: bool,
    pub cost: cost::Call,
}

/// Whether the arguments of a `super` are an array that nothing is spread into.
fn is_plain_list(graph: &Graph, list: NodeId) -> bool {
    let appends =
        |node: &Node| matches!(node.op.runtime(), Some(RuntimeOp::Append | RuntimeOp::AppendSpread));
    matches!(graph[list].op, Operation::Generic(Op::Array(_)))
        && !graph.nodes.iter().any(|node| appends(node) && node.inputs[0] == list)
}

/// The manner, the callee, the receiver and the arguments.
fn parts(graph: &Graph, node: NodeId) -> Option<(Manner, NodeId, NodeId, Vec<NodeId>)> {
    let Operation::Generic(op) = &graph[node].op else { return None };
    let inputs = Vec::from_iter(graph[node].inputs.iter().map(|&input| graph.resolve(input)));
    let is_through_call = graph[node].hint().callees.first() == Some(&Callee::Builtin("Function.call"));
    Some(match (op, inputs.as_slice()) {
        (Op::Call { .. }, &[method, callee, this, ref rest @ ..]) if is_through_call => {
            (Manner::ThroughCall(method), callee, this, rest.to_vec())
        }
        (Op::Call { .. }, &[callee, this, ref rest @ ..]) => (Manner::Plain, callee, this, rest.to_vec()),
        (Op::New { .. }, &[callee, ref rest @ ..]) => {
            (Manner::Construct { new_target: callee }, callee, callee, rest.to_vec())
        }
        (Op::Runtime(RuntimeOp::SuperCall, _), &[parent, list, new_target]) if is_plain_list(graph, list) => {
            let arguments = graph[list].inputs.iter().map(|&input| graph.resolve(input)).collect();
            (Manner::Construct { new_target }, parent, parent, arguments)
        }
        (Op::Get { name, .. } | Op::Set { name, .. }, &[object, ref value @ ..]) => {
            (Manner::Accessor(name.clone()), object, object, value.to_vec())
        }
        _ => return None,
    })
}

impl Call {
    pub fn of(graph: &Graph, context: &Context, node: NodeId) -> Option<Call> {
        let (hint, activation) = (graph[node].hint(), &graph[graph[node].origin.activation]);
        let (manner, callee, this, arguments) = parts(graph, node)?;
        let runs = hint.runs_per_call * activation.runs;
        let observed_runs =
            (hint.is_observed && graph.source().is_observed).then(|| runs * graph.source().calls);
        let cost = cost::Call { runs, observed_runs, size: 0, candidates: 0 };
        let mut call =
            Call { node, manner, callee, this, arguments, candidates: Vec::new(), is_closed: false, cost };
        let (functions, is_closed) = call.callees(graph)?;
        if functions.len() > cost::MOST_CANDIDATES || call.arguments.len() > u8::MAX.into() {
            return None;
        }
        let sources = functions.iter().filter_map(|&function| (context.callee)(function));
        call.candidates = sources.filter(|source| call.suits(graph, context, source)).collect();
        call.is_closed = is_closed && call.candidates.len() == functions.len();
        (call.cost.size, call.cost.candidates) =
            (call.candidates.iter().map(|it| it.size).sum(), functions.len());
        (!call.candidates.is_empty()).then_some(call)
    }

    /// The functions that it is expected to reach, and whether it is expected to reach nothing else.
    fn callees(&self, graph: &Graph) -> Option<(Vec<FunctionRef>, bool)> {
        let (hint, callee) = (graph[self.node].hint(), &graph[self.callee]);
        if let (Operation::Generic(Op::Closure { function, .. }), false) =
            (&callee.op, matches!(self.manner, Manner::Accessor(_)))
        {
            let unit = graph[callee.origin.activation].source.reference.unit;
            return Some((vec![FunctionRef { unit, id: *function }], true));
        }
        let expected = &hint.callees[usize::from(matches!(self.manner, Manner::ThroughCall(_)))..];
        if matches!(expected.first()?, Callee::Builtin(_)) {
            return None;
        }
        let closure =
            |callee: &Callee| if let Callee::Closure(function) = callee { Some(*function) } else { None };
        let functions = Vec::from_iter(expected.iter().filter_map(closure));
        if let (Manner::Plain, Some(methods)) = (&self.manner, methods_of(graph, self.this))
            && let own @ [_] =
                Vec::from_iter(functions.iter().copied().filter(|it| methods.contains(it))).as_slice()
        {
            return Some((own.to_vec(), !matches!(&hint.prediction, Prediction::Call(it) if it.is_open)));
        }
        // The flow analysis doubts every name that a built-in has too. These predictions have followed the objects.
        let is_traced = match &hint.prediction {
            Prediction::Accessor { callees, .. } => !callees.is_open,
            Prediction::Call(callees) if !callees.is_open => matches!(
                callee.hint().prediction,
                Prediction::Method { sole: Some(_), .. } | Prediction::Constant
            ),
            _ => false,
        };
        let is_closed = functions.len() == expected.len() || is_traced && !hint.is_observed;
        Some((functions, is_closed))
    }

    fn passes_closure(&self, graph: &Graph) -> bool {
        self.arguments
            .iter()
            .any(|&argument| matches!(graph[argument].op, Operation::Generic(Op::Closure { .. })))
    }

    pub fn weigh(&self, graph: &Graph, context: &Context, callee: &Source) -> cost::Candidate {
        let is_recursion =
            callee.reference == graph.source().reference && callee.size <= cost::LARGEST_RECURSIVE;
        cost::Candidate {
            size: callee.size,
            whole_size: whole_size(context, callee, cost::DEEPEST_WEIGHED).unwrap_or(usize::MAX),
            is_promising: matches!(self.manner, Manner::Construct { .. })
                || is_recursion
                || self.passes_closure(graph),
        }
    }

    fn suits(&self, graph: &Graph, context: &Context, source: &Source) -> bool {
        let callers = |&id: &ActivationId| graph[id].caller.map(|caller| caller.0);
        let stack = Vec::from_iter(std::iter::successors(Some(graph[self.node].origin.activation), callers));
        let recursions = stack.iter().filter(|&&id| graph[id].source.reference == source.reference).count();
        let indexes_arguments = |statement: &Statement| {
            matches!(statement, Statement::Do(Instruction { op: Op::Fast { op: Fast::Argument, operands, .. }, .. })
                if matches!(operands[0], Operand::Local(_)))
        };
        // A loop outweighs its call, but may be where a callback is called.
        stack.len() <= cost::DEEPEST_INLINING
            && recursions <= cost::MOST_RECURSIONS
            && !source.reenters
            && !contains(&source.function.body, indexes_arguments)
            && (source.is_observed || !has_loop(&source.function.body) || self.passes_closure(graph))
            && (!matches!(self.manner, Manner::Construct { .. })
                || can_construct(context, source, cost::DEEPEST_INLINING))
    }
}

/// The size of a function with all the script's functions that it is likely to call.
fn whole_size(context: &Context, source: &Source, depth: usize) -> Option<usize> {
    let (mut calls, depth) = (Vec::new(), depth.checked_sub(1)?);
    Statement::walk(&source.function.body, &mut |statement| {
        if let Statement::Do(Instruction { op: op @ (Op::Call { .. } | Op::New { .. }), site, .. }) =
            statement
        {
            calls.push((matches!(op, Op::New { .. }), source.hint(*site)));
        }
    });
    calls.into_iter().filter(|(_, hint)| hint.runs_per_call > 0.0).try_fold(
        source.size,
        |size, (is_new, hint)| {
            Some(
                size + match *hint.callees.as_slice() {
                    _ if is_new => cost::CONSTRUCTION_SIZE,
                    [Callee::Closure(callee)] | [Callee::Closure(callee), Callee::Unknown] => {
                        whole_size(context, &*(context.callee)(callee)?, depth)?
                    }
                    [Callee::Builtin(_)] | [Callee::Builtin(_), Callee::Unknown] => 0,
                    _ => return None,
                },
            )
        },
    )
}

/// What an object inherits, if it is made here.
fn methods_of(graph: &Graph, object: NodeId) -> Option<&[FunctionRef]> {
    let is_new = graph[object].op.is(&primitives::NEW_THIS)
        || matches!(graph[object].op, Operation::Generic(Op::New { .. }));
    match &graph[object].hint().prediction {
        Prediction::Call(callees) if is_new => Some(&callees.methods),
        _ => None,
    }
}

/// A class that may descend from a built-in keeps its frame, at which an error's trace starts.
fn can_construct(context: &Context, source: &Source, generations: usize) -> bool {
    let calls_unknown_parent = |statement: &Statement| {
        let Statement::Do(Instruction { op: Op::Runtime(RuntimeOp::SuperCall, _), site, .. }) = statement
        else {
            return false;
        };
        let &[Callee::Closure(parent)] = source.hint(*site).callees.as_slice() else { return true };
        generations == 0
            || (context.callee)(parent).is_none_or(|it| !can_construct(context, &it, generations - 1))
    };
    match source.function.constructor {
        Constructor::None => false,
        Constructor::Ordinary | Constructor::BaseClass => true,
        Constructor::DerivedClass => !contains(&source.function.body, calls_unknown_parent),
    }
}
