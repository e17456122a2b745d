//! Copies small callees into their callers, behind a test of which function is being called.

mod accessors;
mod callbacks;
mod candidates;
mod copier;

use std::collections::HashMap;
use std::rc::Rc;

use copier::Copier;
pub use jsmelt_abi::INLINED;
use jsmelt_ir::{
    Block, Constructor, Fast, Function, Instruction, Label, Local, Op, Operand, RuntimeOp, Span, Statement,
    Text, Unit,
};

use jsmelt_opt::infer::{Prediction, Route};

use super::primitives::{self, call};
use crate::analysis::heat;
use crate::hints::{Callee, FunctionHints, FunctionRef, Hint, Hints, Kinds};

const LARGEST_CALLEE: usize = 70;
/// A callee no larger than this costs about as much as its call, and is always taken.
const TINY_CALLEE: usize = 14;
const MOST_CANDIDATES: usize = 3;
/// A hot call gets this many times the usual room.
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
    pub file: String,
    pub line: u32,
    /// The line of the call, which may be inlined too.
    pub caller: u32,
}

/// The functions that an object inherits.
type Methods = Rc<[FunctionRef]>;

struct Inliner<'a> {
    units: &'a [Unit],
    all_hints: &'a Hints,
    lines: &'a mut Vec<InlinedLine>,
    function: Function,
    hints: FunctionHints,
    growth: usize,
    /// A call that runs this often, in one call of the whole function, is hot.
    hot_runs: f64,
    /// The functions being copied, outermost first.
    stack: Vec<FunctionRef>,
    /// For the locals that hold an object whose class is known.
    methods: HashMap<Local, Methods>,
}

/// A call, or a `new`, taken apart.
#[derive(Clone)]
struct CallSite {
    callee: Operand,
    /// `None` for `new`.
    this: Option<Operand>,
    new_target: Operand,
    arguments: Vec<Operand>,
    target: Option<Local>,
    span: Span,
    /// For each callee.
    runs: f64,
    is_hot: bool,
    done: Label,
    /// For `new`: what its object inherits.
    methods: Option<Methods>,
}

/// A call is hot if it runs `hot_runs` times in one call of `root`.
pub fn run(
    units: &[Unit],
    all_hints: &Hints,
    root: FunctionRef,
    lines: &mut Vec<InlinedLine>,
    hot_runs: f64,
) -> (Function, FunctionHints) {
    let (function, hints) =
        (units[root.unit].function(root.id).clone(), all_hints[root.unit][root.id.0 as usize].clone());
    let mut inliner = Inliner {
        units,
        all_hints,
        lines,
        function,
        hints,
        growth: 0,
        hot_runs,
        stack: vec![root],
        methods: HashMap::new(),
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

impl<'a> Inliner<'a> {
    fn source(&self, function: FunctionRef) -> &'a Function {
        self.units[function.unit].function(function.id)
    }

    fn hints_of(&self, function: FunctionRef) -> &'a FunctionHints {
        &self.all_hints[function.unit][function.id.0 as usize]
    }

    fn block(&mut self, block: &mut Block, reach: Reach) {
        for mut statement in std::mem::take(block) {
            match (&mut statement, reach) {
                (Statement::Loop { .. }, Reach::SkipLoops) | (Statement::Do(_), Reach::OnlyLoops) => {}
                (Statement::Loop { body, .. }, _) => self.block(body, Reach::All),
                (Statement::Try { body, .. }, _) => self.block(body, reach),
                (Statement::Do(instruction), _) => {
                    self.follow_class(instruction);
                    statement = self.expand(instruction, block).unwrap_or(statement)
                }
                (other, _) => other.blocks_mut().into_iter().for_each(|inner| self.block(inner, reach)),
            }
            block.push(statement);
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

    /// The call that an instruction makes, with its callee, which `body` may have to find.
    fn call_site(
        &mut self,
        instruction: &Instruction,
        before: &[Statement],
        body: &mut Block,
    ) -> Option<CallSite> {
        let (callee, this, arguments) = match &instruction.op {
            Op::Call { callee, this, arguments, .. } => {
                (callee.clone(), Some(this.clone()), arguments.clone())
            }
            Op::New { callee, arguments, .. } => (callee.clone(), None, arguments.clone()),
            Op::Runtime(RuntimeOp::SuperCall, operands) => {
                (operands[0].clone(), None, listed_arguments(before, &operands[1])?.to_vec())
            }
            _ => {
                let (callee, this, arguments) = self.accessor_call(instruction, body)?;
                (callee, Some(this), arguments)
            }
        };
        let new_target = match &instruction.op {
            Op::New { callee, .. } => callee.clone(),
            Op::Runtime(_, operands) => operands[2].clone(),
            _ => Operand::UNDEFINED,
        };
        let (&Instruction { target, span, .. }, done) = (instruction, self.function.new_label());
        Some(CallSite {
            callee,
            this,
            new_target,
            arguments,
            target,
            span,
            runs: 0.0,
            is_hot: false,
            done,
            methods: target.and_then(|target| self.methods_of(&target.into())),
        })
    }

    /// `before` holds the statements that lead up to the instruction.
    fn expand(&mut self, instruction: &Instruction, before: &mut Block) -> Option<Statement> {
        let mut hint = Some(self.hints.at(instruction.site))
            .filter(|hint| !hint.callees.is_empty() && hint.runs_per_call >= LEAST_RUNS.min(self.hot_runs))?
            .clone();
        let mut body = Vec::new();
        let mut site = self.call_site(instruction, before, &mut body)?;
        if let Some(this) =
            site.this.as_ref().filter(|_| !matches!(hint.callees.first(), Some(Callee::Builtin(_))))
        {
            self.narrow(&mut hint.callees, this);
        }
        (site.runs, site.is_hot) =
            (hint.runs_per_call / hint.callees.len() as f64, hint.runs_per_call >= self.hot_runs);
        let (&CallSite { target, span, done, .. }, preamble) = (&site, body.len());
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
                let (mut then, mut inner) =
                    (Vec::new(), Hint { callees: callees.split_off(1), ..hint.clone() });
                if let Prediction::Call(callees) = &mut inner.prediction {
                    callees.route = Route::Direct;
                }
                self.emit(&mut then, target, direct, span, inner);
                self.block(&mut then, Reach::All);
                then.push(Statement::Break(done));
                body.push(Statement::If { condition, then, otherwise: Vec::new() });
                callees.clear();
            }
            Some(Callee::Builtin(name)) => body = self.array_method(name, &site, &callees[1..])?,
            _ => {
                let rivals = callees.iter().filter(|callee| matches!(callee, Callee::Closure(_))).count();
                callees.retain(|&callee| !self.try_candidate(&mut body, &site, callee, rivals));
            }
        }
        if body.len() == preamble {
            return None;
        }
        if let Prediction::Call(predicted) | Prediction::Accessor { callees: predicted, .. } =
            &mut hint.prediction
        {
            predicted.functions.retain(|&function| callees.contains(&Callee::Closure(function)));
        }
        let remaining = Hint {
            never_runs: hint.never_runs || callees.is_empty(),
            callees: vec![Callee::Unknown],
            ..hint
        };
        // Only the call that remains needs its arguments in an array.
        if let Some(Statement::Do(array)) =
            before.pop_if(|_| matches!(instruction.op, Op::Runtime(RuntimeOp::SuperCall, _)))
        {
            let hint = Hint { never_runs: remaining.never_runs, ..self.hints.at(array.site).clone() };
            self.emit(&mut body, array.target, array.op, array.span, hint);
        }
        self.emit(&mut body, target, instruction.op.clone(), span, remaining);
        Some(Statement::Block { label: done, body })
    }

    /// Adds a test for one callee and a copy of it, if that is worthwhile.
    fn try_candidate(&mut self, block: &mut Block, site: &CallSite, callee: Callee, rivals: usize) -> bool {
        let Callee::Closure(id) = callee else { return false };
        if rivals > MOST_CANDIDATES + usize::from(self.hints.observed || site.is_hot) {
            return false;
        }
        let function = self.source(id);
        let size = heat::size(&function.body) + OVERHEAD;
        let (largest, rivalry, most_growth) = match site.is_hot {
            true => (LARGEST_CALLEE * HOT_CALL_FACTOR, 1, MOST_GROWTH * HOT_CALL_FACTOR),
            false => (LARGEST_CALLEE, rivals, MOST_GROWTH),
        };
        let is_affordable = size <= TINY_CALLEE && self.growth < most_growth * 3 / 2
            || size * rivalry <= largest && self.growth + size <= most_growth;
        let recursions = self.stack.iter().filter(|&&outer| outer == id).count();
        if !is_affordable
            // A guard that failed before it would leave its loop to the generic version.
            || !self.hints.observed && super::has_loop(&function.body)
            || recursions > 2
            || self.stack.len() > DEEPEST
            || !self.can_copy(id)
            || site.this.is_none() && !self.can_construct(id, DEEPEST)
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

    fn copy(&mut self, id: FunctionRef, site: &CallSite) -> Block {
        let (callee, mut block) = (self.source(id), Vec::new());
        let this = site.this.clone().unwrap_or_else(|| {
            if callee.constructor == Constructor::DerivedClass {
                return Operand::UNDEFINED;
            }
            let get = Op::Get { object: site.new_target.clone(), name: "prototype".into() };
            let prototype = self.value(&mut block, get, site.span, Kinds::OBJECT);
            let choice =
                call(&primitives::CHOOSE_LAYOUT, None, vec![site.new_target.clone(), prototype.clone()]);
            self.emit(&mut block, None, choice, site.span, Hint::default());
            let this = self.value(
                &mut block,
                call(&primitives::NEW_THIS, None, vec![prototype]),
                site.span,
                Kinds::OBJECT,
            );
            self.methods.extend(this.as_local().zip(site.methods.clone()));
            this
        });
        let mut copy = Copier {
            callee: id,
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
        copy.block(self, self.hints_of(id), &mut body);
        self.stack.push(id);
        self.block(&mut body, Reach::All);
        self.stack.pop();
        block.append(&mut body);
        block
    }

    /// The span that makes stack traces show a line of `callee`, called from `call`.
    fn inlined_span(&mut self, callee: FunctionRef, span: Span, call: Span) -> Span {
        let [root, source] = [self.stack[0], callee].map(|function| &self.units[function.unit].source);
        let caller = if call.start & INLINED == 0 { root.line(call.start) } else { call.start };
        let (function, file) = (self.source(callee).name.clone(), source.name.clone());
        let line = InlinedLine { function, file, line: source.line(span.start), caller };
        let recent = self.lines.iter().rev().take(8).position(|known| *known == line);
        let from_end = recent.unwrap_or_else(|| {
            self.lines.push(line);
            0
        });
        Span { start: INLINED | (self.lines.len() - 1 - from_end) as u32, end: 0 }
    }
}

/// The elements of `array`, if the last statement makes it.
fn listed_arguments<'a>(before: &'a [Statement], array: &Operand) -> Option<&'a [Operand]> {
    match before.last()? {
        Statement::Do(Instruction { target, op: Op::Array(elements), .. }) if *target == array.as_local() => {
            Some(elements)
        }
        _ => None,
    }
}
