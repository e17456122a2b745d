//! Runs a [`Program`] over a string's units.

use super::landmark::Landmark;
use super::program::{Instruction, Program};
use super::syntax::Assertion;
use crate::text::{Unit, is_line_terminator, search};

/// The value of a register whose group took no part in the match.
pub const UNSET: u32 = u32::MAX;

/// 12 bytes each, so the stack stays within 400 MB.
const MAX_BACKTRACK_DEPTH: usize = 1 << 25;
const BACKTRACKS_PER_POLL: u32 = 256;

/// Why matching stopped without an answer.
pub enum Halt {
    TooDeep,
    Interrupted,
}

#[derive(Clone, Copy)]
enum Backtrack {
    Resume {
        pc: u16,
        position: u32,
    },
    /// Resumes at each position before `position`, down to `floor`.
    GiveBack {
        pc: u16,
        position: u32,
        floor: u32,
    },
    Restore {
        register: u32,
        value: u32,
    },
}

/// Buffers that are kept from one match to the next.
#[derive(Default)]
pub struct Scratch {
    /// After a match, the start and end of each group.
    pub registers: Vec<u32>,
    stack: Vec<Backtrack>,
}

struct Machine<'a, U> {
    program: &'a Program,
    input: &'a [U],
    registers: &'a mut [u32],
    stack: &'a mut Vec<Backtrack>,
    until_poll: u32,
    should_stop: &'a mut dyn FnMut() -> bool,
}

impl Program {
    /// Looks for a match at `start` or, unless `sticky`, after it. A long search polls `should_stop`.
    pub fn find<U: Unit>(
        &self,
        input: &[U],
        mut start: usize,
        sticky: bool,
        scratch: &mut Scratch,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> Result<bool, Halt> {
        let Scratch { registers, stack } = scratch;
        registers.clear();
        registers.resize(self.register_count as usize, UNSET);
        stack.clear();
        let mut machine =
            Machine { program: self, input, registers, stack, until_poll: BACKTRACKS_PER_POLL, should_stop };
        let (one_attempt, mut landmark_at) = (sticky || self.anchored, None);
        while start <= input.len() {
            if !one_attempt {
                let Some(candidate) = self.next_candidate(input, start, &mut landmark_at) else { break };
                start = candidate;
            }
            if let Some(end) = machine.run(0, start)? {
                machine.registers[..2].copy_from_slice(&[start as u32, end as u32]);
                return Ok(true);
            }
            if one_attempt {
                break;
            }
            start += 1;
        }
        Ok(false)
    }

    /// The first position from `start` on at which a match is not ruled out. `landmark_at` remembers
    /// the landmark's next occurrence.
    #[inline(always)]
    fn next_candidate<U: Unit>(
        &self,
        input: &[U],
        mut start: usize,
        landmark_at: &mut Option<usize>,
    ) -> Option<usize> {
        if let Some(Landmark { text, offset }) = &self.landmark {
            let earliest = start.saturating_add(offset.least);
            let found = landmark_at
                .filter(|&found| found >= earliest)
                .or_else(|| search::find(input, text, earliest))?;
            *landmark_at = Some(found);
            start = start.max(found.saturating_sub(offset.most));
        }
        let Some(first) = &self.first else { return Some(start) };
        Some(start + input[start..].iter().position(|&unit| first.contains(unit.into()))?)
    }
}

impl<U: Unit> Machine<'_, U> {
    #[inline(always)]
    fn unit(&self, position: usize) -> Option<u16> {
        self.input.get(position).map(|&unit| unit.into())
    }

    #[inline(always)]
    fn store(&mut self, register: u32, value: u32) {
        let value = std::mem::replace(&mut self.registers[register as usize], value);
        self.stack.push(Backtrack::Restore { register, value });
    }

    #[inline(always)]
    fn holds(&self, assertion: Assertion, position: usize) -> bool {
        let (before, after) = (self.unit(position.wrapping_sub(1)), self.unit(position));
        let is_word =
            |unit: Option<u16>| matches!(unit, Some(0x30..=0x39 | 0x41..=0x5A | 0x5F | 0x61..=0x7A));
        match assertion {
            Assertion::InputStart => before.is_none(),
            Assertion::InputEnd => after.is_none(),
            Assertion::LineStart => before.is_none_or(is_line_terminator),
            Assertion::LineEnd => after.is_none_or(is_line_terminator),
            Assertion::WordBoundary => is_word(before) != is_word(after),
            Assertion::NotWordBoundary => is_word(before) == is_word(after),
        }
    }

    /// The length of the group's text, if that text is also at `position`.
    fn back_reference(&self, group: u32, position: usize) -> Option<usize> {
        let (start, end) = (self.registers[2 * group as usize], self.registers[2 * group as usize + 1]);
        if end == UNSET {
            return Some(0);
        }
        let text = self.input.get(start as usize..end as usize)?;
        self.input[position..].starts_with(text).then_some(text.len())
    }

    /// Keeps the captures that the body made, with the means to undo them, but none of its choices.
    #[inline(never)]
    fn lookahead(&mut self, pc: usize, position: usize) -> Result<bool, Halt> {
        let base = self.stack.len();
        let matched = self.run(pc, position)?.is_some();
        self.stack.extract_if(base.., |entry| !matches!(entry, Backtrack::Restore { .. })).for_each(drop);
        Ok(matched)
    }

    /// Returns where the match ends. After a failure the registers and the stack are as they were.
    #[inline(always)]
    fn run(&mut self, mut pc: usize, mut position: usize) -> Result<Option<usize>, Halt> {
        let Program { instructions, sets, .. } = self.program;
        let base = self.stack.len();
        loop {
            let instruction = &instructions[pc];
            pc += 1;
            let succeeded = match *instruction {
                Instruction::Unit(unit) => {
                    position += 1;
                    self.unit(position - 1) == Some(unit)
                }
                Instruction::Set(set) => {
                    position += 1;
                    self.unit(position - 1).is_some_and(|unit| sets[usize::from(set)].contains(unit))
                }
                Instruction::Run { set, min, max, possessive } => {
                    let (set, rest) = (&sets[usize::from(set)], &self.input[position..]);
                    let rest = &rest[..rest.len().min(max as usize)];
                    let floor = position + min as usize;
                    position +=
                        rest.iter().position(|&unit| !set.contains(unit.into())).unwrap_or(rest.len());
                    if position > floor && !possessive {
                        self.stack.push(Backtrack::GiveBack {
                            pc: pc as u16,
                            position: position as u32,
                            floor: floor as u32,
                        });
                    }
                    position >= floor
                }
                Instruction::Fork { other, guard } => {
                    if guard.is_none_or(|set| {
                        self.unit(position).is_some_and(|unit| sets[usize::from(set)].contains(unit))
                    }) {
                        if self.stack.len() > MAX_BACKTRACK_DEPTH {
                            return Err(Halt::TooDeep);
                        }
                        self.stack.push(Backtrack::Resume { pc: other as u16, position: position as u32 });
                    } else {
                        pc = other as usize;
                    }
                    true
                }
                Instruction::Jump(target) => {
                    pc = target as usize;
                    true
                }
                Instruction::Save(register) => {
                    self.store(register, position as u32);
                    true
                }
                Instruction::Clear(first, end) => {
                    (first..end).for_each(|register| self.store(register, UNSET));
                    true
                }
                Instruction::RequireProgress(register) => {
                    self.registers[register as usize] != position as u32
                }
                Instruction::Assert(assertion) => self.holds(assertion, position),
                Instruction::BackReference(group) => {
                    self.back_reference(group, position).inspect(|length| position += length).is_some()
                }
                Instruction::Lookahead { negated, end } => {
                    let matched = self.lookahead(pc, position)?;
                    pc = end as usize;
                    matched != negated
                }
                Instruction::Accept => return Ok(Some(position)),
            };
            if !succeeded {
                let Some(resumed) = self.backtrack(base)? else { return Ok(None) };
                (pc, position) = resumed;
            }
        }
    }

    #[inline(always)]
    fn backtrack(&mut self, base: usize) -> Result<Option<(usize, usize)>, Halt> {
        self.until_poll -= 1;
        if self.until_poll == 0 {
            self.until_poll = BACKTRACKS_PER_POLL;
            if (self.should_stop)() {
                return Err(Halt::Interrupted);
            }
        }
        while self.stack.len() > base {
            match self.stack.pop() {
                Some(Backtrack::Restore { register, value }) => self.registers[register as usize] = value,
                Some(Backtrack::Resume { pc, position }) => return Ok(Some((pc.into(), position as usize))),
                Some(Backtrack::GiveBack { pc, position, floor }) => {
                    let mut position = position - 1;
                    if let Instruction::Unit(next) = self.program.instructions[usize::from(pc)] {
                        while position > floor && self.unit(position as usize) != Some(next) {
                            position -= 1;
                        }
                    }
                    if position > floor {
                        self.stack.push(Backtrack::GiveBack { pc, position, floor });
                    }
                    return Ok(Some((pc.into(), position as usize)));
                }
                None => break,
            }
        }
        Ok(None)
    }
}
