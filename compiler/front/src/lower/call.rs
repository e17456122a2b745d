//! Calls, `new` and tagged templates.

use jsmelt_ir::{Constant, Data, Op, Operand, RuntimeOp};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::constant_source::{Evaluation, constant_texts};
use super::declaration::string_list;
use super::literal::{Item, cooked_text};
use super::reference::property_span;
use crate::scope::is_direct_eval;

/// The longest piece of source that an error message quotes as a property key.
const MAX_QUOTED: u32 = 40;

enum Arguments {
    Listed(Vec<Operand>),
    /// In an array, because some are spread.
    Gathered(Operand),
}

fn items<'p, 'a>(arguments: &'p [Argument<'a>]) -> Vec<Item<'p, 'a>> {
    let item = |argument: &'p Argument<'a>| match argument {
        Argument::SpreadElement(spread) => Item::Spread(&spread.argument),
        other => Item::Value(other.to_expression()),
    };
    arguments.iter().map(item).collect()
}

impl Lowerer<'_> {
    pub fn call(&mut self, call: &CallExpression) -> Operand {
        if call.callee.is_super() {
            self.offer_to_super(&call.arguments);
            return self.super_call(|this| this.array(&items(&call.arguments), call.span.end));
        }
        self.note_require(call);
        let evaluation = Evaluation::of(&call.callee, is_direct_eval(call));
        let known = evaluation.and_then(|evaluation| Some((evaluation, constant_texts(&call.arguments)?)));
        let noted = self.evaluates_source;
        self.note_function_constructor(&call.callee);
        let (callee, this) = self.callee(&call.callee, call.span.end);
        if call.optional {
            self.stop_chain_if_nullish(&callee);
        }
        let arguments = self.arguments(&call.arguments, call.span.end);
        let invoke = |lowerer: &mut Self| lowerer.invoke(&call.callee, callee.clone(), this, &arguments);
        if let Some((evaluation, texts)) = known {
            self.evaluates_source = noted;
            let is_built_in = self.runtime(evaluation.test(), [&callee]);
            return self.select(is_built_in, |this| this.evaluate_constant(evaluation, &texts), invoke);
        }
        if evaluation != Some(Evaluation::Direct) {
            return invoke(self);
        }
        let direct = |this: &mut Self| {
            let source = match &arguments {
                Arguments::Listed(list) => list.first().cloned().unwrap_or(Operand::UNDEFINED),
                Arguments::Gathered(array) => {
                    this.value(Op::GetKeyed { object: array.clone(), key: 0.into() })
                }
            };
            let (scope, surroundings) = (this.record(this.scope), this.scopes.describe(this.scope));
            this.runtime(RuntimeOp::DirectEval, [&source, &scope, &surroundings.as_str().into()])
        };
        let is_eval = self.runtime(RuntimeOp::IsEval, [&callee]);
        self.select(is_eval, direct, invoke)
    }

    pub fn construct(&mut self, expression: &NewExpression) -> Operand {
        let callee = self.operand(&expression.callee, expression.span.end);
        let description = self.describe(&expression.callee);
        let arguments = self.arguments(&expression.arguments, expression.span.end);
        let construct = |this: &mut Self| match arguments {
            Arguments::Listed(arguments) => {
                this.value(Op::New { callee: callee.clone(), arguments, description })
            }
            Arguments::Gathered(array) => {
                this.runtime(RuntimeOp::NewSpread, [&callee, &array, &description.as_str().into()])
            }
        };
        let evaluation = Evaluation::of(&expression.callee, false).filter(|&it| it == Evaluation::Function);
        let Some(texts) = evaluation.and_then(|_| constant_texts(&expression.arguments)) else {
            self.note_function_constructor(&expression.callee);
            return construct(self);
        };
        let is_built_in = self.runtime(RuntimeOp::IsFunctionConstructor, [&callee]);
        self.select(is_built_in, |this| this.evaluate_constant(Evaluation::Function, &texts), construct)
    }

    pub fn tagged_template(&mut self, expression: &TaggedTemplateExpression) -> Operand {
        let TaggedTemplateExpression { tag, quasi, span, .. } = expression;
        let (callee, this) = self.callee(tag, span.end);
        let strings = self.once(quasi.span, |this| {
            let cooked =
                quasi.quasis.iter().map(|it| cooked_text(it).map_or(Constant::Undefined, Constant::String));
            let cooked = this.value(Op::Data(Data::Array(cooked.map(Data::Constant).collect())));
            let raw = this.value(Op::Data(string_list(quasi.quasis.iter().map(|it| it.value.raw.as_str()))));
            this.runtime(RuntimeOp::TemplateObject, [&cooked, &raw])
        });
        let mut arguments = vec![strings];
        arguments.extend(quasi.expressions.iter().map(|it| self.operand(it, span.end)));
        self.invoke(tag, callee, this, &Arguments::Listed(arguments))
    }

    /// The function that a call calls, and its `this`.
    pub fn callee(&mut self, callee: &Expression, end: u32) -> (Operand, Operand) {
        match callee.get_inner_expression() {
            Expression::Identifier(it) => {
                let variable = self.look_up(&it.name, it.span);
                let function = self.at(it.span, |this| this.read_variable(&variable, false));
                let this = variable.shadow.map_or(Operand::UNDEFINED, |shadow| shadow.receiver.into());
                (self.hold(function, Span::new(it.span.end, end)), this)
            }
            Expression::ChainExpression(chain) => {
                let receiver = self.temporary();
                let function = self.optional_chain(Operand::UNDEFINED, |this| {
                    let (function, object) = this.chain_element(chain);
                    this.set(receiver, object);
                    function
                });
                (function, receiver.into())
            }
            other => match other.as_member_expression() {
                Some(member) => self.member_value_until(member, end),
                None => (self.operand(other, end), Operand::UNDEFINED),
            },
        }
    }

    fn arguments(&mut self, arguments: &[Argument], end: u32) -> Arguments {
        if arguments.iter().any(Argument::is_spread) {
            return Arguments::Gathered(self.array(&items(arguments), end));
        }
        Arguments::Listed(
            arguments.iter().map(|argument| self.operand(argument.to_expression(), end)).collect(),
        )
    }

    fn invoke(
        &mut self,
        syntax: &Expression,
        callee: Operand,
        this: Operand,
        arguments: &Arguments,
    ) -> Operand {
        let description = self.describe(syntax);
        let span = syntax.as_member_expression().map_or(self.span, property_span);
        self.at(span, |lowerer| match arguments {
            Arguments::Listed(list) => {
                lowerer.value(Op::Call { callee, this, arguments: list.clone(), description })
            }
            Arguments::Gathered(array) => {
                lowerer.runtime(RuntimeOp::CallSpread, [&callee, &this, array, &description.as_str().into()])
            }
        })
    }

    /// How an error message names a callee.
    fn describe(&self, callee: &Expression) -> String {
        let dot = |optional| if optional { "?." } else { "." };
        match callee.get_inner_expression() {
            Expression::Identifier(it) => it.name.to_string(),
            Expression::ThisExpression(_) => "this".into(),
            Expression::StaticMemberExpression(it) => {
                format!("{}{}{}", self.describe(&it.object), dot(it.optional), it.property.name)
            }
            Expression::PrivateFieldExpression(it) => {
                format!("{}{}#{}", self.describe(&it.object), dot(it.optional), it.field.name)
            }
            Expression::ComputedMemberExpression(it) => {
                let key = it.expression.span();
                let key = if key.size() <= MAX_QUOTED { key.source_text(&self.source.text) } else { "..." };
                format!("{}[{key}]", self.describe(&it.object))
            }
            Expression::CallExpression(it) => format!("{}(...)", self.describe(&it.callee)),
            literal if literal.is_literal() && literal.span().size() <= MAX_QUOTED => {
                literal.span().source_text(&self.source.text).into()
            }
            _ => "(intermediate value)".into(),
        }
    }
}
