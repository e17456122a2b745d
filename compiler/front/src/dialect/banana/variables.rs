//! Resolves Banana Script's variables.
//!
//! Nothing is hoisted, so a name nearly always resolves while lowering. The exception is a variable
//! that its scope deletes, or declares in a body without braces. Such an *uncertain* variable is
//! empty while it does not exist, and a use of it then falls through to the next one outward.

use jsmelt_ir::{Constant, FunctionId, Local, Op, Operand, UnaryOp};

use super::syntax::{Name, Statement};
use super::{Lowerer, byte_string, bytes, ops};
use crate::dialect::builder::Lowering;

#[derive(Clone, Copy)]
enum Place {
    Local(Local),
    /// A slot of the copies that the function took when it was created.
    Copy(u32),
    /// A slot of the block's outermost variables.
    Shared(u32),
}

#[derive(Clone, Copy)]
struct Variable<'a> {
    name: &'a str,
    place: Place,
    is_certain: bool,
}

/// The variables of one function.
#[derive(Default)]
pub struct Variables<'a> {
    scopes: Vec<Vec<Variable<'a>>>,
    copies: Vec<Variable<'a>>,
    /// The scope of copies. For the script, the scope of a block's outermost variables.
    heap_scope: Option<Operand>,
    /// The name by which a declared function sees itself, unless that is a global.
    own_name: Option<&'a str>,
}

impl<'a> Variables<'a> {
    pub fn of_function(copies: Operand, own_name: Option<&'a str>) -> Self {
        Variables { heap_scope: Some(copies), own_name, ..Variables::default() }
    }
}

/// Visits the names that `statement` declares or deletes in the scope that it stands in, with
/// whether that leaves their existence uncertain.
fn scan<'a>(statement: &Statement<'a>, is_conditional: bool, visit: &mut impl FnMut(&'a str, bool)) {
    match statement {
        Statement::Let(declarations) => {
            declarations.iter().for_each(|(name, _)| visit(name.text, is_conditional))
        }
        Statement::Delete(name) => visit(name.text, true),
        Statement::If { then, otherwise, .. } => {
            [then].into_iter().chain(otherwise).for_each(|branch| scan(branch, true, visit));
        }
        Statement::Loop(repeated) if repeated.start.is_none() => scan(&repeated.body, true, visit),
        _ => {}
    }
}

fn add_once<'a>(names: &mut Vec<&'a str>, name: &'a str) {
    if !names.contains(&name) {
        names.push(name);
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn is_outermost(&self) -> bool {
        matches!(&self.frames[..], [script] if script.variables.scopes.is_empty())
    }

    pub(super) fn share_block_variables(&mut self, parameters: &'a [String], script: &[Statement<'a>]) {
        let mut names: Vec<_> = parameters.iter().map(String::as_str).collect();
        for statement in script {
            scan(statement, false, &mut |name, _| add_once(&mut names, name));
        }
        let (code, size) = (self.code(), names.len() as u32);
        let scope = code.value(Op::NewScope { parent: Operand::UNDEFINED, size, empty: size });
        for (slot, name) in (0..).zip(parameters) {
            let value = code.parameter(name).into();
            code.effect(Op::StoreSlot { scope: scope.clone(), slot, value });
        }
        self.frame().variables.heap_scope = Some(scope);
        self.block_variables = Some(names);
    }

    /// Runs `fill` in a new scope, in which `statements` will stand.
    pub(super) fn scope(&mut self, statements: &[Statement<'a>], fill: impl FnOnce(&mut Self)) {
        self.scope_around(statements, false, fill);
    }

    /// With `repeats`, the statements may run any number of times in the one scope.
    pub(super) fn scope_around(
        &mut self,
        statements: &[Statement<'a>],
        repeats: bool,
        fill: impl FnOnce(&mut Self),
    ) {
        let mut uncertain = Vec::new();
        for statement in statements {
            scan(statement, repeats, &mut |name, is_uncertain| {
                if is_uncertain {
                    add_once(&mut uncertain, name);
                }
            });
        }
        let missing = |name| {
            let local = self.code().variable(name);
            self.code().copy(local, Constant::Empty.into());
            Variable { name, place: Place::Local(local), is_certain: false }
        };
        let scope = uncertain.into_iter().map(missing).collect();
        self.frame().variables.scopes.push(scope);
        fill(self);
        self.frame().variables.scopes.pop();
    }

    fn in_current_scope(&mut self, name: &'a str) -> Option<Variable<'a>> {
        match self.frame().variables.scopes.last() {
            Some(scope) => scope.iter().find(|variable| variable.name == name).copied(),
            None => self.shared(name),
        }
    }

    fn shared(&self, name: &'a str) -> Option<Variable<'a>> {
        let slot = self.block_variables.as_ref()?.iter().position(|&shared| shared == name)?;
        Some(Variable { name, place: Place::Shared(slot as u32), is_certain: false })
    }

    pub(super) fn declare(&mut self, name: Name<'a>, value: Operand) {
        self.code().span = name.span;
        match self.in_current_scope(name.text) {
            Some(variable) => {
                let is_missing = self.is_missing(variable);
                let message = format!("`{}` is already declared in this scope", name.text);
                self.branch(is_missing, |this| this.store(variable.place, value), |this| this.fail(&message));
            }
            None if self.is_outermost() => {
                self.code().run(ops::DECLARE_GLOBAL, [&byte_string(name.text), &value])
            }
            None => {
                let local = self.code().variable(name.text);
                self.code().copy(local, value);
                self.declare_in_place(name, local);
            }
        }
    }

    /// Makes `local`, which already holds the value, the variable itself where that is possible.
    pub(super) fn declare_in_place(&mut self, name: Name<'a>, local: Local) {
        if self.in_current_scope(name.text).is_some() {
            return self.declare(name, local.into());
        }
        let scope = self.frame().variables.scopes.last_mut().expect("globals have no local");
        scope.push(Variable { name: name.text, place: Place::Local(local), is_certain: true });
    }

    pub(super) fn delete(&mut self, name: Name<'a>) {
        self.code().span = name.span;
        let Some(variable) = self.in_current_scope(name.text) else {
            return self.code().run(ops::DELETE_GLOBAL, [&byte_string(name.text)]);
        };
        let (is_missing, is_outermost) = (self.is_missing(variable), self.is_outermost());
        self.branch(
            is_missing,
            |this| match is_outermost {
                true => this.code().run(ops::DELETE_GLOBAL, [&byte_string(name.text)]),
                false => this.fail(&format!("`{}` is not a variable of this scope", name.text)),
            },
            |this| this.store(variable.place, Constant::Empty.into()),
        );
    }

    fn fail(&mut self, message: &str) {
        self.code().run(ops::FAIL, [&byte_string(message)]);
    }

    pub(super) fn read(&mut self, name: &'a str) -> Operand {
        let candidates = self.candidates(name);
        let global = Op::LoadGlobal { name: bytes(name), for_typeof: false };
        self.first_existing(&candidates, global)
    }

    pub(super) fn write(&mut self, name: &'a str, value: &Operand) {
        let candidates = self.candidates(name);
        self.write_first_existing(name, &candidates, value);
    }

    /// The value of a variable that is not global, or else empty.
    pub(super) fn read_unless_global(&mut self, name: &'a str) -> Operand {
        let candidates = self.candidates(name);
        self.first_existing(&candidates, Op::Copy(Constant::Empty.into()))
    }

    /// Every name that may be a variable here and is not global, outermost first.
    pub(super) fn visible_names(&self) -> Vec<&'a str> {
        let mut names = self.block_variables.clone().unwrap_or_default();
        for variables in self.frames.iter().map(|frame| &frame.variables) {
            let declared = variables.scopes.iter().flatten().map(|variable| variable.name);
            variables.own_name.into_iter().chain(declared).for_each(|name| add_once(&mut names, name));
        }
        names
    }

    /// Creates a closure with a copy of each variable that the function turned out to use.
    pub(super) fn closure(&mut self, function: FunctionId, inner: &Variables<'a>) -> Operand {
        if inner.copies.is_empty() && self.block_variables.is_none() {
            return self.code().value(Op::Closure { function, scope: Operand::UNDEFINED });
        }
        let parent = if self.block_variables.is_some() { self.shared_scope() } else { Operand::UNDEFINED };
        let scope = self.code().value(Op::NewScope { parent, size: inner.copies.len() as u32, empty: 0 });
        let closure = self.code().value(Op::Closure { function, scope: scope.clone() });
        for (slot, copy) in (0..).zip(&inner.copies) {
            let value = if inner.own_name == Some(copy.name) {
                closure.clone()
            } else {
                let candidates = self.private_candidates(self.frames.len() - 1, copy.name);
                self.first_existing(&candidates, Op::Copy(Constant::Empty.into()))
            };
            self.code().effect(Op::StoreSlot { scope: scope.clone(), slot, value });
        }
        closure
    }

    /// What `name` may mean, innermost first. If none of them exists, it means a global.
    fn candidates(&mut self, name: &'a str) -> Vec<Variable<'a>> {
        let mut candidates = self.private_candidates(self.frames.len() - 1, name);
        candidates.extend(self.shared(name));
        candidates
    }

    /// The candidates that belong to one frame, which takes a copy from its creator if need be.
    fn private_candidates(&mut self, frame: usize, name: &'a str) -> Vec<Variable<'a>> {
        let variables = &self.frames[frame].variables;
        let mut candidates = Vec::new();
        for variable in
            variables.scopes.iter().rev().flatten().chain(&variables.copies).filter(|it| it.name == name)
        {
            candidates.push(*variable);
            if variable.is_certain || matches!(variable.place, Place::Copy(_)) {
                return candidates;
            }
        }
        let is_certain = match frame.checked_sub(1) {
            None => None,
            Some(_) if variables.own_name == Some(name) => Some(true),
            Some(creator) => self.private_candidates(creator, name).last().map(|last| last.is_certain),
        };
        if let Some(is_certain) = is_certain {
            let copies = &mut self.frames[frame].variables.copies;
            copies.push(Variable { name, place: Place::Copy(copies.len() as u32), is_certain });
            candidates.extend(copies.last());
        }
        candidates
    }

    fn first_existing(&mut self, candidates: &[Variable<'a>], fallback: Op) -> Operand {
        let Some((first, rest)) = candidates.split_first() else { return self.code().value(fallback) };
        let value = self.load(first.place);
        if first.is_certain {
            return value;
        }
        let is_missing = self.code().unary(UnaryOp::IsEmpty, &value);
        self.choose(is_missing, |this| this.first_existing(rest, fallback), |_| value)
    }

    fn write_first_existing(&mut self, name: &str, candidates: &[Variable<'a>], value: &Operand) {
        match candidates.split_first() {
            None => {
                self.code().effect(Op::StoreGlobal { name: bytes(name), value: value.clone(), strict: true })
            }
            Some((first, _)) if first.is_certain => self.store(first.place, value.clone()),
            Some((first, rest)) => {
                let is_missing = self.is_missing(*first);
                self.branch(
                    is_missing,
                    |this| this.write_first_existing(name, rest, value),
                    |this| this.store(first.place, value.clone()),
                );
            }
        }
    }

    fn is_missing(&mut self, variable: Variable) -> Operand {
        let value = self.load(variable.place);
        self.code().unary(UnaryOp::IsEmpty, &value)
    }

    fn own_scope(&mut self) -> Operand {
        self.frame().variables.heap_scope.clone().expect("only a frame with slots has variables in them")
    }

    fn shared_scope(&mut self) -> Operand {
        let own = self.own_scope();
        if self.frames.len() == 1 { own } else { self.code().value(Op::ParentScope(own)) }
    }

    fn load(&mut self, place: Place) -> Operand {
        let (scope, slot) = match place {
            Place::Local(local) => return local.into(),
            Place::Copy(slot) => (self.own_scope(), slot),
            Place::Shared(slot) => (self.shared_scope(), slot),
        };
        self.code().value(Op::LoadSlot { scope, slot })
    }

    fn store(&mut self, place: Place, value: Operand) {
        let (scope, slot) = match place {
            Place::Local(local) => return self.code().copy(local, value),
            Place::Copy(slot) => (self.own_scope(), slot),
            Place::Shared(slot) => (self.shared_scope(), slot),
        };
        self.code().effect(Op::StoreSlot { scope, slot, value });
    }
}
