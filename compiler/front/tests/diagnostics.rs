//! What the front end says about source that it cannot take.

use jsmelt_front::{
    DiagnosticKind, Dialect, Entered, InputType, Options, detect_input_type, lower, lower_entered,
    lower_function,
};
use jsmelt_ir::Source;

fn rendered(text: &str) -> String {
    let source = Source::new("bad.js", text);
    lower(&source, &Options::default()).unwrap_err()[0].render(&source, false)
}

#[test]
fn syntax_error_shows_its_place() {
    let expected = "SyntaxError: Identifier `é` has already been declared\n --> bad.js:2:11\n  |\n\
                    2 | \t'ü'; let é;\n  | \t         ^\n";
    assert_eq!(rendered("let é;\n\t'ü'; let é;"), expected);
}

#[test]
fn unsupported_syntax_is_named() {
    assert!(
        rendered("import.defer('a')")
            .starts_with("error: import phases are not supported yet\n --> bad.js:1:1")
    );
}

#[test]
fn long_lines_are_cut() {
    let text = rendered(&format!("{0} ) {0}", "a;".repeat(5000)));
    assert!(text.contains("bad.js:1:10002") && text.len() < 500, "{text}");
}

#[test]
fn deep_nesting_is_an_error() {
    for (open, close) in
        [("(", ")"), ("[", "]"), ("{", "}"), ("!", ""), ("a=", ""), ("if(a)", ""), ("`${", "}`")]
    {
        for depth in [5_000, 1_000_000] {
            let text = format!("{}1{}", open.repeat(depth), close.repeat(depth));
            let errors = lower(&Source::new("deep.js", &text), &Options::default()).unwrap_err();
            assert_eq!(errors[0].kind, DiagnosticKind::Unsupported, "{open} {depth}");
        }
    }
}

#[test]
fn deep_regular_expression_is_an_error() {
    let text = format!("/{}{}/", "(".repeat(1_000_000), ")".repeat(1_000_000));
    assert!(rendered(&text).starts_with("error: this code is nested too deeply"));
}

#[test]
fn long_chains_are_not_nesting() {
    for link in ["a + ", "a && ", "a ? b : ", "if (a) b; else "] {
        let text = format!("{}1", link.repeat(10_000));
        assert!(lower(&Source::new("long.js", &text), &Options::default()).is_ok(), "{link}");
    }
}

#[test]
fn function_parts_cannot_close_each_other() {
    assert!(lower_function("function", "a, b = 1 // note", "return a").is_ok());
    assert!(lower_function("function", "/*", "*/) {").is_err());
    assert!(lower_function("function", "", "} function other() {").is_err());
}

#[test]
fn input_type_follows_extension_then_syntax() {
    let detect = |path: &str, text| detect_input_type(path, &Source::new(path, text));
    assert_eq!(detect("absent.mjs", "1"), InputType::Module);
    assert_eq!(detect("absent.js", "export default 1"), InputType::Module);
    assert_eq!(detect("absent.js", "await f()"), InputType::Module);
    assert_eq!(detect("absent.js", "import('./a.js'); return"), InputType::CommonJs);
}

#[test]
fn only_computed_source_needs_the_interpreter() {
    let needs =
        |text| lower(&Source::new("a.js", text), &Options::default()).unwrap().evaluates_source.is_some();
    for text in
        ["eval('1' + '2')", "(0, eval)('this')", "Function('return this')()", "new Function('a', '(')"]
    {
        assert!(!needs(text), "{text}");
    }
    for text in [
        "eval(a)",
        "a = eval",
        "{ let Function = root.Function; Function(a) }",
        "globalThis.eval(a)",
        "new Function(a)",
        "Function.apply(null, a)",
        "eval('eval(a)')",
    ] {
        assert!(needs(text), "{text}");
    }
}

#[test]
fn repl_input_is_complete_incomplete_or_invalid() {
    let judge = |text| match lower_entered("repl", text, Dialect::Js) {
        Entered::Script { awaits, .. } => {
            if awaits {
                "awaits"
            } else {
                "script"
            }
        }
        Entered::Incomplete => "incomplete",
        Entered::Invalid(..) => "invalid",
    };
    let cases = [
        ("script", &["1 + 1", "{ a: 1, b: 2 }", "{ let a }", "async () => await 1", ""][..]),
        ("awaits", &["await 1", "const a = await f()", "for await (a of b);"]),
        ("incomplete", &["1 +", "function f() {", "[1,\n2", "`a", "`a${1}b", "/* a", "await f(", "if (a)"]),
        ("invalid", &["1 + )", "'a", "/a", "let let", "}"]),
    ];
    for (verdict, texts) in cases {
        texts.iter().for_each(|text| assert_eq!(judge(text), verdict, "{text}"));
    }
}
