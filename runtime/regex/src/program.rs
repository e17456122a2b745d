//! The instructions of the backtracking machine.

pub use crate::follow::{END, Next};
use crate::set::CharSet;
pub use crate::tree::{Cases, UNBOUNDED};
use crate::unit::Unit;

/// The position of an instruction.
pub type Step = u32;
/// An index into [`Program::classes`].
pub type ClassId = u32;
/// An index into [`Program::guards`].
pub type GuardId = u32;
pub type Register = u32;

/// A run that goes on for longer than this is finished by `memchr`, if few units can end it.
const LONGEST_SCANNED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Assertion {
    InputStart,
    InputEnd,
    LineStart,
    LineEnd,
    WordBoundary,
    NotWordBoundary,
    /// With the flags `i` and `u`, U+017F and U+212A are word characters too.
    FoldedWordBoundary,
    NotFoldedWordBoundary,
    NotInsidePair,
}

/// A unit of literal text. Setting the bits of `mask` makes its two cases the same.
#[derive(Clone, Copy)]
pub struct Letter {
    pub unit: u16,
    pub mask: u16,
}

/// One that can fail does so by resuming the latest choice. A choice holds a step, a position and a *bound*.
#[derive(Clone, Copy)]
pub enum Instruction {
    Letter(Letter),
    /// Takes a range of [`Program::letters`].
    Text {
        start: u32,
        end: u32,
    },
    /// Takes a unit.
    Class(ClassId),
    /// Takes a character that may be a surrogate pair, or that lies behind.
    Character {
        class: ClassId,
        backward: bool,
        pairs: bool,
    },
    /// Tests the unit on one side.
    Peek {
        class: ClassId,
        behind: bool,
        negated: bool,
    },
    /// Takes as many units as it can. If it `gives_back`, it skips the next instruction, and leaves that as a choice.
    Run {
        class: ClassId,
        min: u32,
        max: u32,
        gives_back: bool,
    },
    /// Moves back, as far as the bound, to the nearest place that the guard admits.
    GiveBack(GuardId),
    /// Starts a lazy run of at most this many units, by skipping to the `Creep` after the next instruction.
    Lazy {
        max: u32,
    },
    /// Takes one more unit of a lazy run, unless it has reached the bound.
    TakeMore(ClassId),
    /// Takes units until the guard admits the next, and leaves the instruction before it as a choice.
    Creep {
        class: ClassId,
        guard: GuardId,
    },
    /// Goes to the first of two steps whose guard admits the next unit. If both do, the other is left as a choice.
    Fork {
        steps: [Step; 2],
        guards: [GuardId; 2],
    },
    /// Goes to the step that one of [`Program::switches`] has for the next unit.
    Switch(u32),
    Jump(Step),
    /// Stores the position. It need not be `undone` by backtracking if every way to a match stores it again.
    Save {
        register: Register,
        undone: bool,
    },
    /// Unsets a range of registers.
    Clear {
        start: Register,
        end: Register,
    },
    /// Fails if the position is the one in this register, which ends a loop that takes nothing.
    RequireProgress(Register),
    /// Adds one to the turns of a loop. An unset register stands for none.
    Count(Register),
    JumpIfFewer {
        counter: Register,
        turns: u32,
        step: Step,
    },
    Assert(Assertion),
    BackReference {
        group: u32,
        ignore_case: Option<Cases>,
        backward: bool,
        pairs: bool,
    },
    /// Starts a lookaround: stores the height of the stack, and the position in the next register.
    Mark(Register),
    /// Ends one that matched: drops its choices, but keeps its captures, and goes back to the position.
    Commit(Register),
    /// Ends a negative one that matched: undoes all since the mark, and fails.
    Reject(Register),
    Fail,
    Accept,
}

#[derive(Default)]
pub struct Program {
    pub instructions: Vec<Instruction>,
    pub letters: Vec<Letter>,
    pub classes: Vec<Class>,
    pub guards: Vec<Next>,
    /// For each Latin-1 unit, for any other, and for the end of the text.
    pub switches: Vec<[Step; END + 1]>,
    /// Two for each group, and then those of loops and lookarounds.
    pub register_count: u32,
}

/// A set that answers for a Latin-1 unit with one load.
pub struct Class {
    latin1: [bool; 256],
    set: CharSet,
    /// The only units of the text's width that it lacks, if they are few.
    pub stoppers: Option<[u16; 3]>,
    /// It has every unit of the text's width.
    pub is_full: bool,
}

impl Class {
    pub(crate) fn new(set: CharSet, is_wide: bool) -> Class {
        let mut latin1 = [false; 256];
        for &(first, last) in set.ranges().iter().take_while(|&&(first, _)| first <= 0xFF) {
            latin1[first as usize..=last.min(0xFF) as usize].fill(true);
        }
        let others = set.complement().up_to(if is_wide { 0xFFFF } else { 0xFF });
        Class { latin1, set, stoppers: others.few(), is_full: others.is_empty() }
    }

    #[inline(always)]
    pub fn contains(&self, character: u32) -> bool {
        self.latin1.get(character as usize).copied().unwrap_or_else(|| self.contains_wide(character))
    }

    #[inline(never)]
    fn contains_wide(&self, character: u32) -> bool {
        self.set.contains(character)
    }

    /// How many members some text starts with.
    #[inline(always)]
    pub fn span<U: Unit>(&self, text: &[U]) -> usize {
        let is_member = |unit: U| self.contains(unit.into().into());
        match self.stoppers {
            Some(stoppers) => span_until(text, stoppers),
            None if self.is_full => text.len(),
            None => span(text, is_member),
        }
    }
}

#[inline(always)]
pub fn span<U: Unit>(text: &[U], is_member: impl Fn(U) -> bool) -> usize {
    text.iter().position(|&unit| !is_member(unit)).unwrap_or(text.len())
}

#[inline]
pub fn span_until<U: Unit>(text: &[U], stoppers @ [a, b, c]: [u16; 3]) -> usize {
    let (head, rest) = text.split_at(text.len().min(LONGEST_SCANNED));
    let found =
        head.iter().map(|&unit| unit.into()).position(|unit: u16| unit == a || unit == b || unit == c);
    found.unwrap_or_else(|| head.len() + U::find_any(rest, stoppers).unwrap_or(rest.len()))
}
