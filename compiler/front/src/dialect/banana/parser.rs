//! Parses Banana Script by recursive descent, stopping at the first error.

use jsmelt_ir::{BinaryOp, Span};

use super::lexer::{Token, tokenize};
use super::syntax::*;
use crate::nesting::TOO_DEEP;
use crate::{Diagnostic, DiagnosticKind, Dialect};

/// The height of tree that the compiler's large stack is sure to take.
const MAX_DEPTH: usize = 25_000;

const RELATIONS: &[(&str, BinaryOp)] = &[
    ("==", BinaryOp::StrictEqual),
    ("!=", BinaryOp::StrictNotEqual),
    ("<", BinaryOp::Less),
    ("<=", BinaryOp::LessOrEqual),
    (">", BinaryOp::Greater),
    (">=", BinaryOp::GreaterOrEqual),
];
/// From loosest to tightest. All of them group from the left.
const ARITHMETIC: [&[(&str, BinaryOp)]; 3] = [
    &[("+", BinaryOp::Add), ("-", BinaryOp::Subtract)],
    &[("*", BinaryOp::Multiply), ("/", BinaryOp::Divide), ("%", BinaryOp::Remainder)],
    &[("**", BinaryOp::Exponent)],
];
const COMPOUND: &[(&str, BinaryOp)] = &[
    ("+=", BinaryOp::Add),
    ("-=", BinaryOp::Subtract),
    ("*=", BinaryOp::Multiply),
    ("/=", BinaryOp::Divide),
    ("%=", BinaryOp::Remainder),
];
const STEPS: &[(&str, BinaryOp)] = &[("++", BinaryOp::Add), ("--", BinaryOp::Subtract)];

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
        Err(Dialect::Banana.refusal(lacks, advice, span))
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

    fn final_expression(&mut self) -> Option<Statement<'a>> {
        let (start, span) = (self.position, self.span());
        let value = self.expression().ok().filter(|_| {
            self.eat(";");
            *self.peek() == Token::End
        });
        if value.is_none() {
            self.position = start;
        }
        value.map(|value| Statement::Return(Some(value), span))
    }

    fn block(&mut self) -> Parsed<Vec<Statement<'a>>> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.eat("}") {
            if *self.peek() == Token::End {
                return Err(self.expected("`}`"));
            }
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn parenthesized(&mut self) -> Parsed<Expression<'a>> {
        self.expect("(")?;
        let inner = self.expression()?;
        self.expect(")")?;
        Ok(inner)
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        self.scoped(|parser| match parser.compound_statement()? {
            Some(statement) => Ok(statement),
            None => {
                let statement = parser.simple_statement()?;
                parser.expect(";")?;
                Ok(statement)
            }
        })
    }

    /// The statements that take no semicolon.
    fn compound_statement(&mut self) -> Parsed<Option<Statement<'a>>> {
        let span = self.span();
        Ok(Some(if self.at("{") {
            Statement::Block(self.block()?)
        } else if self.eat("if") {
            let (condition, then) = (self.parenthesized()?, Box::new(self.statement()?));
            let otherwise = self.eat("else").then(|| self.statement().map(Box::new)).transpose()?;
            Statement::If { condition, then, otherwise }
        } else if self.eat("while") {
            let (before, body) = (Some(self.parenthesized()?), self.loop_body()?);
            Statement::Loop(Box::new(Loop { start: None, before, body, step: Statement::Empty, after: None }))
        } else if self.eat("for") {
            self.for_statement()?
        } else if self.eat("function") {
            let name = self.name()?;
            Statement::Let(vec![(name, Some(self.function(Some(name.text), span)?))])
        } else if self.eat("try") {
            let (body, handler) = (self.block()?, self.eat("catch").then(|| self.handler()).transpose()?);
            if *self.peek() == Token::Name("finally")
                && self.tokens[self.position + 1].0 == Token::Punctuator("{")
            {
                return self.refuse("`finally`", "put the code after the `try`", self.span());
            }
            Statement::Try { body, handler }
        } else {
            return Ok(None);
        }))
    }

    fn handler(&mut self) -> Parsed<(Name<'a>, Vec<Statement<'a>>)> {
        self.expect("(")?;
        let name = self.name()?;
        self.expect(")")?;
        Ok((name, self.block()?))
    }

    fn loop_body(&mut self) -> Parsed<Statement<'a>> {
        self.scoped(|parser| {
            parser.in_loop = true;
            parser.statement()
        })
    }

    fn simple_statement(&mut self) -> Parsed<Statement<'a>> {
        let span = self.span();
        if (self.at("break") || self.at("continue")) && !self.in_loop {
            return Err(Diagnostic::error(DiagnosticKind::Syntax, "this is not inside a loop", span));
        }
        Ok(if self.at(";") {
            Statement::Empty
        } else if self.eat("let") {
            let mut declarations = vec![self.declaration()?];
            while self.eat(",") {
                declarations.push(self.declaration()?);
            }
            Statement::Let(declarations)
        } else if self.eat("do") {
            let body = self.loop_body()?;
            self.expect("while")?;
            let after = Some(self.parenthesized()?);
            Statement::Loop(Box::new(Loop { start: None, before: None, body, step: Statement::Empty, after }))
        } else if self.eat("return") {
            Statement::Return((!self.at(";")).then(|| self.expression()).transpose()?, span)
        } else if self.eat("break") {
            Statement::Break
        } else if self.eat("continue") {
            Statement::Continue
        } else if self.eat("delete") {
            let name = self.name()?;
            if self.at(".") || self.at("[") {
                return self.refuse("`delete` of a member", "store `null` in it", span);
            }
            Statement::Delete(name)
        } else if self.eat("throw") {
            Statement::Throw(self.expression()?)
        } else {
            self.expression_statement()?
        })
    }

    fn declaration(&mut self) -> Parsed<(Name<'a>, Option<Expression<'a>>)> {
        Ok((self.name()?, self.eat("=").then(|| self.expression()).transpose()?))
    }

    fn expression_statement(&mut self) -> Parsed<Statement<'a>> {
        let target = self.postfix()?;
        let (op, value) = if self.eat("=") {
            (None, self.expression()?)
        } else if let Some(op) = self.operator(COMPOUND) {
            (Some(op), self.expression()?)
        } else if let Some(op) = self.operator(STEPS) {
            (Some(op), Expression { kind: Kind::Number(1.0), span: op.span })
        } else {
            return Ok(Statement::Expression(target));
        };
        Ok(Statement::Assign { target: self.assignable(target)?, op, value })
    }

    fn assignable(&self, target: Expression<'a>) -> Parsed<Expression<'a>> {
        match target.kind {
            Kind::Variable(_) | Kind::Member(_) => Ok(target),
            _ => self.refuse("assignment to this", "assign to a variable or a member", target.span),
        }
    }

    fn for_statement(&mut self) -> Parsed<Statement<'a>> {
        self.expect("(")?;
        let mut start = Statement::Empty;
        if !self.at(";") {
            let target = if self.eat("let") {
                EachTarget::Declared(self.name()?)
            } else {
                EachTarget::Existing(self.postfix().and_then(|target| self.assignable(target))?)
            };
            let takes_values = self.at("of");
            if self.eat("in") || self.eat("of") {
                let subject = self.expression()?;
                self.expect(")")?;
                return Ok(Statement::Each(Box::new(Each {
                    target,
                    takes_values,
                    subject,
                    body: self.loop_body()?,
                })));
            }
            self.expect("=")?;
            let value = self.expression()?;
            start = match target {
                EachTarget::Declared(name) => Statement::Let(vec![(name, Some(value))]),
                EachTarget::Existing(target) => Statement::Assign { target, op: None, value },
            };
        }
        self.expect(";")?;
        let before = (!self.at(";")).then(|| self.expression()).transpose()?;
        self.expect(";")?;
        let step = if self.at(")") { Statement::Empty } else { self.expression_statement()? };
        self.expect(")")?;
        Ok(Statement::Loop(Box::new(Loop {
            start: Some(start),
            before,
            body: self.loop_body()?,
            step,
            after: None,
        })))
    }

    fn function(&mut self, name: Option<&'a str>, opening: Span) -> Parsed<Expression<'a>> {
        self.expect("(")?;
        let mut rest = None;
        let parameters = self.list(")", |parser| {
            if !parser.eat("...") {
                return parser.declaration().map(Some);
            }
            rest = Some(parser.name()?);
            if parser.at(")") { Ok(None) } else { Err(parser.expected("`)`")) }
        })?;
        let body = self.scoped(|parser| {
            parser.in_loop = false;
            parser.block()
        })?;
        let span = Span { start: opening.start, end: self.tokens[self.position - 1].1.end };
        let function =
            Function { name, parameters: parameters.into_iter().flatten().collect(), rest, body, span };
        Ok(Expression { kind: Kind::Function(Box::new(function)), span: opening })
    }

    fn expression(&mut self) -> Parsed<Expression<'a>> {
        let (condition, span) = (self.logical(false)?, self.span());
        if self.at("=") {
            return self.refuse(
                "assignment inside an expression",
                "make it a statement, or write `==`",
                span,
            );
        }
        if !self.eat("?") {
            return Ok(condition);
        }
        let then = self.logical(false)?;
        self.expect(":")?;
        let otherwise = self.logical(false)?;
        if self.at("?") {
            return self.refuse("chained `?:`", "put the inner one in parentheses", self.span());
        }
        Ok(Expression { kind: Kind::Conditional(Box::new([condition, then, otherwise])), span })
    }

    fn logical(&mut self, is_and: bool) -> Parsed<Expression<'a>> {
        let operand = |parser: &mut Self| if is_and { parser.relation() } else { parser.logical(true) };
        self.scoped(|parser| {
            let mut left = operand(parser)?;
            loop {
                let span = parser.span();
                if !parser.eat(if is_and { "&&" } else { "||" }) {
                    return Ok(left);
                }
                parser.deepen()?;
                left = Expression {
                    kind: Kind::Logical { is_and, operands: Box::new([left, operand(parser)?]) },
                    span,
                };
            }
        })
    }

    fn relation(&mut self) -> Parsed<Expression<'a>> {
        let left = self.arithmetic(0)?;
        let Some(operator) = self.operator(RELATIONS) else { return Ok(left) };
        let right = self.arithmetic(0)?;
        if let Some(second) = self.operator(RELATIONS) {
            return self.refuse(
                "chained comparisons",
                "join them with `&&`, or use parentheses",
                second.span,
            );
        }
        Ok(Expression { kind: Kind::Binary(operator, Box::new([left, right])), span: operator.span })
    }

    fn arithmetic(&mut self, level: usize) -> Parsed<Expression<'a>> {
        let Some(choices) = ARITHMETIC.get(level) else { return self.prefix() };
        self.scoped(|parser| {
            let mut left = parser.arithmetic(level + 1)?;
            while let Some(operator) = parser.operator(choices) {
                parser.deepen()?;
                let operands = Box::new([left, parser.arithmetic(level + 1)?]);
                left = Expression { kind: Kind::Binary(operator, operands), span: operator.span };
            }
            Ok(left)
        })
    }

    fn prefix(&mut self) -> Parsed<Expression<'a>> {
        let prefixes =
            [("+", Prefix::Plus), ("-", Prefix::Minus), ("!", Prefix::Not), ("typeof", Prefix::TypeOf)];
        let span = self.span();
        let Some((_, prefix)) = prefixes.into_iter().find(|(symbol, _)| self.eat(symbol)) else {
            return self.postfix();
        };
        if prefixes.iter().any(|(symbol, _)| self.at(symbol)) {
            return self.refuse("repeated prefix operators", "put the inner one in parentheses", self.span());
        }
        Ok(Expression { kind: Kind::Prefix(prefix, Box::new(self.postfix()?)), span })
    }

    fn postfix(&mut self) -> Parsed<Expression<'a>> {
        self.scoped(|parser| {
            let mut subject = parser.primary()?;
            loop {
                let span = parser.span();
                let kind = if parser.eat("[") {
                    let key = parser.expression()?;
                    parser.expect("]")?;
                    Kind::Member(Box::new([subject, key]))
                } else if parser.eat(".") {
                    Kind::Member(Box::new([
                        subject,
                        Expression { kind: Kind::String(parser.word()?.into()), span },
                    ]))
                } else if parser.eat("?.") {
                    Kind::OptionalMember(Box::new(subject), parser.word()?)
                } else if parser.eat("(") {
                    Kind::Call(Box::new(subject), parser.list(")", Self::item)?)
                } else if parser.eat("::") {
                    let callee = Expression { kind: Kind::Variable(parser.name()?.text), span };
                    parser.expect("(")?;
                    let mut arguments = parser.list(")", Self::item)?;
                    arguments.insert(0, Item { is_spread: false, value: subject });
                    Kind::Call(Box::new(callee), arguments)
                } else {
                    return Ok(subject);
                };
                parser.deepen()?;
                subject = Expression { kind, span };
            }
        })
    }

    fn item(&mut self) -> Parsed<Item<'a>> {
        Ok(Item { is_spread: self.eat("..."), value: self.expression()? })
    }

    fn field(&mut self) -> Parsed<(Vec<u8>, Expression<'a>)> {
        let key = match self.peek().clone() {
            Token::String(bytes) => bytes,
            Token::Name(text) | Token::Keyword(text) => text.into(),
            _ => return Err(self.expected("a name or a string")),
        };
        self.position += 1;
        self.expect(":")?;
        Ok((key, self.expression()?))
    }

    fn primary(&mut self) -> Parsed<Expression<'a>> {
        let (token, span) = self.tokens[self.position].clone();
        if self.at("(") {
            return self.parenthesized();
        }
        self.position += 1;
        let kind = match token {
            Token::Number(number) => Kind::Number(number),
            Token::String(bytes) => Kind::String(bytes),
            Token::Name(name) => match (name, self.peek()) {
                ("var" | "const", Token::Name(_)) => {
                    return self.refuse(&format!("`{name}`"), "it has only `let`", span);
                }
                ("new" | "class", Token::Name(_)) => {
                    return self.refuse(
                        &format!("`{name}`"),
                        "write a function that returns an object",
                        span,
                    );
                }
                _ => Kind::Variable(name),
            },
            Token::Keyword("null") => Kind::Null,
            Token::Keyword(word @ ("true" | "false")) => Kind::Bool(word == "true"),
            Token::Keyword("function") => return self.function(None, span),
            Token::Punctuator("[") => Kind::Array(self.list("]", Self::item)?),
            Token::Punctuator("{") => Kind::Object(self.list("}", Self::field)?),
            Token::Punctuator(step @ ("++" | "--")) => {
                return self.refuse(
                    &format!("prefix `{step}`"),
                    &format!("write the statement `x{step};`"),
                    span,
                );
            }
            _ => {
                self.position -= 1;
                return Err(self.expected("a value"));
            }
        };
        Ok(Expression { kind, span })
    }
}
