//! Reads the few Rust tokens that surround a script.

use std::collections::VecDeque;

use jsmelt_front::Dialect;
use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::output::{Result, fail};

pub struct Cursor {
    pub tokens: VecDeque<TokenTree>,
}

impl Cursor {
    pub fn new(input: TokenStream) -> Self {
        Cursor { tokens: input.into_iter().map(unwrap_fragment).collect() }
    }

    pub fn span(&self) -> Span {
        self.tokens.front().map_or_else(Span::call_site, TokenTree::span)
    }

    /// Whether the token at `offset` is this word or punctuation.
    pub fn has(&self, offset: usize, text: &str) -> bool {
        let token = self.tokens.get(offset).filter(|token| !matches!(token, TokenTree::Group(_)));
        token.is_some_and(|token| token.to_string() == text)
    }

    pub fn has_name(&self, offset: usize) -> bool {
        matches!(self.tokens.get(offset), Some(TokenTree::Ident(_)))
    }

    pub fn has_group(&self, offset: usize, delimiter: Delimiter) -> bool {
        matches!(self.tokens.get(offset), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.has(0, text) && self.tokens.pop_front().is_some()
    }

    pub fn expect(&mut self, text: &str, usage: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { fail(self.span(), format!("expected `{text}`, as in {usage}")) }
    }

    pub fn name(&mut self, usage: &str) -> Result<Ident> {
        let span = self.span();
        match self.tokens.pop_front() {
            Some(TokenTree::Ident(name)) => Ok(name),
            _ => fail(span, format!("expected a name, as in {usage}")),
        }
    }

    pub fn dialect(&mut self) -> Result<Dialect> {
        let name = self.name("`banana`")?;
        name.to_string().parse().or_else(|message: String| fail(name.span(), message))
    }

    /// Takes a list in these brackets, whose items are names or strings.
    pub fn names(&mut self, delimiter: Delimiter, usage: &str) -> Result<Vec<String>> {
        let span = self.span();
        let mut inner = match self.tokens.pop_front() {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Cursor::new(group.stream()),
            _ => return fail(span, format!("expected a list, as in {usage}")),
        };
        let mut names = Vec::new();
        while let Some(token) = inner.tokens.front() {
            names.push(match string(token) {
                Some(text) => inner.tokens.pop_front().map(|_| text).unwrap_or_default(),
                None => inner.name(usage)?.to_string(),
            });
            if !inner.tokens.is_empty() {
                inner.expect(",", usage)?;
            }
        }
        Ok(names)
    }

    /// Takes tokens until `stops` says so, or none are left.
    pub fn take_until(&mut self, stops: impl Fn(&Self) -> bool) -> TokenStream {
        std::iter::from_fn(|| if stops(self) { None } else { self.tokens.pop_front() }).collect()
    }
}

/// `macro_rules!` passes a fragment such as `$path:literal` inside invisible brackets.
fn unwrap_fragment(token: TokenTree) -> TokenTree {
    if let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
        && let [only] = &group.stream().into_iter().collect::<Vec<_>>()[..]
    {
        return unwrap_fragment(only.clone());
    }
    token
}

/// The text inside a raw string literal, and how many characters open it.
pub fn raw_string(token: &TokenTree) -> Option<(String, usize)> {
    let TokenTree::Literal(literal) = token else { return None };
    let literal = literal.to_string();
    let text = literal.strip_prefix('r')?.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?;
    Some((text.to_string(), literal.find('"')? + 1))
}

/// The text of a string literal that has no escapes.
pub fn string(token: &TokenTree) -> Option<String> {
    let plain = || Some(token.to_string().strip_prefix('"')?.strip_suffix('"')?.to_string());
    raw_string(token).map(|(text, _)| text).or_else(|| plain().filter(|text| !text.contains('\\')))
}
