//! Copies small callees into their callers, behind a test of which function is being called.

mod callbacks;
mod candidates;

use candidates::Receiver;
use jsmelt_ir::{
    Block, Constructor, Fast, Function, FunctionId, Instruction, Label, Local, Op, Operand, Span, Statement,
    Text, UnaryOp, Unit,
};

use super::primitives::{self, call};
use crate::analysis::heat;
use crate::hints::{Callee, FunctionHints, FunctionRef, Hint, Kinds};

/// Set in the start of a span that is a position among the unit's inlined lines.
pub const INLINED: u32 = 1 << 31;
const LARGEST_CALLEE: usize = 70;
/// A callee no larger than this costs about as much as its call, and is always taken.
const TINY_CALLEE: usize = 14;
const MOST_CANDIDATES: usize = 3;
/// A call that a profile saw run this often, beside all operations of the program, gets this many times
/// the usual room.
const HOT_CALL_SHARE: f64 = 0.0004;
const HOT_CALL_FACTOR: usize = 3;
const DEEPEST: usize = 5;
/// A function stops taking callees once it has grown by this much.
const MOST_GROWTH: usize = 160;
/// The statements that an inlined call has besides the callee's.
const OVERHEAD: usize = 5;
/// A call that runs less often than this, in one call of the whole function, is left alone.
const LEAST_RUNS: f64 = 0.2;

/// A line of an inlined function, for stack traces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlinedLine {
    pub function: Text,
    pub line: u32,
    /// The line of the call, which may be inlined too.
    pub caller: u32,
}

struct Inliner<'a> {
    unit: &'a Unit,
    unit_index: usize,
    unit_hints: &'a [FunctionHints],
    lines: &'a mut Vec<InlinedLine>,
    function: Function,
    hints: FunctionHints,
    growth: usize,
    /// A call that runs this often, in one call of the whole function, is hot.
    hot_runs: f64,
    /// The functions being copied, outermost first.
    stack: Vec<FunctionId>,
    /// For each of those.
    receivers: Vec<Receiver>,
}

/// A call, or a `new`, taken apart.
#[derive(Clone)]
struct CallSite {
    callee: Operand,
    /// `None` for `new`.
    this: Option<Operand>,
    arguments: Vec<Operand>,
    target: Option<Local>,
    span: Span,
    runs: f64,
    done: Label,
    receiver: Receiver,
}

pub fn run(
    unit: &Unit,
    unit_hints: &[FunctionHints],
    root: FunctionRef,
    lines: &mut Vec<InlinedLine>,
    observed_heat: f64,
) -> (Function, FunctionHints) {
    let (function, hints) = (unit.function(root.id).clone(), unit_hints[root.id.0 as usize].clone());
    let hot_runs = if hints.observed { observed_heat * HOT_CALL_SHARE / hints.calls } else { f64::INFINITY };
    let mut inliner = Inliner {
        unit,
        unit_index: root.unit,
        unit_hints,
        lines,
        function,
        hints,
        growth: 0,
        hot_runs,
        stack: vec![root.id],
        receivers: vec![Receiver { class: unit.function(root.id).owner.clone(), is_exact: false }],
    };
    let mut body = std::mem::take(&mut inliner.function.body);
    // Calls in loops have first claim on the room to grow.
    if super::has_loop(&body) {
        inliner.block(&mut body, Reach::OnlyLoops);
        inliner.block(&mut body, Reach::SkipLoops);
    } else {
        inliner.block(&mut body, Reach::All);
    }
    (Function { body, ..inliner.function }, inliner.hints)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    All,
    OnlyLoops,
    SkipLoops,
}

impl Inliner<'_> {
    fn block(&mut self, block: &mut Block, reach: Reach) {
        for statement in block {
            match (&mut *statement, reach) {
                (Statement::Loop { .. }, Reach::SkipLoops) | (Statement::Do(_), Reach::OnlyLoops) => {}
                (Statement::Loop { body, .. } | Statement::Try { body, .. }, Reach::All) => {
                    self.block(body, reach)
                }
                (Statement::Loop { body, .. }, _) => self.block(body, Reach::All),
                (Statement::Try { body, .. }, _) => self.block(body, reach),
                (Statement::Do(instruction), _) => {
                    if let Some(expanded) = self.expand(instruction) {
                        *statement = expanded;
                    }
                }
                (other, _) => other.blocks_mut().into_iter().for_each(|inner| self.block(inner, reach)),
            }
        }
    }

    fn emit(&mut self, block: &mut Block, target: Option<Local>, op: Op, span: Span, hint: Hint) {
        let site = self.hints.new_site(&mut self.function, hint);
        block.push(Statement::Do(Instruction { target, op, site, span }));
    }

    fn value(&mut self, block: &mut Block, op: Op, span: Span, kinds: Kinds) -> Operand {
        let target = self.function.new_local(None);
        self.emit(block, Some(target), op, span, Hint { kinds, ..Hint::default() });
        target.into()
    }

    fn expand(&mut self, instruction: &Instruction) -> Option<Statement> {
        let (callee, this, arguments, receiver) = match &instruction.op {
            Op::Call { callee, this, arguments, description } => {
                (callee.clone(), Some(this.clone()), arguments.clone(), self.receiver_of(description))
            }
            Op::New { callee, arguments, description } => {
                let class = Some(candidates::class_in(description).to_owned());
                (callee.clone(), None, arguments.clone(), Receiver { class, is_exact: true })
            }
            _ => return None,
        };
        let mut hint = Some(self.hints.at(instruction.site))
            .filter(|hint| hint.runs_per_call >= LEAST_RUNS.min(self.hot_runs))?
            .clone();
        if this.is_some() && !matches!(hint.callees.first(), Some(Callee::Builtin(_))) {
            self.narrow(&mut hint.callees, &receiver);
        }
        let (target, span, done) = (instruction.target, instruction.span, self.function.new_label());
        let site = CallSite {
            callee,
            this,
            arguments,
            target,
            span,
            runs: hint.runs_per_call / hint.callees.len() as f64,
            done,
            receiver,
        };
        let mut body = Vec::new();
        let mut callees = hint.callees.clone();
        match callees.first() {
            Some(Callee::Builtin(name @ "Function.call")) if !site.arguments.is_empty() => {
                let test = call(&primitives::IS_BUILTIN, Some((*name).into()), vec![site.callee.clone()]);
                let condition = self.value(&mut body, test, span, Kinds::BOOL);
                let Op::Call { description, .. } = &instruction.op else { return None };
                let (callee, description) = (site.this?, description.clone());
                let direct = Op::Call {
                    callee,
                    this: site.arguments[0].clone(),
                    arguments: site.arguments[1..].to_vec(),
                    description,
                };
                let mut then = Vec::new();
                self.emit(
                    &mut then,
                    target,
                    direct,
                    span,
                    Hint { callees: callees.split_off(1), ..hint.clone() },
                );
                self.block(&mut then, Reach::All);
                then.push(Statement::Break(done));
                body.push(Statement::If { condition, then, otherwise: Vec::new() });
                callees.clear();
            }
            Some(Callee::Builtin(name)) => body = self.array_method(name, &site, &callees[1..])?,
            _ => callees.retain(|&callee| !self.try_candidate(&mut body, &site, callee, hint.callees.len())),
        }
        if body.is_empty() {
            return None;
        }
        let remaining = Hint {
            never_runs: hint.never_runs || callees.is_empty(),
            callees: vec![Callee::Unknown],
            ..hint
        };
        self.emit(&mut body, target, instruction.op.clone(), span, remaining);
        Some(Statement::Block { label: done, body })
    }

    /// Adds a test for one callee and a copy of it, if that is worthwhile.
    fn try_candidate(&mut self, block: &mut Block, site: &CallSite, callee: Callee, rivals: usize) -> bool {
        let Callee::Closure(FunctionRef { unit, id }) = callee else { return false };
        if unit != self.unit_index || rivals > MOST_CANDIDATES + usize::from(self.hints.observed) {
            return false;
        }
        let function = self.unit.function(id);
        let size = heat::size(&function.body) + OVERHEAD;
        let (largest, rivalry, most_growth) = match site.runs >= self.hot_runs {
            true => (LARGEST_CALLEE * HOT_CALL_FACTOR, 1, MOST_GROWTH * HOT_CALL_FACTOR),
            false => (LARGEST_CALLEE, rivals, MOST_GROWTH),
        };
        let is_affordable = size <= TINY_CALLEE && self.growth < most_growth * 3 / 2
            || size * rivalry <= largest && self.growth + size <= most_growth;
        let recursions = self.stack.iter().filter(|&&outer| outer == id).count();
        let suits = site.this.is_some()
            || matches!(function.constructor, Constructor::Ordinary | Constructor::BaseClass);
        if !is_affordable
            || !suits
            || recursions > 2
            || self.stack.len() > DEEPEST
            || indexes_arguments(function)
        {
            return false;
        }
        self.growth += size;
        let test =
            Op::Fast { op: Fast::IsClosureOf(id), operands: vec![site.callee.clone()], otherwise: None };
        let condition = self.value(block, test, site.span, Kinds::BOOL);
        let then = self.copy(id, site);
        block.push(Statement::If { condition, then, otherwise: Vec::new() });
        true
    }

    fn copy(&mut self, id: FunctionId, site: &CallSite) -> Block {
        let (callee, mut block) = (self.unit.function(id), Vec::new());
        let this = site.this.clone().unwrap_or_else(|| {
            let get = Op::Get { object: site.callee.clone(), name: "prototype".into() };
            let prototype = self.value(&mut block, get, site.span, Kinds::OBJECT);
            self.value(
                &mut block,
                call(&primitives::NEW_THIS, None, vec![prototype]),
                site.span,
                Kinds::OBJECT,
            )
        });
        let mut copy = Copier {
            callee,
            site,
            this,
            first_local: self.function.locals.len() as u32,
            first_label: self.function.label_count,
        };
        self.function.locals.extend_from_slice(&callee.locals);
        self.function.label_count += callee.label_count;
        for (position, &parameter) in callee.parameters.iter().enumerate() {
            let argument = site.arguments.get(position).cloned().unwrap_or(Operand::UNDEFINED);
            self.emit(
                &mut block,
                Some(copy.local(parameter)),
                Op::Copy(argument),
                site.span,
                Hint::default(),
            );
        }
        let mut body = callee.body.clone();
        if !body.last().is_some_and(Statement::is_jump) {
            body.push(Statement::Return(Operand::UNDEFINED));
        }
        copy.block(self, &self.unit_hints[id.0 as usize], &mut body);
        let is_own = site.this.is_none() || callee.owner == site.receiver.class;
        self.receivers.push(if is_own {
            site.receiver.clone()
        } else {
            Receiver { class: callee.owner.clone(), is_exact: false }
        });
        self.stack.push(id);
        self.block(&mut body, Reach::All);
        self.stack.pop();
        self.receivers.pop();
        block.append(&mut body);
        block
    }

    /// The span that makes stack traces show a line of `callee`, called from `call`.
    fn inlined_span(&mut self, callee: &Function, span: Span, call: Span) -> Span {
        let caller = if call.start & INLINED == 0 { self.unit.source.line(call.start) } else { call.start };
        let line =
            InlinedLine { function: callee.name.clone(), line: self.unit.source.line(span.start), caller };
        let recent = self.lines.iter().rev().take(8).position(|known| *known == line);
        let from_end = recent.unwrap_or_else(|| {
            self.lines.push(line);
            0
        });
        Span { start: INLINED | (self.lines.len() - 1 - from_end) as u32, end: 0 }
    }
}

fn indexes_arguments(function: &Function) -> bool {
    super::contains(&function.body, |statement| {
        matches!(statement, Statement::Do(Instruction { op: Op::Fast { op: Fast::Argument, .. }, .. }))
    })
}

/// Rewrites a callee's body to stand in its caller.
struct Copier<'a> {
    callee: &'a Function,
    site: &'a CallSite,
    this: Operand,
    first_local: u32,
    first_label: u32,
}

impl Copier<'_> {
    fn local(&self, local: Local) -> Local {
        Local(local.0 + self.first_local)
    }

    fn block(&mut self, inliner: &mut Inliner, hints: &FunctionHints, block: &mut Block) {
        for mut statement in std::mem::take(block) {
            for operand in statement.operands_mut() {
                *operand = operand.as_local().map_or(operand.clone(), |local| self.local(local).into());
            }
            statement.blocks_mut().into_iter().for_each(|inner| self.block(inliner, hints, inner));
            match &mut statement {
                Statement::Do(instruction) => {
                    instruction.target = instruction.target.map(|target| self.local(target));
                    let hint = hints.at(instruction.site);
                    let hint = Hint { runs_per_call: hint.runs_per_call * self.site.runs, ..hint.clone() };
                    instruction.site = inliner.hints.new_site(&mut inliner.function, hint);
                    instruction.span = inliner.inlined_span(self.callee, instruction.span, self.site.span);
                    if let Op::Arguments { strict } = instruction.op {
                        let array = inliner.value(
                            block,
                            Op::Array(self.site.arguments.clone()),
                            instruction.span,
                            Kinds::ARRAY,
                        );
                        let callee = if strict { Operand::UNDEFINED } else { self.site.callee.clone() };
                        instruction.op = call(&primitives::ARGUMENTS_FROM, None, vec![array, callee]);
                    } else if let Some(op) = self.in_place_of(&instruction.op) {
                        instruction.op = op;
                    }
                }
                Statement::Block { label, .. }
                | Statement::Loop { label, .. }
                | Statement::Break(label)
                | Statement::Continue(label) => {
                    label.0 += self.first_label;
                }
                Statement::Try { exception, .. } => *exception = self.local(*exception),
                Statement::Throw { span, .. } => {
                    *span = inliner.inlined_span(self.callee, *span, self.site.span)
                }
                Statement::Return(result) => {
                    self.finish(inliner, block, result.clone());
                    statement = Statement::Break(self.site.done);
                }
                Statement::If { .. } | Statement::Switch { .. } => {}
            }
            block.push(statement);
        }
    }

    fn in_place_of(&self, op: &Op) -> Option<Op> {
        let CallSite { callee, this, arguments, .. } = self.site;
        Some(match op {
            Op::This { coerce: true } if this.is_some() => {
                call(&primitives::COERCE_THIS, None, vec![self.this.clone()])
            }
            Op::This { .. } => Op::Copy(self.this.clone()),
            Op::NewTarget if this.is_some() => Op::Copy(Operand::UNDEFINED),
            Op::NewTarget | Op::Callee => Op::Copy(callee.clone()),
            Op::RestArguments(first) => Op::Array(arguments.iter().skip(*first as usize).cloned().collect()),
            Op::Fast { op: Fast::ArgumentCount, .. } => Op::Copy((arguments.len() as i32).into()),
            Op::Fast { op: Fast::Forward(description), operands, .. } => Op::Call {
                callee: operands[0].clone(),
                this: operands[1].clone(),
                arguments: arguments.clone(),
                description: description.clone(),
            },
            Op::CapturedScope => call(&primitives::SCOPE_OF, None, vec![callee.clone()]),
            _ => return None,
        })
    }

    /// Gives the call its result.
    fn finish(&self, inliner: &mut Inliner, block: &mut Block, result: Operand) {
        let CallSite { target: Some(target), span, .. } = *self.site else { return };
        let mut assignment = |value: Operand| {
            let mut assignment = Vec::new();
            inliner.emit(&mut assignment, Some(target), Op::Copy(value), span, Hint::default());
            assignment
        };
        match (&self.site.this, &result) {
            (Some(_), _) => block.extend(assignment(result)),
            (None, Operand::Constant(_)) => block.extend(assignment(self.this.clone())),
            (None, _) => {
                let (then, otherwise) = (assignment(result.clone()), assignment(self.this.clone()));
                let condition = inliner.value(block, Op::Unary(UnaryOp::IsObject, result), span, Kinds::BOOL);
                block.push(Statement::If { condition, then, otherwise });
            }
        }
    }
}
