//! Walks the elements or the entries of a script's value for a deserializer.

use std::cell::Cell;

use jsmelt_core::{Keys, List, Object, Value};
use serde::de::{self, DeserializeSeed, Visitor};

use super::from_script::{Converted, Reader, read};
use super::{Mismatch, Step};
use crate::embed::dialect::Semantics;
use crate::embed::session::Session;

pub struct Ancestor<'a> {
    pub container: Value,
    pub parent: Option<&'a Ancestor<'a>>,
    pub depth: usize,
}

/// The elements of an array, or the entries of an object.
pub struct Contents<'a, 'b> {
    pub session: &'a mut Session<'b>,
    pub spent: &'a Cell<usize>,
    pub owner: &'a Ancestor<'a>,
    pub source: Source,
    pub position: usize,
    /// The entry whose key has been read: its name, and its value or its key.
    pub pending: (Value, Value),
}

#[derive(Clone, Copy)]
pub enum Source {
    Indexed(Object, usize),
    /// What an iterator gave; for a map, arrays of a key and a value.
    Items(List),
    Properties(Object, Keys),
}

impl Source {
    pub fn len(self) -> usize {
        match self {
            Source::Indexed(_, length) => length,
            Source::Items(items) => items.len(),
            Source::Properties(_, keys) => keys.len(),
        }
    }
}

impl Contents<'_, '_> {
    #[inline]
    fn child<'de, S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
        value: Value,
        is_key: bool,
    ) -> Converted<S::Value> {
        self.session.cx.tick()?;
        let reader =
            Reader { session: self.session, value, parent: Some(self.owner), is_key, spent: self.spent };
        read(reader, |reader| {
            // A map's entries take about twice their size, in a tree or a table.
            reader.spend(size_of::<S::Value>() << u8::from(!matches!(self.source, Source::Indexed(..))))?;
            seed.deserialize(reader)
        })
    }

    /// The position to read next, unless the end has come.
    fn advance(&mut self) -> Option<usize> {
        let position = (self.position < self.source.len()).then_some(self.position)?;
        self.position += 1;
        Some(position)
    }

    #[cold]
    fn in_pending_entry(&mut self, mismatch: Mismatch) -> Mismatch {
        mismatch.inside(Step::Field(self.session.dialect().describe(self.session.cx, self.pending.0)))
    }
}

impl<'de> de::SeqAccess<'de> for Contents<'_, '_> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Converted<Option<S::Value>> {
        let Some(index) = self.advance() else { return Ok(None) };
        self.session.cx.check_same_stack()?;
        let element = match self.source {
            Source::Indexed(object, _) | Source::Properties(object, _) => {
                object.get(self.session.cx, index)?
            }
            Source::Items(items) => items.get(index).unwrap_or_default(),
        };
        self.child(seed, element, false).map(Some).map_err(|mismatch| mismatch.inside(Step::Index(index)))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.source.len() - self.position)
    }
}

impl<'de> de::MapAccess<'de> for Contents<'_, '_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Converted<Option<S::Value>> {
        let Some(index) = self.advance() else { return Ok(None) };
        self.session.cx.check_same_stack()?;
        let (dialect, cx) = (self.session.dialect(), &mut *self.session.cx);
        self.pending = match self.source {
            Source::Properties(object, keys) if let Some(key) = keys.get(index) => {
                (dialect.key_name(cx, key)?, dialect.get(cx, object, key)?)
            }
            Source::Items(pairs)
                if let Some(pair) =
                    pairs.get(index).and_then(Value::as_object).filter(|it| it.array_length() == Some(2)) =>
            {
                (pair.get(cx, 0_u32)?, pair.get(cx, 1_u32)?)
            }
            _ => return Err(Mismatch::new("this object's items are not pairs of a key and a value")),
        };
        self.child(seed, self.pending.0, true).map(Some).map_err(|mismatch| self.in_pending_entry(mismatch))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Converted<S::Value> {
        self.child(seed, self.pending.1, false).map_err(|mismatch| self.in_pending_entry(mismatch))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.source.len() - self.position)
    }
}

/// An object, and the value of its field that names the variant.
pub struct Tagged<'r, 'a, 'b>(pub &'r mut Reader<'a, 'b>, pub &'static str);

impl<'de> de::EnumAccess<'de> for Tagged<'_, '_, '_> {
    type Error = Mismatch;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Converted<(S::Value, Self)> {
        let Reader { session, value, parent, spent, .. } = &mut *self.0;
        let key = session.dialect().key(session.cx, self.1);
        let value = value.get_property(session.cx, key)?;
        let variant =
            read(Reader { session, value, parent: *parent, is_key: false, spent }, |it| seed.deserialize(it));
        Ok((variant.map_err(|mismatch| mismatch.inside(Step::Field(self.1.to_owned())))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Tagged<'_, '_, '_> {
    type Error = Mismatch;

    fn unit_variant(self) -> Converted<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Converted<S::Value> {
        seed.deserialize(self.0)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Converted<V::Value> {
        de::Deserializer::deserialize_seq(self.0, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Converted<V::Value> {
        de::Deserializer::deserialize_struct(self.0, "", fields, visitor)
    }
}
