//! CommonJS modules.
//!
//! A dependency's entry is called twice: with no argument to declare itself to the realm, and with
//! its `module` object when it is first required.

use jsmelt_ir::{self as ir, Constant, LoadKind, Op, Operand, RuntimeOp};
use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::Lowerer;
use super::literal::constant;
use crate::scope::{BindingKind, COMMONJS_VARIABLES, hidden};
use crate::{ModuleRequest, Need, ir_span};

impl Lowerer<'_> {
    pub fn receive_commonjs_variables(&mut self, is_main: bool) {
        let (scopes, name) = (self.scopes, Operand::from(self.source.name.as_str()));
        let is_given = |variable: &str| {
            let binding = scopes.own(scopes.top(), variable).map(|id| &scopes[id]);
            binding.is_some_and(|it| it.is_used && matches!(it.kind, BindingKind::Var | BindingKind::Hidden))
        };
        let hidden_variables = [(hidden::MODULE, None), (hidden::EXPORTS, Some("exports"))];
        let variables = COMMONJS_VARIABLES.into_iter().chain(hidden_variables);
        let module = if !is_main {
            let module = self.named_local("module");
            self.builder.function.parameters.push(module);
            self.unless(module.into(), |this| {
                let entry = this.value(Op::Callee);
                this.perform(RuntimeOp::DeclareCommonJs, [&name, &entry]);
                this.push(ir::Statement::Return(Operand::UNDEFINED));
            });
            module.into()
        } else if variables.clone().any(|(variable, _)| is_given(variable)) {
            self.runtime(RuntimeOp::MainModule, [&name])
        } else {
            // With no way to load a module, the program needs no module system.
            return self.initialize_if_used(hidden::THIS, |this| this.value(Op::Object(Vec::new())));
        };
        for (variable, property) in variables.chain([(hidden::THIS, Some("exports"))]) {
            if is_given(variable) {
                self.initialize_if_used(variable, |this| {
                    property.map_or(module.clone(), |it| this.get(&module, it))
                });
            }
        }
    }

    /// Records the module that a call names, if it is one of `require`.
    pub fn note_require(&mut self, call: &CallExpression) {
        let Some(argument) = call.arguments.first().and_then(Argument::as_expression) else { return };
        let callee = call.callee.get_inner_expression();
        let need = match callee {
            Expression::Identifier(it) if it.name == "require" => self.need_of_require(),
            Expression::CallExpression(maker) if maker.callee_name() == Some("createRequire") => {
                Need::IfReached
            }
            _ if callee.is_specific_member_access("require", "resolve") => Need::Perhaps,
            _ if callee.is_specific_member_access("module", "require") => Need::Perhaps,
            _ => return,
        };
        self.note_request(argument, LoadKind::Require, need);
    }

    fn need_of_require(&self) -> Need {
        let (scopes, top) = (self.scopes, self.scopes.top());
        match scopes.resolve(self.scope, "require").binding.map(|id| &scopes[id]) {
            // A parameter may be the real one, as in a UMD header, or a bundler's own.
            Some(binding) if binding.scope == top => {
                let is_certain = binding.kind == BindingKind::Var && binding.writes.is_empty();
                let always_runs = self.builder.root == top && self.builder.depth == 0;
                if is_certain && always_runs { Need::Always } else { Need::IfReached }
            }
            _ => Need::Perhaps,
        }
    }

    pub fn note_request(&mut self, specifier: &Expression, kind: LoadKind, need: Need) {
        let (span, specifier) = match constant(specifier) {
            Some(Constant::String(text)) => (specifier.span(), Some(text.to_string())),
            _ => (specifier.span(), None),
        };
        self.requests.push(ModuleRequest { specifier, span: ir_span(span), kind, need });
    }
}
