//! Any text is either a Banana Script program or an error that can be shown.

#![no_main]

use jsmelt_front::{Dialect, Options, lower};
use jsmelt_ir::Source;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Source::new("fuzzed.js", text);
    if let Err(errors) = lower(&source, &Options { dialect: Dialect::Banana, ..Options::default() }) {
        assert!(errors[0].render(&source, false).contains("fuzzed.js:"));
    }
});
