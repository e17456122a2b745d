//! Runs a program that has no emitted matcher.

use crate::follow::{END, WIDE};
use crate::machine::{Machine, creep, give_back, holds, sees, window};
use crate::program::{ClassId, Instruction, Letter, Program, Step};
use crate::unit::{Unit, character, unit_at};

/// Tries a match at one position, and gives its end. A failure leaves the machine ready for the next.
#[inline(never)]
pub fn attempt<U: Unit>(
    machine: &mut Machine,
    program: &Program,
    text: &[U],
    mut at: usize,
) -> Option<usize> {
    let Program { instructions, letters, classes, guards, switches, register_count } = program;
    let member_of = |class: ClassId| {
        let class = &classes[class as usize];
        move |unit: U| class.contains(unit.into().into())
    };
    let is_letter = |letter: &Letter, unit: U| unit.into() | letter.mask == letter.unit;
    let next_class = |at: usize| unit_at(text, at).map_or(END, |unit| WIDE.min(unit.into()));
    machine.use_registers(*register_count);
    let (mut step, mut bound): (Step, usize) = (0, 0);
    loop {
        let instruction = &instructions[step as usize];
        step += 1;
        // An arm that succeeds goes on with the loop, and one that fails falls out of the match.
        macro_rules! move_to {
            ($position:expr) => {
                if let Some(position) = $position {
                    at = position;
                    continue;
                }
            };
        }
        match *instruction {
            Instruction::Letter(letter) => {
                move_to!(sees(text, at, |unit| is_letter(&letter, unit)).then_some(at + 1))
            }
            Instruction::Text { start, end } => {
                let wanted = &letters[start as usize..end as usize];
                let is_wanted =
                    |found: &&[U]| wanted.iter().zip(*found).all(|(letter, &unit)| is_letter(letter, unit));
                move_to!(text.get(at..at + wanted.len()).filter(is_wanted).map(|found| at + found.len()));
            }
            Instruction::Class(class) => move_to!(sees(text, at, member_of(class)).then_some(at + 1)),
            Instruction::Character { class, backward, pairs } => {
                let found = character(text, at, backward, pairs);
                move_to!(
                    found.filter(|&(code, _)| classes[class as usize].contains(code)).map(|(_, end)| end)
                );
            }
            Instruction::Peek { class, behind, negated } => {
                if sees(text, at.wrapping_sub(behind.into()), member_of(class)) != negated {
                    continue;
                }
            }
            Instruction::Run { class, min, max, gives_back } => {
                let floor = at + min as usize;
                at += classes[class as usize].span(window(text, at, max));
                if gives_back {
                    if at > floor {
                        machine.defer(step, at, floor)?;
                    }
                    step += 1;
                }
                if at >= floor {
                    continue;
                }
            }
            Instruction::GiveBack(guard) => {
                let guard = &guards[guard as usize];
                if let Some(earlier) =
                    give_back(text, at, bound, |unit| guard.has(WIDE.min(unit.into().into())))
                {
                    at = earlier;
                    if at > bound {
                        machine.defer(step - 1, at, bound)?;
                    }
                    continue;
                }
            }
            Instruction::Lazy { max } => {
                (step, bound) = (step + 1, at + window(text, at, max).len());
                continue;
            }
            Instruction::TakeMore(class) => {
                move_to!((at < bound && sees(text, at, member_of(class))).then_some(at + 1))
            }
            Instruction::Creep { class, guard } => {
                let guard = &guards[guard as usize];
                if let Some(later) = creep(text, at, bound, member_of(class), |at| guard.admits(text, at)) {
                    at = later;
                    machine.defer(step - 2, at, bound)?;
                    continue;
                }
            }
            Instruction::Fork { steps: [first, second], guards: ways } => {
                let next = next_class(at);
                match ways.map(|guard| guards[guard as usize].has(next)) {
                    [true, has_second] => {
                        if has_second {
                            machine.defer(second, at, 0)?;
                        }
                        step = first;
                        continue;
                    }
                    [false, true] => {
                        step = second;
                        continue;
                    }
                    [false, false] => {}
                }
            }
            Instruction::Switch(switch) => {
                step = switches[switch as usize][next_class(at)];
                continue;
            }
            Instruction::Jump(target) => {
                step = target;
                continue;
            }
            Instruction::Save { register, undone } => {
                if undone {
                    machine.save(register, at)?
                } else {
                    machine.overwrite(register, at)
                }
                continue;
            }
            Instruction::Clear { start, end } => {
                machine.clear(start, end)?;
                continue;
            }
            Instruction::RequireProgress(register) => move_to!(machine.has_moved(register, at).then_some(at)),
            Instruction::Count(counter) => {
                machine.count(counter)?;
                continue;
            }
            Instruction::JumpIfFewer { counter, turns, step: target } => {
                if machine.turns(counter) < turns {
                    step = target;
                }
                continue;
            }
            Instruction::Assert(assertion) => move_to!(holds(assertion, text, at).then_some(at)),
            Instruction::BackReference { group, ignore_case, backward, pairs } => {
                move_to!(machine.back_reference(text, at, group, ignore_case, backward, pairs));
            }
            Instruction::Mark(register) => {
                machine.mark(register, at);
                continue;
            }
            Instruction::Commit(register) => {
                at = machine.commit(register)?;
                continue;
            }
            Instruction::Reject(register) => machine.reject(register),
            Instruction::Fail => {}
            Instruction::Accept => return Some(at),
        }
        (step, at, bound) = machine.backtrack()?;
    }
}
