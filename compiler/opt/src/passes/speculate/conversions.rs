//! What to take an operand for, and the guards that unbox it.

use jsmelt_abi::primitives as fast;

use super::Speculator;
use crate::analysis::types::{INT32, Range, Type};
use crate::hints::Kinds;
use crate::ssa::NodeId;

/// What to take an operand of arithmetic for, from the narrowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Int,
    Whole,
    /// A number of unknown form, which stays boxed.
    Number,
    Float,
}

impl Speculator<'_> {
    /// `None` unless the operand is expected to be a number. If `must_be_numeric`, as under `-` or `&`, a guess that it
    /// might be something else counts for little.
    pub(super) fn class(&self, node: NodeId, must_be_numeric: bool) -> Option<Class> {
        let (kinds, is_observed) = (self.kinds(node), self.hint().is_observed);
        let is_other = kinds.meets(Kinds::STRING | Kinds::OBJECTS)
            && (is_observed || !kinds.meets(Kinds::NUMERIC | Kinds::UNKNOWN));
        let kinds = match self.ty(node) {
            Type::Integer(range) => {
                return Some(if INT32.contains(range) { Class::Int } else { Class::Whole });
            }
            Type::Float => return Some(Class::Float),
            Type::String | Type::Object => return None,
            Type::Bool => return must_be_numeric.then_some(Class::Int),
            Type::Number => kinds.within(Kinds::NUMERIC | Kinds::UNKNOWN),
            _ if kinds.meets(Kinds::RARE) => return None,
            _ if kinds.is_only(Kinds::NUMERIC | Kinds::NULLISH) && kinds.meets(Kinds::NUMERIC) => kinds,
            _ if !must_be_numeric || is_other => return None,
            _ => kinds,
        };
        let has_oddities = kinds.meets(Kinds::BOOL) || is_observed && kinds.meets(Kinds::NULLISH);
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

    pub(super) fn int(&mut self, node: NodeId) -> NodeId {
        self.call(&fast::INT, &[node])
    }

    /// An operand of the `Int` or `Whole` class, unboxed.
    pub(super) fn integer(&mut self, node: NodeId) -> NodeId {
        match self.ty(node) {
            Type::Integer(_) => node,
            Type::Bool => self.call_for(Type::Integer(Range { min: 0, max: 1 }), &fast::FROM_BOOL, &[node]),
            _ if self.class(node, true) == Some(Class::Int) => self.int(node),
            _ => self.call(&fast::WHOLE, &[node]),
        }
    }

    /// A boolean as 0 or 1, and anything else as it is.
    fn counted(&mut self, node: NodeId) -> NodeId {
        if self.ty(node) == Type::Bool { self.integer(node) } else { node }
    }

    /// ToNumber, unboxed.
    pub(super) fn float(&mut self, node: NodeId) -> NodeId {
        let node = self.counted(node);
        self.call(&fast::TO_FLOAT, &[node])
    }

    /// ToNumber, in any form.
    pub(super) fn number(&mut self, node: NodeId) -> NodeId {
        let node = self.counted(node);
        let number = self.call_for(Type::Number, &fast::TO_NUMBER, &[node]);
        self.graph[number].expected = self.graph[node].expected;
        number
    }

    pub(super) fn unboxed(&mut self, node: NodeId, class: Class) -> NodeId {
        match class {
            Class::Int | Class::Whole => self.integer(node),
            Class::Number => self.number(node),
            Class::Float => self.float(node),
        }
    }

    /// ToInt32.
    pub(super) fn truncated(&mut self, node: NodeId) -> NodeId {
        let node = self.counted(node);
        let is_wide =
            !self.ty(node).repr().is_number() && self.kinds(node).meets(Kinds::WHOLE | Kinds::DOUBLE);
        self.call(if is_wide { &fast::TRUNCATE_WIDE } else { &fast::TRUNCATE }, &[node])
    }

    /// The value itself, behind a guard, if these kinds say that it is an object.
    pub(super) fn expect_object(&mut self, node: NodeId, kinds: Kinds) -> Option<NodeId> {
        let is_expected = kinds.meets(Kinds::OBJECTS) && !kinds.meets(Kinds::STRING | Kinds::NUMERIC);
        (is_expected && self.graph.as_constant(node).is_none()).then(|| {
            self.call(&fast::OBJECT, &[node]);
            if self.kinds(node) == Kinds::UNKNOWN {
                self.graph[node].expected = kinds;
            }
            node
        })
    }

    /// One guard that a value is an object spares each later access its own test.
    pub(super) fn prefer_object(&mut self, node: NodeId) {
        if self.kinds(node).is_only(Kinds::OBJECTS | Kinds::NULLISH) {
            self.expect_object(node, self.kinds(node));
        }
    }

    /// Whether storing a value needs no write barrier.
    pub(super) fn is_plain(&self, node: NodeId) -> bool {
        let ty = self.ty(node);
        ty.is_number() || ty == Type::Bool || self.graph.as_constant(node).is_some() && ty != Type::String
    }
}
