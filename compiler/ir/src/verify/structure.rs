//! The rules that one function can be held to alone: what it names exists, and its operations are whole.

use jsmelt_abi::Naming;

use std::collections::HashSet;
use std::hash::Hash;

use super::{Verdict, Violation, require};
use crate::{Fast, Function, FunctionId, Instruction, Label, Op, Operand, Span, Statement, Unit};

/// A version may hold inlined code, whose spans are not places in the unit.
pub fn check(unit: &Unit, id: FunctionId, function: &Function, is_version: bool) -> Result<(), Violation> {
    let (enclosing, labels) = (Vec::new(), HashSet::new());
    let mut verifier = Verifier { unit, function, is_version, enclosing, labels, place: Span::default() };
    verifier.function().map_err(|problem| Violation::new(id, verifier.place, problem))
}

fn distinct<T: Eq + Hash>(items: impl IntoIterator<Item = T>) -> bool {
    let mut seen = HashSet::new();
    items.into_iter().all(|item| seen.insert(item))
}

struct Verifier<'a> {
    unit: &'a Unit,
    function: &'a Function,
    is_version: bool,
    /// The labels in force, each with whether it names a loop.
    enclosing: Vec<(Label, bool)>,
    labels: HashSet<Label>,
    /// The last valid span.
    place: Span,
}

impl Verifier<'_> {
    fn function(&mut self) -> Verdict {
        let function = self.function;
        self.move_to(function.span)?;
        require(distinct(&function.parameters), || "a parameter is repeated".into())?;
        let in_range = function.parameters.iter().all(|local| local.index() < function.locals.len());
        require(in_range, || "a parameter is not a local".into())?;
        function.body.iter().try_for_each(|statement| self.statement(statement))
    }

    fn move_to(&mut self, span: Span) -> Verdict {
        let is_inside = self.unit.source.text.get(span.start as usize..span.end as usize).is_some();
        if is_inside {
            self.place = span;
        }
        require(is_inside || self.is_version, || format!("{span:?} is outside the source"))
    }

    fn statement(&mut self, statement: &Statement) -> Verdict {
        let depth = self.enclosing.len();
        match statement {
            Statement::Do(instruction) => self.instruction(instruction)?,
            Statement::Block { label, .. } | Statement::Loop { label, .. } => {
                let fresh = label.0 < self.function.label_count && self.labels.insert(*label);
                require(fresh, || format!("L{} is repeated or out of range", label.0))?;
                self.enclosing.push((*label, matches!(statement, Statement::Loop { .. })));
            }
            Statement::Break(label) => self.leave(*label, "break")?,
            Statement::Continue(label) => {
                let found = self.enclosing.contains(&(*label, true));
                require(found, || format!("continue is outside a loop L{}", label.0))?;
            }
            Statement::Switch { arms, .. } => {
                require(distinct(arms.iter().flat_map(|arm| &arm.cases)), || "a case is repeated".into())?;
                require(arms.iter().all(|arm| !arm.cases.is_empty()), || "an arm has no case".into())?;
            }
            Statement::Throw { span, .. } => self.move_to(*span)?,
            Statement::If { .. } | Statement::Try { .. } | Statement::Return(_) => {}
        }
        for local in statement.operands().into_iter().filter_map(Operand::as_local).chain(statement.target())
        {
            require(local.index() < self.function.locals.len(), || format!("%{} does not exist", local.0))?;
        }
        statement.blocks().into_iter().flatten().try_for_each(|inner| self.statement(inner))?;
        self.enclosing.truncate(depth);
        Ok(())
    }

    fn leave(&self, label: Label, what: &str) -> Verdict {
        let found = self.enclosing.iter().any(|&(enclosing, _)| enclosing == label);
        require(found, || format!("{what} is outside L{}", label.0))
    }

    fn instruction(&mut self, Instruction { op, site, span, .. }: &Instruction) -> Verdict {
        self.move_to(*span)?;
        // Hints are looked up by site, and a version has used its own already.
        require(site.0 < self.function.site_count || self.is_version, || {
            format!("site {} is out of range", site.0)
        })?;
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
            Op::Fast { op, operands, otherwise } => {
                otherwise.map_or(Ok(()), |label| self.leave(label, "a guard"))?;
                let wanted = match (op, op.primitive()) {
                    (_, Some(primitive)) => primitive.operands().count(),
                    (Fast::Instance { names, .. }, _) => 1 + names.len(),
                    _ => return Ok(()),
                };
                require(operands.len() == wanted, || {
                    format!("a fast operation has {} operands, not {wanted}", operands.len())
                })?;
                let Fast::Call(primitive, names) = op else { return Ok(()) };
                require(names.is_empty() != primitive.site.is_some(), || {
                    format!(
                        "`{}` {} a site",
                        primitive.name,
                        if names.is_empty() { "needs" } else { "cannot take" }
                    )
                })?;
                let most_names = match primitive.site {
                    Some(kind) if kind.naming() == Naming::Listed => usize::MAX,
                    _ => 1,
                };
                require(names.len() <= most_names, || {
                    format!("the site of `{}` has too many names", primitive.name)
                })?;
                require(otherwise.is_some() == primitive.can_fail, || {
                    format!(
                        "`{}` {} fail",
                        primitive.name,
                        if primitive.can_fail { "has nowhere to" } else { "cannot" }
                    )
                })
            }
            _ => Ok(()),
        }
    }
}
