//! Guards and their exits. A run of operations with no effect before its last is a *region*. Its guards
//! share one exit, and the generic version repeats the region from its start.

use std::collections::HashMap;

use jsmelt_ir::{Block, Fast, Instruction, Label, Local, Op, Operand, Primitive, Statement, Text};

use super::Translator;
use crate::specialize::primitives;

pub struct Region {
    failed: Label,
    /// Makes the virtual objects, and leaves.
    exit: Block,
    /// Where it starts in the current block.
    start: usize,
}

impl Translator<'_> {
    pub(super) fn guard(
        &mut self,
        primitive: &'static Primitive,
        site: Option<&Text>,
        operands: &[&Operand],
    ) -> Operand {
        let failed = self.failure_label();
        self.primitive(primitive, site, operands, Some(failed))
    }

    /// Where a guard that is added next must go when it fails.
    pub(super) fn failure_label(&mut self) -> Label {
        if self.region.is_none() {
            let instruction = self.instruction.expect("an instruction is being translated");
            self.open_region_at(instruction);
            if let Some(seed) = self.settings.failure_seed {
                self.guard(&primitives::GAMBLE, None, &[&seed.into()]);
            }
        }
        self.region.as_ref().expect("it has been opened").failed
    }

    /// Starts a region whose exit makes the generic version run this instruction next.
    pub(super) fn open_region_at(&mut self, instruction: &Instruction) {
        let mut live = self.live_after[&instruction.site].clone();
        instruction.target.inspect(|target| _ = live.remove(target));
        live.extend(instruction.op.operands().into_iter().filter_map(Operand::as_local));
        self.open_region(self.points[&instruction.site], live.into_iter().collect());
    }

    pub(super) fn open_region(&mut self, point: u32, live: Vec<Local>) {
        let values: Vec<Operand> = live.iter().map(|&local| self.peek(&local.into())).collect();
        let exit = self.nested(|this| {
            let mut made = HashMap::new();
            let mut real = |value: Operand| match this.creation(&value, true) {
                Some(op) => made.entry(value.as_local()).or_insert_with(|| this.pure(op)).clone(),
                None => value,
            };
            let operands = values.into_iter().map(&mut real).collect();
            let slots = live.iter().map(|local| local.0).collect();
            this.push(None, Op::Fast { op: Fast::Exit { point, slots }, operands, otherwise: None });
        });
        self.region = Some(Region { failed: self.function.new_label(), exit, start: self.block.len() });
    }

    pub(super) fn close_region(&mut self) {
        let Some(Region { failed, exit, start }) = self.region.take() else { return };
        let (passed, mut guarded) = (self.function.new_label(), self.block.split_off(start));
        guarded.push(Statement::Break(passed));
        self.block.push(Statement::Block { label: failed, body: guarded });
        self.block.extend(exit);
        let body = self.block.split_off(start);
        self.block.push(Statement::Block { label: passed, body });
    }
}
