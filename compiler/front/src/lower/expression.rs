//! Expressions: the dispatch, and the operators.

use jsmelt_ir::{BinaryOp, Constant, Op, Operand, RuntimeOp, Text, UnaryOp};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::literal::{Key, constant};
use super::pattern::Element;
use crate::scope::hidden;

fn binary_op(operator: BinaryOperator) -> BinaryOp {
    match operator {
        BinaryOperator::Equality => BinaryOp::LooseEqual,
        BinaryOperator::Inequality => BinaryOp::LooseNotEqual,
        BinaryOperator::StrictEquality => BinaryOp::StrictEqual,
        BinaryOperator::StrictInequality => BinaryOp::StrictNotEqual,
        BinaryOperator::LessThan => BinaryOp::Less,
        BinaryOperator::LessEqualThan => BinaryOp::LessOrEqual,
        BinaryOperator::GreaterThan => BinaryOp::Greater,
        BinaryOperator::GreaterEqualThan => BinaryOp::GreaterOrEqual,
        BinaryOperator::Addition => BinaryOp::Add,
        BinaryOperator::Subtraction => BinaryOp::Subtract,
        BinaryOperator::Multiplication => BinaryOp::Multiply,
        BinaryOperator::Division => BinaryOp::Divide,
        BinaryOperator::Remainder => BinaryOp::Remainder,
        BinaryOperator::Exponential => BinaryOp::Exponent,
        BinaryOperator::ShiftLeft => BinaryOp::ShiftLeft,
        BinaryOperator::ShiftRight => BinaryOp::ShiftRight,
        BinaryOperator::ShiftRightZeroFill => BinaryOp::ShiftRightUnsigned,
        BinaryOperator::BitwiseOR => BinaryOp::BitOr,
        BinaryOperator::BitwiseXOR => BinaryOp::BitXor,
        BinaryOperator::BitwiseAnd => BinaryOp::BitAnd,
        BinaryOperator::In => BinaryOp::In,
        BinaryOperator::Instanceof => BinaryOp::InstanceOf,
    }
}

impl Lowerer<'_> {
    pub fn expression(&mut self, expression: &Expression) -> Operand {
        use Expression::*;
        if let Some(constant) = constant(expression) {
            return constant.into();
        }
        let expression = expression.get_inner_expression();
        self.at(expression.span(), |this| match expression {
            Identifier(it) => {
                let variable = this.look_up(&it.name, it.span);
                this.read_variable(&variable, false)
            }
            ThisExpression(it) => this.this(it.span),
            NewTarget(_) => this.load_hidden(this.scope, hidden::NEW_TARGET),
            BigIntLiteral(it) => {
                this.once(it.span, |this| this.runtime(RuntimeOp::BigIntLiteral, [&it.value.as_str().into()]))
            }
            RegExpLiteral(it) => {
                let (pattern, flags) = (it.regex.pattern.text.as_str(), it.regex.flags.to_string());
                this.runtime(RuntimeOp::RegExpLiteral, [&pattern.into(), &flags.as_str().into()])
            }
            TemplateLiteral(it) => this.template(it),
            TaggedTemplateExpression(it) => this.tagged_template(it),
            ArrayExpression(it) => this.array_literal(it),
            ObjectExpression(it) => this.object_literal(it),
            FunctionExpression(it) => this.function_expression(it, Text::default()),
            ArrowFunctionExpression(it) => this.arrow(it, Text::default()),
            ClassExpression(it) => this.class(it, &Text::default().into()),
            UnaryExpression(it) => this.unary_expression(it),
            UpdateExpression(it) => this.update(it, !it.prefix),
            BinaryExpression(it) => this.binary_expression(it),
            PrivateInExpression(it) => {
                let object = this.expression(&it.right);
                this.has_private(&object, &it.left.name)
            }
            LogicalExpression(it) => this.logical(it),
            ConditionalExpression(it) => {
                let result = this.temporary();
                this.conditional(it, |this, branch| {
                    let value = this.expression(branch);
                    this.assign(result, value);
                });
                result.into()
            }
            AssignmentExpression(it) => this.assignment(it),
            SequenceExpression(it) => {
                let Some((last, others)) = it.expressions.split_last() else { return Operand::UNDEFINED };
                others.iter().for_each(|other| this.effect(other));
                this.expression(last)
            }
            CallExpression(it) => this.call(it),
            NewExpression(it) => this.construct(it),
            ChainExpression(it) => this.optional_chain(Operand::UNDEFINED, |this| this.chain_element(it).0),
            AwaitExpression(it) => {
                let value = this.expression(&it.argument);
                this.await_value(value)
            }
            YieldExpression(it) => this.yield_expression(it),
            ImportExpression(it) => this.dynamic_import(it),
            ImportMeta(_) => this.runtime(RuntimeOp::ImportMeta, [&this.source.name.as_str().into()]),
            other => match other.as_member_expression() {
                Some(member) => this.member_value(member).0,
                None => this.unsupported("this syntax is", other.span()),
            },
        })
    }

    /// An operand that must keep its value while the code up to `end` runs.
    pub fn operand(&mut self, expression: &Expression, end: u32) -> Operand {
        let value = self.expression(expression);
        self.hold(value, Span::new(expression.span().end.min(end), end))
    }

    /// Lowers an expression whose value is not needed.
    pub fn effect(&mut self, expression: &Expression) {
        let expression = expression.get_inner_expression();
        self.at(expression.span(), |this| match expression {
            Expression::UpdateExpression(it) => drop(this.update(it, false)),
            Expression::SequenceExpression(it) => it.expressions.iter().for_each(|item| this.effect(item)),
            Expression::ConditionalExpression(it) => this.conditional(it, Self::effect),
            Expression::LogicalExpression(it) if !it.operator.is_coalesce() => this.junction_effect(it),
            other => {
                let value = this.expression(other);
                this.discard(value);
            }
        });
    }

    /// An expression that gives `name` to the function or class that it defines, if that has none.
    pub fn named_expression(&mut self, expression: &Expression, name: &Key) -> Operand {
        let inner = expression.get_inner_expression();
        self.at(inner.span(), |this| match inner {
            Expression::ClassExpression(class) => this.class(class, name),
            Expression::ArrowFunctionExpression(it) => {
                this.with_name(name, "", |this, name| this.arrow(it, name))
            }
            Expression::FunctionExpression(it) if it.id.is_none() => {
                this.with_name(name, "", |this, name| this.function_expression(it, name))
            }
            _ => this.expression(expression),
        })
    }

    fn unary_expression(&mut self, expression: &UnaryExpression) -> Operand {
        let operator = match expression.operator {
            UnaryOperator::UnaryPlus => UnaryOp::ToNumber,
            UnaryOperator::UnaryNegation => UnaryOp::Negate,
            UnaryOperator::LogicalNot => UnaryOp::Not,
            UnaryOperator::BitwiseNot => UnaryOp::BitNot,
            UnaryOperator::Typeof => UnaryOp::TypeOf,
            UnaryOperator::Delete => return self.delete(&expression.argument),
            UnaryOperator::Void => {
                self.effect(&expression.argument);
                return Operand::UNDEFINED;
            }
        };
        let value = match expression.argument.get_inner_expression() {
            Expression::Identifier(it) if operator == UnaryOp::TypeOf => {
                let variable = self.look_up(&it.name, it.span);
                self.read_variable(&variable, true)
            }
            argument => self.expression(argument),
        };
        self.unary(operator, &value)
    }

    /// Walks down the left side with a loop, so that a long chain needs no deep recursion.
    fn binary_expression(&mut self, expression: &BinaryExpression) -> Operand {
        let (mut links, mut first) = (vec![expression], &expression.left);
        while let Expression::BinaryExpression(inner) = first {
            links.push(inner);
            first = &inner.left;
        }
        let first = self.expression(first);
        links.into_iter().rev().fold(first, |left, link| {
            let left = self.hold(left, link.right.span());
            let right = self.expression(&link.right);
            self.binary(binary_op(link.operator), left, right)
        })
    }

    fn binary(&mut self, operator: BinaryOp, left: Operand, right: Operand) -> Operand {
        let is_nullish = |it: &Operand| matches!(it, Operand::Constant(Constant::Null | Constant::Undefined));
        if matches!(operator, BinaryOp::LooseEqual | BinaryOp::LooseNotEqual)
            && (is_nullish(&left) || is_nullish(&right))
        {
            let test = self.unary(UnaryOp::IsNullish, if is_nullish(&left) { &right } else { &left });
            return if operator == BinaryOp::LooseEqual { test } else { self.unary(UnaryOp::Not, &test) };
        }
        self.value(Op::Binary(operator, left, right))
    }

    fn update(&mut self, expression: &UpdateExpression, gives_old_value: bool) -> Operand {
        let operator = match expression.operator {
            UpdateOperator::Increment => UnaryOp::Increment,
            UpdateOperator::Decrement => UnaryOp::Decrement,
        };
        let reference = self.target_reference(&expression.argument, expression.span.end);
        let (reference, mut old) = self.read_for_update(reference);
        if gives_old_value {
            old = self.unary(UnaryOp::ToNumeric, &old);
        }
        let new = self.unary(operator, &old);
        let new = self.write(&reference, new);
        if gives_old_value { old } else { new }
    }

    fn assignment(&mut self, expression: &AssignmentExpression) -> Operand {
        let AssignmentExpression { left, right, operator, span, .. } = expression;
        let Some(target) = left.as_simple_assignment_target() else {
            let value = self.expression(right);
            let value = self.hold(value, left.span());
            self.assign_element(&Element::of_target(left), |_| value.clone());
            return value;
        };
        let reference = self.target_reference(target, span.end);
        let right_value = |this: &mut Self| match target {
            // A name in parentheses does not name the function.
            SimpleAssignmentTarget::AssignmentTargetIdentifier(it) if it.span.start == span.start => {
                this.named_expression(right, &Text::from(it.name.as_str()).into())
            }
            _ => this.expression(right),
        };
        if operator.is_assign() {
            let value = right_value(self);
            return self.write(&reference, value);
        }
        let (reference, old) = self.read_for_update(reference);
        if let Some(operator) = operator.to_binary_operator() {
            let old = self.hold(old, right.span());
            let operand = self.expression(right);
            let value = self.binary(binary_op(operator), old, operand);
            return self.write(&reference, value);
        }
        let result = self.temporary();
        self.assign(result, old);
        self.labelled(|this, end| {
            operator
                .to_logical_operator()
                .inspect(|&operator| this.short_circuit(operator, result.into(), end));
            let value = right_value(this);
            let value = this.write(&reference, value);
            this.set(result, value);
        });
        result.into()
    }
}
