//! Pins the IR of the constructs whose shape decides the speed of emitted code.

use jsmelt_front::{InputType, Options, lower};
use jsmelt_ir::{Source, verify};

fn listing(input_type: InputType, text: &str) -> String {
    let unit =
        lower(&Source::new("case.js", text), &Options { input_type, ..Options::default() }).unwrap().unit;
    verify(&unit).unwrap();
    format!("{text}\n\n{unit}")
}

macro_rules! snapshots {
    ($($name:ident: $input_type:ident $text:literal,)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(listing(InputType::$input_type, $text));
        }
    )*};
}

snapshots! {
    globals: Script "var a = NaN; let b; function f() {} a = typeof c",
    only_captured_variables_take_slots: Script "(function (a, b) { let c = a + b; return () => c })",
    dead_zone_checks_only_where_needed: Script "(function () { f(); let a = 1, b = a; function f() { a } })",
    copies_only_before_an_assignment: Script "(function (a, b) { return [a + b, b + (b = 1), a] })",
    conditions_are_branches: Script "(function (a, b) { if (a && !b) f(); else if (b == null) g(); else h() })",
    integer_switch: Script "(function (a) { switch (a) { case 1: f(); case 2: break; case -3: return; default: g() } })",
    loop_variables_are_fresh: Script "for (let i = 0; i < 3; i++) f(() => i)",
    constant_literal_is_data: Script "f([1, 2, 3, { a: 'x', b: [true, null, -1] }, 4, 5])",
    arguments_alias_only_if_observable: Script "(function (a) { a + arguments[0] }, function (a) { a = arguments })",
    finally_routes_jumps: Script "(function () { for (;;) try { if (a) break; return 1 } finally { f() } })",
    generator_saves_live_locals: Script "(function* (a) { let b = f(), c = g(b); return c + (yield a) })",
    module_cells: Module "import { a } from './a.js'; export let b = a; let c = b",
}
