//! Lowers smalljs expressions.

use jsmelt_ir::{BinaryOp, Constant, Op, Operand, Statement as Ir, Text};
use oxc_ast::ast::{
    AssignmentExpression, AssignmentOperator, AssignmentTarget, BinaryExpression, CallExpression, Expression,
    ObjectExpression, ObjectPropertyKind, PropertyKey, PropertyKind, StringLiteral,
};
use oxc_span::GetSpan;

use super::{Lowerer, Tail, ops};
use crate::dialect::builder::{Lowering, number, string};
use crate::ir_span;

/// The heap gives every function properties with these names, which smalljs must not see.
const SHADOWED: [&str; 2] = ["name", "length"];

const NO_INDEXING: (&str, &str) = ("`[…]` access", "write `object.field`");

impl<'a> Lowerer<'a> {
    pub(super) fn expression(&mut self, expression: &'a Expression<'a>) -> Operand {
        let span = expression.span();
        self.code().span = ir_span(span);
        match expression {
            Expression::ParenthesizedExpression(inner) => self.expression(&inner.expression),
            Expression::NullLiteral(_) => Constant::Null.into(),
            Expression::StringLiteral(literal) => self.string_literal(literal),
            Expression::NumericLiteral(literal) => match span.source_text(self.text).parse::<i32>() {
                Ok(int) if f64::from(int) == literal.value => number(int),
                _ => self.refuse("such number", "write a decimal int from 0 to 2147483647", span),
            },
            Expression::Identifier(identifier) => self.read_variable(identifier.name.as_str()),
            Expression::ThisExpression(_) => self.frame().this.clone(),
            Expression::FunctionExpression(function) => self.function(function),
            Expression::ObjectExpression(object) => self.object(object),
            Expression::AssignmentExpression(assignment) => self.assignment(assignment),
            Expression::CallExpression(call) => self.call(call, None),
            Expression::StaticMemberExpression(member) => {
                let object = self.expression(&member.object);
                self.code().span = ir_span(member.property.span);
                self.get_field(&object, member.property.name.as_str())
            }
            Expression::BinaryExpression(binary) if is_comparison(binary) => {
                let truth = self.binary(binary);
                self.choose(truth, |_| number(1), |_| number(0))
            }
            Expression::BinaryExpression(binary) => self.binary(binary),
            other => {
                let (lacks, advice) = missing_expression(other);
                self.refuse(lacks, advice, span)
            }
        }
    }

    /// A boolean, which a comparison gives without passing through 1 and 0.
    pub(super) fn condition(&mut self, expression: &'a Expression<'a>) -> Operand {
        match expression.without_parentheses() {
            Expression::BinaryExpression(binary) if is_comparison(binary) => self.binary(binary),
            other => {
                let value = self.expression(other);
                self.code().call(ops::IS_TRUE, [&value])
            }
        }
    }

    pub(super) fn string_literal(&mut self, literal: &StringLiteral) -> Operand {
        if literal.lone_surrogates {
            return self.refuse("lone surrogates", "write whole characters", literal.span);
        }
        string(literal.value.as_str())
    }

    fn binary(&mut self, binary: &'a BinaryExpression<'a>) -> Operand {
        let (left, right) = (self.expression(&binary.left), self.expression(&binary.right));
        self.code().span = ir_span(binary.span);
        let op = match binary.operator.as_str() {
            "==" => return self.code().binary(BinaryOp::StrictEqual, &left, &right),
            "!=" => return self.code().binary(BinaryOp::StrictNotEqual, &left, &right),
            "+" => ops::ADD,
            "-" => ops::SUBTRACT,
            "*" => ops::MULTIPLY,
            "/" => ops::DIVIDE,
            "%" => ops::REMAINDER,
            "<" => ops::LESS,
            "<=" => ops::LESS_OR_EQUAL,
            ">" => ops::GREATER,
            ">=" => ops::GREATER_OR_EQUAL,
            other => {
                let advice = "its operators are + - * / % == != < <= > >=";
                return self.refuse(&format!("`{other}` operator"), advice, binary.span);
            }
        };
        self.code().call(op, [&left, &right])
    }

    fn assignment(&mut self, assignment: &'a AssignmentExpression<'a>) -> Operand {
        if assignment.operator != AssignmentOperator::Assign {
            let lacks = format!("`{}` operator", assignment.operator.as_str());
            return self.refuse(&lacks, "write the operation out after `=`", assignment.span);
        }
        match &assignment.left {
            AssignmentTarget::AssignmentTargetIdentifier(identifier) => {
                let value = self.expression(&assignment.right);
                self.code().span = ir_span(assignment.span);
                self.write_variable(identifier.name.as_str(), value.clone());
                value
            }
            AssignmentTarget::StaticMemberExpression(member) => {
                let (object, value) = (self.expression(&member.object), self.expression(&assignment.right));
                self.code().span = ir_span(member.property.span);
                self.set_field(&object, member.property.name.as_str(), &value);
                value
            }
            AssignmentTarget::ComputedMemberExpression(member) => {
                self.refuse(NO_INDEXING.0, NO_INDEXING.1, member.span)
            }
            other => self.refuse("destructuring", "read each field by itself", other.span()),
        }
    }

    fn get_field(&mut self, value: &Operand, name: &str) -> Operand {
        let code = self.code();
        let object = code.call(ops::FIELDS, [value]);
        match name {
            "proto" => code.call(ops::GET_PROTO, [&object]),
            _ if SHADOWED.contains(&name) => code.call(ops::GET_SHADOWED, [&object, &string(name)]),
            _ => code.value(Op::Get { object, name: name.into() }),
        }
    }

    fn set_field(&mut self, target: &Operand, name: &str, value: &Operand) {
        let code = self.code();
        let object = code.call(ops::FIELDS, [target]);
        match name {
            "proto" => code.run(ops::SET_PROTO, [&object, value]),
            _ if SHADOWED.contains(&name) => code.run(ops::SET_SHADOWED, [&object, &string(name), value]),
            _ => code.effect(Op::Set { object, name: name.into(), value: value.clone(), strict: true }),
        }
    }

    fn object(&mut self, literal: &'a ObjectExpression<'a>) -> Operand {
        let (mut fields, mut proto) = (Vec::<(Text, Operand)>::new(), None);
        for property in &literal.properties {
            let plain = match property {
                ObjectPropertyKind::ObjectProperty(it) if !it.method && !it.shorthand => Some(it),
                _ => None,
            };
            let Some((PropertyKey::StaticIdentifier(key), value)) =
                plain.filter(|it| it.kind == PropertyKind::Init).map(|it| (&it.key, &it.value))
            else {
                self.refuse("such field", "write `name: value`", property.span());
                continue;
            };
            let (name, value) = (key.name.as_str(), self.expression(value));
            match fields.iter_mut().find(|(earlier, _)| earlier.is(name)) {
                Some((_, earlier)) => *earlier = value,
                None if name == "proto" => proto = Some(value),
                None => fields.push((name.into(), value)),
            }
        }
        let code = self.code();
        code.span = ir_span(literal.span);
        let Some(proto) = proto else { return code.value(Op::Object(fields)) };
        let object = code.call(ops::NEW_OBJECT, [&proto]);
        for (name, value) in fields {
            code.effect(Op::Set { object: object.clone(), name, value, strict: true });
        }
        object
    }

    pub(super) fn call(&mut self, call: &'a CallExpression<'a>, tail: Option<Tail>) -> Operand {
        let (callee, this) = match &call.callee {
            Expression::StaticMemberExpression(member) => {
                let (receiver, name) = (self.expression(&member.object), member.property.name.as_str());
                self.code().span = ir_span(member.property.span);
                let callee = self.get_field(&receiver, name);
                if name != "apply" {
                    (callee, receiver)
                } else {
                    // `f.apply(3)` is the plain call `f(3)`.
                    let is_plain = self.code().binary(BinaryOp::StrictEqual, &callee, &receiver);
                    (callee, self.choose(is_plain, |_| Operand::UNDEFINED, |_| receiver))
                }
            }
            other => (self.expression(other), Operand::UNDEFINED),
        };
        let mut arguments = Vec::new();
        for argument in &call.arguments {
            arguments.push(match argument.as_expression() {
                Some(expression) => self.expression(expression),
                None => self.refuse("spread", "pass each argument", argument.span()),
            });
        }

        self.code().span = ir_span(call.span);
        if let Some(tail) = tail.filter(|_| arguments.len() == self.code().function.parameters.len()) {
            self.restart_if_self(&callee, &this, &arguments, tail);
        }
        let written = call.callee.span().source_text(self.text);
        let description = if written.len() <= 60 { written } else { "the callee" }.to_string();
        self.code().run(ops::CHECK_CALL, [&callee, &number(arguments.len() as u32)]);
        self.code().value(Op::Call { callee, this, arguments, description })
    }

    /// A global can be replaced at any time, so only the running program knows that a call is to itself.
    fn restart_if_self(&mut self, callee: &Operand, receiver: &Operand, arguments: &[Operand], tail: Tail) {
        let frame = self.frame();
        let Some(restart) = &mut frame.restart else { return };
        restart.is_used = true;
        let new_flag = || frame.code.variable("drops_result");
        let flag = (tail == Tail::Dropped).then(|| *restart.drops_result.get_or_insert_with(new_flag));
        let (label, own_this) = (restart.label, frame.this.as_local());

        let running = frame.code.value(Op::Callee);
        let is_self = frame.code.binary(BinaryOp::StrictEqual, callee, &running);
        self.when(is_self, |this| {
            let code = this.code();
            let mut moves: Vec<_> =
                code.function.parameters.iter().copied().zip(arguments.to_vec()).collect();
            moves.extend(own_this.map(|local| (local, receiver.clone())));
            moves.extend(flag.map(|flag| (flag, Constant::Bool(true).into())));
            // Every new value is read before any is stored, as they may be each other's.
            for (_, value) in &mut moves {
                *value = code.value(Op::Copy(value.clone()));
            }
            moves.into_iter().for_each(|(target, value)| code.copy(target, value));
            code.push(Ir::Continue(label));
        });
    }
}

fn is_comparison(binary: &BinaryExpression) -> bool {
    binary.operator.is_equality() || binary.operator.is_compare()
}

fn missing_expression(expression: &Expression) -> (&'static str, &'static str) {
    match expression {
        Expression::BooleanLiteral(_) => ("booleans", "write 1 or 0"),
        Expression::ArrayExpression(_) => ("arrays", "link objects into a list"),
        Expression::ComputedMemberExpression(_) => NO_INDEXING,
        Expression::UnaryExpression(_) => ("unary operators", "write `0 - x` to negate, or `x == 0` for not"),
        Expression::UpdateExpression(_) => ("`++` or `--`", "write `x = x + 1`"),
        Expression::LogicalExpression(_) | Expression::ConditionalExpression(_) => {
            ("`&&`, `||` or `?:`", "use `if` and `else`")
        }
        Expression::ArrowFunctionExpression(_) => ("arrow functions", "write `function (…) { return … }`"),
        Expression::NewExpression(_) | Expression::ClassExpression(_) => {
            ("`new` or classes", "write an object literal with a `proto`")
        }
        Expression::TemplateLiteral(_) => ("template literals", "pass the pieces to `print`"),
        _ => ("such expression", "it has ints, strings, objects, functions, calls and binary operators"),
    }
}
