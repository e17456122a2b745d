//! Carries handles and closures through serde, whose data model has no place for them. They wait in
//! a thread-local while a newtype with a reserved name crosses.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use jsmelt_core::{Object, Value};
use serde::de::{self, Deserializer, Visitor};
use serde::ser::{self, Serialize, Serializer};

use crate::RustFunction;
use crate::embed::roots::Root;

pub const PARCEL_NAME: &str = "$jsmelt::Parcel";

thread_local!(static IN_TRANSIT: Cell<Option<Parcel>> = const { Cell::new(None) });

pub enum Parcel {
    Handle(Rc<Root>),
    Function(RustFunction),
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

    pub fn send<S: Serializer>(self, serializer: S) -> Result<S::Ok, S::Error> {
        self.offer(|| serializer.serialize_newtype_struct(PARCEL_NAME, &Opaque))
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
