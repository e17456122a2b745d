//! Puts off making an `arguments` object until something needs the object itself. Its length, its
//! elements and `f.apply(x, arguments)` do not.

use jsmelt_abi::primitives;
use jsmelt_ir::{Block, Fast, Function, Instruction, Local, Op, Operand, Statement, UnaryOp};

use crate::analysis::usage::Usage;

pub fn run(function: &mut Function) {
    let usage = Usage::of(function);
    let creation = function.body.iter_mut().find_map(|statement| match statement {
        Statement::Do(Instruction { target: Some(object), op: op @ Op::Arguments { .. }, .. })
            if !usage.is_variable(*object) =>
        {
            Some((*object, std::mem::replace(op, Op::Copy(Operand::UNDEFINED))))
        }
        _ => None,
    });
    if let Some((object, create)) = creation {
        let mut body = std::mem::take(&mut function.body);
        drop_aliases(&mut body, object);
        function.body = Eliding { function, object, create }.block(body);
    }
}

/// Reads the object in place of a variable such as that of `var args = arguments`. The assignment must be outside
/// every block, so that it runs once, and before all that follows it.
fn drop_aliases(body: &mut Block, object: Local) {
    for position in 0..body.len() {
        let Some((Statement::Do(Instruction { target: Some(alias), op, .. }), rest)) =
            body[position..].split_first_mut()
        else {
            continue;
        };
        let mut is_fixed = matches!(op, Op::Copy(source) if *source == object.into());
        if is_fixed {
            Statement::walk(rest, &mut |statement| is_fixed &= statement.target() != Some(*alias));
        }
        if is_fixed {
            *op = Op::Copy(Operand::UNDEFINED);
            Statement::walk_mut(rest, &mut |statement| {
                let uses =
                    statement.operands_mut().into_iter().filter(|operand| **operand == (*alias).into());
                uses.for_each(|operand| *operand = object.into());
            });
        }
    }
}

struct Eliding<'a> {
    function: &'a mut Function,
    /// `undefined` until it is made.
    object: Local,
    create: Op,
}

fn fast(op: Fast, operands: Vec<Operand>) -> Op {
    Op::Fast { op, operands, otherwise: None }
}

impl Eliding<'_> {
    fn assign(&mut self, target: Option<Local>, op: Op, like: &Instruction) -> Statement {
        Statement::Do(Instruction { target, op, site: self.function.new_site(), span: like.span })
    }

    fn block(&mut self, block: Block) -> Block {
        let mut rewritten = Vec::new();
        for mut statement in block {
            statement.blocks_mut().into_iter().for_each(|inner| *inner = self.block(std::mem::take(inner)));
            if !statement.operands().contains(&&self.object.into()) {
                rewritten.push(statement);
                continue;
            }
            let (site, span) = (self.function.new_site(), self.function.span);
            let mut absent = vec![Statement::Do(Instruction {
                target: Some(self.object),
                op: self.create.clone(),
                site,
                span,
            })];
            let done = self.function.new_label();
            let shortcut = if let Statement::Do(instruction) = &statement {
                self.shortcut(instruction, Statement::Break(done))
            } else {
                Vec::new()
            };
            let has_shortcut = !shortcut.is_empty();
            absent.splice(..0, shortcut);
            let steps = [
                Statement::If { condition: self.object.into(), then: Vec::new(), otherwise: absent },
                statement,
            ];
            if has_shortcut {
                rewritten.push(Statement::Block { label: done, body: steps.into() })
            } else {
                rewritten.extend(steps)
            }
        }
        rewritten
    }

    /// Code that does an operation without the object if it can, and then `leaves`.
    fn shortcut(&mut self, instruction: &Instruction, leaves: Statement) -> Block {
        let (object, target) = (Operand::from(self.object), instruction.target);
        let [first, test] = [(); 2].map(|()| self.function.new_local(None));
        match &instruction.op {
            Op::Get { name, .. } if name.is("length") => {
                vec![self.assign(target, fast(Fast::ArgumentCount, Vec::new()), instruction), leaves]
            }
            Op::GetKeyed { key, .. } if *key != object => {
                let found = vec![self.assign(target, Op::Copy(first.into()), instruction), leaves];
                vec![
                    self.assign(Some(first), fast(Fast::Argument, vec![key.clone()]), instruction),
                    self.assign(Some(test), Op::Unary(UnaryOp::IsEmpty, first.into()), instruction),
                    Statement::If { condition: test.into(), then: Vec::new(), otherwise: found },
                ]
            }
            Op::Call { callee, this, arguments, description } if description.ends_with("apply") => {
                match arguments.as_slice() {
                    [receiver, list] if *list == object && ![callee, this, receiver].contains(&&object) => {
                        let forward =
                            fast(Fast::Forward(description.clone()), vec![this.clone(), receiver.clone()]);
                        let is_apply = Op::primitive(
                            &primitives::IS_BUILTIN,
                            Some("Function.apply".into()),
                            vec![callee.clone()],
                        );
                        let then = vec![self.assign(target, forward, instruction), leaves];
                        vec![
                            self.assign(Some(test), is_apply, instruction),
                            Statement::If { condition: test.into(), then, otherwise: Vec::new() },
                        ]
                    }
                    _ => Vec::new(),
                }
            }
            _ => Vec::new(),
        }
    }
}
