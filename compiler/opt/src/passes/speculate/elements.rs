//! The elements of arrays, typed arrays and strings.

use jsmelt_abi::{ElementType, primitives as fast};

use super::Speculator;
use super::conversions::Class;
use crate::analysis::types::Type;
use crate::hints::{Kinds, TYPED_ARRAYS, TypedArray};
use crate::ssa::NodeId;

impl Speculator<'_> {
    fn index(&mut self, object: NodeId, key: NodeId) -> Option<NodeId> {
        let kinds = self.kinds(object);
        let is_indexed =
            kinds.meets(Kinds::ARRAY | Kinds::TYPED | Kinds::STRING) && !kinds.meets(Kinds::OBJECT);
        let class = self.class(key, is_indexed && !self.kinds(key).meets(Kinds::STRING))?;
        let is_odd = self.hint().is_observed && class != Class::Int && self.ty(key) == Type::Any;
        (!is_odd).then(|| self.int(key))
    }

    /// If an object is expected to be one type of typed array: a view of it, the number of that type, and its row.
    fn view(&mut self, object: NodeId) -> Option<(NodeId, NodeId, &'static TypedArray)> {
        let expected = self.kinds(object).without(Kinds::NULLISH | Kinds::UNKNOWN);
        let array = TYPED_ARRAYS.iter().find(|array| expected == Kinds::typed(array.element))?;
        let element = self.graph.int(array.element as i32);
        Some((self.call(&fast::VIEW, &[object, element]), element, array))
    }

    pub(super) fn get_element(&mut self, object: NodeId, key: NodeId) -> Option<NodeId> {
        let (index, hint) = (self.index(object, key)?, self.hint());
        let may_miss = hint.is_observed && hint.kinds.meets(Kinds::NULLISH);
        if !may_miss && let Some((view, element, array)) = self.view(object) {
            return Some(match array.range {
                Some(range) => {
                    self.call_for(Type::Integer(range), &fast::LOAD_WHOLE, &[view, element, index])
                }
                None => self.call(&fast::LOAD_FLOAT, &[view, element, index]),
            });
        }
        if self.kinds(object).meets(Kinds::ARRAY) {
            self.prefer_object(object);
        } else if self.kinds(object).meets(Kinds::STRING) && !self.kinds(object).meets(Kinds::OBJECTS) {
            return Some(self.call(&fast::STRING_ELEMENT, &[object, index]));
        }
        let primitive = match hint.kinds {
            _ if !hint.is_present => &fast::ELEMENT,
            Kinds::INT if hint.is_observed => &fast::DENSE_INT,
            kinds if hint.is_observed && kinds.is_only(Kinds::NUMERIC) && kinds.meets(Kinds::DOUBLE) => {
                &fast::DENSE_FLOAT
            }
            _ => &fast::DENSE_ELEMENT,
        };
        Some(self.call(primitive, &[object, index]))
    }

    pub(super) fn set_element(&mut self, object: NodeId, key: NodeId, value: NodeId) -> Option<NodeId> {
        let index = self.index(object, key)?;
        if let Some((view, element, array)) = self.class(value, true).and_then(|_| self.view(object)) {
            let (primitive, number) = match array.range {
                Some(_) if array.element != ElementType::Uint8Clamped => {
                    (&fast::STORE_INT, self.truncated(value))
                }
                _ => (&fast::STORE_FLOAT, self.float(value)),
            };
            return Some(self.call(primitive, &[view, element, index, number]));
        }
        self.prefer_object(object);
        let primitive = match (self.hint().is_present, self.is_plain(value)) {
            (true, true) => &fast::REPLACE_PLAIN_ELEMENT,
            (true, false) => &fast::REPLACE_ELEMENT,
            (false, true) => &fast::SET_PLAIN_ELEMENT,
            (false, false) => &fast::SET_ELEMENT,
        };
        Some(self.call(primitive, &[object, index, value]))
    }
}
