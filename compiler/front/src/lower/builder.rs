//! The function under construction, and the primitives that add statements to it.

use jsmelt_ir::{
    BinaryOp, Block, Coroutine, Function, Instruction, Label, Local, Op, Operand, RuntimeOp, Span, Statement,
    UnaryOp,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowerer;
use super::control::Control;
use crate::ir_span;
use crate::scope::{BindingId, ScopeId};

pub(super) struct Builder {
    pub function: Function,
    /// The function's outermost scope.
    pub root: ScopeId,
    /// The block being filled.
    pub block: Block,
    pub locals: FxHashMap<BindingId, Local>,
    /// The reverse of `locals`.
    pub variables: FxHashMap<Local, BindingId>,
    pub records: FxHashMap<ScopeId, Local>,
    /// The records of outer functions that are in use, innermost first.
    pub outer_records: Vec<Local>,
    pub controls: Vec<Control>,
    /// The number of `try` statements around the code being lowered.
    pub try_depth: u32,
    /// The number of blocks around it, each of which might be skipped.
    pub depth: u32,
    /// Where the innermost optional chain goes when it stops short.
    pub chain_exit: Option<Label>,
    /// Holds the value of the last expression statement, if the function returns that.
    pub completion: Option<Local>,
    /// Holds what the `using` declarations of the innermost block have acquired.
    pub resources: Option<Local>,
    /// Where a derived constructor's `return` goes, and the local that takes its value.
    pub constructor_exit: Option<(Label, Local)>,
    /// The parameters of a TypeScript constructor that are also properties.
    pub parameter_properties: Vec<String>,
    pub coroutine: Option<Coroutine>,
    pub is_async_generator: bool,
    broken_labels: FxHashSet<Label>,
}

impl Builder {
    pub fn new(function: Function, root: ScopeId) -> Self {
        Builder {
            function,
            root,
            block: Vec::new(),
            locals: FxHashMap::default(),
            variables: FxHashMap::default(),
            records: FxHashMap::default(),
            outer_records: Vec::new(),
            controls: Vec::new(),
            try_depth: 0,
            depth: 0,
            chain_exit: None,
            completion: None,
            resources: None,
            constructor_exit: None,
            parameter_properties: Vec::new(),
            coroutine: None,
            is_async_generator: false,
            broken_labels: FxHashSet::default(),
        }
    }

    /// Moves the statements so far into the function, after those that fetch the outer records.
    /// Returns the number of the latter.
    pub fn flush(&mut self) -> usize {
        let span = Span { start: self.function.span.start, end: self.function.span.start };
        let mut op = Op::CapturedScope;
        for &record in &self.outer_records {
            let site = self.function.new_site();
            let op = std::mem::replace(&mut op, Op::ParentScope(record.into()));
            self.function.body.push(Statement::Do(Instruction { target: Some(record), op, site, span }));
        }
        self.function.body.append(&mut self.block);
        self.outer_records.len()
    }

    pub fn finish(mut self) -> Function {
        if self.function.body.is_empty() {
            self.flush();
        }
        self.function.body.append(&mut self.block);
        self.function
    }
}

impl Lowerer<'_> {
    pub fn temporary(&mut self) -> Local {
        self.builder.function.new_local(None)
    }

    pub fn named_local(&mut self, name: &str) -> Local {
        self.builder.function.new_local(Some(name.into()))
    }

    pub fn is_reachable(&self) -> bool {
        !self.builder.block.last().is_some_and(Statement::is_jump)
    }

    pub fn push(&mut self, statement: Statement) {
        if self.is_reachable() {
            if let Statement::Break(label) = statement {
                self.builder.broken_labels.insert(label);
            }
            self.builder.block.push(statement);
        }
    }

    pub fn emit(&mut self, target: Option<Local>, op: Op) {
        let site = self.builder.function.new_site();
        self.push(Statement::Do(Instruction { target, op, site, span: ir_span(self.span) }));
    }

    /// Runs `op` into a new temporary.
    pub fn local(&mut self, op: Op) -> Local {
        let target = self.temporary();
        self.emit(Some(target), op);
        target
    }

    pub fn value(&mut self, op: Op) -> Operand {
        self.local(op).into()
    }

    pub fn unary(&mut self, operator: UnaryOp, operand: &Operand) -> Operand {
        self.value(Op::Unary(operator, operand.clone()))
    }

    pub fn equals(&mut self, left: &Operand, right: impl Into<Operand>) -> Operand {
        self.value(Op::Binary(BinaryOp::StrictEqual, left.clone(), right.into()))
    }

    pub fn get(&mut self, object: &Operand, name: &str) -> Operand {
        self.value(Op::Get { object: object.clone(), name: name.into() })
    }

    pub fn runtime<const N: usize>(&mut self, operation: RuntimeOp, operands: [&Operand; N]) -> Operand {
        self.value(Op::Runtime(operation, operands.into_iter().cloned().collect()))
    }

    /// Runs a runtime operation for its effect alone.
    pub fn perform<const N: usize>(&mut self, operation: RuntimeOp, operands: [&Operand; N]) {
        self.emit(None, Op::Runtime(operation, operands.into_iter().cloned().collect()));
    }

    pub fn throw_type_error(&mut self, message: &str) {
        self.perform(RuntimeOp::ThrowTypeError, [&message.into()]);
    }

    pub fn throw(&mut self, value: impl Into<Operand>) {
        self.push(Statement::Throw { value: value.into(), span: ir_span(self.span) });
    }

    pub fn set(&mut self, target: Local, value: Operand) {
        if value != target.into() {
            self.emit(Some(target), Op::Copy(value));
        }
    }

    /// As `set`, for a `value` that is not read again. If it was just computed, that operation
    /// takes `target` instead.
    pub fn assign(&mut self, target: Local, value: Operand) {
        match self.producer(&value) {
            Some(instruction) => instruction.target = Some(target),
            None => self.set(target, value),
        }
    }

    /// Notes that `value` is never read.
    pub fn discard(&mut self, value: Operand) {
        if let Some(instruction) = self.producer(&value) {
            instruction.target = None;
        }
    }

    /// The last instruction, if it computes the temporary `value`.
    fn producer(&mut self, value: &Operand) -> Option<&mut Instruction> {
        let local = value.as_local().filter(|local| !self.builder.variables.contains_key(local))?;
        match self.builder.block.last_mut()? {
            Statement::Do(instruction) if instruction.target == Some(local) => Some(instruction),
            _ => None,
        }
    }

    /// Collects what `lower` emits into a block of its own.
    pub fn nested(&mut self, lower: impl FnOnce(&mut Self)) -> Block {
        let outer = std::mem::take(&mut self.builder.block);
        self.builder.depth += 1;
        lower(self);
        self.builder.depth -= 1;
        std::mem::replace(&mut self.builder.block, outer)
    }

    pub fn if_else(
        &mut self,
        condition: Operand,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (then, otherwise) = (self.nested(then), self.nested(otherwise));
        if !(then.is_empty() && otherwise.is_empty()) {
            self.push(Statement::If { condition, then, otherwise });
        }
    }

    pub fn when(&mut self, condition: Operand, then: impl FnOnce(&mut Self)) {
        self.if_else(condition, then, |_| {});
    }

    pub fn unless(&mut self, condition: Operand, otherwise: impl FnOnce(&mut Self)) {
        self.if_else(condition, |_| {}, otherwise);
    }

    pub fn break_if(&mut self, condition: Operand, label: Label) {
        self.when(condition, |this| this.push(Statement::Break(label)));
    }

    /// Emits a block that `lower` may break out of, or just its contents if it never does.
    pub fn labelled(&mut self, lower: impl FnOnce(&mut Self, Label)) {
        let label = self.builder.function.new_label();
        let mut body = self.nested(|this| lower(this, label));
        if self.builder.broken_labels.contains(&label) {
            trim_final_break(&mut body, label);
            if breaks_to(&body, label) {
                return self.push(Statement::Block { label, body });
            }
        }
        if self.is_reachable() {
            self.builder.block.append(&mut body);
        }
    }

    pub fn repeat(&mut self, lower: impl FnOnce(&mut Self, Label)) {
        let label = self.builder.function.new_label();
        let body = self.nested(|this| lower(this, label));
        self.push(Statement::Loop { label, body });
    }

    pub fn try_catch(
        &mut self,
        exception: Local,
        body: impl FnOnce(&mut Self),
        handler: impl FnOnce(&mut Self),
    ) {
        let (body, handler) = (self.nested(body), self.nested(handler));
        self.push(Statement::Try { body, exception, handler });
    }
}

/// Removes the breaks to `label` that only go where control would go anyway.
fn trim_final_break(block: &mut Block, label: Label) {
    match block.last_mut() {
        Some(Statement::Break(target)) if *target == label => drop(block.pop()),
        Some(last @ Statement::Switch { .. }) => {
            last.blocks_mut().into_iter().for_each(|inner| trim_final_break(inner, label));
        }
        _ => {}
    }
}

fn breaks_to(block: &[Statement], label: Label) -> bool {
    block.iter().any(|statement| match statement {
        Statement::Break(target) => *target == label,
        other => other.blocks().into_iter().any(|inner| breaks_to(inner, label)),
    })
}
