//! A copy of a thrown object's fields, which outlives its context. Making it runs no script.

use jsmelt_core::{Object, Realm, Unpacked, Value};
use serde::de::value::{Error, MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserializer, IntoDeserializer, Visitor};

use crate::Dialect;
use crate::embed::convert::visit_number;
use crate::embed::dialect::Semantics;

const MOST_BYTES: usize = 64 << 10;
const MOST_DEPTH: usize = 8;

#[derive(Clone)]
pub enum Snapshot {
    Nothing,
    Bool(bool),
    Number(f64),
    String(String),
    List(Vec<Snapshot>),
    Fields(Vec<(String, Snapshot)>),
    /// Too large, or no plain data.
    Omitted,
}

struct Copier<'a> {
    cx: &'a mut Realm,
    dialect: Dialect,
    bytes_left: usize,
}

pub fn fields(cx: &mut Realm, dialect: Dialect, thrown: Value) -> Vec<(String, Snapshot)> {
    let mut copier = Copier { cx, dialect, bytes_left: MOST_BYTES };
    thrown.as_object().and_then(|object| copier.fields(object, 0)).unwrap_or_default()
}

impl Copier<'_> {
    fn spend(&mut self, bytes: usize) -> Option<()> {
        self.bytes_left = self.bytes_left.checked_sub(bytes)?;
        Some(())
    }

    fn text(&mut self, value: Value) -> Option<String> {
        let string = value.as_string()?;
        self.spend(string.len())?;
        self.dialect.text(self.cx, string)
    }

    fn copy(&mut self, value: Option<Value>, depth: usize) -> Snapshot {
        let copy = value.and_then(|value| match value.unpack() {
            Unpacked::Undefined | Unpacked::Null => Some(Snapshot::Nothing),
            Unpacked::Bool(truth) => Some(Snapshot::Bool(truth)),
            Unpacked::Number(number) => Some(Snapshot::Number(number)),
            Unpacked::String(_) => self.text(value).map(Snapshot::String),
            Unpacked::Object(object) if depth < MOST_DEPTH && object.is_array() => self.list(object, depth),
            Unpacked::Object(object)
                if depth < MOST_DEPTH && !object.has_hidden_data() && !object.is_error() =>
            {
                self.fields(object, depth).map(Snapshot::Fields)
            }
            _ => None,
        });
        copy.unwrap_or(Snapshot::Omitted)
    }

    fn list(&mut self, array: Object, depth: usize) -> Option<Snapshot> {
        let length = array.array_length()?;
        self.spend(length as usize * size_of::<Snapshot>())?;
        let element = |index| {
            let value = array.peek(self.cx, index).map_or(Some(Value::UNDEFINED), |it| it.value());
            self.copy(value, depth + 1)
        };
        Some(Snapshot::List((0..length).map(element).collect()))
    }

    fn fields(&mut self, object: Object, depth: usize) -> Option<Vec<(String, Snapshot)>> {
        if object.exotic().is_some() || object.is_callable() {
            return None;
        }
        let count = object.named_property_count() as usize + object.dense_len() as usize;
        self.spend(count * size_of::<(String, Snapshot)>())?;
        let (keys, mut fields) = (object.ordinary_own_keys(self.cx), Vec::new());
        for key in keys.iter().filter(|key| !key.is_symbol() && !key.is("stack")) {
            let property = object.peek(self.cx, key)?;
            if property.attributes.enumerable() || depth == 0 {
                self.spend(1)?;
                let name = self.dialect.key_name(self.cx, key).ok().and_then(|name| self.text(name))?;
                fields.push((name, self.copy(property.value(), depth + 1)));
            }
        }
        Some(fields)
    }
}

fn entries(
    fields: &[(String, Snapshot)],
) -> MapDeserializer<'_, impl Iterator<Item = (&str, &Snapshot)>, Error> {
    MapDeserializer::new(fields.iter().map(|(name, value)| (name.as_str(), value)))
}

impl<'de> Deserializer<'de> for &'de Snapshot {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Snapshot::Nothing => visitor.visit_unit(),
            Snapshot::Bool(truth) => visitor.visit_bool(*truth),
            Snapshot::Number(number) => visit_number(*number, visitor),
            Snapshot::String(text) => visitor.visit_str(text),
            Snapshot::List(items) => SeqDeserializer::new(items.iter()).deserialize_any(visitor),
            Snapshot::Fields(fields) => entries(fields).deserialize_any(visitor),
            Snapshot::Omitted => {
                Err(de::Error::custom("this is too large or no plain data: use `Error::value`"))
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let Snapshot::Nothing = self { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        match self {
            Snapshot::String(variant) => visitor.visit_enum(variant.as_str().into_deserializer()),
            Snapshot::Fields(fields) => visitor.visit_enum(MapAccessDeserializer::new(entries(fields))),
            _ => self.deserialize_any(visitor),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map struct identifier
    }
}

impl<'de> IntoDeserializer<'de, Error> for &'de Snapshot {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
