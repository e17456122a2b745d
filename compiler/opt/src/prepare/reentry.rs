//! Lets the generic version of a function that is seldom called return to the optimised one, at the
//! head of an outermost loop. Without this, one failed guard would slow the rest of a long run.
//!
//! The generic version leaves its live values in the realm and returns the empty value. The function's
//! entry then calls it again, and it skips forward to the loop.

use std::collections::HashMap;

use jsmelt_abi::{SPILL_SLOTS, primitives};
use jsmelt_ir::{
    BinaryOp, Block, Function, Instruction, Liveness, Local, Locals, Op, Operand, SiteId, Statement, Text,
};

use super::skip::Rewriter;
use crate::analysis::usage::Usage;
use crate::cost;
use crate::hints::FunctionHints;

const _: () = {
    use primitives::{CARRIED, CARRY, REENTER, TAKE_REENTRY};
    let allocates = CARRY.allocates || REENTER.allocates || TAKE_REENTRY.allocates || CARRIED.allocates;
    assert!(!allocates, "the collector does not see what is carried");
};

struct Reentry<'a> {
    function: &'a mut Function,
    debt: &'a Text,
    /// Which loop this run of the function starts at, or 0.
    entry: Local,
    /// What is live at the head of each loop, by the first site in it.
    live: HashMap<SiteId, Locals>,
    /// Those that are assigned just once, and a constant.
    constants: HashMap<Local, Operand>,
    points: HashMap<SiteId, u32>,
}

pub fn is_needed(function: &Function, hints: &FunctionHints) -> bool {
    hints.calls > 0.0 && hints.calls <= cost::MOST_CALLS_TO_REENTER && super::has_loop(&function.body)
}

pub fn add(function: &mut Function, debt: &Text) {
    let (usage, mut constants) = (Usage::of(function), HashMap::new());
    Statement::walk(&function.body, &mut |statement| {
        if let Statement::Do(Instruction {
            target: Some(target),
            op: Op::Copy(constant @ Operand::Constant(_)),
            ..
        }) = statement
            && !usage.is_variable(*target)
        {
            constants.insert(*target, constant.clone());
        }
    });
    let mut body = std::mem::take(&mut function.body);
    let [entry, resume] = ["entry", "skip_to"].map(|name| function.new_local(Some(name.to_owned())));
    let mut reentry =
        Reentry { function, debt, entry, live: HashMap::new(), constants, points: HashMap::new() };
    let first_mark = reentry.function.site_count;
    for_each_outer_loop(&mut body, &mut |turn| {
        turn.insert(0, reentry.statement(None, Op::Copy(Operand::UNDEFINED)));
        Vec::new()
    });
    reentry.live = Liveness::of(&body, &|site| site.0 >= first_mark).after;
    for_each_outer_loop(&mut body, &mut |turn| reentry.connect(turn));

    let start = [
        reentry.statement(Some(entry), Op::primitive(&primitives::TAKE_REENTRY, None, Vec::new())),
        reentry.statement(Some(resume), Op::Copy(entry.into())),
    ];
    let points = reentry.points;
    function.body = start.into_iter().chain(Rewriter { function, points, resume }.block(body)).collect();
}

/// Visits the body of each loop that is in no other and in no handler. What `visit` gives goes before it.
fn for_each_outer_loop(block: &mut Block, visit: &mut impl FnMut(&mut Block) -> Block) {
    for mut statement in std::mem::take(block) {
        match &mut statement {
            Statement::Loop { body, .. } => block.extend(visit(body)),
            Statement::Try { body, .. } => for_each_outer_loop(body, visit),
            other => other.blocks_mut().into_iter().for_each(|inner| for_each_outer_loop(inner, visit)),
        }
        block.push(statement);
    }
}

impl Reentry<'_> {
    fn statement(&mut self, target: Option<Local>, op: Op) -> Statement {
        Statement::Do(Instruction { target, op, site: self.function.new_site(), span: self.function.span })
    }

    /// Starts each turn with the way out, and gives the way back in.
    fn connect(&mut self, turn: &mut Block) -> Block {
        let Statement::Do(mark) = turn.remove(0) else { unreachable!("each loop was marked") };
        let live = self.live.remove(&mark.site).unwrap_or_default();
        if live.len() > SPILL_SLOTS {
            return Vec::new();
        }
        let point = (self.points.len() + 1) as i32;
        let (mut leave, mut arrive) = (Vec::new(), Vec::new());
        for (slot, local) in (0..).zip(live) {
            let restore = self.constants.get(&local).cloned().map(Op::Copy).unwrap_or_else(|| {
                leave.push(self.statement(
                    None,
                    Op::primitive(&primitives::CARRY, None, vec![slot.into(), local.into()]),
                ));
                Op::primitive(&primitives::CARRIED, None, vec![slot.into()])
            });
            arrive.push(self.statement(Some(local), restore));
        }
        leave.push(self.statement(None, Op::primitive(&primitives::REENTER, None, vec![point.into()])));
        leave.push(Statement::Return(Operand::EMPTY));

        let [is_due, has_arrived] = [(); 2].map(|()| self.function.new_local(None));
        let ask = self
            .statement(Some(is_due), Op::primitive(&primitives::IS_DUE, Some(self.debt.clone()), Vec::new()));
        turn.splice(
            ..0,
            [ask, Statement::If { condition: is_due.into(), then: leave, otherwise: Vec::new() }],
        );
        self.points.insert(SiteId(self.function.site_count), point.cast_unsigned());
        let test = self
            .statement(Some(has_arrived), Op::Binary(BinaryOp::StrictEqual, self.entry.into(), point.into()));
        vec![test, Statement::If { condition: has_arrived.into(), then: arrive, otherwise: Vec::new() }]
    }
}
