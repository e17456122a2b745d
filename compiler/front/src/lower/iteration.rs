//! `for`-`in`, `for`-`of`, and closing iterators.

use jsmelt_ir::{BinaryOp, Label, Local, Op, Operand, RuntimeOp, UnaryOp};
use oxc_ast::ast::*;
use oxc_span::Span;

use super::Lowerer;
use super::control::{Exit, Keyword};
use super::pattern::Element;
use crate::scope::ScopeKind;

/// What the two loops have in common.
struct ForEach<'p, 'a> {
    span: Span,
    left: &'p ForStatementLeft<'a>,
    body: &'p Statement<'a>,
    names: &'p [String],
}

impl Lowerer<'_> {
    pub fn for_in(&mut self, statement: &ForInStatement, names: &[String]) {
        let object = self.in_scope(statement.span, ScopeKind::Loop, |this| {
            if let ForStatementLeft::VariableDeclaration(declaration) = &statement.left
                && declaration.kind.is_var()
            {
                this.variable_declaration(declaration);
            }
            this.expression(&statement.right)
        });
        let each = ForEach { span: statement.span, left: &statement.left, body: &statement.body, names };
        let keys = self.runtime(RuntimeOp::ForInStart, [&object]);
        self.repeat(|this, label| {
            let key = this.runtime(RuntimeOp::ForInNext, [&keys]);
            this.break_if_empty(&key, label);
            this.with_target(Keyword::Break, &[], true, Exit::Break(label), |this| {
                this.iteration(&each, key, label)
            });
        });
    }

    pub fn for_of(&mut self, statement: &ForOfStatement, names: &[String]) {
        let iterable =
            self.in_scope(statement.span, ScopeKind::Loop, |this| this.expression(&statement.right));
        let iterable = self.hold(iterable, statement.span);
        let each = ForEach { span: statement.span, left: &statement.left, body: &statement.body, names };
        let is_async = statement.r#await;

        // A plain array or typed array is walked by index, with no iterator. Its record is `undefined`.
        let index = self.named_local("index");
        let record = if is_async {
            self.runtime(RuntimeOp::GetAsyncIterator, [&iterable])
        } else {
            self.set(index, 0.into());
            let by_index = self.runtime(RuntimeOp::IteratesByIndex, [&iterable]);
            self.select(
                by_index,
                |_| Operand::UNDEFINED,
                |this| this.runtime(RuntimeOp::GetIterator, [&iterable]),
            )
        };
        let step = |this: &mut Self, end| {
            let value = if is_async {
                let promise = this.runtime(RuntimeOp::IteratorNext, [&record]);
                let result = this.await_value(promise);
                this.runtime(RuntimeOp::IteratorUnpack, [&record, &result])
            } else {
                this.runtime(RuntimeOp::IteratorStep, [&record])
            };
            this.break_if_empty(&value, end);
            value
        };
        self.labelled(|this, end| {
            let iterate = |this: &mut Self, label| {
                let value = if is_async {
                    step(this, end)
                } else {
                    this.select(
                        record.clone(),
                        |this| step(this, end),
                        |this| this.next_element(&iterable, index, end),
                    )
                };
                this.iteration(&each, value, label);
            };
            this.with_target(Keyword::Break, &[], true, Exit::Break(end), |this| {
                this.closing_iterator(&record, is_async, |this| this.repeat(iterate));
            });
        });
    }

    fn next_element(&mut self, array: &Operand, index: Local, end: Label) -> Operand {
        let length = self.runtime(RuntimeOp::IterationLength, [array]);
        let has_more = self.value(Op::Binary(BinaryOp::Less, index.into(), length));
        self.unless(has_more, |this| this.break_to(end));
        let element = self.value(Op::GetKeyed { object: array.clone(), key: index.into() });
        self.emit(Some(index), Op::Unary(UnaryOp::Increment, index.into()));
        element
    }

    fn break_if_empty(&mut self, value: &Operand, label: Label) {
        let is_empty = self.unary(UnaryOp::IsEmpty, value);
        self.break_if(is_empty, label);
    }

    /// Binds `value` and runs the body once, inside the loop `label`.
    fn iteration(&mut self, each: &ForEach, value: Operand, label: Label) {
        self.with_target(Keyword::Continue, each.names, true, Exit::Continue(label), |this| {
            this.in_scope(each.span, ScopeKind::Loop, |this| match each.left {
                ForStatementLeft::VariableDeclaration(declaration) => {
                    this.with_resources([&**declaration], |this| {
                        this.bind_declared(declaration, &declaration.declarations[0], |_| value);
                        this.statement(each.body);
                    })
                }
                target => {
                    this.assign_element(&Element::of_target(target.to_assignment_target()), |_| value);
                    this.statement(each.body);
                }
            });
        });
    }

    /// Runs `body`, then closes the iterator unless it has finished or failed.
    pub fn closing_iterator(&mut self, record: &Operand, is_async: bool, body: impl FnOnce(&mut Self)) {
        let abandon = |this: &mut Self| {
            if is_async {
                let ignored = this.temporary();
                this.try_catch(ignored, |this| this.close_iterator(record, true), |_| {});
            } else {
                this.perform(RuntimeOp::IteratorAbandon, [record]);
            }
        };
        self.with_cleanup(body, Some(&abandon), |this, _, _| this.close_iterator(record, is_async));
    }

    pub fn close_iterator(&mut self, record: &Operand, is_async: bool) {
        if !is_async {
            return self.perform(RuntimeOp::IteratorClose, [record]);
        }
        let promise = self.runtime(RuntimeOp::IteratorReturn, [record]);
        let has_no_method = self.unary(UnaryOp::IsEmpty, &promise);
        self.unless(has_no_method, |this| {
            let result = this.await_value(promise);
            this.perform(RuntimeOp::RequireIteratorResult, [&result]);
        });
    }
}
