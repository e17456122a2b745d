//! Copies callees into their caller, behind a test of which function is being called. The calls that gain most for
//! their size go first.

mod calls;

use std::rc::Rc;

use calls::{Call, Manner};
use jsmelt_abi::primitives;
use jsmelt_ir::{Constructor, Fast, UnaryOp};

use super::Context;
use crate::analysis::types::Type;
use crate::hints::{Callee, Hint, Kinds};
use crate::infer::Prediction;
use crate::prepare::Source;
use crate::ssa::{
    Activation, ActivationId, BlockId, Graph, Invocation, NodeId, Operation, Terminator, build_inlined, fold,
    truth,
};

/// One call, while its place is filled.
struct Expansion<'a> {
    graph: &'a mut Graph,
    call: &'a Call,
    /// Where the next test goes, unless one is sure to have passed.
    block: Option<BlockId>,
    results: Vec<(BlockId, NodeId)>,
}

pub fn run(graph: &mut Graph, context: &Context) {
    let (mut pending, mut growth) = (Vec::<Call>::new(), 0);
    let mut nodes = Vec::from_iter(graph.blocks.iter().flat_map(|block| block.body.iter().copied()));
    loop {
        pending.extend(nodes.drain(..).filter_map(|node| Call::of(graph, context, node)));
        let by_benefit =
            |&a: &usize, &b: &usize| pending[a].cost.benefit().total_cmp(&pending[b].cost.benefit());
        let Some(best) = (0..pending.len()).rev().max_by(by_benefit) else { return };
        // What has been inlined since may have told more about it.
        let Some(mut call) = Call::of(graph, context, pending.remove(best).node) else { continue };
        let candidates = call.candidates.len();
        for callee in std::mem::take(&mut call.candidates) {
            if call.cost.affords(call.weigh(graph, context, &callee), growth, context.workload) {
                growth += callee.size;
                call.candidates.push(callee);
            }
        }
        call.is_closed &= call.candidates.len() == candidates;
        if !call.candidates.is_empty() {
            let first_new = graph.nodes.len() as u32;
            expand(graph, &call);
            nodes.extend((first_new..graph.nodes.len() as u32).map(NodeId));
        }
    }
}

fn expand(graph: &mut Graph, call: &Call) {
    let mut places = (0..).map(BlockId).zip(&graph.blocks);
    let found = places.find_map(|(id, block)| Some((id, block.body.iter().position(|&it| it == call.node)?)));
    let ((head, position), tail) = (found.expect("a call is in a block"), graph.new_block());
    graph[tail].body = graph[head].body.split_off(position + 1);
    graph[tail].terminator = std::mem::take(&mut graph[head].terminator);
    graph[head].body.pop();

    let mut expansion = Expansion { graph, call, block: Some(head), results: Vec::new() };
    let callee = expansion.find_callee();
    for (position, source) in call.candidates.iter().enumerate() {
        let is_last = call.is_closed && position + 1 == call.candidates.len();
        if let Some(arm) = expansion.test(callee, source, is_last) {
            expansion.copy(callee, source.clone(), arm);
        }
    }
    let Expansion { block: rest, mut results, .. } = expansion;
    results.extend(rest.map(|block| (block, fall_back(graph, call, block))));
    let result = match results[..] {
        [] => graph.undefined(),
        [(block, result)] => {
            graph[block].terminator = Terminator::Jump(tail, Vec::new());
            result
        }
        _ => {
            results
                .iter()
                .for_each(|&(block, value)| graph[block].terminator = Terminator::Jump(tail, vec![value]));
            let are_objects = results.iter().all(|&(_, value)| graph[value].ty == Type::Object);
            let (ty, expected) =
                (if are_objects { Type::Object } else { Type::Any }, graph[call.node].expected);
            let phi = graph.new_phi(tail, ty, None);
            graph[phi].expected = expected;
            phi
        }
    };
    graph.replace(call.node, result);
}

/// The call as it was, for the callees that are not inlined.
fn fall_back(graph: &mut Graph, call: &Call, block: BlockId) -> NodeId {
    let mut rest = graph[call.node].clone();
    let mut hint = Hint { callees: vec![Callee::Unknown], ..rest.hint().clone() };
    if let Prediction::Call(callees) | Prediction::Accessor { callees, .. } = &mut hint.prediction {
        callees.functions.retain(|&function| call.candidates.iter().all(|it| it.reference != function));
    }
    rest.origin.hint = Rc::new(hint);
    let rest = graph.add(rest);
    graph[block].body.push(rest);
    rest
}

impl Expansion<'_> {
    fn push(&mut self, block: BlockId, op: Operation, inputs: Vec<NodeId>, ty: Type) -> NodeId {
        let node = self.graph.derive(self.call.node, op, inputs, ty);
        if let Some(folded) = fold(self.graph, node) {
            self.graph.replace(node, folded);
            return folded;
        }
        self.graph[block].body.push(node);
        node
    }

    fn find_callee(&mut self) -> NodeId {
        let (Some(block), callee) = (self.block, self.call.callee) else {
            unreachable!("nothing is tested yet")
        };
        match &self.call.manner {
            Manner::Plain | Manner::Construct { .. } => callee,
            &Manner::ThroughCall(method) => {
                let test = Operation::primitive(&primitives::IS_BUILTIN, Some(&"Function.call".into()));
                let is_call = self.push(block, test, vec![method], Type::Bool);
                self.push(block, Operation::Check(true), vec![is_call], Type::Any);
                callee
            }
            Manner::Accessor(name) => {
                let inputs = vec![self.call.this, self.graph.int(self.call.arguments.len() as i32)];
                self.push(block, Operation::primitive(&primitives::ACCESSOR, Some(name)), inputs, Type::Any)
            }
        }
    }

    /// Gives the block in which the callee is this function.
    fn test(&mut self, callee: NodeId, source: &Source, is_last: bool) -> Option<BlockId> {
        let block = self.block?;
        let holds =
            self.push(block, Operation::Fast(Fast::IsClosureOf(source.reference)), vec![callee], Type::Bool);
        if is_last || truth(self.graph, holds) == Some(true) {
            self.push(block, Operation::Check(true), vec![holds], Type::Any);
            return self.block.take();
        }
        let [then, otherwise] = self.branch(block, holds);
        self.block = Some(otherwise);
        Some(then)
    }

    fn branch(&mut self, block: BlockId, condition: NodeId) -> [BlockId; 2] {
        let arms = [(); 2].map(|()| self.graph.new_block());
        self.graph[block].terminator = Terminator::Branch(condition, arms);
        arms
    }

    fn new_receiver(&mut self, block: BlockId, new_target: NodeId) -> NodeId {
        let read = Operation::primitive(&primitives::HEIR_PROTOTYPE, Some(&"prototype".into()));
        let prototype = self.push(block, read, vec![new_target], Type::Any);
        let this = self.push(
            block,
            Operation::primitive(&primitives::NEW_THIS, None),
            vec![prototype],
            Type::Object,
        );
        [prototype, this].into_iter().for_each(|node| self.graph[node].expected = Kinds::OBJECT);
        this
    }

    fn copy(&mut self, callee: NodeId, source: Rc<Source>, block: BlockId) {
        let (call, undefined) = (self.call, self.graph.undefined());
        let (this, new_target, constructs) = match call.manner {
            Manner::Construct { new_target } if source.function.constructor == Constructor::DerivedClass => {
                (undefined, new_target, false)
            }
            Manner::Construct { new_target } => (self.new_receiver(block, new_target), new_target, true),
            _ => (call.this, undefined, false),
        };
        let node = &self.graph[call.node];
        let (caller, span) = (node.origin.activation, node.origin.span);
        let state = node.state.as_ref().expect("a call has a state").during_call(&self.graph[caller].source);
        let (arguments, on_throw) = (call.arguments.clone(), node.on_throw.clone());
        let activation = ActivationId(self.graph.activations.len() as u32);
        self.graph.activations.push(Activation {
            caller: Some((caller, span)),
            arguments: if source.takes_more { arguments.len() as u8 } else { 0 },
            constructs,
            runs: call.cost.runs / call.cost.candidates as f64,
            source,
        });
        let invocation = Invocation { callee, this, new_target, arguments, state, on_throw };
        for (block, result) in build_inlined(self.graph, activation, &invocation, block) {
            if !constructs {
                self.results.push((block, result));
                continue;
            }
            let is_object = self.push(block, Operation::Unary(UnaryOp::IsObject), vec![result], Type::Bool);
            match truth(self.graph, is_object) {
                Some(is_object) => self.results.push((block, if is_object { result } else { this })),
                None => {
                    let arms = self.branch(block, is_object);
                    self.results.extend(arms.into_iter().zip([result, this]));
                }
            }
        }
    }
}
