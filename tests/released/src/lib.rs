//! Written against release d6de4a4. Its code and data stay as they are: a later release adds beside them.

#![forbid(unsafe_code)]

jsmelt::include_module!(pub built);
jsmelt::include_module!(
    /// In another dialect.
    pub shout
);
jsmelt::include_js!(pub mod typed = "js/typed.mts");
jsmelt::include_js!(#[allow(deprecated)] pub mod system = "js/system.mjs");
jsmelt::include_js!(pub mod loud = "js/shout.js", dialect = banana);
