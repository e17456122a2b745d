//! Replaces each generic operation with guards and quick primitives, unless the hints say that those would fail.
//!
//! It asks for the form that it needs of every operand. Later passes drop the guards that turn out to be needless.

mod conversions;
mod elements;
mod intrinsics;
mod operators;
mod properties;
mod runtime_ops;
mod zero_sign;

use std::rc::Rc;

use jsmelt_abi::{Primitive, primitives as fast};
use jsmelt_ir::{BinaryOp, Constant, Fast, Op, Text};

use crate::analysis::types::Type;
use crate::hints::{Hint, Kinds};
use crate::infer::Prediction;
use crate::ssa::{BlockId, Cfg, Effects, Graph, NodeId, Operation, fold};

struct Speculator<'a> {
    graph: &'a mut Graph,
    /// These three are by node.
    sees_zero_sign: Vec<bool>,
    is_called: Vec<bool>,
    /// It is predicted to have a layout, or to inherit a method.
    is_instance: Vec<bool>,
    block: BlockId,
    /// The node that is being replaced.
    node: NodeId,
}

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let [mut is_called, mut is_instance] = [(); 2].map(|()| vec![false; graph.nodes.len()]);
    for node in cfg.order.iter().flat_map(|&block| &graph[block].body).map(|&node| &graph[node]) {
        if let Operation::Generic(Op::Call { .. } | Op::Fast { op: Fast::Forward(_), .. })
        | Operation::Fast(Fast::IsClosureOf(_)) = node.op
        {
            is_called[node.inputs[0].0 as usize] = true;
        }
        if let (Operation::Generic(_), Prediction::Field(_) | Prediction::Method { .. }) =
            (&node.op, &node.hint().prediction)
        {
            is_instance[node.inputs[0].0 as usize] = true;
        }
    }
    let sees_zero_sign = zero_sign::find(graph, &cfg);
    let mut speculator =
        Speculator { graph, sees_zero_sign, is_called, is_instance, block: BlockId::ENTRY, node: NodeId(0) };
    cfg.order.iter().for_each(|&block| speculator.block(&cfg, block));
}

impl Speculator<'_> {
    fn block(&mut self, cfg: &Cfg, block: BlockId) {
        self.block = block;
        for position in (0..self.graph[block].phis.len()).filter(|_| !cfg.is_header(block)) {
            let types = self.graph.phi_inputs(cfg, block, position).into_iter().map(|input| self.ty(input));
            let (ty, phi) = (types.fold(Type::Never, Type::join), self.graph[block].phis[position]);
            self.graph[phi].ty = ty;
        }
        for node in std::mem::take(&mut self.graph[block].body) {
            self.node = node;
            match fold(self.graph, node).or_else(|| self.speculate()) {
                Some(result) => {
                    if self.graph[result].expected == Kinds::NONE {
                        self.graph[result].expected = self.graph[node].expected;
                    }
                    self.graph.replace(node, result);
                }
                None => {
                    let needs_state =
                        self.graph[node].op.is_guard() || self.graph[node].op == Operation::Checkpoint;
                    self.graph[node].state.take_if(|_| !needs_state);
                    self.graph[block].body.push(node);
                }
            }
        }
    }

    /// It adds no node unless it gives a result.
    fn speculate(&mut self) -> Option<NodeId> {
        let inputs = self.graph[self.node].inputs.clone();
        let op = match self.graph[self.node].op.clone() {
            Operation::Generic(op) => op,
            Operation::Binary(BinaryOp::StrictEqual) => return self.int_equality(inputs[0], inputs[1]),
            // Each call gets its own wrapper for a primitive, but an object is its own.
            op if op.is(&fast::COERCE_THIS) => {
                let kinds = self.kinds(self.node);
                let is_instance = self.is_instance[self.node.0 as usize] && !kinds.meets(Kinds::NULLISH);
                return match self.hint().is_observed {
                    true => self.expect_object(inputs[0], kinds),
                    false => is_instance.then(|| self.expect_object(inputs[0], Kinds::OBJECT))?,
                };
            }
            _ => return None,
        };
        match op {
            Op::Unary(operator, _) => self.unary(operator, inputs[0]),
            Op::Binary(operator, ..) => self.binary(operator, inputs[0], inputs[1]),
            Op::CheckInitialized { .. } => Some(self.call(&fast::PRESENT, &inputs)),
            Op::Call { .. } => self.intrinsic(inputs[0], inputs[1], &inputs[2..]),
            Op::New { .. } if inputs.len() == 1 && self.is_global(inputs[0], "Array") => {
                self.expect_builtin(inputs[0], "Array");
                Some(self.push(Operation::Generic(Op::Array(Vec::new())), &[], Type::Object))
            }
            _ if self.hint().runs_script => None,
            Op::LoadSlot { .. } if self.hint().constant.is_some() => {
                let value = self.push(Operation::Generic(op), &inputs, Type::Any);
                Some(self.or_constant(value))
            }
            Op::LoadGlobal { name, for_typeof: false } => {
                let value = self.call_at(&fast::GLOBAL, &name, &[]);
                Some(self.or_constant(value))
            }
            Op::StoreGlobal { name, .. } => Some(self.call_at(&fast::SET_GLOBAL, &name, &inputs)),
            Op::Get { name, .. } => {
                let value = self.get(inputs[0], &name);
                Some(self.or_constant(value))
            }
            Op::Set { name, .. } => self.set(inputs[0], &name, inputs[1]),
            Op::GetKeyed { .. } => self.get_element(inputs[0], inputs[1]),
            Op::SetKeyed { .. } => self.set_element(inputs[0], inputs[1], inputs[2]),
            Op::Runtime(operation, _) => self.runtime(operation, &inputs),
            _ => None,
        }
    }

    /// The number that a value is expected to be, behind a guard, or else the value.
    fn or_constant(&mut self, value: NodeId) -> NodeId {
        let Some(number) = self.hint().constant else { return value };
        let constant = self.graph.constant(Constant::Number(number));
        let is_same = self.call(&fast::IS_SAME, &[value, constant]);
        self.check(is_same);
        constant
    }

    fn hint(&self) -> Rc<Hint> {
        self.graph[self.node].origin.hint.clone()
    }

    fn ty(&self, node: NodeId) -> Type {
        self.graph[node].ty
    }

    fn kinds(&self, node: NodeId) -> Kinds {
        Some(self.graph[node].expected).filter(|&kinds| kinds != Kinds::NONE).unwrap_or(Kinds::UNKNOWN)
    }

    fn push(&mut self, op: Operation, inputs: &[NodeId], ty: Type) -> NodeId {
        let node = self.graph.derive(self.node, op, inputs.to_vec(), ty);
        if let Some(folded) = fold(self.graph, node) {
            self.graph.replace(node, folded);
            return folded;
        }
        if Effects::of(self.graph, node).can_throw {
            self.graph[node].on_throw = self.graph[self.node].on_throw.clone();
        }
        self.graph[self.block].body.push(node);
        node
    }

    fn fast(&mut self, op: Fast, inputs: &[NodeId]) -> NodeId {
        let ty = Type::of_fast(&op);
        self.push(Operation::Fast(op), inputs, ty)
    }

    fn call(&mut self, primitive: &'static Primitive, inputs: &[NodeId]) -> NodeId {
        self.fast(Fast::Call(primitive, Vec::new()), inputs)
    }

    /// The same, for a primitive that has a site.
    fn call_at(&mut self, primitive: &'static Primitive, name: &Text, inputs: &[NodeId]) -> NodeId {
        self.fast(Fast::Call(primitive, vec![name.clone()]), inputs)
    }

    /// The same, where more is known of the result than its Rust type.
    fn call_for(&mut self, ty: Type, primitive: &'static Primitive, inputs: &[NodeId]) -> NodeId {
        self.push(Operation::primitive(primitive, None), inputs, ty)
    }

    fn is_global(&self, value: NodeId, name: &str) -> bool {
        matches!(&self.graph[value].op, op @ Operation::Fast(Fast::Call(_, names)) if op.is(&fast::GLOBAL) && names[0].is(name))
    }

    fn expect_builtin(&mut self, callee: NodeId, name: &str) {
        let is_builtin = self.call_at(&fast::IS_BUILTIN, &name.into(), &[callee]);
        self.check(is_builtin);
    }

    fn not(&mut self, value: NodeId) -> NodeId {
        self.push(Operation::Unary(jsmelt_ir::UnaryOp::Not), &[value], Type::Bool)
    }

    fn check(&mut self, condition: NodeId) {
        self.push(Operation::Check(true), &[condition], Type::Any);
    }
}
