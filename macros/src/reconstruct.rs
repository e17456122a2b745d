//! Rebuilds a script's text from Rust tokens.
//!
//! Tokens go back to the lines and columns they came from. That keeps the line breaks that end
//! statements and the operators that Rust splits, and makes a script's lines those of the `.rs` file.

use std::iter;

use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree};

type Position = (usize, usize);

pub struct Reconstruction {
    pub text: String,
    /// The expression of each `@{…}`, in order, with the name that stands for it in the text.
    pub arguments: Vec<(String, TokenStream)>,
    /// Where each token starts in the text.
    starts: Vec<(usize, Span)>,
    /// The end of the last token written inside the macro call itself.
    own_end: Position,
    /// The end of the previous token, if an outer macro handed it in from somewhere else.
    foreign_end: Option<Position>,
    is_joined: bool,
    /// How many line breaks the first `counted` bytes of the text hold.
    breaks: usize,
    counted: usize,
}

fn position(span: Span) -> Position {
    (span.line(), span.column())
}

impl Reconstruction {
    /// The text's first line is that of the macro call.
    pub fn new(tokens: impl IntoIterator<Item = TokenTree>) -> Self {
        let mut script = Reconstruction {
            text: String::new(),
            arguments: Vec::new(),
            starts: Vec::new(),
            own_end: (Span::call_site().line(), 1),
            foreign_end: None,
            is_joined: false,
            breaks: 0,
            counted: 0,
        };
        script.write_all(tokens.into_iter().collect());
        script
    }

    /// The token at a byte offset of the text.
    pub fn span_at(&self, offset: usize) -> Span {
        let index = self.starts.partition_point(|&(start, _)| start <= offset).saturating_sub(1);
        self.starts.get(index).map_or_else(Span::call_site, |&(_, span)| span)
    }

    fn write_all(&mut self, stream: TokenStream) {
        // Each open group, with what closes it. Recursion would let deep nesting overflow rustc's stack.
        let mut open_groups = vec![(stream.into_iter().peekable(), None)];
        while let Some((tokens, _)) = open_groups.last_mut() {
            let Some(token) = tokens.next() else {
                if let Some((_, Some((close, span)))) = open_groups.pop() {
                    self.write(close, span, span);
                }
                continue;
            };
            let is_group =
                |next: &TokenTree, of| matches!(next, TokenTree::Group(it) if it.delimiter() == of);
            match token {
                TokenTree::Punct(at)
                    if at == '@' && tokens.peek().is_some_and(|it| is_group(it, Delimiter::Brace)) =>
                {
                    let Some(TokenTree::Group(expression)) = tokens.next() else {
                        unreachable!("it was peeked")
                    };
                    let name = format!("$rust{}", self.arguments.len());
                    // Line breaks inside the braces are Rust's, so they are made up at the next real one.
                    self.write(&format!(" {name} "), at.span(), expression.span());
                    self.arguments.push((name, expression.stream()));
                }
                // Rust has turned a documentation comment into `#[doc = …]` or `#![doc = …]`.
                TokenTree::Punct(hash) if hash == '#' && is_comment(hash.span()) => {
                    tokens.find(|next| is_group(next, Delimiter::Bracket));
                }
                TokenTree::Punct(punct) => {
                    self.write(&punct.to_string(), punct.span(), punct.span());
                    self.is_joined = punct.spacing() == Spacing::Joint;
                }
                TokenTree::Group(group) => {
                    let brackets = match group.delimiter() {
                        Delimiter::Parenthesis => Some(("(", ")")),
                        Delimiter::Brace => Some(("{", "}")),
                        Delimiter::Bracket => Some(("[", "]")),
                        Delimiter::None => None,
                    };
                    if let Some((open, _)) = brackets {
                        self.write(open, group.span_open(), group.span_open());
                    }
                    let closing = brackets.map(|(_, close)| (close, group.span_close()));
                    open_groups.push((group.stream().into_iter().peekable(), closing));
                }
                word => self.write(&word.to_string(), word.span(), word.span()),
            }
        }
    }

    fn write(&mut self, text: &str, first: Span, last: Span) {
        let (call, start, end) = (Span::call_site(), position(first), position(last.end()));
        let is_own = (position(call)..position(call.end())).contains(&start) && first.file() == call.file();
        let previous = if is_own { Some(self.own_end) } else { self.foreign_end };
        let is_adjacent = self.is_joined || (previous == Some(start) && is_own == self.foreign_end.is_none());
        match previous {
            _ if is_adjacent => {}
            Some((line, _)) if line < start.0 => {
                let breaks = if is_own { start.0.saturating_sub(self.line()).max(1) } else { 1 };
                self.text.extend(
                    iter::repeat_n('\n', breaks).chain(iter::repeat_n(' ', start.1.saturating_sub(1))),
                );
            }
            _ => self.text.push(' '),
        }
        self.starts.push((self.text.len(), first));
        self.text.push_str(text);
        self.is_joined = false;
        self.foreign_end = (!is_own).then_some(end);
        if is_own {
            self.own_end = end;
        }
    }

    /// The line of the `.rs` file that the text has reached.
    fn line(&mut self) -> usize {
        self.breaks += self.text[self.counted..].matches('\n').count();
        self.counted = self.text.len();
        Span::call_site().line() + self.breaks
    }
}

fn is_comment(span: Span) -> bool {
    span.source_text().is_some_and(|text| text.starts_with('/'))
}
