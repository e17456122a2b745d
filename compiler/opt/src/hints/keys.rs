//! The keys by which a profile knows functions. A key depends only on the function's own text, so
//! editing one function, even a nested one, keeps what was recorded about the others.

use std::collections::HashMap;

use jsmelt_ir::{Function, Op, Span, Statement, Unit};

/// For each unit, the key of each function.
pub fn of(units: &[Unit]) -> Vec<Vec<String>> {
    let mut seen: HashMap<u64, u32> = HashMap::new();
    let mut key = |unit: &Unit, function: &Function| {
        let hash = fingerprint(unit, function);
        let twins = seen.entry(hash).or_default();
        *twins += 1;
        format!("{hash:016x}-{twins}")
    };
    units.iter().map(|unit| unit.functions.iter().map(|function| key(unit, function)).collect()).collect()
}

/// FNV-1a, which will never change, of the text outside nested functions, without white space.
fn fingerprint(unit: &Unit, function: &Function) -> u64 {
    let mut nested: Vec<Span> = Vec::new();
    Statement::walk(&function.body, &mut |statement| {
        if let Statement::Do(instruction) = statement
            && let Op::Closure { function: inner, .. } = instruction.op
        {
            nested.push(unit.function(inner).span);
        }
    });
    nested.sort_by_key(|span| span.start);
    let (mut hash, mut position, end) = (0xCBF2_9CE4_8422_2325_u64, function.span.start, function.span.end);
    for gap in nested.into_iter().chain([Span { start: end, end }]) {
        let own = unit.source.slice(Span { start: position, end: gap.start.clamp(position, end) });
        for byte in own.bytes().filter(|byte| !byte.is_ascii_whitespace()) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        }
        position = gap.end.clamp(position, end);
    }
    hash
}
