//! Operators, on the types that the hints expect.

use jsmelt_ir::{BinaryOp, Constant, Op, Operand, UnaryOp};

use super::conversions::Class;
use super::{Input, Translator};
use crate::analysis::types::{Range, Type};
use crate::hints::Kinds;
use crate::specialize::primitives as fast;

/// Whether an operator only looks at its operand.
pub fn is_test(operator: UnaryOp) -> bool {
    matches!(operator, UnaryOp::Not | UnaryOp::IsNullish | UnaryOp::IsObject | UnaryOp::IsEmpty)
}

impl Translator<'_> {
    fn sees_zero_sign(&self) -> bool {
        self.instruction.and_then(|it| it.target).is_some_and(|target| self.sees_zero_sign[target.index()])
    }

    pub(super) fn unary(&mut self, operator: UnaryOp, input: &Input) -> Option<Operand> {
        let constant = |number: i32| Input { value: number.into(), kinds: Kinds::INT };
        match (operator, &input.value) {
            (UnaryOp::Not, Operand::Constant(Constant::Bool(truth))) => return Some((!truth).into()),
            (UnaryOp::IsNullish, Operand::Constant(constant)) => {
                return Some(matches!(constant, Constant::Undefined | Constant::Null).into());
            }
            (UnaryOp::TypeOf, value) => return Some(self.pure(Op::Unary(operator, value.clone()))),
            _ if is_test(operator) => return None,
            _ => {}
        }
        let class = self.class(input, operator != UnaryOp::ToNumber)?;
        match operator {
            UnaryOp::Increment => self.arithmetic(BinaryOp::Add, input, &constant(1), class),
            UnaryOp::Decrement => self.arithmetic(BinaryOp::Subtract, input, &constant(1), class),
            UnaryOp::Negate => self.arithmetic(BinaryOp::Multiply, input, &constant(-1), class),
            UnaryOp::BitNot => self.binary(BinaryOp::BitXor, input, &constant(-1)),
            _ => Some(self.unboxed(input, class)),
        }
    }

    fn unboxed(&mut self, input: &Input, class: Class) -> Operand {
        match class {
            Class::Int | Class::Whole => self.integer(input),
            Class::Number => self.number(&input.value),
            Class::Float => self.float(&input.value),
        }
    }

    fn both(&mut self, operator: BinaryOp, left: &Input, right: &Input, class: Class) -> Op {
        Op::Binary(operator, self.unboxed(left, class), self.unboxed(right, class))
    }

    pub(super) fn binary(&mut self, operator: BinaryOp, left: &Input, right: &Input) -> Option<Operand> {
        use BinaryOp::*;
        let widest = |this: &Self, must_be_numeric| {
            Some(this.class(left, must_be_numeric)?.max(this.class(right, must_be_numeric)?))
        };
        let as_it_is = Op::Binary(operator, left.value.clone(), right.value.clone());
        let are_numbers = self.types.of(&left.value).is_number() && self.types.of(&right.value).is_number();
        match operator {
            BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                widest(self, true)?;
                let op = Op::Binary(operator, self.truncated(&left.value), self.truncated(&right.value));
                Some(self.pure(op))
            }
            Subtract | Multiply | Divide | Remainder | Exponent => {
                self.arithmetic(operator, left, right, widest(self, true)?)
            }
            Add => match widest(self, false) {
                Some(class) => self.arithmetic(operator, left, right, class),
                None => self.on_primitives(operator, left, right),
            },
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                let has_number = self.class(left, false).or(self.class(right, false)).is_some();
                let Some(class) = widest(self, has_number) else {
                    return self.on_primitives(operator, left, right);
                };
                let op = self.both(operator, left, right, class);
                Some(self.pure(op))
            }
            StrictEqual | StrictNotEqual | LooseEqual | LooseNotEqual
                if !are_numbers
                    && self.hints.observed
                    && left.kinds | right.kinds == Kinds::INT
                    && widest(self, false) == Some(Class::Int) =>
            {
                let op = self.both(operator, left, right, Class::Int);
                Some(self.pure(op))
            }
            StrictEqual | StrictNotEqual => Some(match (&left.value, &right.value) {
                (Operand::Constant(a), Operand::Constant(b)) => {
                    ((a == b) == (operator == StrictEqual)).into()
                }
                _ => self.pure(as_it_is),
            }),
            LooseEqual | LooseNotEqual if are_numbers => Some(self.pure(as_it_is)),
            LooseEqual | LooseNotEqual => self.loose_equality(operator, left, right),
            InstanceOf if self.hint().runs_script => None,
            InstanceOf => {
                Some(self.guard(&fast::INSTANCE_OF, Some(&"prototype".into()), &[&left.value, &right.value]))
            }
            In => {
                self.class(left, false).filter(|&class| {
                    class == Class::Int
                        && !self.hint().runs_script
                        && right.kinds.meets(Kinds::ARRAY | Kinds::UNKNOWN)
                })?;
                let index = self.int(&left.value);
                self.guard(&fast::HAS_ELEMENT, None, &[&right.value, &index]);
                Some(true.into())
            }
        }
    }

    fn loose_equality(&mut self, operator: BinaryOp, left: &Input, right: &Input) -> Option<Operand> {
        let converts = |a: &Input, b: &Input| {
            let is_object = if self.hints.observed {
                a.kinds.meets(Kinds::OBJECTS)
            } else {
                a.kinds.is_only(Kinds::OBJECTS | Kinds::NULLISH)
            };
            is_object
                && b.kinds.meets(Kinds::NUMERIC | Kinds::STRING | Kinds::BOOL)
                && (self.hints.observed || !b.kinds.meets(Kinds::OBJECTS))
        };
        if converts(left, right) || converts(right, left) {
            return None;
        }
        let equal = self.guard(&fast::EQUALS, None, &[&left.value, &right.value]);
        Some(if operator == BinaryOp::LooseEqual { equal } else { self.pure(Op::Unary(UnaryOp::Not, equal)) })
    }

    /// `+` or a comparison, in full, on operands that are expected not to be objects.
    fn on_primitives(&mut self, operator: BinaryOp, left: &Input, right: &Input) -> Option<Operand> {
        let kinds = left.kinds | right.kinds;
        let is_vague = !self.hints.observed
            && kinds.meets(Kinds::UNKNOWN)
            && kinds.meets(Kinds::STRING)
            && operator == BinaryOp::Add;
        let is_object = |side: &Input| {
            side.kinds.meets(Kinds::OBJECTS)
                && (self.hints.observed || kinds.meets(Kinds::STRING) || !side.kinds.meets(Kinds::NUMERIC))
        };
        if is_vague || is_object(left) || is_object(right) {
            return None;
        }
        self.require_primitive(&left.value);
        self.require_primitive(&right.value);
        Some(self.pure(Op::Binary(operator, left.value.clone(), right.value.clone())))
    }

    fn arithmetic(
        &mut self,
        operator: BinaryOp,
        left: &Input,
        right: &Input,
        class: Class,
    ) -> Option<Operand> {
        let expects_fraction = self.hint().kinds.meets(Kinds::DOUBLE);
        let class = match (operator, class) {
            (BinaryOp::Divide | BinaryOp::Exponent, _) if expects_fraction => Class::Float,
            (BinaryOp::Divide | BinaryOp::Exponent, _) => class.max(Class::Number),
            _ => class,
        };
        let op = self.both(operator, left, right, class);
        let Op::Binary(_, a, b) = &op else { return None };
        if class > Class::Whole || matches!(self.types.result(&op), Type::Integer(_)) {
            return Some(self.pure(op));
        }
        // The ranges alone do not show that these integers give one.
        let sees_sign = self.sees_zero_sign();
        let primitive = match operator {
            BinaryOp::Multiply if expects_fraction => None,
            BinaryOp::Multiply if !sees_sign => Some(&fast::MULTIPLY),
            BinaryOp::Multiply if self.hints.observed => Some(&fast::MULTIPLY_SIGNED),
            BinaryOp::Remainder if !expects_fraction || !self.hints.observed => {
                Some(if sees_sign { &fast::REMAINDER_SIGNED } else { &fast::REMAINDER })
            }
            _ => None,
        };
        let Some(primitive) = primitive else {
            let op = if expects_fraction { self.both(operator, left, right, Class::Float) } else { op };
            return Some(self.pure(op));
        };
        let result = self.guard(primitive, None, &[a, b]);
        Some(match self.types.of(b) {
            Type::Integer(divisor) if operator == BinaryOp::Remainder => {
                let largest = divisor.max.max(1) - 1;
                self.assume(result, Type::Integer(Range { min: -largest, max: largest }))
            }
            _ => result,
        })
    }
}
