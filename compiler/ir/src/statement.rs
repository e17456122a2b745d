//! Structured control flow.

use crate::{Local, Op, Operand, Span};

pub type Block = Vec<Statement>;

/// Names one [`Statement::Block`] or [`Statement::Loop`] of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// Numbers an operation within its function, in lowering order. Passes keep it, so a hint about a
/// site survives optimisation and edits to other functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SiteId(pub u32);

/// One operation. If it throws, `target` keeps its old value.
#[derive(Clone, Debug)]
pub struct Instruction {
    pub target: Option<Local>,
    pub op: Op,
    pub site: SiteId,
    /// Errors and stack traces report the line on which this starts.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Do(Instruction),
    Block {
        label: Label,
        body: Block,
    },
    /// Repeats until something breaks out.
    Loop {
        label: Label,
        body: Block,
    },
    /// Tests `condition` with ToBoolean.
    If {
        condition: Operand,
        then: Block,
        otherwise: Block,
    },
    /// Runs the one arm with a case strictly equal to `value`, or else `default`. Nothing falls
    /// through.
    Switch {
        value: Operand,
        arms: Vec<SwitchArm>,
        default: Block,
    },
    /// If `body` throws, stores the thrown value in `exception` and runs `handler`. Front ends
    /// build `finally` from this and labelled blocks.
    Try {
        body: Block,
        exception: Local,
        handler: Block,
    },
    /// Leaves an enclosing block or loop.
    Break(Label),
    /// Restarts an enclosing loop.
    Continue(Label),
    Return(Operand),
    Throw {
        value: Operand,
        span: Span,
    },
}

#[derive(Clone, Debug)]
pub struct SwitchArm {
    pub cases: Vec<i32>,
    pub body: Block,
}

impl Statement {
    /// The blocks directly inside this statement.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::Block { body, .. } | Self::Loop { body, .. } => vec![body],
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Switch { arms, default, .. } => arms.iter().map(|arm| &arm.body).chain([default]).collect(),
            Self::Try { body, handler, .. } => vec![body, handler],
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Self::Block { body, .. } | Self::Loop { body, .. } => vec![body],
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Switch { arms, default, .. } => {
                arms.iter_mut().map(|arm| &mut arm.body).chain([default]).collect()
            }
            Self::Try { body, handler, .. } => vec![body, handler],
            _ => Vec::new(),
        }
    }

    /// What this statement itself reads, apart from its inner blocks.
    pub fn operands(&self) -> Vec<&Operand> {
        match self {
            Self::Do(instruction) => instruction.op.operands(),
            Self::If { condition: value, .. }
            | Self::Switch { value, .. }
            | Self::Return(value)
            | Self::Throw { value, .. } => vec![value],
            _ => Vec::new(),
        }
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Operand> {
        match self {
            Self::Do(instruction) => instruction.op.operands_mut(),
            Self::If { condition: value, .. }
            | Self::Switch { value, .. }
            | Self::Return(value)
            | Self::Throw { value, .. } => vec![value],
            _ => Vec::new(),
        }
    }

    /// The local that this statement itself assigns.
    pub fn target(&self) -> Option<Local> {
        match self {
            Self::Do(instruction) => instruction.target,
            Self::Try { exception, .. } => Some(*exception),
            _ => None,
        }
    }

    /// Whether this is a jump, so that control never reaches the statement after it.
    pub fn is_jump(&self) -> bool {
        matches!(self, Self::Break(_) | Self::Continue(_) | Self::Return(_) | Self::Throw { .. })
    }

    /// Visits every statement of `block`, outer before inner.
    pub fn walk<'a>(block: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
        for statement in block {
            visit(statement);
            for inner in statement.blocks() {
                Self::walk(inner, visit);
            }
        }
    }

    pub fn walk_mut(block: &mut [Statement], visit: &mut impl FnMut(&mut Statement)) {
        for statement in block {
            visit(statement);
            for inner in statement.blocks_mut() {
                Self::walk_mut(inner, visit);
            }
        }
    }
}
