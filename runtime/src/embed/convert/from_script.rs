//! Script values into Rust's. Whatever would lose information is an error.

use std::fmt::Display;
use std::str::FromStr;

use jsmelt_core::{Keys, List, MAX_SAFE_INTEGER, Object, Unpacked, Value};
use serde::de::{self, DeserializeOwned, DeserializeSeed, Expected, Unexpected, Visitor};

use super::{Mismatch, Parcel, Step, Wanted, iterator_of, next_item};
use crate::Dialect;
use crate::embed::dialect::Semantics;
use crate::embed::session::{Attempt, Session};

type Converted<T> = Result<T, Mismatch>;

/// One value to deserialize. It lives in a frame of [`read`], and serde's callers only borrow it.
struct Reader<'a, 'b> {
    session: &'a mut Session<'b>,
    value: Value,
    /// The containers around it.
    parent: Option<&'a Ancestor<'a>>,
    /// An object's keys are strings, whatever they stand for.
    is_key: bool,
}

struct Ancestor<'a> {
    container: Value,
    parent: Option<&'a Ancestor<'a>>,
    depth: usize,
}

/// The elements of an array, or the entries of an object.
struct Contents<'a, 'b> {
    session: &'a mut Session<'b>,
    owner: &'a Ancestor<'a>,
    source: Source,
    position: usize,
    /// The entry whose key has been read: its name, and its value or its key.
    pending: (Value, Value),
}

#[derive(Clone, Copy)]
enum Source {
    Indexed(Object, usize),
    /// What an iterator gave; for a map, arrays of a key and a value.
    Items(List),
    Properties(Object, Keys),
}

/// `root` names the value in errors.
#[inline]
pub fn to_rust<T: DeserializeOwned>(session: &mut Session, value: Value, root: &str) -> Attempt<T> {
    read(Reader { session, value, parent: None, is_key: false }, |reader| T::deserialize(reader))
        .map_err(|mismatch| mismatch.into_fault(root))
}

#[inline]
fn read<T>(mut reader: Reader, body: impl FnOnce(&mut Reader) -> Converted<T>) -> Converted<T> {
    body(&mut reader)
}

impl Reader<'_, '_> {
    #[cold]
    fn wrong_type(&mut self, expected: &dyn Expected) -> Mismatch {
        let text;
        let found = match self.value.unpack() {
            Unpacked::Bool(truth) => Unexpected::Bool(truth),
            Unpacked::String(_) => {
                text = self.session.dialect().describe(self.session.cx, self.value);
                Unexpected::Str(&text[..text.floor_char_boundary(100)])
            }
            Unpacked::Object(object) if object.is_array() => Unexpected::Other("array"),
            Unpacked::Null | Unpacked::Undefined if self.session.dialect() == Dialect::Banana => {
                Unexpected::Other("null")
            }
            Unpacked::Null => Unexpected::Other("null"),
            _ => Unexpected::Other(self.value.type_name()),
        };
        de::Error::invalid_type(found, expected)
    }

    fn text(&mut self, expected: &dyn Expected) -> Converted<String> {
        let string = self.value.as_string().ok_or_else(|| self.wrong_type(expected))?;
        let text = self.session.dialect().text(self.session.cx, string);
        text.ok_or_else(|| Mismatch::new("this string is not valid Unicode"))
    }

    /// A key or a BigInt, by way of its text.
    #[cold]
    fn parse<T: FromStr>(&mut self, expected: &dyn Expected) -> Converted<T> {
        if !(self.value.is_bigint() || self.is_key && self.value.is_string()) {
            return Err(self.wrong_type(expected));
        }
        let text = self.value.describe(self.session.cx);
        text.parse().map_err(|_| does_not_fit(text, expected))
    }

    #[inline]
    fn integer<T: TryFrom<i128> + FromStr>(&mut self, expected: &dyn Expected) -> Converted<T> {
        let Some(number) = self.value.as_number() else { return self.parse(expected) };
        let whole = self.value.as_int().map_or_else(|| number as i128, i128::from);
        let is_exact = self.value.is_int() || (whole as f64 == number && whole != i128::MAX);
        T::try_from(whole)
            .ok()
            .filter(|_| is_exact)
            .ok_or_else(|| does_not_fit(self.value.describe(self.session.cx), expected))
    }

    #[inline]
    fn float(&mut self, expected: &dyn Expected) -> Converted<f64> {
        match self.value.as_number() {
            Some(number) => Ok(number),
            None if self.value.is_bigint() => Err(self.wrong_type(expected)),
            None => self.parse(expected),
        }
    }

    fn data_object(&mut self, expected: &dyn Expected) -> Converted<Object> {
        self.session.cx.check_same_stack()?;
        self.value.as_object().filter(|object| !object.is_callable()).ok_or_else(|| self.wrong_type(expected))
    }

    /// Everything that an object's iterator gives, if it has one.
    fn items(&mut self) -> Converted<Option<List>> {
        let cx = &mut *self.session.cx;
        let Some(iterator) = iterator_of(cx, self.value)? else { return Ok(None) };
        let items = cx.new_list();
        while let Some(item) = next_item(cx, iterator)? {
            cx.check_list_length(items.len() as u64 + 1)?;
            items.push(cx, item);
        }
        Ok(Some(items))
    }

    fn entries(&mut self, expected: &dyn Expected) -> Converted<Source> {
        let object = self.data_object(expected)?;
        if object.is_array() {
            return Err(self.wrong_type(expected));
        }
        let items = if object.is_plain() { None } else { self.items()? };
        match items {
            Some(pairs) => Ok(Source::Items(pairs)),
            None => Ok(Source::Properties(object, object.enumerable_keys(self.session.cx)?)),
        }
    }

    fn inside<T>(
        &mut self,
        source: Source,
        body: impl FnOnce(&mut Contents) -> Converted<T>,
    ) -> Converted<T> {
        // A cycle shows again on every lap, so deep data need not be searched at every level.
        let depth = self.parent.map_or(0, |parent| parent.depth + 1);
        let mut ancestors = std::iter::successors(self.parent, |ancestor| ancestor.parent);
        if (depth < 64 || depth.is_multiple_of(64))
            && ancestors.any(|ancestor| ancestor.container == self.value)
        {
            return Err(Mismatch::new("this value contains itself"));
        }
        let owner = Ancestor { container: self.value, parent: self.parent, depth };
        body(&mut Contents {
            session: self.session,
            owner: &owner,
            source,
            position: 0,
            pending: Default::default(),
        })
    }
}

#[cold]
fn does_not_fit(value: impl Display, expected: &dyn Expected) -> Mismatch {
    Mismatch::new(format_args!("{value} does not fit in {expected}"))
}

macro_rules! integers {
    ($($method:ident $visit:ident)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
            let number = self.integer(&visitor)?;
            visitor.$visit(number)
        }
    )*};
}

macro_rules! same_as {
    ($($method:ident($($ignored:ty),*) = $other:ident;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $(_: $ignored,)* visitor: V) -> Converted<V::Value> {
            self.$other(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for &mut Reader<'_, '_> {
    type Error = Mismatch;

    integers! {
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32 deserialize_i64 visit_i64
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32 deserialize_u64 visit_u64
        deserialize_i128 visit_i128 deserialize_u128 visit_u128
    }

    same_as! {
        deserialize_char() = deserialize_str;
        deserialize_identifier() = deserialize_str;
        deserialize_bytes() = deserialize_byte_buf;
        deserialize_ignored_any() = deserialize_unit;
        deserialize_unit_struct(&'static str) = deserialize_unit;
        deserialize_tuple(usize) = deserialize_seq;
        deserialize_tuple_struct(&'static str, usize) = deserialize_seq;
        deserialize_struct(&'static str, &'static [&'static str]) = deserialize_map;
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        match self.value.unpack() {
            Unpacked::Undefined | Unpacked::Null => visitor.visit_unit(),
            Unpacked::Bool(truth) => visitor.visit_bool(truth),
            Unpacked::Number(number) => match number as i64 {
                whole if (whole as f64).to_bits() != number.to_bits() => visitor.visit_f64(number),
                whole if whole.unsigned_abs() > MAX_SAFE_INTEGER => visitor.visit_f64(number),
                whole if whole < 0 => visitor.visit_i64(whole),
                whole => visitor.visit_u64(whole.unsigned_abs()),
            },
            Unpacked::BigInt(bigint) if bigint.is_negative() => self.deserialize_i64(visitor),
            Unpacked::BigInt(_) => self.deserialize_u64(visitor),
            Unpacked::String(_) => self.deserialize_string(visitor),
            Unpacked::Object(object) if object.is_array() || object.as_typed_array().is_some() => {
                self.deserialize_seq(visitor)
            }
            Unpacked::Object(_) | Unpacked::Symbol(_) => self.deserialize_map(visitor),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        let truth = match (self.value.as_bool(), self.value.as_int()) {
            (Some(truth), _) => truth,
            (_, Some(int @ (0 | 1))) if self.session.dialect() == Dialect::SmallJs => int == 1,
            _ => self.parse(&visitor)?,
        };
        visitor.visit_bool(truth)
    }

    /// Rounding to the nearest `f32` is what asking for one means; overflowing it is not.
    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        let number = self.float(&visitor)?;
        if number.is_finite() && (number as f32).is_infinite() {
            return Err(does_not_fit(format_args!("{number:e}"), &visitor));
        }
        visitor.visit_f32(number as f32)
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        let number = self.float(&visitor)?;
        visitor.visit_f64(number)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        match self.value.as_string().and_then(|string| string.units(self.session.cx).as_ascii()) {
            Some(text) => visitor.visit_str(text),
            None => self.deserialize_string(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        let text = self.text(&visitor)?;
        visitor.visit_string(text)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        match self.value.as_string() {
            Some(string) if self.session.dialect() == Dialect::Banana => {
                visitor.visit_byte_buf(jsmelt_dialects::banana::bytes_of(self.session.cx, string))
            }
            Some(_) => self.deserialize_string(visitor),
            None => visitor.visit_byte_buf(de::Deserialize::deserialize(self)?),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        if self.value.is_nullish() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Converted<V::Value> {
        match Wanted::named(name) {
            Some(Wanted::Promise) => {
                self.session.cx.check_same_stack()?;
                let promise = self.session.follow(self.value)?;
                Parcel::Handle(self.session.root(promise)).offer(|| visitor.visit_unit())
            }
            Some(wanted) if wanted.accepts(self.value) => {
                Parcel::Handle(self.session.root(self.value)).offer(|| visitor.visit_unit())
            }
            Some(_) => Err(self.wrong_type(&visitor)),
            None => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        let object = self.data_object(&visitor)?;
        let source = match object.array_length() {
            Some(length) => Source::Indexed(object, length as usize),
            None => Source::Items(self.items()?.ok_or_else(|| self.wrong_type(&visitor))?),
        };
        self.inside(source, |contents| {
            let result = visitor.visit_seq(&mut *contents)?;
            match contents.source.len() {
                length if length == contents.position => Ok(result),
                length => {
                    Err(Mismatch::new(format_args!("{length} elements do not fit in {}", contents.position)))
                }
            }
        })
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        let source = self.entries(&visitor)?;
        self.inside(source, |contents| visitor.visit_map(contents))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Converted<V::Value> {
        if self.value.is_string() {
            let variant = self.text(&visitor)?;
            return visitor.visit_enum(de::value::StringDeserializer::new(variant));
        }
        let source = self.entries(&visitor)?;
        if source.len() != 1 {
            return Err(Mismatch::new("an enum is a variant's name, or an object with that as its one key"));
        }
        self.inside(source, |contents| visitor.visit_enum(de::value::MapAccessDeserializer::new(contents)))
    }
}

impl Source {
    fn len(self) -> usize {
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
        read(Reader { session: self.session, value, parent: Some(self.owner), is_key }, |reader| {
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
