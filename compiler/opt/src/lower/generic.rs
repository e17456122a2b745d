//! The generic version of an optimised function, which can start at each point that some frame state names.

use std::collections::{BTreeSet, HashMap, HashSet};

use jsmelt_abi::OUTCOME_SLOT;
use jsmelt_ir::{Block, Fast, Function, Instruction, Op, Operand, Statement};

use crate::prepare::skip::Rewriter;
use crate::prepare::{Point, Source, is_mark};

/// It takes no parameters: all that it needs is in the spill slots.
pub fn generic_version(source: &Source, points: &HashSet<Point>) -> Function {
    let mut function = source.function.clone();
    let (mut body, mut passed) =
        (std::mem::take(&mut function.body), std::mem::take(&mut function.parameters));
    let entry = body.iter().position(is_mark).unwrap_or(0);
    passed.extend(body.drain(..entry).filter_map(|statement| statement.target()));
    let [resume, outcome] = ["resume", "outcome"].map(|name| function.new_local(Some(name.to_owned())));
    let mut rewriter = Rewriter { function: &mut function, points: HashMap::new(), resume };
    let mut live = BTreeSet::new();
    for_each_instruction(&mut body, &mut |statement| {
        let Statement::Do(Instruction { target, site, span, .. }) = *statement else { return };
        if points.contains(&Point::Before(site)) {
            rewriter.points.insert(site, source.number(Point::Before(site)));
            live.extend(source.live_before(site).iter());
        }
        if points.contains(&Point::After(site)) {
            live.extend(source.live_after(site));
            let (op, own_site) = (Fast::Deliver.with(vec![outcome.into()]), rewriter.function.new_site());
            rewriter.points.insert(own_site, source.number(Point::After(site)));
            let then = vec![Statement::Do(Instruction { target, op, site: own_site, span })];
            *statement = Statement::If { condition: false.into(), then, otherwise: vec![statement.clone()] };
        }
    });

    let mut start = vec![rewriter.assign(Some(resume), Fast::ResumePoint.with(Vec::new()))];
    let mut reloads = Vec::from_iter(live.into_iter().map(|local| (local, source.slot(local))));
    if points.iter().any(|point| matches!(point, Point::After(_))) {
        passed.push(outcome);
        reloads.push((outcome, OUTCOME_SLOT));
    }
    // A reload takes its type from the local's other assignments.
    start.extend(passed.into_iter().map(|local| rewriter.assign(Some(local), Op::Copy(Operand::UNDEFINED))));
    start.extend(
        reloads
            .into_iter()
            .map(|(local, slot)| rewriter.assign(Some(local), Fast::Reload(slot).with(Vec::new()))),
    );
    start.append(&mut rewriter.block(body));
    drop_marks(&mut start);
    Function { body: start, ..function }
}

fn for_each_instruction(block: &mut Block, visit: &mut impl FnMut(&mut Statement)) {
    for statement in block {
        statement.blocks_mut().into_iter().for_each(|inner| for_each_instruction(inner, visit));
        visit(statement);
    }
}

fn drop_marks(block: &mut Block) {
    block.retain(|statement| !is_mark(statement));
    block.iter_mut().flat_map(Statement::blocks_mut).for_each(drop_marks);
}
