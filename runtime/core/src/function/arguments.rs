//! The arguments of a call.

use crate::heap::Kind;
use crate::{Attributes, List, Object, Property, Realm, ToKey, Value, WellKnown};

#[derive(Clone, Copy)]
pub struct Args<'a>(&'a [Value]);

impl<'a> Args<'a> {
    #[inline(always)]
    pub fn new(values: &'a [Value]) -> Self {
        Args(values)
    }

    /// A missing argument is `undefined`.
    #[inline(always)]
    pub fn get(self, index: usize) -> Value {
        if index < self.0.len() { self.0[index] } else { Value::UNDEFINED }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub fn as_slice(self) -> &'a [Value] {
        self.0
    }

    /// The arguments from this position on.
    #[inline]
    pub fn rest(self, first: usize) -> &'a [Value] {
        self.0.get(first..).unwrap_or_default()
    }
}

impl Realm {
    /// An arguments object that aliases no parameter. Strict code gives no `callee`.
    pub fn new_arguments(&mut self, args: Args, callee: Option<Value>) -> Object {
        let model = self.arguments_model(callee.is_none());
        let slots = [args.len().into(), callee.unwrap_or(model.slot(1).get()), model.slot(2).get()];
        let list = self.list_like(List(model), slots, args.len());
        list.extend_from_slice(self, args.as_slice());
        list.0
    }

    /// An object with the shape and the constant slots of every arguments object of one mode.
    fn arguments_model(&mut self, strict: bool) -> Object {
        if let Some(model) = self.common.arguments_models[usize::from(strict)] {
            return model;
        }
        let model = self.new_object_of_kind(Kind::Arguments, Some(self.object_prototype()));
        self.keep_forever(model.into());
        model.init(self, self.common.length, 0, Attributes::HIDDEN);
        if strict {
            let thrower = self.intrinsic(self.library.throw_type_error).into();
            let key = "callee".to_key(self);
            model.write_property(self, key, Property::accessor(thrower, thrower, Attributes::NONE));
        } else {
            model.init(self, "callee", Value::UNDEFINED, Attributes::HIDDEN);
        }
        let values = self.intrinsic(self.library.array_values);
        model.init(self, WellKnown::Iterator, values, Attributes::HIDDEN);
        *self.common.arguments_models[usize::from(strict)].insert(model)
    }
}
