//! The type conversions.

use crate::{JsString, Key, Object, Realm, Result, ToKey, Unpacked, Value, WellKnown, number};

/// 2⁵³ − 1.
pub const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// The type that ToPrimitive would like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Default,
    Number,
    String,
}

impl Value {
    #[inline(always)]
    pub fn to_boolean(self) -> bool {
        if self.bits() >> 48 == 0 {
            // Objects lie above `true`, and the other small constants below it.
            self.bits() >= Value::TRUE.bits()
        } else if self.is_double() {
            self.as_number().is_some_and(|number| number.abs() > 0.0)
        } else if self.is_number() {
            self != Value::int(0)
        } else {
            self.is_truthy_primitive()
        }
    }

    #[inline(never)]
    fn is_truthy_primitive(self) -> bool {
        match self.unpack() {
            Unpacked::Number(number) => number != 0.0 && !number.is_nan(),
            Unpacked::String(string) => !string.is_empty(),
            Unpacked::BigInt(bigint) => !bigint.is_zero(),
            _ => true,
        }
    }

    #[inline]
    pub fn to_primitive(self, cx: &mut Realm, hint: Hint) -> Result<Value> {
        self.as_object().map_or(Ok(self), |object| object.to_primitive(cx, hint))
    }

    #[inline(always)]
    pub fn to_number(self, cx: &mut Realm) -> Result<f64> {
        match self.as_number() {
            Some(number) => Ok(number),
            None => self.convert_to_number(cx),
        }
    }

    #[cold]
    #[inline(never)]
    fn convert_to_number(self, cx: &mut Realm) -> Result<f64> {
        match self.unpack() {
            Unpacked::Undefined => Ok(f64::NAN),
            Unpacked::Null => Ok(0.0),
            Unpacked::Bool(truth) => Ok(truth.into()),
            Unpacked::Number(number) => Ok(number),
            Unpacked::String(string) => cx.tick().map(|()| number::parse(string.units(cx))),
            Unpacked::Symbol(_) => Err(cx.type_error("Cannot convert a Symbol value to a number")),
            Unpacked::BigInt(_) => Err(cx.type_error("Cannot convert a BigInt value to a number")),
            Unpacked::Object(object) => object.to_primitive(cx, Hint::Number)?.to_number(cx),
        }
    }

    /// A number or a BigInt.
    #[inline]
    pub fn to_numeric(self, cx: &mut Realm) -> Result<Value> {
        let primitive = self.to_primitive(cx, Hint::Number)?;
        if primitive.is_number() || primitive.is_bigint() {
            Ok(primitive)
        } else {
            primitive.to_number(cx).map(Value::number)
        }
    }

    /// ToIntegerOrInfinity.
    #[inline]
    pub fn to_integer(self, cx: &mut Realm) -> Result<f64> {
        if let Some(int) = self.as_int() {
            return Ok(int.into());
        }
        let number = self.to_number(cx)?;
        Ok(if number.is_nan() { 0.0 } else { number::trunc(number) + 0.0 })
    }

    #[inline(always)]
    pub fn to_int32(self, cx: &mut Realm) -> Result<i32> {
        match self.as_int() {
            Some(int) => Ok(int),
            None => self.convert_to_int32(cx),
        }
    }

    #[inline(never)]
    fn convert_to_int32(self, cx: &mut Realm) -> Result<i32> {
        self.to_number(cx).map(number::to_int32)
    }

    #[inline]
    pub fn to_uint32(self, cx: &mut Realm) -> Result<u32> {
        self.to_int32(cx).map(i32::cast_unsigned)
    }

    #[inline]
    pub fn to_length(self, cx: &mut Realm) -> Result<u64> {
        Ok((self.to_number(cx)? as u64).min(MAX_SAFE_INTEGER))
    }

    /// ToIndex. `message` is that of the `RangeError`.
    #[inline]
    pub fn to_index(self, cx: &mut Realm, message: &str) -> Result<u64> {
        if let Some(index @ 0..) = self.as_int() {
            return Ok(index as u64);
        }
        let integer = self.to_integer(cx)?;
        if (0.0..=MAX_SAFE_INTEGER as f64).contains(&integer) {
            Ok(integer as u64)
        } else {
            Err(cx.range_error(message))
        }
    }

    #[inline]
    pub fn to_string(self, cx: &mut Realm) -> Result<JsString> {
        self.as_string().map_or_else(|| self.convert_to_string(cx), Ok)
    }

    fn convert_to_string(self, cx: &mut Realm) -> Result<JsString> {
        Ok(match self.unpack() {
            Unpacked::Undefined => cx.static_string("undefined"),
            Unpacked::Null => cx.static_string("null"),
            Unpacked::Bool(truth) => cx.static_string(if truth { "true" } else { "false" }),
            Unpacked::Number(number) => cx.number_to_string(number),
            Unpacked::String(string) => string,
            Unpacked::Symbol(_) => return Err(cx.type_error("Cannot convert a Symbol value to a string")),
            Unpacked::BigInt(bigint) => (cx.bigint_ops()?.to_decimal)(cx, bigint)?,
            Unpacked::Object(object) => object.to_primitive(cx, Hint::String)?.to_string(cx)?,
        })
    }

    /// ToBigInt.
    pub fn to_bigint(self, cx: &mut Realm) -> Result<crate::BigInt> {
        let primitive = self.to_primitive(cx, Hint::Number)?;
        let parsed = match primitive.unpack() {
            Unpacked::BigInt(bigint) => Some(bigint),
            Unpacked::Bool(truth) => Some(cx.bigint_from_i128(truth.into())),
            Unpacked::String(string) => cx.parse_bigint(string)?,
            _ => None,
        };
        parsed.ok_or_else(|| {
            let message = format!("Cannot convert {} to a BigInt", primitive.describe(cx));
            if primitive.is_string() { cx.syntax_error(message) } else { cx.type_error(message) }
        })
    }

    #[inline]
    pub fn to_property_key(self, cx: &mut Realm) -> Result<Key> {
        Key::of_name(self).or_else(|| self.as_key(cx)).map_or_else(|| self.convert_to_key(cx), Ok)
    }

    fn convert_to_key(self, cx: &mut Realm) -> Result<Key> {
        let primitive = self.to_primitive(cx, Hint::String)?;
        Ok(match primitive.unpack() {
            Unpacked::Symbol(symbol) => symbol.to_key(cx),
            Unpacked::Number(number) if f64::from(number as u32) == number => (number as u32).to_key(cx),
            _ => primitive.to_string(cx)?.to_key(cx),
        })
    }

    #[inline]
    pub fn to_object(self, cx: &mut Realm) -> Result<Object> {
        self.as_object().map_or_else(|| self.wrap(cx), Ok)
    }

    fn wrap(self, cx: &mut Realm) -> Result<Object> {
        match cx.primitive_prototype(self) {
            Some(prototype) => Ok(cx.new_wrapper(self, prototype)),
            None => Err(cx.type_error("Cannot convert undefined or null to object")),
        }
    }

    /// What `typeof` says.
    pub fn type_name(self) -> &'static str {
        match self.unpack() {
            Unpacked::Undefined => "undefined",
            Unpacked::Bool(_) => "boolean",
            Unpacked::Number(_) => "number",
            Unpacked::String(_) => "string",
            Unpacked::Symbol(_) => "symbol",
            Unpacked::BigInt(_) => "bigint",
            Unpacked::Object(object) if object.is_callable() => "function",
            Unpacked::Object(_) | Unpacked::Null => "object",
        }
    }
}

impl Object {
    pub fn to_primitive(self, cx: &mut Realm, hint: Hint) -> Result<Value> {
        let Some(method) = Value::from(self).find_method(cx, WellKnown::ToPrimitive)? else {
            return self.ordinary_to_primitive(cx, hint);
        };
        let hint = cx.static_string(match hint {
            Hint::Default => "default",
            Hint::Number => "number",
            Hint::String => "string",
        });
        let result = method.call(cx, self.into(), &[hint.into()])?;
        if result.is_object() { Err(cx.type_error(NO_PRIMITIVE)) } else { Ok(result) }
    }

    pub fn ordinary_to_primitive(self, cx: &mut Realm, hint: Hint) -> Result<Value> {
        for name in if hint == Hint::String { ["toString", "valueOf"] } else { ["valueOf", "toString"] } {
            let method = self.get(cx, name)?;
            if method.is_callable() {
                let result = method.call(cx, self.into(), &[])?;
                if !result.is_object() {
                    return Ok(result);
                }
            }
        }
        Err(cx.type_error(NO_PRIMITIVE))
    }
}

const NO_PRIMITIVE: &str = "Cannot convert object to primitive value";
