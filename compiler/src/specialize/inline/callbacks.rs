//! Writes out the array methods that take a callback as loops, into which the callback is then inlined.

use jsmelt_ir::{BinaryOp, Block, Op, Operand, RuntimeOp, Statement, UnaryOp};

use super::{CallSite, Inliner, Reach};
use crate::hints::{Callee, Hint, Kinds};
use crate::specialize::primitives::{self, call};

/// The statements of the loop around the callback.
const LOOP_SIZE: usize = 22;
const GUESSED_LENGTH: f64 = 10.0;

/// What a method does with each answer of its callback.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    ForEach,
    Map,
    Filter,
    /// It stops at the first answer of this truth.
    Until(bool),
}

impl Method {
    fn named(name: &str) -> Option<Method> {
        Some(match name {
            "Array.forEach" => Method::ForEach,
            "Array.map" => Method::Map,
            "Array.filter" => Method::Filter,
            "Array.some" => Method::Until(true),
            "Array.every" => Method::Until(false),
            _ => return None,
        })
    }
}

fn when(condition: Operand, then: Block) -> Statement {
    Statement::If { condition, then, otherwise: Vec::new() }
}

impl Inliner<'_> {
    /// The tests for a call of the method `name` on a plain array, around a loop that does the same.
    pub(super) fn array_method(
        &mut self,
        name: &'static str,
        site: &CallSite,
        callbacks: &[Callee],
    ) -> Option<Block> {
        let (method, array) = (Method::named(name)?, site.this.clone()?);
        let ([callback], &[Callee::Closure(function)]) = (site.arguments.as_slice(), callbacks) else {
            return None;
        };
        let size = crate::analysis::heat::size(&self.source(function).body);
        if !self.can_copy(function)
            || size + super::OVERHEAD > super::LARGEST_CALLEE
            || self.growth + size + LOOP_SIZE > super::MOST_GROWTH
        {
            return None;
        }
        self.growth += LOOP_SIZE;
        let mut body = self.visit_elements(method, site, &array, callback, function);
        let tests = [
            call(&primitives::IS_BUILTIN, Some(name.into()), vec![site.callee.clone()]),
            call(&primitives::IS_PLAIN_ARRAY, Some("constructor".into()), vec![array]),
            Op::Fast {
                op: jsmelt_ir::Fast::IsClosureOf(function),
                operands: vec![callback.clone()],
                otherwise: None,
            },
        ];
        for test in tests.into_iter().rev() {
            let mut outer = Vec::new();
            let holds = self.value(&mut outer, test, site.span, Kinds::BOOL);
            outer.push(when(holds, body));
            body = outer;
        }
        Some(body)
    }

    fn visit_elements(
        &mut self,
        method: Method,
        site: &CallSite,
        array: &Operand,
        callback: &Operand,
        function: crate::hints::FunctionRef,
    ) -> Block {
        let (span, hints) = (site.span, self.hints_of(function));
        let element_kinds = hints.parameters.first().copied().unwrap_or(Kinds::UNKNOWN);
        let (index, label) = (self.function.new_local(Some("index".to_owned())), self.function.new_label());
        let finish = |this: &mut Self, block: &mut Block, result: Operand| {
            this.emit(block, site.target, Op::Copy(result), span, Hint::default());
            block.push(Statement::Break(site.done));
        };

        let (mut block, mut turn, mut present, mut absent) =
            (Block::new(), Block::new(), Block::new(), Block::new());
        let length = self.value(
            &mut block,
            Op::Get { object: array.clone(), name: "length".into() },
            span,
            Kinds::INT,
        );
        let result = match method {
            Method::ForEach => Operand::UNDEFINED,
            Method::Until(truth) => (!truth).into(),
            Method::Map | Method::Filter => self.value(&mut block, Op::Array(Vec::new()), span, Kinds::ARRAY),
        };
        let append = |this: &mut Self, block: &mut Block, value: Operand| {
            this.emit(
                block,
                None,
                Op::Runtime(RuntimeOp::Append, vec![result.clone(), value]),
                span,
                Hint::default(),
            );
        };
        self.emit(&mut block, Some(index), Op::Copy(0.into()), span, Hint::default());

        let is_done = self.value(
            &mut turn,
            Op::Binary(BinaryOp::GreaterOrEqual, index.into(), length),
            span,
            Kinds::BOOL,
        );
        turn.push(when(is_done, vec![Statement::Break(label)]));
        let exists =
            self.value(&mut turn, Op::Binary(BinaryOp::In, index.into(), array.clone()), span, Kinds::BOOL);
        let element = self.value(
            &mut present,
            Op::GetKeyed { object: array.clone(), key: index.into() },
            span,
            element_kinds,
        );
        let (answer, arguments) =
            (self.function.new_local(None), vec![element.clone(), index.into(), array.clone()]);
        let ask = Op::Call {
            callee: callback.clone(),
            this: Operand::UNDEFINED,
            arguments,
            description: "the callback".to_owned(),
        };
        let hint = Hint {
            kinds: Kinds::UNKNOWN,
            callees: vec![Callee::Closure(function)],
            runs_per_call: site.runs * GUESSED_LENGTH,
            ..Hint::default()
        };
        self.emit(&mut present, Some(answer), ask, span, hint);
        self.block(&mut present, Reach::All);
        let mut reaction = Block::new();
        match method {
            Method::ForEach => {}
            Method::Map => {
                append(self, &mut present, answer.into());
                append(self, &mut absent, Operand::EMPTY);
            }
            Method::Filter => {
                append(self, &mut reaction, element);
                present.push(when(answer.into(), reaction));
            }
            Method::Until(truth) => {
                finish(self, &mut reaction, truth.into());
                let (then, otherwise) = if truth { (reaction, Vec::new()) } else { (Vec::new(), reaction) };
                present.push(Statement::If { condition: answer.into(), then, otherwise });
            }
        }
        turn.push(Statement::If { condition: exists, then: present, otherwise: absent });
        self.emit(
            &mut turn,
            Some(index),
            Op::Unary(UnaryOp::Increment, index.into()),
            span,
            Hint { kinds: Kinds::INT, ..Hint::default() },
        );
        block.push(Statement::Loop { label, body: turn });
        finish(self, &mut block, result.clone());
        block
    }
}
