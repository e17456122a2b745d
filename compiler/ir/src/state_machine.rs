//! Turns a function that suspends into one that builds a frame and one that resumes from it.
//!
//! The frame is a scope. Slot 0 holds the state, which names the point at which the body stopped;
//! the other slots hold the locals that are live there. The resuming function takes the state, a
//! [`ResumeMode`] and a value. It keeps the body's structure: while its `state` is not 0 it skips
//! forward to that point, and from there runs as usual.

use std::collections::HashMap;

use crate::liveness::{Liveness, Locals};
use crate::{
    BinaryOp, Block, Constructor, Function, FunctionId, Instruction, Local, Op, Operand, SiteId, Span,
    Statement, SwitchArm,
};

/// Why a body stopped: the two low bits of its state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suspension {
    Yield = 1,
    Await = 2,
    /// `yield*` passes on an iterator result as it is.
    Delegate = 3,
}

impl Suspension {
    /// Why a body with this state stopped, or none if it has ended.
    #[inline]
    pub fn of_state(state: i32) -> Option<Suspension> {
        match state & 3 {
            1 => Some(Self::Yield),
            2 => Some(Self::Await),
            3 => Some(Self::Delegate),
            _ => None,
        }
    }
}

/// How a suspended body goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResumeMode {
    Next = 0,
    Throw = 1,
    Return = 2,
}

/// Where a function suspends.
#[derive(Clone, Debug)]
pub struct Coroutine {
    /// The number of statements that run when the function is called. Only these may read its
    /// receiver, arguments, callee or captured scope.
    pub eager_statements: usize,
    /// Each site is an [`Op::Copy`] of the value to hand out.
    pub suspensions: HashMap<SiteId, Suspension>,
    /// Holds the [`ResumeMode`] after each suspension.
    pub mode: Local,
    /// Holds the value sent in after each suspension.
    pub received: Local,
}

/// The result of [`Coroutine::split`].
pub struct StateMachine {
    pub resume: Function,
    /// The local of the original function that now holds the frame.
    pub frame: Local,
    /// The local of the original function that now holds the closure of `resume`.
    pub closure: Local,
}

impl Coroutine {
    /// Moves all but the eager statements into a new function, which must get the id `resume_id`.
    pub fn split(&self, function: &mut Function, resume_id: FunctionId) -> StateMachine {
        let body = function.body.split_off(self.eager_statements);
        let is_suspension = |site| self.suspensions.contains_key(&site);
        let liveness = Liveness::of(&body, &is_suspension);
        let mut assigned = Locals::new();
        Statement::walk(&body, &mut |statement| assigned.extend(statement.target()));
        let mut initialized: Locals = function.parameters.iter().copied().collect();
        Statement::walk(&function.body, &mut |statement| initialized.extend(statement.target()));
        let inherited = &liveness.at_entry & &initialized;

        let frame = function.new_local(Some("frame".into()));
        let mut resume = Function {
            name: function.name.clone(),
            constructor: Constructor::None,
            strict: function.strict,
            resumes: true,
            span: function.span,
            locals: function.locals.clone(),
            label_count: function.label_count,
            site_count: function.site_count,
            ..Function::default()
        };
        let state = resume.new_local(Some("state".into()));
        resume.parameters = vec![state, self.mode, self.received];

        let mut rewriter = Rewriter {
            coroutine: self,
            function: &mut resume,
            live_after: liveness.after,
            changing: &assigned,
            inherited: &inherited,
            slots: HashMap::new(),
            frame,
            state,
            last_state: 0,
        };
        let mut entry = vec![rewriter.assign(frame, Op::CapturedScope)];
        let restore = rewriter.restore(inherited.iter().copied());
        rewriter.when_running(restore, &mut entry);
        entry.extend(rewriter.block(body));
        let slots = rewriter.slots;
        resume.body = entry;

        let closure = function.new_local(Some("resume".into()));
        let size = slots.len() as u32 + 1;
        let mut steps = vec![(Some(frame), Op::NewScope { parent: Operand::UNDEFINED, size, empty: 0 })];
        steps.extend(inherited.iter().map(|local| (None, store(frame, slots[local], (*local).into()))));
        steps.push((Some(closure), Op::Closure { function: resume_id, scope: frame.into() }));
        for (target, op) in steps {
            let statement = instruction(function, target, op);
            function.body.push(statement);
        }
        StateMachine { resume, frame, closure }
    }
}

fn instruction(function: &mut Function, target: Option<Local>, op: Op) -> Statement {
    let span = Span { start: function.span.start, end: function.span.start };
    Statement::Do(Instruction { target, op, site: function.new_site(), span })
}

fn store(frame: Local, slot: u32, value: Operand) -> Op {
    Op::StoreSlot { scope: frame.into(), slot, value }
}

fn branch(condition: Local, then: Block, otherwise: Block) -> Statement {
    Statement::If { condition: condition.into(), then, otherwise }
}

struct Rewriter<'a> {
    coroutine: &'a Coroutine,
    function: &'a mut Function,
    live_after: HashMap<SiteId, Locals>,
    /// The locals that the resumable part assigns. Others need no saving after the first time.
    changing: &'a Locals,
    /// The locals that the eager part hands over.
    inherited: &'a Locals,
    slots: HashMap<Local, u32>,
    frame: Local,
    state: Local,
    /// States grow in program order, so "at most this" means "in the code rewritten so far".
    last_state: i32,
}

impl Rewriter<'_> {
    fn assign(&mut self, target: Local, op: Op) -> Statement {
        instruction(self.function, Some(target), op)
    }

    fn slot(&mut self, local: Local) -> u32 {
        let next = self.slots.len() as u32 + 1;
        *self.slots.entry(local).or_insert(next)
    }

    fn restore(&mut self, locals: impl Iterator<Item = Local>) -> Block {
        let load = |local| {
            let slot = self.slot(local);
            self.assign(local, Op::LoadSlot { scope: self.frame.into(), slot })
        };
        locals.map(load).collect()
    }

    fn suspends(&self, statement: &Statement) -> bool {
        match statement {
            Statement::Do(instruction) => self.coroutine.suspensions.contains_key(&instruction.site),
            other => other.blocks().into_iter().any(|block| self.block_suspends(block)),
        }
    }

    fn block_suspends(&self, block: &[Statement]) -> bool {
        block.iter().any(|statement| self.suspends(statement))
    }

    fn compare_state(&mut self, operator: BinaryOp, state: i32, out: &mut Block) -> Local {
        let result = self.function.new_local(None);
        out.push(self.assign(result, Op::Binary(operator, self.state.into(), state.into())));
        result
    }

    /// Adds `body`, to be skipped while seeking the point of resumption.
    fn when_running(&mut self, body: Block, out: &mut Block) {
        if !body.is_empty() {
            out.push(branch(self.state, Vec::new(), body));
        }
    }

    /// Adds `body`, which was just rewritten, to be skipped while seeking a later point.
    fn unless_seeking_later(&mut self, body: Block, out: &mut Block) {
        let reached = self.compare_state(BinaryOp::LessOrEqual, self.last_state, out);
        out.push(branch(reached, body, Vec::new()));
    }

    fn block(&mut self, block: Block) -> Block {
        let Some(last) = block.iter().rposition(|statement| self.suspends(statement)) else {
            return block;
        };
        let (mut out, mut plain) = (Vec::new(), Vec::new());
        for (index, statement) in block.into_iter().enumerate() {
            if index > last || !self.suspends(&statement) {
                plain.push(statement);
                continue;
            }
            self.when_running(std::mem::take(&mut plain), &mut out);
            let rewritten = self.statement(statement);
            if index == last {
                out.extend(rewritten);
            } else {
                self.unless_seeking_later(rewritten, &mut out);
            }
        }
        out.extend(plain);
        out
    }

    fn statement(&mut self, statement: Statement) -> Block {
        match statement {
            Statement::Do(Instruction { op: Op::Copy(value), site, .. }) => self.suspension(value, site),
            Statement::Block { label, body } => vec![Statement::Block { label, body: self.block(body) }],
            Statement::Loop { label, body } => vec![Statement::Loop { label, body: self.block(body) }],
            Statement::If { condition, then, otherwise } => {
                let then = self.block(then);
                let mut seek = Vec::new();
                let choice = self.compare_state(BinaryOp::LessOrEqual, self.last_state, &mut seek);
                let run = vec![self.assign(choice, Op::Copy(condition))];
                vec![branch(self.state, seek, run), branch(choice, then, self.block(otherwise))]
            }
            Statement::Switch { value, arms, default } => self.switch(value, arms, default),
            Statement::Try { body, exception, handler } if self.block_suspends(&handler) => {
                // Only a throw can enter a handler, so it moves to after the `try`.
                let label = self.function.new_label();
                let mut body = self.block(body);
                if !body.last().is_some_and(Statement::is_jump) {
                    body.push(Statement::Break(label));
                }
                let mut out = Vec::new();
                self.unless_seeking_later(
                    vec![Statement::Try { body, exception, handler: Vec::new() }],
                    &mut out,
                );
                out.extend(self.block(handler));
                vec![Statement::Block { label, body: out }]
            }
            Statement::Try { body, exception, handler } => {
                vec![Statement::Try { body: self.block(body), exception, handler }]
            }
            other => vec![other],
        }
    }

    fn switch(&mut self, value: Operand, mut arms: Vec<SwitchArm>, default: Block) -> Block {
        let choice = self.function.new_local(None);
        let mut seek = vec![self.assign(choice, Op::Copy(Operand::UNDEFINED))];
        for arm in &mut arms {
            let earlier = self.last_state;
            arm.body = self.block(std::mem::take(&mut arm.body));
            if self.last_state > earlier {
                let mut inside = Vec::new();
                let choose = vec![self.assign(choice, Op::Copy(arm.cases[0].into()))];
                self.unless_seeking_later(choose, &mut inside);
                let past_earlier = self.compare_state(BinaryOp::Greater, earlier, &mut seek);
                seek.push(branch(past_earlier, inside, Vec::new()));
            }
        }
        let run = vec![self.assign(choice, Op::Copy(value))];
        let default = self.block(default);
        vec![branch(self.state, seek, run), Statement::Switch { value: choice.into(), arms, default }]
    }

    fn suspension(&mut self, value: Operand, site: SiteId) -> Block {
        self.last_state = (self.last_state | 3) + 1 + self.coroutine.suspensions[&site] as i32;
        let mut live = self.live_after.remove(&site).unwrap_or_default();
        live.retain(|local| self.changing.contains(local) || self.inherited.contains(local));

        let mut stop = Vec::new();
        for &local in live.intersection(self.changing) {
            let slot = self.slot(local);
            stop.push(instruction(self.function, None, store(self.frame, slot, local.into())));
        }
        stop.push(instruction(self.function, None, store(self.frame, 0, self.last_state.into())));
        stop.push(Statement::Return(value));

        let mut out = Vec::new();
        self.when_running(stop, &mut out);
        out.extend(self.restore(live.into_iter()));
        out.push(self.assign(self.state, Op::Copy(0.into())));
        out
    }
}
