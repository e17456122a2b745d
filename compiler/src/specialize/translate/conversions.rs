//! Guarded conversions to unboxed types.

use jsmelt_ir::{BinaryOp, Op, Operand, Primitive};

use super::facts::Fact;
use super::{Input, Translator};
use crate::analysis::types::{INT32, Type, WHOLE};
use crate::hints::Kinds;
use crate::specialize::primitives as fast;

/// What to take an operand of arithmetic for, from the narrowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Int,
    Whole,
    /// A number of unknown form, which stays boxed.
    Number,
    Float,
}

impl Translator<'_> {
    /// `None` unless the operand is expected to be a number. If `must_be_numeric`, as under `-` or
    /// `&`, a guess that it might be something else counts for little.
    pub(super) fn class(&self, input: &Input, must_be_numeric: bool) -> Option<Class> {
        let kinds = match self.types.of(&input.value) {
            Type::Integer(range) => {
                return Some(if INT32.contains(range) { Class::Int } else { Class::Whole });
            }
            Type::Float => return Some(Class::Float),
            Type::Bool | Type::String => return None,
            Type::Number => input.kinds.within(Kinds::NUMERIC | Kinds::UNKNOWN),
            _ if input.kinds.meets(Kinds::RARE) => return None,
            _ if input.kinds.is_only(Kinds::NUMERIC | Kinds::NULLISH)
                && input.kinds.meets(Kinds::NUMERIC) =>
            {
                input.kinds
            }
            _ if !must_be_numeric => return None,
            _ if self.hints.observed && input.kinds.meets(Kinds::STRING | Kinds::OBJECTS) => return None,
            _ if !input.kinds.meets(Kinds::NUMERIC | Kinds::UNKNOWN)
                && input.kinds.meets(Kinds::STRING | Kinds::OBJECTS) =>
            {
                return None;
            }
            _ => input.kinds,
        };
        let has_oddities = kinds.meets(Kinds::BOOL) || self.hints.observed && kinds.meets(Kinds::NULLISH);
        Some(match kinds {
            _ if kinds.meets(Kinds::DOUBLE) => Class::Float,
            _ if has_oddities
                || kinds.meets(Kinds::NUMBER | Kinds::UNKNOWN)
                || !kinds.meets(Kinds::NUMERIC) =>
            {
                Class::Number
            }
            _ if kinds.meets(Kinds::WHOLE) => Class::Whole,
            _ => Class::Int,
        })
    }

    /// Guards that a value has a type, and from then on uses the result in its place.
    fn refine(&mut self, value: Operand, primitive: &'static Primitive, narrower: Type) -> Operand {
        let result = self.guard(primitive, None, &[&value]);
        let result = self.assume(result, narrower);
        self.learn(value.as_local().map(Fact::Refined), &result);
        result
    }

    /// A conversion that leaves the value itself in use.
    fn derive(&mut self, value: Operand, primitive: &'static Primitive) -> Operand {
        debug_assert!(primitive.is_pure(), "nothing makes its result unknown again");
        self.cached(value.as_local().map(|local| Fact::Derived(primitive, local)), |this| {
            this.guard(primitive, None, &[&value])
        })
    }

    pub(super) fn int(&mut self, value: &Operand) -> Operand {
        let value = self.refined(value.clone());
        let primitive = match self.types.of(&value) {
            Type::Integer(range) if INT32.contains(range) => return value,
            Type::Integer(_) => &fast::NARROW,
            Type::Float => return self.derive(value, &fast::INT_OF),
            _ => &fast::INT,
        };
        self.refine(value, primitive, Type::Integer(INT32))
    }

    pub(super) fn whole(&mut self, value: &Operand) -> Operand {
        let value = self.refined(value.clone());
        let primitive = match self.types.of(&value) {
            Type::Integer(range) if WHOLE.contains(range) => return value,
            Type::Integer(_) => &fast::BOUND,
            Type::Float => return self.derive(value, &fast::WHOLE_OF),
            _ => &fast::WHOLE,
        };
        self.refine(value, primitive, Type::Integer(WHOLE))
    }

    /// An operand of the `Int` or `Whole` class, unboxed.
    pub(super) fn integer(&mut self, input: &Input) -> Operand {
        match self.types.of(&input.value) {
            Type::Integer(_) => input.value.clone(),
            _ if self.class(input, true) == Some(Class::Int) => self.int(&input.value),
            _ => self.whole(&input.value),
        }
    }

    /// ToNumber, as a double.
    pub(super) fn float(&mut self, value: &Operand) -> Operand {
        let value = self.refined(value.clone());
        match self.types.of(&value) {
            Type::Float => value,
            Type::Integer(_) => self.typed(Op::Copy(value), Type::Float),
            _ => value
                .as_local()
                .and_then(|local| self.known(&Fact::Derived(&fast::FLOAT, local)))
                .unwrap_or_else(|| self.derive(value, &fast::TO_FLOAT)),
        }
    }

    /// ToNumber, in any form.
    pub(super) fn number(&mut self, value: &Operand) -> Operand {
        let value = self.refined(value.clone());
        if self.types.of(&value).is_number() {
            return value;
        }
        let result = self.derive(value, &fast::TO_NUMBER);
        self.assume(result, Type::Number)
    }

    /// ToInt32.
    pub(super) fn truncated(&mut self, value: &Operand) -> Operand {
        let value = self.refined(value.clone());
        match self.types.of(&value) {
            Type::Integer(range) if INT32.contains(range) => value,
            Type::Integer(_) | Type::Float => {
                self.typed(Op::Binary(BinaryOp::BitOr, value, 0.into()), Type::Integer(INT32))
            }
            _ => self.derive(value, &fast::TRUNCATE),
        }
    }

    pub(super) fn string(&mut self, value: &Operand) -> Operand {
        if self.types.of(value) == Type::String {
            value.clone()
        } else {
            self.refine(value.clone(), &fast::STRING, Type::String)
        }
    }

    /// The value itself, if it is known or expected to be an object, so that facts about it carry over.
    pub(super) fn as_object(&mut self, input: &Input) -> Option<Operand> {
        let fact = Fact::IsObject(input.value.as_local()?);
        let is_expected =
            input.kinds.meets(Kinds::OBJECTS) && !input.kinds.meets(Kinds::STRING | Kinds::NUMERIC);
        if !is_expected {
            self.known(&fact)?;
        }
        self.cached(Some(fact), |this| this.guard(&fast::OBJECT, None, &[&input.value]));
        Some(input.value.clone())
    }

    /// Guards that an operator will run no script on this value.
    pub(super) fn require_primitive(&mut self, value: &Operand) {
        if self.types.of(value) == Type::Any && value.as_local().is_some() {
            self.derive(value.clone(), &fast::PRIMITIVE);
        }
    }

    /// The same value, in a form that a variable of this type can hold.
    pub(super) fn convert(&mut self, value: Operand, wanted: Type) -> Operand {
        match (wanted, self.types.of(&value)) {
            (Type::Integer(INT32), _) => self.int(&value),
            (Type::Integer(_), _) => self.whole(&value),
            (Type::Float, Type::Float | Type::Integer(_)) | (Type::Bool, Type::Bool) => value,
            (Type::Float, _) => self.derive(value, &fast::FLOAT),
            (Type::Bool, _) => self.refine(value, &fast::BOOLEAN, Type::Bool),
            (Type::Number, present) if !present.is_number() => {
                self.refine(value, &fast::NUMBER, Type::Number)
            }
            _ => value,
        }
    }
}
