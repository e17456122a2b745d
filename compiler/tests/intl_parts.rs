//! Which parts of `Intl` a program links.

use jsmelt_compiler::{Input, Options, compile_program};
use jsmelt_ir::Source;

fn intl_parts(script: &str) -> String {
    let input = Input { source: Source::new("main.js", script), options: Default::default() };
    let compiled = compile_program(&[input], &Options { optimize: false, ..Options::default() }).unwrap();
    let names = compiled.parts.iter().filter_map(|part| part.strip_prefix("INTL"));
    names.map(|name| if name.is_empty() { "Intl" } else { &name[1..] }).collect::<Vec<_>>().join(" ")
}

#[test]
fn only_what_a_program_names_is_linked() {
    for (script, parts) in [
        ("console.log(eval(process.argv[2]), { currency: 1 }.Collator)", ""),
        ("console.log(typeof Intl)", "Intl"),
        ("new Intl.Segmenter()", "Intl SEGMENTER"),
        (
            "const { Segmenter } = globalThis.Intl; new Segmenter('en', { granularity: 'word' })",
            "Intl WORDS SEGMENTER",
        ),
        ("(1).toLocaleString('de', { style: 'currency', currency: 'EUR' })", "NUMBERS CURRENCIES"),
        ("new Date().toLocaleTimeString([], { timeZoneName: 'short' })", "DATES ZONE_NAMES"),
        ("new Date().toLocaleString()", "NUMBERS DATES"),
        ("'a'.localeCompare('b')", "COMPARISON"),
    ] {
        assert_eq!(intl_parts(script), parts, "{script}");
    }
}
