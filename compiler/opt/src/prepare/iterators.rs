//! Writes out the step of a `for`-`of` whose iterator is the script's own, so that `next` can be inlined and its
//! result need not be made.

use jsmelt_ir::{Block, Function, Instruction, Op, Operand, RuntimeOp, Statement, UnaryOp};

use super::writer::{Writer, replace_instructions, when};
use crate::hints::{Callee, FunctionHints, Hint, Kinds};
use crate::infer::Prediction;

pub fn expand(function: &mut Function, hints: &mut FunctionHints) {
    replace_instructions(function, &mut |function, step| expand_step(function, hints, step));
}

fn expand_step(function: &mut Function, hints: &mut FunctionHints, step: &Instruction) -> Option<Statement> {
    let (Op::Runtime(RuntimeOp::IteratorStep, record), hint) = (&step.op, hints.at(step.site).clone()) else {
        return None;
    };
    let (Prediction::Steps(methods), false) = (&hint.prediction, hint.never_runs) else { return None };
    let mut writer = Writer { function, hints, span: step.span };
    let on_record = |operation| Op::Runtime(operation, record.clone());
    let (mut block, mut scripted, mut handler) = (Block::new(), Block::new(), Block::new());

    let next =
        writer.value(&mut block, on_record(RuntimeOp::IteratorScriptedNext), Kinds::OBJECT | Kinds::NULLISH);
    let this = writer.value(&mut scripted, on_record(RuntimeOp::IteratorObject), Kinds::OBJECT);
    let result = writer.function.new_local(None);
    let call = Op::Call { callee: next.clone(), this, arguments: Vec::new(), description: "next".to_owned() };
    let callees = methods.iter().copied().map(Callee::Closure).collect();
    let call_hint =
        Hint { kinds: Kinds::OBJECT, callees, runs_per_call: hint.runs_per_call, ..Hint::default() };
    writer.emit(&mut scripted, Some(result), call, call_hint);
    let check = Op::Runtime(RuntimeOp::RequireIteratorResult, vec![result.into()]);
    let (is_object, mut refusal) = (Op::Unary(UnaryOp::IsObject, result.into()), Block::new());
    let condition = writer.value(&mut scripted, is_object, Kinds::BOOL);
    writer.emit(&mut refusal, None, check, Hint { never_runs: true, ..Hint::default() });
    scripted.push(Statement::If { condition, then: Block::new(), otherwise: refusal });

    let read = |name: &str| Op::Get { object: result.into(), name: name.into() };
    let (is_done, mut ended, mut going) =
        (writer.value(&mut scripted, read("done"), Kinds::BOOL | Kinds::NULLISH), Block::new(), Block::new());
    writer.emit(&mut ended, step.target, Op::Copy(Operand::EMPTY), Hint::default());
    writer.emit(&mut going, step.target, read("value"), Hint { kinds: hint.kinds, ..Hint::default() });
    scripted.push(Statement::If { condition: is_done, then: ended, otherwise: going });

    let (exception, label) = (writer.function.new_local(None), writer.function.new_label());
    writer.emit(&mut handler, None, on_record(RuntimeOp::IteratorFail), Hint::default());
    handler.push(Statement::Throw { value: exception.into(), span: step.span });
    block.push(when(
        next,
        vec![Statement::Try { body: scripted, exception, handler }, Statement::Break(label)],
    ));
    block.push(Statement::Do(step.clone()));
    Some(Statement::Block { label, body: block })
}
