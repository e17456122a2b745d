//! `await` and `yield`. The IR's state-machine pass turns the points marked here into returns.

use std::collections::HashMap;

use jsmelt_ir::{Coroutine, Local, Op, Operand, ResumeMode, RuntimeOp, SiteId, Suspension, UnaryOp};
use oxc_ast::ast::YieldExpression;

use super::Lowerer;

const THROW: i32 = ResumeMode::Throw as i32;
const RETURN: i32 = ResumeMode::Return as i32;

impl Lowerer<'_> {
    /// Marks the end of the code that runs when the function is called. It must not be nested.
    pub fn begin_coroutine(&mut self) {
        let (mode, received) = (self.named_local("mode"), self.named_local("received"));
        let eager_statements = self.builder.block.len();
        self.builder.coroutine =
            Some(Coroutine { eager_statements, suspensions: HashMap::new(), mode, received });
    }

    /// Splits off all since `begin_coroutine`. Returns the frame and the function that resumes it.
    pub fn end_coroutine(&mut self) -> (Operand, Operand) {
        let mut coroutine = self.builder.coroutine.take().expect("the coroutine was begun");
        coroutine.eager_statements += self.builder.flush();
        let id = self.reserve_function();
        let machine = coroutine.split(&mut self.builder.function, id);
        self.functions[id.0 as usize] = machine.resume;
        (machine.frame.into(), machine.closure.into())
    }

    /// Hands out `value`. Returns the mode of the resumption and its value, which the next
    /// suspension overwrites.
    fn suspend(&mut self, reason: Suspension, value: Operand) -> (Operand, Operand) {
        let site = SiteId(self.builder.function.site_count);
        self.emit(None, Op::Copy(value));
        let Some(coroutine) = &mut self.builder.coroutine else {
            self.errors.push(crate::Diagnostic::syntax("'await' or 'yield' is not allowed here", self.span));
            return (Operand::UNDEFINED, Operand::UNDEFINED);
        };
        coroutine.suspensions.insert(site, reason);
        (coroutine.mode.into(), coroutine.received.into())
    }

    pub fn await_value(&mut self, value: Operand) -> Operand {
        let (mode, received) = self.suspend(Suspension::Await, value);
        self.when(mode, |this| this.throw(received.clone()));
        self.value(Op::Copy(received))
    }

    /// Awaits `value` in an async generator.
    fn settle(&mut self, value: Operand) -> Operand {
        if self.builder.is_async_generator { self.await_value(value) } else { value }
    }

    pub fn yield_expression(&mut self, expression: &YieldExpression) -> Operand {
        let value =
            expression.argument.as_ref().map_or(Operand::UNDEFINED, |argument| self.expression(argument));
        if expression.delegate {
            return self.delegate(&value);
        }
        let value = self.settle(value);
        let (mode, received) = self.suspend(Suspension::Yield, value);
        self.when(mode.clone(), |this| {
            let is_throw = this.equals(&mode, THROW);
            this.when(is_throw, |this| this.throw(received.clone()));
            let result = this.settle(received.clone());
            this.return_value(result);
        });
        self.value(Op::Copy(received))
    }

    /// `yield*`: passes each resumption on to the iterator, until that is done.
    fn delegate(&mut self, iterable: &Operand) -> Operand {
        let is_async = self.builder.is_async_generator;
        let open = if is_async { RuntimeOp::GetAsyncIterator } else { RuntimeOp::GetIterator };
        let record = self.runtime(open, [iterable]);
        let how = self.local(Op::Copy((ResumeMode::Next as i32).into()));
        let sent = self.local(Op::Copy(Operand::UNDEFINED));
        self.repeat(|this, label| {
            let result = this.runtime(RuntimeOp::IteratorDelegate, [&record, &how.into(), &sent.into()]);
            let has_no_method = this.unary(UnaryOp::IsEmpty, &result);
            this.when(has_no_method, |this| {
                this.return_if_asked(how, |this| this.settle(sent.into()));
                this.close_iterator(&record, is_async);
                this.throw_type_error("The iterator does not provide a 'throw' method");
            });
            let result = this.settle(result);
            this.perform(RuntimeOp::RequireIteratorResult, [&result]);
            let done = this.get(&result, "done");
            this.when(done, |this| {
                let value = this.get(&result, "value");
                this.assign(sent, value);
                this.return_if_asked(how, |_| sent.into());
                this.break_to(label);
            });

            let (mode, received) = if is_async {
                let value = this.get(&result, "value");
                this.suspend(Suspension::Yield, value)
            } else {
                this.suspend(Suspension::Delegate, result)
            };
            this.set(how, mode);
            this.set(sent, received);
            if is_async {
                let is_return = this.equals(&how.into(), RETURN);
                let settle = |this: &mut Self| {
                    let value = this.await_value(sent.into());
                    this.assign(sent, value);
                };
                this.when(is_return, |this| this.try_catch(sent, settle, |this| this.set(how, THROW.into())));
            }
        });
        sent.into()
    }

    fn return_if_asked(&mut self, how: Local, value: impl FnOnce(&mut Self) -> Operand) {
        let is_return = self.equals(&how.into(), RETURN);
        self.when(is_return, |this| {
            let value = value(this);
            this.return_value(value);
        });
    }
}
