//! Operations and their operands.

use crate::{Fast, FunctionId, Label, Local, RuntimeOp, Text};

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Undefined,
    Null,
    /// An array hole, or a binding in its dead zone. Scripts never see it.
    Empty,
    Bool(bool),
    Number(f64),
    String(Text),
}

/// A local is read when the operation runs, so a front end copies a variable first if a later
/// operand may assign to it.
#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Local(Local),
    Constant(Constant),
}

/// An array or object literal made only of constants, which becomes static data.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Constant(Constant),
    Array(Vec<Data>),
    /// Own data properties, defined in order.
    Object(Vec<(Text, Data)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate,
    /// Unary `+`.
    ToNumber,
    ToNumeric,
    /// ToNumeric, then one more.
    Increment,
    /// ToNumeric, then one less.
    Decrement,
    BitNot,
    Not,
    TypeOf,
    /// Exactly `undefined` or `null`.
    IsNullish,
    IsObject,
    /// Whether the operand is [`Constant::Empty`].
    IsEmpty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Exponent,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    LooseEqual,
    LooseNotEqual,
    StrictEqual,
    StrictNotEqual,
    In,
    InstanceOf,
}

/// The operations that are hot enough for the emitter and the passes to know one by one. All
/// others are a [`RuntimeOp`].
///
/// A `name` is never an array index: those go through `GetKeyed` and `SetKeyed`.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Copy(Operand),
    Unary(UnaryOp, Operand),
    Binary(BinaryOp, Operand, Operand),

    /// The receiver. With `coerce`, as sloppy code sees it: boxed, or the global object.
    This {
        coerce: bool,
    },
    NewTarget,
    /// The running function object.
    Callee,
    /// The arguments from this position on, as a new array.
    RestArguments(u32),
    /// A new arguments object that aliases no parameter. Unless `strict`, it has a `callee`.
    Arguments {
        strict: bool,
    },

    /// The `scope` operand of the [`Op::Closure`] that made the running function.
    CapturedScope,
    /// A heap record for captured variables. Its first `empty` slots start as
    /// [`Constant::Empty`], the rest as `undefined`. `parent` is a scope or `undefined`. Scopes can
    /// be kept in locals and slots, and passed to runtime operations.
    NewScope {
        parent: Operand,
        size: u32,
        empty: u32,
    },
    /// A new scope with the same parent and contents, for the next iteration of a loop.
    CloneScope(Operand),
    ParentScope(Operand),
    LoadSlot {
        scope: Operand,
        slot: u32,
    },
    StoreSlot {
        scope: Operand,
        slot: u32,
        value: Operand,
    },
    /// Throws the dead-zone `ReferenceError` if `value` is empty.
    CheckInitialized {
        value: Operand,
        name: Text,
    },
    Closure {
        function: FunctionId,
        scope: Operand,
    },

    /// Reads a global lexical binding or property. A missing one throws, unless `for_typeof`.
    LoadGlobal {
        name: Text,
        for_typeof: bool,
    },
    StoreGlobal {
        name: Text,
        value: Operand,
        strict: bool,
    },
    Get {
        object: Operand,
        name: Text,
    },
    Set {
        object: Operand,
        name: Text,
        value: Operand,
        strict: bool,
    },
    /// Checks `object` for nullish before it converts `key`.
    GetKeyed {
        object: Operand,
        key: Operand,
    },
    SetKeyed {
        object: Operand,
        key: Operand,
        value: Operand,
        strict: bool,
    },

    /// `description` names the callee in "… is not a function".
    Call {
        callee: Operand,
        this: Operand,
        arguments: Vec<Operand>,
        description: String,
    },
    New {
        callee: Operand,
        arguments: Vec<Operand>,
        description: String,
    },

    /// A plain object with these data properties, whose names are distinct.
    Object(Vec<(Text, Operand)>),
    /// [`Constant::Empty`] makes a hole.
    Array(Vec<Operand>),
    /// A fresh copy of constant data.
    Data(Data),

    Runtime(RuntimeOp, Vec<Operand>),
    /// With `otherwise` it is a *guard*: if it cannot do its work, it does nothing and leaves that block.
    Fast {
        op: Fast,
        operands: Vec<Operand>,
        otherwise: Option<Label>,
    },
}

/// Lists an operation's operands, by shared or by mutable reference.
macro_rules! operands {
    ($op:expr, $iter:ident) => {
        match $op {
            Op::This { .. }
            | Op::NewTarget
            | Op::Callee
            | Op::RestArguments(_)
            | Op::Arguments { .. }
            | Op::CapturedScope
            | Op::LoadGlobal { .. }
            | Op::Data(_) => Vec::new(),
            Op::Copy(a)
            | Op::Unary(_, a)
            | Op::NewScope { parent: a, .. }
            | Op::CloneScope(a)
            | Op::ParentScope(a)
            | Op::LoadSlot { scope: a, .. }
            | Op::CheckInitialized { value: a, .. }
            | Op::Closure { scope: a, .. }
            | Op::StoreGlobal { value: a, .. }
            | Op::Get { object: a, .. } => vec![a],
            Op::Binary(_, a, b)
            | Op::StoreSlot { scope: a, value: b, .. }
            | Op::Set { object: a, value: b, .. }
            | Op::GetKeyed { object: a, key: b } => vec![a, b],
            Op::SetKeyed { object, key, value, .. } => vec![object, key, value],
            Op::Call { callee, this, arguments, .. } => [callee, this].into_iter().chain(arguments).collect(),
            Op::New { callee, arguments, .. } => [callee].into_iter().chain(arguments).collect(),
            Op::Object(properties) => properties.$iter().map(|(_, value)| value).collect(),
            Op::Array(operands) | Op::Runtime(_, operands) | Op::Fast { operands, .. } => {
                operands.$iter().collect()
            }
        }
    };
}

impl Op {
    pub fn operands(&self) -> Vec<&Operand> {
        operands!(self, iter)
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Operand> {
        operands!(self, iter_mut)
    }
}

impl Operand {
    pub const UNDEFINED: Operand = Operand::Constant(Constant::Undefined);
    pub const EMPTY: Operand = Operand::Constant(Constant::Empty);

    pub fn as_text(&self) -> Option<&Text> {
        if let Operand::Constant(Constant::String(text)) = self { Some(text) } else { None }
    }

    pub fn as_local(&self) -> Option<Local> {
        match self {
            Operand::Local(local) => Some(*local),
            Operand::Constant(_) => None,
        }
    }
}

impl From<Local> for Operand {
    fn from(local: Local) -> Self {
        Operand::Local(local)
    }
}

impl From<Constant> for Operand {
    fn from(constant: Constant) -> Self {
        Operand::Constant(constant)
    }
}

impl From<bool> for Operand {
    fn from(value: bool) -> Self {
        Constant::Bool(value).into()
    }
}

impl From<i32> for Operand {
    fn from(value: i32) -> Self {
        Constant::Number(value.into()).into()
    }
}

impl From<Text> for Operand {
    fn from(text: Text) -> Self {
        Constant::String(text).into()
    }
}

impl From<&str> for Operand {
    fn from(text: &str) -> Self {
        Text::from(text).into()
    }
}
