//! `jsmelt_compiler::Build`, which `include_js!` shares.

use std::fs;

use jsmelt_compiler::{Build, Dialect};

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[test]
fn it_lists_exactly_the_files_that_it_read() {
    let folder =
        folder_with(&[("a.js", "1"), ("b.mjs", "import './c.mjs'"), ("c.mjs", ""), ("unused.js", "")]);
    let generated = Build::new().root(folder.path()).files(["a.js", "b.mjs"]).generate().unwrap();
    assert_eq!(generated.files, ["a.js", "b.mjs", "c.mjs"].map(|name| folder.path().join(name)));
}

#[test]
fn it_reports_every_file_with_its_place() {
    let folder = folder_with(&[("a.js", "let a;\nvar b;"), ("b.js", "let c = 1;"), ("c.js", "c++;")]);
    let mut build = Build::new();
    let error = build
        .root(folder.path())
        .dialect(Dialect::Sjs)
        .files(["a.js", "b.js", "c.js"])
        .generate()
        .unwrap_err();
    let expected = "SyntaxError: sjs has no `var`: it has only `let`\n --> a.js:2:1\n  |\n2 | var b;\n  | ^^^^^^\n\n\
        SyntaxError: sjs has no postfix `++`: write `++x`\n --> c.js:1:1\n  |\n1 | c++;\n  | ^^^";
    assert_eq!(format!("{error:?}"), expected);
}

#[test]
fn misuse_is_an_error() {
    assert!(Build::new().generate().unwrap_err().to_string().contains("nothing to compile"));
    assert!(
        Build::new()
            .file("a.js")
            .compile("../a")
            .unwrap_err()
            .to_string()
            .contains("cannot name a Rust module")
    );
}

/// What rustc says of a script's checks, given a runtime with all features on or off.
fn check_features(script: &str, are_on: bool) -> (bool, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.mjs"), script).unwrap();
    let rust = Build::new().root(folder.path()).file("a.mjs").generate().unwrap().rust;
    let checks: String = rust.lines().filter(|line| line.contains("raw::features::")).collect();
    let features = ["INTL", "NODE", "NODE_URL", "TEMPORAL", "EVAL"]
        .map(|name| format!("pub const {name}: bool = {are_on};"))
        .concat();
    let text =
        format!("extern crate self as jsmelt; pub mod raw {{ pub mod features {{ {features} }} }} {checks}");
    std::fs::write(folder.path().join("a.rs"), text).unwrap();
    let arguments = ["--edition=2024", "--crate-type=lib", "--emit=metadata", "--error-format=short", "a.rs"];
    let output = std::process::Command::new("rustc").args(arguments).current_dir(&folder).output().unwrap();
    (output.status.success(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_cargo_feature_that_is_off_is_named() {
    for (script, feature, builds) in [
        ("import 'node:fs'", "node", false),
        ("console.log(process.argv)", "node", false),
        ("if (typeof process === 'object') process.exit()", "node", true),
        ("new URL('a:b')", "node-url", false),
        ("export const now = () => Temporal.Now", "temporal", true),
        ("new Intl.Collator()", "intl", true),
        ("export const run = text => eval(text)", "eval", true),
    ] {
        let (has_built, complaint) = check_features(script, false);
        assert!(
            has_built == builds && complaint.contains(&format!("cargo feature \"{feature}\"")),
            "{script}: {complaint}"
        );
        assert_eq!(check_features(script, true), (true, String::new()));
    }
}
