//! Finds the property names that a program probably gives getters or setters.

use std::collections::{HashMap, HashSet};

use jsmelt_ir::{Local, Op, Operand, RuntimeOp, Statement, Text, Unit};

use crate::hints::builtins;

pub fn find(units: &[Unit]) -> HashSet<Text> {
    let mut names: HashSet<Text> = builtins::accessors().map(Text::from).collect();
    for function in units.iter().flat_map(|unit| &unit.functions) {
        let mut definitions: HashMap<Local, &Op> = HashMap::new();
        Statement::walk(&function.body, &mut |statement| {
            if let Statement::Do(instruction) = statement {
                names.extend(named_by(&instruction.op, &definitions).into_iter().cloned());
                definitions.extend(instruction.target.map(|target| (target, &instruction.op)));
            }
        });
    }
    names
}

fn is_half(name: &Text) -> bool {
    name.is("get") || name.is("set")
}

/// Syntax, and the usual ways of building descriptors.
fn named_by<'a>(op: &'a Op, definitions: &HashMap<Local, &'a Op>) -> Vec<&'a Text> {
    let definition = |operand: &Operand| definitions.get(&operand.as_local()?).copied();
    let is_descriptor =
        |op: &Op| matches!(op, Op::Object(properties) if properties.iter().any(|(name, _)| is_half(name)));
    let holds_descriptor = |operand: &Operand| definition(operand).is_some_and(is_descriptor);
    match op {
        Op::Runtime(RuntimeOp::DefineGetter | RuntimeOp::DefineSetter, operands) => {
            Vec::from_iter(operands[1].as_text())
        }
        Op::Call { arguments, .. } if arguments.iter().any(holds_descriptor) => {
            arguments.iter().filter_map(Operand::as_text).collect()
        }
        Op::Call { arguments, description, .. } if description.contains("__define") => {
            arguments.iter().filter_map(Operand::as_text).collect()
        }
        Op::Object(properties) if is_descriptor(op) => {
            properties.iter().filter_map(|(_, value)| value.as_text()).collect()
        }
        Op::Object(properties) => {
            properties.iter().filter(|(_, value)| holds_descriptor(value)).map(|(name, _)| name).collect()
        }
        Op::Set { object, name, .. } if is_half(name) => match definition(object) {
            Some(Op::Get { name, .. }) if !name.is("prototype") => vec![name],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}
