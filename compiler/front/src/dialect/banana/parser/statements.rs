//! The grammar of statements.

use jsmelt_ir::BinaryOp;

use super::{Parsed, Parser};
use crate::dialect::banana::lexer::Token;
use crate::dialect::banana::syntax::*;
use crate::{Diagnostic, DiagnosticKind};

const COMPOUND: &[(&str, BinaryOp)] = &[
    ("+=", BinaryOp::Add),
    ("-=", BinaryOp::Subtract),
    ("*=", BinaryOp::Multiply),
    ("/=", BinaryOp::Divide),
    ("%=", BinaryOp::Remainder),
];
const STEPS: &[(&str, BinaryOp)] = &[("++", BinaryOp::Add), ("--", BinaryOp::Subtract)];

impl<'a> Parser<'a> {
    pub(super) fn final_expression(&mut self) -> Option<Statement<'a>> {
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

    pub(super) fn block(&mut self) -> Parsed<Vec<Statement<'a>>> {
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

    pub(super) fn statement(&mut self) -> Parsed<Statement<'a>> {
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

    pub(super) fn declaration(&mut self) -> Parsed<(Name<'a>, Option<Expression<'a>>)> {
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
}
