//! Pins each compile error of the macros to its message and its span.

#[test]
fn macro_errors() {
    trybuild::TestCases::new().compile_fail("tests/refused/*.rs");
}
