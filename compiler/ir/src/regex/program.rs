//! Turns a parsed pattern into instructions for the machine.

use super::Flags;
use super::landmark::{self, Landmark};
use super::set::{Ranges, UnitSet, single_unit};
use super::syntax::{self, Assertion, Node, Properties};

/// Counted repeats of a group are unrolled, so a program can outgrow its pattern.
const MAX_INSTRUCTIONS: usize = 20_000;

/// An index into [`Program::sets`].
pub type SetId = u16;

#[derive(Clone, Copy)]
pub enum Instruction {
    Unit(u16),
    Set(SetId),
    /// Takes as many units of a set as it can, and gives them back one by one unless `possessive`.
    Run {
        set: SetId,
        min: u32,
        max: u32,
        possessive: bool,
    },
    /// Goes on with the next instruction, and with `other` if that fails. Where the next unit is
    /// outside `guard`, it goes straight to `other`.
    Fork {
        other: u32,
        guard: Option<SetId>,
    },
    Jump(u32),
    /// Stores the position in a register.
    Save(u32),
    /// Unsets the registers in this range.
    Clear(u32, u32),
    /// Fails if the position is the one in this register, which ends a loop that matches nothing.
    RequireProgress(u32),
    Assert(Assertion),
    BackReference(u32),
    /// Moves back by this many units, or fails if there are fewer.
    Retreat(u32),
    /// The body follows, up to an `Accept`.
    Lookahead {
        negated: bool,
        end: u32,
    },
    Accept,
}

pub struct Program {
    pub instructions: Vec<Instruction>,
    pub sets: Vec<UnitSet>,
    /// Two for each group, then one for each loop whose body can match nothing.
    pub register_count: u32,
    /// The units that a match can start with, if it cannot be empty.
    pub first: Option<UnitSet>,
    pub landmark: Option<Landmark>,
    /// Whether a match can only start at the start of the input.
    pub anchored: bool,
    /// The program is right only for input with no unit above this.
    pub highest_unit: u16,
}

/// What the rest of a pattern must start with. `None` means that it is not known to take a unit.
type Follow = Option<Ranges>;

fn union(a: Follow, b: Follow) -> Follow {
    let mut all = [a?, b?].concat();
    all.sort_unstable();
    all.dedup();
    Some(all)
}

/// The units that `node` can start with, and whether it can match without taking one.
fn starts(node: &Node) -> (Follow, bool) {
    match node {
        Node::Set(ranges) => (Some(ranges.clone()), false),
        Node::Capture { body, .. } => starts(body),
        Node::Repeat { body, min, .. } => {
            let (units, may_be_empty) = starts(body);
            (units, may_be_empty || *min == 0)
        }
        Node::Sequence(terms) => {
            let mut all = Some(Vec::new());
            for (units, may_be_empty) in terms.iter().map(starts) {
                all = union(all, units);
                if !may_be_empty {
                    return (all, false);
                }
            }
            (all, true)
        }
        Node::Choice(alternatives) => alternatives
            .iter()
            .map(starts)
            .fold((Some(Vec::new()), false), |a, b| (union(a.0, b.0), a.1 || b.1)),
        Node::Assert(_) | Node::Lookahead { .. } => (Some(Vec::new()), true),
        Node::BackReference(_) | Node::Retreat(_) => (None, true),
    }
}

fn first_of(node: &Node, follow: &Follow) -> Follow {
    match starts(node) {
        (units, true) => union(units, follow.clone()),
        (units, false) => units,
    }
}

fn is_anchored(node: &Node) -> bool {
    match node {
        Node::Assert(Assertion::InputStart) => true,
        Node::Capture { body, .. } => is_anchored(body),
        Node::Sequence(terms) => terms.first().is_some_and(is_anchored),
        Node::Choice(alternatives) => alternatives.iter().all(is_anchored),
        _ => false,
    }
}

impl Program {
    pub fn compile(source: &[u16], flags: Flags, properties: Properties) -> Option<Program> {
        let pattern = syntax::parse(source, flags, properties)?;
        let first = first_of(&pattern.root, &None);
        let mut program = Program {
            instructions: Vec::new(),
            sets: Vec::new(),
            register_count: 2 * pattern.group_count,
            first: first.as_deref().map(UnitSet::new),
            landmark: landmark::find(&pattern.root),
            anchored: is_anchored(&pattern.root),
            highest_unit: match (pattern.has_property, flags.has(Flags::UNICODE)) {
                (true, _) => 0xFF,
                (false, true) => 0xD7FF,
                (false, false) => u16::MAX,
            },
        };
        program.node(&pattern.root, &None)?;
        program.push(Instruction::Accept)?;
        Some(program)
    }

    fn here(&self) -> u32 {
        self.instructions.len() as u32
    }

    fn push(&mut self, instruction: Instruction) -> Option<usize> {
        self.instructions.push(instruction);
        Some(self.instructions.len() - 1).filter(|&index| index < MAX_INSTRUCTIONS)
    }

    /// Points the instruction at `index` to the next one to be pushed.
    fn patch(&mut self, index: usize) {
        let here = self.here();
        if let Instruction::Fork { other: target, .. }
        | Instruction::Jump(target)
        | Instruction::Lookahead { end: target, .. } = &mut self.instructions[index]
        {
            *target = here;
        }
    }

    fn set(&mut self, ranges: &[(u32, u32)]) -> SetId {
        let set = UnitSet::new(ranges);
        let recent = self.sets.iter().enumerate().rev().take(64).find(|(_, other)| **other == set);
        recent.map(|(index, _)| index).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        }) as SetId
    }

    fn fork(&mut self, guard: &Follow) -> Option<usize> {
        let guard = guard.as_deref().map(|ranges| self.set(ranges));
        self.push(Instruction::Fork { other: 0, guard })
    }

    fn node(&mut self, node: &Node, follow: &Follow) -> Option<()> {
        match node {
            Node::Set(ranges) => {
                let instruction =
                    single_unit(ranges).map_or_else(|| Instruction::Set(self.set(ranges)), Instruction::Unit);
                self.push(instruction)?;
            }
            Node::Sequence(terms) => {
                let mut follows = vec![follow.clone(); terms.len()];
                for index in (1..terms.len()).rev() {
                    follows[index - 1] = first_of(&terms[index], &follows[index]);
                }
                terms.iter().zip(&follows).try_for_each(|(term, follow)| self.node(term, follow))?;
            }
            Node::Choice(alternatives) => {
                let (last, others) = alternatives.split_last()?;
                let mut exits = Vec::new();
                for alternative in others {
                    let fork = self.fork(&first_of(alternative, follow))?;
                    self.node(alternative, follow)?;
                    exits.push(self.push(Instruction::Jump(0))?);
                    self.patch(fork);
                }
                self.node(last, follow)?;
                exits.into_iter().for_each(|exit| self.patch(exit));
            }
            Node::Capture { group, body } => {
                self.push(Instruction::Save(2 * group))?;
                self.node(body, follow)?;
                self.push(Instruction::Save(2 * group + 1))?;
            }
            Node::Repeat { body, min, max, greedy, groups } => match &**body {
                Node::Set(ranges) if *greedy || min == max => {
                    let set = self.set(ranges);
                    let overlaps =
                        |next: &[(u32, u32)]| UnitSet::new(next).may_overlap(&self.sets[usize::from(set)]);
                    let possessive = follow.as_deref().is_some_and(|next| !overlaps(next));
                    self.push(Instruction::Run { set, min: *min, max: *max, possessive })?;
                }
                _ => {
                    let clear = (!groups.is_empty() && *max > 1)
                        .then_some(Instruction::Clear(2 * groups.start, 2 * groups.end));
                    self.repeat(body, (*min, *max), *greedy, clear, follow)?;
                }
            },
            Node::Lookahead { body, negated } => {
                let start = self.push(Instruction::Lookahead { negated: *negated, end: 0 })?;
                self.node(body, &None)?;
                self.push(Instruction::Accept)?;
                self.patch(start);
            }
            Node::Assert(assertion) => drop(self.push(Instruction::Assert(*assertion))?),
            Node::Retreat(width) => drop(self.push(Instruction::Retreat(*width))?),
            Node::BackReference(group) => drop(self.push(Instruction::BackReference(*group))?),
        }
        Some(())
    }

    fn repeat(
        &mut self,
        body: &Node,
        (min, max): (u32, u32),
        greedy: bool,
        clear: Option<Instruction>,
        follow: &Follow,
    ) -> Option<()> {
        let (body_first, may_be_empty) = starts(body);
        let after_body = union(body_first.clone(), follow.clone());
        let iteration = |program: &mut Program| {
            // The jump makes even an empty body count towards the size limit.
            let before = program.here();
            clear.map_or(Some(0), |clear| program.push(clear))?;
            program.node(body, &after_body)?;
            if program.here() == before {
                program.push(Instruction::Jump(before + 1))?;
            }
            Some(())
        };
        (0..min).try_for_each(|_| iteration(self))?;

        let progress = self.register_count;
        self.register_count += u32::from(may_be_empty);
        let start = self.here();
        let mut exits = Vec::new();
        for _ in 0..if max == u32::MAX { 1 } else { max - min } {
            if greedy {
                exits.push(self.fork(&body_first)?);
            } else {
                let fork = self.fork(follow)?;
                exits.push(self.push(Instruction::Jump(0))?);
                self.patch(fork);
            }
            if may_be_empty {
                self.push(Instruction::Save(progress))?;
            }
            iteration(self)?;
            if may_be_empty {
                self.push(Instruction::RequireProgress(progress))?;
            }
        }
        if max == u32::MAX {
            self.push(Instruction::Jump(start))?;
        }
        exits.into_iter().for_each(|exit| self.patch(exit));
        Some(())
    }
}
