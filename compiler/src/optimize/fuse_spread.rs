//! Makes an object that starts as a copy in one step, so that it is made with the room that it needs.

use jsmelt_ir::{Block, Function, Instruction, Op, Operand, RuntimeOp, Statement};

pub fn run(function: &mut Function) {
    fuse_in(&mut function.body);
}

fn fuse_in(block: &mut Block) {
    block.iter_mut().flat_map(Statement::blocks_mut).for_each(fuse_in);
    let mut position = 0;
    while position < block.len() {
        if fuse(&mut block[position..]).is_some() {
            block.remove(position);
        } else {
            position += 1;
        }
    }
}

/// If the first statement makes an empty object, and the next to use it copies into it, that one now makes it.
fn fuse(statements: &mut [Statement]) -> Option<()> {
    let (Statement::Do(Instruction { target: Some(object), op: Op::Object(properties), .. }), rest) =
        statements.split_first_mut()?
    else {
        return None;
    };
    let is_object = |operand: &Operand| operand.as_local() == Some(*object);
    let is_in_the_way = |statement: &Statement| match statement {
        Statement::Do(it) => it.target == Some(*object) || it.op.operands().into_iter().any(is_object),
        _ => true,
    };
    if !properties.is_empty() {
        return None;
    }
    let Statement::Do(next) = rest.iter_mut().find(|it| is_in_the_way(it))? else { return None };
    let Op::Runtime(RuntimeOp::CopyProperties, operands) = &next.op else { return None };
    if next.target.is_some() || !is_object(&operands[0]) || operands[1..].iter().any(is_object) {
        return None;
    }
    (next.target, next.op) = (Some(*object), Op::Runtime(RuntimeOp::NewCopy, operands[1..].to_vec()));
    Some(())
}
