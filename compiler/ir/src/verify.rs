//! Checks the invariants that the emitter and the interpreter rely on.

use std::collections::HashSet;
use std::fmt;
use std::hash::Hash;

use crate::{Function, FunctionId, Instruction, Label, Op, Operand, Span, Statement, Unit};

/// A broken invariant, which is a bug in whatever made the unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    pub function: FunctionId,
    pub problem: String,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid IR in f{}: {}", self.function.0, self.problem)
    }
}

impl std::error::Error for VerifyError {}

pub fn verify(unit: &Unit) -> Result<(), VerifyError> {
    if unit.entry.0 as usize >= unit.functions.len() {
        return Err(VerifyError { function: unit.entry, problem: "the entry does not exist".into() });
    }
    unit.functions.iter().enumerate().try_for_each(|(index, function)| {
        let mut verifier = Verifier { unit, function, enclosing: Vec::new(), labels: HashSet::new() };
        verifier.function().map_err(|problem| VerifyError { function: FunctionId(index as u32), problem })
    })
}

type Verdict = Result<(), String>;

fn require(holds: bool, problem: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(problem()) }
}

fn distinct<T: Eq + Hash>(items: impl IntoIterator<Item = T>) -> bool {
    let mut seen = HashSet::new();
    items.into_iter().all(|item| seen.insert(item))
}

struct Verifier<'a> {
    unit: &'a Unit,
    function: &'a Function,
    /// The labels in force, each with whether it names a loop.
    enclosing: Vec<(Label, bool)>,
    labels: HashSet<Label>,
}

impl Verifier<'_> {
    fn function(&mut self) -> Verdict {
        let function = self.function;
        require(distinct(&function.parameters), || "a parameter is repeated".into())?;
        let in_range = function.parameters.iter().all(|local| local.index() < function.locals.len());
        require(in_range, || "a parameter is not a local".into())?;
        self.span(function.span)?;
        function.body.iter().try_for_each(|statement| self.statement(statement))
    }

    fn span(&self, span: Span) -> Verdict {
        let text = self.unit.source.text.get(span.start as usize..span.end as usize);
        require(text.is_some(), || format!("{span:?} is outside the source"))
    }

    fn statement(&mut self, statement: &Statement) -> Verdict {
        for local in statement.operands().into_iter().filter_map(Operand::as_local).chain(statement.target())
        {
            require(local.index() < self.function.locals.len(), || format!("%{} does not exist", local.0))?;
        }
        let depth = self.enclosing.len();
        match statement {
            Statement::Do(instruction) => self.instruction(instruction)?,
            Statement::Block { label, .. } | Statement::Loop { label, .. } => {
                let fresh = label.0 < self.function.label_count && self.labels.insert(*label);
                require(fresh, || format!("L{} is repeated or out of range", label.0))?;
                self.enclosing.push((*label, matches!(statement, Statement::Loop { .. })));
            }
            Statement::Break(label) => {
                let found = self.enclosing.iter().any(|(enclosing, _)| enclosing == label);
                require(found, || format!("break is outside L{}", label.0))?;
            }
            Statement::Continue(label) => {
                let found = self.enclosing.contains(&(*label, true));
                require(found, || format!("continue is outside a loop L{}", label.0))?;
            }
            Statement::Switch { arms, .. } => {
                require(distinct(arms.iter().flat_map(|arm| &arm.cases)), || "a case is repeated".into())?;
                require(arms.iter().all(|arm| !arm.cases.is_empty()), || "an arm has no case".into())?;
            }
            Statement::Throw { span, .. } => self.span(*span)?,
            Statement::If { .. } | Statement::Try { .. } | Statement::Return(_) => {}
        }
        statement.blocks().into_iter().flatten().try_for_each(|inner| self.statement(inner))?;
        self.enclosing.truncate(depth);
        Ok(())
    }

    fn instruction(&self, Instruction { op, site, span, .. }: &Instruction) -> Verdict {
        require(site.0 < self.function.site_count, || format!("site {} is out of range", site.0))?;
        self.span(*span)?;
        match op {
            Op::Closure { function, .. } => {
                require((function.0 as usize) < self.unit.functions.len(), || {
                    format!("f{} does not exist", function.0)
                })
            }
            Op::NewScope { size, empty, .. } => require(empty <= size, || "a scope is too small".into()),
            Op::Get { name, .. } | Op::Set { name, .. } => {
                require(name.as_array_index().is_none(), || format!("the name {name:?} is an index"))
            }
            Op::Object(properties) => {
                let names = || properties.iter().map(|(name, _)| name);
                let valid = distinct(names()) && names().all(|name| name.as_array_index().is_none());
                require(valid, || "an object's names repeat or include an index".into())
            }
            Op::Runtime(operation, operands) => {
                require(operands.len() == operation.operand_names().len(), || {
                    format!("{operation:?} has {} operands", operands.len())
                })
            }
            _ => Ok(()),
        }
    }
}
