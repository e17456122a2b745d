//! Script values into Rust's. Whatever would lose information is an error.

use std::cell::Cell;
use std::fmt::Display;
use std::str::FromStr;

use jsmelt_core::{Args, List, MAX_SAFE_INTEGER, Object, Unpacked, Value};
use serde::de::{self, DeserializeOwned, Expected, Unexpected, Visitor};

use super::contents::{Ancestor, Contents, Source, Tagged};
use super::parcel::{BYTES_NAME, PARCEL_NAME, TAGGED_PREFIX};
use super::{Mismatch, Parcel, Wanted, iterator_of, next_item, special};
use crate::Dialect;
use crate::embed::dialect::Semantics;
use crate::embed::session::{Attempt, Session};

pub type Converted<T> = Result<T, Mismatch>;

/// What an allocator takes for the smallest allocation.
const BYTES_PER_ALLOCATION: usize = 32;
/// A `BTreeMap` of JSON values takes this much for its first entry.
const BYTES_PER_MAP: usize = 640;

/// One value to deserialize. It lives in a frame of [`read`], and serde's callers only borrow it.
pub struct Reader<'a, 'b> {
    pub session: &'a mut Session<'b>,
    pub value: Value,
    /// The containers around it.
    pub parent: Option<&'a Ancestor<'a>>,
    /// An object's keys are strings, whatever they stand for.
    pub is_key: bool,
    /// Roughly the bytes of Rust data so far. A small heap can describe a huge value, by sharing its parts.
    pub spent: &'a Cell<usize>,
}

/// `root` names the value in errors.
#[inline]
pub fn to_rust<T: DeserializeOwned>(session: &mut Session, value: Value, root: &str) -> Attempt<T> {
    read_whole(session, value).map_err(|mismatch| mismatch.into_fault(root))
}

#[inline]
pub fn argument<T: DeserializeOwned>(session: &mut Session, args: Args, index: usize) -> Attempt<T> {
    read_whole(session, args.get(index))
        .map_err(|mismatch| mismatch.into_fault(format_args!("arguments[{index}]")))
}

#[inline]
fn read_whole<T: DeserializeOwned>(session: &mut Session, value: Value) -> Converted<T> {
    read(Reader { session, value, parent: None, is_key: false, spent: &Cell::new(0) }, |it| {
        T::deserialize(it)
    })
}

#[inline]
pub fn read<T>(mut reader: Reader, body: impl FnOnce(&mut Reader) -> Converted<T>) -> Converted<T> {
    body(&mut reader)
}

/// Gives a whole number as an integer, as JSON text would.
pub fn visit_number<'de, V: Visitor<'de>, E: de::Error>(number: f64, visitor: V) -> Result<V::Value, E> {
    match number as i64 {
        whole if (whole as f64).to_bits() != number.to_bits() => visitor.visit_f64(number),
        whole if whole.unsigned_abs() > MAX_SAFE_INTEGER => visitor.visit_f64(number),
        whole if whole < 0 => visitor.visit_i64(whole),
        whole => visitor.visit_u64(whole.unsigned_abs()),
    }
}

impl Reader<'_, '_> {
    /// The data may take the room that the heap leaves under its limit, and half the limit more.
    #[inline]
    pub fn spend(&mut self, bytes: usize) -> Converted<()> {
        self.spent.set(self.spent.get().saturating_add(bytes));
        let excess = self.spent.get().saturating_sub(self.session.cx.memory_limit() / 2);
        Ok(self.session.cx.check_memory(excess)?)
    }

    #[cold]
    fn wrong_type(&mut self, expected: &dyn Expected) -> Mismatch {
        let text;
        let found = match self.value.unpack() {
            Unpacked::Bool(truth) => Unexpected::Bool(truth),
            Unpacked::String(string) => {
                let start = string.substring(self.session.cx, 0..string.len().min(200));
                text = self.session.dialect().describe(self.session.cx, start.into());
                Unexpected::Str(&text[..text.floor_char_boundary(100)])
            }
            Unpacked::Object(object) if object.is_array() => Unexpected::Other("array"),
            Unpacked::Object(object) if object.has_hidden_data() || object.is_error() => {
                text = special::class_name(self.session.cx, object);
                Unexpected::Other(&text)
            }
            Unpacked::Null | Unpacked::Undefined if self.session.dialect() == Dialect::Banana => {
                Unexpected::Other("null")
            }
            Unpacked::Null => Unexpected::Other("null"),
            _ => Unexpected::Other(self.value.type_name()),
        };
        de::Error::invalid_type(found, expected)
    }

    /// Puts the data that an object stands for in its place, if its properties do not show that.
    #[inline]
    fn simplify(&mut self) -> Converted<()> {
        if let Some(object) = self.value.as_object() {
            self.session.cx.check_same_stack()?;
            self.value = special::stand_in(self.session.cx, object)?.unwrap_or(self.value);
        }
        Ok(())
    }

    /// A copy of the bytes of a buffer or a view.
    fn bytes(&mut self) -> Converted<Option<Vec<u8>>> {
        let Some(length) = special::bytes_of(self.session.cx, self.value)?.map(|bytes| bytes.len()) else {
            return Ok(None);
        };
        self.spend(BYTES_PER_ALLOCATION + length)?;
        Ok(special::bytes_of(self.session.cx, self.value)?.map(<[u8]>::to_vec))
    }

    fn text(&mut self, expected: &dyn Expected) -> Converted<String> {
        self.simplify()?;
        let string = self.value.as_string().ok_or_else(|| self.wrong_type(expected))?;
        let is_ascii = string.units(self.session.cx).as_ascii().is_some();
        self.spend(BYTES_PER_ALLOCATION + string.len() * if is_ascii { 1 } else { 3 })?;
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
            None if object.is_error() => {
                Ok(Source::Properties(object, special::error_keys(self.session.cx, object)?))
            }
            None if special::would_read_empty(self.session.cx, object)? => Err(self.wrong_type(expected)),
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
        self.spend(BYTES_PER_ALLOCATION)?;
        let owner = Ancestor { container: self.value, parent: self.parent, depth };
        body(&mut Contents {
            session: self.session,
            spent: self.spent,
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
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        self.simplify()?;
        match self.value.unpack() {
            Unpacked::Undefined | Unpacked::Null => visitor.visit_unit(),
            Unpacked::Bool(truth) => visitor.visit_bool(truth),
            Unpacked::Number(number) => visit_number(number, visitor),
            Unpacked::BigInt(bigint) if bigint.is_negative() => self.deserialize_i64(visitor),
            Unpacked::BigInt(_) => self.deserialize_u64(visitor),
            Unpacked::String(_) => self.deserialize_string(visitor),
            Unpacked::Object(object) if special::is_sequence(object) => self.deserialize_seq(visitor),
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
            Some(text) => {
                self.spend(BYTES_PER_ALLOCATION * usize::from(!self.is_key) + text.len())?;
                visitor.visit_str(text)
            }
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
            None if special::has_wide_elements(self.session.cx, self.value) => {
                visitor.visit_byte_buf(de::Deserialize::deserialize(self)?)
            }
            None => match self.bytes()? {
                Some(bytes) => visitor.visit_byte_buf(bytes),
                None => visitor.visit_byte_buf(de::Deserialize::deserialize(self)?),
            },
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
            None if name == PARCEL_NAME
                && let Some(Parcel::Taker(take)) = Parcel::take() =>
            {
                self.session.cx.check_same_stack()?;
                let data = take(self.session, self.value)?.ok_or_else(|| self.wrong_type(&visitor))?;
                data.offer(|| visitor.visit_unit())
            }
            None if name == BYTES_NAME
                && let Some(bytes) = self.bytes()? =>
            {
                visitor.visit_byte_buf(bytes)
            }
            None => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Converted<V::Value> {
        let object = self.data_object(&visitor)?;
        let source = match special::indexed(self.session.cx, object)? {
            Some((object, length)) => Source::Indexed(object, length),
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
        self.spend(BYTES_PER_MAP)?;
        self.deserialize_struct("", &[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Converted<V::Value> {
        if name == "SystemTime"
            && let Some(parts) = special::system_time(self.session.cx, self.value)?
        {
            return visitor.visit_seq(de::value::SeqDeserializer::new(parts.into_iter()));
        }
        let source = self.entries(&visitor)?;
        self.inside(source, |contents| visitor.visit_map(contents))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Converted<V::Value> {
        if let Some(tag) = name.strip_prefix(TAGGED_PREFIX) {
            self.data_object(&visitor)?;
            return visitor.visit_enum(Tagged(self, tag));
        }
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
