//! Proves that each slot which a unit reads or writes exists, by following its scopes through locals,
//! slots and closures.

use super::{Verdict, Violation, after_prologue, assignment, require};
use crate::{Constant, Data, FunctionId, Instruction, Local, Op, Operand, RuntimeOp, Statement, Unit};

/// What a local or a slot is ever given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Content {
    #[default]
    Nothing,
    /// Values of the script.
    Plain,
    /// Scopes with the layout at this position.
    Scope(usize),
    Mixed,
}

/// What all the scopes from one [`Op::NewScope`] have in common.
struct Layout {
    parent: Content,
    slots: Vec<Content>,
}

/// The layout of a cell that the linker puts in an importer's slot.
const IMPORTED_CELL: usize = 0;

/// A function of which some closure is made. The others never run.
struct Reached<'a> {
    id: FunctionId,
    captured: Content,
    locals: Vec<Content>,
    statements: Vec<&'a Statement>,
    /// The layout of its first `NewScope`. The others follow.
    first_layout: usize,
}

struct Analysis<'a> {
    unit: &'a Unit,
    layouts: Vec<Layout>,
    reached: Vec<Reached<'a>>,
    /// For each function of the unit, its position in `reached`.
    positions: Vec<Option<usize>>,
    has_changed: bool,
}

pub fn check(unit: &Unit) -> Result<(), Violation> {
    let mut analysis = Analysis {
        unit,
        layouts: vec![Layout { parent: Content::Plain, slots: vec![Content::Plain] }],
        reached: Vec::new(),
        positions: vec![None; unit.functions.len()],
        has_changed: false,
    };
    analysis.reach(unit.entry, Content::Plain);
    while std::mem::take(&mut analysis.has_changed) {
        let mut position = 0;
        while position < analysis.reached.len() {
            analysis.propagate(position);
            position += 1;
        }
    }
    let resumed: Vec<_> = analysis.reached.iter().flat_map(Reached::resumed_functions).collect();
    let mut is_resumed = vec![false; unit.functions.len()];
    resumed.into_iter().for_each(|id| is_resumed[id.0 as usize] = true);
    for reached in &analysis.reached {
        analysis.judge(reached)?;
        // A coroutine skips forward by its state, on paths that only that number tells apart.
        if !is_resumed[reached.id.0 as usize] {
            let is_scope = |content: &Content| matches!(content, Content::Scope(_));
            assignment::check(reached.id, unit.function(reached.id), reached.locals.iter().map(is_scope))?;
        }
    }
    Ok(())
}

impl Content {
    /// Says whether that changed it.
    fn absorb(&mut self, other: Content) -> bool {
        let joined = match (*self, other) {
            (Content::Nothing, only) | (only, Content::Nothing) => only,
            (own, other) if own == other => own,
            _ => Content::Mixed,
        };
        std::mem::replace(self, joined) != joined
    }
}

impl<'a> Reached<'a> {
    fn content(&self, operand: &Operand) -> Content {
        operand.as_local().map_or(Content::Plain, |local| self.locals[local.index()])
    }

    fn instructions(&self) -> impl Iterator<Item = &'a Instruction> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Do(instruction) => Some(instruction),
            _ => None,
        })
    }

    fn definition(&self, operand: &Operand) -> Option<&'a Op> {
        let local = operand.as_local()?;
        self.instructions().find(|it| it.target == Some(local)).map(|it| &it.op)
    }

    fn resumed_functions(&self) -> impl Iterator<Item = FunctionId> {
        self.instructions().filter_map(|instruction| {
            let Op::Runtime(operation, operands) = &instruction.op else { return None };
            let position = operation.operand_names().iter().position(|&name| name == "resume")?;
            match self.definition(&operands[position])? {
                Op::Closure { function, .. } => Some(*function),
                _ => None,
            }
        })
    }

    /// The slots that a module's interface lists in one column of one of its tables.
    fn listed_slots(&self, interface: &Operand, (table, column): (usize, usize)) -> Option<Vec<u32>> {
        let Op::Data(Data::Array(tables)) = self.definition(interface)? else { return None };
        let Data::Array(rows) = tables.get(table)? else { return None };
        let slot = |row: &Data| match row {
            Data::Array(row) if let Some(&Data::Constant(Constant::Number(slot))) = row.get(column) => {
                Some(slot as u32)
            }
            _ => None,
        };
        rows.iter().map(slot).collect()
    }
}

/// Where the interface of [`RuntimeOp::DeclareModule`] has slot numbers.
const IMPORTS: (usize, usize) = (1, 0);
const EXPORTS: (usize, usize) = (2, 1);

impl<'a> Analysis<'a> {
    fn reach(&mut self, id: FunctionId, captured: Content) {
        let position = *self.positions[id.0 as usize].get_or_insert(self.reached.len());
        if position == self.reached.len() {
            let (function, first_layout) = (self.unit.function(id), self.layouts.len());
            let (mut statements, mut locals) = (Vec::new(), vec![Content::Nothing; function.locals.len()]);
            function.parameters.iter().for_each(|parameter| locals[parameter.index()] = Content::Plain);
            Statement::walk(after_prologue(function), &mut |statement| {
                if let Statement::Do(Instruction { op: Op::NewScope { size, .. }, .. }) = statement {
                    let slots = vec![Content::Nothing; *size as usize];
                    self.layouts.push(Layout { parent: Content::Nothing, slots });
                }
                statements.push(statement);
            });
            self.reached.push(Reached { id, captured: Content::Nothing, locals, statements, first_layout });
            self.has_changed = true;
        }
        self.has_changed |= self.reached[position].captured.absorb(captured);
    }

    fn layout(&self, scope: Content) -> Option<&Layout> {
        if let Content::Scope(position) = scope { Some(&self.layouts[position]) } else { None }
    }

    fn store(&mut self, scope: Content, slot: u32, value: Content) {
        if let Content::Scope(position) = scope
            && let Some(content) = self.layouts[position].slots.get_mut(slot as usize)
        {
            self.has_changed |= content.absorb(value);
        }
    }

    fn propagate(&mut self, position: usize) {
        let mut next_layout = self.reached[position].first_layout;
        for index in 0..self.reached[position].statements.len() {
            let statement = self.reached[position].statements[index];
            let result = match statement {
                // Nothing else may use it, as it need not have the scope that its function reads.
                _ if only_names_code(statement, self.reached[position].statements.get(index + 1)) => {
                    Content::Mixed
                }
                Statement::Do(instruction) => self.evaluate(position, &instruction.op, &mut next_layout),
                _ => Content::Plain,
            };
            if let Some(target) = statement.target() {
                self.has_changed |= self.reached[position].locals[target.index()].absorb(result);
            }
        }
    }

    fn evaluate(&mut self, position: usize, op: &Op, next_layout: &mut usize) -> Content {
        let function = &self.reached[position];
        match op {
            Op::Copy(source) | Op::CloneScope(source) => return function.content(source),
            Op::CapturedScope => return function.captured,
            Op::ParentScope(scope) => {
                return self.layout(function.content(scope)).map(|it| it.parent).unwrap_or_default();
            }
            Op::LoadSlot { scope, slot } => {
                let content =
                    self.layout(function.content(scope)).and_then(|it| it.slots.get(*slot as usize));
                return content.copied().unwrap_or_default();
            }
            Op::NewScope { parent, .. } => {
                self.has_changed |= self.layouts[*next_layout].parent.absorb(function.content(parent));
                *next_layout += 1;
                return Content::Scope(*next_layout - 1);
            }
            Op::StoreSlot { scope, slot, value } => {
                self.store(function.content(scope), *slot, function.content(value))
            }
            Op::Closure { function: id, scope } => self.reach(*id, function.content(scope)),
            Op::Runtime(RuntimeOp::DeclareModule, operands) => {
                let scope = function.content(&operands[4]);
                for slot in function.listed_slots(&operands[3], IMPORTS).into_iter().flatten() {
                    self.store(scope, slot, Content::Scope(IMPORTED_CELL));
                }
            }
            _ => {}
        }
        Content::Plain
    }

    fn judge(&self, function: &Reached) -> Result<(), Violation> {
        let mut place = self.unit.function(function.id).span;
        for statement in &function.statements {
            let verdict = match statement {
                Statement::Do(Instruction { op, span, .. }) => {
                    place = *span;
                    self.judge_operation(function, op)
                }
                other => other.operands().into_iter().try_for_each(|operand| plain(function, operand)),
            };
            verdict.map_err(|problem| Violation::new(function.id, place, problem))?;
        }
        Ok(())
    }

    fn scope(&self, function: &Reached, operand: &Operand) -> Result<&Layout, String> {
        self.layout(function.content(operand)).ok_or_else(|| format!("{} may not be a scope", name(operand)))
    }

    fn slot(&self, function: &Reached, scope: &Operand, slot: u32) -> Result<Content, String> {
        let slots = &self.scope(function, scope)?.slots;
        let content = slots.get(slot as usize).copied();
        content.ok_or_else(|| format!("slot {slot} is outside a scope of {}", slots.len()))
    }

    fn judge_operation(&self, function: &Reached, op: &Op) -> Verdict {
        match op {
            Op::Copy(_) | Op::NewScope { .. } | Op::Closure { .. } => Ok(()),
            Op::CloneScope(scope) | Op::ParentScope(scope) => self.scope(function, scope).map(drop),
            Op::LoadSlot { scope, slot } | Op::StoreSlot { scope, slot, .. } => {
                self.slot(function, scope, *slot).map(drop)
            }
            Op::Runtime(operation, operands) => {
                for (&role, operand) in operation.operand_names().iter().zip(operands) {
                    match role {
                        "frame" => self.slot(function, operand, 0).map(drop)?,
                        "scope" | "code" => {}
                        _ => plain(function, operand)?,
                    }
                }
                match operation {
                    RuntimeOp::DeclareModule => self.judge_module(function, &operands[3], &operands[4]),
                    _ => Ok(()),
                }
            }
            other => other.operands().into_iter().try_for_each(|operand| plain(function, operand)),
        }
    }

    fn judge_module(&self, function: &Reached, interface: &Operand, scope: &Operand) -> Verdict {
        for table in [IMPORTS, EXPORTS] {
            let slots = function.listed_slots(interface, table).ok_or("a module's interface is malformed")?;
            for slot in slots {
                let is_cell =
                    self.layout(self.slot(function, scope, slot)?).is_some_and(|it| it.slots.len() == 1);
                require(is_cell, || format!("the shared slot {slot} of a module may not hold a cell"))?;
            }
        }
        Ok(())
    }
}

/// Whether `statement` makes a closure for the next one's `code` operand, which is never called.
fn only_names_code(statement: &Statement, next: Option<&&Statement>) -> bool {
    let Statement::Do(Instruction { op: Op::Closure { .. }, target: Some(closure), .. }) = statement else {
        return false;
    };
    let Some(Statement::Do(Instruction { op: Op::Runtime(operation, operands), .. })) = next else {
        return false;
    };
    operation.operand_names().iter().zip(operands).any(|pair| pair == (&"code", &(*closure).into()))
}

fn name(operand: &Operand) -> String {
    operand.as_local().map_or("a constant".into(), |Local(number)| format!("%{number}"))
}

fn plain(function: &Reached, operand: &Operand) -> Verdict {
    let is_plain = matches!(function.content(operand), Content::Nothing | Content::Plain);
    require(is_plain, || format!("{} may be a scope, which no script may see", name(operand)))
}
