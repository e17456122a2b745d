//! Lowers a checked syntax tree to the IR.

mod builder;
mod call;
mod class;
mod commonjs;
mod condition;
mod constant_source;
mod control;
mod declaration;
mod decorators;
mod expression;
mod function;
mod iteration;
mod legacy_decorators;
mod literal;
mod module;
mod pattern;
mod reference;
mod statement;
mod suspend;
mod switch;
mod transpiled;
mod typescript;
mod variable;

use jsmelt_ir::{Function, FunctionId, Op, Operand, RuntimeOp, Source, Statement, Text, Unit};
use oxc_ast::ast::{self, Program};
use oxc_span::Span;

use self::builder::Builder;
use crate::parse::Parsed;
use crate::scope::{FunctionKind, ScopeId, ScopeKind, Scopes, hidden};
use crate::typescript::TypeScript;
use crate::{Diagnostic, Goal, InputType, Lowered, ModuleRequest, ir_span};

struct Lowerer<'s> {
    source: &'s Source,
    scopes: &'s Scopes<'s>,
    typescript: &'s TypeScript<'s>,
    functions: Vec<Function>,
    /// The function being lowered.
    builder: Builder,
    scope: ScopeId,
    /// The syntax being lowered, to which new operations are attributed.
    span: Span,
    errors: Vec<Diagnostic>,
    requests: Vec<ModuleRequest>,
    evaluates_source: Option<Span>,
    /// The text of the constant strings that were compiled along with the source.
    adopted_text: String,
}

pub(crate) fn lower(
    source: &Source,
    Parsed { program, typescript, .. }: &Parsed,
    scopes: &Scopes,
    goal: Goal,
) -> Result<Lowered, Vec<Diagnostic>> {
    let top = scopes.top();
    let span = Span::new(0, source.text.len() as u32);
    let function = Function { strict: scopes[top].is_strict, span: ir_span(span), ..Function::default() };
    let mut lowerer = Lowerer {
        source,
        scopes,
        typescript,
        functions: vec![Function::default()],
        builder: Builder::new(function, top),
        scope: top,
        span,
        errors: Vec::new(),
        requests: Vec::new(),
        evaluates_source: None,
        adopted_text: String::new(),
    };
    match (goal, program.body.first()) {
        (Goal::Function { .. }, Some(ast::Statement::FunctionDeclaration(function))) => {
            lowerer.enter_scope(top);
            let function = lowerer.function_expression(function, Text::default());
            lowerer.push(Statement::Return(function));
        }
        _ if goal.input_type() == InputType::Module => {
            lowerer.module(program, matches!(goal, Goal::Program(_)))
        }
        _ if goal.awaits() => lowerer.awaiting_script(program, goal),
        _ => lowerer.script(program, goal),
    }

    let Lowerer { mut functions, builder, errors, requests, evaluates_source, adopted_text, .. } = lowerer;
    if !errors.is_empty() {
        return Err(errors);
    }
    functions[0] = builder.finish();
    let source = if adopted_text.is_empty() { source.clone() } else { source.extended(&adopted_text) };
    let unit = Unit { source, functions, entry: FunctionId(0) };
    Ok(Lowered { unit, warnings: Vec::new(), requests, evaluates_source: evaluates_source.map(ir_span) })
}

impl Lowerer<'_> {
    fn script(&mut self, program: &Program, goal: Goal) {
        let top = self.scope;
        self.enter_scope(top);
        let options = goal.options();
        for name in options.iter().flat_map(|options| &options.block_parameters).flatten() {
            self.receive_parameter(name, false);
        }
        if goal.input_type() == InputType::CommonJs {
            self.receive_commonjs_variables(options.is_some());
            self.announce_exports(program);
        } else if self.scopes[top].kind != ScopeKind::Function(FunctionKind::DirectEval) {
            self.initialize_if_used(hidden::THIS, |this| this.value(Op::This { coerce: true }));
        }
        self.declare_escaping();
        self.hoist_functions(&program.body);
        if goal.awaits() {
            self.begin_coroutine();
        }

        if options.map_or(!matches!(goal, Goal::Dependency(_)), |options| options.completion_value) {
            let completion = self.named_local("completion");
            self.builder.completion = Some(completion);
            // A directive that was added to make the script strict is not part of it.
            let added = matches!(goal, Goal::Eval(Some(outside)) if crate::scope::describes_strict_code(outside))
                || options.is_some_and(|options| options.dialect == crate::Dialect::Sjs);
            if let Some(directive) = program.directives.iter().skip(usize::from(added)).next_back() {
                self.set(completion, literal::string_text(&directive.expression).into());
            }
        }
        self.body(&program.body);
        self.assign_exports(program);
        if let Some(completion) = self.builder.completion {
            self.push(Statement::Return(completion.into()));
        }
    }

    /// A script with a top-level `await`, whose entry returns a promise.
    fn awaiting_script(&mut self, program: &Program, goal: Goal) {
        self.script(program, goal);
        let (frame, resume) = self.end_coroutine();
        let promise = self.runtime(RuntimeOp::StartAsync, [&frame, &resume]);
        self.push(Statement::Return(promise));
    }

    fn is_strict(&self) -> bool {
        self.scopes[self.scope].is_strict
    }

    /// Reports syntax that cannot be compiled. `what` ends with its verb.
    fn unsupported(&mut self, what: &str, span: Span) -> Operand {
        self.errors.push(Diagnostic::unsupported(what, span));
        Operand::UNDEFINED
    }

    /// Attributes what `lower` emits to `span`.
    fn at<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.span, span);
        let result = lower(self);
        self.span = outer;
        result
    }
}
