//! Guesses that a property is inherited, where the program gives that name to prototypes alone.

use std::collections::HashSet;

use jsmelt_ir::{Function, Instruction, Local, Op, Statement, Text, Unit};

use super::Hints;

fn for_each_instruction<'a>(function: &'a Function, mut visit: impl FnMut(&'a Instruction)) {
    Statement::walk(&function.body, &mut |statement| {
        if let Statement::Do(instruction) = statement {
            visit(instruction);
        }
    });
}

/// The locals that are read from a `prototype` property, or stored in one.
fn prototypes(function: &Function) -> HashSet<Local> {
    let mut locals = HashSet::new();
    for_each_instruction(function, |instruction| match &instruction.op {
        Op::Get { name, .. } if name.is("prototype") => locals.extend(instruction.target),
        Op::Set { name, value, .. } if name.is("prototype") => locals.extend(value.as_local()),
        _ => {}
    });
    locals
}

pub fn mark(units: &[Unit], hints: &mut Hints) {
    let (mut shared, mut own) = (HashSet::<&Text>::new(), HashSet::new());
    for function in units.iter().flat_map(|unit| &unit.functions) {
        let prototypes = prototypes(function);
        for_each_instruction(function, |instruction| {
            let (owner, names) = match &instruction.op {
                Op::Set { object, name, .. } => (object.as_local(), vec![name]),
                Op::Object(properties) => {
                    (instruction.target, properties.iter().map(|(name, _)| name).collect())
                }
                _ => return,
            };
            let set =
                if owner.is_some_and(|owner| prototypes.contains(&owner)) { &mut shared } else { &mut own };
            set.extend(names);
        });
    }
    for (function, hints) in units.iter().flat_map(|unit| &unit.functions).zip(hints.iter_mut().flatten()) {
        for_each_instruction(function, |instruction| {
            if let Op::Get { name, .. } = &instruction.op {
                hints.sites[instruction.site.0 as usize].is_inherited =
                    shared.contains(name) && !own.contains(name);
            }
        });
    }
}
