//! Any text is no date, or one that survives being written and read again.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let survives: bool = jsmelt::js! {
        const time = Date.parse(@{text});
        Number.isNaN(time) || Date.parse(new Date(time).toISOString()) === time
    }
    .unwrap();
    assert!(survives);
});
