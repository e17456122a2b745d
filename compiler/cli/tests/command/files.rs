//! Files as people save them.

use std::fs;

use crate::{Project, outcome};

/// Each prints `café`. A comment on the first line swallows the rest unless the line break is seen.
const SCRIPTS: [(&str, &str); 4] = [
    ("js", "// first\nconst word = `café\n`;\nconsole.log(word.replace('\\n', ''))\n"),
    ("sjs", "// first\nlet word = 'café';\nconsole.log(word);\n"),
    ("smalljs", "// first\nvar word = \"café\";\nprint(word);\n"),
    ("banana", "// first\nlet word = \"café\";\nprint(word);\n"),
];

fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        ("clean", text.into()),
        ("a byte order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("Windows-1252", text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()),
    ]
}

#[track_caller]
fn every_saving_prints_cafe(project: &Project, file: &str, text: &str, line: &str) {
    for (saving, bytes) in savings(text) {
        fs::write(project.path(file), bytes).unwrap();
        let result = project.jsmelt(line);
        assert_eq!(
            (result.status, result.stdout.trim_end()),
            (Some(0), "café"),
            "{line}, {saving}: {result:?}"
        );
        assert_eq!(result.stderr.contains("read as Windows-1252"), saving == "Windows-1252", "{saving}");
    }
}

#[test]
fn every_dialect_takes_every_saving() {
    let project = Project::with(&[("empty.js", "")]);
    for (dialect, text) in SCRIPTS {
        every_saving_prints_cafe(
            &project,
            "app.js",
            text,
            &format!("run --debug --dialect {dialect} app.js"),
        );
        project.jsmelt(&format!("run --debug --dialect {dialect} empty.js")).prints("");
    }
}

#[test]
fn imported_json_takes_every_saving() {
    let project = Project::with(&[("app.js", "console.log(require('./DATA.JSON').word)")]);
    every_saving_prints_cafe(&project, "DATA.JSON", "{\n\"word\": \"café\"\n}\n", "run --debug app.js");
}

#[test]
fn an_error_has_the_same_place_in_every_saving() {
    let project = Project::with(&[]);
    for (dialect, _) in SCRIPTS {
        for (_, bytes) in savings("// é\n\n  );\n") {
            fs::write(project.path("app.js"), bytes).unwrap();
            project.jsmelt(&format!("check --dialect {dialect} app.js")).fails(1, &["app.js:3:3"]);
        }
    }
}

#[test]
fn a_stray_byte_does_not_turn_utf8_into_windows_1252() {
    let project = Project::with(&[]);
    fs::write(project.path("app.js"), ["console.log('é') // ".as_bytes(), b"\xff"].concat()).unwrap();
    let result = project.jsmelt("run --debug app.js");
    result.prints("é\n");
    result.fails(0, &["malformed bytes", "app.js:1:21"]);
}

#[test]
fn extensions_are_known_in_upper_case_and_paths_are_only_names() {
    let project = Project::with(&[]);
    fs::create_dir(project.path("1 déjà vu")).unwrap();
    fs::write(
        project.path("1 déjà vu/2 é.MTS"),
        "import './3.CJS'; const n: number = 1; console.log(this, n)",
    )
    .unwrap();
    fs::write(project.path("1 déjà vu/3.CJS"), "console.log(typeof require)").unwrap();
    outcome(project.command("run --debug").arg("1 déjà vu/2 é.MTS")).prints("function\nundefined 1\n");
}

#[test]
fn a_megabyte_on_one_line_runs_and_its_errors_stay_short() {
    let line = format!("var n=0;{}", format!("n+={:?}.length;", "x".repeat(1000)).repeat(1000));
    let project =
        Project::with(&[("app.js", &format!("{line}console.log(n)")), ("bad.js", &format!("{line})"))]);
    project.jsmelt("run --debug app.js").prints("1000000\n");
    let refused = project.jsmelt("check bad.js");
    refused.fails(1, &[&format!("bad.js:1:{}", line.len() + 1)]);
    assert!(refused.stderr.len() < 1000);
}
