//! Writes statements in place of one operation, with hints for them.

use jsmelt_ir::{Block, Function, Instruction, Local, Op, Operand, Span, Statement};

use crate::hints::{FunctionHints, Hint, Kinds};

pub struct Writer<'a> {
    pub function: &'a mut Function,
    pub hints: &'a mut FunctionHints,
    pub span: Span,
}

impl Writer<'_> {
    pub fn emit(&mut self, block: &mut Block, target: Option<Local>, op: Op, hint: Hint) {
        let site = self.hints.new_site(self.function, hint);
        block.push(Statement::Do(Instruction { target, op, site, span: self.span }));
    }

    pub fn value(&mut self, block: &mut Block, op: Op, kinds: Kinds) -> Operand {
        let target = self.function.new_local(None);
        self.emit(block, Some(target), op, Hint { kinds, is_present: true, ..Hint::default() });
        target.into()
    }
}

pub fn when(condition: Operand, then: Block) -> Statement {
    Statement::If { condition, then, otherwise: Vec::new() }
}

/// Replaces each operation for which `expand` gives a statement. Handlers are left alone, as they are never optimised.
pub fn replace_instructions(
    function: &mut Function,
    expand: &mut impl FnMut(&mut Function, &Instruction) -> Option<Statement>,
) {
    fn visit(block: &mut Block, expand: &mut impl FnMut(&Instruction) -> Option<Statement>) {
        for statement in block {
            match statement {
                Statement::Do(instruction) if let Some(expanded) = expand(instruction) => {
                    *statement = expanded
                }
                Statement::Try { body, .. } => visit(body, expand),
                other => other.blocks_mut().into_iter().for_each(|inner| visit(inner, expand)),
            }
        }
    }
    let mut body = std::mem::take(&mut function.body);
    visit(&mut body, &mut |instruction| expand(function, instruction));
    function.body = body;
}
