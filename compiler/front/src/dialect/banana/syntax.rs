//! Banana Script's syntax tree. Names borrow from the source.

use jsmelt_ir::{BinaryOp, Span};

#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub enum Statement<'a> {
    Empty,
    Block(Vec<Statement<'a>>),
    Expression(Expression<'a>),
    /// `x++` is `x += 1`.
    Assign {
        target: Expression<'a>,
        op: Option<Operator>,
        value: Expression<'a>,
    },
    /// A function declaration is one of these too.
    Let(Vec<(Name<'a>, Option<Expression<'a>>)>),
    If {
        condition: Expression<'a>,
        then: Box<Statement<'a>>,
        otherwise: Option<Box<Statement<'a>>>,
    },
    Loop(Box<Loop<'a>>),
    Each(Box<Each<'a>>),
    Return(Option<Expression<'a>>, Span),
    Break,
    Continue,
    Delete(Name<'a>),
    Throw(Expression<'a>),
    Try {
        body: Vec<Statement<'a>>,
        handler: Option<(Name<'a>, Vec<Statement<'a>>)>,
    },
}

/// `while`, `do` and the counting `for`.
pub struct Loop<'a> {
    /// Only a `for` has a start, and with it a scope of its own.
    pub start: Option<Statement<'a>>,
    pub before: Option<Expression<'a>>,
    pub body: Statement<'a>,
    pub step: Statement<'a>,
    pub after: Option<Expression<'a>>,
}

/// `for in` and `for of`.
pub struct Each<'a> {
    pub target: EachTarget<'a>,
    pub takes_values: bool,
    pub subject: Expression<'a>,
    pub body: Statement<'a>,
}

pub enum EachTarget<'a> {
    Declared(Name<'a>),
    Existing(Expression<'a>),
}

pub struct Expression<'a> {
    pub kind: Kind<'a>,
    /// The token that errors point at: the operator, if there is one.
    pub span: Span,
}

pub enum Kind<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Vec<u8>),
    Variable(&'a str),
    Array(Vec<Item<'a>>),
    Object(Vec<(Vec<u8>, Expression<'a>)>),
    Function(Box<Function<'a>>),
    Prefix(Prefix, Box<Expression<'a>>),
    Binary(Operator, Box<[Expression<'a>; 2]>),
    Logical {
        is_and: bool,
        operands: Box<[Expression<'a>; 2]>,
    },
    Conditional(Box<[Expression<'a>; 3]>),
    /// `a[b]`, and `a.b` with a string for its key.
    Member(Box<[Expression<'a>; 2]>),
    OptionalMember(Box<Expression<'a>>, &'a str),
    Call(Box<Expression<'a>>, Vec<Item<'a>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    TypeOf,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub op: BinaryOp,
    pub symbol: &'static str,
    pub span: Span,
}

pub struct Item<'a> {
    pub is_spread: bool,
    pub value: Expression<'a>,
}

pub struct Function<'a> {
    /// Only a declaration has one.
    pub name: Option<&'a str>,
    pub parameters: Vec<(Name<'a>, Option<Expression<'a>>)>,
    pub rest: Option<Name<'a>>,
    pub body: Vec<Statement<'a>>,
    pub span: Span,
}
