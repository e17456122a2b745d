//! Statements, apart from `switch`, `try` and the loops over collections.

use jsmelt_ir::{self as ir, Label, Operand, RuntimeOp};
use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::Lowerer;
use super::control::{Exit, Keyword};
use crate::scope::{ScopeKind, hidden};

/// Lowers what follows a loop's body, given the label that leaves the loop.
type Advance<'f, L> = &'f dyn Fn(&mut L, Label);

impl Lowerer<'_> {
    pub fn block(&mut self, block: &BlockStatement) {
        self.in_scope(block.span, ScopeKind::Block, |this| {
            this.hoist_functions(&block.body);
            this.body(&block.body);
        });
    }

    /// The statements of a scope whose functions have been hoisted.
    pub fn body(&mut self, statements: &[Statement]) {
        let declarations = statements.iter().filter_map(|statement| match statement {
            Statement::VariableDeclaration(declaration) => Some(&**declaration),
            _ => None,
        });
        self.with_resources(declarations, |this| this.statements(statements));
    }

    pub fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            if self.is_reachable() {
                self.statement(statement);
            }
        }
    }

    pub fn statement(&mut self, statement: &Statement) {
        self.statement_named(statement, Vec::new());
    }

    /// A compound statement gives `undefined` unless something inside it gives a value.
    pub fn reset_completion(&mut self) {
        if let Some(completion) = self.builder.completion {
            self.set(completion, Operand::UNDEFINED);
        }
    }

    /// Lowers a statement that has the labels `names`.
    fn statement_named(&mut self, statement: &Statement, mut names: Vec<String>) {
        use Statement::*;
        let is_compound =
            matches!(statement, IfStatement(_) | SwitchStatement(_) | TryStatement(_) | WithStatement(_));
        if is_compound || statement.is_iteration_statement() {
            self.reset_completion();
        }
        self.at(statement.span(), |this| match statement {
            ExpressionStatement(it) => match this.builder.completion {
                Some(completion) => {
                    let value = this.expression(&it.expression);
                    this.assign(completion, value);
                }
                None => this.effect(&it.expression),
            },
            BlockStatement(block) => this.block(block),
            IfStatement(it) => this.if_statement(it),
            SwitchStatement(it) => this.switch_statement(it),
            TryStatement(it) => this.try_statement(it),
            WhileStatement(it) => this.loop_statement(Some(&it.test), &it.body, &names, None),
            DoWhileStatement(it) => {
                this.loop_statement(
                    None,
                    &it.body,
                    &names,
                    Some(&|this, exit| this.branch(&it.test, false, exit)),
                );
            }
            ForStatement(it) => {
                this.in_scope(it.span, ScopeKind::Loop, |this| this.for_statement(it, &names))
            }
            ForInStatement(it) => this.for_in(it, &names),
            ForOfStatement(it) => this.for_of(it, &names),
            LabeledStatement(it) => this.labelled(|this, label| {
                names.push(it.label.name.to_string());
                let own = names[names.len() - 1..].to_vec();
                this.with_target(Keyword::Break, &own, false, Exit::Break(label), |this| {
                    this.statement_named(&it.body, names);
                });
            }),
            BreakStatement(it) => {
                this.jump_statement(Keyword::Break, it.label.as_ref().map(|it| it.name.as_str()))
            }
            ContinueStatement(it) => {
                this.jump_statement(Keyword::Continue, it.label.as_ref().map(|it| it.name.as_str()));
            }
            ReturnStatement(it) => match &it.argument {
                Some(argument) => this.return_expression(argument),
                None => this.return_value(Operand::UNDEFINED),
            },
            ThrowStatement(it) => {
                let value = this.expression(&it.argument);
                this.throw(value);
            }
            WithStatement(it) => {
                let value = this.expression(&it.object);
                let object = this.runtime(RuntimeOp::ToObject, [&value]);
                this.in_scope(it.span, ScopeKind::With, |this| {
                    this.initialize(hidden::OBJECT, object);
                    this.statement(&it.body);
                });
            }
            EmptyStatement(_) | DebuggerStatement(_) => {}
            _ => match statement.as_declaration() {
                Some(declaration) => this.declaration(declaration),
                None => this.module_declaration(statement.to_module_declaration()),
            },
        });
    }

    pub fn return_expression(&mut self, expression: &Expression) {
        let mut value = self.expression(expression);
        if self.builder.is_async_generator {
            value = self.await_value(value);
        }
        self.return_value(value);
    }

    fn if_statement(&mut self, statement: &IfStatement) {
        let (mut arms, mut otherwise) =
            (vec![(&statement.test, &statement.consequent)], &statement.alternate);
        while let Some(Statement::IfStatement(next)) = otherwise {
            arms.push((&next.test, &next.consequent));
            otherwise = &next.alternate;
        }
        self.choose(&arms, otherwise.as_ref(), |this, branch| match branch {
            Statement::FunctionDeclaration(function) => {
                this.in_scope(function.span, ScopeKind::Block, |this| {
                    this.hoist_functions([branch]);
                    this.function_declaration(function);
                })
            }
            _ => this.statement(branch),
        });
    }

    fn for_statement(&mut self, statement: &ForStatement, names: &[String]) {
        let declaration = match &statement.init {
            Some(ForStatementInit::VariableDeclaration(declaration)) => Some(&**declaration),
            _ => None,
        };
        let is_let = declaration.is_some_and(|it| it.kind == VariableDeclarationKind::Let);
        let renew = |this: &mut Self| {
            if is_let {
                this.renew_scope();
            }
        };
        self.with_resources(declaration, |this| {
            declaration.inspect(|declaration| this.variable_declaration(declaration));
            statement.init.as_ref().and_then(|init| init.as_expression()).inspect(|init| this.effect(init));
            renew(this);
            let advance = |this: &mut Self, _| {
                renew(this);
                statement.update.as_ref().inspect(|update| this.effect(update));
            };
            this.loop_statement(statement.test.as_ref(), &statement.body, names, Some(&advance));
        });
    }

    /// A loop that checks `test`, runs `body`, then runs `advance`, which is told how to leave.
    fn loop_statement(
        &mut self,
        test: Option<&Expression>,
        body: &Statement,
        names: &[String],
        advance: Option<Advance<'_, Self>>,
    ) {
        self.repeat(|this, label| {
            test.inspect(|test| this.branch(test, false, label));
            let run = |this: &mut Self, next| {
                this.with_target(Keyword::Break, &[], true, Exit::Break(label), |this| {
                    this.with_target(Keyword::Continue, names, true, next, |this| this.statement(body));
                });
            };
            match advance {
                Some(advance) => {
                    this.labelled(|this, end| run(this, Exit::Break(end)));
                    advance(this, label);
                }
                None => run(this, Exit::Continue(label)),
            }
        });
    }

    pub fn break_to(&mut self, label: Label) {
        self.push(ir::Statement::Break(label));
    }
}
