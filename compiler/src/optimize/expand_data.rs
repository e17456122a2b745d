//! Turns small constant literals back into ordinary ones, which are quicker to make again and again.

use std::collections::HashSet;

use jsmelt_ir::{Data, Function, Op, Operand, Statement};

const MOST_ITEMS: usize = 16;

pub fn run(function: &mut Function) {
    Statement::walk_mut(&mut function.body, &mut |statement| {
        if let Statement::Do(instruction) = statement
            && let Op::Data(data) = &instruction.op
            && let Some(expanded) = expand(data)
        {
            instruction.op = expanded;
        }
    });
}

fn expand(data: &Data) -> Option<Op> {
    match data {
        Data::Array(items) if items.len() <= MOST_ITEMS => {
            items.iter().map(operand).collect::<Option<_>>().map(Op::Array)
        }
        Data::Object(properties) if properties.len() <= MOST_ITEMS => {
            let mut names = HashSet::new();
            let expanded = properties.iter().map(|(name, item)| {
                let is_plain = name.as_array_index().is_none() && names.insert(name);
                Some((name.clone(), operand(item).filter(|_| is_plain)?))
            });
            expanded.collect::<Option<_>>().map(Op::Object)
        }
        _ => None,
    }
}

fn operand(item: &Data) -> Option<Operand> {
    match item {
        Data::Constant(constant) => Some(constant.clone().into()),
        _ => None,
    }
}
