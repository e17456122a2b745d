//! Code that writes TypeScript declarations, into a `String` called `text`, with the types of a `scope`.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Expr, Lit, Meta, Type};

/// Statements that add to `text`.
#[derive(Default)]
pub struct Text(TokenStream);

impl Text {
    pub fn say(&mut self, words: &str) -> &mut Self {
        self.code(quote!(text.push_str(#words);))
    }

    pub fn code(&mut self, statements: TokenStream) -> &mut Self {
        self.0.extend(statements);
        self
    }

    pub fn describe(&mut self, rust_type: &Type) -> &mut Self {
        let Some(rust_type) = nameable(rust_type.to_token_stream()) else { return self.say("unknown") };
        self.code(quote!(text.push_str(&<::jsmelt::support::Described<#rust_type>>::describe(scope));))
    }

    /// An expression for the whole text.
    pub fn finish(&self) -> TokenStream {
        let statements = &self.0;
        quote!({
            #[allow(unused_imports)]
            use ::jsmelt::support::Undescribed as _;
            #[allow(unused_mut)]
            let mut text = ::std::string::String::new();
            #statements
            text
        })
    }
}

/// A type as it can be written outside its function, unless it has `impl`.
fn nameable(tokens: TokenStream) -> Option<TokenStream> {
    let mut is_lifetime = false;
    let change = |token: TokenTree| {
        let follows_quote = std::mem::replace(
            &mut is_lifetime,
            matches!(&token, TokenTree::Punct(it) if it.as_char() == '\''),
        );
        Some(match token {
            TokenTree::Ident(word) if word == "impl" => return None,
            TokenTree::Ident(word) if follows_quote => Ident::new("static", word.span()).into(),
            TokenTree::Group(group) => Group::new(group.delimiter(), nameable(group.stream())?).into(),
            other => other,
        })
    };
    tokens.into_iter().map(change).collect()
}

/// An item's documentation as a comment, with its line break.
pub fn comment(attributes: &[Attribute], indent: &str) -> String {
    let line = |attribute: &Attribute| match &attribute.meta {
        Meta::NameValue(it)
            if it.path.is_ident("doc")
                && let Expr::Lit(text) = &it.value
                && let Lit::Str(text) = &text.lit =>
        {
            Some(text.value().replace("*/", "*\\/"))
        }
        _ => None,
    };
    match Vec::from_iter(attributes.iter().filter_map(line)).join("\n") {
        text if text.is_empty() => text,
        text if !text.contains('\n') => format!("{indent}/**{text} */\n"),
        text => format!(
            "{indent}/**\n{}{indent} */\n",
            String::from_iter(text.lines().map(|line| format!("{indent} *{line}\n")))
        ),
    }
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_numeric())
        && name.chars().all(|it| it.is_alphanumeric() || "_$".contains(it))
}

/// JavaScript's reserved words, as far as Rust allows them as names.
pub fn is_reserved(name: &str) -> bool {
    let words = "arguments await break case catch class const continue debugger default delete do else enum eval export \
        extends false finally for function if implements import in instanceof interface let new null package private \
        protected public return static super switch this throw true try typeof var void while with yield";
    words.split(' ').any(|word| word == name)
}

/// The name of a property, in quotes if it needs them.
pub fn key(name: &str) -> String {
    if is_identifier(name) { name.to_owned() } else { format!("{name:?}") }
}
