//! Writes out the array methods that take a callback as loops, so that the callback can be inlined. The generic
//! version has the same loops, and so can resume in one.

use jsmelt_abi::primitives;
use jsmelt_ir::{
    BinaryOp, Block, Fast, Function, FunctionRef, Instruction, Label, Local, Op, Operand, RuntimeOp,
    Statement, UnaryOp,
};

use super::writer::{Writer, replace_instructions, when};
use crate::cost::TURNS_PER_LOOP;
use crate::hints::{Callee, FunctionHints, Hint, Kinds};

/// What a method does with each answer of its callback.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    ForEach,
    Map,
    Filter,
    /// It stops at the first answer of this truth.
    Until(bool),
    /// These two see a hole as `undefined`.
    Find,
    FindIndex,
    Reduce,
}

impl Method {
    fn named(name: &str) -> Option<Method> {
        Some(match name {
            "Array.forEach" => Method::ForEach,
            "Array.map" => Method::Map,
            "Array.filter" => Method::Filter,
            "Array.some" => Method::Until(true),
            "Array.every" => Method::Until(false),
            "Array.find" => Method::Find,
            "Array.findIndex" => Method::FindIndex,
            "Array.reduce" | "Array.reduceRight" => Method::Reduce,
            _ => return None,
        })
    }
}

/// Writes the loop for one call.
struct Expansion<'a> {
    writer: Writer<'a>,
    method: Method,
    is_backward: bool,
    array: Operand,
    callback: Operand,
    callee: FunctionRef,
    /// What `reduce` starts with.
    initial: Operand,
    elements: Kinds,
    runs: f64,
    target: Option<Local>,
    done: Label,
}

pub fn expand(
    function: &mut Function,
    hints: &mut FunctionHints,
    parameters_of: &dyn Fn(FunctionRef) -> Vec<Kinds>,
) {
    replace_instructions(function, &mut |function, call| expand_call(function, hints, call, parameters_of));
}

fn expand_call(
    function: &mut Function,
    hints: &mut FunctionHints,
    call: &Instruction,
    parameters_of: &dyn Fn(FunctionRef) -> Vec<Kinds>,
) -> Option<Statement> {
    let (Op::Call { callee: method_value, this, arguments, .. }, hint) = (&call.op, hints.at(call.site))
    else {
        return None;
    };
    let known = Vec::from_iter(hint.callees.iter().copied().filter(|&callee| callee != Callee::Unknown));
    let &[Callee::Builtin(name), Callee::Closure(callee)] = &known[..] else { return None };
    let (method, is_sure) = (Method::named(name)?, known.len() == hint.callees.len());
    let (callback, initial) = match &arguments[..] {
        [callback, initial] if method == Method::Reduce => (callback, initial.clone()),
        [callback] if method != Method::Reduce => (callback, Operand::UNDEFINED),
        _ => return None,
    };
    let mut expansion = Expansion {
        method,
        is_backward: name == "Array.reduceRight",
        array: this.clone(),
        callback: callback.clone(),
        callee,
        initial,
        elements: parameters_of(callee)
            .get(usize::from(method == Method::Reduce))
            .copied()
            .unwrap_or(Kinds::UNKNOWN),
        runs: hint.runs_per_call,
        target: call.target,
        done: function.new_label(),
        writer: Writer { function, hints, span: call.span },
    };
    let mut body = expansion.visit_elements();
    let tests = [
        Op::primitive(&primitives::IS_BUILTIN, Some(name.into()), vec![method_value.clone()]),
        Op::primitive(&primitives::IS_PLAIN_ARRAY, Some("constructor".into()), vec![this.clone()]),
        Fast::IsClosureOf(callee).with(vec![callback.clone()]),
    ];
    for test in tests.into_iter().rev() {
        let mut outer = Vec::new();
        let holds = expansion.writer.value(&mut outer, test, Kinds::BOOL);
        outer.push(when(holds, body));
        body = outer;
    }
    let label = expansion.done;
    hints.sites[call.site.0 as usize].never_runs = is_sure;
    body.push(Statement::Do(call.clone()));
    Some(Statement::Block { label, body })
}

impl Expansion<'_> {
    fn finish(&mut self, block: &mut Block, result: Operand) {
        if self.target.is_some() {
            self.writer.emit(block, self.target, Op::Copy(result), Hint::default());
        }
        block.push(Statement::Break(self.done));
    }

    fn append(&mut self, block: &mut Block, list: &Operand, value: Operand) {
        self.writer.emit(
            block,
            None,
            Op::Runtime(RuntimeOp::Append, vec![list.clone(), value]),
            Hint::default(),
        );
    }

    fn visit_elements(&mut self) -> Block {
        let (mut block, mut turn, mut present, mut absent) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let index = self.writer.function.new_local(Some("index".to_owned()));
        let (label, array) = (self.writer.function.new_label(), self.array.clone());
        let length = self.writer.value(
            &mut block,
            Op::Get { object: array.clone(), name: "length".into() },
            Kinds::INT,
        );
        let result = match self.method {
            Method::ForEach | Method::Find => Operand::UNDEFINED,
            Method::FindIndex => (-1).into(),
            Method::Reduce => {
                let total = self.writer.function.new_local(Some("total".to_owned()));
                self.writer.emit(&mut block, Some(total), Op::Copy(self.initial.clone()), Hint::default());
                total.into()
            }
            Method::Until(truth) => (!truth).into(),
            Method::Map | Method::Filter => {
                self.writer.value(&mut block, Op::Array(Vec::new()), Kinds::ARRAY)
            }
        };
        let (first, test, step) = match self.is_backward {
            true => (
                Op::Unary(UnaryOp::Decrement, length),
                Op::Binary(BinaryOp::GreaterOrEqual, index.into(), 0.into()),
                UnaryOp::Decrement,
            ),
            false => {
                (Op::Copy(0.into()), Op::Binary(BinaryOp::Less, index.into(), length), UnaryOp::Increment)
            }
        };
        let count = Hint { kinds: Kinds::INT, ..Hint::default() };
        self.writer.emit(&mut block, Some(index), first, count.clone());
        let goes_on = self.writer.value(&mut turn, test, Kinds::BOOL);
        turn.push(Statement::If {
            condition: goes_on,
            then: Vec::new(),
            otherwise: vec![Statement::Break(label)],
        });
        let exists = (!matches!(self.method, Method::Find | Method::FindIndex)).then(|| {
            self.writer.value(&mut turn, Op::Binary(BinaryOp::In, index.into(), array.clone()), Kinds::BOOL)
        });
        let element =
            self.writer.value(&mut present, Op::GetKeyed { object: array, key: index.into() }, self.elements);
        self.visit_element(&mut present, element, index, &result);
        if self.method == Method::Map {
            self.append(&mut absent, &result, Operand::EMPTY);
        }
        match exists {
            Some(condition) => turn.push(Statement::If { condition, then: present, otherwise: absent }),
            None => turn.append(&mut present),
        }
        self.writer.emit(&mut turn, Some(index), Op::Unary(step, index.into()), count);
        block.push(Statement::Loop { label, body: turn });
        self.finish(&mut block, result);
        block
    }

    fn visit_element(&mut self, block: &mut Block, element: Operand, index: Local, result: &Operand) {
        let total = (self.method == Method::Reduce).then(|| result.clone());
        let ask = Op::Call {
            callee: self.callback.clone(),
            this: Operand::UNDEFINED,
            arguments: total.into_iter().chain([element.clone(), index.into(), self.array.clone()]).collect(),
            description: "the callback".to_owned(),
        };
        let hint = Hint {
            kinds: Kinds::UNKNOWN,
            callees: vec![Callee::Closure(self.callee)],
            runs_per_call: self.runs * TURNS_PER_LOOP,
            ..Hint::default()
        };
        let (answer, mut reaction) = (self.writer.function.new_local(None), Vec::new());
        self.writer.emit(block, Some(answer), ask, hint);
        match self.method {
            Method::ForEach => {}
            Method::Reduce => {
                self.writer.emit(block, result.as_local(), Op::Copy(answer.into()), Hint::default())
            }
            Method::Find | Method::FindIndex => {
                self.finish(&mut reaction, if self.method == Method::Find { element } else { index.into() });
                block.push(when(answer.into(), reaction));
            }
            Method::Map => self.append(block, result, answer.into()),
            Method::Filter => {
                self.append(&mut reaction, result, element);
                block.push(when(answer.into(), reaction));
            }
            Method::Until(truth) => {
                self.finish(&mut reaction, truth.into());
                let (then, otherwise) = if truth { (reaction, Vec::new()) } else { (Vec::new(), reaction) };
                block.push(Statement::If { condition: answer.into(), then, otherwise });
            }
        }
    }
}
