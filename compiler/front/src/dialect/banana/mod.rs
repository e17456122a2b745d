//! Banana Script: its own lexer, parser and lowering.
//!
//! Its `null` is the heap's `undefined`, which missing members, arguments and results already are.
//! Its strings are Latin-1 strings of UTF-8 bytes. So after a check of their operands' types, most
//! operators are JavaScript's own, with their fast paths.

mod expression;
mod lexer;
mod ops;
mod parser;
mod statement;
mod syntax;
mod variables;

use jsmelt_ir::{Function, FunctionId, Label, Op, Operand, Source, Span, Text, UnaryOp, Unit};
use variables::Variables;

use super::builder::{Builder, Lowering};
use crate::{Diagnostic, Options, with_large_stack};

/// A function that is being lowered.
struct Frame<'a> {
    code: Builder,
    variables: Variables<'a>,
    loops: Vec<Jumps>,
}

/// Where `break` and `continue` go.
#[derive(Clone, Copy)]
struct Jumps {
    exit: Label,
    next: Label,
}

struct Lowerer<'a> {
    frames: Vec<Frame<'a>>,
    functions: Vec<Function>,
    /// The outermost variables of a `js!` block, in slot order. They are shared as globals are, but
    /// end with the block.
    block_variables: Option<Vec<&'a str>>,
    /// Whether a top-level `return` ends the program, and does not just give a result.
    is_program: bool,
}

pub fn lower(source: &Source, options: &Options) -> Result<Unit, Vec<Diagnostic>> {
    with_large_stack(|| {
        let script = parser::parse(&source.text, options.completion_value).map_err(|error| vec![error])?;
        let is_program = options.block_parameters.is_none() && !options.is_interactive;
        let mut lowerer =
            Lowerer { frames: Vec::new(), functions: Vec::new(), block_variables: None, is_program };
        lowerer.open_frame(Builder::new("", 0, Span { start: 0, end: source.text.len() as u32 }));
        lowerer.code().run(ops::INSTALL, []);
        if let Some(parameters) = &options.block_parameters {
            lowerer.share_block_variables(parameters, &script);
        }
        script.iter().for_each(|statement| lowerer.statement(statement));
        let entry = lowerer.close_frame().0;
        Ok(Unit { source: source.clone(), functions: lowerer.functions, entry })
    })
}

impl Lowering for Lowerer<'_> {
    fn code(&mut self) -> &mut Builder {
        &mut self.frame().code
    }
}

impl<'a> Lowerer<'a> {
    fn frame(&mut self) -> &mut Frame<'a> {
        self.frames.last_mut().expect("code is always inside a frame")
    }

    fn open_frame(&mut self, code: Builder) {
        self.frames.push(Frame { code, variables: Variables::default(), loops: Vec::new() });
    }

    fn close_frame(&mut self) -> (FunctionId, Variables<'a>) {
        let frame = self.frames.pop().expect("frames open and close in pairs");
        self.functions.push(frame.code.finish());
        (FunctionId(self.functions.len() as u32 - 1), frame.variables)
    }

    fn function(&mut self, function: &'a syntax::Function<'a>) -> Operand {
        let own_name = function.name.filter(|_| !self.is_outermost());
        self.open_frame(Builder::new(
            function.name.unwrap_or_default(),
            function.parameters.len(),
            function.span,
        ));
        let copies = self.code().value(Op::CapturedScope);
        self.frame().variables = Variables::of_function(copies, own_name);
        self.scope(&function.body, |this| {
            for (name, default) in &function.parameters {
                let parameter = this.code().parameter(name.text);
                if let Some(default) = default {
                    let is_null = this.code().unary(UnaryOp::IsNullish, &parameter.into());
                    this.when(is_null, |this| {
                        let value = this.expression(default).operand;
                        this.code().copy(parameter, value);
                    });
                }
                this.declare_in_place(*name, parameter);
            }
            if let Some(name) = function.rest {
                let rest = this.code().value(Op::RestArguments(function.parameters.len() as u32));
                this.declare(name, rest);
            }
            function.body.iter().for_each(|statement| this.statement(statement));
        });
        let (id, variables) = self.close_frame();
        self.closure(id, &variables)
    }
}

/// Bytes as the runtime holds them: one to a code unit.
fn bytes(text: impl AsRef<[u8]>) -> Text {
    text.as_ref().iter().copied().map(u16::from).collect::<Vec<_>>().into()
}

fn byte_string(text: impl AsRef<[u8]>) -> Operand {
    jsmelt_ir::Constant::String(bytes(text)).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROGRAM: &str = r#"
        let a = [1, 2.5e3, ...b], o = {k: "é\u00e9\n", "s": null};
        function f(x, y = x + 1, ...z) { if (x < y && !z?.n) let q = 1; else delete q; return x ? f : -y ** 2; }
        for (let k in o) { try { o[k] += k::f(); continue; } catch (e) { throw function () { return e; }; } }
        for (let i = 0; i <= 3; i++) do { a[i] = format("${i}", typeof dump()); break; } while (false); /* c */
    "#;

    #[test]
    fn mutated_programs_lower_or_are_refused_without_a_panic() {
        let mut state = 0x9e37_79b9_7f4a_7c15_u64;
        let mut below = |bound: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as usize % bound
        };
        let (mut accepted, mut refused) = (0, 0);
        with_large_stack(|| {
            for round in 0..4000 {
                let mut letters: Vec<char> = PROGRAM.chars().collect();
                for _ in 0..=below(2) {
                    let (from, to) = (below(letters.len()), below(letters.len()));
                    let piece = from..(from + 1 + below(8)).min(letters.len());
                    match below(8) {
                        0 => letters.truncate(to + 10),
                        1..4 => drop(letters.drain(piece)),
                        _ => drop(letters.splice(to..to, letters[piece].to_vec()).count()),
                    }
                }
                let source = Source::new("mutant.js", &letters.into_iter().collect::<String>());
                let is_block = round % 2 == 0;
                let block_parameters = is_block.then(|| vec!["b".to_string()]);
                match lower(
                    &source,
                    &Options { completion_value: is_block, block_parameters, ..Options::default() },
                ) {
                    Ok(unit) => {
                        accepted += usize::from(jsmelt_ir::verify(&unit).map(|()| true).expect(&source.text))
                    }
                    Err(errors) => {
                        refused += usize::from(errors[0].render(&source, false).contains("mutant.js:"))
                    }
                }
            }
        });
        assert!(accepted > 100 && accepted + refused == 4000, "{accepted} accepted, {refused} refused");
    }

    #[test]
    fn deep_nesting_is_refused() {
        for text in ["(".repeat(100_000), "{".repeat(100_000), format!("x = 1{};", "+1".repeat(100_000))] {
            let errors = lower(&Source::new("deep.js", &text), &Options::default()).unwrap_err();
            assert_eq!(errors[0].message, crate::nesting::TOO_DEEP);
        }
    }
}
