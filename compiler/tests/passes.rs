//! Pins what each pass does to the IR.

use jsmelt_compiler::{Input, Options, Specialize, print_ir};
use jsmelt_ir::Source;

fn listing(specialize: Specialize, text: &str) -> String {
    let input = Input { source: Source::new("case.js", text), options: Default::default() };
    let ir = print_ir(&input, &Options { specialize, ..Options::default() }).unwrap();
    let wanted =
        |part: &&str| part.starts_with("function f1") || part.starts_with("specialised function work");
    format!("{text}\n\n{}", ir.split("\n\n").filter(wanted).last().unwrap())
}

macro_rules! snapshots {
    ($($name:ident: $specialize:expr, $text:literal,)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(listing($specialize, $text));
        }
    )*};
}

const ALL: Specialize = Specialize::Everything { failure_seed: None };

snapshots! {
    unrelated_uses_get_their_own_locals: Specialize::Nothing, "f(function (c) { var a = 1, b; f(a); a = 'x'; if (c) b = a; return b })",
    trivial_conversions_go: Specialize::Nothing, "f(function (a, o) { var n = a | 0; o[n]++; return +n })",
    small_data_is_expanded: Specialize::Nothing, "f(function () { return [1, 2, 3, 4, 5, 6, 7, 8, 9] })",
    arguments_are_made_late: Specialize::Nothing, "f(function () { return g.apply(this, arguments) })",
    a_lone_constant_is_copied: Specialize::Nothing, "f(function (a) { return () => a })",
    a_changing_variable_is_shared: Specialize::Nothing, "f(function (a, b) { g(() => a++ + b); return b })",
    numbers_are_unboxed: ALL, "function work(a, b) { return (a * b + 1) & 255 } work(1, 2)",
    properties_share_a_guard: ALL, "function work(p) { return p.x * p.y + p.x } work({ x: 0.5, y: 2 })",
    small_callees_are_inlined: ALL, "function work(n) { return twice(n) } function twice(n) { return n + n } work(1)",
    shapes_tell_methods_apart: ALL, "function P() {} P.prototype.one = function () { return 1 }; function work(p) { return p.one() } work(new P)",
    accessors_are_inlined: ALL, "class P { get one() { return 1 } } function work(p) { return p.one } work(new P)",
    derived_objects_stay_virtual: ALL, "class A { constructor(x) { this.x = x } } class B extends A {} function work(n) { return new B(n).x } work(1)",
    objects_stay_virtual: ALL, "function work(a) { var p = { x: a, y: 2 }; p.x++; return p.x + p.y } work(1)",
    callbacks_become_loops: ALL, "function work(a) { return a.some(function (n) { return n < 0 }) } work([1, 2])",
    invariants_leave_the_loop: ALL, "function work(a) { for (var i = 0; i < a.length; i++) a[i] = Math.sqrt(i) } work(new Float64Array(9))",
}
