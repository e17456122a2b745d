//! Pins what each pass does to the IR.

use jsmelt_compiler::{Input, Options, Specialize, print_ir};
use jsmelt_ir::Source;

fn listing(text: &str) -> String {
    let input = Input { source: Source::new("case.js", text), options: Default::default() };
    let ir = print_ir(&input, &Options { specialize: Specialize::Nothing, ..Options::default() }).unwrap();
    format!("{text}\n\n{}", ir.split("\n\n").find(|part| part.starts_with("function f1")).unwrap())
}

macro_rules! snapshots {
    ($($name:ident: $text:literal,)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(listing($text));
        }
    )*};
}

snapshots! {
    unrelated_uses_get_their_own_locals: "f(function (c) { var a = 1, b; f(a); a = 'x'; if (c) b = a; return b })",
    trivial_conversions_go: "f(function (a, o) { var n = a | 0; o[n]++; return +n })",
    strings_are_joined_in_one_step: "f(function (a, b) { return `<${a}>` + b + '!' })",
    small_data_is_expanded: "f(function () { return [1, 2, 3, 4, 5, 6, 7, 8, 9] })",
    arguments_are_made_late: "f(function () { return g.apply(this, arguments) })",
    a_lone_constant_is_copied: "f(function (a) { return () => a })",
    a_changing_variable_is_shared: "f(function (a, b) { g(() => a++ + b); return b })",
}
