//! How each local is assigned and read.

use std::collections::HashSet;

use jsmelt_ir::{Function, Instruction, Local, Op, Operand, Statement};

#[derive(Clone, Copy, Default)]
struct Counts {
    reads: u32,
    assignments: u32,
    /// Some read lies outside the rest of the block that holds the assignment.
    escapes: bool,
    in_scope: bool,
}

pub struct Usage(Vec<Counts>);

impl Usage {
    pub fn of(function: &Function) -> Usage {
        let mut usage = Usage(vec![Counts::default(); function.locals.len()]);
        usage.block(function.parameters.clone(), &function.body);
        usage
    }

    pub fn reads(&self, local: Local) -> u32 {
        self.0[local.index()].reads
    }

    /// Whether the local needs more than a `let` at its one assignment, which a call is for a parameter.
    pub fn is_variable(&self, local: Local) -> bool {
        let counts = self.0[local.index()];
        counts.assignments > 1 || counts.escapes
    }

    /// Walks a block that starts by assigning `declared`.
    fn block(&mut self, mut declared: Vec<Local>, block: &[Statement]) {
        declared.iter().for_each(|&local| self.assign(local));
        for statement in block {
            for local in statement.operands().into_iter().filter_map(Operand::as_local) {
                let counts = &mut self.0[local.index()];
                counts.reads += 1;
                counts.escapes |= !counts.in_scope;
            }
            match statement {
                Statement::Do(instruction) => {
                    declared.extend(instruction.target.inspect(|&target| self.assign(target)))
                }
                Statement::Try { body, exception, handler } => {
                    self.block(Vec::new(), body);
                    self.block(vec![*exception], handler);
                }
                other => other.blocks().into_iter().for_each(|inner| self.block(Vec::new(), inner)),
            }
        }
        declared.into_iter().for_each(|local| self.0[local.index()].in_scope = false);
    }

    fn assign(&mut self, local: Local) {
        self.0[local.index()].assignments += 1;
        self.0[local.index()].in_scope = true;
    }
}

/// The locals that are called, or copied to one that is. A property read into one is probably an inherited method.
pub fn callees(body: &[Statement]) -> HashSet<Local> {
    let mut callees = HashSet::new();
    Statement::walk(body, &mut |statement| {
        if let Statement::Do(Instruction { op: Op::Call { callee, .. }, .. }) = statement {
            callees.extend(callee.as_local());
        }
    });
    Statement::walk(body, &mut |statement| {
        if let Statement::Do(Instruction { op: Op::Copy(from), target: Some(target), .. }) = statement
            && callees.contains(target)
        {
            callees.extend(from.as_local());
        }
    });
    callees
}
