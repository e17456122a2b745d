//! Finds the scopes of a unit, what each function uses of them, and which variables are constants.

use std::collections::{BTreeSet, HashMap};

use jsmelt_ir::{FunctionId, Instruction, Local, Op, Operand, RuntimeOp, Statement, Unit};

use crate::analysis::heat::Heat;

/// The variables of a larger scope would crowd its function's registers.
const LARGEST_COPIED: u32 = 16;

/// One [`Op::NewScope`]. A scope's number is greater than those of the scopes around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ScopeId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Need {
    Slot(ScopeId, u32),
    Whole(ScopeId),
}

/// What the walk has seen of a variable so far.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Variable {
    Unassigned,
    /// Its one assignment dominates the place of the walk.
    Assigned,
    /// The walk has left the block of that assignment.
    Passed,
    Changing,
}

pub struct Scope {
    pub owner: FunctionId,
    pub parent: Option<ScopeId>,
    pub size: u32,
    /// Something that this pass does not rewrite walks up from it.
    pub keeps_parent: bool,
    /// Empty if none may be a constant.
    variables: Vec<Variable>,
    loop_depth: u32,
}

#[derive(Default)]
pub struct Body {
    pub captured: Option<ScopeId>,
    /// It is the resuming half of a coroutine, which has only the scopes that its frame has saved.
    pub is_resumed: bool,
    /// The locals that hold scopes.
    pub scopes: HashMap<Local, ScopeId>,
    /// How many statements at its start fetch the scopes around it.
    pub prologue: usize,
    /// What its own operations use.
    pub uses: BTreeSet<Need>,
    pub children: Vec<FunctionId>,
    /// What it and the functions in it use of the scopes around it.
    outer_uses: BTreeSet<Need>,
}

pub struct Survey {
    pub scopes: Vec<Scope>,
    /// The functions of which a closure is made.
    pub bodies: HashMap<FunctionId, Body>,
}

struct Walk<'a> {
    unit: &'a Unit,
    heats: &'a [Heat],
    survey: &'a mut Survey,
    id: FunctionId,
    body: Body,
    resumed: Option<Local>,
    loop_depth: u32,
}

impl Need {
    pub fn scope(self) -> ScopeId {
        let (Need::Slot(scope, _) | Need::Whole(scope)) = self;
        scope
    }
}

impl Body {
    pub fn scope_in(&self, operand: &Operand) -> Option<ScopeId> {
        self.scopes.get(&operand.as_local()?).copied()
    }
}

impl Survey {
    /// `None` if some scope is not where the lowering of JavaScript would have it.
    pub fn of(unit: &Unit, heats: &[Heat]) -> Option<Survey> {
        let mut survey = Survey { scopes: Vec::new(), bodies: HashMap::new() };
        Walk::function(unit, heats, &mut survey, unit.entry, Body::default())?;
        Some(survey)
    }

    pub fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0]
    }

    pub fn is_constant(&self, scope: ScopeId, slot: u32) -> bool {
        matches!(self.scope(scope).variables.get(slot as usize), Some(Variable::Assigned | Variable::Passed))
    }
}

/// The local that holds the closure of a function's resuming half.
fn resumed_closure(body: &[Statement]) -> Option<Local> {
    body.iter().find_map(|statement| {
        let Statement::Do(Instruction { op: Op::Runtime(operation, operands), .. }) = statement else {
            return None;
        };
        operands[operation.operand_names().iter().position(|&name| name == "resume")?].as_local()
    })
}

impl Walk<'_> {
    fn function(unit: &Unit, heats: &[Heat], survey: &mut Survey, id: FunctionId, body: Body) -> Option<()> {
        let resumed = resumed_closure(&unit.function(id).body);
        Walk { unit, heats, survey, id, body, resumed, loop_depth: 0 }.run()
    }

    fn run(mut self) -> Option<()> {
        let (statements, mut last) = (&self.unit.function(self.id).body, None::<(Local, ScopeId)>);
        for statement in statements {
            let Statement::Do(Instruction { target: Some(target), op, .. }) = statement else { break };
            let scope = match (op, last) {
                (Op::CapturedScope, None) => self.body.captured?,
                (Op::ParentScope(from), Some((local, inner))) if *from == local.into() => {
                    self.survey.scope(inner).parent?
                }
                _ => break,
            };
            self.body.scopes.insert(*target, scope);
            (self.body.prologue, last) = (self.body.prologue + 1, Some((*target, scope)));
        }
        self.block(&statements[self.body.prologue..])?;
        self.survey.bodies.insert(self.id, self.body);
        Some(())
    }

    fn block(&mut self, statements: &[Statement]) -> Option<()> {
        let mut assigned = Vec::new();
        for statement in statements {
            let Statement::Do(instruction) = statement else {
                let is_loop = u32::from(matches!(statement, Statement::Loop { .. }));
                self.loop_depth += is_loop;
                statement.blocks().into_iter().try_for_each(|inner| self.block(inner))?;
                self.loop_depth -= is_loop;
                continue;
            };
            self.instruction(instruction, &mut assigned)?;
        }
        for (scope, slot) in assigned {
            if let Some(variable @ Variable::Assigned) = self.variable(scope, slot) {
                *variable = Variable::Passed;
            }
        }
        Some(())
    }

    fn variable(&mut self, scope: ScopeId, slot: u32) -> Option<&mut Variable> {
        self.survey.scopes[scope.0].variables.get_mut(slot as usize)
    }

    /// An operand that must be a scope or `undefined`.
    fn optional_scope(&self, operand: &Operand) -> Option<Option<ScopeId>> {
        if *operand == Operand::UNDEFINED { Some(None) } else { self.body.scope_in(operand).map(Some) }
    }

    fn instruction(
        &mut self,
        Instruction { target, op, .. }: &Instruction,
        assigned: &mut Vec<(ScopeId, u32)>,
    ) -> Option<()> {
        match op {
            Op::CapturedScope | Op::ParentScope(_) => return None,
            Op::Runtime(operation, _) if operation.operand_names().contains(&"code") => return None,
            Op::NewScope { parent, size, .. } => {
                self.new_scope((*target)?, self.optional_scope(parent)?, *size)?
            }
            Op::Closure { function, scope } => {
                let is_resumed = self.resumed.is_some() && *target == self.resumed;
                self.closure(*function, self.optional_scope(scope)?, is_resumed)?;
            }
            Op::LoadSlot { scope, slot } => {
                self.body.scope_in(scope).inspect(|&scope| self.use_slot(scope, *slot));
            }
            Op::StoreSlot { scope, slot, value } => {
                if let Some(scope) = self.body.scope_in(scope) {
                    self.assign(scope, *slot);
                    assigned.push((scope, *slot));
                }
                self.expose(value);
            }
            Op::Runtime(RuntimeOp::DirectEval, operands) => {
                self.expose(&operands[1]);
                let mut next = self.optional_scope(&operands[1])?;
                while let Some(scope) = next.map(|id| &mut self.survey.scopes[id.0]) {
                    (scope.keeps_parent, scope.variables, next) = (true, Vec::new(), scope.parent);
                }
            }
            other => other.operands().into_iter().for_each(|operand| self.expose(operand)),
        }
        Some(())
    }

    fn new_scope(&mut self, local: Local, parent: Option<ScopeId>, size: u32) -> Option<()> {
        // Code that runs once gains nothing, and inference takes a slot for a sign of what is set once.
        let may_copy =
            size <= LARGEST_COPIED && !self.body.is_resumed && self.heats[self.id.0 as usize] != Heat::Cold;
        let id = ScopeId(self.survey.scopes.len());
        self.survey.scopes.push(Scope {
            owner: self.id,
            parent,
            size,
            keeps_parent: self.body.is_resumed,
            variables: vec![Variable::Unassigned; if may_copy { size as usize } else { 0 }],
            loop_depth: self.loop_depth,
        });
        if self.body.is_resumed {
            self.note(Need::Whole(id));
        }
        self.body.scopes.insert(local, id).is_none().then_some(())
    }

    fn closure(&mut self, id: FunctionId, captured: Option<ScopeId>, is_resumed: bool) -> Option<()> {
        match self.survey.bodies.get(&id) {
            Some(known) => (known.captured == captured && self.body.children.contains(&id)).then_some(())?,
            None => {
                // The two halves of a coroutine number their locals alike.
                let scopes = if is_resumed { self.body.scopes.clone() } else { HashMap::new() };
                let body = Body { captured, is_resumed, scopes, ..Body::default() };
                Walk::function(self.unit, self.heats, self.survey, id, body)?;
                self.body.children.push(id);
            }
        }
        self.survey.bodies[&id].outer_uses.clone().into_iter().for_each(|need| self.reach(need));
        Some(())
    }

    fn assign(&mut self, scope: ScopeId, slot: u32) {
        let Scope { owner, loop_depth, .. } = *self.survey.scope(scope);
        let runs_once = owner == self.id && loop_depth == self.loop_depth;
        if let Some(variable) = self.variable(scope, slot) {
            let is_first = runs_once && *variable == Variable::Unassigned;
            *variable = if is_first { Variable::Assigned } else { Variable::Changing };
        }
        self.use_slot(scope, slot);
    }

    fn use_slot(&mut self, scope: ScopeId, slot: u32) {
        self.note(match self.survey.scope(scope).variables.is_empty() {
            true => Need::Whole(scope),
            false => Need::Slot(scope, slot),
        });
    }

    /// If the operand is a scope, it goes where this pass does not follow it.
    fn expose(&mut self, operand: &Operand) {
        if let Some(scope) = self.body.scope_in(operand) {
            self.survey.scopes[scope.0].variables.clear();
            self.note(Need::Whole(scope));
        }
    }

    fn note(&mut self, need: Need) {
        self.body.uses.insert(need);
        self.reach(need);
    }

    /// This function uses something here, or makes a closure that does.
    fn reach(&mut self, need: Need) {
        if self.survey.scope(need.scope()).owner != self.id {
            self.body.outer_uses.insert(need);
        } else if let Need::Slot(scope, slot) = need
            && let Some(variable) = self.variable(scope, slot).filter(|it| **it != Variable::Assigned)
        {
            *variable = Variable::Changing;
        }
    }
}
