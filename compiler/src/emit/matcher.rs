//! Regular expression literals as Rust functions. Each runs its program over Latin-1 text, with the
//! steps that the runtime's own machine would take.

use std::collections::{BTreeSet, HashMap};

use jsmelt_ir::regex::{Flags, Instruction, Program, SetId};
use jsmelt_ir::{Op, Operand, RuntimeOp, Statement, Text, Unit};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// In instructions, which bound rustc's time: for one literal, and for a whole program.
const LARGEST_MATCHER: usize = 300;
const BUDGET: usize = 3000;

/// The programs of the literals that get a matcher, by their source and flags.
#[derive(Default)]
pub struct Matchers(HashMap<(Text, Text), Program>);

fn literal_of(operands: &[Operand]) -> Option<(Text, Text)> {
    Some((operands.first()?.as_text()?.clone(), operands.get(1)?.as_text()?.clone()))
}

impl Matchers {
    /// Where a literal is made says little about how often it runs, so the smallest go first.
    pub fn choose(units: &[Unit]) -> Matchers {
        let mut literals = Vec::new();
        for function in units
            .iter()
            .filter(|unit| !unit.source.name.starts_with("node:"))
            .flat_map(|unit| &unit.functions)
        {
            Statement::walk(&function.body, &mut |statement| {
                if let Statement::Do(jsmelt_ir::Instruction {
                    op: Op::Runtime(RuntimeOp::RegExpLiteral, operands),
                    ..
                }) = statement
                {
                    literals.extend(literal_of(operands));
                }
            });
        }
        let compile = |literal: (Text, Text)| {
            let program = Program::compile(
                literal.0.units(),
                Flags::parse(literal.1.units().iter().copied())?,
                |_| None,
            )?;
            (program.instructions.len() <= LARGEST_MATCHER).then_some((literal, program))
        };
        let mut programs: Vec<_> = literals.into_iter().filter_map(compile).collect();
        programs.sort_by_key(|(_, program)| program.instructions.len());
        let mut spent = 0;
        let fits = |(_, program): &(_, Program)| {
            spent += program.instructions.len() + 8;
            spent <= BUDGET
        };
        Matchers(programs.into_iter().take_while(fits).collect())
    }

    /// A closure for the literal with these operands, if it gets one.
    pub fn closure(&self, operands: &[Operand]) -> Option<TokenStream> {
        let program = self.0.get(&literal_of(operands)?)?;
        let starts = block_starts(program);
        let ends = starts.iter().copied().skip(1).chain([program.instructions.len()]);
        let blocks = starts.iter().zip(ends).map(|(&start, end)| {
            let (steps, start, end) =
                ((start..end).map(|index| step(program, index)), number(start), number(end));
            quote!(#start => { #(#steps)* step = #end; continue 'steps; })
        });
        Some(quote!(|machine, mut at| {
            let mut step = 0;
            'steps: loop {
                'failed: {
                    match step { #(#blocks)* _ => {} }
                }
                let Some(choice) = machine.next_choice()? else { return Ok(None) };
                (step, at) = choice;
            }
        }))
    }
}

fn number(number: impl TryInto<usize>) -> Literal {
    Literal::usize_unsuffixed(number.try_into().unwrap_or(usize::MAX))
}

/// The instructions that a jump or backtracking can lead to.
fn block_starts(program: &Program) -> BTreeSet<usize> {
    let target = |(index, instruction): (usize, &Instruction)| match *instruction {
        Instruction::Fork { other: target, .. }
        | Instruction::Jump(target)
        | Instruction::Lookahead { end: target, .. } => Some(target as usize),
        Instruction::Run { possessive: false, .. } => Some(index + 1),
        _ => None,
    };
    program.instructions.iter().enumerate().filter_map(target).chain([0]).collect()
}

/// A closure that says whether a Latin-1 unit is in a set.
fn member_test(program: &Program, set: SetId) -> TokenStream {
    let members: Vec<u16> = (0..256).filter(|&unit| program.sets[usize::from(set)].contains(unit)).collect();
    let ranges = members.chunk_by(|a, b| a + 1 == *b).map(|run| {
        let (first, last) = (number(run[0]), number(run[run.len() - 1]));
        if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    if members.is_empty() { quote!(|_| false) } else { quote!(|unit| matches!(unit, #(#ranges)|*)) }
}

fn step(program: &Program, index: usize) -> TokenStream {
    let next = number(index + 1);
    let succeeds = match program.instructions[index] {
        Instruction::Unit(unit) => {
            let unit = number(unit);
            quote!(machine.take(&mut at, |unit| unit == #unit))
        }
        Instruction::Set(set) => {
            let test = member_test(program, set);
            quote!(machine.take(&mut at, #test))
        }
        Instruction::Run { set, min, max, possessive } => {
            let (test, min, max) = (member_test(program, set), number(min), number(max));
            let resume = if possessive { quote!(None) } else { quote!(Some(#next)) };
            quote!(machine.take_run(&mut at, #min, #max, #resume, #test))
        }
        Instruction::Fork { other, guard } => {
            let (other, test) = (number(other), guard.map(|set| member_test(program, set)).into_iter());
            return quote! {
                #(if !machine.sees(at, #test) { step = #other; continue 'steps; })*
                machine.fork(#other, at)?;
            };
        }
        Instruction::Jump(target) => {
            let target = number(target);
            return quote!(step = #target; continue 'steps;);
        }
        Instruction::Save(register) => {
            let register = number(register);
            return quote!(machine.save(#register, at););
        }
        Instruction::Clear(first, end) => {
            let (first, end) = (number(first), number(end));
            return quote!(machine.clear(#first..#end););
        }
        Instruction::RequireProgress(register) => {
            let register = number(register);
            quote!(machine.has_moved(#register, at))
        }
        Instruction::Assert(assertion) => {
            let assertion = format_ident!("{assertion:?}");
            quote!(machine.holds(language::Assertion::#assertion, at))
        }
        Instruction::BackReference(group) => {
            let group = number(group);
            quote!(machine.take_group(&mut at, #group))
        }
        // Only the body of a lookbehind has this.
        Instruction::Retreat(_) => return TokenStream::new(),
        // The machine interprets the body.
        Instruction::Lookahead { negated, end } => {
            let end = number(end);
            return quote!(if machine.lookahead(#next, at)? == #negated { break 'failed; } step = #end; continue 'steps;);
        }
        Instruction::Accept => return quote!(return Ok(Some(at));),
    };
    quote!(if !#succeeds { break 'failed; })
}
