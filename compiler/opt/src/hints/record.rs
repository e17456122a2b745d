//! Adds the probes that record a profile.

use jsmelt_abi::primitives;
use jsmelt_ir::{
    BinaryOp, Block, Fast, Function, Instruction, Local, Op, Operand, Primitive, RuntimeOp, SiteId, Span,
    Statement, Unit,
};

/// A function's probes: one for its calls, then one for each parameter, then one for each site.
pub struct Probes {
    pub key: String,
    pub first: u32,
    pub parameters: u32,
    pub sites: u32,
}

pub fn instrument(units: &mut [Unit]) -> Vec<Probes> {
    let (keys, mut next) = (super::keys::of(units), 0);
    let functions = units.iter_mut().flat_map(|unit| &mut unit.functions).zip(keys.into_iter().flatten());
    let instrumented = functions.map(|(function, key)| {
        let probes = Probes {
            key,
            first: next,
            parameters: function.parameters.len() as u32,
            sites: function.site_count,
        };
        next += 1 + probes.parameters + probes.sites;
        add_probes(function, &probes);
        probes
    });
    instrumented.collect()
}

fn statement(target: Option<Local>, op: Op, span: Span) -> Statement {
    Statement::Do(Instruction { target, op, site: SiteId(0), span })
}

fn probe(primitive: &'static Primitive, index: u32, values: &[&Operand], span: Span) -> Statement {
    let operands = [index.cast_signed().into()].into_iter().chain(values.iter().copied().cloned()).collect();
    statement(None, Op::primitive(primitive, None, operands), span)
}

fn add_probes(function: &mut Function, probes: &Probes) {
    let (callee, span) = (function.new_local(None), function.span);
    let mut body = vec![
        statement(Some(callee), Op::Callee, span),
        probe(&primitives::RECORD_ENTRY, probes.first, &[&callee.into()], span),
    ];
    let parameters = (probes.first + 1..).zip(&function.parameters);
    body.extend(
        parameters
            .map(|(index, &parameter)| probe(&primitives::RECORD_VALUE, index, &[&parameter.into()], span)),
    );
    body.extend(block(std::mem::take(&mut function.body), probes.first + 1 + probes.parameters));
    function.body = body;
}

fn block(statements: Block, first_site: u32) -> Block {
    let mut probed = Vec::new();
    for mut statement in statements {
        statement
            .blocks_mut()
            .into_iter()
            .for_each(|inner| *inner = block(std::mem::take(inner), first_site));
        let Statement::Do(Instruction { target, op, site, span }) = &statement else {
            probed.push(statement);
            continue;
        };
        let (index, span) = (first_site + site.0, *span);
        probed.push(probe(&primitives::RECORD_RUN, index, &[], span));
        probed.extend(match op {
            Op::Call { callee, this, .. } => {
                Some(probe(&primitives::RECORD_CALLEE, index, &[callee, this], span))
            }
            Op::Fast { op: Fast::Forward(_), operands, .. } => {
                Some(probe(&primitives::RECORD_CALLEE, index, &[&operands[0], &operands[1]], span))
            }
            Op::Runtime(RuntimeOp::SuperCall, operands) => {
                Some(probe(&primitives::RECORD_CALLEE, index, &[&operands[0], &Operand::UNDEFINED], span))
            }
            Op::Binary(BinaryOp::InstanceOf, _, class) => {
                Some(probe(&primitives::RECORD_CLASS, index, &[class], span))
            }
            Op::New { callee, .. } => {
                Some(probe(&primitives::RECORD_CALLEE, index, &[callee, &Operand::UNDEFINED], span))
            }
            Op::Get { object, name } | Op::Set { object, name, .. } => {
                let half = i32::from(matches!(op, Op::Set { .. })).into();
                Some(probe(&primitives::RECORD_ACCESS, index, &[object, &name.clone().into(), &half], span))
            }
            Op::GetKeyed { object, key } | Op::SetKeyed { object, key, .. } => {
                Some(probe(&primitives::RECORD_ELEMENT, index, &[object, key], span))
            }
            _ => None,
        });
        // An array method passes the call on to its callback.
        if let Op::Call { arguments, description, .. } = op
            && let Some(callback) = arguments.first().filter(|_| super::builtins::takes_callback(description))
        {
            probed.push(probe(&primitives::RECORD_CALLEE, index, &[callback, &Operand::UNDEFINED], span));
        }
        let result = target
            .filter(|_| !matches!(op, Op::Copy(_)))
            .map(|target| probe(&primitives::RECORD_VALUE, index, &[&target.into()], span));
        probed.extend([statement].into_iter().chain(result));
    }
    probed
}
