//! Definite assignment: a local that holds a scope is never read while it is still `undefined`.

use std::collections::HashMap;

use super::{Violation, after_prologue};
use crate::{Function, FunctionId, Label, Local, Operand, Span, Statement};

/// A bit for each watched local that is assigned on every path, or `None` where no path leads.
type Assigned = Option<Vec<u64>>;

struct Walker {
    /// The bit of each watched local.
    bits: Vec<Option<usize>>,
    at_breaks: HashMap<Label, Assigned>,
    place: Span,
}

/// `is_watched` has an answer for each of the function's locals.
pub fn check(
    id: FunctionId,
    function: &Function,
    is_watched: impl Iterator<Item = bool>,
) -> Result<(), Violation> {
    let mut numbers = 0_usize..;
    let bits = is_watched.map(|is_watched| if is_watched { numbers.next() } else { None }).collect();
    let mut walker = Walker { bits, at_breaks: HashMap::new(), place: function.span };
    walker.block(after_prologue(function), Some(vec![0; numbers.start.div_ceil(64)])).map(drop).map_err(
        |Local(number)| {
            Violation::new(id, walker.place, format!("the scope in %{number} may be read before it is made"))
        },
    )
}

fn meet(left: Assigned, right: Assigned) -> Assigned {
    match (left, right) {
        (Some(left), Some(right)) => Some(left.into_iter().zip(right).map(|(a, b)| a & b).collect()),
        (left, right) => left.or(right),
    }
}

impl Walker {
    fn block(&mut self, block: &[Statement], before: Assigned) -> Result<Assigned, Local> {
        block.iter().try_fold(before, |assigned, statement| {
            assigned.map_or(Ok(None), |assigned| self.statement(statement, assigned))
        })
    }

    fn statement(&mut self, statement: &Statement, mut assigned: Vec<u64>) -> Result<Assigned, Local> {
        if let Statement::Do(instruction) = statement {
            self.place = instruction.span;
        }
        let is_unset = |local: &Local| {
            self.bits[local.index()].is_some_and(|bit| assigned[bit / 64] >> (bit % 64) & 1 == 0)
        };
        if let Some(local) = statement.operands().into_iter().filter_map(Operand::as_local).find(is_unset) {
            return Err(local);
        }
        Ok(match statement {
            Statement::Do(instruction) => {
                if let Some(bit) = instruction.target.and_then(|local| self.bits[local.index()]) {
                    assigned[bit / 64] |= 1 << (bit % 64);
                }
                Some(assigned)
            }
            // A later turn of a loop has assigned all that the first had, so one pass is enough.
            Statement::Block { label, body } | Statement::Loop { label, body } => {
                let at_end = self.block(body, Some(assigned))?;
                let falls_out = matches!(statement, Statement::Block { .. });
                meet(at_end.filter(|_| falls_out), self.at_breaks.remove(label).flatten())
            }
            Statement::If { .. } | Statement::Switch { .. } | Statement::Try { .. } => {
                let mut after = None;
                for branch in statement.blocks() {
                    after = meet(after, self.block(branch, Some(assigned.clone()))?);
                }
                after
            }
            Statement::Break(label) => {
                let at_break = self.at_breaks.entry(*label).or_default();
                *at_break = meet(at_break.take(), Some(assigned));
                None
            }
            Statement::Continue(_) | Statement::Return(_) | Statement::Throw { .. } => None,
        })
    }
}
