//! Finds which code can get hold of a method. Most of a library is methods that a program never names, and
//! nothing else tells those from callbacks, as neither has a known caller.

use std::collections::{HashMap, HashSet};

use jsmelt_ir::{
    BinaryOp, Constant, Data, Function, Instruction, Local, Op, Operand, RuntimeOp, Statement, Text, Unit,
};

use super::{Callee, FunctionHints, FunctionRef, Hints};
use crate::analysis::usage::Usage;

/// The runtime reads these for the script: conversions, protocols, descriptors and the traps of proxies.
#[rustfmt::skip]
const READ_BY_RUNTIME: &[&str] = &[
    "toString", "valueOf", "toJSON", "toLocaleString", "next", "return", "throw", "then", "exec", "value", "get", "set",
    "has", "keys", "ownKeys", "apply", "construct", "defineProperty", "deleteProperty", "getOwnPropertyDescriptor",
    "getPrototypeOf", "constructor", "exports", "default",
];
/// A shorter string is joined to others for all sorts of reasons.
const SHORTEST_AFFIX: usize = 2;

#[derive(Default)]
pub struct Methods {
    /// The functions that go nowhere but into a property, with its name.
    names: HashMap<FunctionRef, Text>,
    /// The functions that mention a name, other than to make a call whose callees are known.
    readers: HashMap<Text, Vec<FunctionRef>>,
    /// The strings that might be joined into a name, with the functions that join them.
    affixes: Vec<(Text, FunctionRef)>,
    /// By unit: the functions that call what they find under a computed key, which might be anything.
    dispatchers: HashMap<usize, Vec<FunctionRef>>,
    /// Every name that is read.
    mentioned: HashSet<Text>,
}

impl Methods {
    pub fn find(units: &[Unit], hints: &Hints) -> Methods {
        let mut methods = Methods::default();
        for (unit, functions) in units.iter().enumerate() {
            for (id, function) in functions.iter() {
                methods.scan(FunctionRef { unit, id }, function, &hints[unit][id.0 as usize]);
            }
        }
        methods
    }

    /// The functions that may get hold of a method, or `None` if it is no method or the runtime may.
    pub fn holders(&self, method: FunctionRef) -> Option<Vec<FunctionRef>> {
        let name = self.names.get(&method).filter(|name| !READ_BY_RUNTIME.iter().any(|it| name.is(it)))?;
        let mut holders = self.readers.get(name).cloned().unwrap_or_default();
        if !self.mentioned.contains(name) {
            let (units, affixes) = (name.units(), self.affixes.iter());
            let fitting =
                affixes.filter(|(it, _)| units.starts_with(it.units()) || units.ends_with(it.units()));
            holders.extend(fitting.map(|&(_, function)| function));
            holders.extend(self.dispatchers.get(&method.unit).into_iter().flatten());
        }
        holders.dedup();
        Some(holders)
    }

    fn scan(&mut self, reference: FunctionRef, function: &Function, hints: &FunctionHints) {
        let (usage, mut definitions) = (Usage::of(function), HashMap::<Local, &Op>::new());
        let (mut reads, mut known_calls, mut joined) = (Vec::new(), HashSet::new(), Vec::new());
        let mut reads_by_key = false;
        Statement::walk(&function.body, &mut |statement| {
            let Statement::Do(Instruction { target, op, site, .. }) = statement else { return };
            // What gave an operand that nothing else reads.
            let sole = |operand: &Operand| {
                definitions.get(&operand.as_local().filter(|&local| usage.reads(local) == 1)?).copied()
            };
            for (name, value) in stores(op) {
                if let Some(&Op::Closure { function: id, .. }) = sole(value) {
                    self.names.insert(FunctionRef { id, ..reference }, name.clone());
                }
            }
            match op {
                Op::Get { name, .. } => reads.push((name, *target)),
                Op::LoadGlobal { name, .. } => reads.push((name, None)),
                Op::GetKeyed { .. } => reads_by_key = true,
                Op::Call { callee, .. } => {
                    let callees = &hints.at(*site).callees;
                    let is_known = !callees.is_empty() && !callees.contains(&Callee::Unknown);
                    match sole(callee) {
                        Some(Op::Get { .. }) if is_known => known_calls.extend(callee.as_local()),
                        Some(Op::GetKeyed { .. }) if !is_known => {
                            self.dispatchers.entry(reference.unit).or_default().push(reference)
                        }
                        _ => {}
                    }
                }
                Op::Binary(BinaryOp::Add, left, right) => {
                    joined.extend([left, right].into_iter().filter_map(text))
                }
                Op::Data(data) => strings_in(data, &mut |name| reads.push((name, None))),
                _ => {}
            }
            if !matches!(op, Op::Runtime(RuntimeOp::DefineMethod | RuntimeOp::DefineField, _)) {
                reads.extend(op.operands().into_iter().filter_map(text).map(|name| (name, None)));
            }
            definitions.extend(target.map(|target| (target, op)));
        });
        for (name, result) in reads {
            self.mentioned.insert(name.clone());
            if !result.is_some_and(|result| known_calls.contains(&result)) {
                self.readers.entry(name.clone()).or_default().push(reference);
            }
        }
        joined.retain(|affix| reads_by_key && affix.units().len() >= SHORTEST_AFFIX);
        self.affixes.extend(joined.into_iter().map(|affix| (affix.clone(), reference)));
    }
}

fn text(operand: &Operand) -> Option<&Text> {
    if let Operand::Constant(Constant::String(text)) = operand { Some(text) } else { None }
}

/// The values that an operation puts under constant names.
fn stores(op: &Op) -> Vec<(&Text, &Operand)> {
    match op {
        Op::Set { name, value, .. } => vec![(name, value)],
        Op::Object(entries) => entries.iter().map(|(name, value)| (name, value)).collect(),
        Op::Runtime(RuntimeOp::DefineMethod | RuntimeOp::DefineField, operands) => {
            Vec::from_iter(text(&operands[1]).map(|name| (name, &operands[2])))
        }
        _ => Vec::new(),
    }
}

fn strings_in<'a>(data: &'a Data, visit: &mut impl FnMut(&'a Text)) {
    match data {
        Data::Constant(Constant::String(text)) => visit(text),
        Data::Constant(_) => {}
        Data::Array(elements) => elements.iter().for_each(|element| strings_in(element, visit)),
        Data::Object(entries) => entries.iter().for_each(|(_, value)| strings_in(value, visit)),
    }
}
