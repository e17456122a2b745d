//! What the analysis needs to know of each function's text, worked out once.

use jsmelt_ir::{
    Fast, Function, FunctionRef, Instruction, Op, Operand, RuntimeOp, SiteId, Statement, Text, Unit,
};
use rustc_hash::FxHashSet;

use super::standard_names::is_namespace;
use crate::prepare::contains;

/// Definitions may form a circle, so only this many are followed.
const LONGEST_CHAIN: usize = 8;

pub struct Summary<'a> {
    /// Each operation, and whether it is in a loop.
    pub instructions: Vec<(&'a Instruction, bool)>,
    pub returns: Vec<&'a Operand>,
    /// The operations that are in no branch or loop, and that no `return` can skip.
    pub unconditional: FxHashSet<SiteId>,
    /// By local: the operation that gives it its only value.
    definitions: Vec<Option<&'a Op>>,
    /// By local.
    is_called: Vec<bool>,
    /// Its operations and those of the functions in it.
    pub size: usize,
    /// It reads arguments other than by its parameters.
    pub takes_more: bool,
}

pub type Summaries<'a> = Vec<Vec<Summary<'a>>>;

pub fn of_units(units: &[Unit]) -> Summaries<'_> {
    let of_unit = |unit| {
        let mut summaries = Vec::from_iter(Unit::iter(unit).map(|(_, function)| Summary::of(function)));
        let mut totals = vec![None; summaries.len()];
        (0..summaries.len()).for_each(|index| _ = total_size(&summaries, &mut totals, index));
        summaries
            .iter_mut()
            .zip(totals)
            .for_each(|(summary, total)| summary.size = total.unwrap_or_default());
        summaries
    };
    units.iter().map(of_unit).collect()
}

fn total_size(summaries: &[Summary], totals: &mut [Option<usize>], index: usize) -> usize {
    if let Some(total) = totals[index] {
        return total;
    }
    let mut total = summaries[index].instructions.len();
    totals[index] = Some(total);
    for (instruction, _) in &summaries[index].instructions {
        if let Op::Closure { function, .. } = instruction.op {
            total += total_size(summaries, totals, function.0 as usize);
        }
    }
    *totals[index].insert(total)
}

pub fn of<'s, 'a>(summaries: &'s Summaries<'a>, function: FunctionRef) -> &'s Summary<'a> {
    &summaries[function.unit][function.id.0 as usize]
}

impl<'a> Summary<'a> {
    fn of(function: &'a Function) -> Summary<'a> {
        let locals = function.locals.len();
        let is_return = |statement: &Statement| matches!(statement, Statement::Return(_));
        let mut summary = Summary {
            instructions: Vec::new(),
            returns: Vec::new(),
            unconditional: (function
                .body
                .iter()
                .take_while(|&it| !contains(std::slice::from_ref(it), is_return)))
            .filter_map(|statement| if let Statement::Do(it) = statement { Some(it.site) } else { None })
            .collect(),
            definitions: vec![None; locals],
            is_called: vec![false; locals],
            size: 0,
            takes_more: false,
        };
        summary.visit(&function.body, false);
        let mut is_assigned = vec![false; locals];
        function.parameters.iter().for_each(|parameter| is_assigned[parameter.index()] = true);
        for (instruction, _) in &summary.instructions {
            if let Some(target) = instruction.target {
                let is_first = !std::mem::replace(&mut is_assigned[target.index()], true);
                summary.definitions[target.index()] = is_first.then_some(&instruction.op);
            }
            match &instruction.op {
                Op::Call { callee: Operand::Local(callee), .. } => summary.is_called[callee.index()] = true,
                Op::Fast { op: Fast::Forward(_), operands, .. } => {
                    summary.takes_more = true;
                    operands[0].as_local().inspect(|callee| summary.is_called[callee.index()] = true);
                }
                Op::RestArguments(_) | Op::Arguments { .. } => summary.takes_more = true,
                _ => {}
            }
        }
        summary
    }

    fn visit(&mut self, block: &'a [Statement], in_loop: bool) {
        for statement in block {
            match statement {
                Statement::Do(instruction) => self.instructions.push((instruction, in_loop)),
                Statement::Return(value) => self.returns.push(value),
                _ => {
                    let in_loop = in_loop || matches!(statement, Statement::Loop { .. });
                    statement.blocks().into_iter().for_each(|inner| self.visit(inner, in_loop));
                }
            }
        }
    }

    /// The first operand of a chain of copies.
    pub fn origin(&self, mut operand: &'a Operand) -> &'a Operand {
        for _ in 0..LONGEST_CHAIN {
            match operand.as_local().and_then(|local| self.definitions[local.index()]) {
                Some(Op::Copy(source)) => operand = source,
                _ => break,
            }
        }
        operand
    }

    pub fn definition(&self, operand: &'a Operand) -> Option<&'a Op> {
        self.definitions[self.origin(operand).as_local()?.index()]
    }

    pub fn is_called(&self, instruction: &Instruction) -> bool {
        instruction.target.is_some_and(|target| self.is_called[target.index()])
    }

    /// Whether an operand is the function's receiver, however it came by one.
    pub fn is_iterator_symbol(&self, operand: &Operand) -> bool {
        match self.definition(operand) {
            Some(Op::Runtime(RuntimeOp::ToPropertyKey | RuntimeOp::PrepareKey, operands)) => {
                operands.last().is_some_and(|key| self.is_iterator_symbol(key))
            }
            Some(Op::Get { object, name }) if name.is("iterator") => {
                matches!(self.definition(object), Some(Op::LoadGlobal { name, .. }) if name.is("Symbol"))
            }
            _ => false,
        }
    }

    pub fn is_this(&self, operand: &'a Operand) -> bool {
        matches!(
            self.definition(operand),
            Some(Op::This { .. } | Op::Runtime(jsmelt_ir::RuntimeOp::SuperCall, _))
        )
    }

    /// Whether an operand is an outer variable, or a chain of properties from one.
    pub fn is_path(&self, mut operand: &'a Operand) -> bool {
        for _ in 0..LONGEST_CHAIN {
            match self.definition(operand) {
                Some(Op::Get { object, .. }) => operand = object,
                root => {
                    return matches!(
                        root,
                        Some(Op::LoadGlobal { .. } | Op::LoadSlot { .. } | Op::CapturedScope)
                    );
                }
            }
        }
        false
    }

    /// Whether a read is such as `Number.isInteger` or `Array.prototype.some`.
    pub fn is_built_in_function(&self, object: &'a Operand, name: &Text) -> bool {
        let owner = match self.definition(object) {
            Some(Op::Get { object, name }) if name.is("prototype") => self.definition(object),
            other => other,
        };
        matches!(owner, Some(Op::LoadGlobal { name, .. }) if is_namespace(name) && !name.is("Symbol"))
            && !name.is("prototype")
            && name.to_string().starts_with(char::is_lowercase)
    }

    /// For a store such as `a[key] = b[key]`, the object that it copies from.
    pub fn copied_from(&self, key: &'a Operand, value: &'a Operand) -> Option<&'a Operand> {
        match self.definition(value)? {
            Op::GetKeyed { object, key: read } if self.origin(read) == self.origin(key) => Some(object),
            _ => None,
        }
    }

    /// The name under which `callee` was read from `this`, if the call is of a method.
    pub fn method_name(&self, callee: &'a Operand, this: &'a Operand) -> Option<&'a Text> {
        match self.definition(callee)? {
            Op::Get { object, name } if self.origin(object) == self.origin(this) => Some(name),
            _ => None,
        }
    }
}
