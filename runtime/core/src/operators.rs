//! The operators in full. The quick cases that emitted code tries first are in `emitted`.

use std::cmp::Ordering;

use crate::heap::Kind;
use crate::{Hint, Object, Realm, Result, Unpacked, Value, WellKnown, number};

/// A binary operator on two numbers or two BigInts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumericOp {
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
}

impl NumericOp {
    pub fn apply(self, left: f64, right: f64) -> f64 {
        let bits = |operate: fn(i32, i32) -> i32| {
            f64::from(operate(number::to_int32(left), number::to_int32(right)))
        };
        match self {
            NumericOp::Add => left + right,
            NumericOp::Subtract => left - right,
            NumericOp::Multiply => left * right,
            NumericOp::Divide => left / right,
            NumericOp::Remainder => number::remainder(left, right),
            NumericOp::Exponent => number::exponentiate(left, right),
            NumericOp::BitAnd => bits(|a, b| a & b),
            NumericOp::BitOr => bits(|a, b| a | b),
            NumericOp::BitXor => bits(|a, b| a ^ b),
            NumericOp::ShiftLeft => bits(|a, b| a << (b & 31)),
            NumericOp::ShiftRight => bits(|a, b| a >> (b & 31)),
            NumericOp::ShiftRightUnsigned => {
                (number::to_int32(left).cast_unsigned() >> (number::to_int32(right) & 31)).into()
            }
        }
    }
}

impl Value {
    /// Any numeric operator; for `Add`, after strings have been ruled out.
    #[inline(never)]
    pub fn numeric(self, cx: &mut Realm, op: NumericOp, right: Value) -> Result<Value> {
        match (self.as_bigint(), right.as_bigint(), cx.bigint_ops) {
            (Some(left), Some(right), Some(ops)) => (ops.binary)(cx, op, left, right),
            _ => self.numeric_converting(cx, op, right),
        }
    }

    #[inline(never)]
    fn numeric_converting(self, cx: &mut Realm, op: NumericOp, right: Value) -> Result<Value> {
        let (left, right) = (self.to_numeric(cx)?, right.to_numeric(cx)?);
        match (left.unpack(), right.unpack()) {
            (Unpacked::Number(left), Unpacked::Number(right)) => Ok(op.apply(left, right).into()),

            (Unpacked::BigInt(left), Unpacked::BigInt(right)) => {
                (cx.bigint_ops()?.binary)(cx, op, left, right)
            }
            _ => Err(cx.type_error("Cannot mix BigInt and other types, use explicit conversions")),
        }
    }

    /// A unary operator, as a binary one with a constant of the operand's type.
    #[cold]
    #[inline(never)]
    pub(crate) fn numeric_with(self, cx: &mut Realm, op: NumericOp, constant: i32) -> Result<Value> {
        let operand = self.to_numeric(cx)?;
        let constant = if operand.is_bigint() {
            cx.bigint_from_i128(constant.into()).into()
        } else {
            Value::int(constant)
        };
        operand.numeric(cx, op, constant)
    }

    /// The `+` operator.
    #[inline(never)]
    pub fn add_any(self, cx: &mut Realm, right: Value) -> Result<Value> {
        match self.as_string().zip(right.as_string()) {
            Some((left, right)) => left.concat(cx, right).map(Value::from),
            None if let Some((left, number)) = self.as_string().zip(right.as_number()) => {
                let digits = cx.number_to_string(number);
                left.concat(cx, digits).map(Value::from)
            }
            None if self.is_bigint() && right.is_bigint() => self.numeric(cx, NumericOp::Add, right),
            None => self.add_converting(cx, right),
        }
    }

    #[inline(never)]
    fn add_converting(self, cx: &mut Realm, right: Value) -> Result<Value> {
        let small = |value: Value| value.as_int().or(value.as_bool().map(i32::from));
        if let Some(sum) = small(self).zip(small(right)).and_then(|(left, right)| left.checked_add(right)) {
            return Ok(Value::int(sum));
        }
        let (left, right) = (self.to_primitive(cx, Hint::Default)?, right.to_primitive(cx, Hint::Default)?);
        if left.is_string() || right.is_string() {
            let (left, right) = (left.to_string(cx)?, right.to_string(cx)?);
            left.concat(cx, right).map(Value::from)
        } else {
            left.numeric(cx, NumericOp::Add, right)
        }
    }

    /// What the relational operators test. `None` if either side is NaN.
    #[inline]
    pub fn compare(self, cx: &mut Realm, right: Value) -> Result<Option<Ordering>> {
        if let (Some(left), Some(right)) = (self.as_string(), right.as_string()) {
            return Ok(Some(left.units(cx).cmp(&right.units(cx))));
        }
        match (self.as_bigint(), right.as_bigint()) {
            (Some(left), Some(right)) => Ok(Some(left.compare(right))),
            _ => self.compare_converting(cx, right),
        }
    }

    #[inline(never)]
    fn compare_converting(self, cx: &mut Realm, right: Value) -> Result<Option<Ordering>> {
        let (left, right) = (self.to_primitive(cx, Hint::Number)?, right.to_primitive(cx, Hint::Number)?);
        Ok(match (left.unpack(), right.unpack()) {
            (Unpacked::String(left), Unpacked::String(right)) => Some(left.units(cx).cmp(&right.units(cx))),
            (Unpacked::BigInt(left), Unpacked::BigInt(right)) => Some(left.compare(right)),
            (Unpacked::BigInt(left), Unpacked::String(right)) => {
                cx.parse_bigint(right)?.map(|right| left.compare(right))
            }
            (Unpacked::BigInt(left), _) => (cx.bigint_ops()?.compare_to_number)(left, right.to_number(cx)?),
            (_, Unpacked::BigInt(_)) => right.compare(cx, left)?.map(Ordering::reverse),
            _ => left.to_number(cx)?.partial_cmp(&right.to_number(cx)?),
        })
    }

    /// `===`.
    #[inline(always)]
    pub fn strictly_equals(self, cx: &mut Realm, other: Value) -> bool {
        if self.is_compared_by_bits() || other.is_compared_by_bits() || self.is_int() && other.is_int() {
            self == other
        } else {
            self.has_same_contents(cx, other)
        }
    }

    /// An object, or one of the small constants.
    #[inline(always)]
    fn is_compared_by_bits(self) -> bool {
        self.bits() >> 48 == 0
    }

    #[inline(never)]
    pub(crate) fn has_same_contents(self, cx: &mut Realm, other: Value) -> bool {
        if let (Some(left), Some(right)) = (self.as_string(), other.as_string()) {
            return left.equals(cx, right);
        }
        match (self.unpack(), other.unpack()) {
            (Unpacked::Number(left), Unpacked::Number(right)) => left == right,
            (Unpacked::BigInt(left), Unpacked::BigInt(right)) => left.compare(right).is_eq(),
            _ => self == other,
        }
    }

    pub fn same_value(self, cx: &mut Realm, other: Value) -> bool {
        match (self.as_number(), other.as_number()) {
            (Some(left), Some(right)) => Value::number(left) == Value::number(right),
            _ => self.strictly_equals(cx, other),
        }
    }

    pub fn same_value_zero(self, cx: &mut Realm, other: Value) -> bool {
        self.strictly_equals(cx, other)
            || [self, other].iter().all(|value| value.as_number().is_some_and(f64::is_nan))
    }

    /// An equal value under SameValueZero, such that two which are not BigInts are equal just when
    /// their bits are.
    #[inline]
    pub fn canonical(self, cx: &mut Realm) -> Value {
        match self.as_string() {
            Some(string) => string.intern(cx).into(),
            None if self.is_double() => self.as_number().map_or(self, |number| Value::number(number + 0.0)),
            None => self,
        }
    }

    /// `==`.
    #[inline(never)]
    pub fn loosely_equals(self, cx: &mut Realm, other: Value) -> Result<bool> {
        if self.is_nullish() || other.is_nullish() {
            return Ok(self.is_nullish() && other.is_nullish());
        }
        if self.is_object() && other.is_object() || self.is_string() && other.is_string() {
            return Ok(self.strictly_equals(cx, other));
        }
        if self.is_object() || other.is_object() {
            let (left, right) =
                (self.to_primitive(cx, Hint::Default)?, other.to_primitive(cx, Hint::Default)?);
            return left.loosely_equals(cx, right);
        }
        if self.is_symbol() || other.is_symbol() {
            return Ok(self == other);
        }
        Ok(self.compare(cx, other)? == Some(Ordering::Equal))
    }

    /// The `in` operator, of which this is the key.
    pub fn is_in(self, cx: &mut Realm, target: Value) -> Result<bool> {
        let Some(object) = target.as_object() else {
            let (key, target) = (self.describe(cx), target.describe(cx));
            return Err(
                cx.type_error(format_args!("Cannot use 'in' operator to search for '{key}' in {target}"))
            );
        };
        let key = self.to_property_key(cx)?;
        object.has_property(cx, key)
    }

    /// The `instanceof` operator.
    pub fn is_instance_of(self, cx: &mut Realm, target: Value) -> Result<bool> {
        if !target.is_object() {
            return Err(cx.type_error("Right-hand side of 'instanceof' is not an object"));
        }
        match target.find_method(cx, WellKnown::HasInstance)? {
            Some(method) => Ok(method.call(cx, target, &[self])?.to_boolean()),
            None if target.is_callable() => target.ordinary_has_instance(cx, self),
            None => Err(cx.type_error("Right-hand side of 'instanceof' is not callable")),
        }
    }

    pub fn ordinary_has_instance(self, cx: &mut Realm, candidate: Value) -> Result<bool> {
        let Some(constructor) = self.as_object().filter(|object| object.is_callable()) else {
            return Ok(false);
        };
        if let Some(target) = constructor.bound_target(cx) {
            cx.check_stack()?;
            return candidate.is_instance_of(cx, target.into());
        }
        let Some(candidate) = candidate.as_object() else { return Ok(false) };
        let prototype = constructor.get(cx, cx.common.prototype)?;
        candidate.inherits_from(cx, prototype)
    }
}

impl Object {
    #[inline]
    pub(crate) fn inherits_from(mut self, cx: &mut Realm, prototype: Value) -> Result<bool> {
        if !prototype.is_object() {
            let prototype = prototype.describe(cx);
            return Err(cx.type_error(format_args!(
                "Function has non-object prototype '{prototype}' in instanceof check"
            )));
        }
        loop {
            let next = if self.kind() < Kind::Instance {
                self.stored_prototype()
            } else {
                cx.tick().and_then(|()| self.get_prototype_of(cx))?
            };
            match next {
                Some(next) if Value::from(next) != prototype => self = next,
                _ => return Ok(next.is_some()),
            }
        }
    }
}
