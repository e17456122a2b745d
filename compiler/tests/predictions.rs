//! Pins what inference predicts, by what `--explain` lists and what the Rust calls.

use jsmelt_compiler::{Compiled, Input, Options, Specialize, compile_program};
use jsmelt_ir::Source;

fn compile(name: &str, text: &str, specialize: Specialize) -> Compiled {
    let mut source = Source::new(name, text);
    source.is_typescript = name.ends_with(".ts");
    let input = Input { source, options: Default::default() };
    compile_program(&[input], &Options { specialize, ..Options::default() }).unwrap()
}

fn layouts(text: &str) -> Vec<String> {
    let explanation = compile("case.js", text, Specialize::Nothing).explanation;
    explanation.lines().filter_map(|line| line.strip_prefix("layout ")).map(String::from).collect()
}

/// The Rust of the function `work`, with no white space.
fn work(name: &str, text: &str) -> String {
    let rust = compile(name, text, Specialize::Nothing).rust;
    let (_, function) = rust.split_once("pub fn work(").unwrap();
    function.split_once("pub static").unwrap().0.split_whitespace().collect()
}

const BASE: &str = "function Base(a) { this.a = a } Base.prototype.get = function () { return this.a };";

#[test]
fn each_spelling_of_inheritance_extends_the_base() {
    let constructor = "function Derived() { Base.call(this, 1); this.b = 2 }";
    let spellings = [
        "Derived.prototype = Object.create(Base.prototype);",
        "Derived.prototype = new Base();",
        "Object.setPrototypeOf(Derived.prototype, Base.prototype);",
        "Derived.prototype.__proto__ = Base.prototype;",
        "function link(d, b) { function T() {} T.prototype = b.prototype; d.prototype = new T() }
         function Other() { this.z = 1 } function Root() {} link(Other, Root); link(Derived, Base);",
    ];
    for spelling in spellings {
        let found = layouts(&format!(
            "{BASE} {constructor} {spelling} Derived.prototype.m = function () {{}}; new Derived()"
        ));
        assert!(found.contains(&"Derived extends Base: b".to_owned()), "{spelling}: {found:?}");
    }
}

#[test]
fn a_function_that_only_links_prototypes_gets_no_layout() {
    let link = "function link(d, b) { function T() { this.constructor = d } T.prototype = b.prototype; d.prototype = new T() }";
    let text = format!(
        "{BASE} {link} function Derived() {{ Base.call(this, 1); this.b = 2 }} link(Derived, Base); new Derived()"
    );
    assert_eq!(layouts(&text), ["Base: a", "Derived extends Base: b"]);
}

#[test]
fn a_computed_name_is_not_taken_for_an_index() {
    let text = "function Pair() { this.head = 1 } Pair.prototype.mark = function (tag) { this[tag + '!'] = 1 }; new Pair().mark('a')";
    assert_eq!(layouts(text), ["Pair: head"]);
}

#[test]
fn one_stray_among_many_does_not_spoil_a_prediction() {
    let heirs: String = (0..4).map(|n| format!("class H{n} extends A {{ f{n} }} work(new H{n});")).collect();
    let text = format!(
        "class A {{ x = 1 }} class Stray {{ y; x }} function work(it) {{ return it.x }} work(new Stray); {heirs}"
    );
    assert!(work("case.js", &text).contains("A::X"));
}

#[test]
fn a_built_in_is_not_taken_for_a_function_of_the_same_name() {
    let text = "class Big { max() { return 1 } replace() { return 2 } } use(new Big);
                function work(text) { return Math.max(1, 2) + text.replace('a', 'b') } for (;;) work(read())";
    let rust = work("case.js", text);
    assert!(!rust.contains("self::max(") && !rust.contains("self::replace("), "{rust}");
}

#[test]
fn a_method_that_nothing_names_is_not_hot() {
    let body = "{ for (var i = 0; i < 99; i++) for (var j = 0; j < 99; j++) this.n += j }";
    let text = format!(
        "class A {{ called() {body} passed() {body} visitLeaf() {body} unused() {body} }}
         const a = new A; a.called(); later(a.passed); later(a['visit' + kind])"
    );
    let explanation = compile("case.js", &text, Specialize::Hot).explanation;
    let is_hot = |name| explanation.contains(&format!("{name}: specialised"));
    assert_eq!(
        ["called", "passed", "visitLeaf", "unused"].map(is_hot),
        [true, true, true, false],
        "{explanation}"
    );
}

#[test]
fn a_class_lists_its_fields_in_the_order_of_their_making() {
    let text = "class A { #p = 1; q = 2; constructor() { this.r = 3 } later() { this.s = 4 } set t(v) {} }
                class B extends A { u; constructor() { super(); this.t = 5 } }";
    assert_eq!(layouts(text), ["A: #p, q, r, s", "B extends A: u"]);
}

#[test]
fn classes_that_share_a_constructor_get_a_layout_each() {
    let text = "function make() { return function () { this.init.apply(this, arguments) } }
                var P = make(), Q = make();
                P.prototype = { init: function () { this.x = 1 } }; Q.prototype = { init: function () { this.y = 1 } };
                new P(); new Q()";
    assert_eq!(layouts(text), ["P: x", "Q: y"]);
}

#[test]
fn literals_share_the_layout_of_their_common_start() {
    let text = "function f(c) { return c ? { type: c, left: c } : { type: c, name: c } } function work(n) { return n.type }
                for (;;) work(f())";
    assert_eq!(layouts(text).len(), 3);
    assert!(work("case.js", text).contains("WithType::TYPE"));
}

#[test]
fn what_a_built_in_makes_or_an_index_is_stored_in_gets_no_layout() {
    let text = "class E extends Error { constructor() { super(); this.code = 1 } }
                function List(n) { this.size = n; for (var i = 0; i < n; i++) this[i] = 0 } new E(); new List(3)";
    assert_eq!(layouts(text), [""; 0]);
}

#[test]
fn methods_accessors_and_constructors_are_called_directly() {
    let text = "class P { constructor(x) { this.x = x } norm() { return this.x } get twice() { return 2 } }
                function work(n) { const p = new P(n); return p.norm() + p.twice } for (;;) work(1)";
    let rust = work("case.js", text);
    for call in ["self::p(", "self::norm(", "self::get_twice("] {
        assert!(rust.contains(call), "{call} in {rust}");
    }
    assert!(!rust.contains("enter!"), "none of them needs a frame: {rust}");
}

#[test]
fn recursion_keeps_its_frames() {
    let rust = work("case.js", "function work(n) { return n && work(n - 1) } work(5)");
    assert!(rust.contains("cx.has_stack()") && rust.contains("enter!"), "{rust}");
}

#[test]
fn a_bundler_s_wrapper_hides_nothing() {
    let text = "var wrap = (make, module) => () => (module || make((module = { exports: {} }).exports, module), module.exports);
                var first = wrap((exports) => { exports.run = function one() {} });
                var second = wrap((exports) => { exports.run = function two() {} });
                var library = second(); first();
                function work() { return library.run() } for (;;) work()";
    let rust = work("case.js", text);
    assert!(rust.contains("self::two(") && !rust.contains("self::one("), "{rust}");
}

#[test]
fn an_annotation_names_the_class_of_an_unknown_argument() {
    let classes = "class A { x = 1 } class B { y = 1; x = 2 }";
    let with = |annotation| {
        work("case.ts", &format!("{classes} function work(b{annotation}) {{ return b.x }} use(work)"))
    };
    assert!(with(": B | null").contains("B::X"));
    assert!(!with("").contains("::X"));
}

#[test]
fn a_hot_site_with_no_prediction_says_why() {
    let text = "function A() { this.x = 1 } function B() { this.y = 1; this.x = 2 }
                function work(all) { for (var i = 0; i < 1e6; i++) for (var j = 0; j < 2; j++) all[j].x++ }
                work([new A(), new B()])";
    let explanation = compile("case.js", text, Specialize::Hot).explanation;
    assert!(
        explanation.contains("line 2: .x is not predicted: the layouts that get here are not related"),
        "{explanation}"
    );
}
