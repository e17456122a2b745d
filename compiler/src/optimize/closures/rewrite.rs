//! Rewrites each function to use the captures that were chosen. Operations keep their sites.

use std::collections::HashMap;
use std::mem::take;

use jsmelt_ir::{
    Block, Function, FunctionId, Instruction, Local, Op, Operand, SiteId, Span, Statement, Unit,
};

use super::captures::Captures;
use super::survey::{Body, Need, ScopeId, Survey};

const UNNUMBERED: SiteId = SiteId(u32::MAX);

struct Rewriter<'a> {
    survey: &'a Survey,
    captures: &'a Captures,
    id: FunctionId,
    body: &'a Body,
    function: &'a mut Function,
    /// The locals that hold a scope or a constant.
    locals: HashMap<Need, Local>,
    /// For each scope around the function, the local and the site that the lowering gave it.
    lowered: HashMap<ScopeId, (Local, SiteId)>,
    prologue: Block,
}

pub fn run(unit: &mut Unit, survey: &Survey, captures: &Captures) {
    for (&id, body) in &survey.bodies {
        let function = &mut unit.functions[id.0 as usize];
        let mut statements = take(&mut function.body);
        let (mut locals, mut lowered) = (HashMap::new(), HashMap::new());
        for (&local, &scope) in
            body.scopes.iter().filter(|it| body.is_resumed || survey.scope(*it.1).owner == id)
        {
            locals.insert(Need::Whole(scope), local);
        }
        for statement in statements.drain(..if body.is_resumed { 0 } else { body.prologue }) {
            if let Statement::Do(Instruction { target: Some(local), site, .. }) = statement {
                lowered.insert(body.scopes[&local], (local, site));
            }
        }
        let mut rewriter =
            Rewriter { survey, captures, id, body, function, locals, lowered, prologue: Vec::new() };
        let statements = rewriter.block(statements);
        rewriter.prologue.extend(statements);
        function.body = rewriter.prologue;
    }
}

fn added(target: Option<Local>, op: Op, span: Span) -> Statement {
    Statement::Do(Instruction { target, op, site: UNNUMBERED, span })
}

/// Gives sites to the operations that were added. They come last, so that the others have the numbers that
/// recorded profiles know.
pub fn number_sites(function: &mut Function) {
    let mut body = take(&mut function.body);
    Statement::walk_mut(&mut body, &mut |statement| {
        if let Statement::Do(Instruction { site: site @ UNNUMBERED, .. }) = statement {
            *site = function.new_site();
        }
    });
    function.body = body;
}

impl Rewriter<'_> {
    fn block(&mut self, statements: Block) -> Block {
        let mut rewritten = Vec::with_capacity(statements.len());
        for mut statement in statements {
            statement.blocks_mut().into_iter().for_each(|inner| *inner = self.block(take(inner)));
            match statement {
                Statement::Do(instruction) => self.instruction(instruction, &mut rewritten),
                other => rewritten.push(other),
            }
        }
        rewritten
    }

    fn held(&self, function: FunctionId) -> Option<Need> {
        self.captures.held.get(&function).copied()
    }

    /// The constant that a slot is, if the function has it without its scope.
    fn constant(&self, scope: &Operand, slot: u32) -> Option<Need> {
        let scope = self.body.scope_in(scope).filter(|&scope| self.survey.is_constant(scope, slot))?;
        let constant = Need::Slot(scope, slot);
        (self.survey.scope(scope).owner == self.id || self.held(self.id) == Some(constant))
            .then_some(constant)
    }

    fn instruction(&mut self, mut instruction: Instruction, block: &mut Block) {
        let (span, mut after) = (instruction.span, Vec::new());
        match &mut instruction.op {
            Op::NewScope { parent, size, .. } => {
                let made = instruction.target.expect("the survey has seen it");
                let Some(links) = &self.captures.links[self.body.scopes[&made].0] else { return };
                *parent = links.first().map_or(Operand::UNDEFINED, |&first| self.scope(first));
                for &link in links.iter().skip(1) {
                    let store = Op::StoreSlot { scope: made.into(), slot: *size, value: self.scope(link) };
                    after.push(added(None, store, span));
                    *size += 1;
                }
            }
            Op::Closure { function, scope } => {
                *scope = match self.held(*function) {
                    None => Operand::UNDEFINED,
                    Some(Need::Whole(held)) => self.scope(held),
                    Some(constant @ Need::Slot(scope, slot)) => {
                        self.copy(constant, scope, slot, span, block).into()
                    }
                }
            }
            Op::LoadSlot { scope, slot } if let Some(constant) = self.constant(scope, *slot) => {
                instruction.op =
                    self.locals.get(&constant).map_or(Op::CapturedScope, |&it| Op::Copy(it.into()));
            }
            Op::StoreSlot { scope, slot, value } if let Some(constant) = self.constant(scope, *slot) => {
                let name = value.as_local().and_then(|it| self.function.locals[it.index()].name.clone());
                let local = self.function.new_local(name);
                self.locals.insert(constant, local);
                if self.captures.links[constant.scope().0].is_some() {
                    let store = Op::StoreSlot { scope: scope.clone(), slot: *slot, value: local.into() };
                    after.push(added(None, store, span));
                }
                (instruction.target, instruction.op) = (Some(local), Op::Copy(value.clone()));
            }
            other => {
                for operand in other.operands_mut() {
                    self.body.scope_in(operand).inspect(|&scope| *operand = self.scope(scope));
                }
            }
        }
        block.push(Statement::Do(instruction));
        block.append(&mut after);
    }

    /// A local with the value of a constant, for a closure to hold.
    fn copy(&mut self, constant: Need, scope: ScopeId, slot: u32, span: Span, block: &mut Block) -> Local {
        if let Some(&local) = self.locals.get(&constant) {
            return local;
        }
        let read = match self.held(self.id) == Some(constant) {
            true => Op::CapturedScope,
            false => Op::LoadSlot { scope: self.scope(scope), slot },
        };
        let local = self.function.new_local(None);
        block.push(added(Some(local), read, span));
        local
    }

    /// A scope of the function's own, or one around it, which the prologue then fetches.
    fn scope(&mut self, wanted: ScopeId) -> Operand {
        match (self.locals.get(&Need::Whole(wanted)), self.held(self.id)) {
            (Some(&local), _) => local.into(),
            (None, Some(Need::Whole(held))) => {
                self.fetch(held, Op::CapturedScope);
                self.follow(held, wanted).into()
            }
            _ => unreachable!("a function holds a scope if it needs any"),
        }
    }

    fn follow(&mut self, from: ScopeId, wanted: ScopeId) -> Local {
        let local = self.locals[&Need::Whole(from)];
        if from == wanted {
            return local;
        }
        let links = self.captures.links[from.0].as_deref().unwrap_or_default();
        let position = links.iter().position(|&link| link == wanted).unwrap_or(0);
        let read = match position as u32 {
            0 => Op::ParentScope(local.into()),
            later => Op::LoadSlot { scope: local.into(), slot: self.survey.scope(from).size + later - 1 },
        };
        self.fetch(links[position], read);
        self.follow(links[position], wanted)
    }

    fn fetch(&mut self, scope: ScopeId, op: Op) {
        if self.locals.contains_key(&Need::Whole(scope)) {
            return;
        }
        let function = &mut *self.function;
        let fresh = || (function.new_local(Some("outer".into())), UNNUMBERED);
        let (local, site) = self.lowered.get(&scope).copied().unwrap_or_else(fresh);
        let span = Span { start: function.span.start, end: function.span.start };
        self.prologue.push(Statement::Do(Instruction { target: Some(local), op, site, span }));
        self.locals.insert(Need::Whole(scope), local);
    }
}
