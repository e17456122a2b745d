//! Object literals, and literals that are constant throughout.

use std::cell::Cell;

use crate::heap::Kind;
use crate::object::ObjectCell;
use crate::object::shape::ShapeRef;
use crate::{Attributes, Key, Object, Realm, Result, ToKey, Value};

/// Even an empty object has room for this many properties.
pub(super) const FEWEST_SLOTS: u32 = 2;

/// A literal made only of constants, kept as static data.
pub enum Data {
    Undefined,
    Null,
    Hole,
    Bool(bool),
    Number(f64),
    Text(&'static str),
    Array(&'static [Data]),
    Object(&'static [(&'static str, Data)]),
}

impl Realm {
    /// An object like `{}`, with room for about this many properties.
    #[inline]
    pub fn new_object_for_data(&mut self, properties: usize) -> Object {
        let head = ObjectCell::new(Kind::Ordinary, 0, self.common.object_shape);
        self.allocate_object(head, properties.clamp(FEWEST_SLOTS as usize, 64) as u32)
    }

    /// A fresh copy of constant data.
    pub fn data(&mut self, data: &'static Data) -> Result<Value> {
        Ok(match *data {
            Data::Undefined => Value::UNDEFINED,
            Data::Null => Value::NULL,
            Data::Hole => Value::EMPTY,
            Data::Bool(truth) => truth.into(),
            Data::Number(number) => number.into(),
            Data::Text(text) => self.static_string(text).into(),
            Data::Array(items) => {
                self.check_stack()?;
                let list = self.list_with_capacity(items.len());
                for item in items {
                    let value = self.data(item)?;
                    list.push(self, value);
                }
                list.into()
            }
            Data::Object(properties) => {
                self.check_stack()?;
                let object = self.new_object_for_data(properties.len());
                for (name, item) in properties {
                    let value = self.data(item)?;
                    object.create_data_property(self, *name, value)?;
                }
                object.into()
            }
        })
    }
}

pub struct LiteralSite {
    /// It is permanent, so no flush clears it.
    shape: Cell<Option<ShapeRef>>,
}

impl LiteralSite {
    /// `names` must be distinct, not indices, and as many as `values`.
    #[inline(always)]
    pub(crate) fn new_object(
        &self,
        cx: &mut Realm,
        names: &'static [&'static str],
        values: &[Value],
    ) -> Value {
        let shape = self.shape.get().unwrap_or_else(|| self.literal_shape(cx, names));
        let object = cx.allocate_object(ObjectCell::new(Kind::Ordinary, 0, shape), values.len() as u32);
        // SAFETY: the fresh object has room for its shape's slots.
        unsafe { crate::object::write_values(object.cell().slots.get(), values) };
        object.into()
    }

    #[cold]
    #[inline(never)]
    fn literal_shape(&self, cx: &mut Realm, names: &'static [&'static str]) -> ShapeRef {
        // These atoms are permanent, and must all exist before the shapes, which nothing holds yet.
        let keys: Vec<Key> = names.iter().map(|name| name.to_key(cx)).collect();
        let shape = keys
            .into_iter()
            .fold(cx.common.object_shape, |shape, key| cx.child_shape(shape, key, Attributes::ALL));
        cx.shapes.permanent.push(shape);
        self.shape.set(Some(shape));
        shape
    }
}
