//! The statements for the nodes of a block. Guards with one frame state share a labelled block, which their exit follows.

use jsmelt_abi::primitives;
use jsmelt_ir::{Block, Fast, Label, Local, Op, Operand, Statement, UnaryOp};

use super::Lowering;
use crate::analysis::types::Type;
use crate::ssa::{BlockId, Effects, FrameState, NodeId, Operation};

/// So many exits may have all the code that their first guard dominates inside their labelled blocks. That lets later
/// guards use them, and keeps results in scope, but indents it.
const DEEPEST_EXITS: usize = 12;

impl<'a> Lowering<'a, '_> {
    pub(super) fn body(&mut self, block: BlockId) -> Block {
        let nodes = Vec::from_iter(
            self.graph[block].body.iter().copied().filter(|&node| !self.graph[node].is_deferred),
        );
        self.rest_of(block, &nodes)
    }

    fn exit_for(&self, state: &FrameState) -> Option<Label> {
        self.exits.iter().rfind(|exit| exit.0 == state).map(|exit| exit.1)
    }

    /// The node's frame state, if it needs an exit and is inside none for it.
    fn unserved_state(&self, node: NodeId) -> Option<&'a FrameState> {
        let node = &self.graph[node];
        node.state.as_ref().filter(|state| node.op != Operation::Deoptimize && self.exit_for(state).is_none())
    }

    fn rest_of(&mut self, block: BlockId, mut nodes: &[NodeId]) -> Block {
        let mut code = Vec::new();
        while let [node, ..] = nodes {
            if let Some(state) = self.unserved_state(*node).filter(|_| self.exits.len() < DEEPEST_EXITS) {
                code.append(&mut self.with_exit(state, |this| this.rest_of(block, nodes)));
                return code;
            }
            nodes = self.first_of(nodes, &mut code);
        }
        code.append(&mut self.terminator(block));
        code
    }

    /// Lowers the first node. If that needs an exit, it lowers all up to the last that shares the exit. Gives the rest.
    fn first_of<'n>(&mut self, nodes: &'n [NodeId], code: &mut Block) -> &'n [NodeId] {
        let Some(state) = self.unserved_state(nodes[0]) else {
            self.node(nodes[0], code);
            return &nodes[1..];
        };
        let last = nodes.iter().rposition(|&it| self.graph[it].state.as_ref() == Some(state)).unwrap_or(0);
        let (passed, mut guarded) = (self.code.function.new_label(), &nodes[..=last]);
        let body = self.with_exit(state, |this| {
            let mut inner = Vec::new();
            // A guard with a frame state of its own may lie between those that share one.
            while !guarded.is_empty() {
                guarded = this.first_of(guarded, &mut inner);
            }
            inner.extend((!inner.last().is_some_and(Statement::is_jump)).then_some(Statement::Break(passed)));
            inner
        });
        code.push(Statement::Block { label: passed, body });
        &nodes[last + 1..]
    }

    /// `inner` must end in a jump.
    fn with_exit(&mut self, state: &'a FrameState, inner: impl FnOnce(&mut Self) -> Block) -> Block {
        let label = self.code.function.new_label();
        self.exits.push((state, label));
        let mut code = vec![Statement::Block { label, body: inner(self) }];
        self.exits.pop();
        self.exit(state, None, &mut code);
        code
    }

    fn node(&mut self, id: NodeId, code: &mut Block) {
        let (graph, node) = (self.graph, &self.graph[id]);
        let inputs = Vec::from_iter(node.inputs.iter().map(|&input| self.operand(input)));
        let otherwise = node.state.as_ref().and_then(|state| self.exit_for(state));
        if Effects::of(graph, id).can_throw {
            self.span = self.lines.span(graph, &node.origin);
        }
        match (&node.op, &node.on_throw) {
            (Operation::Return, _) => code.push(Statement::Return(inputs[0].clone())),
            (Operation::Throw, None) => {
                code.push(Statement::Throw { value: inputs[0].clone(), span: self.span })
            }
            (Operation::Throw, Some(state)) => self.exit(state, Some(inputs[0].clone()), code),
            (Operation::Deoptimize | Operation::Check(_), _) if let Some(label) = otherwise => {
                self.leave_unless(&node.op, inputs, label, code);
            }
            (Operation::Deoptimize | Operation::Check(_), _) => {
                node.state.iter().for_each(|state| self.exit(state, None, code));
            }
            (_, on_throw) => {
                let target = (self.uses[id.0 as usize] > 0).then(|| self.local(id));
                let statement = self.operation(id, target, inputs, otherwise);
                code.push(match on_throw {
                    Some(state) => self.catching(statement, state),
                    None => statement,
                });
            }
        }
    }

    /// A check, or with no input a jump to its exit.
    fn leave_unless(&mut self, op: &Operation, mut inputs: Vec<Operand>, label: Label, code: &mut Block) {
        let Some(mut condition) = inputs.pop() else { return code.push(Statement::Break(label)) };
        let negations = match (op, self.code.types.of(&condition)) {
            (Operation::Check(true), Type::Bool) => 0,
            (Operation::Check(true), _) => 2,
            _ => 1,
        };
        for _ in 0..negations {
            let negated = self.new_local(None, Type::Bool);
            code.push(self.statement(Some(negated), Op::Unary(UnaryOp::Not, condition)));
            condition = negated.into();
        }
        let op = Fast::Call(&primitives::EXPECT, Vec::new());
        code.push(self.statement(None, Op::Fast { op, operands: vec![condition], otherwise: Some(label) }));
    }

    fn catching(&mut self, statement: Statement, state: &FrameState) -> Statement {
        let (exception, mut handler) = (self.new_local(Some("exception"), Type::Any), Vec::new());
        self.exit(state, Some(exception.into()), &mut handler);
        Statement::Try { body: vec![statement], exception, handler }
    }

    pub(super) fn operation(
        &mut self,
        id: NodeId,
        target: Option<Local>,
        inputs: Vec<Operand>,
        otherwise: Option<Label>,
    ) -> Statement {
        let node = &self.graph[id];
        let op = match &node.op {
            Operation::Fast(fast) => Op::Fast { op: fast.clone(), operands: inputs, otherwise },
            &Operation::Unary(operator) => Op::Unary(operator, inputs[0].clone()),
            &Operation::Binary(operator) => Op::Binary(operator, inputs[0].clone(), inputs[1].clone()),
            Operation::Generic(op) => {
                let mut op = op.clone();
                op.operands_mut().into_iter().zip(inputs).for_each(|(operand, input)| *operand = input);
                op
            }
            other => unreachable!("{other:?} is no instruction"),
        };
        let statement = self.statement(target, op);
        if let (Operation::Generic(_), Some(prediction)) = (&node.op, self.code.predictions.last_mut()) {
            prediction.clone_from(&node.hint().prediction);
        }
        statement
    }
}
