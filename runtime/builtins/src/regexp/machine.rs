//! The fast path for matching: runs a [`Program`] straight over a string's own Latin-1 or UTF-16 units.
//!
//! regress takes every pattern, but it reads only UTF-8 and UTF-16, allocates on every match, cannot
//! match at one position only and cannot be interrupted.

use std::ops::Range;

use jsmelt_ir::regex::{Assertion, Instruction, Landmark, Program};

use crate::text::{Unit, is_line_terminator, search};

/// The value of a register whose group took no part in the match.
pub const UNSET: u32 = u32::MAX;

/// 12 bytes each, so the stack stays within 400 MB.
const MAX_BACKTRACK_DEPTH: usize = 1 << 25;
const BACKTRACKS_PER_POLL: u32 = 256;
/// In longer text, looking for a landmark is quicker than testing each unit.
const LONGEST_SCANNED: usize = 32;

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

/// Where a match that starts at some position ends.
type Attempt = Result<Option<usize>, Halt>;

/// Emitted code that does what [`Machine::interpret`] would for one program.
pub type CompiledMatcher = fn(&mut Machine<u8>, usize) -> Attempt;

pub struct Machine<'a, U> {
    program: &'a Program,
    input: &'a [U],
    registers: &'a mut [u32],
    stack: &'a mut Vec<Backtrack>,
    until_poll: u32,
    should_stop: &'a mut dyn FnMut() -> bool,
}

/// Looks for a match at `start` or, unless `sticky`, after it. A long search polls `should_stop`.
#[inline]
pub fn find<'a, U: Unit>(
    program: &'a Program,
    input: &'a [U],
    mut start: usize,
    sticky: bool,
    scratch: &'a mut Scratch,
    should_stop: &'a mut dyn FnMut() -> bool,
    attempt: impl Fn(&mut Machine<'a, U>, usize) -> Attempt,
) -> Result<bool, Halt> {
    let Scratch { registers, stack } = scratch;
    registers.clear();
    registers.resize(program.register_count as usize, UNSET);
    stack.clear();
    let mut machine =
        Machine { program, input, registers, stack, until_poll: BACKTRACKS_PER_POLL, should_stop };
    let (one_attempt, mut landmark_at) = (sticky || program.anchored, None);
    while start <= input.len() {
        if !one_attempt {
            let Some(candidate) = next_candidate(program, input, start, &mut landmark_at) else { break };
            start = candidate;
        }
        if let Some(end) = attempt(&mut machine, start)? {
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

/// Rules out the positions from `start` on whose unit cannot begin a match.
#[inline]
pub fn first_candidate(program: &Program, input: &[u8], start: usize, sticky: bool) -> Option<usize> {
    let Some(first) = &program.first else { return Some(start) };
    if sticky || program.anchored {
        return first.contains((*input.get(start)?).into()).then_some(start);
    }
    if program.landmark.is_some() && input.len() - start > LONGEST_SCANNED {
        return Some(start);
    }
    Some(start + input[start..].iter().position(|&unit| first.contains(unit.into()))?)
}

/// The first position from `start` on at which a match is not ruled out. `landmark_at` remembers
/// the landmark's next occurrence.
#[inline(always)]
fn next_candidate<U: Unit>(
    program: &Program,
    input: &[U],
    mut start: usize,
    landmark_at: &mut Option<usize>,
) -> Option<usize> {
    if let Some(Landmark { text, offset }) = &program.landmark {
        let earliest = start.saturating_add(offset.least);
        let found =
            landmark_at.filter(|&found| found >= earliest).or_else(|| search::find(input, text, earliest))?;
        *landmark_at = Some(found);
        start = start.max(found.saturating_sub(offset.most));
    }
    let Some(first) = &program.first else { return Some(start) };
    Some(start + input[start..].iter().position(|&unit| first.contains(unit.into()))?)
}

impl Machine<'_, u8> {
    /// The instruction and position to go on from after a failure, for a [`CompiledMatcher`].
    #[inline(always)]
    pub fn next_choice(&mut self) -> Result<Option<(usize, usize)>, Halt> {
        #[inline(never)]
        fn pop(machine: &mut Machine<u8>) -> Result<Option<(usize, usize)>, Halt> {
            machine.backtrack(0)
        }
        if self.stack.is_empty() && self.until_poll > 1 {
            self.until_poll -= 1;
            return Ok(None);
        }
        pop(self)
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
    pub fn sees(&self, position: usize, is_member: impl Fn(u16) -> bool) -> bool {
        self.unit(position).is_some_and(is_member)
    }

    #[inline(always)]
    pub fn take(&self, position: &mut usize, is_member: impl Fn(u16) -> bool) -> bool {
        *position += 1;
        self.sees(*position - 1, is_member)
    }

    /// Takes as many members as it can. If there is a place to `resume`, it may give some back.
    #[inline(always)]
    pub fn take_run(
        &mut self,
        position: &mut usize,
        min: u32,
        max: u32,
        resume: Option<usize>,
        is_member: impl Fn(u16) -> bool,
    ) -> bool {
        let (rest, floor) = (&self.input[*position..], *position + min as usize);
        let rest = &rest[..rest.len().min(max as usize)];
        *position += rest.iter().position(|&unit| !is_member(unit.into())).unwrap_or(rest.len());
        if let Some(pc) = resume.filter(|_| *position > floor) {
            self.stack.push(Backtrack::GiveBack {
                pc: pc as u16,
                position: *position as u32,
                floor: floor as u32,
            });
        }
        *position >= floor
    }

    #[inline(always)]
    pub fn fork(&mut self, other: usize, position: usize) -> Result<(), Halt> {
        self.stack.push(Backtrack::Resume { pc: other as u16, position: position as u32 });
        if self.stack.len() > MAX_BACKTRACK_DEPTH { Err(Halt::TooDeep) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn save(&mut self, register: u32, position: usize) {
        self.store(register, position as u32);
    }

    pub fn clear(&mut self, registers: Range<u32>) {
        registers.for_each(|register| self.store(register, UNSET));
    }

    #[inline(always)]
    pub fn has_moved(&self, register: u32, position: usize) -> bool {
        self.registers[register as usize] != position as u32
    }

    pub fn take_group(&self, position: &mut usize, group: u32) -> bool {
        self.back_reference(group, *position).inspect(|length| *position += length).is_some()
    }

    #[inline(always)]
    pub fn holds(&self, assertion: Assertion, position: usize) -> bool {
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
    pub fn lookahead(&mut self, pc: usize, position: usize) -> Result<bool, Halt> {
        let base = self.stack.len();
        let matched = self.run(pc, position)?.is_some();
        self.stack.extract_if(base.., |entry| !matches!(entry, Backtrack::Restore { .. })).for_each(drop);
        Ok(matched)
    }

    #[inline(never)]
    pub fn interpret(&mut self, position: usize) -> Attempt {
        self.run(0, position)
    }

    /// Returns where the match ends. After a failure the registers and the stack are as they were.
    #[inline(always)]
    fn run(&mut self, mut pc: usize, mut position: usize) -> Result<Option<usize>, Halt> {
        let Program { instructions, sets, .. } = self.program;
        let member_of = |set: u16| {
            let set = &sets[usize::from(set)];
            |unit| set.contains(unit)
        };
        let base = self.stack.len();
        loop {
            let instruction = &instructions[pc];
            pc += 1;
            let succeeded = match *instruction {
                Instruction::Unit(wanted) => self.take(&mut position, |unit| unit == wanted),
                Instruction::Set(set) => self.take(&mut position, member_of(set)),
                Instruction::Run { set, min, max, possessive } => {
                    self.take_run(&mut position, min, max, (!possessive).then_some(pc), member_of(set))
                }
                Instruction::Fork { other, guard } => {
                    if guard.is_none_or(|set| self.sees(position, member_of(set))) {
                        self.fork(other as usize, position)?;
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
                    self.save(register, position);
                    true
                }
                Instruction::Clear(first, end) => {
                    self.clear(first..end);
                    true
                }
                Instruction::RequireProgress(register) => self.has_moved(register, position),
                Instruction::Assert(assertion) => self.holds(assertion, position),
                Instruction::BackReference(group) => self.take_group(&mut position, group),
                Instruction::Retreat(width) => {
                    position.checked_sub(width as usize).map(|earlier| position = earlier).is_some()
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
