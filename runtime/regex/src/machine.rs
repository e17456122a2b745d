//! The state of a match, and the steps that the interpreter and emitted matchers share.
//!
//! A step that gives `None` ends the attempt: nothing is left to try, or the machine has halted.

use std::sync::Arc;
use std::time::Instant;

use jsmelt_abi::Alert;

pub use crate::program::{Assertion, Cases, span, span_until};
use crate::program::{Register, Step};
use crate::unicode::canonical;
use crate::unit::{Unit, character, splits_pair, unit_at};

/// The value of a register whose group took no part in the match.
pub const UNSET: u32 = u32::MAX;
/// The most that backtracking may take: 2²⁵ choices.
pub const MOST_BYTES: usize = size_of::<Entry>() << 25;

/// A larger stack is freed after its search.
const MOST_KEPT: usize = 1 << 14;
/// In place of a step: the entry holds a register and the value to put back.
const UNDO: Step = Step::MAX;

/// Why matching stopped without an answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    TooDeep,
    Deadline,
    Interrupted,
}

/// Emitted code that tries a match at one position, as the interpreter would, and gives its end.
pub type Matcher = fn(&mut Machine, &[u8], usize) -> Option<usize>;

#[derive(Clone, Copy)]
struct Entry(Step, u32, u32);

/// It is kept from one search to the next, for its buffers.
pub struct Machine {
    /// After a match, they start with the start and end of each group.
    pub registers: Vec<u32>,
    /// The deadline is looked at only while this is raised.
    pub alert: Arc<Alert>,
    pub deadline: Option<Instant>,
    /// Lowers [`MOST_BYTES`].
    pub memory_limit: usize,
    stack: Vec<Entry>,
    halt: Option<Halt>,
}

impl Default for Machine {
    fn default() -> Machine {
        Machine {
            registers: Vec::new(),
            alert: Arc::default(),
            deadline: None,
            memory_limit: MOST_BYTES,
            stack: Vec::new(),
            halt: None,
        }
    }
}

impl Machine {
    #[inline(always)]
    pub(crate) fn prepare(&mut self, group_count: usize) {
        self.use_registers(2 * group_count as u32);
        if group_count > 1 {
            self.registers[2..2 * group_count].fill(UNSET);
        }
    }

    #[inline(always)]
    pub(crate) fn finish(&mut self, start: usize, end: usize) {
        self.registers[..2].copy_from_slice(&[start as u32, end as u32]);
        self.stack.clear();
    }

    /// Why the last attempt gave up, if it did.
    #[inline(always)]
    pub(crate) fn take_halt(&mut self) -> Result<(), Halt> {
        let Some(halt) = self.halt else { return Ok(()) };
        (self.halt, self.stack) = (None, Vec::new());
        Err(halt)
    }

    /// Frees what a deep match has left behind.
    #[inline(always)]
    pub(crate) fn release(&mut self) {
        if self.stack.capacity() > MOST_KEPT {
            self.stack = Vec::new();
        }
    }

    /// Makes room for so many registers.
    #[inline(always)]
    pub fn use_registers(&mut self, count: u32) {
        if self.registers.len() < count as usize {
            self.registers.resize(count as usize, UNSET);
        }
    }

    #[inline(always)]
    fn push(&mut self, entry: Entry) -> Option<()> {
        if self.stack.len() == self.stack.capacity() {
            return self.grow_and_push(entry.0, entry.1, entry.2);
        }
        self.stack.push(entry);
        Some(())
    }

    /// It takes the entry in parts, or the quick case would put that together in memory, and stall on reading it.
    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, step: Step, at: u32, bound: u32) -> Option<()> {
        // Nested counted repeats can run for long with no backtracking.
        self.tick()?;
        let more = self.stack.len().max(64);
        let is_allowed = (self.stack.len() + more) * size_of::<Entry>() <= self.memory_limit.min(MOST_BYTES);
        if !is_allowed {
            self.halt = Some(Halt::TooDeep);
            return None;
        }
        self.stack.reserve_exact(more);
        self.stack.push(Entry(step, at, bound));
        Some(())
    }

    /// Leaves a choice.
    #[inline(always)]
    pub fn defer(&mut self, step: Step, at: usize, bound: usize) -> Option<()> {
        self.push(Entry(step, at as u32, bound as u32))
    }

    /// Undoes all since the latest choice, and gives its step, position and bound.
    #[inline(always)]
    pub fn backtrack(&mut self) -> Option<(Step, usize, usize)> {
        self.tick()?;
        loop {
            match self.stack.pop()? {
                Entry(UNDO, register, value) => self.registers[register as usize] = value,
                Entry(step, at, bound) => return Some((step, at as usize, bound as usize)),
            }
        }
    }

    #[inline(always)]
    fn tick(&mut self) -> Option<()> {
        if self.alert.is_raised() { self.poll() } else { Some(()) }
    }

    #[cold]
    #[inline(never)]
    fn poll(&mut self) -> Option<()> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        self.halt =
            self.alert.is_interrupted().then_some(Halt::Interrupted).or(is_late.then_some(Halt::Deadline));
        self.halt.is_none().then_some(())
    }

    #[inline(always)]
    fn store(&mut self, register: Register, value: u32) -> Option<()> {
        let value = std::mem::replace(&mut self.registers[register as usize], value);
        self.push(Entry(UNDO, register, value))
    }

    /// As `overwrite`, until it is backtracked.
    #[inline(always)]
    pub fn save(&mut self, register: Register, at: usize) -> Option<()> {
        self.store(register, at as u32)
    }

    #[inline(always)]
    pub fn overwrite(&mut self, register: Register, at: usize) {
        self.registers[register as usize] = at as u32;
    }

    pub fn clear(&mut self, start: Register, end: Register) -> Option<()> {
        for register in start..end {
            if self.registers[register as usize] != UNSET {
                self.store(register, UNSET)?;
            }
        }
        Some(())
    }

    #[inline(always)]
    pub fn has_moved(&self, register: Register, at: usize) -> bool {
        self.registers[register as usize] != at as u32
    }

    #[inline(always)]
    pub fn turns(&self, counter: Register) -> u32 {
        self.registers[counter as usize].wrapping_add(1)
    }

    #[inline(always)]
    pub fn count(&mut self, counter: Register) -> Option<()> {
        self.store(counter, self.turns(counter))
    }

    #[inline(always)]
    pub fn mark(&mut self, register: Register, at: usize) {
        self.overwrite(register, self.stack.len());
        self.overwrite(register + 1, at);
    }

    /// Gives the position of the mark.
    #[inline]
    pub fn commit(&mut self, register: Register) -> Option<usize> {
        let height = self.registers[register as usize] as usize;
        if self.stack.len() > height {
            self.stack.extract_if(height.., |entry| entry.0 != UNDO).for_each(drop);
        }
        // A lookaround can read all of the text without one backtrack.
        self.tick()?;
        Some(self.registers[register as usize + 1] as usize)
    }

    #[inline]
    pub fn reject(&mut self, register: Register) {
        for entry in self.stack.drain(self.registers[register as usize] as usize..).rev() {
            if let Entry(UNDO, register, value) = entry {
                self.registers[register as usize] = value;
            }
        }
    }

    /// Where the text of a group ends, if it is repeated from a position.
    pub fn back_reference<U: Unit>(
        &self,
        text: &[U],
        at: usize,
        group: u32,
        ignore_case: Option<Cases>,
        backward: bool,
        pairs: bool,
    ) -> Option<usize> {
        let bounds = &self.registers[2 * group as usize..];
        if bounds[0] == UNSET || bounds[1] == UNSET {
            return Some(at);
        }
        let wanted = text.get(bounds[0] as usize..bounds[1] as usize)?;
        let start = if backward { at.checked_sub(wanted.len())? } else { at };
        let found = text.get(start..start + wanted.len())?;
        let is_same = found == wanted
            || ignore_case.is_some_and(|cases| {
                canonical_text(found, cases, pairs).eq(canonical_text(wanted, cases, pairs))
            });
        let end = if backward { start } else { start + wanted.len() };
        (is_same && !(pairs && splits_pair(text, end))).then_some(end)
    }
}

fn canonical_text<U: Unit>(text: &[U], cases: Cases, pairs: bool) -> impl Iterator<Item = u32> {
    let read = move |at: usize| character(text, at, false, pairs);
    std::iter::successors(read(0), move |&(_, at)| read(at)).map(move |(code, _)| canonical(code, cases))
}

/// Whether the unit at a position passes a test. It does not if there is none.
#[inline(always)]
pub fn sees<U: Unit>(text: &[U], at: usize, test: impl Fn(U) -> bool) -> bool {
    text.get(at).is_some_and(|&unit| test(unit))
}

/// The text from a position on, cut to `max` units.
#[inline(always)]
pub fn window<U: Unit>(text: &[U], at: usize, max: u32) -> &[U] {
    let rest = text.get(at..).unwrap_or_default();
    &rest[..rest.len().min(max as usize)]
}

/// The last position before `at`, and not before `bound`, whose unit passes a test.
#[inline(always)]
pub fn give_back<U: Unit>(text: &[U], at: usize, bound: usize, test: impl Fn(U) -> bool) -> Option<usize> {
    Some(bound + text.get(bound..at)?.iter().rposition(|&unit| test(unit))?)
}

/// The first position from `at` to `bound` that `admits` accepts, if members lead to it.
#[inline(always)]
pub fn creep<U: Unit>(
    text: &[U],
    mut at: usize,
    bound: usize,
    is_member: impl Fn(U) -> bool,
    admits: impl Fn(usize) -> bool,
) -> Option<usize> {
    while !admits(at) {
        if at >= bound || !sees(text, at, &is_member) {
            return None;
        }
        at += 1;
    }
    Some(at)
}

/// Which Latin-1 units some ranges have, for emitted code to look up.
pub const fn table(mut ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut members = [false; 256];
    while let [(first, last), rest @ ..] = ranges {
        let mut unit = *first as usize;
        while unit <= *last as usize {
            members[unit] = true;
            unit += 1;
        }
        ranges = rest;
    }
    members
}

#[inline(always)]
pub fn holds<U: Unit>(assertion: Assertion, text: &[U], at: usize) -> bool {
    const WORD: [bool; 256] = table(&[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);
    let (before, after) = (unit_at(text, at.wrapping_sub(1)), unit_at(text, at));
    let ends_line = |unit: u16| matches!(unit, 0x0A | 0x0D | 0x2028 | 0x2029);
    let is_word = |unit: Option<u16>| unit.is_some_and(|unit| WORD.get(usize::from(unit)) == Some(&true));
    let is_folded_word = |unit: Option<u16>| is_word(unit) || matches!(unit, Some(0x17F | 0x212A));
    match assertion {
        Assertion::InputStart => at == 0,
        Assertion::InputEnd => after.is_none(),
        Assertion::LineStart => before.is_none_or(ends_line),
        Assertion::LineEnd => after.is_none_or(ends_line),
        Assertion::WordBoundary => is_word(before) != is_word(after),
        Assertion::NotWordBoundary => is_word(before) == is_word(after),
        Assertion::FoldedWordBoundary => is_folded_word(before) != is_folded_word(after),
        Assertion::NotFoldedWordBoundary => is_folded_word(before) == is_folded_word(after),
        Assertion::NotInsidePair => !splits_pair(text, at),
    }
}
