//! The nodes for one instruction.

use std::rc::Rc;

use jsmelt_abi::primitives;
use jsmelt_ir::{
    BinaryOp, Constant, Fast, Instruction, Local, Op, Operand, Role, RuntimeOp, Span, UnaryOp, ValueKind,
};

use super::{Builder, Invocation, Path};
use crate::analysis::types::{INT32, Type};
use crate::hints::Kinds;
use crate::ssa::{Node, NodeId, Operation, Terminator};

fn always_fails(op: &Op) -> bool {
    match op {
        Op::Runtime(RuntimeOp::Dialect(operation), _) => operation.role == Role::Fails,
        _ => matches!(op, Op::Runtime(RuntimeOp::ThrowTypeError | RuntimeOp::ThrowReferenceError, _)),
    }
}

impl Builder<'_> {
    pub(super) fn instruction(&mut self, instruction: &Instruction) {
        let &Instruction { target, ref op, site, span } = instruction;
        self.last_site = site;
        if site == self.source.entry && self.call.is_none() {
            let state = self.state_before(site);
            self.effect(
                Operation::primitive(&primitives::ADMIT, Some(&self.source.debt)),
                Vec::new(),
                Some(state),
            );
        }
        if self.source.hint(site).never_runs || always_fails(op) {
            let state = self.state_before(site);
            self.effect(Operation::Deoptimize, Vec::new(), Some(state));
            return self.path = None;
        }
        let inputs = Vec::from_iter(op.operands().into_iter().map(|operand| self.value(operand)));
        if let Op::Fast { op: Fast::Steer, .. } = op {
            return self.steer(target, &inputs);
        }
        let passed = self.call.and_then(|call| self.passed(call, op, &inputs, span));
        let value = passed.unwrap_or_else(|| self.operation(op, inputs, span));
        if let Some(target) = target {
            self.path().locals[target.index()] = value;
            if self.graph[value].name.is_none() && self.graph.as_constant(value).is_none() {
                self.graph[value].name =
                    self.source.function.locals[target.index()].name.as_deref().map(Rc::from);
            }
        }
    }

    /// A function that can be entered at its loops skips forward in both versions.
    fn steer(&mut self, target: Option<Local>, inputs: &[NodeId]) {
        let (&[resume, last, condition], Some(target), span) = (inputs, target, self.source.function.span)
        else {
            return;
        };
        let is_in_arm =
            self.pure(Operation::Binary(BinaryOp::LessOrEqual), vec![resume, last], Type::Bool, span);
        let Some(Path { block, locals }) = self.path.take() else { return };
        let arms = [(); 2].map(|()| self.graph.new_block());
        self.graph[block].terminator = Terminator::Branch(resume, arms);
        let paths = arms.into_iter().zip([is_in_arm, condition]).map(|(block, value)| {
            let mut locals = locals.clone();
            locals[target.index()] = value;
            Path { block, locals }
        });
        self.merge(paths.collect());
    }

    fn pure(&mut self, op: Operation, inputs: Vec<NodeId>, ty: Type, span: Span) -> NodeId {
        self.push(Node::new(op, inputs, ty, self.origin(span)))
    }

    fn operation(&mut self, op: &Op, inputs: Vec<NodeId>, span: Span) -> NodeId {
        use UnaryOp::{IsEmpty, IsNullish, IsObject, Not, TypeOf};
        let (operation, ty) = match *op {
            Op::Copy(_) => return inputs[0],
            Op::Unary(operator @ (Not | IsNullish | IsObject | IsEmpty | TypeOf), _) => {
                (Operation::Unary(operator), self.graph.rules.unary(operator, Type::Any))
            }
            Op::Binary(operator, ..) if let Some(outcome) = self.equality(operator, &inputs, span) => {
                return outcome;
            }
            // Only the generic version looks for a way back.
            Op::Fast { op: Fast::Call(primitive, _), .. } if *primitive == primitives::IS_DUE => {
                return self.graph.bool(false);
            }
            Op::Fast { op: ref fast @ (Fast::Call(..) | Fast::IsClosureOf(_)), .. } => {
                let creates = fast.primitive().is_some_and(|primitive| primitive.creates);
                (Operation::Fast(fast.clone()), if creates { Type::Object } else { Type::of_fast(fast) })
            }
            _ => (Operation::Generic(op.clone()), self.generic_type(op, &inputs)),
        };
        let (state, expected) =
            (Some(self.state_before(self.last_site)), self.source.hint(self.last_site).kinds);
        let is_assumed = self.is_assumed(op, &inputs);
        let node = self.push(Node {
            state: state.clone(),
            expected,
            ..Node::new(operation, inputs, ty, self.origin(span))
        });
        if is_assumed {
            self.effect(Operation::Check(true), vec![node], state);
            return self.graph.bool(true);
        }
        node
    }

    /// Whether a test is so sure to pass that the other way is best not built.
    fn is_assumed(&self, op: &Op, inputs: &[NodeId]) -> bool {
        match op {
            Op::Fast { op: Fast::Call(primitive, names), .. } if **primitive == primitives::IS_BUILTIN => {
                names.iter().any(|name| name.is("Function.apply"))
            }
            Op::Runtime(RuntimeOp::IteratesByIndex, _) => self.graph[inputs[0]].expected.iterates_by_index(),
            _ => false,
        }
    }

    /// What is proved of an operation, whatever its operands are.
    fn generic_type(&self, op: &Op, inputs: &[NodeId]) -> Type {
        match op {
            Op::Object(_) | Op::Array(_) | Op::Closure { .. } | Op::New { .. } => Type::Object,
            Op::RestArguments(_)
            | Op::Arguments { .. }
            | Op::Runtime(RuntimeOp::SuperCall | RuntimeOp::NewCopy, _) => Type::Object,
            // The form of a number is left to speculation.
            Op::Binary(operator, ..) => {
                match self.graph.rules.binary(*operator, self.graph[inputs[0]].ty, self.graph[inputs[1]].ty) {
                    proven @ (Type::Bool | Type::String) => proven,
                    _ => Type::Any,
                }
            }
            Op::Runtime(operation, _) => match operation.result() {
                ValueKind::Any => Type::Any,
                ValueKind::Bool => Type::Bool,
                ValueKind::Int32 => Type::Integer(INT32),
                ValueKind::String => Type::String,
            },
            Op::Fast { op, .. } => Type::of_fast(op),
            _ => Type::Any,
        }
    }

    /// The comparisons that convert nothing. The graph has no operator for inequality.
    fn equality(&mut self, operator: BinaryOp, inputs: &[NodeId], span: Span) -> Option<NodeId> {
        use BinaryOp::{LooseEqual, LooseNotEqual, StrictEqual, StrictNotEqual};
        let graph = &*self.graph;
        let is_nullish = |node| matches!(graph.as_constant(node), Some(Constant::Undefined | Constant::Null));
        let (op, inputs) = match (operator, inputs) {
            (LooseEqual | LooseNotEqual, &[other, nullish] | &[nullish, other]) if is_nullish(nullish) => {
                (Operation::Unary(UnaryOp::IsNullish), vec![other])
            }
            (LooseEqual | LooseNotEqual, _) if inputs.iter().all(|&it| graph[it].ty == Type::String) => {
                (Operation::Binary(StrictEqual), inputs.to_vec())
            }
            (StrictEqual | StrictNotEqual, _) => (Operation::Binary(StrictEqual), inputs.to_vec()),
            _ => return None,
        };
        let state = Some(self.state_before(self.last_site));
        let is_equal = self.push(Node { state, ..Node::new(op, inputs, Type::Bool, self.origin(span)) });
        Some(match operator {
            LooseEqual | StrictEqual => is_equal,
            _ => self.pure(Operation::Unary(UnaryOp::Not), vec![is_equal], Type::Bool, span),
        })
    }

    fn array(&mut self, elements: &[NodeId], span: Span) -> NodeId {
        let op = Op::Array(vec![Operand::UNDEFINED; elements.len()]);
        let node = Node::new(Operation::Generic(op), elements.to_vec(), Type::Object, self.origin(span));
        self.push(Node { expected: Kinds::ARRAY, ..node })
    }

    /// What an inlined function gets for an operation that reads from its caller.
    fn passed(&mut self, call: &Invocation, op: &Op, inputs: &[NodeId], span: Span) -> Option<NodeId> {
        Some(match op {
            Op::This { .. } => call.this,
            Op::NewTarget => call.new_target,
            Op::Callee => call.callee,
            Op::CapturedScope => self.pure(
                Operation::primitive(&primitives::SCOPE_OF, None),
                vec![call.callee],
                Type::Any,
                span,
            ),
            Op::RestArguments(first) => {
                self.array(call.arguments.get(*first as usize..).unwrap_or_default(), span)
            }
            Op::Arguments { .. } | Op::Fast { op: Fast::SloppyArguments, .. } => {
                let callee = inputs.first().copied().unwrap_or_else(|| self.graph.undefined());
                let inputs = vec![self.array(&call.arguments, span), callee];
                self.pure(Operation::primitive(&primitives::ARGUMENTS_FROM, None), inputs, Type::Object, span)
            }
            Op::Fast { op: Fast::ArgumentCount, .. } => self.graph.int(call.arguments.len() as i32),
            // A function is inlined only if these have constant operands.
            Op::Fast { op: Fast::Argument, .. } => {
                let position = self.graph.as_int(inputs[0]).and_then(|index| usize::try_from(index).ok());
                position.and_then(|at| call.arguments.get(at).copied()).unwrap_or_else(|| self.empty())
            }
            Op::Fast { op: Fast::Forward(description), .. } => {
                let (callee, this, description) =
                    (Operand::UNDEFINED, Operand::UNDEFINED, description.clone());
                let arguments = vec![Operand::UNDEFINED; call.arguments.len()];
                let op = Op::Call { callee, this, arguments, description };
                self.operation(&op, [inputs, &call.arguments].concat(), span)
            }
            _ => return None,
        })
    }
}
