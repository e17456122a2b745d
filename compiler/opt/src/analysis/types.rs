//! Proves what each local can hold. It needs locals that are assigned before they are read.

use crate::infer::Prediction;
use jsmelt_abi::WHOLE_LIMIT;
use jsmelt_ir::{BinaryOp, Constant, Fast, Function, Op, Operand, Repr, Statement, UnaryOp, ValueKind};

use super::usage::Usage;

const LARGEST_EXACT: i128 = 1 << 53;
pub const INT32: Range = Range { min: i32::MIN as i64, max: i32::MAX as i64 };
/// What the runtime's guards keep an `i64` within.
pub const WHOLE: Range = Range { min: -WHOLE_LIMIT, max: WHOLE_LIMIT };
/// What a variable's range widens to, so that inference ends quickly.
const WIDENED: [Range; 3] =
    [Range { min: 0, max: INT32.max }, INT32, Range { min: INT32.min, max: u32::MAX as i64 }];

/// Whole numbers, never -0, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub min: i64,
    pub max: i64,
}

impl Range {
    pub fn contains(self, other: Range) -> bool {
        self.min <= other.min && other.max <= self.max
    }

    pub fn union(self, other: Range) -> Range {
        Range { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// `None` unless a double holds each product exactly. It takes -0 for 0.
    pub fn product(self, other: Range) -> Option<Range> {
        let ([a, b], [c, d]) = ([self.min, self.max].map(i128::from), [other.min, other.max].map(i128::from));
        exact([a * c, a * d, b * c, b * d]).range()
    }

    fn constant(self) -> Option<i64> {
        (self.min == self.max).then_some(self.min)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// Nothing has been assigned yet.
    Never,
    Integer(Range),
    /// A number that probably has a fraction, and so is kept as a double.
    Float,
    /// A number that may well be an int32, and so stays boxed.
    Number,
    Bool,
    String,
    Object,
    Any,
    /// Not a script value, unless it is a callee.
    Internal(Repr),
}

impl Type {
    pub fn is_number(self) -> bool {
        matches!(self, Type::Integer(_) | Type::Float | Type::Number)
    }

    /// Whether an operator may run a script on it.
    pub fn may_be_object(self) -> bool {
        matches!(self, Type::Object | Type::Any | Type::Internal(_))
    }

    pub fn range(self) -> Option<Range> {
        if let Type::Integer(range) = self { Some(range) } else { None }
    }

    /// The Rust type that holds it.
    pub fn repr(self) -> Repr {
        match self {
            Type::Integer(range) if INT32.contains(range) => Repr::I32,
            Type::Integer(_) => Repr::I64,
            Type::Float => Repr::F64,
            Type::Bool => Repr::Bool,
            Type::Internal(repr) => repr,
            _ => Repr::Value,
        }
    }

    pub fn of_repr(repr: Repr) -> Type {
        match repr {
            Repr::I32 => Type::Integer(INT32),
            Repr::I64 => Type::Integer(WHOLE),
            Repr::F64 => Type::Float,
            Repr::Bool => Type::Bool,
            Repr::Value => Type::Any,
            Repr::View | Repr::Record | Repr::Callee | Repr::Path | Repr::Layout | Repr::Slot => {
                Type::Internal(repr)
            }
        }
    }

    pub fn of_fast(op: &Fast) -> Type {
        match op {
            Fast::Call(primitive, _) | Fast::OnLayout(primitive, _) | Fast::OnField { primitive, .. } => {
                primitive.result.map_or(Type::Any, Type::of_repr)
            }
            Fast::IsClosureOf(_) | Fast::Steer => Type::Bool,
            Fast::Path(_) => Type::Internal(Repr::Path),
            Fast::FindMethod { .. } => Type::Internal(Repr::Callee),
            Fast::Deoptimize { .. } | Fast::ResumePoint | Fast::ArgumentCount => Type::Integer(INT32),
            Fast::Instance { .. } | Fast::SloppyArguments | Fast::ExpectMethod { .. } => Type::Object,
            Fast::Scope | Fast::Argument | Fast::Forward(_) | Fast::Resume | Fast::Deliver => Type::Any,
            Fast::Reload(_) => Type::Never,
        }
    }

    pub fn of_constant(constant: &Constant) -> Type {
        match *constant {
            Constant::Number(number) if (number as i64 as f64).to_bits() == number.to_bits() => {
                exact([number as i128])
            }
            Constant::Number(_) => Type::Float,
            Constant::Bool(_) => Type::Bool,
            Constant::String(_) => Type::String,
            Constant::Undefined | Constant::Null | Constant::Empty => Type::Any,
        }
    }

    pub fn join(self, other: Type) -> Type {
        match (self, other) {
            (Type::Never, only) | (only, Type::Never) => only,
            (Type::Integer(a), Type::Integer(b)) => Type::Integer(a.union(b)),
            (Type::Integer(_), Type::Float) | (Type::Float, Type::Integer(_)) => Type::Float,
            (Type::Internal(Repr::Callee), _) => Type::Any,
            _ if self == other => self,
            _ if self.is_number() && other.is_number() => Type::Number,
            _ => Type::Any,
        }
    }

    fn widen(self) -> Type {
        let Type::Integer(range) = self else { return self };
        WIDENED.into_iter().find(|wide| wide.contains(range)).map_or(Type::Number, Type::Integer)
    }

    /// The range after ToInt32.
    fn as_int32(self) -> Range {
        match self {
            Type::Integer(range) if INT32.contains(range) => range,
            _ => INT32,
        }
    }
}

/// The integers that span these, if a double holds them all exactly.
fn exact<const N: usize>(ends: [i128; N]) -> Type {
    match (ends.into_iter().min(), ends.into_iter().max()) {
        (Some(min), Some(max)) if min >= -LARGEST_EXACT && max <= LARGEST_EXACT => {
            Type::Integer(Range { min: min as i64, max: max as i64 })
        }
        _ => Type::Number,
    }
}

#[derive(Clone)]
pub struct Types {
    locals: Vec<Type>,
    may_see_bigint: bool,
}

impl Types {
    /// Where no BigInt can exist, arithmetic on anything gives a number.
    pub fn infer(function: &Function, may_see_bigint: bool) -> Types {
        Types::predicted(function, may_see_bigint, &[])
    }

    /// The same, but a number that is predicted to have a fraction is kept as a double.
    pub fn predicted(function: &Function, may_see_bigint: bool, predictions: &[Prediction]) -> Types {
        let usage = Usage::of(function);
        let mut types = Types { locals: vec![Type::Never; function.locals.len()], may_see_bigint };
        function.parameters.iter().for_each(|parameter| types.locals[parameter.index()] = Type::Any);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            Statement::walk(&function.body, &mut |statement| {
                let Some(target) = statement.target() else { return };
                let assigned = if let Statement::Do(instruction) = statement {
                    match (types.result(&instruction.op), predictions.get(instruction.site.0 as usize)) {
                        (Type::Number, Some(Prediction::Double)) => Type::Float,
                        (proven, _) => proven,
                    }
                } else {
                    Type::Any
                };
                let old = types.locals[target.index()];
                let new = if usage.is_variable(target) { old.join(assigned).widen() } else { assigned };
                changed |= new != old;
                types.locals[target.index()] = new;
            });
        }
        types
    }

    /// The types of a function that is still to be built.
    pub fn empty(may_see_bigint: bool) -> Types {
        Types { locals: Vec::new(), may_see_bigint }
    }

    pub fn push(&mut self, local_type: Type) {
        self.locals.push(local_type);
    }

    pub fn of(&self, operand: &Operand) -> Type {
        match operand {
            Operand::Local(local) => self.locals[local.index()],
            Operand::Constant(constant) => Type::of_constant(constant),
        }
    }

    pub fn result(&self, op: &Op) -> Type {
        match op {
            Op::Copy(operand) => self.of(operand),
            Op::Unary(operator, operand) => self.unary(*operator, self.of(operand)),
            Op::Binary(operator, left, right) => self.binary(*operator, self.of(left), self.of(right)),
            Op::Runtime(operation, _) => match operation.result() {
                ValueKind::Any => Type::Any,
                ValueKind::Bool => Type::Bool,
                ValueKind::Int32 => Type::Integer(INT32),
                ValueKind::String => Type::String,
            },
            Op::Fast { op, .. } => Type::of_fast(op),
            _ => Type::Any,
        }
    }

    fn may_be_bigint(&self, operand: Type) -> bool {
        self.may_see_bigint && operand.may_be_object()
    }

    pub fn unary(&self, operator: UnaryOp, operand: Type) -> Type {
        let by = |step: i64| Type::Integer(Range { min: step, max: step });
        match (operator, operand) {
            (UnaryOp::Not | UnaryOp::IsNullish | UnaryOp::IsObject | UnaryOp::IsEmpty, _) => Type::Bool,
            (UnaryOp::TypeOf, _) => Type::String,
            (_, Type::Never) => Type::Never,
            (UnaryOp::ToNumber | UnaryOp::ToNumeric, _) if operand.is_number() => operand,
            (UnaryOp::ToNumber, _) => Type::Number,
            _ if self.may_be_bigint(operand) => Type::Any,
            (UnaryOp::BitNot, _) => Type::Integer(INT32),
            (UnaryOp::Increment, _) => self.binary(BinaryOp::Subtract, operand, by(-1)),
            (UnaryOp::Decrement, _) => self.binary(BinaryOp::Subtract, operand, by(1)),
            (UnaryOp::Negate, Type::Integer(Range { min, max })) if min > 0 || max < 0 => {
                exact([-i128::from(min), -i128::from(max)])
            }
            (UnaryOp::Negate, Type::Float) => Type::Float,
            _ => Type::Number,
        }
    }

    pub fn binary(&self, operator: BinaryOp, left: Type, right: Type) -> Type {
        use BinaryOp::*;
        match (operator, left, right) {
            (Less | LessOrEqual | Greater | GreaterOrEqual | In | InstanceOf, ..) => Type::Bool,
            (LooseEqual | LooseNotEqual | StrictEqual | StrictNotEqual, ..) => Type::Bool,
            (_, Type::Never, _) | (_, _, Type::Never) => Type::Never,
            (Add, Type::String, _) | (Add, _, Type::String) => Type::String,
            (Add, ..) if left.may_be_object() || right.may_be_object() => Type::Any,
            // Converting the left operand early would throw before the right one's `valueOf` ran.
            _ if self.may_be_bigint(left) && !right.is_number()
                || self.may_be_bigint(right) && left.may_be_object() =>
            {
                Type::Any
            }
            (BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | ShiftRightUnsigned, ..) => {
                Type::Integer(bitwise(operator, left.as_int32(), right.as_int32()))
            }
            (_, Type::Integer(left), Type::Integer(right)) => integer_arithmetic(operator, left, right),
            (_, Type::Float, _) | (_, _, Type::Float) => Type::Float,
            _ => Type::Number,
        }
    }
}

fn integer_arithmetic(operator: BinaryOp, left: Range, right: Range) -> Type {
    let ([a, b], [c, d]) = ([left.min, left.max].map(i128::from), [right.min, right.max].map(i128::from));
    match operator {
        BinaryOp::Add => exact([a + c, b + d]),
        BinaryOp::Subtract => exact([a - d, b - c]),
        // Zero times a negative number is -0.
        BinaryOp::Multiply if a > 0 || c > 0 || a >= 0 && c >= 0 => exact([a * c, a * d, b * c, b * d]),
        BinaryOp::Remainder if a >= 0 && c > 0 => exact([0, b.min(d - 1)]),
        _ => Type::Number,
    }
}

fn bitwise(operator: BinaryOp, left: Range, right: Range) -> Range {
    let up_to = |max: i64| Range { min: 0, max };
    let shifted = |shift: fn(i64, i64) -> i64| {
        right.constant().map(|by| Range { min: shift(left.min, by & 31), max: shift(left.max, by & 31) })
    };
    match operator {
        BinaryOp::BitAnd => {
            [left, right].iter().filter(|side| side.min >= 0).map(|side| side.max).min().map_or(INT32, up_to)
        }
        BinaryOp::BitOr | BinaryOp::BitXor if left.min >= 0 && right.min >= 0 => {
            up_to(((left.max.max(right.max) + 1).cast_unsigned().next_power_of_two() - 1).cast_signed())
        }
        BinaryOp::ShiftLeft => {
            shifted(|end, by| end << by).filter(|&range| INT32.contains(range)).unwrap_or(INT32)
        }
        BinaryOp::ShiftRight => {
            shifted(|end, by| end >> by).unwrap_or(Range { min: left.min.min(0), max: left.max.max(0) })
        }
        BinaryOp::ShiftRightUnsigned => {
            let largest = if left.min >= 0 { left.max } else { u32::MAX.into() };
            up_to(largest >> right.constant().map_or(0, |by| by & 31))
        }
        _ => INT32,
    }
}
