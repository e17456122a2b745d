//! What to call functions where people read about them.

use std::collections::HashMap;

use jsmelt_ir::{FunctionId, Local, Op, Statement, Unit};

/// Each function's name, or for one without, that of the property that it is assigned to.
pub fn of_functions(unit: &Unit) -> Vec<String> {
    let mut labels: Vec<String> = unit.functions.iter().map(|function| function.name.to_string()).collect();
    for function in &unit.functions {
        let mut closures: HashMap<Local, FunctionId> = HashMap::new();
        Statement::walk(&function.body, &mut |statement| {
            let Statement::Do(instruction) = statement else { return };
            match &instruction.op {
                Op::Closure { function, .. } => {
                    closures.extend(instruction.target.map(|target| (target, *function)))
                }
                Op::Set { name, value, .. } => {
                    let label = value
                        .as_local()
                        .and_then(|value| closures.get(&value))
                        .map(|id| &mut labels[id.0 as usize]);
                    label
                        .into_iter()
                        .filter(|label| label.is_empty())
                        .for_each(|label| *label = name.to_string());
                }
                _ => {}
            }
        });
    }
    labels
}
