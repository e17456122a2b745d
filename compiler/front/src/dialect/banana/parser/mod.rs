//! Parses Banana Script by recursive descent, stopping at the first error.

mod expressions;
mod statements;

use jsmelt_ir::{BinaryOp, Span};

use super::lexer::{Token, tokenize};
use super::syntax::*;
use crate::dialect::refusal;
use crate::nesting::TOO_DEEP;
use crate::{Diagnostic, DiagnosticKind, Dialect};

/// The height of tree that the compiler's large stack is sure to take.
const MAX_DEPTH: usize = 25_000;

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a> {
    tokens: Vec<(Token<'a>, Span)>,
    position: usize,
    depth: usize,
    in_loop: bool,
}

/// With `gives_value`, the script may end in any expression, which it returns.
pub fn parse(text: &str, gives_value: bool) -> Parsed<Vec<Statement<'_>>> {
    let mut parser = Parser { tokens: tokenize(text)?, position: 0, depth: 0, in_loop: false };
    let mut statements = Vec::new();
    while *parser.peek() != Token::End {
        let result = if gives_value { parser.final_expression() } else { None };
        statements.push(result.map_or_else(|| parser.statement(), Ok)?);
    }
    Ok(statements)
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &Token<'a> {
        &self.tokens[self.position].0
    }

    fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    fn at(&self, text: &str) -> bool {
        matches!(self.peek(), Token::Keyword(found) | Token::Punctuator(found) if *found == text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            Token::Name(text) | Token::Keyword(text) | Token::Punctuator(text) => format!("`{text}`"),
            Token::Number(_) => "a number".to_string(),
            Token::String(_) => "a string".to_string(),
            Token::End => "the end of the script".to_string(),
        };
        Diagnostic::error(
            DiagnosticKind::Syntax,
            format!("banana expects {what} here, not {found}"),
            self.span(),
        )
    }

    fn refuse<T>(&self, lacks: &str, advice: &str, span: Span) -> Parsed<T> {
        Err(refusal(Dialect::Banana, lacks, advice, span))
    }

    /// Counts one more level of the tree. [`Parser::scoped`] gives the levels back.
    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Diagnostic::error(DiagnosticKind::Unsupported, TOO_DEEP, self.span()));
        }
        Ok(())
    }

    fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let (depth, in_loop) = (self.depth, self.in_loop);
        let parsed = self.deepen().and_then(|()| parse(self));
        (self.depth, self.in_loop) = (depth, in_loop);
        parsed
    }

    fn name(&mut self) -> Parsed<Name<'a>> {
        let (Token::Name(text), span) = self.tokens[self.position] else {
            return Err(self.expected("a name"));
        };
        self.position += 1;
        Ok(Name { text, span })
    }

    /// A member's name, which may be a keyword.
    fn word(&mut self) -> Parsed<&'a str> {
        if let Token::Keyword(text) = *self.peek() {
            self.position += 1;
            return Ok(text);
        }
        Ok(self.name()?.text)
    }

    fn operator(&mut self, choices: &[(&'static str, BinaryOp)]) -> Option<Operator> {
        let span = self.span();
        choices.iter().find(|(symbol, _)| self.eat(symbol)).map(|&(symbol, op)| Operator { op, symbol, span })
    }

    /// Items up to `closer`, with an optional comma after the last.
    fn list<T>(&mut self, closer: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            items.push(item(self)?);
            if !self.at(closer) && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{closer}`")));
            }
        }
        Ok(items)
    }
}
