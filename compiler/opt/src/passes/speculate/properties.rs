//! Named properties.

use jsmelt_abi::{Primitive, primitives as fast};
use jsmelt_ir::{Fast, Text};

use super::Speculator;
use crate::analysis::types::{INT32, Range, Type};
use crate::hints::Kinds;
use crate::infer::{Field, Prediction};
use crate::ssa::{NodeId, Operation};

const OF_STRINGS_ALONE: &str = "charAt charCodeAt codePointAt endsWith padEnd padStart startsWith substr substring \
                                toLowerCase toUpperCase trim trimEnd trimStart";

impl Speculator<'_> {
    pub(super) fn is_called(&self) -> bool {
        self.is_called[self.node.0 as usize]
    }

    pub(super) fn field(&self) -> Option<Field> {
        if let Prediction::Field(field) = self.hint().prediction { Some(field) } else { None }
    }

    /// Calls a primitive on a predicted field. `name` is `None` if the first input is a private name.
    pub(super) fn on_field(
        &mut self,
        primitive: &'static Primitive,
        object: NodeId,
        Field { layout, slot, is_sure, .. }: Field,
        name: Option<&Text>,
        inputs: &[NodeId],
    ) -> NodeId {
        let mut record = self.fast(
            Fast::OnLayout(if is_sure { &fast::EXPECT_RECORD } else { &fast::RECORD }, layout),
            &[object],
        );
        if name.is_none() {
            record = self.fast(
                Fast::OnField { primitive: &fast::PRIVATE, layout, slot, name: None },
                &[record, inputs[0]],
            );
        }
        self.fast(
            Fast::OnField { primitive, layout, slot, name: name.cloned() },
            &[&[record], inputs].concat(),
        )
    }

    pub(super) fn get(&mut self, object: NodeId, name: &Text) -> NodeId {
        let (hint, kinds) = (self.hint(), self.kinds(object));
        let expects_string = kinds.meets(Kinds::STRING) && !kinds.meets(Kinds::OBJECTS)
            || OF_STRINGS_ALONE.split(' ').any(|method| name.is(method));
        let may_be_missing = hint.is_observed && !hint.is_present && hint.kinds.meets(Kinds::NULLISH);
        match hint.prediction {
            Prediction::Constant => return self.call_at(&fast::GET_CONSTANT, name, &[object]),
            Prediction::Field(field) => {
                let is_there = if hint.is_observed {
                    field.is_sure && hint.is_present && !hint.is_inherited
                } else {
                    field.is_initialized
                };
                return self.on_field(
                    if is_there { &fast::FIELD } else { &fast::GET_FIELD },
                    object,
                    field,
                    Some(name),
                    &[],
                );
            }
            _ if name.is("length") => return self.length(object, name),
            _ if self.is_called() && expects_string => {
                return self.call_at(&fast::GET_STRING_METHOD, name, &[object]);
            }
            _ => self.prefer_object(object),
        }
        match hint.prediction {
            Prediction::Method { selector, sole } if hint.is_inherited || !hint.is_observed => {
                self.fast(Fast::FindMethod { name: name.clone(), selector, sole }, &[object])
            }
            _ if self.is_called() => self.call_at(&fast::GET_METHOD, name, &[object]),
            _ if hint.is_inherited || may_be_missing => self.call_at(&fast::GET_INHERITED, name, &[object]),
            _ => self.call_at(&fast::GET, name, &[object]),
        }
    }

    fn length(&mut self, object: NodeId, name: &Text) -> NodeId {
        let op = match self.kinds(object).without(Kinds::NULLISH) {
            _ if self.ty(object) == Type::String => Operation::primitive(&fast::STRING_LENGTH, None),
            _ if self.hint().kinds != Kinds::INT => return self.call_at(&fast::LENGTH, name, &[object]),
            Kinds::STRING if self.hint().is_observed => Operation::primitive(&fast::STRING_LENGTH, None),
            kinds if kinds.is_only(Kinds::TYPED) => Operation::primitive(&fast::TYPED_LENGTH, Some(name)),
            Kinds::ARRAY => Operation::primitive(&fast::ARRAY_LENGTH, Some(name)),
            _ => return self.call_at(&fast::LENGTH, name, &[object]),
        };
        self.push(op, &[object], Type::Integer(Range { min: 0, ..INT32 }))
    }

    pub(super) fn set(&mut self, object: NodeId, name: &Text, value: NodeId) -> Option<NodeId> {
        if let Some(field) = self.field() {
            let primitive = match self.is_plain(value) {
                _ if field.is_new => &fast::INIT_FIELD,
                true => &fast::SET_PLAIN_FIELD,
                false => &fast::SET_FIELD,
            };
            return Some(self.on_field(primitive, object, field, Some(name), &[value]));
        }
        let primitive = match (self.hint().is_present, self.is_plain(value)) {
            _ if name.is("length") => return None,
            (true, true) => &fast::REPLACE_PLAIN,
            (true, false) => &fast::REPLACE,
            (false, true) => &fast::SET_PLAIN,
            (false, false) => &fast::SET,
        };
        self.prefer_object(object);
        Some(self.call_at(primitive, name, &[object, value]))
    }
}
