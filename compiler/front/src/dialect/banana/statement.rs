//! Lowers Banana Script's statements.

use std::slice;

use jsmelt_ir::{BinaryOp, Label, Op, Operand, Statement as Ir, UnaryOp};

use super::expression::Typed;
use super::syntax::{Each, EachTarget, Expression, Kind, Loop, Operator, Statement};
use super::{Jumps, Lowerer, ops};
use crate::dialect::builder::{Lowering, number};

impl<'a> Lowerer<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement<'a>) {
        match statement {
            Statement::Empty => {}
            Statement::Block(statements) => self.block(statements),
            Statement::Expression(expression) => drop(self.expression(expression)),
            Statement::Assign { target, op, value } => {
                self.assign(target, *op, |this| this.expression(value))
            }
            Statement::Let(declarations) => {
                for (name, value) in declarations {
                    let value = self.value_or_null(value);
                    self.declare(*name, value);
                }
            }
            Statement::Delete(name) => self.delete(*name),
            Statement::If { condition, then, otherwise } => {
                let condition = self.condition(condition);
                let otherwise = |this: &mut Self| otherwise.iter().for_each(|branch| this.statement(branch));
                self.branch(condition, |this| this.statement(then), otherwise);
            }
            Statement::Loop(repeated) => match &repeated.start {
                Some(start) => self.scope_around(slice::from_ref(&repeated.body), true, |this| {
                    this.statement(start);
                    this.plain_loop(repeated);
                }),
                None => self.plain_loop(repeated),
            },
            Statement::Each(each) => self.each(each),
            Statement::Break | Statement::Continue => {
                let jumps = *self.frame().loops.last().expect("the parser has checked");
                self.code().push(Ir::Break(if let Statement::Break = statement {
                    jumps.exit
                } else {
                    jumps.next
                }));
            }
            Statement::Return(value, span) => {
                let value = self.value_or_null(value);
                self.code().span = *span;
                if self.frames.len() == 1 && self.is_program {
                    self.code().run(ops::FINISH, [&value]);
                }
                self.code().push(Ir::Return(value));
            }
            Statement::Throw(expression) => {
                let value = self.expression(expression).operand;
                self.code().push(Ir::Throw { value, span: expression.span });
            }
            Statement::Try { body, handler } => {
                let exception = self.code().function.new_local(None);
                let body = self.nested(|this| this.block(body));
                let handler = self.nested(|this| {
                    let Some((name, statements)) = handler else { return };
                    this.scope(statements, |this| {
                        let caught = this.code().call(ops::CAUGHT, [&exception.into()]);
                        this.declare(*name, caught);
                        statements.iter().for_each(|statement| this.statement(statement));
                    });
                });
                self.code().push(Ir::Try { body, exception, handler });
            }
        }
    }

    fn block(&mut self, statements: &'a [Statement<'a>]) {
        self.scope(statements, |this| statements.iter().for_each(|statement| this.statement(statement)));
    }

    fn value_or_null(&mut self, value: &'a Option<Expression<'a>>) -> Operand {
        value.as_ref().map_or(Operand::UNDEFINED, |value| self.expression(value).operand)
    }

    fn assign(
        &mut self,
        target: &'a Expression<'a>,
        op: Option<Operator>,
        value: impl FnOnce(&mut Self) -> Typed,
    ) {
        let member = match &target.kind {
            Kind::Member(parts) => Some(parts.each_ref().map(|part| self.expression(part).operand)),
            _ => None,
        };
        let old = op.map(|op| {
            self.code().span = target.span;
            let old = match &member {
                Some([subject, key]) => Typed::any(self.get_member(subject, key)),
                None => self.expression(target),
            };
            (op, old)
        });
        let mut value = value(self);
        if let Some((op, old)) = old {
            value = self.binary(op, &old, &value);
        }
        self.code().span = target.span;
        match (&member, &target.kind) {
            (Some([subject, key]), _) => self.set_member(subject, key, &value),
            (None, Kind::Variable(name)) => self.write(name, &value.operand),
            (None, _) => unreachable!("the parser takes no other target"),
        }
    }

    fn loop_body(&mut self, exit: Label, body: &'a Statement<'a>) {
        self.labelled(|this, next| {
            this.frame().loops.push(Jumps { exit, next });
            this.statement(body);
            this.frame().loops.pop();
        });
    }

    fn plain_loop(&mut self, repeated: &'a Loop<'a>) {
        self.repeat(|this, exit| {
            let test = |this: &mut Self, condition: &'a Option<Expression<'a>>| {
                let Some(condition) = condition else { return };
                let holds = this.condition(condition);
                this.branch(holds, |_| {}, |this| this.code().push(Ir::Break(exit)));
            };
            test(this, &repeated.before);
            this.loop_body(exit, &repeated.body);
            this.statement(&repeated.step);
            test(this, &repeated.after);
        });
    }

    fn each(&mut self, each: &'a Each<'a>) {
        let subject = self.expression(&each.subject).operand;
        let code = self.code();
        code.span = each.subject.span;
        // The body may assign to the variable that the subject came from.
        let subject = code.value(Op::Copy(subject));
        let (walk, position) = (code.call(ops::START_WALK, [&subject]), code.variable("position"));
        code.copy(position, number(0));

        self.scope_around(slice::from_ref(&each.body), true, |this| {
            if let EachTarget::Declared(name) = each.target {
                this.declare(name, Operand::UNDEFINED);
            }
            this.repeat(|this, exit| {
                let key = this.code().call(ops::KEY_AT, [&walk, &subject, &position.into()]);
                this.jump_if_null(&key, Ir::Break(exit));
                this.code().assign(position, Op::Binary(BinaryOp::Add, position.into(), number(1)));
                let value = this.get_member(&subject, &key);
                this.jump_if_null(&value, Ir::Continue(exit));
                let item = if each.takes_values { value } else { key };
                match &each.target {
                    EachTarget::Declared(name) => this.write(name.text, &item),
                    EachTarget::Existing(target) => this.assign(target, None, |_| Typed::any(item)),
                }
                this.loop_body(exit, &each.body);
            });
        });
    }

    fn jump_if_null(&mut self, value: &Operand, jump: Ir) {
        let is_null = self.code().unary(UnaryOp::IsNullish, value);
        self.when(is_null, |this| this.code().push(jump));
    }
}
