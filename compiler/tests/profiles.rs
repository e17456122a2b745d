//! Reading profiles, and matching them to scripts.

use jsmelt_compiler::{Input, Options, Profile, compile_program};
use jsmelt_ir::Source;

const SCRIPT: &str =
    "function idle(n) { return n + 1 }\nfunction busy(n) { return n * 2 }\nfor (;;) for (;;) idle(1);";
/// In version 1 of the format, which every later release must read.
const RECORDED: &str =
    "jsmelt-profile 1\nfunction c8894001fabc92c6-1 0 0\nfunction 5fe491647db06dcd-1 40 4\n0 40 4\nend\n";

fn explain(script: &str, profile: Option<&str>) -> String {
    let input = Input { source: Source::new("a.js", script), options: Default::default() };
    let options =
        Options { profile: profile.map(|text| Profile::parse(text).unwrap()), ..Options::default() };
    compile_program(&[input], &options).unwrap().explanation
}

#[test]
fn runs_merge_and_override_guesses() {
    assert!(explain(SCRIPT, None).contains(": idle: specialised"));
    let once = explain(SCRIPT, Some(RECORDED));
    assert!(!once.contains("idle") && !once.contains("busy"), "{once}");
    assert!(explain(SCRIPT, Some(&RECORDED.repeat(2))).contains("a.js:2: busy: specialised"));
}

#[test]
fn an_edit_keeps_the_other_functions() {
    let edited = explain(&format!("\n{}", SCRIPT.replace("n + 1", "n + 2")), Some(&RECORDED.repeat(2)));
    assert!(edited.contains("a.js:3: busy: specialised") && edited.contains("idle"), "{edited}");
}

#[test]
fn line_endings_do_not_matter() {
    for ending in ["\r\n", "\r"] {
        let saved = format!("\u{FEFF}{}", RECORDED.repeat(2).trim_end().replace('\n', ending));
        assert!(explain(SCRIPT, Some(&saved)).contains("busy"));
    }
}

#[test]
fn damage_is_reported_with_its_line() {
    for (text, message) in [
        ("", "line 1: the profile is empty"),
        ("{}", "line 1: this is not a jsmelt profile"),
        ("jsmelt-profile 9\nend", "line 1: this version of the format needs a newer jsmelt"),
        ("jsmelt-profile 1\nfunction k x\nend", "line 2: this function is damaged"),
        ("jsmelt-profile 1\n0 1 1\nend", "line 2: this line is damaged"),
        ("jsmelt-profile 1\nfunction k 1\n0 1 1 f\nend", "line 3: this line is damaged"),
        ("jsmelt-profile 1\nfunction k 1\n0 1 1", "line 3: the profile is cut short"),
    ] {
        assert_eq!(Profile::parse(text).unwrap_err().to_string(), message);
    }
}
