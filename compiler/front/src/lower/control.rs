//! Jumps, and the cleanup code that they must run on their way: `finally`, closing an iterator,
//! and disposing of resources.
//!
//! Cleanup code is emitted once. A jump that crosses it sets a `route` local and breaks to it;
//! afterwards a switch on `route` continues the jump.

use jsmelt_ir::{Label, Local, Operand, RuntimeOp, Statement, SwitchArm, UnaryOp};
use oxc_ast::ast::{TryStatement, VariableDeclaration, VariableDeclarationKind};

use super::Lowerer;
use super::pattern::Element;
use crate::scope::ScopeKind;

const FALL_THROUGH: i32 = 0;
const THROW: i32 = 1;
const FIRST_JUMP: i32 = 2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    Break(Label),
    Continue(Label),
}

/// An entry in the stack of what encloses the current statement.
pub(super) enum Control {
    /// Where `break` or `continue` goes: with one of `names`, or with none if `is_default`.
    Target {
        keyword: Keyword,
        names: Vec<String>,
        is_default: bool,
        exit: Exit,
    },
    Cleanup(Cleanup),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keyword {
    Break,
    Continue,
}

#[derive(Clone, Copy, PartialEq)]
enum Jump {
    /// To the entry at this depth in the stack.
    To(usize, Exit),
    Return,
}

pub(super) struct Cleanup {
    label: Label,
    route: Local,
    /// What is being returned or thrown.
    value: Local,
    jumps: Vec<Jump>,
}

impl Lowerer<'_> {
    /// Runs `lower` with `exit` as the destination of the matching `break` or `continue`.
    pub fn with_target(
        &mut self,
        keyword: Keyword,
        names: &[String],
        is_default: bool,
        exit: Exit,
        lower: impl FnOnce(&mut Self),
    ) {
        self.builder.controls.push(Control::Target { keyword, names: names.to_vec(), is_default, exit });
        lower(self);
        self.builder.controls.pop();
    }

    pub fn jump_statement(&mut self, wanted: Keyword, name: Option<&str>) {
        let jump =
            self.builder.controls.iter().enumerate().rev().find_map(|(depth, control)| match control {
                Control::Target { keyword, names, is_default, exit } if *keyword == wanted => {
                    let matches = name.map_or(*is_default, |name| names.iter().any(|it| it == name));
                    matches.then_some(Jump::To(depth, *exit))
                }
                _ => None,
            });
        match jump {
            Some(jump) => self.jump(jump, Operand::UNDEFINED),
            None => {
                self.errors.push(crate::Diagnostic::syntax("Illegal break or continue statement", self.span))
            }
        }
    }

    pub fn return_value(&mut self, value: Operand) {
        self.jump(Jump::Return, value);
    }

    fn jump(&mut self, jump: Jump, value: Operand) {
        let depth = if let Jump::To(depth, _) = jump { depth } else { 0 };
        let crossed = self.builder.controls[depth..].iter_mut().rev().find_map(|control| match control {
            Control::Cleanup(cleanup) => Some(cleanup),
            Control::Target { .. } => None,
        });
        if let Some(cleanup) = crossed {
            let index = cleanup.jumps.iter().position(|&known| known == jump).unwrap_or_else(|| {
                cleanup.jumps.push(jump);
                cleanup.jumps.len() - 1
            });
            let Cleanup { label, route, value: pending, .. } = *cleanup;
            if jump == Jump::Return {
                self.set(pending, value);
            }
            self.set(route, (FIRST_JUMP + index as i32).into());
            return self.push(Statement::Break(label));
        }
        match (jump, self.builder.constructor_exit) {
            (Jump::To(_, Exit::Break(label)), _) => self.push(Statement::Break(label)),
            (Jump::To(_, Exit::Continue(label)), _) => self.push(Statement::Continue(label)),
            (Jump::Return, None) => self.push(Statement::Return(value)),
            (Jump::Return, Some((label, result))) => {
                self.set(result, value);
                self.push(Statement::Break(label));
            }
        }
    }

    /// Runs `body`, then `cleanup` however it ends. If there is an `on_throw`, an exception runs
    /// that instead and is then thrown again.
    pub fn with_cleanup(
        &mut self,
        body: impl FnOnce(&mut Self),
        on_throw: Option<&dyn Fn(&mut Self)>,
        cleanup: impl FnOnce(&mut Self, Local, Local),
    ) {
        let (route, value) = (self.named_local("route"), self.named_local("pending"));
        let mut jumps = Vec::new();
        self.set(route, FALL_THROUGH.into());
        self.labelled(|this, label| {
            let guarded = |this: &mut Self| {
                this.builder.controls.push(Control::Cleanup(Cleanup {
                    label,
                    route,
                    value,
                    jumps: Vec::new(),
                }));
                body(this);
                if let Some(Control::Cleanup(cleanup)) = this.builder.controls.pop() {
                    jumps = cleanup.jumps;
                }
            };
            this.try_catch(value, guarded, |this| match on_throw {
                Some(on_throw) => {
                    on_throw(this);
                    this.throw(value);
                }
                None => this.set(route, THROW.into()),
            });
        });
        cleanup(self, route, value);

        let mut arms = Vec::new();
        if on_throw.is_none() {
            arms.push(SwitchArm { cases: vec![THROW], body: self.nested(|this| this.throw(value)) });
        }
        for (case, jump) in (FIRST_JUMP..).zip(jumps) {
            arms.push(SwitchArm {
                cases: vec![case],
                body: self.nested(|this| this.jump(jump, value.into())),
            });
        }
        if !arms.is_empty() {
            self.push(Statement::Switch { value: route.into(), arms, default: Vec::new() });
        }
    }

    pub fn try_statement(&mut self, statement: &TryStatement) {
        self.builder.try_depth += 1;
        match &statement.finalizer {
            None => self.try_and_catch(statement),
            Some(finalizer) => self.with_cleanup(
                |this| this.try_and_catch(statement),
                None,
                |this, _, _| {
                    // The value of a `finally` block counts only if it jumps out.
                    let completion = this.builder.completion.map(|local| (local, this.temporary()));
                    completion.inspect(|&(local, saved)| this.set(saved, local.into()));
                    this.reset_completion();
                    this.block(finalizer);
                    completion.inspect(|&(local, saved)| this.set(local, saved.into()));
                },
            ),
        }
        self.builder.try_depth -= 1;
    }

    fn try_and_catch(&mut self, statement: &TryStatement) {
        let Some(handler) = &statement.handler else { return self.block(&statement.block) };
        let exception = self.named_local("exception");
        let catch = |this: &mut Self| {
            this.reset_completion();
            this.in_scope(handler.span, ScopeKind::Catch, |this| {
                if let Some(parameter) = &handler.param {
                    this.assign_element(&Element::of_binding(&parameter.pattern, true), |_| exception.into());
                }
                this.block(&handler.body);
            });
        };
        self.try_catch(exception, |this| this.block(&statement.block), catch);
    }

    /// Runs `body`, then disposes of what the `using` ones among `declarations` acquired in it.
    pub fn with_resources<'p, 'a: 'p>(
        &mut self,
        declarations: impl IntoIterator<Item = &'p VariableDeclaration<'a>>,
        body: impl FnOnce(&mut Self),
    ) {
        let kinds = declarations.into_iter().map(|it| it.kind).filter(|kind| kind.is_using());
        let Some(is_async) = kinds.map(|kind| kind == VariableDeclarationKind::AwaitUsing).max() else {
            return body(self);
        };
        let resources = self.named_local("resources");
        let list = self.runtime(RuntimeOp::NewResources, []);
        self.assign(resources, list);
        let outer = self.builder.resources.replace(resources);
        self.with_cleanup(body, None, |this, route, pending| {
            let error = this.named_local("error");
            this.repeat(|this, done| {
                let dispose = |this: &mut Self| {
                    let awaited = this.runtime(RuntimeOp::DisposeResources, [&resources.into()]);
                    let is_done = this.unary(UnaryOp::IsEmpty, &awaited);
                    this.break_if(is_done, done);
                    if is_async {
                        this.await_value(awaited);
                    }
                };
                this.try_catch(error, dispose, |this| {
                    let was_throwing = this.equals(&route.into(), THROW);
                    this.when(was_throwing, |this| {
                        let combined =
                            this.runtime(RuntimeOp::SuppressError, [&error.into(), &pending.into()]);
                        this.assign(error, combined);
                    });
                    this.set(pending, error.into());
                    this.set(route, THROW.into());
                });
            });
        });
        self.builder.resources = outer;
    }
}
