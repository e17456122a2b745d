//! smalljs: JavaScript's parser, then a lowering that refuses whatever the dialect lacks.
//!
//! A `proto` chain is the heap's own prototype chain, so reads go through the usual inline caches.

mod expression;
mod ops;
mod survey;

use jsmelt_ir::{Function, FunctionId, Label, Local, Op, Operand, Source, Statement as Ir, Unit};
use oxc_allocator::Allocator;
use oxc_ast::ast::{self, BindingPattern, Expression, Statement, VariableDeclarationKind};
use oxc_span::{GetSpan, Span};
use rustc_hash::FxHashMap;
use survey::Survey;

use super::builder::{Builder, Lowering, string};
use super::{Dialect, refusal};
use crate::{Diagnostic, Goal, Options, ir_span, nesting, parse};

#[derive(Clone, Copy)]
enum Place {
    Local(Local),
    /// In the function's scope, because an inner function may see it.
    Slot(u32),
}

/// A function that is being lowered.
struct Frame<'a> {
    code: Builder,
    variables: FxHashMap<&'a str, Place>,
    has_scope: bool,
    /// Its own scope if it has one, or else the one it captured.
    scope: Operand,
    this: Operand,
    /// Whether an operand's variable may change before the operation that reads it.
    assigns_in_expressions: bool,
    /// What a self tail call jumps to; the script itself has none.
    restart: Option<Restart>,
}

struct Restart {
    label: Label,
    is_used: bool,
    /// Set once a tail call has been made without `return`, whose result is to be dropped.
    drops_result: Option<Local>,
}

struct Lowerer<'a> {
    text: &'a str,
    frames: Vec<Frame<'a>>,
    functions: Vec<Function>,
    refusals: Vec<Diagnostic>,
    /// Whether the script's last expression is its result.
    gives_value: bool,
    /// Whether top-level variables are globals, so that later scripts see them.
    shares_variables: bool,
}

pub fn lower(source: &Source, options: &Options) -> Result<Unit, Vec<Diagnostic>> {
    nesting::with_stack_for(&source.text, || {
        let allocator = Allocator::default();
        let program = parse::parse(&allocator, source, Goal::Program(options))?;
        let mut lowerer = Lowerer {
            text: &source.text,
            frames: Vec::new(),
            functions: Vec::new(),
            refusals: Vec::new(),
            gives_value: options.completion_value,
            shares_variables: options.is_interactive,
        };
        let parameters: Vec<_> = options.block_parameters.iter().flatten().map(String::as_str).collect();
        lowerer.script(program, &parameters);
        if !lowerer.refusals.is_empty() {
            return Err(lowerer.refusals);
        }
        let entry = FunctionId(lowerer.functions.len() as u32 - 1);
        Ok(Unit { source: source.clone(), functions: lowerer.functions, entry })
    })
}

impl Lowering for Lowerer<'_> {
    fn code(&mut self) -> &mut Builder {
        &mut self.frame().code
    }
}

impl<'a> Lowerer<'a> {
    fn frame(&mut self) -> &mut Frame<'a> {
        self.frames.last_mut().expect("code is always inside a frame")
    }

    fn refuse(&mut self, lacks: &str, advice: &str, span: Span) -> Operand {
        self.refusals.push(refusal(Dialect::SmallJs, lacks, advice, ir_span(span)));
        Operand::UNDEFINED
    }

    fn open_frame(&mut self, name: &str, parameters: &[&'a str], span: Span) {
        let mut code = Builder::new(name, parameters.len(), ir_span(span));
        parameters.iter().for_each(|name| _ = code.parameter(name));
        self.frames.push(Frame {
            code,
            variables: FxHashMap::default(),
            has_scope: false,
            scope: Operand::UNDEFINED,
            this: Operand::UNDEFINED,
            assigns_in_expressions: false,
            restart: None,
        });
    }

    fn close_frame(&mut self) -> FunctionId {
        self.functions.extend(self.frames.pop().map(|frame| frame.code.finish()));
        FunctionId(self.functions.len() as u32 - 1)
    }

    fn script(&mut self, program: &'a ast::Program<'a>, parameters: &[&'a str]) {
        self.open_frame("", parameters, program.span);
        self.code().run(ops::INSTALL, []);
        let body = self.nested(|this| {
            let mut survey = Survey::of(&program.body);
            if this.shares_variables {
                for name in std::mem::take(&mut survey.declared) {
                    let value = this.code().value(Op::LoadGlobal { name: name.into(), for_typeof: true });
                    this.code().run(ops::DEFINE_GLOBAL, [&string(name), &value]);
                }
            }
            this.declare_variables(parameters, None, &survey);
            if let Some(last) =
                program.directives.last().filter(|_| this.gives_value && program.body.is_empty())
            {
                let value = this.string_literal(&last.expression);
                this.code().push(Ir::Return(value));
            }
            this.statements(&program.body, true);
        });

        // `f.code` belongs to a function's code, not to one closure of it, so any closure can name it.
        for function in (0..self.functions.len() as u32).map(FunctionId) {
            let listing = string(self.functions[function.0 as usize].to_string().trim_end());
            let closure = self.code().value(Op::Closure { function, scope: Operand::UNDEFINED });
            self.code().run(ops::SET_LISTING, [&closure, &listing]);
        }
        body.into_iter().for_each(|statement| self.code().push(statement));
        self.close_frame();
    }

    fn function(&mut self, function: &'a ast::Function<'a>) -> Operand {
        let (Some(body), false) = (&function.body, function.r#async || function.generator) else {
            return self.refuse("async or generator functions", "use callbacks", function.span);
        };
        let mut parameters = Vec::new();
        for parameter in &function.params.items {
            if parameter.initializer.is_some() {
                self.refuse("default parameters", "pass every argument", parameter.span);
            }
            parameters.extend(self.binding_name(&parameter.pattern));
        }
        if let Some(rest) = &function.params.rest {
            self.refuse("rest parameters", "name every parameter", rest.span);
        }
        let name = function.id.as_ref().map(|id| id.name.as_str());
        let survey = Survey::of(&body.statements);

        self.open_frame(name.unwrap_or_default(), &parameters, function.span);
        self.frame().scope = self.code().value(Op::CapturedScope);
        if survey.uses_this {
            self.frame().this = self.code().value(Op::This { coerce: false });
        }
        let label = self.code().function.new_label();
        self.frame().restart = Some(Restart { label, is_used: false, drops_result: None });
        let mut block = self.nested(|this| {
            this.declare_variables(&parameters, name.filter(|_| !function.is_declaration()), &survey);
            this.statements(&body.statements, true);
        });

        let restart = self.frame().restart.take().expect("it was set above");
        if let Some(dropped) = restart.drops_result {
            drop_results_when(dropped, &mut block);
        }
        if restart.is_used {
            block.push(Ir::Break(label));
            block = vec![Ir::Loop { label, body: block }];
        }
        block.into_iter().for_each(|statement| self.code().push(statement));
        let (function, scope) = (self.close_frame(), self.frame().scope.clone());
        self.code().value(Op::Closure { function, scope })
    }

    /// Gives every variable its place and first value. A self tail call runs this again.
    fn declare_variables(&mut self, parameters: &[&'a str], own_name: Option<&'a str>, survey: &Survey<'a>) {
        let arguments = self.code().function.parameters.clone();
        let mut first_values: Vec<_> = survey.declared.iter().map(|&name| (name, None)).collect();
        first_values.extend(parameters.iter().copied().zip(arguments.into_iter().map(Some)));
        if let Some(name) = own_name.filter(|name| first_values.iter().all(|(other, _)| other != name)) {
            first_values.push((name, self.code().value(Op::Callee).as_local()));
        }

        let (mut slots, mut slot_values) = (FxHashMap::default(), Vec::new());
        for (name, value) in first_values {
            let place = if survey.seen_by_inner_functions.contains(name) {
                let next = slots.len() as u32;
                let slot = *slots.entry(name).or_insert(next);
                slot_values.extend(value.map(|value| (slot, value)));
                Place::Slot(slot)
            } else {
                Place::Local(value.unwrap_or_else(|| {
                    let local = self.code().variable(name);
                    self.code().copy(local, Operand::UNDEFINED);
                    local
                }))
            };
            self.frame().variables.insert(name, place);
        }

        let frame = self.frame();
        frame.assigns_in_expressions = survey.assigns_in_expressions();
        if !slots.is_empty() {
            frame.has_scope = true;
            frame.scope = frame.code.value(Op::NewScope {
                parent: frame.scope.clone(),
                size: slots.len() as u32,
                empty: 0,
            });
            for (slot, value) in slot_values {
                frame.code.effect(Op::StoreSlot { scope: frame.scope.clone(), slot, value: value.into() });
            }
        }
    }

    fn binding_name(&mut self, pattern: &'a BindingPattern<'a>) -> Option<&'a str> {
        if let BindingPattern::BindingIdentifier(identifier) = pattern {
            return Some(identifier.name.as_str());
        }
        self.refuse("destructuring", "read each field by itself", pattern.span());
        None
    }

    /// `is_last` says that nothing in the function runs after these.
    fn statements(&mut self, statements: &'a [Statement<'a>], is_last: bool) {
        for (index, statement) in statements.iter().enumerate() {
            self.statement(statement, is_last && index + 1 == statements.len());
        }
    }

    fn statement(&mut self, statement: &'a Statement<'a>, is_last: bool) {
        self.code().span = ir_span(statement.span());
        match statement {
            Statement::EmptyStatement(_) => {}
            Statement::BlockStatement(block) => self.statements(&block.body, is_last),
            Statement::ExpressionStatement(statement) => {
                let is_script = self.frames.len() == 1;
                let tail = (is_last && !is_script).then_some(Tail::Dropped);
                let value = self.tail_expression(&statement.expression, tail);
                if is_last && is_script && self.gives_value {
                    self.code().push(Ir::Return(value));
                }
            }
            Statement::ReturnStatement(statement) => {
                let value =
                    statement.argument.as_ref().map(|it| self.tail_expression(it, Some(Tail::Returned)));
                self.code().push(Ir::Return(value.unwrap_or(Operand::UNDEFINED)));
            }
            Statement::IfStatement(statement) => {
                let condition = self.condition(&statement.test);
                self.branch(
                    condition,
                    |this| this.statement(&statement.consequent, is_last),
                    |this| {
                        statement.alternate.iter().for_each(|otherwise| this.statement(otherwise, is_last))
                    },
                );
            }
            Statement::VariableDeclaration(declaration) => {
                if declaration.kind != VariableDeclarationKind::Var {
                    self.refuse(
                        &format!("`{}`", declaration.kind.as_str()),
                        "it has only `var`",
                        declaration.span,
                    );
                }
                for declarator in &declaration.declarations {
                    if let (Some(name), Some(value)) = (self.binding_name(&declarator.id), &declarator.init) {
                        let value = self.expression(value);
                        self.write_variable(name, value);
                    }
                }
            }
            Statement::FunctionDeclaration(function) => {
                let value = self.function(function);
                let name = string(function.id.as_ref().map_or("", |id| id.name.as_str()));
                self.code().run(ops::DEFINE_GLOBAL, [&name, &value]);
            }
            other => {
                let (lacks, advice) = missing_statement(other);
                self.refuse(lacks, advice, other.span());
            }
        }
    }

    fn tail_expression(&mut self, expression: &'a Expression<'a>, tail: Option<Tail>) -> Operand {
        match expression.without_parentheses() {
            Expression::CallExpression(call) => self.call(call, tail),
            other => self.expression(other),
        }
    }

    /// The scope and slot of a variable that is not a plain local.
    fn find_slot(&mut self, name: &str) -> Option<(Operand, u32)> {
        let owner = self.frames.iter().rposition(|frame| frame.variables.contains_key(name))?;
        let Place::Slot(slot) = self.frames[owner].variables[name] else { return None };
        let hops = self.frames[owner + 1..].iter().filter(|frame| frame.has_scope).count();
        let own = self.frame().scope.clone();
        Some(((0..hops).fold(own, |scope, _| self.code().value(Op::ParentScope(scope))), slot))
    }

    fn read_variable(&mut self, name: &str) -> Operand {
        if let Some(&Place::Local(local)) = self.frame().variables.get(name) {
            let may_change = self.frame().assigns_in_expressions;
            return if may_change { self.code().value(Op::Copy(local.into())) } else { local.into() };
        }
        match self.find_slot(name) {
            Some((scope, slot)) => self.code().value(Op::LoadSlot { scope, slot }),
            None if name == "undefined" => Operand::UNDEFINED,
            None => self.code().value(Op::LoadGlobal { name: name.into(), for_typeof: false }),
        }
    }

    fn write_variable(&mut self, name: &str, value: Operand) {
        if let Some(&Place::Local(local)) = self.frame().variables.get(name) {
            return self.code().copy(local, value);
        }
        let op = match self.find_slot(name) {
            Some((scope, slot)) => Op::StoreSlot { scope, slot, value },
            None => Op::StoreGlobal { name: name.into(), value, strict: true },
        };
        self.code().effect(op);
    }
}

/// What becomes of the result of a call that is the last thing its function does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tail {
    Returned,
    Dropped,
}

/// Makes every `return` give `undefined` while `dropped` is set.
fn drop_results_when(dropped: Local, block: &mut [Ir]) {
    for statement in block {
        if let Ir::Return(_) = statement {
            let (then, otherwise) = (vec![Ir::Return(Operand::UNDEFINED)], vec![statement.clone()]);
            *statement = Ir::If { condition: dropped.into(), then, otherwise };
        } else {
            statement.blocks_mut().into_iter().for_each(|inner| drop_results_when(dropped, inner));
        }
    }
}

fn missing_statement(statement: &Statement) -> (&'static str, &'static str) {
    match statement {
        Statement::BreakStatement(_) | Statement::ContinueStatement(_) | Statement::LabeledStatement(_) => {
            ("labels or jumps", "`return` from a function")
        }
        Statement::SwitchStatement(_) => ("`switch`", "use `if` and `else`"),
        Statement::TryStatement(_) | Statement::ThrowStatement(_) => {
            ("exceptions", "return a value that stands for the error")
        }
        Statement::ClassDeclaration(_) => ("classes", "share methods through an object's `proto`"),
        _ if statement.is_iteration_statement() => ("loops", "write a function that calls itself"),
        _ => ("such statement", "it has `var`, `if`, `function`, `return` and expressions"),
    }
}
