//! Rust values into the heap.

use jsmelt_core::{Key, List, MAX_SAFE_INTEGER, Object, Value};
use serde::ser::{self, Serialize};

use super::parcel::{PARCEL_NAME, TAGGED_PREFIX, WITHOUT_NONE_NAME};
use super::{Mismatch, Parcel, Step};
use crate::embed::dialect::Semantics;
use crate::embed::session::{Attempt, Session};
use crate::{Dialect, Error};

type Converted<T = ()> = Result<T, Mismatch>;

/// Passes a value to a script without those fields of its structs and maps that are `None`, which would be `null`.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Options { width: Option<u32> }
///
/// let options = jsmelt::WithoutNone(Options { width: None });
/// assert_eq!(jsmelt::js! { const { width = 80 } = @{options}; width }.ok(), Some(80));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct WithoutNone<T>(pub T);

impl<T: Serialize> Serialize for WithoutNone<T> {
    fn serialize<S: ser::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(WITHOUT_NONE_NAME, &self.0)
    }
}

/// It lives on the stack of [`to_script`], and all that serde's callers get is a reference to it.
struct Writer<'a, 'b> {
    session: &'a mut Session<'b>,
    /// The value that was serialized last.
    result: Value,
    /// Every container that is being filled, and the keys that wait for their values.
    unfinished: Option<List>,
    /// Whether the outermost value, if it is a `Result`, stands for returning or throwing.
    unwraps_result: bool,
    omits_none: bool,
    /// Whether `result` was a `None`.
    is_none: bool,
}

/// An array or an object that is being filled.
struct Filling<'w, 'a, 'b> {
    writer: &'w mut Writer<'a, 'b>,
    container: Object,
    /// The writer's `unfinished`, and the container's place in it. A map's key follows that.
    kept: (List, usize),
    /// The enum variant under whose name the container goes.
    variant: Option<&'static str>,
}

#[inline]
pub fn to_script(session: &mut Session, value: &(impl Serialize + ?Sized)) -> Attempt<Value> {
    let mut writer = Writer::new(session, false);
    value.serialize(&mut writer).map(|()| writer.result).map_err(|mismatch| mismatch.into_fault(""))
}

/// Converts what a callback returned: `()` is `undefined`, and `Err` is thrown.
#[inline]
pub fn result_to_script<T: Serialize>(session: &mut Session, value: &T) -> Attempt<Value> {
    let mut writer = Writer::new(session, true);
    value.serialize(&mut writer).map_err(|mismatch| mismatch.into_fault("the result"))?;
    Ok(if size_of::<T>() == 0 && writer.result.is_null() { Value::UNDEFINED } else { writer.result })
}

impl<'a, 'b> Writer<'a, 'b> {
    #[inline]
    fn new(session: &'a mut Session<'b>, unwraps_result: bool) -> Self {
        Writer {
            session,
            result: Value::UNDEFINED,
            unfinished: None,
            unwraps_result,
            omits_none: false,
            is_none: false,
        }
    }

    #[inline]
    fn give(&mut self, value: impl Into<Value>) -> Converted {
        (self.result, self.is_none) = (value.into(), false);
        Ok(())
    }

    #[inline]
    fn convert(&mut self, value: &(impl Serialize + ?Sized)) -> Converted<Value> {
        self.unwraps_result = false;
        value.serialize(&mut *self).map(|()| self.result)
    }

    fn is_smalljs(&self) -> bool {
        self.session.dialect() == Dialect::SmallJs
    }

    #[inline]
    fn integer(&mut self, number: impl TryInto<i64> + std::fmt::Display + Copy) -> Converted {
        match number.try_into().ok() {
            Some(exact) if i32::try_from(exact).is_ok() => self.give(exact),
            _ if self.is_smalljs() => Err(not_an_int(number)),
            Some(exact) if exact.unsigned_abs() <= MAX_SAFE_INTEGER + 1 => self.give(exact),
            _ => Err(Mismatch::new(format_args!("{number} is past 2**53, where numbers stop being exact"))),
        }
    }

    fn open<'w>(
        &'w mut self,
        container: Object,
        variant: Option<&'static str>,
    ) -> Converted<Filling<'w, 'a, 'b>> {
        self.session.cx.check_same_stack()?;
        let unfinished = *self.unfinished.get_or_insert_with(|| self.session.cx.new_list());
        let kept = (unfinished, unfinished.len());
        unfinished.extend_from_slice(self.session.cx, &[container.into(), Value::UNDEFINED]);
        Ok(Filling { writer: self, container, kept, variant })
    }

    fn open_array<'w>(&'w mut self, variant: Option<&'static str>) -> Converted<Filling<'w, 'a, 'b>> {
        if self.is_smalljs() {
            return Err(Mismatch::new("smalljs has no arrays"));
        }
        let array = self.session.cx.new_list().into_array();
        self.open(array, variant)
    }

    fn open_object<'w>(&'w mut self, variant: Option<&'static str>) -> Converted<Filling<'w, 'a, 'b>> {
        let object = self.session.cx.new_object();
        self.open(object, variant)
    }

    /// Puts the last value under a variant's name.
    fn tag(&mut self, variant: &str) -> Converted {
        let (dialect, cx) = (self.session.dialect(), &mut *self.session.cx);
        let (object, key) = (cx.new_object(), dialect.key(cx, variant));
        dialect.define(cx, object, key, self.result)?;
        self.give(object)
    }

    fn throw(&mut self, error: Value) -> Mismatch {
        let Session { cx, shared } = self.session;
        match error.is_string() {
            true => Mismatch::Other(Error::new("Error", shared.dialect.describe(cx, error)).into()),
            false => cx.throw(error).into(),
        }
    }
}

fn not_an_int(number: impl std::fmt::Display) -> Mismatch {
    Mismatch::new(format_args!("smalljs has only 32-bit ints, which {number} is not"))
}

macro_rules! integers {
    ($($method:ident $type:ty)*) => {$(
        #[inline]
        fn $method(self, number: $type) -> Converted {
            self.integer(number)
        }
    )*};
}

impl<'w, 'a, 'b> ser::Serializer for &'w mut Writer<'a, 'b> {
    type Ok = ();
    type Error = Mismatch;
    type SerializeSeq = Filling<'w, 'a, 'b>;
    type SerializeTuple = Filling<'w, 'a, 'b>;
    type SerializeTupleStruct = Filling<'w, 'a, 'b>;
    type SerializeTupleVariant = Filling<'w, 'a, 'b>;
    type SerializeMap = Filling<'w, 'a, 'b>;
    type SerializeStruct = Filling<'w, 'a, 'b>;
    type SerializeStructVariant = Filling<'w, 'a, 'b>;

    integers! {
        serialize_i8 i8 serialize_i16 i16 serialize_i32 i32 serialize_i64 i64 serialize_i128 i128
        serialize_u8 u8 serialize_u16 u16 serialize_u32 u32 serialize_u64 u64 serialize_u128 u128
    }

    #[inline]
    fn serialize_bool(self, truth: bool) -> Converted {
        if self.is_smalljs() { self.give(i32::from(truth)) } else { self.give(truth) }
    }

    fn serialize_f32(self, number: f32) -> Converted {
        self.serialize_f64(number.into())
    }

    #[inline]
    fn serialize_f64(self, number: f64) -> Converted {
        let value = Value::number(number);
        if self.is_smalljs() && !value.is_int() { Err(not_an_int(number)) } else { self.give(value) }
    }

    fn serialize_char(self, letter: char) -> Converted {
        self.serialize_str(letter.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, text: &str) -> Converted {
        self.session.cx.check_memory(text.len())?;
        let string = self.session.dialect().string(self.session.cx, text)?;
        self.give(string)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Converted {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Converted {
        self.serialize_unit().map(|()| self.is_none = true)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Converted {
        self.convert(value).and_then(|inner| self.give(inner))
    }

    fn serialize_unit(self) -> Converted {
        self.give(self.session.dialect().null())
    }

    fn serialize_unit_struct(self, _: &'static str) -> Converted {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Converted {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> Converted {
        let value = match (name == PARCEL_NAME).then(Parcel::take).flatten() {
            Some(Parcel::Handle(root)) => self.session.value(&root)?,
            Some(Parcel::Maker(make)) => {
                self.session.cx.check_same_stack()?;
                make(self.session).map_err(Mismatch::of_fault)?
            }
            _ => {
                let outer = self.omits_none;
                self.omits_none |= name == WITHOUT_NONE_NAME;
                let converted = self.convert(value);
                self.omits_none = outer;
                converted?
            }
        };
        self.give(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Converted {
        let is_outcome = self.unwraps_result && name == "Result";
        self.session.cx.check_same_stack()?;
        let inner = self.convert(value).map_err(|mismatch| mismatch.inside(Step::Field(variant.into())))?;
        match variant {
            "Ok" if is_outcome && size_of_val(value) == 0 && inner.is_null() => self.give(Value::UNDEFINED),
            "Ok" if is_outcome => Ok(()),
            "Err" if is_outcome => Err(self.throw(inner)),
            _ => self.tag(variant),
        }
    }

    fn serialize_seq(self, _: Option<usize>) -> Converted<Self::SerializeSeq> {
        self.open_array(None)
    }

    fn serialize_tuple(self, _: usize) -> Converted<Self::SerializeSeq> {
        self.open_array(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Converted<Self::SerializeSeq> {
        self.open_array(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Converted<Self::SerializeSeq> {
        self.open_array(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Converted<Self::SerializeMap> {
        self.open_object(None)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Converted<Self::SerializeMap> {
        self.open_object(None)
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Converted<Self::SerializeMap> {
        let Some(tag) = name.strip_prefix(TAGGED_PREFIX) else { return self.open_object(Some(variant)) };
        let mut filling = self.open_object(None)?;
        filling.field(tag, variant).map(|()| filling)
    }
}

impl Filling<'_, '_, '_> {
    #[cold]
    fn locate(&self, mismatch: Mismatch, step: Step) -> Mismatch {
        self.variant
            .into_iter()
            .fold(mismatch.inside(step), |inner, name| inner.inside(Step::Field(name.into())))
    }

    fn push(&mut self, value: &(impl Serialize + ?Sized)) -> Converted {
        let index = self.container.array_length().unwrap_or_default();
        let element = self
            .writer
            .convert(value)
            .map_err(|mismatch| self.locate(mismatch, Step::Index(index as usize)))?;
        let cx = &mut *self.writer.session.cx;
        cx.tick()?;
        Ok(self.container.create_data_property(cx, index, element)?)
    }

    fn keep_key(&mut self, key: Key) {
        self.kept.0.set(self.writer.session.cx, self.kept.1 + 1, key.encoded());
    }

    /// Stores a value under the key that was kept last.
    fn insert(&mut self, value: &(impl Serialize + ?Sized)) -> Converted {
        let kept = self.kept.0.get(self.kept.1 + 1).filter(|key| !key.is_undefined());
        let key = Key::decode(kept.ok_or_else(|| Mismatch::new("a map's value came before its key"))?);
        let (converted, dialect) = (self.writer.convert(value), self.writer.session.dialect());
        let cx = &mut *self.writer.session.cx;
        match converted {
            Ok(_) if self.writer.omits_none && self.writer.is_none => Ok(()),
            Ok(value) => Ok(cx.tick().and_then(|()| dialect.define(cx, self.container, key, value))?),
            Err(mismatch) => {
                let name = dialect.key_name(cx, key).map(|name| dialect.describe(cx, name))?;
                Err(self.locate(mismatch, Step::Field(name)))
            }
        }
    }

    fn field(&mut self, name: &'static str, value: &(impl Serialize + ?Sized)) -> Converted {
        let key = self.writer.session.dialect().key(self.writer.session.cx, name);
        self.keep_key(key);
        self.insert(value)
    }

    fn finish(self) -> Converted {
        self.writer.give(self.container)?;
        self.kept.0.truncate(self.kept.1);
        self.variant.map_or(Ok(()), |variant| self.writer.tag(variant))
    }
}

macro_rules! fillings {
    ($($trait:ident::$method:ident($($name:ident)?) = $add:ident;)*) => {$(
        impl ser::$trait for Filling<'_, '_, '_> {
            type Ok = ();
            type Error = Mismatch;

            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Converted {
                self.$add($($name,)? value)
            }

            fn end(self) -> Converted {
                self.finish()
            }
        }
    )*};
}

fillings! {
    SerializeSeq::serialize_element() = push;
    SerializeTuple::serialize_element() = push;
    SerializeTupleStruct::serialize_field() = push;
    SerializeTupleVariant::serialize_field() = push;
    SerializeStruct::serialize_field(name) = field;
    SerializeStructVariant::serialize_field(name) = field;
}

impl ser::SerializeMap for Filling<'_, '_, '_> {
    type Ok = ();
    type Error = Mismatch;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Converted {
        let (name, dialect) = (self.writer.convert(key)?, self.writer.session.dialect());
        if name.is_object() || name.is_nullish() {
            return Err(Mismatch::new("a map's keys must be strings, numbers or booleans"));
        }
        let cx = &mut *self.writer.session.cx;
        let mut key = name.to_property_key(cx)?;
        if let Some(index) = key.as_index() {
            key = dialect.key(cx, &index.to_string());
        }
        self.keep_key(key);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Converted {
        self.insert(value)
    }

    fn end(self) -> Converted {
        self.finish()
    }
}
