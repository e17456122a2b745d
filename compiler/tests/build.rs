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
