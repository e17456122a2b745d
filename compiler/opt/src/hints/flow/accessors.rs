//! Finds the property names that a program probably gives getters or setters.

use std::collections::{HashMap, HashSet};

use jsmelt_ir::{Local, Op, Operand, RuntimeOp, Statement, Text, Unit};

use crate::hints::builtins;

pub struct Accessors {
    pub names: HashSet<Text>,
    /// The program makes some under names that it computes.
    pub has_unnamed: bool,
}

pub fn find(units: &[Unit]) -> Accessors {
    let mut found = Accessors { names: builtins::accessors().map(Text::from).collect(), has_unnamed: false };
    for unit in units {
        // What Node's library makes that way is not read in loops.
        let is_program = !unit.source.name.starts_with("node:");
        for function in &unit.functions {
            let mut definitions: HashMap<Local, &Op> = HashMap::new();
            Statement::walk(&function.body, &mut |statement| {
                if let Statement::Do(instruction) = statement {
                    found.names.extend(named_by(&instruction.op, &definitions).into_iter().cloned());
                    found.has_unnamed |= is_program && files_descriptor(&instruction.op, &definitions);
                    definitions.extend(instruction.target.map(|target| (target, &instruction.op)));
                }
            });
        }
    }
    found
}

fn is_descriptor(op: &Op) -> bool {
    matches!(op, Op::Object(properties) if properties.iter().any(|(name, _)| is_half(name)))
}

/// Whether an operation stores the descriptor of an accessor under a computed key.
fn files_descriptor(op: &Op, definitions: &HashMap<Local, &Op>) -> bool {
    let Op::SetKeyed { value: Operand::Local(value), .. } = op else { return false };
    definitions.get(value).is_some_and(|op| is_descriptor(op))
}

fn is_half(name: &Text) -> bool {
    name.is("get") || name.is("set")
}

/// Syntax, and the usual ways of building descriptors.
fn named_by<'a>(op: &'a Op, definitions: &HashMap<Local, &'a Op>) -> Vec<&'a Text> {
    let definition = |operand: &Operand| definitions.get(&operand.as_local()?).copied();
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
