//! Properties, elements and global variables.

use jsmelt_abi::{ElementType, GROUP_SIZE};
use jsmelt_ir::{Constant, Fast, Instruction, Local, Op, Operand, RuntimeOp, Statement, Text};
use jsmelt_opt::infer::Prediction;

use super::conversions::Class;
use super::facts::{Effects, Fact, Index};
use super::{Input, Translator, with_inputs};
use crate::analysis::types::{INT32, Range, Type};
use crate::hints::{Kinds, TYPED_ARRAYS, TypedArray};
use crate::specialize::primitives as fast;

type FactAbout = fn(Local) -> Fact;

impl Translator<'_> {
    pub(super) fn access(&mut self, op: &Op, inputs: &[Input]) -> Option<Operand> {
        let property =
            |name: &Text| inputs[0].value.as_local().map(|object| Fact::Property(object, name.clone()));
        let (effects, fact, value) = match op {
            Op::LoadGlobal { name, for_typeof: false } => {
                return Some(self.cached(Some(Fact::Global(name.clone())), |this| {
                    this.guard(&fast::GLOBAL, Some(name), &[])
                }));
            }
            Op::Get { name, .. } => {
                return Some(self.cached(property(name), |this| this.get(&inputs[0], name)));
            }
            Op::GetKeyed { .. } => return self.get_element(&inputs[0], &inputs[1]),
            Op::SetKeyed { .. } => return self.set_element(&inputs[0], &inputs[1], &inputs[2]),
            Op::Runtime(operation, _) => return self.runtime(*operation, op, inputs),
            Op::StoreGlobal { name, .. } => {
                self.guard(&fast::SET_GLOBAL, Some(name), &[&inputs[0].value]);
                (
                    Effects::of(&fast::SET_GLOBAL, Some(name)),
                    Some(Fact::Global(name.clone())),
                    &inputs[0].value,
                )
            }
            Op::Set { name, .. } if let Some([fields, position]) = self.own_field(inputs, name) => {
                self.compute(&fast::SET_FIELD, &[&fields, &position, &inputs[1].value]);
                (Effects::of(&fast::SET_FIELD, Some(name)), property(name), &inputs[1].value)
            }
            Op::Set { name, .. } if !name.is("length") || self.has_layout() => {
                self.prefer_object(&inputs[0]);
                let primitive = match (self.hint().is_present, self.is_plain(&inputs[1].value)) {
                    _ if self.has_layout() => &fast::SET,
                    (true, true) => &fast::REPLACE_PLAIN,
                    (true, false) => &fast::REPLACE,
                    (false, true) => &fast::SET_PLAIN,
                    (false, false) => &fast::SET,
                };
                self.guard(primitive, Some(name), &[&inputs[0].value, &inputs[1].value]);
                (Effects::of(primitive, Some(name)), property(name), &inputs[1].value)
            }
            _ => return None,
        };
        self.changed(effects);
        self.learn(fact, value);
        Some(Operand::UNDEFINED)
    }

    /// Whether the current operation is predicted to be on a field, whose slot the emitter then uses.
    fn has_layout(&self) -> bool {
        matches!(self.hint().prediction, Prediction::Field(_))
    }

    /// Whether storing a value needs no write barrier.
    fn is_plain(&self, value: &Operand) -> bool {
        let proven = self.types.of(value);
        proven.is_number() || proven == Type::Bool || value.as_local().is_none() && proven != Type::String
    }

    /// Whether the result of the current operation is called.
    pub(super) fn is_called(&self) -> bool {
        self.instruction.and_then(|it| it.target).is_some_and(|target| self.callees.contains(&target))
    }

    fn get(&mut self, object: &Input, name: &Text) -> Operand {
        let is_called = self.is_called();
        let expects_string = object.kinds.meets(Kinds::STRING) && !object.kinds.meets(Kinds::OBJECTS)
            || name.is("charCodeAt")
            || name.is("charAt");
        let may_be_missing =
            self.hints.observed && !self.hint().is_present && self.hint().kinds.meets(Kinds::NULLISH);
        if self.hint().prediction == Prediction::Constant && !self.assigned_names.contains(name) {
            return self.guard(&fast::GET, Some(name), &[&object.value]);
        }
        self.prefer_object(object);
        let primitive = match () {
            () if name.is("length") && !self.has_layout() => return self.length(object, name),
            () if self.has_layout() => &fast::GET,
            () if is_called && expects_string => &fast::GET_STRING_METHOD,
            () if is_called => return self.method(&object.value, name),
            () if self.hint().is_inherited || may_be_missing => &fast::GET_INHERITED,
            () => return self.field(&object.value, name),
        };
        self.guard(primitive, Some(name), &[&object.value])
    }

    /// One guard that a value is an object spares each later access its own test.
    fn prefer_object(&mut self, input: &Input) {
        if input.kinds.is_only(Kinds::OBJECTS | Kinds::NULLISH) {
            self.as_object(input);
        }
    }

    fn length(&mut self, object: &Input, name: &Text) -> Operand {
        let primitive = match object.kinds.without(Kinds::NULLISH) {
            _ if self.hint().kinds != Kinds::INT => None,
            Kinds::STRING => Some(&fast::STRING_LENGTH),
            kinds if kinds.is_only(Kinds::ARRAY | Kinds::TYPED) => Some(&fast::ARRAY_LENGTH),
            _ => None,
        };
        let length = self.guard(primitive.unwrap_or(&fast::LENGTH), Some(name), &[&object.value]);
        if primitive.is_some() {
            self.assume(length, Type::Integer(Range { min: 0, ..INT32 }))
        } else {
            length
        }
    }

    /// The group and position through which a number can go back into a property that was read.
    fn own_field(&self, inputs: &[Input], name: &Text) -> Option<[Operand; 2]> {
        let fields = self.known(&Fact::OwnFields(inputs[0].value.as_local()?))?;
        let position = self.groups[&fields.as_local()?].iter().position(|known| known == name)?;
        self.is_plain(&inputs[1].value).then(|| [fields, (position as i32).into()])
    }

    /// Reads a property as one of a group, which shares one guard.
    fn field(&mut self, object: &Operand, name: &Text) -> Operand {
        let source = self.instruction.and_then(|it| it.op.operands()[0].as_local());
        let is_updated = self.hint().kinds.is_only(Kinds::NUMERIC)
            && source.is_some_and(|source| self.updated.contains(&(source, name.clone())));
        let (primitive, facts): (_, &[FactAbout]) = match () {
            () if is_updated => (&fast::OWN_FIELDS, &[Fact::OwnFields]),
            () if self.assigned_names.contains(name) => {
                (&fast::FIELDS, &[Fact::Fields, Fact::UnassignedFields])
            }
            () => (&fast::FIELDS, &[Fact::UnassignedFields, Fact::Fields]),
        };
        let open = object.as_local().and_then(|object| self.known(&facts[0](object))?.as_local());
        let fields = open
            .filter(|group| self.groups[group].len() < GROUP_SIZE || self.groups[group].contains(name))
            .unwrap_or_else(|| {
                let fields = self.guard(primitive, Some(name), &[object]);
                facts.iter().for_each(|fact| self.learn(object.as_local().map(fact), &fields));
                fields.as_local().expect("it has a result")
            });
        let names = self.groups.entry(fields).or_default();
        let position = names.iter().position(|known| known == name).unwrap_or_else(|| {
            names.push(name.clone());
            names.len() - 1
        });
        self.compute(&fast::FIELD, &[&fields.into(), &(position as i32).into()])
    }

    /// Gives the site of each group all of its names.
    pub(super) fn name_groups(&mut self) {
        Statement::walk_mut(&mut self.block, &mut |statement| {
            if let Statement::Do(Instruction {
                target: Some(target),
                op: Op::Fast { op: Fast::Call(_, site), .. },
                ..
            }) = statement
                && let Some(names) = self.groups.get(target)
            {
                site.clone_from(names);
            }
        });
    }

    fn index(&mut self, object: &Input, key: &Input) -> Option<Operand> {
        let is_indexed = object.kinds.meets(Kinds::ARRAY | Kinds::TYPED | Kinds::STRING)
            && !object.kinds.meets(Kinds::OBJECT);
        let class = self.class(key, is_indexed && !key.kinds.meets(Kinds::STRING))?;
        let is_odd = self.hints.observed && class != Class::Int && self.types.of(&key.value) == Type::Any;
        (!is_odd).then(|| self.int(&key.value))
    }

    /// A view of an object that is expected to be one type of typed array, with that type's row.
    fn view(&mut self, object: &Input) -> Option<(Operand, &'static TypedArray)> {
        let expected = object.kinds.without(Kinds::NULLISH | Kinds::UNKNOWN);
        let array @ &TypedArray { element, .. } =
            TYPED_ARRAYS.iter().find(|array| expected == Kinds::typed(array.element))?;
        let fact = Fact::View(object.value.as_local()?, element);
        Some((
            self.cached(Some(fact), |this| {
                this.guard(&fast::VIEW, None, &[&object.value, &(element as i32).into()])
            }),
            array,
        ))
    }

    fn get_element(&mut self, object: &Input, key: &Input) -> Option<Operand> {
        let index = self.index(object, key)?;
        let may_miss = self.hints.observed && self.hint().kinds.meets(Kinds::NULLISH);
        if let Some((view, &TypedArray { element, range, .. })) =
            if may_miss { None } else { self.view(object) }
        {
            let primitive = if range.is_some() { &fast::LOAD_WHOLE } else { &fast::LOAD_FLOAT };
            let value = self.guard(primitive, None, &[&view, &(element as i32).into(), &index]);
            return Some(range.map_or(value.clone(), |range| self.assume(value, Type::Integer(range))));
        }
        let fact = object
            .value
            .as_local()
            .zip(Index::of(&index))
            .map(|(object, index)| Fact::Element(object, index));
        self.prefer_object(object);
        let primitive = match self.hint().kinds {
            _ if !self.hint().is_present => &fast::ELEMENT,
            Kinds::INT => &fast::DENSE_INT,
            kinds if kinds.is_only(Kinds::NUMERIC) && kinds.meets(Kinds::DOUBLE) => &fast::DENSE_FLOAT,
            _ => &fast::DENSE_ELEMENT,
        };
        Some(self.cached(fact, |this| this.guard(primitive, None, &[&object.value, &index])))
    }

    fn set_element(&mut self, object: &Input, key: &Input, value: &Input) -> Option<Operand> {
        let index = self.index(object, key)?;
        let view = self.class(value, true).and_then(|_| self.view(object));
        let primitive = match view {
            Some((view, &TypedArray { element, range, .. })) => {
                let (primitive, number) = match range {
                    Some(_) if element != ElementType::Uint8Clamped => {
                        (&fast::STORE_INT, self.truncated(&value.value))
                    }
                    _ => (&fast::STORE_FLOAT, self.float(&value.value)),
                };
                self.compute(primitive, &[&view, &(element as i32).into(), &index, &number]);
                primitive
            }
            None => {
                let primitive = match (self.hint().is_present, self.is_plain(&value.value)) {
                    (true, true) => &fast::REPLACE_PLAIN_ELEMENT,
                    (true, false) => &fast::REPLACE_ELEMENT,
                    (false, true) => &fast::SET_PLAIN_ELEMENT,
                    (false, false) => &fast::SET_ELEMENT,
                };
                self.guard(primitive, None, &[&object.value, &index, &value.value]);
                primitive
            }
        };
        self.changed(Effects::of(primitive, None));
        Some(Operand::UNDEFINED)
    }

    fn runtime(&mut self, operation: RuntimeOp, op: &Op, inputs: &[Input]) -> Option<Operand> {
        let values: Vec<&Operand> = inputs.iter().map(|input| &input.value).collect();
        let private = || {
            values[0].as_local().zip(values[1].as_local()).map(|(object, name)| Fact::Private(object, name))
        };
        let site = Text::from("private");
        match (operation, values.get(1)) {
            (RuntimeOp::PrepareKey, _) if !inputs[1].kinds.meets(Kinds::OBJECTS) => {
                self.require_primitive(values[1]);
                return Some(values[1].clone());
            }
            (RuntimeOp::ToString, _) if inputs[0].kinds == Kinds::STRING => {
                return Some(self.string(values[0]));
            }
            (RuntimeOp::DerivedResult, _) if *values[0] == Operand::UNDEFINED => {
                return self.as_object(&inputs[1]);
            }
            // The guard fails for a getter, so the receiver does not matter.
            (RuntimeOp::SuperGet, Some(Operand::Constant(Constant::String(name))))
                if self.is_called() && name.as_array_index().is_none() =>
            {
                self.guard(&fast::OBJECT, None, &[values[0]]);
                return Some(self.guard(&fast::GET_INHERITED, Some(name), &[values[0]]));
            }
            (
                RuntimeOp::PrototypeOf
                | RuntimeOp::IteratesByIndex
                | RuntimeOp::RegExpLiteral
                | RuntimeOp::BigIntLiteral,
                _,
            ) => {
                return Some(self.allocation(with_inputs(op, inputs)));
            }
            (RuntimeOp::Append, _) => {
                self.guard(&fast::APPEND, None, &values);
                self.changed(Effects::of(&fast::APPEND, None));
            }
            (RuntimeOp::GetPrivate, _) => {
                return Some(
                    self.cached(private(), |this| this.guard(&fast::GET_PRIVATE, Some(&site), &values)),
                );
            }
            (RuntimeOp::SetPrivate | RuntimeOp::DefinePrivate, _) => {
                let primitive =
                    if operation == RuntimeOp::SetPrivate { &fast::SET_PRIVATE } else { &fast::DEFINE };
                self.guard(primitive, Some(&site), &values);
                self.changed(Effects::of(primitive, None));
                self.learn(private(), values[2]);
            }
            (RuntimeOp::DefineField, Some(Operand::Constant(Constant::String(name))))
                if name.as_array_index().is_none() && self.assigned_names.contains(name) =>
            {
                self.guard(&fast::DEFINE, Some(name), &values);
                self.changed(Effects::of(&fast::DEFINE, Some(name)));
            }
            _ => return None,
        }
        Some(Operand::UNDEFINED)
    }
}
