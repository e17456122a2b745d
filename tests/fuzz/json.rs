//! `JSON.parse` accepts what serde_json does, and reads its own output back.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let outcome: jsmelt::Result<bool> = jsmelt::js! {
        const written = JSON.stringify(JSON.parse(@{text}));
        written === JSON.stringify(JSON.parse(written, (key, value) => value))
    };
    let is_valid = serde_json::from_str::<&serde_json::value::RawValue>(text).is_ok();
    match outcome {
        Ok(survives) => assert!(survives && is_valid),
        // Deep nesting may use up the stack.
        Err(error) => assert!(!is_valid || error.to_string().contains("RangeError"), "{error}"),
    }
});
