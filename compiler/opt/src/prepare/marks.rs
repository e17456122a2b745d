//! Makes a function read what its caller passed at once, and adds the *marks*: operations that do nothing, and so give
//! a site to a place that has none.

use jsmelt_abi::primitives;
use jsmelt_ir::{Block, Fast, Function, Instruction, Local, Op, Operand, SiteId, Statement};

use crate::hints::{FunctionHints, Hint, Kinds};

struct Marker<'a> {
    function: &'a mut Function,
    /// What is read from the caller, and into which local.
    implicits: Vec<(Op, Local)>,
}

pub fn is_mark(statement: &Statement) -> bool {
    matches!(statement, Statement::Do(Instruction { target: None, op: Op::Copy(_), .. }))
}

/// Returns the site of the mark that follows the reads.
pub fn add(function: &mut Function, hints: &mut FunctionHints) -> SiteId {
    let mut body = std::mem::take(&mut function.body);
    let mut marker = Marker { function, implicits: Vec::new() };
    marker.block(&mut body, hints);
    let mut start: Block = Vec::new();
    for (op, local) in std::mem::take(&mut marker.implicits) {
        start.push(marker.statement(Some(local), op));
    }
    let entry = SiteId(marker.function.site_count);
    start.push(marker.mark());
    start.append(&mut body);
    function.body = start;
    hints.sites.resize(function.site_count as usize, Hint { kinds: Kinds::UNKNOWN, ..Hint::default() });
    entry
}

impl Marker<'_> {
    fn statement(&mut self, target: Option<Local>, op: Op) -> Statement {
        Statement::Do(Instruction { target, op, site: self.function.new_site(), span: self.function.span })
    }

    fn mark(&mut self) -> Statement {
        self.statement(None, Op::Copy(Operand::UNDEFINED))
    }

    fn implicit(&mut self, op: Op, name: &str) -> Operand {
        let known = self.implicits.iter().find(|implicit| implicit.0 == op).map(|implicit| implicit.1);
        let local = known.unwrap_or_else(|| self.function.new_local(Some(name.to_owned())));
        self.implicits.extend(known.is_none().then_some((op, local)));
        local.into()
    }

    fn block(&mut self, block: &mut Block, hints: &mut FunctionHints) {
        for statement in block {
            statement.blocks_mut().into_iter().for_each(|inner| self.block(inner, hints));
            match statement {
                Statement::Loop { body, .. } | Statement::Try { body, .. } => body.insert(0, self.mark()),
                Statement::Do(Instruction { op, site, .. }) => {
                    let raw_this = Op::This { coerce: false };
                    *op = match op {
                        Op::This { coerce: true } => Op::primitive(
                            &primitives::COERCE_THIS,
                            None,
                            vec![self.implicit(raw_this, "this")],
                        ),
                        Op::This { .. } => Op::Copy(self.implicit(raw_this, "this")),
                        Op::Callee => Op::Copy(self.implicit(Op::Callee, "callee")),
                        Op::NewTarget => Op::Copy(self.implicit(Op::NewTarget, "new_target")),
                        Op::CapturedScope => Op::Copy(self.implicit(Op::CapturedScope, "captured")),
                        Op::Arguments { strict: false } => {
                            Fast::SloppyArguments.with(vec![self.implicit(Op::Callee, "callee")])
                        }
                        // Closure conversion adds these, under sites that an older profile does not have.
                        Op::ParentScope(_) | Op::LoadSlot { .. } | Op::StoreSlot { .. } => op.clone(),
                        _ => continue,
                    };
                    hints.sites.get_mut(site.0 as usize).into_iter().for_each(|hint| hint.never_runs = false);
                }
                _ => {}
            }
        }
    }
}
