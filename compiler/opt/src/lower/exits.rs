//! The code that deoptimises, and the table of frame states that it refers to.

use std::rc::Rc;

use jsmelt_ir::{Block, Fast, FunctionRef, Operand, Statement};
use rustc_hash::FxHashMap;

use super::Lowering;
use crate::ssa::{self, Frame, NodeId};

/// Where one function resumes. The runtime's type of this name says more.
pub struct FrameState {
    pub point: u32,
    pub slots: Vec<u8>,
    pub call: Option<InlinedCall>,
}

pub struct InlinedCall {
    pub callee: FunctionRef,
    pub line: u32,
    pub arguments: u8,
    pub constructs: bool,
    /// A position among the frame states.
    pub caller: u32,
}

impl Lowering<'_, '_> {
    /// Adds the code that leaves with a frame state, and perhaps an exception for it to handle.
    pub(super) fn exit(&mut self, state: &ssa::FrameState, exception: Option<Operand>, code: &mut Block) {
        let (mut made, op) = (
            FxHashMap::default(),
            Fast::Deoptimize { state: self.row(&state.frame), is_thrown: exception.is_some() },
        );
        let values = state.values.iter().map(|&value| self.materialize(value, &mut made, code));
        let operands = exception.into_iter().chain(values).collect();
        let (point, label) = self.way_out;
        code.extend([self.statement(Some(point), op.with(operands)), Statement::Break(label)]);
    }

    fn materialize(
        &mut self,
        id: NodeId,
        made: &mut FxHashMap<NodeId, Operand>,
        code: &mut Block,
    ) -> Operand {
        let node = &self.graph[id];
        if !node.is_deferred {
            return self.operand(id);
        }
        if !made.contains_key(&id) {
            let inputs = node.inputs.iter().map(|&input| self.materialize(input, made, code)).collect();
            let object = self.new_local(node.name.as_deref(), node.ty);
            code.push(self.operation(id, Some(object), inputs, None));
            made.insert(id, object.into());
        }
        made[&id].clone()
    }

    fn row(&mut self, frame: &Rc<Frame>) -> u32 {
        if let Some(&row) = self.rows.get(frame) {
            return row;
        }
        let activation = &self.graph[frame.activation];
        let call = activation.caller.zip(frame.caller.as_ref()).map(|((caller, span), outer)| InlinedCall {
            callee: activation.source.reference,
            line: self.lines.line(self.graph, caller, span),
            arguments: activation.arguments,
            constructs: activation.constructs,
            caller: self.row(outer),
        });
        let slots = frame.locals.iter().map(|&local| activation.source.slot(local)).collect();
        self.code.frame_states.push(FrameState { point: activation.source.number(frame.point), slots, call });
        self.rows.insert(frame.clone(), self.code.frame_states.len() as u32 - 1);
        self.code.frame_states.len() as u32 - 1
    }
}
