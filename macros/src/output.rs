//! Builds the tokens that the macros return, errors included.

use proc_macro::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};

pub struct Error {
    pub span: Span,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, Vec<Error>>;

pub fn fail<T>(span: Span, message: impl Into<String>) -> Result<T> {
    Err(vec![Error { span, message: message.into() }])
}

/// Tokens of Rust that this crate or the emitter wrote.
pub fn rust(text: &str) -> TokenStream {
    text.parse().expect("generated Rust is well formed")
}

pub fn group(delimiter: Delimiter, parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    TokenTree::from(Group::new(delimiter, parts.into_iter().collect())).into()
}

pub fn as_items(errors: Vec<Error>) -> TokenStream {
    let mut tokens = TokenStream::new();
    for Error { span, message } in errors {
        let message = TokenTree::from(Literal::string(message.trim_end())).into();
        for mut token in rust("::core::compile_error!").into_iter().chain(group(Delimiter::Brace, [message]))
        {
            token.set_span(span);
            tokens.extend([token]);
        }
    }
    tokens
}

/// Stable Rust gives a macro no warnings of its own, so this uses a deprecated item at `span`.
pub fn as_warning(span: Span, message: &str) -> TokenStream {
    let usage = TokenTree::from(Ident::new("script_warning", span)).into();
    let item = rust(&format!("#[deprecated(note = {message:?})] const fn script_warning() {{}}"));
    [rust("const _: () ="), group(Delimiter::Brace, [item, usage, rust("()")]), rust(";")]
        .into_iter()
        .collect()
}

/// The block keeps the type that `js!` has, so that no second error follows from the first.
pub fn as_expression(errors: Vec<Error>) -> TokenStream {
    group(Delimiter::Brace, [as_items(errors), rust("::jsmelt::raw::refused()")])
}
