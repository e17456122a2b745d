//! TypeScript's literal types, for the enums that are generated from unions of them.

use std::fmt;

use serde::de::{self, Deserializer, Unexpected, Visitor};
use serde::{Serialize, Serializer};

#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub enum Literal<'a> {
    String(&'a str),
    Number(f64),
    Bool(bool),
}

impl Serialize for Literal<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Literal::String(text) => serializer.serialize_str(text),
            Literal::Number(number) if f64::from(number as i32) == number => {
                serializer.serialize_i32(number as i32)
            }
            Literal::Number(number) => serializer.serialize_f64(number),
            Literal::Bool(truth) => serializer.serialize_bool(truth),
        }
    }
}

struct Choices<'a, T>(&'a [(Literal<'a>, T)]);

/// The choice whose literal the deserializer has.
pub fn read_literal<'de, T: Copy, D: Deserializer<'de>>(
    deserializer: D,
    choices: &[(Literal, T)],
) -> Result<T, D::Error> {
    deserializer.deserialize_any(Choices(choices))
}

impl<T: Copy> Choices<'_, T> {
    fn find<E: de::Error>(&self, literal: Literal, shown: Unexpected) -> Result<T, E> {
        let found = self.0.iter().find(|(other, _)| *other == literal);
        found.map(|(_, choice)| *choice).ok_or_else(|| E::invalid_value(shown, self))
    }
}

impl<T: Copy> Visitor<'_> for Choices<'_, T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.0.iter().map(|(literal, _)| match literal {
            Literal::String(text) => format!("{text:?}"),
            Literal::Number(number) => number.to_string(),
            Literal::Bool(truth) => truth.to_string(),
        });
        f.write_str(&Vec::from_iter(shown).join(" | "))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.find(Literal::String(text), Unexpected::Str(&text[..text.floor_char_boundary(100)]))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<T, E> {
        self.find(Literal::Number(number), Unexpected::Float(number))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<T, E> {
        self.find(Literal::Number(number as f64), Unexpected::Signed(number))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<T, E> {
        self.find(Literal::Number(number as f64), Unexpected::Unsigned(number))
    }

    fn visit_bool<E: de::Error>(self, truth: bool) -> Result<T, E> {
        self.find(Literal::Bool(truth), Unexpected::Bool(truth))
    }
}

/// Implements serde's traits for an enum whose variants stand for literals.
#[doc(hidden)]
#[macro_export]
macro_rules! literal_enum {
    ($name:ident: $($variant:ident = $kind:ident($value:expr),)*) => {
        impl $crate::serde::Serialize for $name {
            fn serialize<S: $crate::serde::Serializer>(&self, serializer: S) -> ::core::result::Result<S::Ok, S::Error> {
                match *self {
                    $(Self::$variant => $crate::serde::Serialize::serialize(&$crate::support::Literal::$kind($value), serializer),)*
                }
            }
        }

        impl<'de> $crate::serde::Deserialize<'de> for $name {
            fn deserialize<D: $crate::serde::Deserializer<'de>>(deserializer: D) -> ::core::result::Result<Self, D::Error> {
                $crate::support::read_literal(deserializer, &[$(($crate::support::Literal::$kind($value), Self::$variant)),*])
            }
        }
    };
}
