//! The subcommands and their options.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{Project, outcome};

#[test]
fn a_built_program_runs_without_its_source_or_any_tool() {
    let project = Project::with(&[("app.js", "console.log(6 * 7)")]);
    project.jsmelt("build app.js").prints("");
    project.jsmelt("build --debug app.js -o quick").prints("");
    fs::remove_file(project.path("app.js")).unwrap();
    project.execute("app").prints("42\n");
    project.execute("quick").prints("42\n");
}

#[test]
fn awkward_file_names_are_only_names() {
    let name = "9 café \"*/\u{202e}\n.JS".replace('/', "");
    let project = Project::with(&[(&name, "console.log('fine')")]);
    outcome(project.command("run").arg(name)).prints("fine\n");
}

#[test]
fn run_leaves_what_follows_the_file_to_the_script() {
    let project = Project::with(&[("app.js", "print(argc, argv[1], argv[2]); return 3;")]);
    let result = project.jsmelt("run --dialect banana app.js --help -x");
    assert_eq!((result.status, &*result.stdout), (Some(3), "3 --help -x\n"), "{}", result.stderr);
}

#[test]
fn an_edit_is_never_answered_from_the_cache() {
    let project = Project::with(&[]);
    for word in ["one", "two", "one"] {
        fs::write(project.path("app.js"), format!("console.log('{word}')")).unwrap();
        project.jsmelt("run app.js").prints(&format!("{word}\n"));
    }
}

#[test]
fn preloads_run_first_and_in_order() {
    let project = Project::with(&[
        ("a.js", "var seen = 'a'"),
        ("b.js", "let last = seen + 'b'"),
        ("app.js", "print(last)"),
    ]);
    project.jsmelt("run --preload a.js --preload b.js --input-type script app.js").prints("ab\n");
}

#[test]
fn the_input_type_follows_node_unless_it_is_given() {
    let script = "var x; console.log(this === undefined, 'x' in globalThis)";
    let project = Project::with(&[("app.js", script), ("app.mjs", script)]);
    project.jsmelt("run app.js").prints("false false\n");
    project.jsmelt("run app.mjs").prints("true false\n");
    project.jsmelt("run --input-type script app.js").prints("false true\n");
}

#[test]
fn an_unlinked_built_in_names_the_flag_that_links_it() {
    let script = "var name = ['Reg', 'Exp'].join(''); console.log(typeof Reflect.get(globalThis, name))";
    Project::with(&[("app.js", script)]).jsmelt("run app.js").fails(1, &["--link all"]);
}

#[test]
fn a_syntax_error_shows_its_place_and_spares_the_old_output() {
    let project = Project::with(&[("app.js", "let a = 1;\nlet b = (;\n"), ("app", "old")]);
    for command in ["check", "build", "run", "emit"] {
        let result = project.jsmelt(&format!("{command} app.js"));
        result.fails(1, &["SyntaxError", "app.js:2:10", "let b = (;"]);
        assert!(result.stdout.is_empty() && !result.stderr.contains('\x1b'));
    }
    assert_eq!(project.read("app"), "old");
}

#[test]
fn an_uncaught_exception_shows_the_call_chain() {
    let project = Project::with(&[("app.js", "function inner() {\n  null.x;\n}\ninner();\n")]);
    project.jsmelt("run app.js").fails(1, &["TypeError", "inner", "app.js:2", "app.js:4"]);
}

#[test]
fn wrong_usage_is_status_2() {
    let project = Project::with(&[("app.js", "")]);
    project.jsmelt("build").fails(2, &["name a script"]);
    project.jsmelt("build absent.js").fails(2, &["cannot read absent.js"]);
    project.jsmelt("build app.js -o .").fails(2, &["is a folder"]);
    project.jsmelt("build app.js -o absent/app").fails(2, &["does not exist"]);
    project.jsmelt("check --dialect cobol app.js").fails(2, &["banana"]);
    project.jsmelt("check --dialect sjs --input-type module app.js").fails(2, &["sjs has no modules"]);
}

#[test]
fn the_output_never_replaces_an_input() {
    let project = Project::with(&[
        ("app", "1"),
        ("first.js", "2"),
        ("main.mjs", "import './lib.mjs'"),
        ("lib.mjs", "3"),
    ]);
    fs::hard_link(project.path("app"), project.path("alias")).unwrap();
    for line in [
        "build app",
        "emit app -o ./alias",
        "build app --preload first.js -o first.js",
        "emit main.mjs -o lib.mjs",
    ] {
        project.jsmelt(line).fails(2, &["is one of the inputs"]);
    }
    assert_eq!(["app", "first.js", "lib.mjs"].map(|name| project.read(name)), ["1", "2", "3"]);
}

#[test]
fn emit_and_check_need_no_toolchain_and_build_says_how_to_get_one() {
    let project = Project::with(&[("app.js", "function double(n) { return n * 2 }\nconsole.log(double(2))")]);
    let without_rust = |line| outcome(project.command(line).env("PATH", "").env_remove("RUSTC"));
    without_rust("check app.js").prints("");
    without_rust("emit app.js -o app.rs").prints("");
    without_rust("emit app.js").prints(&project.read("app.rs"));
    assert!(project.read("app.rs").contains("fn double"));
    assert!(without_rust("emit --ir app.js").stdout.contains("\"double\"(n"));
    without_rust("build app.js").fails(1, &["cannot find rustc", "https://rustup.rs"]);
}

#[test]
fn a_missing_target_says_how_to_add_it() {
    let project = Project::with(&[("app.js", "")]);
    project
        .jsmelt("build app.js --target sparcv9-sun-solaris")
        .fails(1, &["rustup target add sparcv9-sun-solaris"]);
}

#[test]
fn an_emitted_crate_builds_with_plain_cargo_and_no_warning() {
    let project = Project::with(&[("app.js", "console.log([3, 1, 2].sort().join())")]);
    project.jsmelt("emit app.js --crate .").fails(1, &["is not empty"]);
    project.jsmelt("emit app.js --crate out").prints("");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--config=profile.dev.debug=false"]).current_dir(project.path("out"));
    let result =
        outcome(cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("emitted")));
    result.prints("1,2,3\n");
    assert!(!result.stderr.contains("src/main.rs"), "{}", result.stderr);
}

#[test]
fn completions_cover_the_options() {
    assert!(Project::with(&[]).jsmelt("completions bash").stdout.contains("--preload"));
}

#[test]
fn the_interpreter_is_linked_only_where_it_is_needed() {
    let project = Project::with(&[
        ("constant.js", "console.log(eval('6 * 7'), Function('return 1')())"),
        ("computed.js", "const sum = ['6', '7'].join('*');\nconsole.log(eval(sum))"),
    ]);
    // Symbols are stripped, but the parser's messages show whether it is there.
    let has_parser = |name| {
        let mark = b"Unterminated multiline comment";
        fs::read(project.path(name)).unwrap().windows(mark.len()).any(|window| window == mark)
    };

    assert_eq!(project.jsmelt("build --debug constant.js").stderr.matches("interpreter").count(), 0);
    project.execute("constant").prints("42 1\n");
    assert!(!has_parser("constant"));

    project
        .jsmelt("build --debug computed.js")
        .fails(0, &["note:", "interpreter is linked", "computed.js:2:13"]);
    project.execute("computed").prints("42\n");
    assert!(has_parser("computed"));

    project.jsmelt("build --debug --eval never computed.js").fails(0, &["warning:", "computed.js:2:13"]);
    project.execute("computed").fails(1, &["EvalError", "--eval always"]);
    assert!(!has_parser("computed"));
}

#[test]
fn include_adds_modules_that_are_named_at_run_time() {
    let project = Project::with(&[(
        "app.js",
        "for (const name of ['a', 'b']) console.log(require(['./plugins', name].join('/')))",
    )]);
    fs::create_dir_all(project.path("plugins/b")).unwrap();
    for (name, text) in
        [("a.json", "[1]"), ("b/package.json", r#"{"main": "start.js"}"#), ("b/start.js", "exports.b = 2")]
    {
        fs::write(project.path("plugins").join(name), text).unwrap();
    }

    project
        .jsmelt("run --debug --eval never app.js")
        .fails(1, &["app.js:1:", "Cannot find module './plugins/b'", "--eval always"]);
    project.jsmelt("check app.js --include absent").fails(1, &["cannot include absent"]);
    project.jsmelt("build --debug app.js --include plugins").prints("");
    fs::remove_dir_all(project.path("plugins")).unwrap();
    project.execute("app").prints("[ 1 ]\n{ b: 2 }\n");
}

#[test]
fn a_profile_is_recorded_then_used_on_other_input() {
    let script = "function twice(x) { return x + x }
        let last; for (let i = 0; i < 500; i++) last = twice(seed); console.log(last)";
    let project = Project::with(&[
        ("app.js", script),
        ("int.js", "seed = 2"),
        ("text.js", "seed = 'a'"),
        ("notes", "mine"),
    ]);
    for _ in 0..2 {
        project.jsmelt("run --debug --record app.profile --preload int.js app.js").prints("4\n");
    }
    assert_eq!(project.read("app.profile").matches("jsmelt-profile 1\n").count(), 2);
    let optimised = project.jsmelt("run --explain --profile app.profile --preload text.js app.js");
    optimised.prints("aa\n");
    assert!(optimised.stderr.contains("app.js:1: twice: specialised"), "{}", optimised.stderr);

    project.jsmelt("emit --profile notes app.js").fails(2, &["notes: line 1: this is not a jsmelt profile"]);
    let refused = project.jsmelt("run --debug --record notes --preload int.js app.js");
    assert!(refused.stderr.contains("the file holds something else"), "{refused:?}");
    assert_eq!(project.read("notes"), "mine");
}

#[test]
fn a_native_addon_that_is_named_at_run_time_is_refused() {
    let project = Project::with(&[("app.js", "require(['./a', 'node'].join('.'))"), ("a.node", "\x7fELF")]);
    project.jsmelt("run --debug --eval never app.js").fails(1, &["'./a.node' is a native addon"]);
}
