//! Generated sjs programs print the same as sjs and as strict JavaScript.

use std::time::Duration;

use jsmelt_cli::Profile;
use jsmelt_compiler::{Options, compile_program};
use jsmelt_front::{Dialect, InputType};
use jsmelt_tests::batch::Batch;
use jsmelt_tests::grammar::{Grammar, Rule};
use jsmelt_tests::process::{self, End};
use jsmelt_tests::{builder, input, render};

const PROGRAMS: u64 = 24;

#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "(<E> + <E>)", "(<E> - <E>)", "(<E> * <E>)", "(<E> / <E>)", "((<E>) ** 2)", "(<E> == <E>)", "(<E> != <E>)", "(<E> < <E>)", "(<E> >= <E>)",
    "(<E> && <E>)", "(<E> || <E>)", "(-(<E>))", "(!<E>)", "(typeof <E>)", "(++<V>)", "(--<V>)", "(<V> = <E>)", "(<V> += <E>)", "(<V> -= <E>)",
    "[<E>, <E>]", "({k: <E>}).k", "(<E> in box)", "box[<E>]", "(box.k = <E>)", "new Cell(<E>).held",
    "(function (a) { return <E>; })(<E>)",
];
#[rustfmt::skip]
const LEAVES: &[&str] = &[
    "<V>", "<V>", "<V>", "0", "1", "2.5", "1e21", "'k'", "\"7\"", "''", "null", "undefined", "true", "box", "(typeof this)",
];
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "console.log(<E>, <E>);", "<V> = <E>;", "if (<E>) { <S> } else if (<E>) { <S> } else { <S> }", "for (let i = 0; i < 2; ++i) { <S> }",
    "for (let b in box) { <S> }", "do { if (<E>) { break; } { <S> } } while (false);", "{ let c = 3; { <S> } }",
    "try { { <S> } throw <E>; } catch (a) { <S> }",
    // Only in strict code do these throw.
    "undeclared = <E>;", "'text'.field = <E>;",
];

const GRAMMAR: Grammar = Grammar(&[
    Rule { letter: 'V', leaves: &["a", "b", "c"], branches: &[] },
    Rule { letter: 'E', leaves: LEAVES, branches: EXPRESSIONS },
    Rule { letter: 'S', leaves: STATEMENTS.split_at(2).0, branches: STATEMENTS },
]);

fn program(seed: u64) -> String {
    let start = "let a = 1, b = '2', c = null, box = {k: 1, 7: 2}, Cell = function (x) { this.held = x; };\n";
    let form = "try { <S> } catch (e) { console.log(e.name); } console.log(a, b, c);\n";
    (0..8)
        .fold(start.to_string(), |text, step| format!("{text}{}", GRAMMAR.generate(form, 4, seed * 8 + step)))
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
    let programs: Vec<_> = (0..PROGRAMS).map(program).collect();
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
