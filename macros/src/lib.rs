//! The macros that the `jsmelt` crate re-exports, and documents. Each parses its tokens, calls the
//! compiler, and puts errors on the user's spans.

#![forbid(unsafe_code)]

mod block;
mod cursor;
mod include;
mod output;
mod reconstruct;

use proc_macro::TokenStream;

#[proc_macro]
pub fn js(input: TokenStream) -> TokenStream {
    prepare_compiler();
    block::expand(input).unwrap_or_else(output::as_expression)
}

#[proc_macro]
pub fn include_js(input: TokenStream) -> TokenStream {
    prepare_compiler();
    include::expand(input).unwrap_or_else(output::as_items)
}

/// The emitter runs on a thread with a large stack, from which rustc's token API is out of reach.
fn prepare_compiler() {
    proc_macro2::fallback::force();
}
