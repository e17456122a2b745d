//! Carries handles and closures through serde, whose data model has no place for them. They wait in
//! a thread-local while a newtype with a reserved name crosses.

use std::any::Any;
use std::cell::Cell;
use std::fmt::{self, Display};
use std::marker::PhantomData;
use std::rc::Rc;

use jsmelt_core::{Object, Value};
use serde::de::{self, Deserializer, Visitor};
use serde::ser::{self, Serialize, Serializer};

use crate::embed::roots::Root;
use crate::embed::session::{Attempt, Session};

pub const PARCEL_NAME: &str = "$jsmelt::Parcel";
/// Asks for the bytes of any buffer or view.
pub const BYTES_NAME: &str = "$jsmelt::Bytes";
pub const WITHOUT_NONE_NAME: &str = "$jsmelt::WithoutNone";
/// Starts the name of an enum whose variant is in a field, and is followed by that field's name. serde's own way
/// to do that copies the object first, which a handle does not survive.
pub const TAGGED_PREFIX: &str = "$jsmelt::tag:";

thread_local!(static IN_TRANSIT: Cell<Option<Parcel>> = const { Cell::new(None) });

type Maker = Box<dyn FnOnce(&mut Session) -> Attempt<Value>>;
/// Gives nothing for a value of the wrong type.
type Taker = fn(&mut Session, Value) -> Attempt<Option<Parcel>>;

pub enum Parcel {
    Handle(Rc<Root>),
    Maker(Maker),
    Taker(Taker),
    /// What a taker gives.
    Data(Box<dyn Any>),
}

/// The kind of handle that is being deserialized.
#[derive(Clone, Copy)]
pub enum Wanted {
    Value,
    Object,
    Array,
    Function,
    Promise,
}

/// What any other serializer finds inside the newtype.
struct Opaque;

impl Serialize for Opaque {
    fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        Err(ser::Error::custom("a handle or a function can only be passed to a script"))
    }
}

impl Parcel {
    /// Leaves the parcel for the other side to take while `cross` runs.
    pub fn offer<R>(self, cross: impl FnOnce() -> R) -> R {
        let _ = IN_TRANSIT.try_with(|slot| slot.set(Some(self)));
        let result = cross();
        Parcel::take();
        result
    }

    pub fn take() -> Option<Parcel> {
        IN_TRANSIT.try_with(Cell::take).ok()?
    }

    pub fn maker(make: impl FnOnce(&mut Session) -> Attempt<Value> + 'static) -> Parcel {
        Parcel::Maker(Box::new(make))
    }

    pub fn data(data: impl Any) -> Parcel {
        Parcel::Data(Box::new(data))
    }

    pub fn send<S: Serializer>(self, serializer: S) -> Result<S::Ok, S::Error> {
        self.send_or(serializer, &Opaque)
    }

    /// Any other serializer gets `otherwise`.
    pub fn send_or<S: Serializer>(
        self,
        serializer: S,
        otherwise: &impl Serialize,
    ) -> Result<S::Ok, S::Error> {
        self.offer(|| serializer.serialize_newtype_struct(PARCEL_NAME, otherwise))
    }
}

struct Receiver<'a, T>(&'a dyn Display, PhantomData<T>);

/// Deserializes the data that `take` makes of a script's value.
pub fn receive<'de, T: 'static, D: Deserializer<'de>>(
    deserializer: D,
    expected: &dyn Display,
    take: Taker,
) -> Result<T, D::Error> {
    Parcel::Taker(take)
        .offer(|| deserializer.deserialize_newtype_struct(PARCEL_NAME, Receiver(expected, PhantomData)))
}

impl<T: 'static> Visitor<'_> for Receiver<'_, T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }

    fn visit_unit<E: de::Error>(self) -> Result<T, E> {
        let data = if let Some(Parcel::Data(data)) = Parcel::take() { data.downcast().ok() } else { None };
        data.map(|data| *data).ok_or_else(|| E::custom("a handle can only come from a script"))
    }
}

impl Wanted {
    const ALL: [Wanted; 5] =
        [Wanted::Value, Wanted::Object, Wanted::Array, Wanted::Function, Wanted::Promise];

    fn name(self) -> &'static str {
        ["$jsmelt::Value", "$jsmelt::Object", "$jsmelt::Array", "$jsmelt::Function", "$jsmelt::Promise"]
            [self as usize]
    }

    pub fn named(name: &str) -> Option<Wanted> {
        Self::ALL.into_iter().find(|wanted| wanted.name() == name)
    }

    pub fn accepts(self, value: Value) -> bool {
        match self {
            Wanted::Value | Wanted::Promise => true,
            Wanted::Object => value.is_object(),
            Wanted::Array => value.as_object().is_some_and(Object::is_array),
            Wanted::Function => value.is_callable(),
        }
    }

    pub fn receive<'de, D: Deserializer<'de>>(self, deserializer: D) -> Result<Rc<Root>, D::Error> {
        deserializer.deserialize_newtype_struct(self.name(), self)
    }
}

impl Visitor<'_> for Wanted {
    type Value = Rc<Root>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["a script's value", "an object", "an array", "a function", "a promise"][*self as usize])
    }

    fn visit_unit<E: de::Error>(self) -> Result<Rc<Root>, E> {
        match Parcel::take() {
            Some(Parcel::Handle(root)) => Ok(root),
            _ => Err(E::custom("a handle can only come from a script")),
        }
    }
}
