//! Operators, on the kinds that the hints expect.

use jsmelt_abi::primitives as fast;
use jsmelt_ir::{BinaryOp, Repr, UnaryOp};

use super::Speculator;
use super::conversions::Class;
use crate::analysis::types::{Range, Type};
use crate::hints::Kinds;
use crate::ssa::{NodeId, Operation};

impl Speculator<'_> {
    pub(super) fn unary(&mut self, operator: UnaryOp, input: NodeId) -> Option<NodeId> {
        let class = self.class(input, operator != UnaryOp::ToNumber)?;
        let (operator, constant) = match operator {
            UnaryOp::Increment => (BinaryOp::Add, 1),
            UnaryOp::Decrement => (BinaryOp::Subtract, 1),
            UnaryOp::Negate => (BinaryOp::Multiply, -1),
            UnaryOp::BitNot => (BinaryOp::BitXor, -1),
            _ => return Some(self.unboxed(input, class)),
        };
        let constant = self.graph.int(constant);
        Some(match operator {
            BinaryOp::BitXor => self.bitwise(operator, input, constant),
            _ => self.arithmetic(operator, input, constant, class),
        })
    }

    /// An operator on operands that need no more guards.
    pub(super) fn apply(&mut self, operator: BinaryOp, left: NodeId, right: NodeId) -> NodeId {
        let ty = self.graph.rules.binary(operator, self.ty(left), self.ty(right));
        self.push(Operation::Binary(operator), &[left, right], ty)
    }

    fn widest(&self, left: NodeId, right: NodeId, must_be_numeric: bool) -> Option<Class> {
        Some(self.class(left, must_be_numeric)?.max(self.class(right, must_be_numeric)?))
    }

    /// Whether a sum is of a number and what is never seen to be a string, though the flow analysis is vague about it.
    fn adds_to_number(&self, number: NodeId, other: NodeId) -> bool {
        let kinds = self.kinds(other);
        !self.hint().is_observed
            && self.class(number, false).is_some()
            && !kinds.meets(Kinds::STRING)
            && (kinds.meets(Kinds::NUMERIC) || self.ty(number) == Type::Float)
    }

    /// Whether a sum is of booleans, or of one and a number.
    fn counts(&self, left: NodeId, right: NodeId) -> bool {
        (self.kinds(left) | self.kinds(right)).is_only(Kinds::BOOL | Kinds::NUMERIC)
    }

    fn compare(&mut self, operator: BinaryOp, left: NodeId, right: NodeId, class: Class) -> NodeId {
        // Two tests of each side's form cost more than converting an integer does.
        let class = if class == Class::Number { Class::Float } else { class };
        let (left, right) = (self.unboxed(left, class), self.unboxed(right, class));
        self.apply(operator, left, right)
    }

    fn bitwise(&mut self, operator: BinaryOp, left: NodeId, right: NodeId) -> NodeId {
        let (left, right) = (self.truncated(left), self.truncated(right));
        self.apply(operator, left, right)
    }

    pub(super) fn binary(&mut self, operator: BinaryOp, left: NodeId, right: NodeId) -> Option<NodeId> {
        use BinaryOp::*;
        Some(match operator {
            BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                self.widest(left, right, true)?;
                self.bitwise(operator, left, right)
            }
            Subtract | Multiply | Divide | Remainder | Exponent => {
                self.arithmetic(operator, left, right, self.widest(left, right, true)?)
            }
            Add if self.graph.as_text(left).is_some_and(|text| text.is(""))
                && self.kinds(right) == Kinds::STRING =>
            {
                self.call_for(Type::String, &fast::STRING, &[right])
            }
            Add => match self.widest(
                left,
                right,
                self.adds_to_number(left, right)
                    || self.adds_to_number(right, left)
                    || self.counts(left, right),
            ) {
                Some(class) => self.arithmetic(operator, left, right, class),
                None => self.on_primitives(operator, left, right)?,
            },
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                let has_number = self.class(left, false).or(self.class(right, false)).is_some();
                match self.widest(left, right, has_number) {
                    Some(class) => self.compare(operator, left, right, class),
                    None => self.on_primitives(operator, left, right)?,
                }
            }
            LooseEqual => self.loose_equality(left, right)?,
            LooseNotEqual => {
                let is_equal = self.loose_equality(left, right)?;
                self.not(is_equal)
            }
            InstanceOf if !self.hint().runs_script => {
                self.call_at(&fast::INSTANCE_OF, &"prototype".into(), &[left, right])
            }
            In if self.class(left, false) == Some(Class::Int)
                && self.hint().is_present
                && self.kinds(right).meets(Kinds::ARRAY | Kinds::UNKNOWN) =>
            {
                let index = self.int(left);
                self.call(&fast::HAS_ELEMENT, &[right, index]);
                self.graph.bool(true)
            }
            _ => return None,
        })
    }

    /// An equality whose operands are expected to be int32s and nothing else, not even `undefined`.
    pub(super) fn int_equality(&mut self, left: NodeId, right: NodeId) -> Option<NodeId> {
        let is_int = |node| {
            self.ty(node).range().is_some() || self.hint().is_observed && self.kinds(node) == Kinds::INT
        };
        let has_boxed = [left, right].iter().any(|&node| self.ty(node).range().is_none());
        (is_int(left) && is_int(right) && has_boxed)
            .then(|| self.compare(BinaryOp::StrictEqual, left, right, Class::Int))
    }

    fn loose_equality(&mut self, left: NodeId, right: NodeId) -> Option<NodeId> {
        if self.ty(left).is_number() && self.ty(right).is_number() {
            return Some(self.apply(BinaryOp::StrictEqual, left, right));
        }
        let is_observed = self.hint().is_observed;
        let converts = |object: Kinds, other: Kinds| {
            let is_object = if is_observed {
                object.meets(Kinds::OBJECTS)
            } else {
                object.is_only(Kinds::OBJECTS | Kinds::NULLISH)
            };
            is_object && other.meets(Kinds::NUMERIC | Kinds::STRING | Kinds::BOOL)
        };
        if converts(self.kinds(left), self.kinds(right)) || converts(self.kinds(right), self.kinds(left)) {
            return None;
        }
        self.int_equality(left, right).or_else(|| {
            let is_int = |node| self.ty(node).repr() == Repr::I32;
            Some(match (is_int(left), is_int(right)) {
                (_, true) => self.call(&fast::EQUALS_INT, &[left, right]),
                (true, _) => self.call(&fast::EQUALS_INT, &[right, left]),
                _ if (self.kinds(left) | self.kinds(right)).is_only(Kinds::OBJECTS | Kinds::NULLISH) => {
                    self.call(&fast::EQUALS_OBJECTS, &[left, right])
                }
                _ => self.call(&fast::EQUALS, &[left, right]),
            })
        })
    }

    /// `+` or a comparison, in full, on operands that are expected not to be objects.
    fn on_primitives(&mut self, operator: BinaryOp, left: NodeId, right: NodeId) -> Option<NodeId> {
        let (kinds, is_observed) = (self.kinds(left) | self.kinds(right), self.hint().is_observed);
        let is_vague = !is_observed
            && kinds.meets(Kinds::UNKNOWN)
            && kinds.meets(Kinds::STRING)
            && operator == BinaryOp::Add;
        let is_object = |side: Kinds| {
            side.meets(Kinds::OBJECTS)
                && (is_observed || kinds.meets(Kinds::STRING) || !side.meets(Kinds::NUMERIC))
        };
        if is_vague || is_object(self.kinds(left)) || is_object(self.kinds(right)) {
            return None;
        }
        self.call(&fast::PRIMITIVE, &[left]);
        self.call(&fast::PRIMITIVE, &[right]);
        // A boolean makes a number of a sum, but is no operand for arithmetic on unboxed ones.
        let ty = match self.graph.rules.binary(operator, self.ty(left), self.ty(right)) {
            ty if ty.is_number() => Type::Number,
            ty => ty,
        };
        Some(self.push(Operation::Binary(operator), &[left, right], ty))
    }

    fn arithmetic(&mut self, operator: BinaryOp, left: NodeId, right: NodeId, class: Class) -> NodeId {
        let expects_fraction = self.kinds(self.node).meets(Kinds::DOUBLE);
        let class = match operator {
            BinaryOp::Divide | BinaryOp::Exponent if expects_fraction => Class::Float,
            BinaryOp::Divide | BinaryOp::Exponent => class.max(Class::Number),
            _ => class,
        };
        let on_numbers = match operator {
            BinaryOp::Add => Some(&fast::ADD_NUMBERS),
            BinaryOp::Subtract => Some(&fast::SUBTRACT_NUMBERS),
            BinaryOp::Multiply => Some(&fast::MULTIPLY_NUMBERS),
            _ => None,
        };
        if let Some(primitive) = on_numbers.filter(|_| class == Class::Number) {
            return self.call_for(Type::Number, primitive, &[left, right]);
        }
        let (left, right) = (self.unboxed(left, class), self.unboxed(right, class));
        let proven = self.graph.rules.binary(operator, self.ty(left), self.ty(right));
        if class <= Class::Whole
            && proven.range().is_none()
            && let Some(result) = self.guarded(operator, left, right)
        {
            return result;
        }
        let is_float =
            proven.range().is_none() && (class == Class::Float || class <= Class::Whole && expects_fraction);
        if let Some(primitive) = on_numbers.filter(|_| !is_float && proven.range().is_none()) {
            return self.call_for(Type::Number, primitive, &[left, right]);
        }
        self.push(Operation::Binary(operator), &[left, right], if is_float { Type::Float } else { proven })
    }

    /// For integers whose ranges alone do not show that they give one.
    fn guarded(&mut self, operator: BinaryOp, left: NodeId, right: NodeId) -> Option<NodeId> {
        let (sees_sign, is_observed) = (self.sees_zero_sign[self.node.0 as usize], self.hint().is_observed);
        let expects_fraction = self.kinds(self.node).meets(Kinds::DOUBLE);
        Some(match operator {
            BinaryOp::Multiply
                if !sees_sign
                    && let Some(range) = self.ty(left).range()?.product(self.ty(right).range()?) =>
            {
                self.push(Operation::Binary(operator), &[left, right], Type::Integer(range))
            }
            BinaryOp::Multiply if expects_fraction => return None,
            BinaryOp::Multiply if !sees_sign => self.call(&fast::MULTIPLY, &[left, right]),
            BinaryOp::Multiply if is_observed => self.call(&fast::MULTIPLY_SIGNED, &[left, right]),
            BinaryOp::Remainder if !expects_fraction || !is_observed => {
                let largest = self.ty(right).range()?.max.max(1) - 1;
                let primitive = if sees_sign { &fast::REMAINDER_SIGNED } else { &fast::REMAINDER };
                self.call_for(Type::Integer(Range { min: -largest, max: largest }), primitive, &[left, right])
            }
            _ => return None,
        })
    }
}
