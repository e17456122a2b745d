//! Pins what each of the optimiser's passes does to the graph of a function called `work`.

use jsmelt_compiler::{Input, Options, Specialize, compile_program, print_ir, print_passes};
use jsmelt_ir::Source;

fn compile<T>(text: &str, print: fn(&Input, &Options) -> Result<String, T>) -> String {
    let input = Input { source: Source::new("case.js", text), options: Default::default() };
    let options = Options { specialize: Specialize::Everything { failure_seed: None }, ..Options::default() };
    print(&input, &options).ok().unwrap()
}

/// The graph before and after the first run of a pass, which must change it.
fn before_and_after(pass: &str, text: &str) -> String {
    let listing = compile(text, print_passes);
    let graphs = listing.split("\nafter ").filter_map(|part| part.split_once(": function work"));
    let graphs = Vec::from_iter(graphs);
    let position = graphs.iter().position(|(name, _)| *name == pass).unwrap();
    let (before, after) = (graphs[position - 1].1, graphs[position].1);
    assert_ne!(before, after);
    format!("{text}\n\nbefore{before}\nafter{after}")
}

macro_rules! snapshots {
    ($($name:ident: $pass:literal, $text:literal,)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(before_and_after($pass, $text));
        }
    )*};
}

snapshots! {
    a_small_callee_is_inlined: "inline", "function work(n) { return twice(n) } function twice(n) { return n + n } work(1)",
    each_candidate_gets_a_test: "inline", "function work(f) { return f() } work(() => 1); work(() => 2)",
    a_getter_is_inlined: "inline", "class P { get one() { return 1 } } function work(p) { return p.one } work(new P)",
    constructors_are_inlined_along_super: "inline", "class A { constructor(x) { this.x = x } } class B extends A { constructor() { super(1) } } function work() { return new B } work()",
    a_way_that_only_fails_becomes_a_guard: "simplify", "function work(n) { const c = 1; if (n) c = 2; return n } work(0)",
    fields_become_phis: "escape", "function work(a) { var p = { x: 1, y: 2 }; if (a) p.x = a; return p.x } work(1)",
    an_object_is_made_whole_where_it_escapes: "escape", "function P(x) { this.x = x; this.y = 0 } function work(x) { return new P(x) } work(1)",
    results_of_one_form_are_merged: "escape", "function work(a) { return (a ? [a, 1] : [0, 2])[1] } work(1)",
    a_pattern_needs_no_array: "escape", "function pair(a) { return [a, 2] } function work(a) { const [x, y] = pair(a); return y } work(1)",
    a_closure_and_its_scope_go: "escape", "function work(a) { let n = a; const bump = () => n++; bump(); return n } work(1)",
    numbers_are_unboxed: "speculate", "function work(a, b) { return (a * b + 1) & 255 } work(1, 2)",
    an_index_is_an_integer: "speculate", "function work(a, i) { return a[i + 1] } work([1], unknown)",
    a_variable_that_is_set_once_is_a_constant: "speculate", "var MASK = 1 | 4; function work(n) { return n & MASK } work(7)",
    loads_and_guards_are_not_repeated: "value_numbering", "function P() { this.x = 0.5; this.y = 1 } function work(p) { p.y = p.x * p.x; return p.y } work(new P)",
    a_counter_is_unboxed: "representation", "function work(i) { while (i < 9) i++; return i } work(0)",
    a_loop_is_tested_before_it: "rotate", "function work(p, n) { var sum = 0.5; while (n-- > 0) sum += p.x; return sum } work({ x: 0.5 }, 9)",
    invariants_leave_the_loop: "hoist", "function work(a) { for (var i = 0; i < 9; i++) a[i] = Math.sqrt(i) } work(new Float64Array(9))",
    a_bounded_counter_cannot_overflow: "ranges", "function work(n) { var x = 0; for (var i = 0; i < n; i++) x ^= i; return x } work(9)",
    a_field_that_was_read_is_there: "bounds", "function P() { this.x = 0.5 } function work(p) { p.x += 1 } work(new P)",
    a_tested_index_is_in_bounds: "bounds", "function work(a) { for (var i = 0; i < a.length; i++) a[i] = i } for (;;) for (;;) work(new Uint8Array(9))",
    guards_share_a_state_until_an_effect: "exits", "function work(a, b) { a.x = b.x + b.y; return b.z } work({ x: 1 }, { x: 1, y: 2, z: 3 })",
    constant_lookups_share_a_guard: "paths", "function work(n) { return Math.sqrt(n) + Math.abs(n) } work(0.5)",
    a_load_joins_its_guard: "fuse", "function work(a) { return a[0] * 0.5 } work([1.5])",
}

/// The graph of `work` when the passes are done.
fn optimized(text: &str) -> String {
    let listing = compile(text, print_passes);
    let mut graphs = listing.split("\nafter ").filter_map(|part| part.strip_prefix("fuse: function work"));
    graphs.next().unwrap().to_owned()
}

#[test]
fn the_results_of_a_scripted_iterator_are_not_made() {
    let graph = optimized(
        "class Count { [Symbol.iterator]() { let n = 0; return { next: () => n < 9 ? { value: n++, done: false } : { value: 0, done: true } } } }
         function work(all) { let sum = 0; for (const n of all) sum += n; return sum } work(new Count)",
    );
    assert!(graph.contains("IteratorScriptedNext") && !graph.contains("done"), "{graph}");
}

#[test]
fn a_typed_array_needs_no_iterator() {
    let graph = optimized(
        "function work(all) { let sum = 0; for (const n of all) sum ^= n; return sum } work(new Uint8Array(9))",
    );
    assert!(graph.contains("load_whole") && !graph.contains("IteratorStep"), "{graph}");
}

#[test]
fn a_polyfill_is_not_the_only_callee() {
    let with =
        |choice| optimized(&format!("var test = {choice}; function work(n) {{ return test(n) }} work(1)"));
    assert!(with("Number.isInteger || (n => n > 0)").contains("Call"));
    assert!(!with("n => n > 0").contains("Call"));
}

#[test]
fn a_graph_becomes_structured_code() {
    let text = "function work(a) { try { for (var i = 0; i < 3; i++) if (a[i]) return f(i) } catch { return i } } work([0])";
    let listing = compile(text, print_ir);
    insta::assert_snapshot!(
        listing.split("\n\n").find(|part| part.starts_with("specialised function work")).unwrap()
    );
}

#[test]
fn a_huge_program_has_only_its_hottest_functions_optimised() {
    let body = "a = a + 1 | 0;".repeat(100);
    let functions = String::from_iter((0..800).map(|n| format!("function f{n}(a) {{ {body} return a }}\n")));
    let calls = String::from_iter((0..800).map(|n| format!("f{n}(i);")));
    let text =
        format!("{functions} for (var i = 0; i < 9; i++) {{ {calls} for (var j = 0; j < 9; j++) f799(j) }}");
    let input = Input { source: Source::new("case.js", text.as_str()), options: Default::default() };
    let explanation = compile_program(&[input], &Options::default()).unwrap().explanation;
    assert!(explanation.contains(": f799: specialised"));
    assert!((1..100).contains(&explanation.matches("the program is too large").count()));
}

#[test]
fn an_index_keeps_its_bounds_check_unless_it_is_proved() {
    let is_unchecked = |body: &str| {
        let text = format!(
            "function work(a, b) {{ {body} }} for (;;) for (;;) work(new Uint8Array(9), new Uint8Array(3))"
        );
        optimized(&text).contains("unbounded")
    };
    assert!(is_unchecked("for (var i = 0; i < a.length; i++) a[i] = 1"));
    assert!(!is_unchecked("for (var i = 0; i < b.length; i++) a[i] = 1"));
    assert!(!is_unchecked("for (var i = 0; i <= a.length; i++) a[i] = 1"));
    assert!(!is_unchecked("for (var i = -1; i < a.length; i++) a[i] = 1"));
    assert!(!is_unchecked("for (var i = 0; i < a.length; i++) a[i + 1] = 1"));
    assert!(!is_unchecked("for (var i = 0; i < a.length; i++) { unknown(); a[i] = 1 }"));
}

#[test]
fn nothing_is_guarded_before_a_loop_that_a_generator_resumes_in() {
    let listing =
        compile("function* work(n) { for (let k = 0; k < n; k++) yield k } [...work(3)]", print_passes);
    let graphs = |pass: &str| {
        let start = format!("{pass}: function work");
        Vec::from_iter(listing.split("\nafter ").filter_map(|part| part.strip_prefix(&start)))
    };
    let before: Vec<_> = graphs("value_numbering").into_iter().skip(1).step_by(3).collect();
    assert_eq!((before.len(), graphs("hoist")), (2, before));
}
