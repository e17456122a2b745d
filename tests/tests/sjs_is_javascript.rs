//! Generated sjs programs print the same as sjs and as strict JavaScript.

use std::time::Duration;

use jsmelt_cli::Profile;
use jsmelt_compiler::{Options, compile_program};
use jsmelt_front::{Dialect, InputType};
use jsmelt_tests::batch::Batch;
use jsmelt_tests::process::{self, End};
use jsmelt_tests::{builder, input, render};

const PROGRAMS: u64 = 24;

/// In a form, `E` stands for an expression, `V` for a variable and `B` for a block.
#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "(E + E)", "(E - E)", "(E * E)", "(E / E)", "((E) ** 2)", "(E == E)", "(E != E)", "(E < E)", "(E >= E)",
    "(E && E)", "(E || E)", "(-(E))", "(!E)", "(typeof E)", "(++V)", "(--V)", "(V = E)", "(V += E)", "(V -= E)",
    "[E, E]", "({k: E}).k", "(E in box)", "box[E]", "(box.k = E)", "new Cell(E).held",
    "(function (a) { return E; })(E)",
];
#[rustfmt::skip]
const LEAVES: &[&str] = &[
    "V", "V", "V", "0", "1", "2.5", "1e21", "'k'", "\"7\"", "''", "null", "undefined", "true", "box", "(typeof this)",
];
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "console.log(E, E);", "V = E;", "if (E) B else if (E) B else B", "for (let i = 0; i < 2; ++i) B",
    "for (let b in box) B", "do { if (E) { break; } B } while (false);", "{ let c = 3; B }",
    "try { B throw E; } catch (a) B",
    // Only in strict code do these throw.
    "undeclared = E;", "'text'.field = E;",
];

struct Generator(u64);

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        choices[(self.0 >> 33) as usize % choices.len()]
    }

    fn expand(&mut self, form: &str, depth: u32) -> String {
        let mut fill = |letter| {
            let choices = match letter {
                'V' => &["a", "b", "c"],
                'E' if depth == 0 => LEAVES,
                'E' => EXPRESSIONS,
                'B' if depth == 0 => &STATEMENTS[..2],
                'B' => STATEMENTS,
                other => return other.to_string(),
            };
            let form = self.pick(choices);
            let text = self.expand(form, depth.saturating_sub(1));
            if letter == 'B' { format!("{{ {text} }}") } else { text }
        };
        form.chars().map(&mut fill).collect()
    }

    fn program(&mut self) -> String {
        let step = "try B catch (e) { console.log(e.name); } console.log(a, b, c);\n";
        let start =
            "let a = 1, b = '2', c = null, box = {k: 1, 7: 2}, Cell = function (x) { this.held = x; };\n";
        start.to_string() + &self.expand(&step.repeat(8), 3)
    }
}

#[test]
fn generated_programs_print_the_same() {
    let mut batch = Batch::default();
    let mut add = |text: &str, dialect| {
        let mut input = input("generated.js", text, InputType::Script);
        input.options.dialect = dialect;
        batch.add(
            compile_program(&[input], &Options::default())
                .unwrap_or_else(|errors| panic!("{}", render(&errors))),
        )
    };
    let programs: Vec<_> = (0..PROGRAMS).map(|seed| Generator(seed).program()).collect();
    let pairs: Vec<_> = programs
        .iter()
        .map(|text| [add(text, Dialect::Sjs), add(&format!("'use strict';{text}"), Dialect::Js)])
        .collect();
    let built = batch.build(&builder().unwrap(), "generated sjs", Profile::Debug).unwrap();

    let mut strict_errors = 0;
    for (text, pair) in programs.iter().zip(pairs) {
        let [sjs, js] = pair.map(|member| {
            process::run(&mut built.command(member).unwrap(), Duration::from_secs(60)).unwrap()
        });
        assert_eq!((&sjs.end, &sjs.stdout), (&End::Status(0), &js.stdout), "{text}\n{}", sjs.stderr);
        strict_errors += sjs.stdout.matches("ReferenceError").count();
    }
    assert!(strict_errors > 0, "no program told strict mode from sloppy");
}
