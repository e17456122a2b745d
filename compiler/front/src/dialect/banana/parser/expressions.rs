//! The grammar of expressions.

use jsmelt_ir::{BinaryOp, Span};

use super::{Parsed, Parser};
use crate::dialect::banana::lexer::Token;
use crate::dialect::banana::syntax::*;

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

impl<'a> Parser<'a> {
    pub(super) fn parenthesized(&mut self) -> Parsed<Expression<'a>> {
        self.expect("(")?;
        let inner = self.expression()?;
        self.expect(")")?;
        Ok(inner)
    }

    pub(super) fn function(&mut self, name: Option<&'a str>, opening: Span) -> Parsed<Expression<'a>> {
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

    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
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

    pub(super) fn postfix(&mut self) -> Parsed<Expression<'a>> {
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
