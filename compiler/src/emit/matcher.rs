//! Regular expression literals as Rust closures. Each takes the steps over Latin-1 text that the interpreter would.
//!
//! The steps follow each other, and one that is jumped to comes after a labelled block that the jump leaves. Only
//! backtracking and the turns of a loop go through the `match` at the top.

use std::collections::{BTreeSet, HashMap};

use jsmelt_ir::{Constant, Op, Operand, RuntimeOp, Statement, Text, Unit};
use jsmelt_regex::program::{ClassId, END, GuardId, Instruction, Letter, Program, Step, UNBOUNDED};
use jsmelt_regex::{Flags, Regex};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

/// In instructions, which bound rustc's time: for one literal, and for a whole program.
const LARGEST_MATCHER: usize = 300;
const BUDGET: usize = 4000;
/// A set of more ranges than this is looked up in a table.
const MOST_COMPARED: usize = 2;
/// rustc checks every combination of the alternatives in a pattern, so its time doubles with each letter of either case.
const MOST_FOLDED_LETTERS: usize = 4;

/// The programs of the literals that get a matcher, by their source and flags.
#[derive(Default)]
pub struct Matchers(HashMap<(Text, Text), Program>);

/// The source and the flags of a literal, or of `new RegExp` with constants.
fn literal_of(op: &Op) -> Option<(Text, Text)> {
    let operands = match op {
        Op::Runtime(RuntimeOp::RegExpLiteral, operands) => operands,
        Op::New { arguments, description, .. } if description == "RegExp" => arguments,
        _ => return None,
    };
    let flags = operands.get(1).map_or(Some("".into()), |flags| flags.as_text().cloned())?;
    Some((operands.first()?.as_text()?.clone(), flags))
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
                if let Statement::Do(instruction) = statement {
                    literals.extend(literal_of(&instruction.op));
                }
            });
        }
        let compile = |literal: (Text, Text)| {
            let flags = Flags::parse(literal.1.units().iter().copied())?;
            let program = Regex::new(literal.0.units().into(), flags).ok()?.latin1_program()?;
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

    /// The source, the flags and a closure for an operation that makes a regular expression, if it gets one.
    pub fn closure(&self, op: &Op) -> Option<([Operand; 2], TokenStream)> {
        let ((source, flags), program) = self.0.get_key_value(&literal_of(op)?)?;
        let writer =
            Writer { program, tables: Vec::new(), resumed: BTreeSet::new(), labelled: BTreeSet::new() };
        Some((
            [source, flags].map(|text| Operand::Constant(Constant::String(text.clone()))),
            writer.closure(),
        ))
    }
}

type Ranges = Vec<(u8, u8)>;

struct Writer<'a> {
    program: &'a Program,
    tables: Vec<Ranges>,
    /// The steps that the `match` leads to.
    resumed: BTreeSet<Step>,
    labelled: BTreeSet<Step>,
}

fn number(number: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(number.into())
}

fn limit(max: u32) -> TokenStream {
    let number = number(max);
    if max == UNBOUNDED { quote!(u32::MAX) } else { quote!(#number) }
}

fn label(step: Step) -> Lifetime {
    Lifetime::new(&format!("'step_{step}"), Span::call_site())
}

fn ranges_of(is_member: impl Fn(u8) -> bool) -> Ranges {
    let members = Vec::from_iter((0..=u8::MAX).filter(|&unit| is_member(unit)));
    members.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
}

fn pattern(ranges: &Ranges) -> TokenStream {
    let ranges = ranges.iter().map(|&(first, last)| match [first, last].map(Literal::byte_character) {
        [only, _] if first == last => quote!(#only),
        [first, last] => quote!(#first..=#last),
    });
    quote!(#(#ranges)|*)
}

fn require(condition: TokenStream) -> TokenStream {
    quote!(if !#condition { break 'failed; })
}

fn move_to(position: TokenStream) -> TokenStream {
    quote!(match #position { Some(position) => at = position, None => break 'failed, })
}

impl Writer<'_> {
    fn closure(mut self) -> TokenStream {
        let steps = Vec::from_iter((0..self.program.instructions.len() as Step).map(|step| self.step(step)));
        self.labelled.extend(&self.resumed);
        let (numbers, labels) =
            (self.resumed.iter().map(|&step| number(step)), self.resumed.iter().map(|&step| label(step)));
        let mut body = quote!(match step { #(#numbers => break #labels,)* _ => {} });
        for (step, code) in (0..).zip(steps) {
            if self.labelled.contains(&step) {
                let label = label(step);
                body = quote!(#label: { #body });
            }
            body.extend(code);
        }
        let tables = self.tables.iter().enumerate().map(|(index, ranges)| {
            let (name, ranges) = (
                format_ident!("SET_{index}"),
                ranges.iter().map(|&(first, last)| [first, last].map(Literal::byte_character)),
            );
            let ranges = ranges.map(|[first, last]| quote!((#first, #last)));
            quote!(static #name: [bool; 256] = regex::table(&[#(#ranges),*]);)
        });
        let registers = number(self.program.register_count);
        quote!(|machine, text, mut at| {
            use language::regex;
            #(#tables)*
            machine.use_registers(#registers);
            let (mut step, mut bound) = (u32::MAX, 0);
            'steps: loop {
                'failed: { #body }
                (step, at, bound) = machine.backtrack()?;
            }
        })
    }

    /// Whether the byte called `unit` is in a set.
    fn test(&mut self, is_member: impl Fn(u8) -> bool) -> TokenStream {
        let (inside, outside) = (ranges_of(&is_member), ranges_of(|unit| !is_member(unit)));
        let (members, others) = (pattern(&inside), pattern(&outside));
        match (inside.len(), outside.len()) {
            (0, _) => quote!(false),
            (_, 0) => quote!(true),
            (..=MOST_COMPARED, _) => quote!(matches!(unit, #members)),
            (_, ..=MOST_COMPARED) => quote!(!matches!(unit, #others)),
            _ => {
                let known = self.tables.iter().position(|table| *table == inside);
                let name = format_ident!("SET_{}", known.unwrap_or(self.tables.len()));
                self.tables.extend(known.is_none().then_some(inside));
                quote!(#name[unit as usize])
            }
        }
    }

    fn member(&mut self, class: ClassId) -> TokenStream {
        let class = &self.program.classes[class as usize];
        self.test(|unit| class.contains(unit.into()))
    }

    fn admitted(&mut self, guard: GuardId) -> TokenStream {
        let guard = self.program.guards[guard as usize];
        self.test(|unit| guard.has(unit.into()))
    }

    /// Whether a guard admits what comes at `at`.
    fn admits(&mut self, guard: GuardId) -> TokenStream {
        let (test, at_end) = (self.admitted(guard), self.program.guards[guard as usize].has(END));
        quote!(match text.get(at) { Some(&unit) => #test, None => #at_end, })
    }

    fn jump(&mut self, from: Step, to: Step) -> TokenStream {
        if to <= from {
            self.resumed.insert(to);
            let to = number(to);
            return quote!(step = #to; continue 'steps;);
        }
        self.labelled.insert(to);
        let label = label(to);
        quote!(break #label;)
    }

    fn defer(&mut self, step: Step, bound: TokenStream) -> TokenStream {
        self.resumed.insert(step);
        let step = number(step);
        quote!(machine.defer(#step, at, #bound)?;)
    }

    fn letters(letters: &[Letter]) -> TokenStream {
        let units = letters
            .iter()
            .map(|letter| pattern(&ranges_of(|unit| u16::from(unit) | letter.mask == letter.unit)));
        let length = number(letters.len() as u64);
        quote! {
            let Some([#(#units,)* ..]) = text.get(at..) else { break 'failed };
            at += #length;
        }
    }

    fn run(&mut self, step: Step, class: ClassId, (min, max): (u32, u32), gives_back: bool) -> TokenStream {
        let (floor, max) = (number(min), limit(max));
        let span = match self.program.classes[class as usize].stoppers {
            Some(stoppers) => {
                let stoppers = stoppers.map(number);
                quote!(regex::span_until(regex::window(text, at, #max), [#(#stoppers),*]))
            }
            None => {
                let test = self.member(class);
                quote!(regex::span(regex::window(text, at, #max), |unit| #test))
            }
        };
        let check = (min > 0).then(|| {
            quote!(if at < bound {
                break 'failed;
            })
        });
        let choice = gives_back.then(|| {
            let (defer, skip) = (self.defer(step + 1, quote!(bound)), self.jump(step, step + 2));
            quote!(if at > bound { #defer } #skip)
        });
        quote!(bound = at + #floor; at += #span; #check #choice)
    }

    fn fork(&mut self, step: Step, [first, second]: [Step; 2], guards: [GuardId; 2]) -> TokenStream {
        let [admits_first, admits_second] = guards.map(|guard| self.admits(guard));
        let [one, other] = guards.map(|guard| self.program.guards[guard as usize]);
        let defer = one.overlaps(other).then(|| self.defer(second, quote!(0))).into_iter();
        let (to_first, to_second) =
            ((first != step + 1).then(|| self.jump(step, first)), self.jump(step, second));
        quote! {
            if !#admits_first { #to_second }
            #(if #admits_second { #defer })*
            #to_first
        }
    }

    fn switch(&mut self, step: Step, table: &[Step]) -> TokenStream {
        let arms = BTreeSet::from_iter(&table[..=usize::from(u8::MAX)]).into_iter().map(|&target| {
            let (units, jump) =
                (pattern(&ranges_of(|unit| table[usize::from(unit)] == target)), self.jump(step, target));
            quote!(Some(#units) => { #jump })
        });
        let (arms, at_end) = (Vec::from_iter(arms), self.jump(step, table[END]));
        quote!(match text.get(at) { #(#arms)* None => { #at_end } })
    }

    fn step(&mut self, step: Step) -> TokenStream {
        let program = self.program;
        match program.instructions[step as usize] {
            Instruction::Letter(letter) => Self::letters(&[letter]),
            Instruction::Text { start, end } => {
                let letters = &program.letters[start as usize..end as usize];
                match letters.iter().any(|letter| letter.mask != 0) {
                    true => letters.chunks(MOST_FOLDED_LETTERS).map(Self::letters).collect(),
                    false => Self::letters(letters),
                }
            }
            Instruction::Class(class) | Instruction::Character { class, backward: false, .. } => {
                let test = self.member(class);
                quote!(if !regex::sees(text, at, |unit| #test) { break 'failed; } at += 1;)
            }
            Instruction::Character { class, backward: true, .. } => {
                let test = self.member(class);
                quote!(at = at.wrapping_sub(1); if !regex::sees(text, at, |unit| #test) { break 'failed; })
            }
            Instruction::Peek { class, behind, negated } => {
                let (test, place) =
                    (self.member(class), if behind { quote!(at.wrapping_sub(1)) } else { quote!(at) });
                quote!(if regex::sees(text, #place, |unit| #test) == #negated { break 'failed; })
            }
            Instruction::Run { class, min, max, gives_back } => self.run(step, class, (min, max), gives_back),
            Instruction::GiveBack(guard) => {
                let (test, again) = (self.admitted(guard), self.defer(step, quote!(bound)));
                let back = move_to(quote!(regex::give_back(text, at, bound, |unit| #test)));
                quote!(#back if at > bound { #again })
            }
            Instruction::Lazy { max } => {
                let (max, skip) = (limit(max), self.jump(step, step + 2));
                quote!(bound = at + regex::window(text, at, #max).len(); #skip)
            }
            Instruction::TakeMore(class) => {
                let test = self.member(class);
                quote!(if at >= bound || !regex::sees(text, at, |unit| #test) { break 'failed; } at += 1;)
            }
            Instruction::Creep { class, guard } => {
                let (test, admits, more) =
                    (self.member(class), self.admits(guard), self.defer(step - 1, quote!(bound)));
                let onward = move_to(quote!(regex::creep(text, at, bound, |unit| #test, |at| #admits)));
                quote!(#onward #more)
            }
            Instruction::Fork { steps, guards } => self.fork(step, steps, guards),
            Instruction::Switch(switch) => self.switch(step, &program.switches[switch as usize]),
            Instruction::Jump(target) => self.jump(step, target),
            Instruction::Save { register, undone } => {
                let register = number(register);
                if undone {
                    quote!(machine.save(#register, at)?;)
                } else {
                    quote!(machine.overwrite(#register, at);)
                }
            }
            Instruction::Clear { start, end } => {
                let [start, end] = [start, end].map(number);
                quote!(machine.clear(#start, #end)?;)
            }
            Instruction::RequireProgress(register) => {
                let register = number(register);
                require(quote!(machine.has_moved(#register, at)))
            }
            Instruction::Count(counter) => {
                let counter = number(counter);
                quote!(machine.count(#counter)?;)
            }
            Instruction::JumpIfFewer { counter, turns, step: target } => {
                let (counter, turns, jump) = (number(counter), limit(turns), self.jump(step, target));
                quote!(if machine.turns(#counter) < #turns { #jump })
            }
            Instruction::Assert(assertion) => {
                let assertion = format_ident!("{assertion:?}");
                require(quote!(regex::holds(regex::Assertion::#assertion, text, at)))
            }
            Instruction::BackReference { group, ignore_case, backward, .. } => {
                let (group, cases) = (number(group), ignore_case.map(|cases| format_ident!("{cases:?}")));
                let cases = cases.map_or(quote!(None), |cases| quote!(Some(regex::Cases::#cases)));
                move_to(quote!(machine.back_reference(text, at, #group, #cases, #backward, false)))
            }
            Instruction::Mark(register) => {
                let register = number(register);
                quote!(machine.mark(#register, at);)
            }
            Instruction::Commit(register) => {
                let register = number(register);
                quote!(at = machine.commit(#register)?;)
            }
            Instruction::Reject(register) => {
                let register = number(register);
                quote!(machine.reject(#register); break 'failed;)
            }
            Instruction::Fail => quote!(break 'failed;),
            Instruction::Accept => quote!(return Some(at);),
        }
    }
}
