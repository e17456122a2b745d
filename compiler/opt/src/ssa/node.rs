//! The nodes of the graph. Each is an operation, and the value that it gives.

use std::rc::Rc;

use jsmelt_abi::Primitive;
use jsmelt_ir::{BinaryOp, Constant, Fast, Op, RuntimeOp, Span, Text, UnaryOp};

use super::{ActivationId, FrameState};
use crate::analysis::types::Type;
use crate::hints::{Hint, Kinds};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    /// This and the next are in no block.
    Constant(Constant),
    Parameter,
    /// Its inputs are the arguments of the jumps to its block.
    Phi,
    /// It has been replaced by its input, and goes when its pass ends.
    Alias,
    /// An operation of the IR, in full. The inputs take the place of its operands.
    Generic(Op),
    /// An operator that runs no script on these inputs. Where it gives a number, the node's type says in what form.
    Unary(UnaryOp),
    Binary(BinaryOp),
    Fast(Fast),
    /// A guard that its input has this truth.
    Check(bool),
    /// It only keeps a frame state at the head of a loop, for the guards that passes put before the loop or around it.
    Checkpoint,
    /// These three end a block.
    Return,
    Throw,
    Deoptimize,
}

/// What a node was made for.
#[derive(Clone)]
pub struct Origin {
    pub activation: ActivationId,
    pub span: Span,
    pub hint: Rc<Hint>,
}

#[derive(Clone)]
pub struct Node {
    pub op: Operation,
    pub inputs: Vec<NodeId>,
    /// What is proved of its value, which also says what Rust type holds it.
    pub ty: Type,
    /// What is only expected of it.
    pub expected: Kinds,
    /// Where a guard goes if it fails. A generic operation has one too, for the guards that may replace it.
    pub state: Option<FrameState>,
    /// In a `try`: where it goes if it throws.
    pub on_throw: Option<FrameState>,
    /// An allocation that only the next frame state needs, and so is made only if that is used.
    pub is_deferred: bool,
    pub origin: Origin,
    /// The script's name for its value.
    pub name: Option<Rc<str>>,
}

impl Operation {
    pub fn primitive(primitive: &'static Primitive, site: Option<&Text>) -> Operation {
        Operation::Fast(Fast::Call(primitive, Vec::from_iter(site.cloned())))
    }

    pub fn is(&self, primitive: &'static Primitive) -> bool {
        matches!(self, Operation::Fast(fast) if fast.primitive().is_some_and(|it| std::ptr::eq(it, primitive)))
    }

    /// The same operation on the same site and field, done by another primitive.
    pub fn with_primitive(&self, other: &'static Primitive) -> Operation {
        let mut op = self.clone();
        if let Operation::Fast(Fast::Call(primitive, _) | Fast::OnField { primitive, .. }) = &mut op {
            *primitive = other;
        }
        op
    }

    pub fn runtime(&self) -> Option<RuntimeOp> {
        if let Operation::Generic(Op::Runtime(operation, _)) = self { Some(*operation) } else { None }
    }

    pub fn is_guard(&self) -> bool {
        match self {
            Operation::Check(_) | Operation::Deoptimize => true,
            Operation::Fast(Fast::FindMethod { .. } | Fast::ExpectMethod { .. } | Fast::Path(_)) => true,
            Operation::Fast(fast) => fast.primitive().is_some_and(|primitive| primitive.can_fail),
            _ => false,
        }
    }
}

impl Node {
    pub fn new(op: Operation, inputs: Vec<NodeId>, ty: Type, origin: Origin) -> Node {
        let expected = Kinds::NONE;
        Node { op, inputs, ty, expected, state: None, on_throw: None, is_deferred: false, origin, name: None }
    }

    pub fn hint(&self) -> &Hint {
        &self.origin.hint
    }

    pub fn states(&self) -> impl Iterator<Item = &FrameState> {
        self.state.iter().chain(&self.on_throw)
    }

    /// Whether it has a frame state that is right for the guards after it too.
    pub fn lends_state(&self) -> bool {
        (self.op.is_guard() || self.op == Operation::Checkpoint)
            && self.state.as_ref().is_some_and(|it| !it.presumes_failure)
    }

    /// Its inputs, and the values of its frame states.
    pub fn uses(&self) -> impl Iterator<Item = NodeId> {
        self.inputs.iter().chain(self.states().flat_map(|state| &state.values)).copied()
    }

    pub fn uses_mut(&mut self) -> impl Iterator<Item = &mut NodeId> {
        let states = self.state.iter_mut().chain(&mut self.on_throw);
        self.inputs.iter_mut().chain(states.flat_map(|state| &mut state.values))
    }

    /// Makes it another operation with the same value, which keeps its frame state only if it is a guard.
    pub fn rewrite(&mut self, op: Operation, inputs: Vec<NodeId>) {
        self.state.take_if(|_| !op.is_guard());
        (self.op, self.inputs, self.on_throw) = (op, inputs, None);
    }
}
