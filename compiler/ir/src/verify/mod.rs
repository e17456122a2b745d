//! Checks the invariants that emitted code relies on. It reads scope slots with no test of its own,
//! so a unit that breaks one must never reach the emitter.

mod assignment;
mod scopes;
mod structure;

use std::fmt;

use crate::{Function, FunctionId, Instruction, Op, Operand, Span, Statement, Unit};

/// A broken invariant, which is a bug in whatever made the unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    pub function: FunctionId,
    pub problem: String,
}

/// A [`VerifyError`] with the nearest place in the script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub error: VerifyError,
    pub span: Span,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid IR in f{}: {}", self.function.0, self.problem)
    }
}

impl std::error::Error for VerifyError {}

impl Violation {
    fn new(function: FunctionId, span: Span, problem: String) -> Violation {
        Violation { error: VerifyError { function, problem }, span }
    }
}

pub fn verify(unit: &Unit) -> Result<(), VerifyError> {
    verify_unit(unit).map_err(|violation| violation.error)
}

/// As [`verify`], and says where in the script the fault is.
pub fn verify_unit(unit: &Unit) -> Result<(), Violation> {
    if unit.entry.0 as usize >= unit.functions.len() {
        return Err(Violation::new(unit.entry, Span::default(), "the entry does not exist".into()));
    }
    unit.iter().try_for_each(|(id, function)| structure::check(unit, id, function, false))?;
    scopes::check(unit)
}

/// Checks the form of a version that the optimiser made of one of the unit's functions.
pub fn verify_version(unit: &Unit, original: FunctionId, version: &Function) -> Result<(), Violation> {
    structure::check(unit, original, version, true)
}

/// The body without its opening assignments of `undefined`, which every local holds anyway.
fn after_prologue(function: &Function) -> &[Statement] {
    let is_idle = |statement: &&Statement| matches!(statement, Statement::Do(Instruction { op: Op::Copy(value), .. }) if *value == Operand::UNDEFINED);
    &function.body[function.body.iter().take_while(is_idle).count()..]
}

type Verdict = Result<(), String>;

fn require(holds: bool, problem: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(problem()) }
}
