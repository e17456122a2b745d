//! Assembles one IR function, statement by statement.

use std::mem;

use jsmelt_ir::{
    BinaryOp, Block, Constant, Function, Instruction, Label, Local, Op, Operand, RuntimeOp, Span, Statement,
    UnaryOp,
};

pub struct Builder {
    pub function: Function,
    /// The position that new operations report.
    pub span: Span,
    block: Block,
}

/// Something that lowers into a [`Builder`], and so can fill nested blocks.
pub trait Lowering: Sized {
    fn code(&mut self) -> &mut Builder;

    fn nested(&mut self, fill: impl FnOnce(&mut Self)) -> Block {
        let (outer, span) = (mem::take(&mut self.code().block), self.code().span);
        fill(self);
        self.code().span = span;
        mem::replace(&mut self.code().block, outer)
    }

    fn branch(
        &mut self,
        condition: Operand,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (then, otherwise) = (self.nested(then), self.nested(otherwise));
        self.code().push(Statement::If { condition, then, otherwise });
    }

    fn when(&mut self, condition: Operand, then: impl FnOnce(&mut Self)) {
        self.branch(condition, then, |_| {});
    }

    /// The value of one of two branches.
    fn choose(
        &mut self,
        condition: Operand,
        then: impl FnOnce(&mut Self) -> Operand,
        otherwise: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let result = self.code().function.new_local(None);
        let keep = |value, this: &mut Self| this.code().copy(result, value);
        self.branch(condition, |this| keep(then(this), this), |this| keep(otherwise(this), this));
        result.into()
    }

    /// A block that `fill` can leave by its label.
    fn labelled(&mut self, fill: impl FnOnce(&mut Self, Label)) {
        let label = self.code().function.new_label();
        let body = self.nested(|this| fill(this, label));
        self.code().push(Statement::Block { label, body });
    }

    fn repeat(&mut self, fill: impl FnOnce(&mut Self, Label)) {
        let label = self.code().function.new_label();
        let body = self.nested(|this| fill(this, label));
        self.code().push(Statement::Loop { label, body });
    }
}

impl Builder {
    pub fn new(name: &str, parameter_count: usize, span: Span) -> Self {
        let length = parameter_count as u32;
        let function = Function { name: name.into(), length, strict: true, span, ..Function::default() };
        Builder { function, span, block: Vec::new() }
    }

    pub fn finish(self) -> Function {
        Function { body: self.block, ..self.function }
    }

    pub fn variable(&mut self, name: &str) -> Local {
        self.function.new_local(Some(name.to_string()))
    }

    pub fn parameter(&mut self, name: &str) -> Local {
        let local = self.variable(name);
        self.function.parameters.push(local);
        local
    }

    pub fn push(&mut self, statement: Statement) {
        self.block.push(statement);
    }

    pub fn assign(&mut self, target: impl Into<Option<Local>>, op: Op) {
        let site = self.function.new_site();
        self.push(Statement::Do(Instruction { target: target.into(), op, site, span: self.span }));
    }

    pub fn copy(&mut self, target: Local, value: Operand) {
        self.assign(target, Op::Copy(value));
    }

    pub fn value(&mut self, op: Op) -> Operand {
        let target = self.function.new_local(None);
        self.assign(target, op);
        target.into()
    }

    pub fn effect(&mut self, op: Op) {
        self.assign(None, op);
    }

    pub fn call<const N: usize>(&mut self, op: RuntimeOp, operands: [&Operand; N]) -> Operand {
        self.value(Op::Runtime(op, operands.map(Operand::clone).into()))
    }

    /// Calls an operation whose result is of no use.
    pub fn run<const N: usize>(&mut self, op: RuntimeOp, operands: [&Operand; N]) {
        self.effect(Op::Runtime(op, operands.map(Operand::clone).into()));
    }

    pub fn unary(&mut self, op: UnaryOp, operand: &Operand) -> Operand {
        self.value(Op::Unary(op, operand.clone()))
    }

    pub fn binary(&mut self, op: BinaryOp, left: &Operand, right: &Operand) -> Operand {
        self.value(Op::Binary(op, left.clone(), right.clone()))
    }
}

pub fn number(value: impl Into<f64>) -> Operand {
    Constant::Number(value.into()).into()
}

pub fn string(text: &str) -> Operand {
    Constant::String(text.into()).into()
}
