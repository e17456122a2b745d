//! The macros that the `jsmelt` crate re-exports, and documents. `js!` and `include_js!` parse their tokens,
//! call the compiler, and put errors on the user's spans. The others write the glue for Rust's types.

#![forbid(unsafe_code)]

mod block;
mod class;
mod cursor;
mod declare;
mod function;
mod host_module;
mod include;
mod method;
mod options;
mod output;
mod parameter;
mod reconstruct;
mod serde_shape;
mod trace;

use proc_macro::TokenStream;

#[proc_macro]
pub fn js(input: TokenStream) -> TokenStream {
    block::expand(input).unwrap_or_else(output::as_expression)
}

#[proc_macro]
pub fn include_js(input: TokenStream) -> TokenStream {
    include::expand(input).unwrap_or_else(output::as_items)
}

#[proc_macro]
pub fn function(input: TokenStream) -> TokenStream {
    finish(function::expand("function", input.into()))
}

#[proc_macro]
pub fn function_mut(input: TokenStream) -> TokenStream {
    finish(function::expand("function_mut", input.into()))
}

#[proc_macro_attribute]
pub fn class(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(item, |item| class::expand(arguments.into(), item))
}

#[proc_macro_attribute]
pub fn host_module(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute(item, |item| host_module::expand(arguments.into(), item))
}

#[proc_macro_derive(Trace)]
pub fn derive_trace(item: TokenStream) -> TokenStream {
    finish(syn::parse(item).and_then(|item| trace::implementation(&item)))
}

#[proc_macro_derive(TypeScript, attributes(serde))]
pub fn derive_typescript(item: TokenStream) -> TokenStream {
    finish(syn::parse(item).and_then(|item| serde_shape::implementation(&item)))
}

fn finish(outcome: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    outcome.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// The item stays, even beside an error, so that no second error follows from its absence.
fn attribute(
    item: TokenStream,
    expand: impl FnOnce(&syn::Item) -> syn::Result<proc_macro2::TokenStream>,
) -> TokenStream {
    finish(syn::parse(item).map(|mut item| {
        let added = expand(&item).unwrap_or_else(syn::Error::into_compile_error);
        options::strip(&mut item);
        quote::quote!(#item #added)
    }))
}

/// The emitter runs on a thread with a large stack, from which rustc's token API is out of reach.
fn with_compiler<T>(compile: impl FnOnce() -> T) -> T {
    proc_macro2::fallback::force();
    let result = compile();
    proc_macro2::fallback::unforce();
    result
}
