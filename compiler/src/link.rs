//! Decides which heavy parts of the library a program links: those whose syntax it has, or one of
//! whose names it mentions as a global, a property or a string.

use jsmelt_ir::{BinaryOp, Constant, Data, Function, Local, Op, Operand, RuntimeOp, Statement, Text, Unit};
use rustc_hash::FxHashSet;

/// The interpreter. Source that appears at run time can name anything, so it brings every other part.
const EVAL: &str = "EVAL";

struct Part {
    /// The name of its static in the runtime's `parts`.
    name: &'static str,
    triggers: &'static [&'static str],
    syntax: Option<RuntimeOp>,
}

const PARTS: &[Part] = &[
    Part {
        name: "BIGINT",
        triggers: &[
            "BigInt",
            "BigInt64Array",
            "BigUint64Array",
            "getBigInt64",
            "getBigUint64",
            "Temporal",
            "toTemporalInstant",
        ],
        syntax: Some(RuntimeOp::BigIntLiteral),
    },
    Part {
        name: "BINARY",
        triggers: &[
            "ArrayBuffer",
            "SharedArrayBuffer",
            "DataView",
            "Atomics",
            "Int8Array",
            "Uint8Array",
            "Uint8ClampedArray",
            "Int16Array",
            "Uint16Array",
            "Int32Array",
            "Uint32Array",
            "Float16Array",
            "Float32Array",
            "Float64Array",
            "BigInt64Array",
            "BigUint64Array",
        ],
        syntax: None,
    },
    Part { name: "DATE", triggers: &["Date"], syntax: None },
    Part {
        name: "REGEXP",
        triggers: &["RegExp", "match", "matchAll", "search"],
        syntax: Some(RuntimeOp::RegExpLiteral),
    },
    Part { name: "TEMPORAL", triggers: &["Temporal", "toTemporalInstant"], syntax: None },
    Part { name: "UNICODE", triggers: &["normalize", "localeCompare"], syntax: None },
];

/// The names of the statics in the runtime's `parts` that these units need.
pub fn needed_parts(units: &[&Unit]) -> Vec<&'static str> {
    let mut survey = Survey::default();
    for unit in units {
        for (index, function) in unit.functions.iter().enumerate() {
            survey.function(function, index == unit.entry.0 as usize);
        }
    }
    let is_needed = |part: &&Part| {
        survey.evaluates
            || survey.reads_any_global
            || part.syntax.is_some_and(|syntax| survey.operations.contains(&syntax))
            || part.triggers.iter().any(|&trigger| survey.names.contains(&Text::from(trigger)))
    };
    PARTS.iter().filter(is_needed).map(|part| part.name).chain(survey.evaluates.then_some(EVAL)).collect()
}

#[derive(Default)]
struct Survey<'a> {
    names: FxHashSet<&'a Text>,
    operations: FxHashSet<RuntimeOp>,
    reads_any_global: bool,
    evaluates: bool,
}

/// The locals of `function` that an operation accepted by `is_source` assigns, directly or by copies.
fn locals_from(function: &Function, is_source: impl Fn(&Op) -> bool) -> FxHashSet<Local> {
    let mut locals = FxHashSet::default();
    Statement::walk(&function.body, &mut |statement| {
        if let Statement::Do(instruction) = statement
            && (is_source(&instruction.op)
                || matches!(&instruction.op, Op::Copy(from) if is_among(from, &locals)))
        {
            locals.extend(instruction.target);
        }
    });
    locals
}

fn is_among(operand: &Operand, locals: &FxHashSet<Local>) -> bool {
    operand.as_local().is_some_and(|local| locals.contains(&local))
}

fn loads_global(op: &Op, wanted: &str) -> bool {
    matches!(op, Op::LoadGlobal { name, for_typeof: false } if name.is(wanted))
}

/// Whether `statement` could end up calling what one of `locals` holds. `Function.prototype` and
/// `f instanceof Function` cannot, and are far more common than `Function(…)`.
fn may_call(statement: &Statement, locals: &FxHashSet<Local>) -> bool {
    let is_harmless = matches!(statement, Statement::Do(instruction) if match &instruction.op {
        Op::Get { name, .. } => !["call", "apply", "bind"].iter().any(|caller| name.is(caller)),
        Op::Binary(op, ..) => *op != BinaryOp::Add,
        Op::Copy(_) | Op::Unary(..) | Op::Set { value: Operand::Constant(_), .. } => true,
        _ => false,
    });
    !is_harmless && statement.operands().into_iter().any(|operand| is_among(operand, locals))
}

impl<'a> Survey<'a> {
    fn function(&mut self, function: &'a Function, is_entry: bool) {
        let global_object = locals_from(function, |op| {
            loads_global(op, "globalThis")
                || loads_global(op, "global")
                || (is_entry && matches!(op, Op::This { .. }))
        });
        let evaluators = locals_from(function, |op| {
            loads_global(op, "eval")
                || loads_global(op, "Function")
                || matches!(op, Op::Get { object, name } if name.is("eval") && is_among(object, &global_object))
        });
        Statement::walk(&function.body, &mut |statement| {
            self.evaluates |= may_call(statement, &evaluators);
            for operand in statement.operands() {
                if let Operand::Constant(constant) = operand {
                    self.constant(constant);
                }
            }
            let Statement::Do(instruction) = statement else { return };
            match &instruction.op {
                Op::LoadGlobal { name, .. } | Op::Get { name, .. } => drop(self.names.insert(name)),
                Op::GetKeyed { object, key: Operand::Local(_) } => {
                    self.reads_any_global |= is_among(object, &global_object)
                }
                Op::Data(data) => self.data(data),
                Op::Runtime(operation, _) => drop(self.operations.insert(*operation)),
                _ => {}
            }
        });
        self.evaluates |= self.operations.contains(&RuntimeOp::DirectEval);
    }

    fn constant(&mut self, constant: &'a Constant) {
        if let Constant::String(text) = constant {
            self.names.insert(text);
        }
    }

    fn data(&mut self, data: &'a Data) {
        match data {
            Data::Constant(constant) => self.constant(constant),
            Data::Array(elements) => elements.iter().for_each(|element| self.data(element)),
            Data::Object(properties) => properties.iter().for_each(|(_, value)| self.data(value)),
        }
    }
}
