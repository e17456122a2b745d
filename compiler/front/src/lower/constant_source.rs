//! Compiles ahead the constant strings that are passed to `eval` and `Function`, so that those
//! calls need no interpreter.

use jsmelt_ir::{Constant, FunctionId, Op, Operand, RuntimeOp, Statement};
use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Lowerer;
use super::literal::constant;
use crate::{Diagnostic, DiagnosticKind, Lowered, ModuleRequest, ir_span, lower_eval, lower_function};

/// How a call evaluates source text, provided that its callee turns out to be the built-in one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evaluation {
    Direct,
    /// `(0, eval)(…)` or `eval?.(…)`.
    Indirect,
    Function,
}

impl Evaluation {
    pub fn of(callee: &Expression, is_direct: bool) -> Option<Evaluation> {
        let callee = match callee.get_inner_expression() {
            Expression::SequenceExpression(sequence) => sequence.expressions.last()?,
            other => other,
        };
        match callee.get_identifier_reference()?.name.as_str() {
            "eval" if is_direct => Some(Evaluation::Direct),
            "eval" => Some(Evaluation::Indirect),
            "Function" => Some(Evaluation::Function),
            _ => None,
        }
    }

    pub fn test(self) -> RuntimeOp {
        if self == Evaluation::Function { RuntimeOp::IsFunctionConstructor } else { RuntimeOp::IsEval }
    }
}

/// The text of a string literal, or of a sum of them.
fn constant_text(expression: &Expression) -> Option<String> {
    match expression.get_inner_expression() {
        Expression::BinaryExpression(sum) if sum.operator == BinaryOperator::Addition => {
            Some(constant_text(&sum.left)? + &constant_text(&sum.right)?)
        }
        other => match constant(other)? {
            Constant::String(text) => text.to_utf8(),
            _ => None,
        },
    }
}

pub(super) fn constant_texts(arguments: &[Argument]) -> Option<Vec<String>> {
    arguments.iter().map(|argument| constant_text(argument.as_expression()?)).collect()
}

impl Lowerer<'_> {
    /// Notes a call of `Function`. A local of that name counts too: libraries keep the global in one.
    pub fn note_function_constructor(&mut self, callee: &Expression) {
        let callee = callee.get_inner_expression();
        let is_forwarded =
            |it: &&MemberExpression| matches!(it.static_property_name(), Some("call" | "apply"));
        let callee =
            callee.as_member_expression().filter(is_forwarded).map_or(callee, |member| member.object());
        if callee.is_specific_id("Function") {
            self.evaluates_source.get_or_insert(callee.span());
        }
    }

    /// Does what the built-in `eval` or `Function` would do with these arguments.
    pub fn evaluate_constant(&mut self, evaluation: Evaluation, texts: &[String]) -> Operand {
        let name = &self.source.name;
        let (lowered, scope) = match (evaluation, texts) {
            (Evaluation::Function, []) => (lower_function("function", "", ""), Operand::UNDEFINED),
            (Evaluation::Function, [parameters @ .., body]) => {
                (lower_function("function", &parameters.join(","), body), Operand::UNDEFINED)
            }
            (_, []) => return Operand::UNDEFINED,
            (Evaluation::Indirect, [text, ..]) => (lower_eval(name, text, None), Operand::UNDEFINED),
            (Evaluation::Direct, [text, ..]) => {
                (lower_eval(name, text, Some(&self.scopes.describe(self.scope))), self.record(self.scope))
            }
        };
        match lowered.map_err(|mut errors| errors.swap_remove(0)) {
            Ok(lowered) => {
                let function = self.adopt(lowered, self.span);
                let entry = self.value(Op::Closure { function, scope });
                self.call_hidden(entry, &Operand::UNDEFINED, Vec::new())
            }
            Err(Diagnostic { kind: DiagnosticKind::Syntax, message, .. }) => {
                self.runtime(RuntimeOp::ThrowSyntaxError, [&message.as_str().into()])
            }
            Err(error) => {
                self.errors.push(Diagnostic { span: ir_span(self.span), ..error });
                Operand::UNDEFINED
            }
        }
    }

    /// A class may inherit from `Function` at any remove, so constants for `super` that read like the
    /// source of a function are compiled in case they are.
    pub fn offer_to_super(&mut self, arguments: &[Argument]) {
        let texts = constant_texts(arguments).unwrap_or_default();
        let Some((body, parameters)) = texts.split_last().map(|(body, names)| (body, names.join(","))) else {
            return;
        };
        if body.contains("return")
            && self.source.text.contains("Function")
            && let Ok(lowered) = lower_function("function", &parameters, body)
        {
            let function = self.adopt(lowered, self.span);
            let maker = self.value(Op::Closure { function, scope: Operand::UNDEFINED });
            self.perform(
                RuntimeOp::OfferFunction,
                [&parameters.as_str().into(), &body.as_str().into(), &maker],
            );
        }
    }

    /// Moves another unit's functions into this one, and returns its entry. Its text goes after
    /// this one's, for `toString`; its operations are attributed to `call`.
    fn adopt(&mut self, lowered: Lowered, call: Span) -> FunctionId {
        let Lowered { unit, requests, evaluates_source, .. } = lowered;
        self.evaluates_source = self.evaluates_source.or(evaluates_source.and(Some(call)));
        let call = ir_span(call);
        self.requests.extend(requests.into_iter().map(|request| ModuleRequest { span: call, ..request }));

        self.adopted_text.push('\n');
        let (first, offset) =
            (self.functions.len() as u32, (self.source.text.len() + self.adopted_text.len()) as u32);
        self.adopted_text += &unit.source.text;
        for mut function in unit.functions {
            function.span.start += offset;
            function.span.end += offset;
            Statement::walk_mut(&mut function.body, &mut |statement| match statement {
                Statement::Do(instruction) => {
                    instruction.span = call;
                    if let Op::Closure { function, .. } = &mut instruction.op {
                        function.0 += first;
                    }
                }
                Statement::Throw { span, .. } => *span = call,
                _ => {}
            });
            self.functions.push(function);
        }
        FunctionId(first + unit.entry.0)
    }
}
