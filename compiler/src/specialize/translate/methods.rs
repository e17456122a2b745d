//! Methods whose code has been inlined. The check of the receiver's shape also tells which one it is.

use std::collections::HashMap;

use jsmelt_ir::{Fast, Function, FunctionRef, Instruction, Local, Op, Operand, Statement, Text};
use jsmelt_opt::infer::Prediction;

use super::Translator;
use super::facts::Fact;
use crate::specialize::primitives as fast;

pub type Candidates = HashMap<Local, Vec<FunctionRef>>;

/// The functions that each callee is tested against.
pub fn candidates(function: &Function) -> Candidates {
    let mut candidates = Candidates::new();
    Statement::walk(&function.body, &mut |statement| {
        if let Statement::Do(Instruction { op: Op::Fast { op: Fast::IsClosureOf(id), operands, .. }, .. }) =
            statement
            && let Some(callee) = operands[0].as_local()
        {
            candidates.entry(callee).or_default().push(*id);
        }
    });
    candidates
}

impl Translator<'_> {
    /// Reads a property that is about to be called.
    pub(super) fn method(&mut self, object: &Operand, name: &Text) -> Operand {
        // A way cannot hold an object's own method.
        let may_inherit = !self.hints.observed || self.hint().is_inherited;
        let target = self.instruction.and_then(|it| it.target).filter(|_| may_inherit);
        let selector = match self.hint().prediction {
            Prediction::Method { selector, .. } => Some(selector),
            _ => None,
        };
        let candidates = target.and_then(|target| self.candidates.get(&target)).cloned();
        let Some(candidates) = candidates.or(selector.map(|_| Vec::new())) else {
            return self.guard(&fast::GET_METHOD, Some(name), &[object]);
        };
        let op = Fast::FindMethod { name: name.clone(), candidates: candidates.clone(), selector };
        let otherwise = Some(self.failure_label());
        let method = self.pure(Op::Fast { op, operands: vec![object.clone()], otherwise });
        let value = self.compute(&fast::METHOD_VALUE, &[&method]);
        self.found_methods.extend(value.as_local().map(|value| (value, (method, candidates))));
        value
    }

    pub(super) fn is_closure_of(&mut self, callee: &Operand, function: FunctionRef) -> Operand {
        let found = callee.as_local().and_then(|callee| self.found_methods.get(&callee));
        let by_way = found.and_then(|(method, candidates)| {
            let position = candidates.iter().position(|&candidate| candidate == function)?;
            Some(vec![method.clone(), (position as i32).into()])
        });
        let operands = by_way.unwrap_or_else(|| vec![callee.clone()]);
        self.cached(callee.as_local().map(|callee| Fact::IsClosureOf(callee, function)), |this| {
            this.pure(Op::Fast { op: Fast::IsClosureOf(function), operands, otherwise: None })
        })
    }
}
