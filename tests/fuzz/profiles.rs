//! Any text is either an error, or a profile with which a script still compiles.

#![no_main]

use jsmelt_compiler::{Input, Options, Profile, print_ir};
use jsmelt_ir::Source;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(profile) = Profile::parse(text) {
        let input = Input { source: Source::new("profiled.js", include_str!("profiled.js")), options: Default::default() };
        print_ir(&input, &Options { profile: Some(profile), ..Options::default() }).unwrap();
    }
});
